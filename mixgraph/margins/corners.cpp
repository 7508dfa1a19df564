#include "mixgraph/margins/corners.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace mixgraph {
namespace {

/// Up to so many mixers, the worst corner is worked out again in exact fractions.
constexpr std::size_t most_exact_mixers = 48;
/// In a larger cone, branching ends once the bound is within this share of the worst shift found.
constexpr double close_enough = 1e-5;
/// Each split that is fixed may fix others. A box gets so many passes even with no work left.
constexpr int least_passes = 8;
/// Work for each mixer of a cone: to weigh it, in a pass over doubles, and in exact fractions.
constexpr std::int64_t weighing_work = 40;
constexpr std::int64_t pass_work = 2;
constexpr std::int64_t exact_work = 150;

/// Each mixer's split as a multiple of the error: -1 or 1, and 0 while it is open.
using Signs = std::vector<std::int8_t>;

/// What a mixer's dispensers add to the droplet when splits are even. An excess is an amount less
/// the droplet's nominal value times the volume, in a unit that makes the largest about 1.
struct Input {
  double excess = 0;
  double volume = 0;
  /// The sum of the sizes of the terms of `excess`, by which its rounding goes.
  double gross = 0;
};

/// Finds the greatest shift of a cone's droplet, which is its excess over its volume.
class Maximiser {
 public:
  struct Result {
    double reached = 0;
    double bound = 0;
    /// If branching came to an end, the corners that rounding cannot tell from the best.
    std::vector<Signs> best;
  };

  Maximiser(const Cone& cone, const std::vector<Input>& inputs, double error)
      : mixers_(cone.mixers()),
        inputs_(inputs),
        error_(error),
        // A sum rounds by at most a few times 2^-53 for each mixer that it passes through.
        rounding_(0x1p-46 * static_cast<double>(mixers_.size() + 64)),
        flows_(mixers_.size()),
        surplus_(mixers_.size()),
        gains_(mixers_.size()) {}

  std::optional<Result> run(std::int64_t work) {
    Signs corner(mixers_.size());
    for (;;) {
      climb(corner);
      Signs all(mixers_.size());
      const Verdict root = examine(all, false);
      // Both tests fail on a result that is not a number.
      const bool is_in_range = root.bound < 1e100 && root.least_volume > 1e-100;
      if (!is_in_range) return std::nullopt;
      if (std::optional<Result> result = branch(corner, root.least_volume, work)) return result;
    }
  }

  /// What each mixer's split alone does to the droplet, to first order.
  std::vector<double> influences() {
    shift_at(Signs(mixers_.size()));
    std::vector<double> result;
    for (std::size_t m = 0; m < mixers_.size(); ++m) {
      const Cone::Mixer& mixer = mixers_[m];
      const double influence = std::abs((mixer.share[0] - mixer.share[1]) * flows_[m].excess);
      result.push_back(mixer.matters && influence > rounding_ ? influence : 0);
    }
    return result;
  }

  [[nodiscard]] std::int64_t spent() const { return spent_; }

 private:
  /// The share of a mixer's contents that reaches the droplet, over the nominal share.
  struct Gain {
    double low = 1;
    /// With the open splits even.
    double centre = 1;
    double high = 1;
  };

  /// Of a box: the corners that agree with some signs.
  struct Verdict {
    /// No corner's surplus is greater. A surplus is the excess less `shift_` times the volume, so
    /// a corner is better than the best so far only if its surplus is positive.
    double bound = 0;
    double least_volume = 0;
    /// The open split that adds most to the bound.
    std::optional<std::size_t> pivot;
    bool narrowed = false;
  };

  struct Box {
    double bound = 0;
    Signs signs;
    bool operator<(const Box& other) const { return bound < other.bound; }
  };

  [[nodiscard]] double doubt() const { return rounding_ * (1 + std::abs(shift_)); }

  [[nodiscard]] double error_of(Outlet from, const Signs& signs) const {
    return (from.half == 0 ? error_ : -error_) * signs[from.index];
  }

