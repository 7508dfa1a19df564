// The way in: a problem and an algorithm's name give a checked graph, or a reason why not.
#pragma once

#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// The algorithm is not one for this problem. The message says why.
class NotApplicable : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Every algorithm, or those that are meant for a job. "auto" comes first.
std::vector<std::string_view> algorithm_names(std::optional<Job> job = std::nullopt);

/// Any graph has passed the independent checker; one that fails it throws `std::logic_error`.
Outcome synthesize(const Problem& problem, const Control& control = {},
                   std::string_view algorithm = "auto");

/// Checks a graph of the caller's own, and costs it against the lower bound. It does not search.
/// The status is `invalid` if the graph has any fault, and `optimal` only if it meets the bounds.
Outcome evaluate(const MixingGraph& graph, const Problem& problem);

/// False if `decide` can answer without looking for a graph.
bool needs_search(const Problem& problem);

/// Whether the problem can be solved, with as little work as settles that. The outcome is never
/// `optimal`, and holds no graph: ask `is_solvable()`.
Outcome decide(const Problem& problem, const Control& control = {});

}  // namespace mixgraph
