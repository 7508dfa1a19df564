// Proofs of impossibility that need no search. docs/theory/proofs.md gives each argument.
#pragma once

#include <optional>
#include <string>

#include "mixgraph/core/costs.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Why no graph solves `problem`, whatever its limits. Unless `needs_search`, nothing means that
/// one does.
std::optional<std::string> refute(const Problem& problem);

/// Why no graph keeps the problem's limits and supplies, given bounds that every graph obeys.
std::optional<std::string> refute_limits(const Problem& problem, const CostVector& bounds);

}  // namespace mixgraph
