// The default search: the least costly graph that holds its tolerances on nearly every device.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// The samples of a graph on such devices, with no range narrowed.
ErrorAnalysis sample_devices(const MixingGraph& graph, const Problem& problem,
                             const DeviceErrors& errors);

/// It `is_likely` with so much room that other samples would say so too.
bool is_surely_likely(const ErrorAnalysis& analysis);

/// The same on the problem's device. Nothing if `solve_likely` would not heed that.
std::optional<bool> is_surely_likely(const MixingGraph& graph, const Problem& problem);

/// The remark on a graph whose search did not run to its end.
inline constexpr std::string_view stopped_remark =
    "The search was stopped early; this is the best chip that it had.";

/// Solves a problem that has no device.
using IdealSolver = std::function<Outcome(const Problem&, const Control&)>;

/// Looks for the least costly graph that `is_likely` on the problem's device, with up to twice the
/// components of the graph that `solve_ideal` gives. Failing that, it gives the one that holds most
/// often with up to a quarter more. Only `solve_ideal` proves anything, so a graph is `optimal`
/// only if no graph at all costs less. A likely graph at some effort means one at any greater.
///
/// The droplets of each target in `replicated` stay equal, as `solve_ideal` must make them. A
/// problem with no device or no tolerance, or with `tightest`, just goes to `solve_ideal`.
Outcome solve_likely(const Problem& problem, const Control& control, const IdealSolver& solve_ideal,
                     const std::vector<std::size_t>& replicated = {});

}  // namespace mixgraph
