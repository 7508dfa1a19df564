
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "mixgraph/core/grid.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/proofs/proofs.h"

namespace mixgraph {
namespace {

using Reason = std::optional<std::string>;

std::string percent(const Rational& share) { return decimal_text(share * 100, 4) + "%"; }

Reason refute_shares(const Target& target, const Problem& problem) {
  const Window window = window_of(target, problem);
  if (simplest_ratio(window)) return std::nullopt;
  for (std::size_t f = 0; f < window.low.size(); ++f) {
    if (window.high[f] >= 0) continue;
    if (problem.in_shares) {
      return fmt::format(
          "The stocks of {} would fill {} of its volume, which is more than the whole; it needs "
          "stronger stocks.",
          target.name, percent(1 - window.ideal[f]));
    }
    return fmt::format("Target {} is {}, and a mix always lies between its two droplets.",
                       target.name, f == 0 ? "weaker than the buffer" : "stronger than the stock");
  }
  const auto odd = std::ranges::find_if_not(window.ideal, is_binary);
  const auto fluid =
      static_cast<std::size_t>(odd == window.ideal.end() ? 0 : odd - window.ideal.begin());
  return fmt::format(
      "Target {} is {} {} by volume, and 1:1 mixing makes only binary fractions, whose denominator "
      "is a power of two. A tolerance would allow it.",
      target.name, short_text(window.ideal[fluid]), problem.fluids[fluid].name);
}

/// The k weakest droplets of a pool can only grow stronger in sum, and the k strongest only weaker.
Reason refute_by_majorization(const Problem& problem, std::size_t value) {
  const std::string of = problem.in_shares ? " in " + problem.fluids[value].name : "";
  for (const int sign : {1, -1}) {
    std::vector<Rational> have;
    std::vector<Rational> need;
    for (const Fluid& fluid : problem.fluids) {
      have.insert(have.end(), fluid.supply.value_or(0), sign * fluid.value[value]);
    }
    for (const Target& target : problem.targets) {
      need.insert(need.end(), target.droplets, sign * (sign > 0 ? target.high : target.low)[value]);
    }
    std::ranges::sort(have);
    std::ranges::sort(need);
    Rational held;
    Rational asked;
    for (std::size_t k = 0; k < need.size(); ++k) {
      held += have[k];
      asked += need[k];
      if (held <= asked) continue;
      const std::string_view which = sign > 0 ? "weakest" : "strongest";
      if (k + 1 == have.size()) {
        return fmt::format(
            "The inputs add up to {}{} and the targets to {}, but mixing keeps the total.",
            short_text(abs(held)), of, short_text(abs(asked)));
      }
      return fmt::format(
          "The {0} {1} of the inputs{2} come to {3} and the {0} {1} of the targets to {4}, but "
          "mixing only brings droplets closer together.",
          k + 1, which, of, short_text(abs(held)), short_text(abs(asked)));
    }
  }
  return std::nullopt;
}

Reason refute_by_congruence(const Problem& problem) {
  const Rational& first = problem.fluids[0].value[0];
  const Rational step = Ruler(problem).step;
  for (const Target& target : problem.targets) {
    if (!target.is_exact() || is_binary((target.ideal[0] - first) / step)) continue;
    return fmt::format(
        "The inputs differ by whole steps of {}, and 1:1 mixing only makes halves, quarters, "
        "eighths and so on of a step. Target {} lies {} steps from an input.",
        short_text(step), target.name, short_text(abs(target.ideal[0] - first) / step));
  }
  return std::nullopt;
}

/// With nothing to waste, both droplets of the last mixer are targets.
Reason refute_by_twins(const Problem& problem) {
  if (traits_of(problem).has_tolerance) return std::nullopt;
  std::map<Mixture, std::size_t> wanted;
  for (const Target& target : problem.targets) wanted[target.ideal] += target.droplets;
  std::map<Mixture, std::size_t> mixed = wanted;
  for (const Fluid& fluid : problem.fluids) mixed.erase(fluid.value);
  // A mixer cannot make a pure fluid; but in a pool it can make the value of an input.
  const auto& possible_twins = problem.job == Job::reach && !problem.in_shares ? wanted : mixed;
  if (mixed.empty() ||
      std::ranges::any_of(possible_twins, [](const auto& entry) { return entry.second > 1; })) {
    return std::nullopt;
  }
  return "The last mixer gives two equal droplets and neither may be wasted, but no two of the "
         "targets that need mixing are equal.";
}

Reason refute_reach(const Problem& problem) {
  const std::vector<std::uint32_t> inputs = problem.supplied_droplets();
  const std::size_t wanted = problem.target_droplets();
  if (wanted > inputs.size()) {
    return fmt::format(
        "The targets take {} droplets and there are {}, and mixing does not change their number.",
        wanted, inputs.size());
  }
  for (std::size_t value = 0; value < problem.fluids[0].value.size(); ++value) {
    if (Reason reason = refute_by_majorization(problem, value)) return reason;
  }
  if (!problem.in_shares) {
    if (Reason reason = refute_by_congruence(problem)) return reason;
    const auto is_the_mean = [&](const Target& target) {
      return target.is_exact() && target.ideal == problem.targets[0].ideal;
    };
    if (wanted == inputs.size() && std::ranges::all_of(problem.targets, is_the_mean)) {
      return why_unmixable(pool_of(problem));
    }
  }
  return wanted == inputs.size() ? refute_by_twins(problem) : std::nullopt;
}

/// With no waste, the targets hold a whole number of droplets of each fluid.
Reason refute_by_totals(const Problem& problem) {
  for (std::size_t f = 0; f < problem.fluids.size(); ++f) {
    const auto [least, most] = total_share(problem, f);
    if (round_up(least) <= most) continue;
    return fmt::format(
        "With no waste the targets hold all that is dispensed, but they hold {} droplets of {}, "
        "which is not a whole number.",
        short_text(least), problem.fluids[f].name);
  }
  return std::nullopt;
}

}  // namespace

Reason refute(const Problem& problem) {
  if (problem.job == Job::mix) {
    const Target& target = problem.targets[0];
    return target.low[0] < target.ideal[0] && target.ideal[0] < target.high[0]
               ? std::nullopt
               : why_unmixable(pool_of(problem));
  }
  for (const Target& target : problem.targets) {
    if (problem.job == Job::reach && !problem.in_shares) break;
    if (Reason reason = refute_shares(target, problem)) return reason;
  }
  // Each step that a target is made from must be made, and so must those before it.
  std::vector<bool> is_needed(problem.steps.size());
  const auto need_steps_of = [&](const Target& target) {
    for (const Portion& portion : target.made_from) is_needed[portion.step] = true;
  };
  std::ranges::for_each(problem.targets, need_steps_of);
  for (std::size_t s = is_needed.size(); s-- > 0;) {
    if (!is_needed[s]) continue;
    if (Reason reason = refute_shares(problem.steps[s], problem)) return reason;
    need_steps_of(problem.steps[s]);
  }
  return problem.job == Job::reach ? refute_reach(problem) : std::nullopt;
}

Reason refute_limits(const Problem& problem, const CostVector& bounds) {
  const Limits& limits = problem.limits;
  const bool fixes_shares = traits_of(problem).fixes_shares;
  if (limits.waste == 0U && problem.job != Job::mix) {
    if (Reason reason = refute_by_twins(problem)) return reason;
    if (Reason reason = fixes_shares ? refute_by_totals(problem) : std::nullopt) return reason;
  }
  for (const auto& [limit, cost, what] : {std::tuple{limits.depth, Cost::depth, "a depth of"},
                                          {limits.mixers, Cost::mixers, "a mixer count of"},
                                          {limits.waste, Cost::waste, "a waste of"}}) {
    if (limit && bounds[cost] > static_cast<std::int64_t>(*limit)) {
      return fmt::format("Any graph for these targets has {} at least {}, and the limit is {}.",
                         what, bounds[cost], *limit);
    }
  }
  if (!fixes_shares) return std::nullopt;
  const std::vector<std::int64_t> least = min_inputs(problem);
  for (std::size_t f = 0; f < least.size(); ++f) {
    const Fluid& fluid = problem.fluids[f];
    if (!fluid.supply || least[f] <= static_cast<std::int64_t>(*fluid.supply)) continue;
    return fmt::format("These targets take at least {} droplet{} of {}, and its supply is {}.",
                       least[f], least[f] == 1 ? "" : "s", fluid.name, *fluid.supply);
  }
  return std::nullopt;
}

}  // namespace mixgraph
