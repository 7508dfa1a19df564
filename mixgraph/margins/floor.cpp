// What the stated errors rule out, with no search. docs/theory/proofs.md gives the arguments.
#include "mixgraph/margins/solve.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "mixgraph/core/random.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/margins/scaled.h"

namespace mixgraph {
namespace {

/// Euler's number rounded down, and its logarithm to base 2 rounded up.
constexpr double euler = 2.718;
constexpr double log2_euler = 1.4427;
/// In bits. It is far more than `rough_log2` and the sums here can be off by.
constexpr double safety = 0.01;
/// A floor is not counted past this, which is more mixers than any chip may have.
constexpr std::int64_t highest_floor = 1 << 21;
/// The most pairs of a fluid and a target to look at for exact targets.
constexpr std::int64_t max_pairs = 1'000'000;

double log2_of(const Rational& value) {
  const Scaled scaled = Scaled::of(value);
  return static_cast<double>(scaled.exponent) + rough_log2(scaled.mantissa);
}

/// The logarithm to base 2 of the least volume that the mixers above a droplet hold in all, if the
/// droplet stays from `low` to `high` and each fluid has either none of it or at least `step`.
double volume_bits(const Rational& low, const Rational& high, const Rational& step,
                   const Rational& error) {
  if (low <= 0 || high >= step) return 0;
  // The natural logarithm of a ratio r over 1 is at most (r - 1/r) / 2.
  const double errors = Scaled::of((high / low - low / high) / 2 / error).in_units(0);
  return log2_of(step / high) - log2_euler * (1 + errors / euler) - safety;
}

/// The fewest mixers that can hold two to the `bits` droplets in all.
std::int64_t mixers_holding(double bits, double error) {
  std::int64_t mixers = 0;
  double total = 1e-9;
  for (double volume = 2; bits > 0 && rough_log2(total) < bits && mixers < highest_floor;) {
    total += volume;
    // The next holds two halves at most, and at most one more droplet than there are mixers.
    volume = std::min(volume * (1 + error), static_cast<double>(++mixers + 2));
  }
  return mixers;
}

std::set<Rational> values_of(const Problem& problem, std::size_t value) {
  std::set<Rational> values;
  for (const Fluid& fluid : problem.fluids) values.insert(fluid.value[value]);
  return values;
}

/// For a value that each fluid has one of just two `levels` of: the droplets that stay within a
/// target's tolerance at every choice of dispenses. The ends have crossed if there is none.
std::pair<Rational, Rational> safe_from_dispenses(const Target& target, std::size_t value,
                                                  const std::set<Rational>& levels,
                                                  const Rational& error) {
  const Rational& least = *levels.begin();
  const Rational span = *levels.rbegin() - least;
  const auto moved = [&](const Rational& end, const Rational& by) -> Rational {
    const auto share = std::clamp<Rational>((end - least) / span, 0, 1);
    return end + span * (dispensed_share(share, by) - share);
  };
  return {moved(target.low[value], error), moved(target.high[value], -error)};
}

std::optional<std::string> refute_dispenses(const Problem& problem) {
  const Rational error = problem.demanded().dispense;
  for (std::size_t v = 0; error > 0 && v < problem.fluids[0].value.size(); ++v) {
    const std::set<Rational> levels = values_of(problem, v);
    if (levels.size() != 2 || !is_judged(problem, v)) continue;
    for (const Target& target : problem.targets) {
      const auto [low, high] = safe_from_dispenses(target, v, levels, error);
      if (low <= high) continue;
      return fmt::format(
          "A dispense error of {}% alone can take {}{} out of its tolerance, and no graph cancels "
          "it.",
          decimal_text(error * 100), target.name,
          problem.in_shares ? "'s share of " + problem.fluids[v].name : "");
    }
  }
  return std::nullopt;
}

/// Only a fluid, or a mix of two, is the same at every choice of splits, and only a fluid at every
/// choice of dispenses.
std::optional<std::string> refute_exact(const Problem& problem) {
  const bool may_mix = problem.demanded().dispense == 0;
  std::int64_t pairs = 0;
  for (std::size_t v = 0; v < problem.fluids[0].value.size(); ++v) {
    const std::set<Rational> values = values_of(problem, v);
    for (const Target& target : problem.targets) {
      if (target.low[v] != target.high[v] || values.contains(target.low[v])) continue;
      pairs += std::ssize(values);
      if (pairs > max_pairs) return std::nullopt;
      const auto has_partner = [&](const Rational& one) {
        return values.contains(2 * target.low[v] - one);
      };
      if (may_mix && std::ranges::any_of(values, has_partner)) continue;
      return fmt::format("{} has no tolerance, but {} move every droplet that is not a fluid{}.",
                         target.name, uneven_text(problem.demanded()),
                         may_mix ? " or a 1:1 mix of two" : "");
    }
  }
  return std::nullopt;
}

}  // namespace

Problem less_dispenses(Problem problem) {
  const Rational error = problem.demanded().dispense;
  for (std::size_t v = 0; error > 0 && v < problem.fluids[0].value.size(); ++v) {
    const std::set<Rational> levels = values_of(problem, v);
    const auto is_dissolved = [&](const Fluid& fluid) { return fluid.solvent == v; };
    if (levels.size() != 2 || !is_judged(problem, v) ||
        std::ranges::any_of(problem.fluids, is_dissolved)) {
      continue;
    }
    for (Target& target : problem.targets) {
      const auto [low, high] = safe_from_dispenses(target, v, levels, error);
      target.low[v] = std::min(low, target.ideal[v]);
      target.high[v] = std::max(high, target.ideal[v]);
    }
  }
  return problem;
}

MixerFloor mixer_floor(const Problem& stated) {
  const Rational error = stated.demanded().split;
  MixerFloor floor;
  if (error == 0) return floor;
  const Problem problem = with_solvent_totals(stated);
  double most_bits = 0;
  for (std::size_t v = 0; v < problem.fluids[0].value.size(); ++v) {
    const std::set<Rational> values = values_of(problem, v);
    if (values.size() < 2 || !is_judged(problem, v)) continue;
    const Rational& least = *values.begin();
    const Rational& most = *values.rbegin();
    const Rational step_up = *std::next(values.begin()) - least;
    const Rational step_down = most - *std::next(values.rbegin());
    for (std::size_t t = 0; t < problem.targets.size(); ++t) {
      const Rational& low = problem.targets[t].low[v];
      const Rational& high = problem.targets[t].high[v];
      const double bits = std::max(volume_bits(low - least, high - least, step_up, error),
                                   volume_bits(most - high, most - low, step_down, error));
      if (bits <= most_bits) continue;
      most_bits = bits;
      floor.target = t;
    }
  }
  floor.mixers = mixers_holding(most_bits, error.get_d());
  return floor;
}

std::optional<std::string> refute_margins(const Problem& problem, const MixerFloor& floor) {
  const Problem totals = with_solvent_totals(problem);
  for (const auto refute : {refute_exact, refute_dispenses}) {
    if (std::optional<std::string> reason = refute(totals)) return reason;
  }
  const auto beyond = [&](std::size_t limit, const char* what) {
    return fmt::format(
        "{} is too dilute to hold its tolerance within the limit of {} on {}. Each halving that "
        "discards stock costs about one split error, and discarding little enough takes at least "
        "{} mixers.",
        problem.targets[floor.target].name, limit, what, floor.mixers);
  };
  const Limits& limits = problem.limits;
  const auto mixers = static_cast<std::size_t>(floor.mixers);
  if (limits.mixers && mixers > *limits.mixers) return beyond(*limits.mixers, "mixers");
  // A droplet of depth d has fewer than 2^d mixers above it.
  if (limits.depth && bit_length(mixers) > *limits.depth) return beyond(*limits.depth, "depth");
  return std::nullopt;
}

}  // namespace mixgraph
