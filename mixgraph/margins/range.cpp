#include "mixgraph/margins/range.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <tuple>
#include <utility>

#include "mixgraph/core/traits.h"
#include "mixgraph/margins/corners.h"
#include "mixgraph/margins/shifts.h"

namespace mixgraph {
namespace {

/// Enough to give a share near 99% to a tenth of a point, unless the graph is large: a sample takes
/// a step for each mixer and value, and all samples together get `sampling_steps`.
constexpr std::size_t most_samples = 10'000;
constexpr std::size_t sampling_steps = 20'000'000;
/// However large the graph, two samples may fail in one that is likely. With no tolerance to judge,
/// fewer give a fair spread.
constexpr std::size_t least_judged_samples = 200;
constexpr std::size_t least_samples = 20;
/// The share of the work that one droplet's branching may take.
constexpr std::int64_t droplets_per_budget = 16;
/// Work for each mixer of a cone: to find it, and to bound the cone with no branching.
constexpr std::int64_t gathering_work = 10;
constexpr std::int64_t look_work = 100;
/// A cone of up to so many mixers always gets a look if a verdict hangs on it.
constexpr std::int64_t lab_cone = 256;
/// A worst error is loose if it is over the worst that was reached by more than 1 in this many.
constexpr int loose_beyond = 100;

using Scope = ErrorOptions::Scope;

/// One value of the droplets that one mixer or dispenser gives to one target.
struct Probe {
  ValueRange range;
  /// The reservoir of the mixer's other half, if that serves the same target.
  std::optional<NodeId> twin;
  Outlet from;
  /// As in `ShiftPass::Delivery`.
  std::uint32_t step = 0;
  long unit = 0;
};

/// What the samples do to one probe. It is kept apart from the fractions, to be quick to go over.
struct Tally {
  std::uint32_t step = 0;
  std::uint32_t target = 0;
  /// The shifts that the target's tolerance allows.
  Interval allowed = {-HUGE_VAL, HUGE_VAL};
  /// The relative error is `offset` and `gain` times the shift, or 0 where it does not count.
  double offset = 0;
  double gain = 0;
  Interval seen = {};
  double squares = 0;
  std::size_t failures = 0;
};

/// Above 0 if the error is, however small.
double rough(const Rational& error) {
  return error == 0 ? 0 : std::max(error.get_d(), std::numeric_limits<double>::min());
}

/// Widens the figures of `all` to those of `one`.
void stretch(ValueRange& all, const ValueRange& one) {
  for (const auto end : {&ValueRange::low, &ValueRange::reached_low, &ValueRange::sampled_low}) {
    if (one.*end < all.*end) all.*end = one.*end;
  }
  for (const auto end : {&ValueRange::high, &ValueRange::reached_high, &ValueRange::sampled_high,
                         &ValueRange::deviation}) {
    if (one.*end > all.*end) all.*end = one.*end;
  }
  if (one.share_holding < all.share_holding) all.share_holding = one.share_holding;
}

class Analyst {
 public:
  Analyst(const MixingGraph& graph, const Problem& problem, const ErrorOptions& options)
      : network_(graph), problem_(problem), options_(options), given_up_(problem.targets.size()) {
    for (const Target& target : problem.targets) {
      Margin& margin = result_.margins.emplace_back();
      if (!target.low.empty()) margin.tolerance = 0;
      if (!target.low.empty() && !target.is_exact()) margin.holds = any_tolerance_ = true;
    }
  }