  double shift_at(const Signs& signs) {
    spent_ += pass_work * std::ssize(mixers_) / 2;
    for (std::size_t m = 0; m < mixers_.size(); ++m) {
      Input flow = inputs_[m];
      for (const Outlet from : mixers_[m].from) {
        if (!from.is_mixer) continue;
        const double part = mixers_[from.index].share[from.half] * (1 + error_of(from, signs));
        flow.excess += part * flows_[from.index].excess;
        flow.volume += part * flows_[from.index].volume;
      }
      flows_[m] = flow;
    }
    return flows_.back().excess / flows_.back().volume;
  }

  /// Turns each split the way that helps, downstream first, until that gains nothing.
  void climb(Signs& corner) {
    shift_ = shift_at(corner);
    for (bool gained = true; gained;) {
      Signs next = corner;
      gains_.back() = {};
      for (std::size_t m = mixers_.size() - 1; m-- > 0;) {
        const Cone::Mixer& mixer = mixers_[m];
        const double one = mixer.share[0] * gains_[mixer.to[0]].centre;
        const double two = mixer.share[1] * gains_[mixer.to[1]].centre;
        const double surplus = flows_[m].excess - shift_ * flows_[m].volume;
        next[m] = (one >= two) == (surplus >= 0) ? 1 : -1;
        gains_[m].centre = one + two + (one - two) * error_ * next[m];
      }
      const double shift = shift_at(next);
      gained = shift > shift_ + doubt();
      if (shift >= shift_) {
        shift_ = shift;
        corner = std::move(next);
      }
    }
  }

  [[nodiscard]] Interval own_surplus(std::size_t m) const {
    const Input& input = inputs_[m];
    const double centre = input.excess - shift_ * input.volume;
    const double radius = rounding_ * input.gross + 2 * doubt() * input.volume;
    return {centre - radius, centre + radius};
  }

  void bound_surpluses(const Signs& signs) {
    for (std::size_t m = 0; m < mixers_.size(); ++m) {
      Interval sum = own_surplus(m);
      for (const Outlet from : mixers_[m].from) {
        if (!from.is_mixer) continue;
        const Cone::Mixer& source = mixers_[from.index];
        const auto [low, high] = surplus_[from.index];
        const double factor = 1 + error_of(from, signs);
        const double open = signs[from.index] == 0 && source.matters ? error_ : 0;
        sum.low += source.share[from.half] * (factor * low - open * std::abs(low));
        sum.high += source.share[from.half] * (factor * high + open * std::abs(high));
      }
      surplus_[m] = sum;
    }
  }

  /// The way that a split raises the surplus throughout a box, or 0 if that depends on others.
  [[nodiscard]] std::int8_t forced_sign(const Gain& one, const Gain& two, Interval surplus) const {
    const bool first_leads = one.low > two.high * (1 + rounding_);
    const bool second_leads = two.low > one.high * (1 + rounding_);
    if (first_leads == second_leads || (surplus.low <= 0 && surplus.high >= 0)) return 0;
    return first_leads == (surplus.low > 0) ? 1 : -1;
  }

