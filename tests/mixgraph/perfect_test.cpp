#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/pool.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// Every pool of this size with values under `top`, the least of which is zero.
void for_each_pool(std::size_t size, long top,
                   const std::function<void(const std::vector<long>&)>& visit,
                   std::vector<long> pool = {0}) {
  if (pool.size() == size) return visit(pool);
  for (pool.push_back(pool.back()); pool.back() < top; ++pool.back()) {
    for_each_pool(size, top, visit, pool);
  }
}

/// Visits every pool that can be reached with two more bits than the theorem allows.
bool mixes_by_brute_force(std::vector<long> pool) {
  for (long& value : pool) value *= 64;
  const long total = std::accumulate(pool.begin(), pool.end(), 0L);
  if (total % std::ssize(pool) != 0) return false;
  const long mean = total / std::ssize(pool);
  const long step = std::gcd(mean, 64L) / 4;
  std::set<std::vector<long>> seen = {pool};
  for (std::vector<std::vector<long>> open = {pool}; !open.empty();) {
    const std::vector<long> now = std::move(open.back());
    open.pop_back();
    if (now.front() == now.back()) return true;
    for (std::size_t pair = 0; pair < now.size() * now.size(); ++pair) {
      const std::size_t a = pair / now.size();
      const std::size_t b = pair % now.size();
      if (a >= b || (now[a] + now[b]) % (2 * step) != 0) continue;
      std::vector<long> next = now;
      next[a] = next[b] = (now[a] + now[b]) / 2;
      std::ranges::sort(next);
      if (seen.insert(next).second) open.push_back(next);
    }
  }
  return false;
}

/// Replays the construction in exact numbers.
void require_perfect(const std::vector<Rational>& pool) {
  std::vector<Integer> held = centred(pool);
  const Plan plan = mix_by_safe_pairs(held);
  CHECK(plan.size() <=
        2 * pool.size() * (bit_length(std::ranges::max(held) - std::ranges::min(held)) + 2));
  bool within_one_bit = true;
  for (Integer& value : held) value *= 2;
  for (const auto [a, b] : plan) {
    within_one_bit &= (held[a] + held[b]) % 2 == 0;
    held[a] = (held[a] + held[b]) / 2;
    held[b] = held[a];
  }
  CHECK(within_one_bit);
  CHECK(std::ranges::count(held, 0) == std::ssize(held));
}

}  // namespace

TEST_CASE("the decision agrees with brute force") {
  int refused = 0;
  for (std::size_t size = 1; size <= 6; ++size) {
    for_each_pool(size, size < 6 ? 7 : 5, [&](const std::vector<long>& pool) {
      const bool mixable = !why_unmixable({pool.begin(), pool.end()});
      CHECK(mixable == mixes_by_brute_force(pool));
      refused += mixable ? 0 : 1;
    });
  }
  CHECK(refused > 100);
}

TEST_CASE("the paper's pools") {
  CHECK(has(why_unmixable(values("0 3/16 9/16")).value_or(""), "middle"));
  CHECK(has(why_unmixable(values("0 0 0 5 5")).value_or(""), "division by 5"));
  CHECK(why_unmixable(values("-4*4 1")));  // which the paper's Algorithm 1 lets pass
  require_perfect(values("0 0 0 3 7"));
  CHECK(synthesize(mix_problem(values("1/16 3/16 7/32 11/32 7/16")), fast, "safe-pairs")
            .counts.mixers == 5);
}

TEST_CASE("the construction mixes every small pool of up to 9 droplets") {
  for (std::size_t size = 1; size <= 9; ++size) {
    for_each_pool(size, size <= 6 ? 14 : 17 - static_cast<long>(size),
                  [](const std::vector<long>& whole) {
                    const std::vector<Rational> pool(whole.begin(), whole.end());
                    if (!why_unmixable(pool)) require_perfect(pool);
                  });
  }
}

TEST_CASE("the construction mixes pools that are nearly congruent modulo a factor of their size") {
  Random random(1);
  int mixed = 0;
  for (int round = 0; round < 600; ++round) {
    const long prime = std::array{3, 5, 7}[random.below(3U)];
    const long size = prime * (1 + random.below(15));
    std::vector<long> whole(static_cast<std::size_t>(size));
    for (long& value : whole) value = prime * random.below(round % 2 == 0 ? 3 : 50);
    const long off = 1 + random.below(prime - 1);
    whole[0] += off;
    whole[1] -= off;
    whole[2] -= std::accumulate(whole.begin(), whole.end(), 0L) % size;
    const std::vector<Rational> pool(whole.begin(), whole.end());
    if (why_unmixable(pool)) continue;
    require_perfect(pool);
    ++mixed;
  }
  CHECK(mixed > 500);
}

TEST_CASE("words and GMP give one plan, on both sides of 2^63") {
  Random random(2);
  for (std::size_t bits = 56; bits <= 66; ++bits) {
    for (const std::size_t size : {5U, 6U, 7U, 12U, 16U}) {
      const std::vector<Rational> pool = mixable_pool(random, size, bits);
      require_perfect(pool);
      // A large prime factor changes no parity, order or congruence, but takes the pool past words.
      std::vector<Integer> scaled = centred(pool);
      for (Integer& value : scaled) value *= (Integer(1) << 89) - 1;
      CHECK(mix_by_safe_pairs(centred(pool)) == mix_by_safe_pairs(scaled));
    }
  }
}

TEST_CASE("auto is never worse than safe pairs, whatever the size of the values") {
  Random random(3);
  for (const auto& [size, bits] :
       {std::pair{5U, 3U}, {7U, 130U}, {12U, 30U}, {33U, 62U}, {150U, 2U}, {300U, 16U}}) {
    const Problem problem = mix_problem(mixable_pool(random, size, bits));
    CHECK(synthesize(problem, fast).counts.mixers <=
          synthesize(problem, fast, "safe-pairs").counts.mixers);
  }
}

TEST_CASE("rounding about the mean keeps the sum at zero, and each droplet within a step") {
  Random random(4);
  for (int round = 0; round < 50; ++round) {
    std::vector<Rational> pool(1 + random.below(12U));
    for (Rational& value : pool) value = fraction(random.below(1000), 7);
    const Rational mean = pool_mean(mix_problem(pool));
    const Rational step = fraction(1 + random.below(40), 3);
    const std::vector<Rational> rounded = rounded_about_mean(pool, mean, step);
    Rational sum;
    for (std::size_t i = 0; i < pool.size(); ++i) {
      CHECK(rounded[i].get_den() == 1);
      CHECK(abs(mean + rounded[i] * step - pool[i]) < step);
      sum += rounded[i];
    }
    CHECK(sum == 0);
  }
}

TEST_CASE("a plan is cut, finished and trimmed to fit a range") {
  const std::vector<Rational> pool = values("9 11 0 20");
  CHECK(fit_to_range({{2, 3}, {0, 1}}, pool, 9, 11) == Plan{{2, 3}});
  CHECK(fit_to_range({{0, 1}, {2, 3}}, pool, 9, 11) == Plan{{2, 3}});
  CHECK(fit_to_range({{0, 1}}, pool, Rational(19, 2), Rational(21, 2)) == Plan{{0, 1}, {2, 3}});
}

TEST_CASE("a tolerance lets any pool be mixed") {
  Problem problem = mix_problem(values("0 1 5"));
  CHECK(decide(problem).status == Status::impossible);
  problem.targets[0].low[0] -= Rational(1, 50);
  problem.targets[0].high[0] += Rational(1, 50);
  CHECK(decide(problem).status == Status::feasible);
  CHECK(synthesize(problem, fast).has_graph());
}