  ErrorAnalysis run() {
    sweep();
    if (options_.scope != Scope::proof) sample();
    if (options_.scope != Scope::samples) narrow();
    conclude();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_tolerance(std::size_t target) const {
    return result_.margins[target].holds.has_value();
  }

  [[nodiscard]] bool accepts(const ValueRange& range, const Rational& low,
                             const Rational& high) const {
    const Target& target = problem_.targets[range.target];
    return target.low.empty() || !is_judged(problem_, range.fluid) ||
           (target.low[range.fluid] <= low && high <= target.high[range.fluid]);
  }

  void note_failure(const ValueRange& range) {
    result_.margins[range.target].can_fail |=
        !accepts(range, range.reached_low, range.reached_high);
  }

  /// Makes the probes, with the ranges that interval arithmetic gives.
  void sweep() {
    const std::vector<Interval> tilts =
        tilt_bounds(network_, rough(options_.errors.split), options_.errors.dispense > 0);
    values_.resize(problem_.in_shares ? problem_.fluids.size() : 1);
    for (std::uint32_t v = 0; v < values_.size(); ++v) {
      if (options_.scope != Scope::all && !is_judged(problem_, v)) continue;
      for (const Fluid& fluid : problem_.fluids) values_[v].push_back(fluid.value[v]);
      const auto [least, most] = std::ranges::minmax(values_[v]);
      ShiftPass sweep(network_, values_[v], tilts);
      const std::vector<ShiftPass::Delivery> deliveries = sweep.take_deliveries();
      std::vector<Probe*> served(network_.mixers.size());
      for (std::size_t r = 0; r < deliveries.size(); ++r) {
        const auto& [node, target, from] = network_.reservoirs[r];
        if (problem_.in_shares && deliveries[r].nominal == 0 &&
            problem_.targets[target].ideal[v] == 0) {
          continue;
        }
        Probe* const other = from.is_mixer ? served[from.index] : nullptr;
        if (other != nullptr && other->range.target == target) {
          other->twin = node;
          continue;
        }
        Probe& probe = add_probe(network_.reservoirs[r], v, deliveries[r]);
        if (from.is_mixer) served[from.index] = &probe;
        if (probe.step != 0) add_dispenses(probe.range, least, most);
      }
      if (options_.scope != Scope::proof) sweeps_.emplace_back(std::move(sweep), probes_.size());
    }
  }

  Probe& add_probe(const MixerList::Reservoir& reservoir, std::uint32_t value,
                   const ShiftPass::Delivery& delivery) {
    const auto& [nominal, step, unit, shift] = delivery;
    Probe& probe = probes_.emplace_back();
    probe.from = reservoir.from;
    probe.step = step;
    probe.unit = unit;
    ValueRange& range = probe.range;
    range.target = reservoir.target;
    range.fluid = value;
    range.reservoir = reservoir.node;
    range.nominal = range.reached_low = range.reached_high = nominal;
    range.low = nominal + times_power_of_two(shift.low, unit);
    range.high = nominal + times_power_of_two(shift.high, unit);
    note_failure(range);
    return probe;
  }

  /// Dispenses move a droplet most if it is made of just the two outermost fluids.
  void add_dispenses(ValueRange& range, const Rational& least, const Rational& most) const {
    if (range.low < least) range.low = least;
    if (range.high > most) range.high = most;
    const Rational& error = options_.errors.dispense;
    if (error == 0) return;
    const Rational span = most - least;
    range.low = least + span * dispensed_share((range.low - least) / span, -error);
    range.high = least + span * dispensed_share((range.high - least) / span, error);
  }

  [[nodiscard]] Tally tally_for(const Probe& probe) const {
    const ValueRange& range = probe.range;
    Tally tally{probe.step, range.target};
    if (!is_judged(problem_, range.fluid) || (any_tolerance_ && !has_tolerance(range.target))) {
      return tally;
    }
    const Target& target = problem_.targets[range.target];
    if (const Rational& asked = target.ideal[range.fluid]; asked != 0) {
      tally.offset = Scaled::of(range.nominal / asked - 1).in_units(0);
      if (probe.step != 0) tally.gain = Scaled::of(1 / asked).in_units(-probe.unit);
    }
    if (!any_tolerance_) return tally;
    tally.allowed = {Scaled::of(target.low[range.fluid] - range.nominal).in_units(probe.unit),
                     Scaled::of(target.high[range.fluid] - range.nominal).in_units(probe.unit)};
    return tally;
  }

  void sample() {
    std::size_t steps = network_.mixers.size() + probes_.size() + 1;
    for (const auto& [sweep, end] : sweeps_) steps += sweep.size();
    const std::size_t samples = result_.samples =
        std::clamp(sampling_steps / steps, any_tolerance_ ? least_judged_samples : least_samples,
                   most_samples);
    TiltSampler sampler(network_, rough(options_.errors.split), rough(options_.errors.dispense));
    std::vector<Tally> tallies;
    tallies.reserve(probes_.size());
    for (const Probe& probe : probes_) tallies.push_back(tally_for(probe));
    std::vector<double> shifts;
    // For each target and for the chip, the last sample in which it failed, and how many there
    // were.
    std::vector<std::pair<std::size_t, std::size_t>> failures(problem_.targets.size() + 1);
    std::vector<double> worst_errors;
    for (std::size_t s = 1; s <= samples; ++s) {
      const auto fail = [&](auto& count) { count.second += std::exchange(count.first, s) != s; };
      const std::vector<double>& tilts = sampler.draw();
      double worst = 0;
      std::size_t p = 0;
      for (const auto& [sweep, end] : sweeps_) {
        sweep.shifts(tilts, shifts);
        for (; p < end; ++p) {
          Tally& tally = tallies[p];
          const double shift = shifts[tally.step];
          tally.seen = {std::min(tally.seen.low, shift), std::max(tally.seen.high, shift)};
          tally.squares += shift * shift;
          worst = std::max(worst, std::abs(tally.offset + tally.gain * shift));
          if (tally.allowed.low <= shift && shift <= tally.allowed.high) continue;
          ++tally.failures;
          fail(failures[tally.target]);
          fail(failures.back());
        }
      }
      worst_errors.push_back(std::min(worst, std::numeric_limits<double>::max()));
    }
    sweeps_.clear();
    for (std::size_t p = 0; p < probes_.size(); ++p) record_samples(probes_[p], tallies[p]);
    for (std::size_t t = 0; t < problem_.targets.size(); ++t) {
      if (has_tolerance(t)) result_.margins[t].share_holding = share_without(failures[t].second);
    }
    if (any_tolerance_) result_.share_holding = share_without(failures.back().second);
    const auto last_held = worst_errors.begin() + (samples * likely_percent - 1) / 100;
    std::ranges::nth_element(worst_errors, last_held);
    result_.likely_tolerance = *last_held;
  }

  [[nodiscard]] Rational share_without(std::size_t failures) const {
    return fraction(result_.samples - failures, result_.samples);
  }

  void record_samples(Probe& probe, const Tally& tally) {
    ValueRange& range = probe.range;
    const auto value_at = [&](double shift) {
      return std::clamp<Rational>(range.nominal + times_power_of_two(shift, probe.unit), range.low,
                                  range.high);
    };
    range.reached_low = range.sampled_low = value_at(tally.seen.low);
    range.reached_high = range.sampled_high = value_at(tally.seen.high);
    range.deviation = times_power_of_two(
        std::sqrt(tally.squares / static_cast<double>(result_.samples)), probe.unit);
    if (has_tolerance(range.target)) range.share_holding = share_without(tally.failures);
    note_failure(range);
  }

  [[nodiscard]] bool is_open(const ValueRange& range) const {
    return !result_.margins[range.target].can_fail && !given_up_[range.target] &&
           !accepts(range, range.low, range.high);
  }

  /// Verdicts come first and have a budget of their own, so that asking for more than the verdict
  /// never changes it.
  void narrow() {
    std::vector<Probe*> open;
    std::vector<Probe*> others;
    for (Probe& probe : probes_) {
      if (probe.step != 0) (is_open(probe.range) ? open : others).push_back(&probe);
    }
    std::int64_t left = options_.work;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (!is_open(open[i]->range)) {
        others.push_back(open[i]);
      } else if (!narrow(*open[i], open.size() - i, lab_cone, left)) {
        given_up_[open[i]->range.target] = true;
      }
    }
    if (options_.scope == Scope::proof) return;
    left = options_.work;
    for (std::size_t i = 0; i < others.size() && left > 0; ++i) {
      narrow(*others[i], others.size() - i, 0, left);
    }
  }

