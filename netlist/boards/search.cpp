// Looks for the shortest clean run, by many attempts. It first draws strategies at random, and then
// varies the best one just where its run lost frames. It proves nothing, unless it meets the lower
// bound.
#include <algorithm>
#include <limits>
#include <tuple>

#include "mixgraph/core/random.h"
#include "mixgraph/core/tasks.h"
#include "netlist/boards/planner.h"

namespace netlist::boards {
namespace {

using mixgraph::Random;

/// Searches that run apart, which keeps two cores busy.
constexpr std::size_t searches = 2;
/// Work is sets of cells, each at its rows and so many more. One search gets so much for each mix,
/// within these bounds: about a third of a second on a small board, and 5 s at most.
constexpr std::int64_t rows_of_overhead = 16;
constexpr std::int64_t work_per_mix = 3'000'000;
constexpr std::int64_t least_work = 50'000'000;
constexpr std::int64_t most_work = 600'000'000;
/// If no search finds a run, new ones may look for one with this many times the work.
constexpr std::int64_t overtime = 3;
/// While its best run is not clean, a search goes on for this many times the work.
constexpr std::int64_t cleaning_time = 8;
/// What a search that has no run may still spend once it is stopped.
constexpr std::int64_t last_work = 60'000'000;
/// The share of the work that goes to strategies drawn at random.
constexpr double exploring = 0.3;
/// A mix mostly loses frames for the choices of the few that were planned just before it.
constexpr std::size_t blamed_mixes = 4;
/// That a variation draws the whole manner anew, and not just the choices before a setback.
constexpr int restyling_percent = 15;
/// That a spare reservoir is left empty for waste, and that a strategy saves room while none fits.
constexpr int for_waste_percent = 25;
constexpr int saving_room_percent = 60;
/// That a spare reservoir takes targets too, where one must.
constexpr int for_targets_percent = 30;
/// Where targets are collected, a stop counts as so many frames, or wells would go in driblets.
constexpr std::size_t frames_per_stop = 30;

void draw_holds(const Assay& assay, Strategy& strategy, Random& random) {
  std::vector<std::uint32_t> draws;
  Holds fluids;
  for (std::uint32_t f = 0; f < assay.draws.size(); ++f) {
    if (assay.draws[f] > 0) fluids.emplace_back(f);
    if (assay.draws[f] > 1) draws.insert(draws.end(), assay.draws[f] - 1, f);
  }
  // A fluid gets more reservoirs in proportion to its further draws.
  random.shuffle(draws);
  std::vector<std::size_t> reservoirs = assay.loadable_reservoirs;
  random.shuffle(reservoirs);
  strategy.holds.resize(assay.board.reservoirs.size());
  strategy.collects.resize(assay.board.reservoirs.size());
  for (std::size_t i = 0; i < reservoirs.size(); ++i) {
    const std::size_t r = reservoirs[i];
    if (i < fluids.size()) {
      strategy.holds[r] = fluids[i];
    } else if (assay.board.collect == Collect::reservoir &&
               (i == fluids.size() || random.percent(for_targets_percent))) {
      strategy.collects[r] = true;
    } else if (!draws.empty() && !random.percent(for_waste_percent)) {
      strategy.holds[r] = draws.back();
      draws.pop_back();
    }
  }
}

/// Each range is wide, since which end is better depends on the job.
void draw_manner(const Assay& assay, Strategy& strategy, Random& random) {
  const int level = assay.level_frames();
  strategy.lead = random.below(1 + (level << random.below(3)));
  strategy.patience = random.percent(50) ? 0 : random.unit();
  strategy.disorder = level * random.unit();
  strategy.early_percent = 50 * random.below(3);
  strategy.edge_pull = 4 * random.unit();
  strategy.lattice_pull = 4 * random.unit();
  strategy.shift_share = 1.0 / (2 << random.below(4));
  strategy.soiling = 3 * random.unit();
  strategy.toll_pull = 0.5 + 3 * random.unit();
  strategy.berth = random.below(7);
  const bool minds_residue = assay.carry_over > 0;
  strategy.keeps_waste = minds_residue && random.percent(50);
  strategy.weak_first = random.percent(30);
  strategy.blanks_first =
      minds_residue && (assay.board.collect == Collect::reservoir || random.percent(20));
}

/// Less is better. Of two that found no room, the one that got further is.
std::tuple<int, std::size_t, std::size_t> rank_of(const Attempt& attempt) {
  if (!attempt.run) return {std::numeric_limits<int>::max(), ~attempt.order.size(), 0};
  const BoardRun& run = *attempt.run;
  return {run.dirt, run.frames.size() + (run.targets.empty() ? frames_per_stop * run.stops() : 0),
          run.stops()};
}

class Climber {
 public:
  Climber(const Assay& assay, int least, std::uint64_t seed)
      : assay_(assay), least_(least), random_(seed) {}

