// Every level of depth lengthens every outlet above it, and a shallower graph has more parts. So
// each limit on depth is searched quickly, and the best ones again in full.
#include "synth/solve/aims.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "netlist/route/least_area.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Cost;
using mixgraph::Outcome;

/// Deeper limits are not tried once so many in a row have given this much more than the best area.
constexpr std::size_t most_worse_depths = 3;
constexpr double clearly_worse = 1.1;
/// Of the limits that quick searches favour, so many get the full effort.
constexpr std::size_t full_searches = 2;
/// Advice is given for a saving of this share, and looked for with so many levels to save.
constexpr double notable_saving = 0.25;
constexpr std::size_t fewest_spare_levels = 3;

}  // namespace

Outcome solve_for_area(const Spec& spec, const Outcome& smallest,
                       const mixgraph::Control& control) {
  const netlist::routing::LeastArea least_area(spec.technology);
  Outcome best = smallest;
  double best_area = least_area.square_mm(best.graph);
  const auto area_within = [&](const Spec& steered, std::size_t depth,
                               const mixgraph::Control& how) {
    if (control.progress) control.progress(fmt::format("searching for area at depth {}", depth));
    Outcome found = solve_within(depth, steered, how);
    if (!holds_as_well(found, smallest, spec)) return HUGE_VAL;
    const double area = least_area.square_mm(found.graph);
    if (area < best_area) {
      best = std::move(found);
      best_area = area;
    }
    return area;
  };
  // Each droplet that is wasted has come the whole way for nothing.
  Spec thrifty = spec;
  thrifty.problem.minimize = {Cost::waste, Cost::mixers};
  std::vector<std::pair<double, std::size_t>> scanned;
  double least_scanned = HUGE_VAL;
  for (std::size_t depth = least_depth(spec, smallest.graph), worse = 0;
       depth < smallest.counts.depth && worse < most_worse_depths && !control.stopped(); ++depth) {
    const double area = area_within(spec, depth, quickly(control));
    scanned.emplace_back(area, depth);
    least_scanned = std::min(least_scanned, area);
    worse = area > clearly_worse * least_scanned ? worse + 1 : 0;
  }
  std::ranges::sort(scanned);
  scanned.resize(std::min(scanned.size(), full_searches));
  for (const auto& [area, depth] : scanned) {
    if (control.effort == mixgraph::Effort::fast || control.stopped()) break;
    area_within(spec, depth, control);
  }
  if (!control.stopped()) area_within(thrifty, best.counts.depth, control);
  best.status = mixgraph::Status::feasible;
  best.lower_bound = 0;
  best.remarks = {fmt::format(
      "Its chip needs at least about {:.0f} mm2, and that of the smallest graph {:.0f} mm2.",
      best_area, least_area.square_mm(smallest.graph))};
  return best;
}

std::vector<std::string> area_advice(const Spec& spec, const Outcome& used,
                                     const mixgraph::Control& control) {
  const std::size_t least = least_depth(spec, used.graph);
  if (used.counts.depth < least + fewest_spare_levels || control.stopped()) return {};
  // The best limit mostly lies in the lowest third.
  const Outcome shallow =
      solve_within(least + (used.counts.depth - least) / 3, spec, quickly(control));
  if (!holds_as_well(shallow, used, spec)) return {};
  const netlist::routing::LeastArea least_area(spec.technology);
  const double saving = 1 - least_area.square_mm(shallow.graph) / least_area.square_mm(used.graph);
  if (saving < notable_saving) return {};
  return {
      fmt::format("A graph of depth {}, in place of {}, needs about {:.0f}% less area. Use "
                  "--minimize area to search for such a one.",
                  shallow.counts.depth, used.counts.depth, 100 * saving)};
}

}  // namespace synth
