#include "mixgraph/perfect/close_enough.h"

#include <algorithm>
#include <iterator>
#include <map>

namespace mixgraph {

std::optional<Plan> mix_extremes(const std::vector<Rational>& pool, const Rational& low,
                                 const Rational& high, std::size_t most) {
  std::multimap<Rational, Slot> droplets;
  for (Slot slot = 0; slot < pool.size(); ++slot) droplets.emplace(pool[slot], slot);
  Plan plan;
  while (droplets.begin()->first < low || droplets.rbegin()->first > high) {
    if (plan.size() == most) return std::nullopt;
    auto weakest = droplets.extract(droplets.begin());
    auto strongest = droplets.extract(std::prev(droplets.end()));
    plan.push_back({weakest.mapped(), strongest.mapped()});
    weakest.key() = (weakest.key() + strongest.key()) / 2;
    strongest.key() = weakest.key();
    droplets.insert(std::move(weakest));
    droplets.insert(std::move(strongest));
  }
  return plan;
}

void stop_when_close(Plan& plan, std::vector<Rational> pool, const Rational& low,
                     const Rational& high) {
  const auto outside = [&](const Rational& value) { return value < low || value > high ? 1 : 0; };
  auto left = std::ranges::count_if(pool, outside);
  std::size_t steps = 0;
  for (; steps < plan.size() && left > 0; ++steps) {
    const auto [a, b] = plan[steps];
    left -= outside(pool[a]) + outside(pool[b]);
    pool[a] = (pool[a] + pool[b]) / 2;
    pool[b] = pool[a];
    left += 2L * outside(pool[a]);
  }
  plan.resize(steps);
}

}  // namespace mixgraph
