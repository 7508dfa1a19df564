#include "netlist/boards/planner.h"

#include <algorithm>
#include <limits>

#include "netlist/boards/mixing.h"

namespace netlist::boards {
namespace {

class Planner {
 public:
  Planner(const Assay& assay, const Strategy& strategy, int least_frames, int most_frames)
      : assay_(assay),
        strategy_(strategy),
        fleet_(assay, strategy),
        frames_(least_frames),
        most_frames_(most_frames),
        planned_(assay.mixes.size()) {}

  Attempt run() {
    bool fits = true;
    while (fits && attempt_.order.size() < assay_.mixes.size()) fits = plan(next_mix());
    if (fits && fetch_unmixed()) {
      dispose_of_waste(frames_, frames_);
      attempt_.run = finished_run();
    }
    attempt_.work = fleet_.traffic.work;
    return std::move(attempt_);
  }

 private:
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
      if (droplet.is_waste() ||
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
    std::optional<int> merge = try_mix();
    if (!merge && dispose_of_waste(most_frames_, most_frames_)) merge = try_mix();
    if (!merge || *merge + to_end > frames_) attempt_.setbacks.push_back(attempt_.order.size() - 1);
    if (!merge) return false;
    frames_ = std::max(frames_, *merge + to_end);
    last_merge_ = *merge;
    // Waste leaves by the gaps in what is planned already, so that it holds up no mix.
    dispose_of_waste(*merge, frames_);
    return true;
  }

  /// Of that which has been on the board since before a frame. False if none could leave.
  bool dispose_of_waste(int before, int most_frames) {
    bool any = false;
    for (std::size_t d = 0; d < assay_.droplets.size() && !fleet_.mouths(std::nullopt).empty();
         ++d) {
      if (!assay_.droplets[d].is_waste() || !fleet_.idle(d) ||
          fleet_.idle(d)->first_frame >= before) {
        continue;
      }
      const std::optional<int> frames = fleet_.dispose(d, most_frames, random_);
      frames_ = std::max(frames_, frames.value_or(0));
      any = any || frames;
    }
    return any;
  }

  /// Blanks and pure stocks come late if they can, when they are in nobody's way.
  bool fetch_unmixed() {
    for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
      if (!assay_.droplets[d].fluid || assay_.droplets[d].taker) continue;
      std::optional<int> frames;
      for (int lead = assay_.level_frames(); !frames && lead < 2 * frames_ + assay_.level_frames();
           lead *= 2) {
        frames = fleet_.fetch(d, std::max(0, frames_ - lead), frames_, random_);
      }
      if (!frames) frames = fleet_.fetch(d, frames_, most_frames_, random_);
      if (!frames) return false;
      frames_ = std::max(frames_, *frames);
    }
    return true;
  }

  [[nodiscard]] BoardRun finished_run() const {
    BoardRun run{strategy_.holds, {}, std::vector<Frame>(frames_)};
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
      if (!assay_.droplets[d].target) continue;
      const Way& way = *fleet_.idle(d);
      run.targets.push_back(
          {*assay_.droplets[d].target,
           way.cells[std::min<std::size_t>(frames_ - 1 - way.first_frame, way.cells.size() - 1)]});
    }
    std::ranges::stable_sort(run.targets, {}, &ParkedTarget::target);
    return run;
  }

  const Assay& assay_;
  const Strategy& strategy_;
  Fleet fleet_;
  mixgraph::Random random_{0};
  Attempt attempt_;
  /// The fewest that the run can still have.
  int frames_;
  int most_frames_;
  int last_merge_ = 0;
  std::vector<bool> planned_;
};

}  // namespace

Attempt plan_run(const Assay& assay, const Strategy& strategy, int least_frames, int most_frames) {
  return Planner(assay, strategy, least_frames, most_frames).run();
}

}  // namespace netlist::boards