  /// Bounds a box. With `narrow`, it also fixes each open split that can help only one way.
  Verdict examine(Signs& signs, bool narrow) {
    spent_ += pass_work * std::ssize(mixers_);
    bound_surpluses(signs);
    Verdict verdict{own_surplus(mixers_.size() - 1).high, inputs_.back().volume, {}, false};
    double widest = -1;
    gains_.back() = {};
    for (std::size_t m = mixers_.size() - 1; m-- > 0;) {
      const Cone::Mixer& mixer = mixers_[m];
      const auto through = [&](std::size_t half) {
        const Gain& below = gains_[mixer.to[half]];
        const double share = mixer.share[half];
        return Gain{share * below.low, share * below.centre, share * below.high};
      };
      const Gain one = through(0);
      const Gain two = through(1);
      if (narrow && signs[m] == 0 && mixer.matters) {
        signs[m] = forced_sign(one, two, surplus_[m]);
        verdict.narrowed |= signs[m] != 0;
      }
      const double e = error_ * signs[m];
      const bool is_open = signs[m] == 0 && mixer.matters && error_ > 0;
      const double open = is_open ? error_ : 0;
      gains_[m] = {(1 + e) * one.low + (1 - e) * two.low - open * std::abs(one.low - two.low),
                   (1 + e) * one.centre + (1 - e) * two.centre,
                   (1 + e) * one.high + (1 - e) * two.high + open * std::abs(one.high - two.high)};
      const double size = std::max(-surplus_[m].low, surplus_[m].high);
      verdict.bound +=
          gains_[m].centre * own_surplus(m).high + open * std::abs(one.centre - two.centre) * size;
      verdict.least_volume += gains_[m].low * inputs_[m].volume;
      const double width = size * std::max(one.high - two.low, two.high - one.low);
      if (is_open && width > widest) {
        widest = width;
        verdict.pivot = m;
      }
    }
    return verdict;
  }

  /// Opens the most promising box first. Nothing if it meets a better corner, which it hands back.
  std::optional<Result> branch(Signs& corner, double least_volume, std::int64_t work) {
    const double enough =
        mixers_.size() > most_exact_mixers ? close_enough * std::abs(shift_) * least_volume : 0;
    Result result{shift_ - doubt(), shift_ + doubt(), {}};
    std::priority_queue<Box> boxes;
    boxes.push({HUGE_VAL, Signs(mixers_.size())});
    do {
      Signs signs = boxes.top().signs;
      boxes.pop();
      Verdict verdict = examine(signs, true);
      for (int pass = 1; verdict.narrowed && verdict.pivot && verdict.bound > 0 &&
                         (pass < least_passes || spent_ < work);
           ++pass) {
        verdict = examine(signs, true);
      }
      if (verdict.bound <= 0) continue;
      if (verdict.pivot) {
        for (const int sign : {-1, 1}) {
          signs[*verdict.pivot] = static_cast<std::int8_t>(sign);
          boxes.push({verdict.bound, signs});
        }
      } else if (shift_at(signs) > shift_ + doubt() / 2) {
        corner = std::move(signs);
        return std::nullopt;
      } else {
        result.best.push_back(std::move(signs));
      }
    } while (!boxes.empty() && boxes.top().bound > enough && spent_ < work);
    if (!boxes.empty()) {
      result.bound += boxes.top().bound / least_volume * (1 + rounding_);
      result.best.clear();
    }
    return result;
  }

  const std::vector<Cone::Mixer>& mixers_;
  const std::vector<Input>& inputs_;
  double error_;
  double rounding_;
  /// Of the best corner so far.
  double shift_ = 0;
  std::int64_t spent_ = 0;
  /// For each mixer, the part of its contents that would reach the droplet if later splits were
  /// even: at the last corner tried, and as bounds over the last box.
  std::vector<Input> flows_;
  std::vector<Interval> surplus_;
  std::vector<Gain> gains_;
};

/// A cone whose errors take its droplet furthest one way.
struct Push {
  const Cone& cone;
  /// By fluid.
  const std::vector<Rational>& values;
  const Rational& nominal;
  const DeviceErrors& errors;
  /// 1 for up, and -1 for down.
  int direction;
  /// The dispenses of a fluid beyond this value are too large, and any other too small.
  Rational level = nominal;

