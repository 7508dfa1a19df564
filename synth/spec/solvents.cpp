#include "synth/spec/solvents.h"

#include <algorithm>

namespace synth {

using mixgraph::Rational;

Rational Solvent::brought(const mixgraph::Mixture& shares) const {
  Rational sum;
  for (const std::size_t solute : solutes) sum += shares[solute];
  return sum;
}

bool Solvent::share_out(mixgraph::Target& target) const {
  const Rational total = target.ideal[fluid];
  const Rational width = target.high[fluid] - total;
  const Rational own = total - brought(target.ideal);
  if (brought(target.low) > total + width) return false;
  if (own < 0) {
    // The solutes bring a little more than was asked, so each keeps the low end of its range.
    const Rational spread = brought(target.high) - brought(target.low);
    const Rational room = total + width - brought(target.low);
    const Rational lack = total - width - brought(target.low);
    for (const std::size_t f : solutes) {
      const Rational range = target.high[f] - target.low[f];
      if (room < spread) target.high[f] = target.low[f] + range * room / spread;
      if (lack > 0) target.low[f] += range * lack / spread;
      target.ideal[f] = std::clamp(target.ideal[f], target.low[f], target.high[f]);
    }
    target.ideal[fluid] = target.low[fluid] = target.high[fluid] = 0;
    return true;
  }
  // A relative tolerance always leaves the solvent some room. An absolute one may not.
  Rational taken = brought(target.high) - brought(target.ideal);
  if (own > 0 ? taken >= width && taken > 0 : taken > width) {
    const Rational allowed = own > 0 ? Rational(width / 2) : width;
    for (const std::size_t f : solutes) {
      const Rational narrow = (target.high[f] - target.ideal[f]) * allowed / taken;
      target.low[f] = target.ideal[f] - narrow;
      target.high[f] = target.ideal[f] + narrow;
    }
    taken = allowed;
  }
  const Rational left = own > 0 ? Rational(width - taken) : Rational(0);
  target.ideal[fluid] = own;
  target.low[fluid] = own - left;
  target.high[fluid] = own + left;
  return true;
}

}  // namespace synth
