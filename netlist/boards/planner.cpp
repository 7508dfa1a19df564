#include "netlist/boards/planner.h"

#include <algorithm>
#include <limits>
#include <map>
#include <ranges>
#include <tuple>

namespace netlist::boards {
namespace {

class Planner {
 public:
  Planner(const Assay& assay, const Strategy& strategy, const Allowance& allowance)
      : assay_(assay),
        strategy_(strategy),
        allowance_(allowance),
        fleet_(assay, strategy),
        frames_(allowance.least_frames),
        planned_(assay.mixes.size()),
        last_taken_(strategy.collects.size()) {}

  Attempt run() {
    bool fits = fetch_unmixed(true);
    while (fits && attempt_.order.size() < assay_.mixes.size()) {
      fits = !allowance_.is_over(fleet_.traffic.work) && plan(next_mix());
    }
    if (fits && collect_all() && fetch_unmixed(false)) {
      dispose_of_waste(frames_, frames_, false);
      attempt_.run = finished_run();
    }
    attempt_.work = fleet_.traffic.work;
    return std::move(attempt_);
  }

 private:
  /// Tries a step with the most care of residue, and if it `must` be done, with less and less.
  template <class Step>
  std::optional<int> carefully(bool must, const Step& step) {
    for (const Care care : {Care::strict, Care::lenient, Care::foreign_only, Care::none}) {
      fleet_.care = assay_.carry_over == 0 ? Care::none : care;
      if (const std::optional<int> result = step()) {
        if (care != Care::strict && !attempt_.order.empty()) {
          attempt_.stains.push_back(attempt_.order.size() - 1);
        }
        return result;
      }
      if (!must || assay_.carry_over == 0 || (care == Care::lenient && !allowance_.may_soil)) break;
    }
    return std::nullopt;
  }

  /// The frame after its later droplet is there, or nothing if one is yet to be made.
  [[nodiscard]] std::optional<int> ready_at(const Assay::Mix& mix) const {
    int ready = 0;
    for (const std::size_t input : mix.inputs) {
      if (assay_.droplets[input].fluid) continue;
      if (!fleet_.idle(input)) return std::nullopt;
      ready = std::max(ready, fleet_.idle(input)->first_frame + 1);
    }
    return ready;
  }

  /// In frames. A mix that saves room takes droplets off the board, or lets the next mix do so.
  [[nodiscard]] double urgency_of(const Assay::Mix& mix, int ready) const {
    if (!strategy_.saves_room) {
      return mix.height * assay_.level_frames() - strategy_.patience * ready;
    }
    int freed = 0;
    for (const std::size_t input : mix.inputs) freed += assay_.droplets[input].fluid ? 0 : 2;
    for (const std::size_t half : mix.halves) {
      const Assay::Droplet& droplet = assay_.droplets[half];
      const auto is_there = [&](std::size_t input) { return fleet_.idle(input).has_value(); };
      if (droplet.is_waste() || (droplet.target && assay_.board.collect == Collect::reservoir) ||
          (droplet.taker && std::ranges::any_of(assay_.mixes[*droplet.taker].inputs, is_there))) {
        ++freed;
      }
    }
    return freed * assay_.level_frames() + mix.height;
  }

  std::size_t next_mix() {
    std::size_t best = 0;
    double most = std::numeric_limits<double>::lowest();
    for (std::size_t m = 0; m < assay_.mixes.size(); ++m) {
      const std::optional<int> ready = planned_[m] ? std::nullopt : ready_at(assay_.mixes[m]);
      if (!ready) continue;
      const double urgency = urgency_of(assay_.mixes[m], *ready) +
                             strategy_.disorder * mixgraph::Random(~strategy_.seeds[m]).unit();
      if (urgency <= most) continue;
      most = urgency;
      best = m;
    }
    fleet_.traffic.work += std::ssize(assay_.mixes) / 16;
    return best;
  }

  bool plan(std::size_t index) {
    const Assay::Mix& mix = assay_.mixes[index];
    random_ = mixgraph::Random(strategy_.seeds[index]);
    planned_[index] = true;
    attempt_.order.push_back(index);
    const int to_end = assay_.end_after(mix, 0);
    int earliest = std::max(0, last_merge_ - strategy_.lead);
    if (!strategy_.saves_room) earliest = std::min(earliest, frames_ - to_end);
    const auto try_mix = [&] {
      return plan_mix(assay_, strategy_, mix, earliest, most_frames_ - to_end, fleet_, random_);
    };
    const std::optional<int> merge = carefully(true, [&] {
      const Care care = fleet_.care;
      if (const std::optional<int> found = try_mix()) return found;
      const bool waste_left = dispose_of_waste(most_frames_, most_frames_, care > Care::lenient);
      const bool targets_left = collect(most_frames_, most_frames_, care > Care::strict);
      fleet_.care = care;
      return waste_left || targets_left ? try_mix() : std::nullopt;
    });
    if (!merge || *merge + to_end > frames_) attempt_.setbacks.push_back(attempt_.order.size() - 1);
    if (!merge) return false;
    frames_ = std::max(frames_, *merge + to_end);
    last_merge_ = *merge;
    // Droplets leave by the gaps in what is planned already, so that they hold up no mix.
    collect(*merge, frames_, false);
    if (!strategy_.keeps_waste) dispose_of_waste(*merge, frames_, false);
    return true;
  }

