#include "netlist/layout/floorplan.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <set>
#include <utility>

namespace netlist {
namespace {

/// Up to this many cells, many shapes are tried, each in full.
constexpr std::size_t few_cells = 300;
/// The cells that may be placed in all, while folds are moved.
constexpr Length settling_work = 10'000;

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

/// The numbers of bands worth trying for a ribbon of this size: those within `reach` of an
/// estimate.
std::set<Length> band_counts(Point ribbon, const Technology& technology, Length reach) {
  std::vector<Length> ideal = {(square_root(4 * ribbon.y / ribbon.x) + 1) / 2};
  if (technology.max_width) ideal.push_back(*technology.max_width / ribbon.x);
  if (technology.max_height) ideal.push_back(ribbon.y / *technology.max_height + 2);
  std::set<Length> counts;
  for (const Length count : ideal) {
    for (Length near = count - reach; near <= count + reach; ++near) {
      if (near > 1) counts.insert(near);
    }
  }
  return counts;
}

/// Every band but the last has as many rows.
Folds regular_folds(Length rows, Length bands) {
  const Length each = (rows + bands - 1) / bands;
  Folds folds;
  for (Length row = each; row < rows; row += each) folds.push_back(static_cast<std::uint32_t>(row));
  return folds;
}

/// `folds` with one of them moved by a row or two, or taken out.
std::vector<Folds> neighbours(const Folds& folds, std::size_t rows) {
  std::vector<Folds> result;
  for (std::size_t i = 0; i < folds.size(); ++i) {
    const Length before = i == 0 ? 0 : folds[i - 1];
    const auto after = static_cast<Length>(i + 1 == folds.size() ? rows : folds[i + 1]);
    for (const Length step : {-1, 1, -2, 2}) {
      const Length row = folds[i] + step;
      if (row <= before || row >= after) continue;
      result.emplace_back(folds)[i] = static_cast<std::uint32_t>(row);
    }
    std::erase(result.emplace_back(folds), folds[i]);
  }
  return result;
}

struct Shape {
  std::shared_ptr<const Ribbon> ribbon;
  Folds folds;
  Score score;
};

/// Moves the folds for as long as that helps, and `tries` last. A fold is dear where many links
/// cross, and bands of unequal length make the chip taller.
void settle(Shape& shape, const CellGraph& graph, const Technology& technology, Length& tries) {
  for (bool improved = true; std::exchange(improved, false);) {
    for (Folds& folds : neighbours(shape.folds, shape.ribbon->rows.size())) {
      if (--tries < 0) return;
      const Score now =
          score(fold(graph, *shape.ribbon, technology, folds, slack_work(graph)), technology);
      if (now >= shape.score) continue;
      shape = {shape.ribbon, std::move(folds), now};
      improved = true;
    }
  }
}

}  // namespace

Floorplan plan_floor(const CellGraph& graph, const Technology& technology, bool ordered) {
  const bool small = graph.cells.size() <= few_cells;
  const bool thorough = small || technology.max_width || technology.max_height;
  const int sweeps = small ? 18 : 6;
  const std::int64_t work = small ? slack_work(graph) : 0;
  const Length reach = small ? 2 : Length{thorough};
  std::vector<Shape> shapes;
  for (const std::size_t capacity : capacities(graph, thorough)) {
    const auto ribbon =
        std::make_shared<Ribbon>(make_ribbon(graph, technology, capacity, ordered ? sweeps : 0));
    const auto offer = [&](const Folds& folds) {
      const Floorplan plan = fold(graph, *ribbon, technology, folds, work);
      shapes.push_back({ribbon, folds, score(plan, technology)});
      return plan.size;
    };
    const std::set<Length> counts = band_counts(offer({}), technology, reach);
    std::set<Folds> choices = even_folds(graph, *ribbon, technology, counts);
    if (small) {
      for (const Length bands : counts) {
        choices.insert(regular_folds(std::ssize(ribbon->rows), bands));
      }
    }
    for (const Folds& folds : choices) offer(folds);
    std::ranges::stable_sort(shapes, {}, &Shape::score);
    if (!small) shapes.resize(1);
  }
  Length tries = small ? settling_work / std::ssize(graph.cells) : 0;
  for (Shape& shape : shapes) settle(shape, graph, technology, tries);
  const Shape& best = *std::ranges::min_element(shapes, {}, &Shape::score);
  return fold(graph, *best.ribbon, technology, best.folds, slack_work(graph));
}

}  // namespace netlist