  [[nodiscard]] bool is_beyond(const Rational& value, const Rational& other) const {
    return direction * cmp(value, other) > 0;
  }
  [[nodiscard]] int sign(std::uint32_t fluid) const {
    return is_beyond(values[fluid], level) ? 1 : -1;
  }
};

/// Each mixer's input, and the power of two that is the unit of excess.
std::pair<std::vector<Input>, long> weigh(const Push& push) {
  std::vector<std::array<Scaled, 2>> excesses(push.cone.mixers().size());
  std::vector<Input> inputs(push.cone.mixers().size());
  long unit = Scaled::lowest;
  const double error = push.errors.dispense.get_d();
  Rational difference;
  for (std::size_t m = 0; m < inputs.size(); ++m) {
    const Cone::Mixer& mixer = push.cone.mixers()[m];
    for (std::size_t side = 0; side < 2; ++side) {
      if (mixer.from[side].is_mixer) continue;
      const std::uint32_t fluid = mixer.from[side].index;
      const double volume = 1 + error * push.sign(fluid);
      difference = push.values[fluid] - push.nominal;
      const Scaled apart = Scaled::of(difference);
      excesses[m][side] =
          Scaled::of(push.direction * volume * apart.mantissa * mixer.reach.mantissa,
                     apart.exponent + mixer.reach.exponent);
      unit = std::max(unit, excesses[m][side].exponent);
      inputs[m].volume += volume * mixer.reach.in_units(0);
    }
  }
  for (std::size_t m = 0; m < inputs.size(); ++m) {
    const double a = excesses[m][0].in_units(unit);
    const double b = excesses[m][1].in_units(unit);
    inputs[m].excess = a + b;
    inputs[m].gross = std::abs(a) + std::abs(b);
  }
  return {std::move(inputs), unit};
}

Rational exact_value(const Push& push, const Signs& signs) {
  const std::array<Rational, 2> parts = {(1 + push.errors.split) / 2, (1 - push.errors.split) / 2};
  const std::array<Rational, 2> volumes = {1 + push.errors.dispense, 1 - push.errors.dispense};
  std::vector<std::pair<Rational, Rational>> contents(push.cone.mixers().size());
  for (std::size_t m = 0; m < contents.size(); ++m) {
    auto& [amount, volume] = contents[m];
    for (const Outlet from : push.cone.mixers()[m].from) {
      if (from.is_mixer) {
        const Rational& part = parts[signs[from.index] < 0 ? 1 - from.half : from.half];
        amount += part * contents[from.index].first;
        volume += part * contents[from.index].second;
      } else {
        const Rational& given = volumes[push.sign(from.index) < 0 ? 1 : 0];
        amount += given * push.values[from.index];
        volume += given;
      }
    }
  }
  return contents.back().first / contents.back().second;
}

/// Over all splits, with the dispensers as they are. Adds what it takes to `spent`.
std::optional<Extreme> extreme_of(const Push& push, std::int64_t work, std::int64_t& spent) {
  const auto [inputs, unit] = weigh(push);
  Maximiser maximiser(push.cone, inputs, push.errors.split.get_d());
  const std::optional<Maximiser::Result> result = maximiser.run(work / 2);
  if (!result) return std::nullopt;
  spent += weighing_work * std::ssize(inputs) + maximiser.spent();
  const std::int64_t replays = exact_work * std::ssize(inputs) * std::ssize(result->best);
  if (inputs.size() > most_exact_mixers || replays == 0 || replays > work) {
    return Extreme{push.nominal + times_power_of_two(push.direction * result->bound, unit),
                   push.nominal + times_power_of_two(push.direction * result->reached, unit)};
  }
  spent += replays;
  Rational furthest = push.nominal;
  for (const Signs& signs : result->best) {
    const Rational value = exact_value(push, signs);
    if (push.is_beyond(value, furthest)) furthest = value;
  }
  return Extreme{furthest, furthest};
}

/// Over all dispenses too. Those that are worst at some level are worst up to the next fluid's
/// value, so the level rises until the extreme passes no more fluids.
std::optional<Extreme> joint_extreme(Push push, std::int64_t work, std::int64_t& spent) {
  for (;;) {
    std::optional<Extreme> found = extreme_of(push, work, spent);
    if (!found) return found;
    if (push.is_beyond(push.level, found->bound)) found->bound = push.level;
    const auto is_passed = [&](Outlet from) {
      return !from.is_mixer && push.sign(from.index) > 0 &&
             push.is_beyond(found->bound, push.values[from.index]);
    };
    const auto passes = [&](const Cone::Mixer& mixer) {
      return std::ranges::any_of(mixer.from, is_passed);
    };
    if (push.errors.dispense == 0 || std::ranges::none_of(push.cone.mixers(), passes)) return found;
    push.level = found->bound;
  }
}

std::vector<NodeId> culprits_of(const Cone& cone, const std::vector<double>& influences) {
  std::vector<std::pair<double, NodeId>> ranked;
  for (std::size_t m = 0; m < influences.size(); ++m) {
    if (influences[m] > 0) ranked.emplace_back(-influences[m], cone.mixers()[m].node);
  }
  const auto last = ranked.begin() + std::min<std::ptrdiff_t>(3, std::ssize(ranked));
  std::partial_sort(ranked.begin(), last, ranked.end());
  std::vector<NodeId> culprits;
  for (auto item = ranked.begin(); item != last; ++item) culprits.push_back(item->second);
  return culprits;
}

}  // namespace

