// Which starts are tried, with how much room and work.
#include "netlist/route/router.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "mixgraph/core/tasks.h"
#include "netlist/route/finish/compact.h"

namespace netlist::routing {
namespace {

struct RouterBudget {
  /// Attempts that run side by side, from different drawings.
  std::size_t starts;
  /// Each takes the best of so many drawings, or of fewer that have this many nets in all.
  std::size_t drawings;
  std::size_t drawn_nets;
  /// Of `relax`.
  int rounds;
  /// For each net, and the most in all: of the annealer.
  double work_per_net;
  double most_work;
};

/// By effort. Two starts keep two cores busy, and the second gains a few percent of area.
constexpr std::array<RouterBudget, 3> router_budgets = {{{2, 4, 400, 400, 0.5e6, 0.8e9},
                                                         {2, 12, 2000, 400, 4e6, 1.2e9},
                                                         {8, 24, 6000, 800, 12e6, 6e9}}};
/// What is left to a router that has been stopped: under a second for each stage. It skips chips
/// with more nets, for which that is too little.
constexpr RouterBudget hurried_budget = {2, 1, 0, 120, 0.2e6, 1.5e7};
constexpr std::size_t most_hurried_nets = 1500;
/// It takes the room of this try at once.
constexpr int hurried_try = 3;

/// The first try's room and lane, and what each try after it adds.
constexpr double first_room = 1.2;
constexpr double first_lane = 1.1;
constexpr double room_per_try = 0.15;
constexpr double lane_per_try = 0.4;
/// Most tries that fail do so in the negotiation, which is quick. So few may fail for lack of room.
constexpr int most_tries = 12;
constexpr int most_cramped_tries = 4;
/// From this try on, a floorplan on two layers, or a chip that has vias anyway, gets them where no
/// way is found without.
constexpr int first_try_with_vias = 6;

/// For each net, in all drawings of an attempt. Most need a twentieth of this.
constexpr double negotiation_work_per_net = 3e5;
/// The annealer shortens links by about a tenth, so a box with less than this share of the cells
/// that a drawing fills is not worth trying.
constexpr double least_room = 0.9;

/// Of the annealer's work, the share that mending may add, and the least.
constexpr double mending_share = 0.4;
constexpr double least_mending_work = 5e7;

/// With this many crossings, a graph is scattered.
constexpr int tangled = 8;

struct Attempt {
  std::optional<Layout> layout;
  /// False if only the negotiation failed, which more lanes may mend.
  bool lacks_room = false;
};

bool has_room(const Drawing& drawing) {
  return drawing.size.x * drawing.size.y >= least_room * drawing.filled;
}

int vias_of(const Start& start, const Tiles& tiles) {
  int vias = 0;
  for (const Connection& net : start.nets) {
    vias += tally_of(net.path, start.grid, tiles.via_reach).vias;
  }
  return vias;
}

/// The tightest first.
std::vector<Drawing> relaxed_drawings(const Job& job, bool scatters, int tries, std::uint64_t seed,
                                      const RouterBudget& budget,
                                      const mixgraph::Control& control) {
  const std::size_t count =
      std::clamp<std::size_t>(budget.drawn_nets / job.crossing.size(), 1, budget.drawings);
  std::vector<Drawing> drawings;
  for (std::uint64_t each = seed * count; drawings.size() < count && !control.stopped(); ++each) {
    Drawing first = scatters ? scattered_drawing(job, each) : planar_drawing(job, each);
    drawings.push_back(relax(
        job, std::move(first),
        {first_room + room_per_try * tries, first_lane + lane_per_try * tries, budget.rounds, each},
        control));
  }
  std::ranges::stable_sort(drawings, {}, &Drawing::filled);
  return drawings;
}

Attempt attempt(const Job& job, int tries, std::uint64_t seed, const RouterBudget& budget,
                const mixgraph::Control& control) {
  const auto crossings = std::ranges::count(job.crossing, true);
  const bool gives_in =
      (job.floor || crossings > 0) && job.technology.layers > 1 && tries >= first_try_with_vias;
  const bool scatters = crossings >= tangled || (gives_in && seed % 2 == 1);
  const auto work = static_cast<std::int64_t>(
      std::min(budget.work_per_net * static_cast<double>(job.crossing.size()), budget.most_work));
  const std::vector<Drawing> drawings =
      relaxed_drawings(job, scatters, tries, seed, budget, control);
  if (drawings.empty()) return {};
  const auto negotiation_work = std::min(
      2 * work,
      static_cast<std::int64_t>(negotiation_work_per_net * job.crossing.size() / drawings.size()));
  std::optional<Start> best;
  for (const Drawing& drawing : drawings) {
    if (control.stopped() || !has_room(drawing)) break;
    std::optional<Start> start =
        lay_on_grid(job, drawing, scatters || gives_in, negotiation_work, control);
    if (start && (!best || vias_of(*start, job.tiles) < vias_of(*best, job.tiles))) {
      best.emplace(*std::move(start));
    }
    if (best && vias_of(*best, job.tiles) <= 2 * crossings) break;
  }
  const auto mending_work =
      static_cast<std::int64_t>(std::max(mending_share * work, least_mending_work));
  if (!best) return {{}, !has_room(drawings[0])};
  return {compact(job, *std::move(best), {work, mending_work, seed, scatters}, control), true};
}

Attempt best_attempt(const Job& job, int tries, const RouterBudget& budget,
                     const mixgraph::Control& control) {
  std::vector<Attempt> attempts(budget.starts);
  mixgraph::run_tasks(attempts.size(), control, [&](std::size_t task) {
    attempts[task] = attempt(job, tries, tries * budget.starts + task, budget, control);
  });
  return std::move(*std::ranges::min_element(attempts, {}, [&](const Attempt& each) {
    return std::pair(each.layout ? each.layout->merit : HUGE_VAL, !each.lacks_room);
  }));
}

}  // namespace

std::optional<Layout> best_layout(const Job& job, const mixgraph::Control& control) {
  const RouterBudget& budget = router_budgets[static_cast<std::size_t>(control.effort)];
  for (int tries = 0, cramped = 0;
       tries < most_tries && cramped < most_cramped_tries && !control.stopped(); ++tries) {
    Attempt best = best_attempt(job, tries, budget, control);
    if (best.layout) return std::move(best.layout);
    cramped += best.lacks_room ? 1 : 0;
  }
  if (!control.stopped() || job.crossing.size() > most_hurried_nets) return std::nullopt;
  return best_attempt(job, hurried_try, hurried_budget, {.threads = control.threads}).layout;
}

}  // namespace netlist::routing