  [[nodiscard]] bool waits_since(std::size_t droplet, int before) const {
    return fleet_.idle(droplet) && fleet_.idle(droplet)->first_frame < before;
  }

  bool dispose(std::size_t droplet, std::span<const Electrode> exits, int most_frames, bool must) {
    const std::optional<int> frames =
        carefully(must, [&] { return fleet_.dispose(droplet, exits, most_frames, random_); });
    frames_ = std::max(frames_, frames.value_or(0));
    return frames.has_value();
  }

  /// Of that which has been on the board since before a frame. False if none could leave.
  bool dispose_of_waste(int before, int most_frames, bool must) {
    const std::vector<Electrode>& exits = fleet_.mouths(std::nullopt);
    bool any = false;
    for (std::size_t d = 0; d < assay_.droplets.size() && !exits.empty(); ++d) {
      if (!assay_.droplets[d].is_waste() || !waits_since(d, before)) continue;
      any = dispose(d, exits, most_frames, must) || any;
    }
    return any;
  }

  /// How much speaks against a target's going into this reservoir now: the residue that it would
  /// meet, the targets that would have no clean reservoir left, and wells that would need two
  /// stops.
  [[nodiscard]] int objections(std::size_t droplet, std::size_t reservoir) const {
    constexpr int to_residue = 4;
    // It is met on the reservoir's cell and on the way there too.
    const double limit = tolerable_shift / to_residue / assay_.carry_over;
    const auto is_soiled = [&](std::size_t r, std::size_t victim) {
      return last_taken_[r] && assay_.harm(victim, *last_taken_[r]) > limit;
    };
    const std::size_t well = assay_.droplets[droplet].well;
    int count = is_soiled(reservoir, droplet) ? to_residue : 0;
    int waiting = 0;
    bool is_whole = true;
    for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
      if (!fleet_.is_uncollected(d)) continue;
      if (assay_.droplets[d].well == well) {
        waiting += fleet_.idle(d) ? 1 : 0;
        is_whole = is_whole && (fleet_.idle(d) || assay_.droplets[d].fluid);
        continue;
      }
      const std::optional<std::size_t> last = last_taken_[reservoir];
      if (last && fleet_.idle(d) && assay_.droplets[*last].well == assay_.droplets[d].well) ++count;
      bool is_spoilt =
          assay_.harm(d, droplet) > std::max(limit, strategy_.weak_first ? 0 : Assay::foreign);
      for (std::size_t r = 0; r < last_taken_.size() && is_spoilt; ++r) {
        is_spoilt = r == reservoir || !strategy_.collects[r] || is_soiled(r, d);
      }
      count += is_spoilt ? to_residue : 0;
    }
    fleet_.traffic.work += 1 + std::ssize(assay_.droplets) / 32;
    return count + (is_whole || waiting >= assay_.board.reservoir_droplets ? 0 : 1);
  }

  /// The same for targets, a well at a time. Unless they `must` leave, only those do against which
  /// nothing speaks.
  bool collect(int before, int most_frames, bool must) {
    if (assay_.board.collect == Collect::array) return false;
    std::map<std::size_t, std::vector<std::size_t>> waiting;
    for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
      const Assay::Droplet& droplet = assay_.droplets[d];
      if (droplet.target && waits_since(d, before)) waiting[droplet.well].push_back(d);
    }
    bool any = false;
    while (!waiting.empty()) {
      // Objections, moves, the well and the reservoir.
      std::tuple<int, int, std::size_t, std::size_t> best{std::numeric_limits<int>::max(), 0, 0, 0};
      for (const auto& [well, droplets] : waiting) {
        for (std::size_t r = 0; r < last_taken_.size(); ++r) {
          if (!strategy_.collects[r]) continue;
          const Electrode cell = fleet_.idle(droplets[0])->cells.back();
          best = std::min(best, {objections(droplets[0], r),
                                 moves_between(cell, assay_.board.reservoirs[r]), well, r});
        }
      }
      const auto [against, moves, well, r] = best;
      if (against > 0 && !must) break;
      auto leaving = waiting.extract(well);
      const auto [mark, frames, last] = std::tuple(fleet_.mark(), frames_, last_taken_[r]);
      // The nearest goes first, since it may stand in the way of the others.
      const Electrode mouth = assay_.board.reservoirs[r];
      std::ranges::stable_sort(leaving.mapped(), {}, [&](std::size_t d) {
        return moves_between(fleet_.idle(d)->cells.back(), mouth);
      });
      for (const std::size_t d : leaving.mapped()) {
        if (dispose(d, {&mouth, 1}, most_frames, must)) {
          last_taken_[r] = d;
        } else if (!must) {
          fleet_.undo(mark);
          frames_ = frames;
          last_taken_[r] = last;
          break;
        }
      }
      any = any || last_taken_[r] != last;
    }
    return any;
  }

