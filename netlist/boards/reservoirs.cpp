#include "netlist/boards/reservoirs.h"

#include <algorithm>
#include <limits>

#include "netlist/boards/assay.h"

namespace netlist::boards {
namespace {

/// How many of `frames` are from `first` to `last`.
int count_within(const std::vector<int>& frames, int first, int last) {
  return static_cast<int>(std::ranges::upper_bound(frames, last) -
                          std::ranges::lower_bound(frames, first));
}

void insert(std::vector<int>& frames, int frame) {
  frames.insert(std::ranges::upper_bound(frames, frame), frame);
}

}  // namespace

int Reservoirs::duration(std::size_t reservoir) const {
  return (*holds_)[reservoir] ? dispense_frames : dispose_frames;
}

bool Reservoirs::is_stop(int frame) const { return std::ranges::binary_search(stops_, frame); }

bool Reservoirs::is_spent(std::size_t reservoir, int frame, const Well* well) const {
  const auto next = std::ranges::lower_bound(stops_, frame);
  const int uses = count_within(starts_[reservoir], next == stops_.begin() ? 0 : next[-1] + 1,
                                next == stops_.end() ? std::numeric_limits<int>::max() : *next);
  return uses == capacity_ || (uses > 0 && well != nullptr && wells_[reservoir].back() != well);
}

std::optional<int> Reservoirs::new_stop(std::size_t reservoir, int frame) const {
  for (int stop = starts_[reservoir].back() + duration(reservoir) - 1; stop < frame; ++stop) {
    bool is_at_rest = !std::ranges::binary_search(stretches_, stop);
    for (std::size_t r = 0; r < starts_.size() && is_at_rest; ++r) {
      is_at_rest = count_within(starts_[r], stop - duration(r) + 2, stop) == 0;
    }
    if (is_at_rest) return stop;
  }
  return std::nullopt;
}

bool Reservoirs::can_start(std::size_t reservoir, int frame, const Well* well) const {
  if (!wells_[reservoir].empty() && frame < starts_[reservoir].back()) return false;
  const int last = frame + duration(reservoir) - 1;
  if (frame < 0 || count_within(starts_[reservoir], frame - duration(reservoir) + 1, last) > 0 ||
      count_within(stops_, frame, last - 1) > 0) {
    return false;
  }
  return !is_spent(reservoir, frame, well) ||
         ((stops_.empty() || stops_.back() < frame) && new_stop(reservoir, frame));
}

void Reservoirs::start(std::size_t reservoir, int frame, const Well* well) {
  if (is_spent(reservoir, frame, well)) stops_.push_back(new_stop(reservoir, frame).value());
  insert(starts_[reservoir], frame);
  if (well != nullptr) wells_[reservoir].push_back(well);
}

void Reservoirs::stretch(int frame) { insert(stretches_, frame); }

void Reservoirs::write_into(std::vector<Frame>& frames) const {
  for (std::size_t r = 0; r < starts_.size(); ++r) {
    const bool gives = (*holds_)[r].has_value();
    for (const int start : starts_[r]) {
      (gives ? frames[start].dispense : frames[start].dispose).push_back(r);
    }
    const std::vector<const Well*>& wells = wells_[r];
    const int last = static_cast<int>(frames.size()) - 1;
    for (int s = 0, served = 0; s <= std::ssize(stops_); ++s) {
      const auto frame_of = [&](int stop) {
        return stop < std::ssize(stops_) ? stops_[stop] : last;
      };
      const int done = count_within(starts_[r], 0, frame_of(s));
      const bool lasts = count_within(starts_[r], 0, frame_of(s + 1)) - served <= capacity_;
      const bool has_well = !wells.empty() && done > served &&
                            (done == std::ssize(wells) || wells[done] != wells[served]);
      if (lasts && !has_well) continue;
      Frame& stop = frames[frame_of(s)];
      if (wells.empty()) {
        (gives ? stop.refill : stop.empty).push_back(r);
      } else {
        stop.collect.push_back({r, wells[served]->target, wells[served]->replicate});
      }
      served = done;
    }
  }
}

}  // namespace netlist::boards