bool Cone::gather(std::uint32_t last, std::size_t most) {
  std::vector<std::uint32_t> members = {last};
  for (std::size_t i = 0; i < members.size() && members.size() <= most; ++i) {
    for (const Outlet from : network_.mixers[members[i]].from) {
      if (from.is_mixer && std::exchange(place_[from.index], 0) == none) {
        members.push_back(from.index);
      }
    }
  }
  if (members.size() > most) {
    for (const std::uint32_t member : members) place_[member] = none;
    return false;
  }
  std::ranges::sort(members);
  const auto size = static_cast<std::uint32_t>(members.size());
  mixers_.clear();
  for (const std::uint32_t member : members) {
    place_[member] = static_cast<std::uint32_t>(mixers_.size());
    Mixer mixer{network_.mixers[member].node, network_.mixers[member].from, {none, none}, {}, {}};
    for (Outlet& from : mixer.from) {
      if (!from.is_mixer) continue;
      from.index = place_[from.index];
      mixers_[from.index].to[from.half] = place_[member];
    }
    mixers_.push_back(mixer);
  }
  for (const std::uint32_t member : members) place_[member] = none;
  mixers_.back().reach = Scaled::of(1.0);
  mixers_.back().matters = false;
  for (std::uint32_t m = size - 1; m-- > 0;) {
    Mixer& mixer = mixers_[m];
    const auto reach_of = [&](std::uint32_t to) {
      return to == none ? Scaled() : mixers_[to].reach;
    };
    const long unit = std::max(reach_of(mixer.to[0]).exponent, reach_of(mixer.to[1]).exponent);
    const double one = reach_of(mixer.to[0]).in_units(unit);
    const double two = reach_of(mixer.to[1]).in_units(unit);
    mixer.reach = Scaled::of((one + two) / 2, unit);
    mixer.share = {one / (one + two), two / (one + two)};
    mixer.matters = mixer.to[0] != mixer.to[1];
    for (std::uint32_t& to : mixer.to) to = std::min(to, size - 1);
  }
  return true;
}

std::optional<Extremes> extremes_of(const Cone& cone, const std::vector<Rational>& values,
                                    const Rational& nominal, const DeviceErrors& errors,
                                    std::int64_t work) {
  Extremes extremes;
  if (errors.split > 0) {
    const std::vector<Input> even = weigh({cone, values, nominal, DeviceErrors(), 1}).first;
    extremes.culprits = culprits_of(cone, Maximiser(cone, even, 0).influences());
  }
  for (const int direction : {1, -1}) {
    std::optional<Extreme> found =
        joint_extreme({cone, values, nominal, errors, direction}, work, extremes.work);
    if (!found) return std::nullopt;
    (direction > 0 ? extremes.high : extremes.low) = std::move(*found);
  }
  return extremes;
}

}  // namespace mixgraph