  /// Narrows one range by branch and bound, as one of `sharers` of the work that is `left`. A cone
  /// of up to `always` mixers gets one look even if none is. False if the cone is too large.
  bool narrow(Probe& probe, std::size_t sharers, std::int64_t always, std::int64_t& left) {
    const std::int64_t affordable = std::max(always, left / look_work);
    if (!cone_.gather(probe.from.index, static_cast<std::size_t>(affordable))) {
      left -= affordable * gathering_work;
      return false;
    }
    ValueRange& range = probe.range;
    const std::int64_t share =
        std::min(left / static_cast<std::int64_t>(sharers), options_.work / droplets_per_budget);
    std::optional<Extremes> found =
        extremes_of(cone_, values_[range.fluid], range.nominal, options_.errors, share);
    left -= found ? found->work : look_work * std::ssize(cone_.mixers());
    if (!found) return false;
    range.low = std::max(range.low, found->low.bound);
    range.high = std::min(range.high, found->high.bound);
    range.reached_low = std::max(range.low, std::min(range.reached_low, found->low.reached));
    range.reached_high = std::min(range.high, std::max(range.reached_high, found->high.reached));
    range.culprits = std::move(found->culprits);
    note_failure(range);
    return true;
  }

  /// Judges the targets, and gives each reservoir its ranges.
  void conclude() {
    std::vector<std::tuple<std::uint32_t, std::uint32_t, NodeId, Probe*>> order;
    for (Probe& probe : probes_) {
      const ValueRange& range = probe.range;
      order.emplace_back(range.target, range.fluid, range.reservoir, &probe);
      if (probe.twin) order.emplace_back(range.target, range.fluid, *probe.twin, &probe);
    }
    std::ranges::sort(order);
    result_.ranges.reserve(order.size());
    for (const auto& [target, fluid, reservoir, probe] : order) {
      if (probe->twin > reservoir) {
        result_.ranges.push_back(probe->range);
      } else {
        result_.ranges.push_back(std::move(probe->range));
      }
      result_.ranges.back().reservoir = reservoir;
    }
    for (auto range = result_.ranges.begin(); range != result_.ranges.end();) {
      ValueRange all = *range;
      for (++range; range != result_.ranges.end() && range->target == all.target &&
                    range->fluid == all.fluid;
           ++range) {
        stretch(all, *range);
      }
      if (is_judged(problem_, all.fluid)) judge(all, result_.margins[all.target]);
    }
  }

