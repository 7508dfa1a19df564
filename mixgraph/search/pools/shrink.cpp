#include "mixgraph/search/pools/shrink.h"

#include <algorithm>
#include <array>
#include <set>

#include "mixgraph/construct/safe_pairs.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/tasks.h"
#include "mixgraph/search/pools/beam.h"
#include "mixgraph/search/pools/opening.h"
#include "mixgraph/search/pools/strip.h"

namespace mixgraph {
namespace {

/// A word holds a value, the bits that mixing may add, and sixteen times the sum of two.
constexpr std::size_t value_bits = 46;
constexpr int added_bits = 10;

/// Follows `known` until the pool fits in words. Returns how many mixes that took.
std::size_t bring_into_words(std::vector<Integer>& pool, const Plan& known) {
  std::size_t done = 0;
  for (Integer& value : pool) value *= 2;  // the construction's extra bit
  const auto fits = [&] {
    Integer step;
    for (const Integer& value : pool) step = gcd(step, value);
    if (bit_length(pool) > value_bits + bit_length(step) - 1 && step != 0) return false;
    for (Integer& value : pool) value = step == 0 ? value : value / step;
    return true;
  };
  while (!fits()) {
    for (const std::size_t stop = std::min(known.size(), done + 1 + pool.size() / 8); done < stop;
         ++done) {
      const auto [a, b] = known[done];
      pool[a] = (pool[a] + pool[b]) / 2;
      pool[b] = pool[a];
    }
  }
  return done;
}

/// What the construction makes of a pool, as steps.
Steps construct(std::vector<Word> pool) {
  const std::vector<Rational> exact(pool.begin(), pool.end());
  Steps steps;
  for (const auto [a, b] : mix_by_safe_pairs(centred(exact))) {
    if (is_odd(pool[a] + pool[b])) return {};
    steps.push_back({pool[a], pool[b]});
    pool[a] = pool[b] = (pool[a] + pool[b]) / 2;
  }
  return steps;
}

struct Opening {
  Word group;
  /// Of the pool, this many droplets are left to peels that double their own carriers.
  std::size_t undoubled;
  double twin_price;
  /// A larger pool is stripped down to this first.
  std::size_t beam_from;
};

Steps search_from(std::vector<Word> pool, Opening opening, const ShrinkOptions& options,
                  Budget budget) {
  Random random(options.seed);
  const bool has_twins = std::set(pool.begin(), pool.end()).size() < pool.size() * 9 / 10 + 1;
  Steps steps =
      opening.group > 0
          ? spread_fraction(pool, opening.group,
                            100 - std::min<std::size_t>(100, 100 * opening.undoubled / pool.size()))
          : Steps();
  // A beam that stops short gives nothing, so with little work it gets a smaller pool.
  const std::size_t enough =
      budget.left() < 3'000'000 ? opening.beam_from / 4 + 8 : opening.beam_from;
  strip(pool, enough, steps, random, budget);
  Steps mirrored = steps;
  const UnmixedPool start(pool, mirrored);
  Steps best;
  std::size_t to_beat = options.mixers_to_beat;
  const auto keep = [&](const Steps& first, const Steps& last) {
    if (first.size() + last.size() >= to_beat) return;
    best = first;
    best.insert(best.end(), last.begin(), last.end());
    to_beat = best.size();
  };
  if (start.size() == 0) keep(mirrored, {});
  if (start.size() == 0 || !start.is_mixable()) return best;
  if (pool.size() > enough) {
    // Three droplets at the mean are all that the construction can need.
    std::erase(pool, 0);
    pool.resize(pool.size() + std::min<std::size_t>(start.zeros(), 3));
    if (const Steps last = construct(pool); !last.empty()) keep(steps, last);
  }
  PoolBeamOptions beam{2000 + budget.left() / 2000,
                       has_twins ? opening.twin_price - 0.6 : opening.twin_price, 0,
                       options.max_depth, 0};
  while (to_beat > mirrored.size() + start.min_mixers() && start.size() <= 400 &&
         !budget.exhausted()) {
    const std::int64_t before = budget.left();
    beam.mixers_to_beat = to_beat - mirrored.size();
    beam.seed = random.word();
    if (const auto last = mix_by_beam(start, beam, budget)) keep(mirrored, *last);
    // The last beam is as wide as the work allows.
    const double affordable =
        0.8 * static_cast<double>(budget.left()) / static_cast<double>(before - budget.left());
    if (affordable < 0.3 || beam.width > 2'000'000'000) break;
    beam.width = 100 + static_cast<std::int64_t>(static_cast<double>(beam.width) *
                                                 (affordable < 16 ? affordable : 4));
  }
  return best;
}

}  // namespace

std::vector<Plan> shrink(const std::vector<Integer>& pool, const Plan& known,
                         const ShrinkOptions& options, const Budget& parent) {
  std::vector<Integer> fitted = pool;
  const std::size_t followed = bring_into_words(fitted, known);
  if (followed >= options.mixers_to_beat) return {};
  std::vector<Word> words = as_words(fitted);
  for (Word& word : words) word *= 1 << added_bits;
  // With many bits peels are rare, and only `strip` looks for one long enough.
  const bool is_long = bit_length(fitted) > 26;
  const Word third = pool.size() > 32 ? 4 : 0;
  const std::array<Opening, 4> openings = {{{4, 0, 0.3, is_long ? 32U : 120U},
                                            {is_long ? 8 : 4, 64, 0.6, is_long ? 16U : 120U},
                                            {third, 24, 0, is_long ? 24U : 64U},
                                            {third, 44, 0.3, is_long ? 16U : 90U}}};
  std::vector<Plan> plans(openings.size());
  run_tasks(openings.size(), parent.control(), [&](std::size_t i) {
    ShrinkOptions own = options;
    own.mixers_to_beat -= followed;
    own.seed = options.seed * openings.size() + i;
    const Steps steps = search_from(words, openings[i], own, parent.with(options.work));
    if (steps.empty()) return;
    plans[i].assign(known.begin(), known.begin() + static_cast<long>(followed));
    std::ranges::copy(plan_of(steps, words), std::back_inserter(plans[i]));
  });
  std::erase(plans, Plan());
  return plans;
}

}  // namespace mixgraph
