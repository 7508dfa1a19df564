#include "netlist/route/trail.h"

namespace netlist::routing {

Trail trail_of(const Track& track, Cell shift, int via_reach, const Board& board) {
  std::vector<Site> centres;
  centres.reserve(track.corners.size());
  for (const Cell corner : track.corners) {
    centres.push_back(board.site({corner.x + shift.x, corner.y + shift.y, corner.layer}));
  }
  Trail trail = {centres[0]};
  for (std::size_t i = 1; i < centres.size(); ++i) {
    if (!changes_layer(centres, i, board)) {
      const Site step = board.heading(centres[i - 1], centres[i]);
      const Site end = centres[i] - (changes_layer(centres, i + 1, board) ? via_reach * step : 0);
      Site site =
          centres[i - 1] + (changes_layer(centres, i - 1, board) ? via_reach + 1 : 1) * step;
      for (; site != end; site += step) trail.push_back(site);
    }
    trail.push_back(centres[i]);
  }
  return trail;
}

Tally tally_of(const Trail& trail, const Board& board, int via_reach) {
  Tally tally;
  for (Site last = 0, i = 1; i < std::ssize(trail); ++i) {
    const bool via = std::abs(trail[i] - trail[i - 1]) == board.plane();
    const Site heading = via ? 0 : board.heading(trail[i - 1], trail[i]);
    tally.vias += via ? 1 : 0;
    tally.steps += via ? 2 * via_reach : 1;
    tally.bends += heading != last && heading != 0 && last != 0 ? 1 : 0;
    last = heading;
  }
  return tally;
}

bool can_be_trimmed(const Trail& trail, const Board& board) {
  const auto step = [&](std::size_t i) { return trail[i + 1] - trail[i]; };
  for (std::size_t i = 0; i + 5 < trail.size(); ++i) {
    const Site out = step(i);
    if (step(i + 1) == out && step(i + 3) == -out && step(i + 4) == -out &&
        std::abs(out) + std::abs(step(i + 2)) == 1 + board.row()) {
      return true;
    }
  }
  return false;
}

}  // namespace netlist::routing
