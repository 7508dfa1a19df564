#include "netlist/route/routers.h"

#include <algorithm>
#include <array>

#include "mixgraph/core/tasks.h"
#include "netlist/route/finish/compact.h"
#include "netlist/route/start/sketch.h"
#include "netlist/route/start/subchips.h"

namespace netlist::routing {
namespace {

struct RouterBudget {
  /// Annealers that run apart on one part, from different sketches.
  std::size_t starts;
  /// For each of them and each net; the most for one of them; and what all on a chip share, though
  /// none gets less than the least work of its steps.
  double work_per_net;
  double most_work;
  double most_in_all;
};

/// By effort. Two starts keep two cores busy, and the second gains a few percent of area.
constexpr std::array<RouterBudget, 3> annealing_budgets = {
    {{2, 0.5e6, 1.5e9, 4e9}, {2, 2e6, 2.5e9, 10e9}, {8, 6e6, 10e9, 80e9}}};
/// The steps of a net in a usual sketch. One with longer nets gets more work, in proportion.
constexpr double usual_steps = 15;
/// With less work than this for each step of its sketch, an annealer cannot draw it together.
constexpr double least_work_per_step = 60'000;

/// What the annealers of a chip have left once they are stopped: for each net, and a second in all.
/// A first drawing would be several times as large.
constexpr double hurried_work_per_net = 0.3e6;
constexpr double most_hurried_work = 1e8;

/// A chip with more nets than the first figure is cut into parts of about the second.
constexpr std::size_t most_nets_uncut = 250;
constexpr std::size_t nets_in_a_part = 120;
/// With this many crossings, the planar rest is nested so deeply that its links must go far around
/// each other. As many links again may then cross.
constexpr int tangled = 8;
/// Sketches to choose among, and the most nets in all of them. The shortest is annealed.
constexpr std::size_t most_sketches = 24;
constexpr std::size_t most_sketched_nets = 8000;

/// Tall meanders lengthen every lane that passes them, and wide ones the runs across. Which costs
/// more depends on the graph.
constexpr std::array meander_aspects = {1.5, 5.0};

RouteTally total_of(const Layout& layout) {
  RouteTally total;
  for (const Route& route : layout.routes) {
    const RouteTally tally = tally_of(route.corners);
    total = {total.steps + tally.steps, total.bends + tally.bends, total.vias + tally.vias};
  }
  return total;
}

/// One part of a chip, and the ways to lay it out.
class Attempts {
 public:
  Attempts(const Subchip& part, const Tiles& tiles, const std::vector<bool>& crossing)
      : graph_(part.graph), tiles_(tiles) {
    for (const std::uint32_t net : part.nets) crossing_.push_back(crossing[net]);
    const auto crossings = static_cast<int>(std::ranges::count(crossing_, true));
    most_vias_ = (crossings >= tangled ? 4 : 2) * crossings;
  }

  /// The chip has `all_nets`, in this part and others.
  [[nodiscard]] std::optional<Layout> annealed(std::uint64_t seed, const RouterBudget& budget,
                                               std::size_t all_nets, const SizeLimit& fits,
                                               const mixgraph::Control& control) const {
    const auto nets = static_cast<double>(graph_.nets.size());
    const double share =
        std::min(1.0, budget.most_in_all / (budget.work_per_net * budget.starts * all_nets));
    const double hurried = nets * std::min(hurried_work_per_net, most_hurried_work / all_nets);
    const Layout first = sketch(graph_, tiles_, shortest_forest(seed, control));
    const RouteTally total = total_of(first);
    const auto steps = static_cast<double>(total.steps);
    const double wanted = share * budget.work_per_net * std::max(nets, steps / usual_steps);
    const double work = std::max(std::min(wanted, budget.most_work), least_work_per_step * steps);
    if (work > budget.most_work) return std::nullopt;
    return compact(graph_, tiles_, first,
                   {static_cast<std::int64_t>(work), seed, fits, (most_vias_ - total.vias) / 2,
                    static_cast<std::int64_t>(hurried)},
                   control);
  }

