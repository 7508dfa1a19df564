#include "mixgraph/margins/shifts.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/margins/scaled.h"

namespace mixgraph {
namespace {

/// Each bound is widened by this share of the terms in it, which is far more than they round by.
constexpr double rounding = 1e-12;

}  // namespace

std::vector<Interval> tilt_bounds(const MixerList& network, double error, bool may_all_tilt) {
  // No droplet is larger than all that the dispensers give.
  const auto everything = static_cast<double>(2 * network.mixers.size());
  const double off = error + rounding;
  std::vector<Interval> halves;
  std::vector<Interval> tilts;
  halves.reserve(network.mixers.size());
  tilts.reserve(network.mixers.size());
  for (const MixerList::Mixer& mixer : network.mixers) {
    const auto [first, second] = mixer.from;
    const Interval a = first.is_mixer ? halves[first.index] : Interval{1, 1};
    const Interval b = second.is_mixer ? halves[second.index] : Interval{1, 1};
    halves.push_back({(a.low + b.low) / 2 * std::max(0.0, 1 - off),
                      std::min((a.high + b.high) / 2 * (1 + off), everything)});
    const bool even = !may_all_tilt && (error == 0 || (!first.is_mixer && !second.is_mixer));
    tilts.push_back(even ? Interval()
                         : Interval{a.low / (a.low + b.high) - 0.5 - rounding,
                                    a.high / (a.high + b.low) - 0.5 + rounding});
  }
  return tilts;
}

const std::vector<double>& TiltSampler::draw() {
  const auto volume = [&](Outlet from) {
    return from.is_mixer ? halves_[from.index][from.half]
                         : 1 + dispense_error_ * (2 * random_.unit() - 1);
  };
  for (std::size_t m = 0; m < tilts_.size(); ++m) {
    const double a = volume(network_.mixers[m].from[0]);
    const double b = volume(network_.mixers[m].from[1]);
    const double e = split_error_ * (2 * random_.unit() - 1);
    halves_[m] = {(a + b) * (1 + e) / 2, (a + b) * (1 - e) / 2};
    tilts_[m] = a == b ? 0 : (a - b) / (a + b) / 2;
  }
  return tilts_;
}

ShiftPass::ShiftPass(const MixerList& network, const std::vector<Rational>& values,
                     const std::vector<Interval>& tilts) {
  // Exact values are kept only while a droplet waits, in slots that are used again.
  std::vector<Delivery> slots;
  slots.reserve(values.size());
  for (const Rational& value : values) slots.push_back({value, 0, 0, {}});
  std::vector<std::uint32_t> free_slots;
  std::vector<std::uint32_t> slot_of(network.mixers.size());
  std::vector<std::uint8_t> takers = network.takers;
  const auto slot = [&](Outlet from) { return from.is_mixer ? slot_of[from.index] : from.index; };
  for (std::uint32_t m = 0; m < network.mixers.size(); ++m) {
    if (free_slots.empty()) {
      free_slots.push_back(static_cast<std::uint32_t>(slots.size()));
      slots.emplace_back();
    }
    slot_of[m] = free_slots.back();
    free_slots.pop_back();
    const auto& from = network.mixers[m].from;
    mix(m, slots[slot(from[0])], slots[slot(from[1])], tilts[m], slots[slot_of[m]]);
    for (const Outlet taken : from) {
      if (taken.is_mixer && --takers[taken.index] == 0) free_slots.push_back(slot(taken));
    }
  }
  deliveries_.reserve(network.reservoirs.size());
  for (const MixerList::Reservoir& reservoir : network.reservoirs) {
    deliveries_.push_back(slots[slot(reservoir.from)]);
  }
}

void ShiftPass::mix(std::uint32_t mixer, const Delivery& first, const Delivery& second,
                    Interval tilt, Delivery& mixed) {
  Scaled gap;
  if (first.nominal == second.nominal) {
    mixed.nominal = first.nominal;
  } else {
    gap_ = first.nominal - second.nominal;
    if (tilt.low != tilt.high) gap = Scaled::of(gap_);
    gap_ >>= 1;
    mixed.nominal = second.nominal + gap_;
  }
  const auto size_of = [](const Delivery& droplet) {
    return Scaled::of(droplet.shift.high - droplet.shift.low, droplet.unit).exponent;
  };
  mixed.step = 0;
  mixed.unit = 0;
  mixed.shift = {};
  if (gap.mantissa == 0 && first.step == 0 && second.step == 0) return;
  mixed.step = static_cast<std::uint32_t>(steps_.size());
  mixed.unit = std::max({gap.exponent, size_of(first), size_of(second)});
  const auto scale_of = [&](const Delivery& droplet) {
    return droplet.step == 0 ? 0 : Scaled{1, droplet.unit}.in_units(mixed.unit);
  };
  const Step& step = steps_.emplace_back(Step{mixer,
                                              {first.step, second.step},
                                              gap.in_units(mixed.unit),
                                              {scale_of(first), scale_of(second)}});
  const Interval x = {first.shift.low * step.scale[0], first.shift.high * step.scale[0]};
  const Interval y = {second.shift.low * step.scale[1], second.shift.high * step.scale[1]};
  const double slack = rounding * (std::abs(step.gap) + x.high - x.low + y.high - y.low);
  for (const double t : {tilt.low, tilt.high}) {
    const double low = t * step.gap + (0.5 + t) * x.low + (0.5 - t) * y.low;
    const double high = t * step.gap + (0.5 + t) * x.high + (0.5 - t) * y.high;
    mixed.shift = {std::min(mixed.shift.low, low - slack),
                   std::max(mixed.shift.high, high + slack)};
  }
}

void ShiftPass::shifts(const std::vector<double>& tilts, std::vector<double>& result) const {
  if (result.size() < steps_.size()) result.resize(steps_.size());
  result[0] = 0;
  for (std::size_t s = 1; s < steps_.size(); ++s) {
    const Step& step = steps_[s];
    const double t = tilts[step.mixer];
    result[s] = t * step.gap + (0.5 + t) * step.scale[0] * result[step.from[0]] +
                (0.5 - t) * step.scale[1] * result[step.from[1]];
  }
}

}  // namespace mixgraph
