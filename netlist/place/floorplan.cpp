#include "netlist/place/placer.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <set>
#include <utility>

namespace netlist {
namespace {

/// Up to this many cells, many candidates are tried, each in full.
constexpr std::size_t few_cells = 300;
/// The cells that may be placed in all, while folds are moved.
constexpr Length settling_work = 10'000;
/// The same for a survey, which improves every shape and not just one.
constexpr Length surveying_work = 100'000;

using Score = std::pair<Length, Length>;

Score score(const Floorplan& plan, const Technology& technology) {
  const auto excess = [](Length side, std::optional<Length> max) {
    return max && side > *max ? 1 + (side - *max) * 1000 / *max : 0;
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
  std::vector<std::size_t> in_rank(graph.cells.size());
  for (const MacroCell& cell : graph.cells) ++in_rank[cell.rank];
  const std::size_t widest = *std::ranges::max_element(in_rank);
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

/// The numbers of bands worth trying for a stack of this size: those within `reach` of an
/// estimate.
std::set<Length> band_counts(Point stack, const Technology& technology, Length reach) {
  std::vector<Length> ideal = {(square_root(4 * stack.y / stack.x) + 1) / 2};
  if (technology.max_width) ideal.push_back(*technology.max_width / stack.x);
  if (technology.max_height) ideal.push_back(stack.y / *technology.max_height + 2);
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

struct Candidate {
  std::shared_ptr<const RowStack> stack;
  Folds folds;
  Score score = {};
};

bool is_small(const CellGraph& graph) { return graph.cells.size() <= few_cells; }

/// The first round of sweeps gains the most, so a large graph gets no other.
std::shared_ptr<const RowStack> stack_of(const CellGraph& graph, const Technology& technology,
                                         std::size_t capacity) {
  const int sweeps = (is_small(graph) ? 3 : 1) * sweeps_in_a_round;
  return std::make_shared<RowStack>(stack_rows_of(graph, technology, capacity, sweeps));
}

/// A large graph's candidates are compared before their lengths are made least.
Floorplan trial_of(const Candidate& candidate, const CellGraph& graph,
                   const Technology& technology) {
  return fold(graph, *candidate.stack, technology, candidate.folds,
              is_small(graph) ? slack_work(graph) : 0);
}

/// Moves the folds for as long as that helps, and `tries` last. A fold is dear where many links
/// cross, and bands of unequal length make the chip taller.
void settle(Candidate& candidate, const CellGraph& graph, const Technology& technology,
            Length& tries) {
  for (bool improved = true; std::exchange(improved, false);) {
    for (Folds& folds : neighbours(candidate.folds, candidate.stack->rows.size())) {
      if (--tries < 0) return;
      Candidate next = {candidate.stack, std::move(folds)};
      next.score = score(trial_of(next, graph, technology), technology);
      if (next.score >= candidate.score) continue;
      candidate = std::move(next);
      improved = true;
    }
  }
}

}  // namespace

Floorplan plan_floor(const CellGraph& graph, const Technology& technology) {
  const bool small = is_small(graph);
  const bool thorough = small || technology.max_width || technology.max_height;
  const Length reach = small ? 2 : Length{thorough};
  std::vector<Candidate> candidates;
  for (const std::size_t capacity : capacities(graph, thorough)) {
    const auto stack = stack_of(graph, technology, capacity);
    const auto offer = [&](const Folds& folds) {
      const Floorplan plan = trial_of({stack, folds}, graph, technology);
      candidates.push_back({stack, folds, score(plan, technology)});
      return plan.size;
    };
    const std::set<Length> counts = band_counts(offer({}), technology, reach);
    std::set<Folds> choices = even_folds(graph, *stack, technology, counts);
    if (small) {
      for (const Length bands : counts) {
        choices.insert(regular_folds(std::ssize(stack->rows), bands));
      }
    }
    for (const Folds& folds : choices) offer(folds);
    std::ranges::stable_sort(candidates, {}, &Candidate::score);
    if (!small) candidates.resize(1);
  }
  Length tries = small ? settling_work / std::ssize(graph.cells) : 0;
  for (Candidate& candidate : candidates) settle(candidate, graph, technology, tries);
  const Candidate& best = *std::ranges::min_element(candidates, {}, &Candidate::score);
  return fold(graph, *best.stack, technology, best.folds, slack_work(graph));
}

std::vector<Floorplan> survey_floors(const CellGraph& graph, const Technology& technology) {
  const bool small = is_small(graph);
  std::vector<std::pair<Candidate, Floorplan>> front;
  const auto offer = [&](const Candidate& candidate) {
    Floorplan plan = trial_of(candidate, graph, technology);
    const auto within = [](Point a, Point b) { return a.x <= b.x && a.y <= b.y; };
    if (std::ranges::any_of(
            front, [&](const auto& known) { return within(known.second.size, plan.size); })) {
      return false;
    }
    std::erase_if(front, [&](const auto& known) { return within(plan.size, known.second.size); });
    front.emplace_back(candidate, std::move(plan));
    return true;
  };
  for (const std::size_t capacity : capacities(graph, small)) {
    const auto stack = stack_of(graph, technology, capacity);
    std::set<Length> counts;
    for (Length bands = 1; bands <= std::ssize(stack->rows); bands += 1 + bands / (small ? 8 : 2)) {
      counts.insert(bands);
      if (small) offer({stack, regular_folds(std::ssize(stack->rows), bands)});
    }
    for (const Folds& folds : even_folds(graph, *stack, technology, counts)) offer({stack, folds});
  }
  std::vector<Candidate> pending;
  pending.reserve(front.size());
  for (const auto& [candidate, plan] : front) pending.push_back(candidate);
  Length tries = small ? surveying_work / std::ssize(graph.cells) : 0;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    const Candidate from = pending[i];
    for (Folds& folds : neighbours(from.folds, from.stack->rows.size())) {
      Candidate next = {from.stack, std::move(folds)};
      if (--tries >= 0 && offer(next)) pending.push_back(std::move(next));
    }
  }
  std::vector<Floorplan> plans;
  plans.reserve(front.size());
  for (auto& [candidate, plan] : front) plans.push_back(std::move(plan));
  return plans;
}

}  // namespace netlist