  /// With no annealing: the smallest sketch that keeps to the vias allowed.
  [[nodiscard]] Layout constructed(const mixgraph::Control& control) const {
    std::optional<Layout> layout;
    for (const Forest& forest : {shortest_forest(0, control), downstream_forest(graph_)}) {
      if (total_of(sketch(graph_, tiles_, forest)).vias > most_vias_) continue;
      for (const double aspect : meander_aspects) {
        keep_smaller(layout, balanced_sketch(graph_, tiles_, forest, aspect));
      }
    }
    return std::move(layout).value();
  }

  void keep_smaller(std::optional<Layout>& kept, std::optional<Layout> other) const {
    const auto area = [&](const Layout& layout) { return tiles_.bounds(graph_, layout).area(); };
    if (other && (!kept || area(*other) < area(*kept))) kept = std::move(other);
  }

 private:
  [[nodiscard]] Forest shortest_forest(std::uint64_t seed, const mixgraph::Control& control) const {
    const std::size_t count =
        std::clamp<std::size_t>(most_sketched_nets / graph_.nets.size(), 1, most_sketches);
    Forest best;
    std::int64_t fewest = 0;
    for (std::size_t i = 0; i == 0 || (i < count && !control.stopped()); ++i) {
      Forest forest = planar_forest(graph_, crossing_, seed * most_sketches + i);
      const std::int64_t steps = total_of(sketch(graph_, tiles_, forest)).steps;
      if (i > 0 && steps >= fewest) continue;
      best = std::move(forest);
      fewest = steps;
    }
    return best;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  std::vector<bool> crossing_;
  int most_vias_ = 0;
};

/// The best layout that annealing gives of each part, if any.
std::vector<std::optional<Layout>> anneal(const std::vector<Attempts>& parts, std::size_t nets,
                                          const SizeLimit& fits, const mixgraph::Control& control) {
  const RouterBudget& budget = annealing_budgets[static_cast<std::size_t>(control.effort)];
  std::vector<std::optional<Layout>> layouts(parts.size() * budget.starts);
  mixgraph::run_tasks(layouts.size(), control, [&](std::size_t task) {
    // One start of each part is enough for a router that has been stopped.
    if (task % budget.starts > 0 && parts.size() > 1 && control.stopped()) return;
    layouts[task] = parts[task / budget.starts].annealed(task, budget, nets, fits, control);
  });
  std::vector<std::optional<Layout>> best(parts.size());
  for (std::size_t task = 0; task < layouts.size(); ++task) {
    parts[task / budget.starts].keep_smaller(best[task / budget.starts], std::move(layouts[task]));
  }
  return best;
}

}  // namespace

Layout smallest_layout(const NetGraph& graph, const Tiles& tiles, const std::vector<bool>& crossing,
                       const mixgraph::Control& control) {
  const std::size_t nets = graph.nets.size();
  const std::vector<Subchip> parts =
      subchips_of(graph, nets > most_nets_uncut ? nets_in_a_part : nets);
  std::vector<Attempts> attempts;
  attempts.reserve(parts.size());
  for (const Subchip& part : parts) attempts.emplace_back(part, tiles, crossing);
  std::vector<Layout> layouts;
  for (std::optional<Layout>& layout : anneal(attempts, nets, {}, control)) {
    layouts.push_back(layout ? *std::move(layout) : attempts[layouts.size()].constructed(control));
  }
  return side_by_side(graph, tiles, parts, layouts);
}

std::optional<Layout> fitting_layout(const NetGraph& graph, const Tiles& tiles,
                                     const std::vector<bool>& crossing, const SizeLimit& fits,
                                     const mixgraph::Control& control) {
  const Subchip whole = subchips_of(graph, graph.nets.size())[0];
  return anneal({Attempts(whole, tiles, crossing)}, graph.nets.size(), fits, control)[0];
}

}  // namespace netlist::routing
