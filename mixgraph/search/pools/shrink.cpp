// Searches for a smaller perfect mixing of a pool: several openings, each with ever wider beams.
#include <algorithm>
#include <array>
#include <set>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/tasks.h"
#include "mixgraph/search/pools/pools.h"

namespace mixgraph {
namespace {

/// A word holds a value, the bits that mixing may add, and sixteen times the sum of two.
constexpr std::size_t value_bits = 46;
constexpr int added_bits = 10;
/// With more bits peels are rare, and only `strip` looks for one long enough.
constexpr std::size_t long_bits = 26;
/// A beam that stops short gives nothing, so with less work than this it gets a smaller pool; and
/// on more droplets it never ends.
constexpr std::int64_t little_work = 3'000'000;
constexpr std::size_t max_beam_droplets = 400;
/// In a pool that starts with many twins, they are so many bits cheaper.
constexpr double twin_discount = 0.6;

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

/// The first mixes for a pool whose mean has more bits than its droplets.
///
/// No small group of such droplets can average to the mean. Doubling trees spread the missing
/// fraction until one droplet in `group` carries it, so that any carrier and `group` - 1 inputs
/// can. Applies the mixes to a centred pool. Empty if there is no need for them. The last doubling
/// is done for only `percent` of the carriers, since some peels do it along the way.
Steps spread_fraction(std::vector<Word>& pool, Word group, std::size_t percent) {
  Word differences = 0;
  for (const Word value : pool) differences |= value - pool[0];
  const Word grid = differences & -differences;
  const Word offset = grid == 0 ? 0 : pool[0] & (grid - 1);
  // So many inputs have a sum on the grid.
  Word period = offset == 0 ? 1 : grid / (offset & -offset);
  if (period <= group) return {};
  // The trees use up outliers, which leaves the rest with fewer bits.
  std::ranges::sort(pool, {}, [](Word value) { return std::pair(-std::abs(value), value); });
  std::vector<Word> carriers(pool.begin(), pool.begin() + std::ssize(pool) / period);
  std::array<std::multiset<Word>, 2> inputs;
  const auto parity = [&](Word value) { return (value & grid) != 0 ? 1U : 0U; };
  for (std::size_t i = carriers.size(); i < pool.size(); ++i) {
    inputs[parity(pool[i])].insert(pool[i]);
  }
  Steps steps;
  for (period /= 2; period >= group; period /= 2) {
    std::size_t doublings = period == group ? carriers.size() * percent / 100 : carriers.size();
    for (const Word carrier : std::exchange(carriers, {})) {
      const bool even_fits = (((carrier + offset) / 2 + offset * (period - 1)) & (grid - 1)) == 0;
      auto& fitting = inputs[even_fits ? 0 : 1];
      if (fitting.empty() || doublings == 0) {
        carriers.push_back(carrier);
        continue;
      }
      --doublings;
      const bool lowest = -*fitting.begin() > *fitting.rbegin();
      const Word partner =
          fitting.extract(lowest ? fitting.begin() : std::prev(fitting.end())).value();
      if (partner != carrier) steps.push_back({carrier, partner});
      carriers.insert(carriers.end(), 2, (carrier + partner) / 2);
    }
  }
  pool = std::move(carriers);
  for (const auto& side : inputs) pool.insert(pool.end(), side.begin(), side.end());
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
  const std::size_t enough =
      budget.left() < little_work ? opening.beam_from / 4 + 8 : opening.beam_from;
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
                       has_twins ? opening.twin_price - twin_discount : opening.twin_price, 0,
                       options.max_depth, 0};
  while (to_beat > mirrored.size() + start.min_mixers() && start.size() <= max_beam_droplets &&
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
  const bool is_long = bit_length(fitted) > long_bits;
  const Word third = pool.size() > 32 ? 4 : 0;
  // No one opening suits every pool, so each task has its own.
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
