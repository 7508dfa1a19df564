#include "netlist/boards/traffic.h"

namespace netlist::boards {

CellSet Traffic::free(int frame, Idle idle, std::span<const Visit> own) const {
  ++work;
  CellSet near = fixed_.at(frame) | fixed_.at(frame + 1);
  CellSet before = fixed_.at(frame - 1);
  for (const Visit& visit : own) {
    if (visit.frame == frame - 1) before.toggle(visit.cell);
  }
  near |= before;
  for (int when = frame - 1; idle == Idle::stay && when <= frame + 1; ++when) {
    near |= idle_.at(when);
  }
  return sound_.clear_of(near);
}

void Traffic::toggle(Change change) {
  const auto [frame, cell] = change.visit;
  std::vector<CellSet>& timeline = (change.layer == Layer::fixed ? fixed_ : idle_).sets;
  if (std::ssize(timeline) < frame + 2) timeline.resize(frame + 2, CellSet(timeline.back()));
  const int last =
      change.layer == Layer::idle_from_then_on ? static_cast<int>(timeline.size()) - 1 : frame;
  for (int when = frame; when <= last; ++when) timeline[when].toggle(cell);
}

void Traffic::change(Change change) {
  toggle(changes_.emplace_back(change));
  horizon_ = std::max(horizon_, change.visit.frame + 1);
}

void Traffic::toggle_idle(int first_frame, std::span<const Electrode> path) {
  const int last = std::max(1, static_cast<int>(path.size()) - 1);
  for (int step = 1; step < last; ++step) change({{first_frame + step, path[step]}, Layer::idle});
  change({{first_frame + last, path.back()}, Layer::idle_from_then_on});
}

void Traffic::undo(Mark mark) {
  for (; changes_.size() > mark.changes; changes_.pop_back()) toggle(changes_.back());
  horizon_ = mark.horizon;
}

bool Traffic::runs_into(Mark mark, int first_frame, std::span<const Electrode> path) const {
  ++work;
  const int last = static_cast<int>(path.size()) - 1;
  for (const auto& [visit, layer] : std::span(changes_).subspan(mark.changes)) {
    for (int step = std::max(1, visit.frame - 1 - first_frame);
         layer == Layer::fixed && step <= visit.frame + 1 - first_frame; ++step) {
      if (touch(visit.cell, path[std::min(step, last)])) return true;
    }
  }
  return false;
}

}  // namespace netlist::boards
