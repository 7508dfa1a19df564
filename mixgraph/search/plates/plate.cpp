#include "mixgraph/search/plates/plate.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/shares.h"

namespace mixgraph {
namespace {

/// GMP rounds toward zero.
double rounded_up(const Rational& share) {
  const double below = share.get_d();
  return below == share ? below : std::nextafter(below, 2.0);
}

}  // namespace

std::optional<Plate> plate_of(const Problem& problem) {
  const std::size_t fluids = problem.fluids.size();
  if (fluids > max_plate_lanes + 1) return std::nullopt;
  // The filler says least about a droplet.
  const std::optional<std::size_t> filler = filler_of(problem);
  Plate plate;
  for (std::size_t f = 0; f < fluids; ++f) {
    plate.lane_of.push_back(f == filler ? std::nullopt : std::optional(plate.lanes++));
  }
  if (plate.lanes > max_plate_lanes) return std::nullopt;
  for (const Target& target : problem.targets) {
    const Window window = window_of(target, problem);
    std::vector<double>& low = plate.low.emplace_back();
    std::vector<double>& high = plate.high.emplace_back();
    for (std::size_t f = 0; f < fluids; ++f) {
      if (f == filler) continue;
      low.push_back(rounded_up(window.low[f]));
      high.push_back(window.high[f].get_d());
      if (low.back() > high.back()) return std::nullopt;
      if (high.back() > 0) plate.finest = std::min(plate.finest, high.back());
    }
  }
  return plate;
}

}  // namespace mixgraph
