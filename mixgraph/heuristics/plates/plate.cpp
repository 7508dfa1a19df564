#include "mixgraph/heuristics/plates/plate.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/shares.h"

namespace mixgraph {
namespace {

/// The other fluids' windows leave this one's no say.
bool is_implied(const Window& window, std::size_t fluid) {
  Rational least = 1;
  Rational most = 1;
  for (std::size_t f = 0; f < window.low.size(); ++f) {
    if (f == fluid) continue;
    least -= window.high[f];
    most -= window.low[f];
  }
  return window.low[fluid] <= std::max<Rational>(least, 0) && most <= window.high[fluid];
}

/// GMP rounds toward zero.
double rounded_up(const Rational& share) {
  const double below = share.get_d();
  return below == share ? below : std::nextafter(below, 2.0);
}

}  // namespace

std::optional<Plate> plate_of(const Problem& problem) {
  const std::size_t fluids = problem.fluids.size();
  if (fluids > max_plate_lanes + 1) return std::nullopt;
  std::vector<Window> windows;
  windows.reserve(problem.targets.size());
  std::vector<double> totals(fluids);
  for (const Target& target : problem.targets) {
    const Window& window = windows.emplace_back(window_of(target, problem));
    for (std::size_t f = 0; f < fluids; ++f) totals[f] += window.ideal[f].get_d();
  }
  // The most plentiful fluid says least about a droplet.
  std::optional<std::size_t> filler;
  for (std::size_t f = 0; f < fluids; ++f) {
    if ((!filler || totals[f] >= totals[*filler]) &&
        std::ranges::all_of(windows, [f](const Window& window) { return is_implied(window, f); })) {
      filler = f;
    }
  }
  Plate plate;
  for (std::size_t f = 0; f < fluids; ++f) {
    plate.lane_of.push_back(f == filler ? std::nullopt : std::optional(plate.lanes++));
  }
  if (plate.lanes > max_plate_lanes) return std::nullopt;
  for (const Window& window : windows) {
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
