#include "mixgraph/margins/range.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "mixgraph/margins/corners.h"
#include "mixgraph/margins/shifts.h"

namespace mixgraph {
namespace {

/// Enough to give a share to about one point, unless the graph is large: a sample takes a step
/// for each mixer and value, and all samples together get `sampling_steps`.
constexpr std::size_t most_samples = 2000;
constexpr std::size_t least_samples = 20;
constexpr std::size_t sampling_steps = 20'000'000;
/// The share of the work that one droplet's branching may take.
constexpr std::int64_t droplets_per_budget = 16;
/// Work for each mixer of a cone: to find it, and to bound the cone with no branching.
constexpr std::int64_t gathering_work = 10;
constexpr std::int64_t look_work = 100;
/// A cone of up to so many mixers always gets a look if a verdict hangs on it.
constexpr std::int64_t lab_cone = 256;
/// A worst error is loose if it is over the worst that was reached by more than 1 in this many.
constexpr int loose_beyond = 100;

/// One value of the droplets that one mixer or dispenser gives to one target.
struct Probe {
  SplitRange range;
  Outlet from;
  /// As in `ShiftPass::Delivery`.
  std::uint32_t step = 0;
  long unit = 0;
  /// The shifts that the target's tolerance allows.
  Interval allowed = {-HUGE_VAL, HUGE_VAL};
};

class Analyst {
 public:
  Analyst(const MixingGraph& graph, const Problem& problem, const SplitOptions& options)
      : network_(graph),
        problem_(problem),
        options_(options),
        error_(options.error == 0
                   ? 0
                   : std::max(options.error.get_d(), std::numeric_limits<double>::min())),
        failed_(problem.targets.size()),
        given_up_(problem.targets.size()) {
    for (const Target& target : problem.targets) {
      has_tolerance_.push_back(!target.low.empty() && !target.is_exact());
    }
  }

