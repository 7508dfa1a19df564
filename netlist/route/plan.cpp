#include "netlist/route/plan.h"

#include <algorithm>
#include <array>

#include "mixgraph/core/tasks.h"
#include "netlist/route/compact.h"
#include "netlist/route/sketch.h"

namespace netlist::routing {
namespace {

struct Budget {
  /// Annealers that run apart, from different sketches.
  std::size_t starts;
  /// For each of them and each net, and the most for each of them.
  double work_per_net;
  double most_work;
};

/// By effort. Two starts keep two cores busy, and twice the work gains about 3% of area.
const std::array<Budget, 3> budgets = {
    {{2, 0.5e6, 2e9}, {static_cast<std::size_t>(2), 1 * 2e6, 4e9}, {8, 6e6, 8e9}}};
/// With less than this for each net and each cell across its sketch, an annealer cannot draw the
/// sketch together.
const double least_work_per_net_and_cell = 1000;
/// Sketches to choose among, times their nets. The one with the shortest channels is annealed.
const std::size_t sketched_nets = 8000;
constexpr std::size_t most_sketches = 24;

std::int64_t steps_of(const Layout& layout) {
  std::int64_t steps = 0;
  for (const Track& track : layout.tracks) steps += tally_of(track.corners).steps;
  return steps;
}

std::int64_t vias_of(const Layout& layout) {
  std::int64_t vias = 0;
  for (const Track& track : layout.tracks) vias += tally_of(track.corners).vias;
  return vias;
}

Forest best_planar_forest(const Network& network, const Tiles& tiles,
                          const std::vector<bool>& crossing, std::uint64_t seed) {
  const std::size_t count =
      std::clamp<std::size_t>(sketched_nets / network.nets.size(), 1, most_sketches);
  Forest best;
  std::int64_t fewest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Forest forest = planar_forest(network, crossing, seed * most_sketches + i);
    const std::int64_t steps = steps_of(sketch(network, tiles, forest));
    if (i > 0 && steps >= fewest) continue;
    best = std::move(forest);
    fewest = steps;
  }
  return best;
}

std::optional<Layout> annealed(const Network& network, const Tiles& tiles,
                               const std::vector<bool>& crossing,
                               const std::function<bool(int, int)>& fit,
                               const mixgraph::Control& control) {
  const Budget& budget = budgets[static_cast<std::size_t>(control.effort)];
  const auto nets = static_cast<double>(network.nets.size());
  std::vector<std::optional<Layout>> layouts(budget.starts);
  mixgraph::run_tasks(budget.starts, control, [&](std::size_t task) {
    const std::uint64_t seed = task + 100 * 0;
    const Layout first = sketch(network, tiles, best_planar_forest(network, tiles, crossing, seed));
    const Block bounds = tiles.bounds(network, first);
    const double needed = least_work_per_net_and_cell * nets * (bounds.width() + bounds.height());
    const double work =
        std::min(budget.most_work, std::max(budget.work_per_net * nets, 2 * needed));
    if (work < needed) return;
    layouts[task] =
        compact(network, tiles, first, {static_cast<std::int64_t>(work), seed, fit}, control);
  });
  std::erase(layouts, std::nullopt);
  if (layouts.empty()) return std::nullopt;
  return std::ranges::min(layouts, {}, [&](const std::optional<Layout>& layout) {
    return tiles.bounds(network, *layout).area();
  });
}

/// What needs no annealing: the smaller of the two sketches that keep to the vias allowed.
Layout constructed(const Network& network, const Tiles& tiles, const std::vector<bool>& crossing) {
  Layout planar = balanced_sketch(network, tiles, best_planar_forest(network, tiles, crossing, 0));
  const Forest forest = downstream_forest(network);
  if (vias_of(sketch(network, tiles, forest)) > 4 * std::ranges::count(crossing, true))
    return planar;
  Layout downstream = balanced_sketch(network, tiles, forest);
  return tiles.bounds(network, downstream).area() < tiles.bounds(network, planar).area()
             ? downstream
             : planar;
}

}  // namespace

Layout smallest_layout(const Network& network, const Tiles& tiles,
                       const std::vector<bool>& crossing, const mixgraph::Control& control) {
  std::optional<Layout> layout = annealed(network, tiles, crossing, {}, control);
  return layout ? *std::move(layout) : constructed(network, tiles, crossing);
}

std::optional<Layout> fitting_layout(const Network& network, const Tiles& tiles,
                                     const std::vector<bool>& crossing,
                                     const std::function<bool(int, int)>& fit,
                                     const mixgraph::Control& control) {
  return annealed(network, tiles, crossing, fit, control);
}

}  // namespace netlist::routing
