#include "synth/solve/aims.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/traits.h"
#include "synth/solve/solve.h"
#include "synth/spec/rewrite.h"

namespace synth {
namespace {

using mixgraph::Cost;
using mixgraph::Rational;

/// A full search saves up to about so many percent of a quick one's parts.
constexpr std::size_t quick_excess = 20;
/// Of the largest batches, so many may get a full search.
constexpr std::size_t fully_searched_batches = 2;
/// More droplets in a cycle are not worth their outlets once the load is this near what the targets
/// hold, or past so many.
const Rational near_enough(21, 20);
constexpr std::size_t most_added_droplets = 1000;

std::size_t with_excess(std::size_t parts) { return parts + parts * quick_excess / 100; }

std::size_t without_excess(std::size_t parts) { return parts * 100 / (100 + quick_excess); }

/// The load that ends in the volumes that were asked for.
Rational delivered(const Spec& spec) {
  const mixgraph::Problem& problem = spec.problem;
  const auto& fluids = problem.fluids;
  Rational load;
  for (std::size_t t = 0; const Spec::Order& order : spec.orders) {
    const mixgraph::Mixture& ideal = problem.targets[t++].ideal;
    const mixgraph::Integer droplets = droplets_in(order, spec) * order.replicates;
    for (std::size_t f = 0; f < ideal.size(); ++f) {
      const Rational share = problem.in_shares ? ideal[f]
                                               : (ideal[0] - fluids[1].value[0]) /
                                                     (fluids[0].value[0] - fluids[1].value[0]);
      load += share * droplets * fluids[f].weight;
    }
  }
  return load;
}

/// A board has one cycle, a pool is what it is, and `tightest` has spent all of its mixers.
bool has_batches(const Spec& spec) {
  return spec.cycles > 1 && !spec.problem.tightest && !traits_of(spec.problem).has_fixed_pool;
}

std::size_t room_for_load(const Batch& smallest) {
  return smallest.spec.problem.limits.mixers ? std::numeric_limits<std::uint32_t>::max()
                                             : 2 * smallest.outcome.counts.components;
}

bool may_replace(const Batch& batch, const Batch& smallest) {
  const mixgraph::Counts& counts = batch.outcome.counts;
  return counts.components <= room_for_load(smallest) &&
         counts.mixers <= batch.spec.problem.limits.mixers.value_or(counts.mixers) &&
         holds_as_well(batch.outcome, smallest.outcome, smallest.spec);
}

}  // namespace

Spec by_reactant(Spec spec) {
  std::vector<Cost>& costs = spec.problem.minimize;
  if (costs == mixgraph::Problem().minimize) costs.clear();
  std::erase(costs, Cost::reactant);
  costs.insert(costs.begin(), Cost::reactant);
  return spec;
}

std::vector<Batch> scan_batches(const Batch& smallest, std::size_t most_components,
                                const mixgraph::Control& control, const Rational& enough) {
  const Spec& spec = smallest.spec;
  std::vector<Batch> batches = {smallest};
  if (!has_batches(spec)) return batches;
  const Rational goal = std::max<Rational>(enough, delivered(spec) * near_enough);
  std::int64_t cycles = spec.cycles;
  // 1.5, 2, 3, 4, 6, 8 and so on times the droplets.
  for (std::size_t halves = 3; cycles > 1 && batches.back().load() > goal;
       halves += std::bit_floor(halves) / 2) {
    Spec larger = spec;
    shorten_run(larger, mixgraph::round_up(mixgraph::fraction(2 * spec.cycles, halves)).get_si());
    if (std::exchange(cycles, larger.cycles) == larger.cycles) continue;
    const std::size_t droplets = larger.problem.target_droplets();
    if (2 * droplets > with_excess(most_components) || control.stopped() ||
        droplets > spec.problem.target_droplets() + most_added_droplets) {
      break;
    }

    Spec quick = larger;
    quick.problem.minimize = {Cost::components};
    quick.problem.room_for_device = with_excess(most_components);
    if (auto& mixers = quick.problem.limits.mixers) mixers = with_excess(*mixers);
    mixgraph::Outcome found = solve(quick, quickly(control));
    if (!found.has_graph() || found.counts.components > with_excess(most_components)) break;
    if (holds_as_well(found, smallest.outcome, spec)) batches.push_back({larger, std::move(found)});
  }
  return batches;
}

const Batch& largest_near(const std::vector<Batch>& batches, std::size_t components) {
  return *std::find_if(batches.rbegin(), batches.rend() - 1, [&](const Batch& batch) {
    return batch.outcome.counts.components <= with_excess(components);
  });
}

std::vector<Batch> solve_for_load(const Batch& smallest, const mixgraph::Control& control) {
  std::vector<Batch> batches = scan_batches(smallest, room_for_load(smallest), control);
  const std::size_t scanned = batches.size();
  for (std::size_t tries = 1;
       tries <= std::min(scanned, fully_searched_batches) && !control.stopped(); ++tries) {
    Spec spec = batches[scanned - tries].spec;
    spec.problem.room_for_device = room_for_load(smallest);
    batches.push_back({spec, solve(by_reactant(spec), control)});
    if (may_replace(batches.back(), smallest)) break;
    // The least reactant takes too many parts, but the fewest parts may yet load less.
    if (tries < scanned) batches.push_back({spec, solve(spec, control)});
  }
  const auto rank = [&](const Batch& batch) {
    return std::pair(batch.load(), rank_of(batch.outcome.counts, {}, smallest.spec.problem));
  };
  std::erase_if(batches, [&](const Batch& batch) {
    return batch.load() >= smallest.load() || !may_replace(batch, smallest);
  });
  std::ranges::stable_sort(batches, {}, rank);
  return batches;
}

std::vector<std::string> load_advice(const Batch& used, const mixgraph::Control& control) {
  const Rational half = mixgraph::fraction(used.load(), 2);
  if (!has_batches(used.spec) || delivered(used.spec) >= half) return {};
  Batch smallest = used;
  smallest.spec.problem.minimize = {Cost::components};
  if (used.spec.problem.minimize[0] != Cost::components) {
    smallest.outcome = solve(smallest.spec, quickly(control));
    if (!smallest.outcome.has_graph()) return {};
  }
  // Only a graph that is within the limit as it is may be promised.
  const Batch last =
      scan_batches(smallest, without_excess(room_for_load(smallest)), control, half).back();
  if (last.load() > half || !may_replace(last, smallest)) return {};
  return {fmt::format(
      "A chip of {} components that makes {} droplets in a cycle would load {}% less stock. Use "
      "'minimize: load' to search for the least.",
      last.outcome.counts.components, last.spec.problem.target_droplets(),
      mixgraph::round_down(100 - mixgraph::fraction(100 * last.load(), used.load())).get_si())};
}

}  // namespace synth
