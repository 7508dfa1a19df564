#include "mixgraph/core/shares.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>
#include "mixgraph/core/sorting.h"

namespace mixgraph {
namespace {

/// The fewest bits of a fraction from `low` to `high`, where 0 <= `low` < `high` <= 1.
std::size_t fewest_bits_between(const Rational& low, const Rational& high) {
  const std::size_t enough = bit_length(low.get_den()) + bit_length(high.get_den());
  const Integer below = round_up(low << enough) - 1;
  if (below < 0) return 0;
  // The roundest number past `below` ends at the highest bit in which the two ends differ.
  return enough + 1 - bit_length(below ^ round_down(high << enough));
}

/// The other fluids' windows leave this one's no say. `sum` is that of all their windows.
bool is_implied(const Window& window, std::size_t fluid, const std::array<Rational, 2>& sum) {
  const Rational least = 1 - (sum[1] - window.high[fluid]);
  const Rational most = 1 - (sum[0] - window.low[fluid]);
  return window.low[fluid] <= std::max<Rational>(least, 0) && most <= window.high[fluid];
}

}  // namespace

Window window_of(const Target& target, const Problem& problem) {
  Window window{target.ideal, target.low, target.high};
  if (!problem.in_shares) {
    const Rational& second = problem.fluids[1].value[0];
    const Rational span = problem.fluids[0].value[0] - second;
    const Rational ideal = (target.ideal[0] - second) / span;
    Rational low = (target.low[0] - second) / span;
    Rational high = (target.high[0] - second) / span;
    if (span < 0) swap(low, high);
    window = {{ideal, 1 - ideal}, {low, 1 - high}, {high, 1 - low}};
  }
  for (Rational& low : window.low) low = std::max<Rational>(low, 0);
  for (Rational& high : window.high) high = std::min<Rational>(high, 1);
  return window;
}

std::optional<std::size_t> filler_of(const Problem& problem) {
  std::vector<double> totals(problem.fluids.size());
  std::vector<bool> follows(totals.size(), true);
  for (const Target& target : problem.targets) {
    const Window window = window_of(target, problem);
    const std::array sum = {std::accumulate(window.low.begin(), window.low.end(), Rational()),
                            std::accumulate(window.high.begin(), window.high.end(), Rational())};
    for (std::size_t f = 0; f < totals.size(); ++f) {
      totals[f] += window.ideal[f].get_d();
      follows[f] = follows[f] && is_implied(window, f, sum);
    }
  }
  std::optional<std::size_t> filler;
  for (std::size_t f = 0; f < totals.size(); ++f) {
    if (follows[f] && (!filler || totals[f] >= totals[*filler])) filler = f;
  }
  return filler;
}

std::optional<Ratio> ratio_in(const Window& window, std::size_t bits) {
  const std::size_t fluids = window.low.size();
  Ratio ratio{bits, std::vector<Integer>(fluids)};
  std::vector<Integer> least(fluids);
  std::vector<Integer> most(fluids);
  Integer missing = Integer(1) << bits;
  for (std::size_t f = 0; f < fluids; ++f) {
    least[f] = round_up(window.low[f] << bits);
    most[f] = round_down(window.high[f] << bits);
    if (least[f] > most[f]) return std::nullopt;
    ratio.parts[f] = std::clamp(round_to_nearest(window.ideal[f] << bits), least[f], most[f]);
    missing -= ratio.parts[f];
  }
  // The fluids with the most room take up what rounding has left over.
  for (const std::size_t f :
       order_by(fluids, [&](std::size_t i) { return Integer(least[i] - most[i]); })) {
    const Integer step =
        std::clamp<Integer>(missing, least[f] - ratio.parts[f], most[f] - ratio.parts[f]);
    ratio.parts[f] += step;
    missing -= step;
  }
  return missing == 0 ? std::optional(std::move(ratio)) : std::nullopt;
}

std::optional<Ratio> simplest_ratio(const Window& window) {
  if (window.low.size() == 2) {
    const Rational low = std::max<Rational>(window.low[0], 1 - window.high[1]);
    const Rational high = std::min<Rational>(window.high[0], 1 - window.low[1]);
    if (low < high) return ratio_in(window, fewest_bits_between(low, high));
  }
  // Every gap that is not zero is at least one over the product of the denominators, so if this
  // many bits give no ratio, none do.
  std::size_t enough = bit_length(Integer(window.low.size())) + 2;
  for (std::size_t f = 0; f < window.low.size(); ++f) {
    enough += bit_length(window.low[f].get_den()) + bit_length(window.high[f].get_den());
  }
  std::size_t too_few = 0;
  std::optional<Ratio> best = ratio_in(window, 0);
  for (std::size_t bits = 8; !best; bits *= 2) {
    best = ratio_in(window, bits);
    if (!best && bits >= enough) return std::nullopt;
    if (!best) too_few = bits;
  }
  while (too_few + 1 < best->bits) {
    const std::size_t bits = (too_few + best->bits) / 2;
    if (auto ratio = ratio_in(window, bits)) {
      best = std::move(ratio);
    } else {
      too_few = bits;
    }
  }
  return best;
}

std::vector<Ratio> simplest_ratios(const Problem& problem) {
  std::vector<Ratio> ratios;
  for (const Target& target : problem.targets) {
    std::optional<Ratio> ratio = simplest_ratio(window_of(target, problem));
    if (!ratio) throw std::invalid_argument("no droplet can serve " + target.name);
    ratios.push_back(std::move(*ratio));
  }
  return ratios;
}

}  // namespace mixgraph