  /// Droplets that stand in the way of others leave in an earlier round.
  bool collect_all() {
    const auto droplets = std::views::iota(0UL, assay_.droplets.size());
    const auto is_left = [&](std::size_t d) { return assay_.droplets[d].target && fleet_.idle(d); };
    while (assay_.board.collect == Collect::reservoir && std::ranges::any_of(droplets, is_left)) {
      if (!collect(most_frames_, most_frames_, true) &&
          !dispose_of_waste(most_frames_, most_frames_, true)) {
        return false;
      }
    }
    return true;
  }

  /// Blanks and pure stocks come late if they can, when they are in nobody's way; or else, at the
  /// `start`, blanks come while the board is clean.
  bool fetch_unmixed(bool start) {
    for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
      if (!assay_.droplets[d].fluid || assay_.droplets[d].taker) continue;
      const bool is_blank =
          std::ranges::all_of(assay_.liquids[d].holds, [](double value) { return value == 0; });
      if (start != (is_blank && strategy_.blanks_first)) continue;
      const std::optional<int> frames = carefully(true, [&] {
        const int level = assay_.level_frames();
        for (int lead = level; !start && lead < 2 * frames_ + level; lead *= 2) {
          const auto found = fleet_.fetch(d, std::max(0, frames_ - lead), frames_, random_);
          if (found) return found;
        }
        return fleet_.fetch(d, start ? 0 : frames_, most_frames_, random_);
      });
      frames_ = std::max(frames_, frames.value_or(0));
      if (!frames || !collect_all()) return false;
    }
    return true;
  }

  [[nodiscard]] BoardRun finished_run() const {
    BoardRun run{strategy_.holds, {}, std::vector<Frame>(frames_), allowance_.least_frames};
    for (int f = 0; f < frames_; ++f) {
      fleet_.traffic.covered(f).for_each([&](Electrode cell) { run.frames[f].on.push_back(cell); });
    }
    fleet_.reservoirs.write_into(run.frames);
    // A gate covers the cell before it, which is not on itself.
    std::vector<bool> gives(run.holds.size());
    for (int f = 0; f < frames_; ++f) {
      for (const std::size_t r : run.frames[f].dispense) {
        std::erase(run.frames[f + gate_frame].on, assay_.board.reservoirs[r]);
        gives[r] = true;
      }
      for (const std::size_t r : run.frames[f].dispose) {
        std::erase(run.frames[f].on, assay_.board.reservoirs[r]);
      }
    }
    for (std::size_t r = 0; r < gives.size(); ++r) {
      if (!gives[r]) run.holds[r].reset();
    }
    for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
      if (!assay_.droplets[d].target || !fleet_.idle(d)) continue;
      const Way& way = *fleet_.idle(d);
      run.targets.push_back(
          {*assay_.droplets[d].target,
           way.cells[std::min<std::size_t>(frames_ - 1 - way.first_frame, way.cells.size() - 1)]});
    }
    std::ranges::stable_sort(run.targets, {}, &ParkedTarget::target);
    run.dirt = fleet_.trails.dirt();
    return run;
  }

  const Assay& assay_;
  const Strategy& strategy_;
  const Allowance& allowance_;
  Fleet fleet_;
  mixgraph::Random random_{0};
  Attempt attempt_;
  /// The fewest that the run can still have.
  int frames_;
  int most_frames_ = allowance_.most_frames;
  int last_merge_ = 0;
  std::vector<bool> planned_;
  /// For each reservoir, the last droplet of a target that went into it.
  std::vector<std::optional<std::size_t>> last_taken_;
};

}  // namespace

Attempt plan_run(const Assay& assay, const Strategy& strategy, const Allowance& allowance) {
  return Planner(assay, strategy, allowance).run();
}

}  // namespace netlist::boards
