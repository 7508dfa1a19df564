#include "netlist/layout/floorplan.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace netlist {
namespace {

/// Up to this many cells, many shapes are tried, each in full.
constexpr std::size_t few_cells = 300;

using Score = std::pair<Length, Length>;

Score score(const Floorplan& plan, const Technology& technology) {
  const auto excess = [](Length side, std::optional<Length> most) {
    return most && side > *most ? 1 + (side - *most) * 1000 / *most : 0;
  };
  const Length total = std::reduce(plan.lengths.begin(), plan.lengths.end());
  const auto [shorter, longer] = std::minmax(plan.size.x, plan.size.y);
  return {excess(plan.size.x, technology.max_width) + excess(plan.size.y, technology.max_height),
          2 * longer + shorter + 2 * total / std::max<Length>(1, std::ssize(plan.lengths))};
}

Length square_root(Length value) {
  return static_cast<Length>(std::sqrt(static_cast<double>(value)));
}

std::set<std::size_t> capacities(const CellGraph& graph, bool thorough) {
  std::vector<std::size_t> in_layer(graph.cells.size());
  for (const Cell& cell : graph.cells) ++in_layer[cell.layer];
  const std::size_t widest = *std::ranges::max_element(in_layer);
  std::set<std::size_t> result;
  if (thorough) {
    for (std::size_t capacity = widest; capacity > 0; capacity = capacity * 4 / 5) {
      result.insert(capacity);
    }
    return result;
  }
  // A cell is about twice as tall as it is wide, and tracks make the rows taller still.
  const auto square = static_cast<std::size_t>(square_root(2 * std::ssize(graph.cells)));
  for (const std::size_t capacity : {square, 3 * square, 9 * square}) {
    result.insert(std::min(capacity, widest));
  }
  return result;
}

/// The numbers of bands worth trying for a ribbon of this size.
std::set<Length> band_counts(Point ribbon, const Technology& technology, bool thorough) {
  std::vector<Length> ideal = {(square_root(4 * ribbon.y / ribbon.x) + 1) / 2};
  if (technology.max_width) ideal.push_back(*technology.max_width / ribbon.x);
  if (technology.max_height) ideal.push_back(ribbon.y / *technology.max_height + 2);
  std::set<Length> counts;
  for (const Length count : ideal) {
    for (Length near = count - (thorough ? 1 : 0); near <= count + (thorough ? 1 : 0); ++near) {
      if (near > 1) counts.insert(near);
    }
  }
  return counts;
}

}  // namespace

Floorplan plan_floor(const CellGraph& graph, const Technology& technology, bool ordered) {
  const bool small = graph.cells.size() <= few_cells;
  const bool thorough = small || technology.max_width || technology.max_height;
  const int sweeps = small ? 18 : 6;
  const std::int64_t work = small ? slack_work(graph) : 0;
  Floorplan best;
  Ribbon best_ribbon;
  Length best_bands = 0;
  const auto offer = [&](const Ribbon& ribbon, Length bands, std::int64_t steps) {
    Floorplan plan = fold(graph, ribbon, technology, bands, steps);
    const Point size = plan.size;
    if (best_bands == 0 || score(plan, technology) < score(best, technology)) {
      best = std::move(plan);
      best_ribbon = ribbon;
      best_bands = bands;
    }
    return size;
  };
  for (const std::size_t capacity : capacities(graph, thorough)) {
    const Ribbon ribbon = make_ribbon(graph, technology, capacity, ordered ? sweeps : 0);
    const Point straight = offer(ribbon, 1, work);
    for (const Length bands : band_counts(straight, technology, thorough)) {
      offer(ribbon, std::min(bands, std::ssize(ribbon.rows)), work);
    }
  }
  if (!small) offer(best_ribbon, best_bands, slack_work(graph));
  return best;
}

}  // namespace netlist
