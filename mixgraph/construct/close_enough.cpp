#include "mixgraph/construct/close_enough.h"

#include <algorithm>
#include <iterator>
#include <limits>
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

Plan fit_to_range(Plan plan, std::vector<Rational> pool, const Rational& low,
                  const Rational& high) {
  const auto outside = [&](const Rational& value) { return value < low || value > high ? 1 : 0; };
  auto left = std::ranges::count_if(pool, outside);
  std::vector<bool> helps;
  while (helps.size() < plan.size() && left > 0) {
    const auto [a, b] = plan[helps.size()];
    const int strays = outside(pool[a]) + outside(pool[b]);
    helps.push_back(strays > 0);
    pool[a] = (pool[a] + pool[b]) / 2;
    pool[b] = pool[a];
    left += 2 * outside(pool[a]) - strays;
  }
  plan.resize(helps.size());
  if (left > 0) {
    const Plan rest = *mix_extremes(pool, low, high, std::numeric_limits<std::size_t>::max());
    plan.insert(plan.end(), rest.begin(), rest.end());
    helps.resize(plan.size(), true);
  }
  Plan kept;
  std::vector<bool> mixed_later(pool.size());
  for (std::size_t i = plan.size(); i-- > 0;) {
    const auto [a, b] = plan[i];
    if (!helps[i] && !mixed_later[a] && !mixed_later[b]) continue;
    mixed_later[a] = mixed_later[b] = true;
    kept.push_back(plan[i]);
  }
  std::ranges::reverse(kept);
  return kept;
}

std::vector<Rational> rounded_about_mean(const std::vector<Rational>& pool, const Rational& mean,
                                         const Rational& step) {
  std::vector<Rational> rounded;
  std::vector<std::pair<Rational, std::size_t>> losses;
  Rational lost;
  for (const Rational& value : pool) {
    const Rational steps = (value - mean) / step;
    rounded.emplace_back(round_down(steps));
    lost += losses.emplace_back(steps - rounded.back(), losses.size()).first;
  }
  std::ranges::sort(losses, std::greater());
  for (std::size_t i = 0; i < lost; ++i) rounded[losses[i].second] += 1;
  return rounded;
}

}  // namespace mixgraph
