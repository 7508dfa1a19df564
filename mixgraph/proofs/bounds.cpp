#include "mixgraph/proofs/proofs.h"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "mixgraph/core/grid.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/core/traits.h"

namespace mixgraph {
namespace {

using Count = std::int64_t;

Count half_up(Count count) { return (count + 1) / 2; }

/// The least k for which 2^-k is at most `share`, which is above zero.
Count halvings_to(const Rational& share) {
  return static_cast<Count>(bit_length(round_up(1 / share) - 1));
}

/// Targets that no one droplet serves two of, by their first value, with equal targets joined.
struct Group {
  const Target* target;
  std::size_t index;
  Count droplets;
};

std::vector<Group> distinct_groups(const Problem& problem, const Indices& targets) {
  std::map<std::pair<Mixture, Mixture>, Group> equal;
  for (const std::size_t t : targets) {
    const Target& target = problem.targets[t];
    equal.try_emplace({target.high, target.low}, Group{&target, t, 0}).first->second.droplets +=
        static_cast<Count>(target.droplets);
  }
  const auto overlap = [](const Target& a, const Target& b) {
    for (std::size_t i = 0; i < a.low.size(); ++i) {
      if (a.high[i] < b.low[i] || b.high[i] < a.low[i]) return false;
    }
    return true;
  };
  std::vector<Group> groups;
  for (const auto& [window, group] : equal) {
    // The groups are in order of their first upper bound, so only the last few can overlap this
    // one.
    bool apart = true;
    std::size_t tried = 0;
    for (auto other = groups.rbegin();
         apart && other != groups.rend() && other->target->high[0] >= group.target->low[0];
         ++other) {
      apart = ++tried < 200 && !overlap(*other->target, *group.target);
    }
    if (apart) groups.push_back(group);
  }
  return groups;
}

/// Each level of precision up to the targets' has a mixer that feeds the next level.
Count mixers_by_levels(const std::vector<Group>& groups, const std::vector<std::size_t>& bits) {
  struct Level {
    Count mixers = 0;
    bool has_spare = false;
  };
  std::vector<Level> levels(std::ranges::max(bits) + 1);
  std::vector<Count> loose(levels.size());
  for (const Group& group : groups) {
    Level& level = levels[bits[group.index]];
    (group.target->is_exact() ? level.mixers : loose[bits[group.index]]) += half_up(group.droplets);
    level.has_spare |= group.target->is_exact() && group.droplets % 2 == 1;
  }
  // A target with a tolerance may take a mixer of its least precision or any greater one.
  Count mixers = 0;
  Count unplaced = 0;
  for (std::size_t l = 1; l < levels.size(); ++l) {
    mixers += levels[l].mixers + loose[l];
    unplaced += loose[l];
    if (l + 1 == levels.size() ? levels[l].mixers > 0 : levels[l].has_spare) continue;
    (unplaced > 0 ? unplaced : mixers) += unplaced > 0 ? -1 : 1;
  }
  return mixers;
}

/// The least waste of the connected piece of a graph that dilutes some fluid furthest. However one
/// dispensed droplet spreads, all but the w droplets that hold most of it hold at least 2^-w of it.
Count waste_by_dilution(const Problem& problem, const std::vector<Window>& windows) {
  Count waste = 0;
  for (std::size_t f = 0; f < problem.fluids.size(); ++f) {
    // The most that each target droplet may hold, rounded up to keep the sums short.
    std::map<Rational, Count> holders;
    std::optional<Rational> least_needed;
    Count others = 0;
    for (std::size_t t = 0; t < windows.size(); ++t) {
      if (windows[t].high[f] <= 0) continue;
      const auto bits = static_cast<std::size_t>(halvings_to(windows[t].high[f])) + 16;
      const Rational most = Rational(round_up(windows[t].high[f] << bits)) >> bits;
      holders[most] += static_cast<Count>(problem.targets[t].droplets);
      others += static_cast<Count>(problem.targets[t].droplets);
      if (windows[t].low[f] > 0 && (!least_needed || most < *least_needed)) least_needed = most;
    }
    Rational held;
    for (const auto& [most, droplets] : holders) {
      held += most * droplets;
      others -= droplets;
      if (least_needed && most >= *least_needed && held < 1) {
        waste = std::max(waste, halvings_to(held) - others);
      }
    }
  }
  return waste;
}

/// The combinations of fluids that must each waste a droplet. Of the mixers that hold one, the last
/// gives two equal droplets, and only the targets of that combination could take them.
Count waste_by_combinations(const Problem& problem, const std::vector<Window>& windows,
                            const std::vector<std::size_t>& bits) {
  // Each is compared with every other.
  constexpr std::size_t max_combinations = 5000;
  const auto fluids_in = [](const Mixture& shares) {
    return indices_where(shares.size(), [&](std::size_t f) { return shares[f] > 0; });
  };
  if (problem.fluids.size() <= 2) return 0;
  std::map<Indices, Indices> by_allowed;
  for (std::size_t t = 0; t < windows.size(); ++t) {
    by_allowed[fluids_in(windows[t].high)].push_back(t);
  }
  if (by_allowed.size() > max_combinations) return 0;
  return std::ranges::count_if(by_allowed, [&](const auto& combination) {
    const Indices& targets = combination.second;
    const Indices needed = fluids_in(windows[targets[0]].low);
    const auto could_take = [&](const auto& other) {
      return std::ranges::includes(other.first, needed);
    };
    if (bits[targets[0]] == 0 || std::ranges::count_if(by_allowed, could_take) > 1) return false;
    const std::vector<Group> groups = distinct_groups(problem, targets);
    return std::ranges::count(groups, 1, &Group::droplets) == std::ssize(targets);
  });
}

/// The most connected pieces with a mixer and no waste. Each holds whole droplets of two fluids.
Count max_wasteless_pieces(const Problem& problem) {
  Count all = 0;
  Count most = 0;
  for (std::size_t f = 0; f < problem.fluids.size(); ++f) {
    const Count droplets = round_down(total_share(problem, f).second).get_si();
    all += droplets;
    most = std::max(most, droplets);
  }
  return std::min(all - most, all / 2);
}

void bound_shares(const Problem& problem, CostVector& bounds) {
  std::vector<std::size_t> bits;
  for (const Ratio& ratio : simplest_ratios(problem)) bits.push_back(ratio.bits);
  const std::vector<Count> least = min_inputs(problem);
  const auto wanted = static_cast<Count>(problem.target_droplets());
  Count inputs = std::accumulate(least.begin(), least.end(), Count{0});
  Count pure = 0;
  Count max_blended = 0;
  bool twins = false;
  std::vector<Window> windows;
  windows.reserve(bits.size());
  for (std::size_t t = 0; t < bits.size(); ++t) {
    const Target& target = problem.targets[t];
    const Window& window = windows.emplace_back(window_of(target, problem));
    pure += bits[t] == 0 ? static_cast<Count>(target.droplets) : 0;
    max_blended =
        std::max(max_blended,
                 std::ranges::count_if(window.low, [](const Rational& low) { return low > 0; }));
    for (std::size_t f = 0; f < least.size(); ++f) {
      if (window.low[f] > 0) inputs = std::max(inputs, least[f] + halvings_to(window.high[f]));
    }
  }
  const std::vector<Group> groups = distinct_groups(
      problem, indices_where(bits.size(), [&](std::size_t t) { return bits[t] > 0; }));
  Count grouped = 0;
  for (const Group& group : groups) {
    grouped += group.droplets;
    twins |= group.droplets > 1;
  }
  const bool all_exact = !traits_of(problem).has_tolerance;
  const bool last_mixer_wastes =
      grouped > 0 && !twins && grouped + pure == wanted && (all_exact || pure == 0);
  const Count diluting_waste = waste_by_dilution(problem, windows);
  inputs = std::max({inputs, wanted + (last_mixer_wastes ? 1 : 0), wanted + diluting_waste,
                     wanted + waste_by_combinations(problem, windows, bits)});
  bounds[Cost::depth] = std::max(static_cast<Count>(std::ranges::max(bits)),
                                 halvings_to(Rational(1, std::max<Count>(max_blended, 1))));
  bounds[Cost::waste] = inputs - wanted;
  // One droplet alone has a connected graph, in which each mixer joins at most two parts.
  bounds[Cost::mixers] = std::max(
      {mixers_by_levels(groups, bits), half_up(inputs - pure), wanted == 1 ? inputs - 1 : 0});
  // Likewise each connected piece has a mixer for all but one of its targets and waste.
  const Count wasteless = last_mixer_wastes ? 0 : max_wasteless_pieces(problem);
  bounds.raise(Cost::mixers, wanted - pure - wasteless + std::max<Count>(diluting_waste - 1, 0));
  for (std::size_t f = 0; f < least.size(); ++f) {
    // No mixer takes two droplets of one fluid.
    bounds.raise(Cost::mixers, least[f] - pure);
    bounds[Cost::reactant] += least[f] * problem.fluids[f].weight;
  }
}

/// The bits that a value has beyond the step between the pool's droplets.
std::size_t extra_bits(const Target& target, const Ruler& ruler) {
  const Rational low = (target.low[0] - ruler.least) / ruler.step;
  const Rational high = (target.high[0] - ruler.least) / ruler.step;
  if (low == high) return precision(low);
  std::size_t bits = 0;
  while (round_up(low << bits) > high << bits) ++bits;
  return bits;
}

void bound_pool(const Problem& problem, CostVector& bounds) {
  std::map<Rational, Count> supply;
  for (const Fluid& fluid : problem.fluids) {
    supply[fluid.value[0]] += static_cast<Count>(fluid.supply.value_or(0));
  }
  Count mixers = 0;
  const Indices all = indices(problem.targets.size());
  for (const auto& [target, index, droplets] : distinct_groups(problem, all)) {
    Count missing = droplets;
    for (auto at = supply.lower_bound(target->low[0]);
         at != supply.end() && at->first <= target->high[0]; ++at) {
      missing -= at->second;
    }
    mixers += half_up(std::max<Count>(missing, 0));
  }
  for (const Ruler ruler(problem); const Target& target : problem.targets) {
    bounds.raise(Cost::depth, static_cast<Count>(extra_bits(target, ruler)));
  }
  bounds.raise(Cost::depth, mixers > 0 ? 1 : 0);
  bounds[Cost::mixers] = mixers + std::max<Count>(bounds[Cost::depth] - mixers, 0);
  // All of a pool is used, but for as many droplets as the targets do not need.
  std::vector<Count> weights;
  for (const std::uint32_t f : problem.supplied_droplets()) {
    weights.push_back(problem.fluids[f].weight);
  }
  std::ranges::sort(weights);
  weights.resize(problem.target_droplets());
  bounds[Cost::reactant] = std::accumulate(weights.begin(), weights.end(), Count{0});
  if (problem.job != Job::mix || !problem.targets[0].is_exact()) return;
  std::vector<Integer> values = centred(pool_of(problem));
  std::erase(values, 0);
  std::ranges::sort(values);
  const Count least = mirror_bound(values.begin(), values.end(), std::identity());
  bounds.raise(Cost::mixers, least);
  bounds.raise(Cost::depth, least > half_up(std::ssize(values)) ? 2 : 0);
}

}  // namespace

std::pair<Rational, Rational> total_share(const Problem& problem, std::size_t fluid) {
  // Rounding each term outward keeps the sum short where the targets have unlike denominators.
  constexpr std::size_t bits = 128;
  Rational least;
  Rational most;
  for (const Target& target : problem.targets) {
    const Window window = problem.in_shares ? Window{{}, {target.low[fluid]}, {target.high[fluid]}}
                                            : window_of(target, problem);
    const Rational low = std::max<Rational>(window.low[problem.in_shares ? 0 : fluid], 0);
    const Rational& high = window.high[problem.in_shares ? 0 : fluid];
    least += (is_binary(low) ? low : Rational(round_down(low << bits)) >> bits) * target.droplets;
    most += (is_binary(high) ? high : Rational(round_up(high << bits)) >> bits) * target.droplets;
  }
  return {least, most};
}

std::vector<Count> min_inputs(const Problem& problem) {
  const std::size_t fluids = problem.fluids.size();
  std::vector<Count> least(fluids);
  std::vector<Count> pure(fluids);
  std::vector<Count> halvings(fluids);
  for (const Target& target : problem.targets) {
    const Window window = window_of(target, problem);
    for (std::size_t f = 0; f < fluids; ++f) {
      pure[f] += window.low[f] == 1 ? static_cast<Count>(target.droplets) : 0;
      // Of two fluids, each halving of one's least share takes a fresh droplet of the other.
      if (fluids == 2 && window.low[f] > 0) {
        halvings[1 - f] = std::max(halvings[1 - f], halvings_to(window.high[f]));
      }
      if (window.low[f] > 0) least[f] = 1;
    }
  }
  for (std::size_t f = 0; f < fluids; ++f) {
    least[f] = std::max(
        {least[f], round_up(total_share(problem, f).first).get_si(), pure[f] + halvings[f]});
  }
  return least;
}

CostVector lower_bounds(const Problem& problem) {
  CostVector bounds;
  if (traits_of(problem).fixes_shares) {
    bound_shares(problem, bounds);
  } else {
    bound_pool(problem, bounds);
  }
  bounds[Cost::components] =
      bounds[Cost::mixers] +
      2 * (static_cast<Count>(problem.target_droplets()) + bounds[Cost::waste]);
  return bounds;
}

}  // namespace mixgraph