  void judge(const ValueRange& range, Margin& margin) const {
    const Target& target = problem_.targets[range.target];
    const Rational& asked = target.ideal[range.fluid];
    if (margin.holds && !accepts(range, range.low, range.high)) {
      margin.holds = false;
      margin.loose |= !margin.can_fail;
    }
    if (asked == 0) return;
    const Rational worst = relative_error(range.low, range.high, asked);
    const Rational reached = relative_error(range.reached_low, range.reached_high, asked);
    margin.loose |= (worst - reached) * loose_beyond > worst;
    Rational tolerance;
    if (margin.tolerance) {
      tolerance =
          std::min<Rational>(asked - target.low[range.fluid], target.high[range.fluid] - asked) /
          abs(asked);
    }
    const Rational so_far = margin.tolerance.value_or(0);
    const int order = cmp(worst * so_far, margin.worst_error * tolerance);
    if (order < 0 || (order == 0 && std::tie(worst, tolerance) <
                                        std::tie(std::as_const(margin.worst_error), so_far))) {
      return;
    }
    margin.worst_error = worst;
    if (margin.tolerance) margin.tolerance = tolerance;
  }

  MixerList network_;
  Cone cone_{network_};
  const Problem& problem_;
  const ErrorOptions& options_;
  /// Some target has a tolerance.
  bool any_tolerance_ = false;
  /// For each target, whether one of its cones was too large to settle its verdict.
  std::vector<bool> given_up_;
  /// For each value, what each fluid has of it.
  std::vector<std::vector<Rational>> values_;
  /// By value. Each sweep comes with the end of its probes.
  std::deque<Probe> probes_;
  std::vector<std::pair<ShiftPass, std::size_t>> sweeps_;
  ErrorAnalysis result_;
};

}  // namespace

ErrorAnalysis analyse_errors(const MixingGraph& graph, const Problem& problem,
                             const ErrorOptions& options) {
  if (problem.fluids.empty()) return {{}, std::vector<Margin>(problem.targets.size()), 0, {}, 0};
  const auto is_dissolved = [](const Fluid& fluid) { return fluid.solvent.has_value(); };
  if (std::ranges::none_of(problem.fluids, is_dissolved)) {
    return Analyst(graph, problem, options).run();
  }
  return Analyst(graph, with_solvent_totals(problem), options).run();
}

void widen(ValueRange& all, ValueRange one, const Rational& asked) {
  const auto distance = [&](const ValueRange& range) {
    return std::max<Rational>(range.high - asked, asked - range.low);
  };
  if (distance(one) > distance(all)) std::swap(all, one);
  stretch(all, one);
}

std::vector<ValueRange> by_target(std::vector<ValueRange> ranges, const Problem& problem) {
  std::vector<ValueRange> joined;
  for (ValueRange& one : ranges) {
    if (joined.empty() || joined.back().target != one.target || joined.back().fluid != one.fluid) {
      joined.push_back(std::move(one));
      continue;
    }
    const Rational asked =
        with_dissolved(problem.fluids, problem.targets[one.target].ideal, one.fluid);
    widen(joined.back(), std::move(one), asked);
  }
  return joined;
}

Rational dispensed_share(const Rational& share, const Rational& error) {
  return share * (1 + error) / (1 + error * (2 * share - 1));
}

Rational relative_error(const Rational& low, const Rational& high, const Rational& asked) {
  if (asked == 0) return 0;
  return std::max<Rational>(high - asked, asked - low) / abs(asked);
}

Rational rounded_outward(const Rational& value, int digits, bool up) {
  if (value == 0) return 0;
  const long magnitude = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                         static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10));
  // The count of digits may be one too high, in either number.
  Rational step = power(10, magnitude + 1);
  while (abs(value) < step) step /= 10;
  step /= power(10, digits - 1);
  return step * (up ? round_up(value / step) : round_down(value / step));
}

}  // namespace mixgraph
