#include "mixgraph/estimate.h"

#include <algorithm>
#include <bit>
#include <set>

#include "mixgraph/core/pool.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/word.h"

namespace mixgraph {
namespace {

std::size_t digits_of(const Rational& value) {
  return std::max(bit_length(value.get_num()), bit_length(value.get_den()));
}

/// The bits that it takes to land within `width` of something.
std::size_t bits_within(const Rational& width) { return bit_length(round_up(1 / width)); }

Estimate of_pool(const Problem& problem, std::size_t digits) {
  const std::vector<Rational> pool = pool_of(problem);
  const std::size_t size = pool.size();
  const auto size_bits = static_cast<std::size_t>(std::bit_width(size));
  const Target& target = problem.targets[0];
  const auto [least, most] = std::ranges::minmax(pool);
  if (least == most) return {0, digits};
  if (!target.is_exact()) {
    const std::size_t bits = bits_within((target.high[0] - target.low[0]) / (most - least));
    return {size * (bits + 2) / 4, digits + bits};
  }
  if (std::has_single_bit(size)) return {size / 2 * (size_bits - 1), digits};
  // Measured on random pools: a round of n/2 mixes takes off about as many bits as n has.
  return {size * (1 + bit_length(centred(pool)) * 3 / (2 * size_bits)), digits};
}

}  // namespace

Estimate estimate(const Problem& problem) {
  std::size_t digits = 0;
  for (const Fluid& fluid : problem.fluids) digits = std::max(digits, digits_of(fluid.value[0]));
  if (problem.job == Job::mix) return of_pool(problem, digits);
  Estimate size{0, digits};
  if (problem.job == Job::reach) return {problem.target_droplets(), digits};
  // Targets that come out alike share one tree, unless that could make channels cross.
  std::set<std::vector<Integer>> trees;
  for (const Target& target : problem.targets) {
    std::vector<Integer> tree;
    const Window window = window_of(target, problem);
    std::size_t bits = 0;
    std::size_t leaves = 0;
    for (std::size_t f = 0; f < window.low.size(); ++f) {
      const Rational width = window.high[f] - window.low[f];
      const std::size_t own = width > 0 ? bits_within(width) : precision(window.low[f]);
      bits = std::max(bits, own);
      const Integer digits_kept = round_down(abs(window.low[f]) << own);
      leaves += mpz_popcount(digits_kept.get_mpz_t());
      tree.insert(tree.end(), {Integer(own), digits_kept});
    }
    size.bits = std::max(size.bits, digits + bits);
    // Droplets of one target share their tree's upper levels.
    if (!problem.in_shares) tree.resize(2);  // the buffer's share follows from the stock's
    const bool is_new = problem.limits.planar || trees.insert(std::move(tree)).second;
    size.mixers +=
        (is_new ? std::max(leaves, bits) : 0) +
        target.droplets * std::max<std::size_t>(1, leaves / std::max<std::size_t>(bits, 1));
  }
  return size;
}

}  // namespace mixgraph