  SplitAnalysis run() {
    result_.margins.resize(problem_.targets.size());
    sweep();
    if (!options_.verdict_only) sample();
    narrow();
    join();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_buffer(std::size_t fluid) const {
    return problem_.in_shares && problem_.fluids[fluid].is_buffer;
  }

  [[nodiscard]] bool accepts(const SplitRange& range, const Rational& low,
                             const Rational& high) const {
    const Target& target = problem_.targets[range.target];
    return target.low.empty() || is_buffer(range.fluid) ||
           (target.low[range.fluid] <= low && high <= target.high[range.fluid]);
  }

  void note_failure(const SplitRange& range) {
    if (!accepts(range, range.reached_low, range.reached_high)) failed_[range.target] = true;
  }

  /// Makes the probes, with the ranges that interval arithmetic gives.
  void sweep() {
    const std::vector<Interval> tilts = tilt_bounds(network_, error_);
    values_.resize(problem_.in_shares ? problem_.fluids.size() : 1);
    for (std::uint32_t v = 0; v < values_.size(); ++v) {
      if (options_.verdict_only && is_buffer(v)) continue;
      for (const Fluid& fluid : problem_.fluids) values_[v].push_back(fluid.value[v]);
      const auto [least, most] = std::ranges::minmax(values_[v]);
      ShiftPass sweep(network_, values_[v], tilts);
      const std::vector<ShiftPass::Delivery> deliveries = sweep.take_deliveries();
      std::vector<std::uint32_t> served(network_.mixers.size(), UINT32_MAX);
      for (std::size_t r = 0; r < deliveries.size(); ++r) {
        const auto& [node, target, from] = network_.reservoirs[r];
        if (from.is_mixer && std::exchange(served[from.index], target) == target) continue;
        if (problem_.in_shares && deliveries[r].nominal == 0 &&
            problem_.targets[target].ideal[v] == 0) {
          continue;
        }
        add_probe(network_.reservoirs[r], v, deliveries[r]);
        SplitRange& range = probes_.back().range;
        if (range.low < least) range.low = least;
        if (range.high > most) range.high = most;
      }
      if (!options_.verdict_only) sweeps_.emplace_back(std::move(sweep), probes_.size());
    }
  }

  void add_probe(const MixerList::Reservoir& reservoir, std::uint32_t value,
                 const ShiftPass::Delivery& delivery) {
    const auto& [nominal, step, unit, shift] = delivery;
    Probe& probe = probes_.emplace_back();
    probe.from = reservoir.from;
    probe.step = step;
    probe.unit = unit;
    SplitRange& range = probe.range;
    range.target = reservoir.target;
    range.fluid = value;
    range.reservoir = reservoir.node;
    range.nominal = range.reached_low = range.reached_high = nominal;
    range.low = nominal + times_power_of_two(shift.low, unit);
    range.high = nominal + times_power_of_two(shift.high, unit);
    note_failure(range);
    if (!has_tolerance_[range.target] || is_buffer(value)) return;
    const Target& target = problem_.targets[range.target];
    probe.allowed = {Scaled::of(target.low[value] - nominal).in_units(unit),
                     Scaled::of(target.high[value] - nominal).in_units(unit)};
  }

  void sample() {
    std::size_t steps = network_.mixers.size() + probes_.size() + 1;
    for (const auto& [sweep, end] : sweeps_) steps += sweep.size();
    const std::size_t samples = std::clamp(sampling_steps / steps, least_samples, most_samples);
    TiltSampler sampler(network_, error_);
    std::vector<double> shifts;
    std::vector<Interval> seen(probes_.size());
    std::vector<double> squares(probes_.size());
    // For each target and for the chip, the last sample in which it failed, and how many there
    // were.
    std::vector<std::pair<std::size_t, std::size_t>> failures(problem_.targets.size() + 1);
    // The same for each value of each target. Probes point to theirs.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::size_t, std::size_t>> by_value;
    std::vector<std::pair<std::size_t, std::size_t>*> tallies;
    tallies.reserve(probes_.size());
    for (const Probe& probe : probes_) {
      tallies.push_back(&by_value[{probe.range.target, probe.range.fluid}]);
    }
    for (std::size_t s = 1; s <= samples; ++s) {
      const auto fail = [&](auto& tally) { tally.second += std::exchange(tally.first, s) != s; };
      const std::vector<double>& tilts = sampler.draw();
      std::size_t p = 0;
      for (const auto& [sweep, end] : sweeps_) {
        sweep.shifts(tilts, shifts);
        for (; p < end; ++p) {
          const double shift = shifts[probes_[p].step];
          seen[p] = {std::min(seen[p].low, shift), std::max(seen[p].high, shift)};
          squares[p] += shift * shift;
          if (probes_[p].allowed.low <= shift && shift <= probes_[p].allowed.high) continue;
          fail(failures[probes_[p].range.target]);
          fail(failures.back());
          fail(*tallies[p]);
        }
      }
    }
    sweeps_.clear();
    for (std::size_t p = 0; p < probes_.size(); ++p) {
      record_samples(probes_[p], seen[p], std::sqrt(squares[p] / static_cast<double>(samples)));
      SplitRange& range = probes_[p].range;
      if (has_tolerance_[range.target]) {
        range.share_holding = fraction(samples - tallies[p]->second, samples);
      }
    }
    result_.samples = samples;
    for (std::size_t t = 0; t < problem_.targets.size(); ++t) {
      if (!has_tolerance_[t]) continue;
      result_.margins[t].share_holding = fraction(samples - failures[t].second, samples);
      result_.share_holding = fraction(samples - failures.back().second, samples);
    }
  }

  void record_samples(Probe& probe, Interval seen, double deviation) {
    SplitRange& range = probe.range;
    const auto value_at = [&](double shift) {
      return std::clamp<Rational>(range.nominal + times_power_of_two(shift, probe.unit), range.low,
                                  range.high);
    };
    range.reached_low = range.sampled_low = value_at(seen.low);
    range.reached_high = range.sampled_high = value_at(seen.high);
    range.deviation = times_power_of_two(deviation, probe.unit);
    note_failure(range);
  }

  [[nodiscard]] bool is_open(const SplitRange& range) const {
    return !failed_[range.target] && !given_up_[range.target] &&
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
    if (options_.verdict_only) return;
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
    SplitRange& range = probe.range;
    const std::int64_t share =
        std::min(left / static_cast<std::int64_t>(sharers), options_.work / droplets_per_budget);
    std::optional<Extremes> found =
        extremes_of(cone_, values_[range.fluid], range.nominal, options_.error, share);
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

  /// Joins the probes of each target and value, and judges the targets.
  void join() {
    std::vector<SplitRange*> order;
    order.reserve(probes_.size());
    for (Probe& probe : probes_) order.push_back(&probe.range);
    std::ranges::stable_sort(order, {}, &SplitRange::target);
    std::vector<SplitRange>& ranges = result_.ranges;
    Rational furthest;
    for (SplitRange* one : order) {
      const Rational& asked = problem_.targets[one->target].ideal[one->fluid];
      const Rational distance = std::max<Rational>(one->high - asked, asked - one->low);
      if (ranges.empty() || ranges.back().target != one->target ||
          ranges.back().fluid != one->fluid) {
        ranges.push_back(std::move(*one));
        furthest = distance;
        continue;
      }
      if (distance > furthest) {
        std::swap(ranges.back(), *one);
        furthest = distance;
      }
      widen(ranges.back(), *one);
    }
    for (std::size_t t = 0; t < problem_.targets.size(); ++t) {
      Margin& margin = result_.margins[t];
      if (!problem_.targets[t].low.empty()) margin.tolerance = 0;
      if (has_tolerance_[t]) margin.holds = true;
      margin.can_fail = failed_[t];
    }
    for (const SplitRange& range : ranges) {
      if (!is_buffer(range.fluid)) judge(range, result_.margins[range.target]);
    }
  }

  static void widen(SplitRange& all, SplitRange& one) {
    for (const auto end : {&SplitRange::low, &SplitRange::reached_low, &SplitRange::sampled_low}) {
      if (one.*end < all.*end) std::swap(all.*end, one.*end);
    }
    for (const auto end : {&SplitRange::high, &SplitRange::reached_high, &SplitRange::sampled_high,
                           &SplitRange::deviation}) {
      if (one.*end > all.*end) std::swap(all.*end, one.*end);
    }
  }

  void judge(const SplitRange& range, Margin& margin) const {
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
  const SplitOptions& options_;
  double error_;
  std::vector<bool> has_tolerance_;
  /// For each target, whether some choice of splits is known to take it out of its tolerance.
  std::vector<bool> failed_;
  /// For each target, whether one of its cones was too large to settle its verdict.
  std::vector<bool> given_up_;
  /// For each value, what each fluid has of it.
  std::vector<std::vector<Rational>> values_;
  /// By value. Each sweep comes with the end of its probes.
  std::deque<Probe> probes_;
  std::vector<std::pair<ShiftPass, std::size_t>> sweeps_;
  SplitAnalysis result_;
};

}  // namespace

SplitAnalysis analyse_splits(const MixingGraph& graph, const Problem& problem,
                             const SplitOptions& options) {
  if (problem.fluids.empty()) return {{}, std::vector<Margin>(problem.targets.size()), 0, {}};
  return Analyst(graph, problem, options).run();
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
