// Mixing to within a tolerance, which every pool allows.
#include "mixgraph/construct/construct.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>

#include "mixgraph/core/sorting.h"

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

std::optional<Plan> mix_neighbours(const std::vector<Rational>& pool, const Rational& low,
                                   const Rational& high, std::size_t most) {
  // Weak and strong droplets alternate, so that no stretch of the ring is far from the mean.
  const Indices sorted =
      order_by(pool.size(), [&](Slot slot) -> const Rational& { return pool[slot]; });
  std::vector<Slot> ring;
  ring.reserve(pool.size());
  for (std::size_t i = 0; i < pool.size(); ++i) {
    ring.push_back(sorted[i % 2 == 0 ? i / 2 : pool.size() - 1 - i / 2]);
  }
  std::vector<Rational> held = pool;
  std::vector<Rational> gaps(ring.size());
  const auto measure = [&](std::size_t i) {
    gaps[i % ring.size()] = abs(held[ring[i % ring.size()]] - held[ring[(i + 1) % ring.size()]]);
  };
  for (std::size_t i = 0; i < ring.size(); ++i) measure(i);
  Plan plan;
  while (std::ranges::any_of(held,
                             [&](const Rational& value) { return value < low || value > high; })) {
    if (plan.size() == most) return std::nullopt;
    const auto widest = static_cast<std::size_t>(std::ranges::max_element(gaps) - gaps.begin());
    const Mix mix = plan.emplace_back(Mix{ring[widest], ring[(widest + 1) % ring.size()]});
    held[mix.a] = (held[mix.a] + held[mix.b]) / 2;
    held[mix.b] = held[mix.a];
    for (const std::size_t i : {widest + ring.size() - 1, widest, widest + 1}) measure(i);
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
