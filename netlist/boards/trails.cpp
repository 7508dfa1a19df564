#include "netlist/boards/trails.h"

#include <algorithm>
#include <queue>

namespace netlist::boards {
namespace {

/// The moves once around a block of two by two, in which nothing else can come between.
constexpr std::size_t ring_moves = 4;
/// A step of dirt is so many times the shift. Within a step, the shorter run wins.
constexpr double dirt_step = 1.25;
/// A target that meets a foreign fluid weighs more than any shift.
constexpr int foreign_dirt = 100;
/// Looking at so many entries takes as long as working out a set of cells.
constexpr int entries_per_set = 16;
/// In carry-overs: of any move, and the most for any harm.
constexpr double move_toll = 0.1;
constexpr double highest_toll = 200;

}  // namespace

void Tolls::spread(const CellSet& sound) {
  std::priority_queue<std::pair<double, Electrode>> open;
  sound.for_each([&](Electrode cell) {
    if ((*this)[cell].total < HUGE_VAL) open.emplace(-(*this)[cell].total, cell);
  });
  while (!open.empty()) {
    const auto [key, cell] = open.top();
    open.pop();
    const Cell& from = (*this)[cell];
    for (int heading = 0; heading < 4 && -key == from.total; ++heading) {
      const Electrode next = moved(cell, heading);
      if (!sound.has(next)) continue;
      Cell& to = (*this)[next];
      if (from.total + to.entry >= to.total) continue;
      to = {to.entry, from.total + to.entry, from.moves + 1};
      open.emplace(-to.total, next);
    }
  }
}

Trails::Trails(const Assay& assay)
    : assay_(assay),
      entries_(static_cast<std::size_t>(assay.board.columns) * assay.board.rows +
               assay.board.reservoirs.size()) {}

void Trails::flip(const Change& change) {
  const auto& [place, entry] = change;
  std::vector<Entry>& entries = entries_[place];
  const auto at = std::ranges::lower_bound(entries, entry);
  at != entries.end() && *at == entry ? entries.erase(at) : entries.insert(at, entry);
}

void Trails::toggle(std::size_t liquid, int first_frame, std::span<const Electrode> path) {
  for (std::size_t step = 0; step < path.size() && assay_.carry_over > 0; ++step) {
    if ((step > 0 && path[step] == path[step - 1]) ||
        (step >= ring_moves && path[step] == path[step - ring_moves])) {
      continue;
    }
    const int place = path[step].y * assay_.board.columns + path[step].x;
    flip(changes_.emplace_back(place, Entry{first_frame + static_cast<int>(step), liquid}));
  }
}

void Trails::enter_reservoir(std::size_t droplet, int frame, std::size_t reservoir) {
  const std::size_t place = entries_.size() - assay_.board.reservoirs.size() + reservoir;
  flip(changes_.emplace_back(place, Entry{frame, droplet}));
}

void Trails::undo(std::size_t mark) {
  for (; changes_.size() > mark; changes_.pop_back()) flip(changes_.back());
}

Timeline Trails::shunned(std::size_t liquid, int first_frame, double limit,
                         std::int64_t& work) const {
  const Board& board = assay_.board;
  // Each set first holds the cells that change in its frame.
  Timeline result{first_frame, {CellSet(board.rows)}};
  std::int64_t seen = 0;
  for (int place = 0; place < board.columns * board.rows; ++place) {
    const std::vector<Entry>& entries = entries_[place];
    if (entries.empty()) continue;
    bool was_shunned = false;
    for (auto next = std::ranges::upper_bound(entries, first_frame, {}, &Entry::frame);; ++next) {
      const Entry* last = next == entries.begin() ? nullptr : &next[-1];
      bool is_shunned = last != nullptr && assay_.harm(liquid, last->liquid) > limit;
      if (!is_shunned && next != entries.end()) {
        const double done = assay_.harm(next->liquid, liquid);
        is_shunned =
            done > limit && (last == nullptr || done > assay_.harm(next->liquid, last->liquid));
      }
      if (is_shunned != std::exchange(was_shunned, is_shunned)) {
        const std::size_t step = last == nullptr ? 0 : std::max(0, last->frame - first_frame);
        if (result.sets.size() <= step) result.sets.resize(step + 1, CellSet(board.rows));
        result.sets[step].toggle({place % board.columns, place / board.columns});
      }
      ++seen;
      if (next == entries.end()) break;
    }
  }
  for (std::size_t step = 1; step < result.sets.size(); ++step) {
    result.sets[step] ^= result.sets[step - 1];
  }
  work += 1 + seen / entries_per_set + std::ssize(result.sets) / 4;
  return result;
}

Tolls Trails::tolls(std::size_t liquid, int first_frame, double soiling) const {
  const Board& board = assay_.board;
  const std::vector<double>& holds = assay_.liquids[liquid].holds;
  const bool is_blank = std::ranges::all_of(holds, [](double value) { return value == 0; });
  Tolls tolls{board.columns, std::vector<Tolls::Cell>(entries_.size() - board.reservoirs.size())};
  for (std::size_t place = 0; place < tolls.cells.size(); ++place) {
    const std::vector<Entry>& entries = entries_[place];
    double most = 0;
    for (auto next = std::ranges::upper_bound(entries, first_frame, {}, &Entry::frame);; ++next) {
      double toll = is_blank ? 0 : soiling;
      if (next != entries.begin()) {
        const std::size_t last = next[-1].liquid;
        if (std::ranges::equal(holds, assay_.liquids[last].holds, std::less_equal())) toll = 0;
        toll += assay_.harm(liquid, last);
      }
      if (next != entries.end()) toll += assay_.harm(next->liquid, liquid);
      most = std::max(most, toll);
      if (next == entries.end() || next->frame > first_frame + assay_.level_frames()) break;
    }
    tolls.cells[place].entry = move_toll + std::min(most, highest_toll);
  }
  return tolls;
}

int Trails::dirt() const {
  if (assay_.carry_over == 0) return 0;
  const std::vector<Assay::Liquid>& liquids = assay_.liquids;
  const std::size_t values = liquids[0].holds.size();
  std::vector<double> gains(liquids.size() * values);
  for (const std::vector<Entry>& entries : entries_) {
    for (std::size_t e = 1; e < entries.size(); ++e) {
      const std::size_t liquid = entries[e].liquid;
      const double share = assay_.carry_over / (liquid < assay_.droplets.size() ? 1 : 2);
      for (std::size_t v = 0; v < values; ++v) {
        gains[liquid * values + v] +=
            share * (liquids[entries[e - 1].liquid].holds[v] - liquids[liquid].holds[v]);
      }
    }
  }
  for (const Assay::Mix& mix : assay_.mixes) {
    for (std::size_t v = 0; v < values; ++v) {
      const double gain =
          gains[assay_.liquid_of(mix) * values + v] +
          (gains[mix.inputs[0] * values + v] + gains[mix.inputs[1] * values + v]) / 2;
      for (const std::size_t half : mix.halves) gains[half * values + v] += gain;
    }
  }
  int dirt = 0;
  double shift = 0;
  for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
    for (std::size_t v = 0; v < values && assay_.droplets[d].target; ++v) {
      const double harm = std::abs(gains[d * values + v]) * liquids[d].weights[v];
      if (harm > Assay::foreign) {
        dirt += foreign_dirt;
      } else {
        shift = std::max(shift, harm);
      }
    }
  }
  for (int step = 1; shift > tolerable_shift && step < foreign_dirt; ++step, ++dirt) {
    shift /= dirt_step;
  }
  return dirt;
}

}  // namespace netlist::boards