  Attempt run(const mixgraph::Control& control, std::int64_t times_work) {
    const std::int64_t budget =
        std::clamp(work_per_mix * std::ssize(assay_.mixes), least_work, most_work);
    std::int64_t work = 0;
    const auto work_with = [&](std::int64_t sets) {
      return work + (sets + assay_.board.columns) * (assay_.board.rows + rows_of_overhead);
    };
    std::optional<std::int64_t> stopped_at;
    const auto is_over = [&](std::int64_t sets) {
      if (!stopped_at && control.stopped()) stopped_at = work_with(sets);
      return stopped_at && (best_.run || work_with(sets) > *stopped_at + last_work);
    };
    const auto goes_on = [&] {
      if (!best_.run) return work < times_work * budget;
      if (!is_clean()) return work < std::min(cleaning_time * budget, most_work);
      return work < budget && frames() > least_;
    };
    while (goes_on() && !is_over(0)) {
      const bool explores =
          static_cast<double>(work % budget) < exploring * static_cast<double>(budget) ||
          best_.order.empty();
      Strategy strategy = explores ? random_strategy() : variation();
      Attempt attempt = plan_run(assay_, strategy, {least_, frames(), !is_clean(), is_over});
      work = work_with(attempt.work);
      if (rank_of(attempt) > rank_of(best_)) continue;
      best_ = std::move(attempt);
      strategy_ = std::move(strategy);
    }
    return std::move(best_);
  }

 private:
  [[nodiscard]] bool is_clean() const { return best_.run && best_.run->dirt == 0; }

  /// The most that a better run can have.
  [[nodiscard]] int frames() const {
    return is_clean() ? static_cast<int>(std::get<1>(rank_of(best_)))
                      : std::numeric_limits<int>::max() / 2;
  }

  Strategy random_strategy() {
    Strategy strategy;
    draw_holds(assay_, strategy, random_);
    strategy.seeds.resize(assay_.mixes.size());
    const bool lacks_room = best_.run ? strategy_.saves_room : !best_.order.empty();
    strategy.saves_room = lacks_room && random_.percent(saving_room_percent);
    draw_manner(assay_, strategy, random_);
    for (std::uint64_t& seed : strategy.seeds) seed = random_.word();
    return strategy;
  }

  Strategy variation() {
    Strategy strategy = strategy_;
    if (random_.percent(restyling_percent)) {
      draw_manner(assay_, strategy, random_);
      return strategy;
    }
    const std::vector<std::size_t>& places = is_clean() ? best_.setbacks : best_.stains;
    const std::size_t setback = !best_.run       ? best_.order.size() - 1
                                : places.empty() ? random_.below(best_.order.size())
                                                 : places[random_.below(places.size())];
    const std::size_t first = setback - random_.below(std::min(setback + 1, blamed_mixes));
    for (std::size_t step = first; step <= setback; ++step) {
      strategy.seeds[best_.order[step]] = random_.word();
    }
    return strategy;
  }

  const Assay& assay_;
  int least_;
  Random random_;
  Strategy strategy_;
  Attempt best_;
};

}  // namespace

std::optional<BoardRun> shortest_run(const Assay& assay, const mixgraph::Control& control,
                                     bool persists) {
  const int least = least_frames(assay);
  for (const std::int64_t times_work : {std::int64_t{1}, overtime}) {
    std::array<Attempt, searches> ends;
    mixgraph::run_tasks(searches, control, [&](std::size_t search) {
      ends[search] = Climber(assay, least, searches * times_work + search).run(control, times_work);
    });
    Attempt& best = *std::ranges::min_element(ends, {}, rank_of);
    if (best.run) return std::move(best.run);
    if (!persists || control.stopped()) break;
  }
  return std::nullopt;
}

}  // namespace netlist::boards
