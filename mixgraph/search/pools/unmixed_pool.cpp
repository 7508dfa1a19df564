#include "mixgraph/search/pools/unmixed_pool.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>
#include <stdexcept>
#include <tuple>

#include "mixgraph/proofs/proofs.h"

namespace mixgraph {

UnmixedPool::UnmixedPool(const std::vector<Word>& pool, Steps& steps) : pool_size_(pool.size()) {
  std::vector<Word> sorted = pool;
  std::ranges::sort(sorted, {}, [](Word value) { return std::pair(std::abs(value), value); });
  for (const Word value : sorted) {
    if (value == 0) {
      zero_depth_ = 0;
    } else if (!droplets_.empty() && droplets_.back().value == -value) {
      steps.push_back({value, -value});
      droplets_.pop_back();
      depth_ = 1;
      zero_depth_ = std::min(zero_depth_, 1);
    } else {
      droplets_.push_back({value, 0});
    }
  }
  std::ranges::sort(droplets_, {}, &Droplet::value);
}

std::optional<int> UnmixedPool::remove(Word value) {
  if (value == 0) return zeros() > 0 ? std::optional(zero_depth_) : std::nullopt;
  const auto found = std::ranges::lower_bound(droplets_, value, {}, &Droplet::value);
  if (found == droplets_.end() || found->value != value) return std::nullopt;
  const int depth = found->depth;
  droplets_.erase(found);
  return depth;
}

void UnmixedPool::add(Droplet droplet, Steps& steps) {
  if (const auto mirror = droplet.value == 0 ? std::nullopt : remove(-droplet.value)) {
    steps.push_back({droplet.value, -droplet.value});
    droplet = {0, 1 + std::max(droplet.depth, *mirror)};
  }
  depth_ = std::max(depth_, droplet.depth);
  if (droplet.value == 0) {
    zero_depth_ = std::min(zero_depth_, droplet.depth);
    return;
  }
  const auto before = [](const Droplet& a, const Droplet& b) {
    return std::pair(a.value, a.depth) < std::pair(b.value, b.depth);
  };
  droplets_.insert(std::ranges::upper_bound(droplets_, droplet, before), droplet);
}

bool UnmixedPool::mix(Word a, Word b, Steps& steps) {
  if (a == b) return true;
  if (b == 0) std::swap(a, b);  // a zero is counted before another droplet leaves
  const std::optional<int> first = is_odd(a + b) ? std::nullopt : remove(a);
  const std::optional<int> second = first ? remove(b) : std::nullopt;
  if (!first || !second) return false;
  steps.push_back({a, b});
  for (int twin = 0; twin < 2; ++twin) add({(a + b) / 2, 1 + std::max(*first, *second)}, steps);
  return true;
}

std::size_t UnmixedPool::min_mixers() const {
  return static_cast<std::size_t>(mirror_bound(
      droplets_.begin(), droplets_.end(), [](const Droplet& droplet) { return droplet.value; }));
}

bool UnmixedPool::is_mixable() const {
  if (zeros() > 0) return true;
  Word step = 0;
  for (const Droplet& droplet : droplets_) {
    step = std::gcd(step, droplet.value - droplets_[0].value);
    if (std::has_single_bit(static_cast<std::uint64_t>(step))) return true;
  }
  return droplets_[0].value % (step >> std::countr_zero(static_cast<std::uint64_t>(step))) == 0;
}

std::optional<Steps> finish_by_pairing(const UnmixedPool& rest, std::size_t most) {
  std::vector<Word> values;
  values.reserve(rest.size());
  for (const UnmixedPool::Droplet& droplet : rest.droplets()) values.push_back(droplet.value);
  Steps steps;
  std::vector<Word> singles;
  std::vector<Word> half;
  std::size_t zeros = rest.zeros();
  // Each round leaves twice the copies of a pool of half the size.
  for (std::size_t copies = 1; !values.empty(); copies *= 2) {
    if (steps.size() + copies * ((values.size() + 1) / 2) >= most) return std::nullopt;
    singles.clear();
    half.clear();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool twins = i + 1 < values.size() && values[i] == values[i + 1];
      (twins ? half : singles).push_back(values[twins ? i++ : i]);
    }
    if (singles.size() % 2 == 1) {
      if (zeros < copies) return std::nullopt;
      zeros -= copies;
      singles.push_back(0);
    }
    std::ranges::sort(singles, {}, [](Word value) {
      return std::pair(std::countr_zero(static_cast<std::uint64_t>(value)), value);
    });
    for (std::size_t i = 0; i < singles.size(); i += 2) {
      steps.insert(steps.end(), copies, {singles[i], singles[i + 1]});
      half.push_back((singles[i] + singles[i + 1]) / 2);
    }
    std::ranges::sort(half, {}, [](Word value) { return std::pair(std::abs(value), value); });
    values.clear();
    for (const Word value : half) {
      if (value == 0) {
        zeros += 2 * copies;
      } else if (!values.empty() && values.back() == -value) {
        steps.insert(steps.end(), 2 * copies, {value, -value});
        zeros += 4 * copies;
        values.pop_back();
      } else {
        values.push_back(value);
      }
    }
  }
  return steps.size() < most ? std::optional(std::move(steps)) : std::nullopt;
}

Plan plan_of(const Steps& steps, const std::vector<Word>& pool) {
  std::set<std::tuple<Word, int, Slot>> droplets;
  for (Slot slot = 0; slot < pool.size(); ++slot) droplets.emplace(pool[slot], 0, slot);
  const auto take = [&](Word value) {
    const auto found = droplets.lower_bound({value, 0, 0});
    if (found == droplets.end() || std::get<0>(*found) != value) {
      throw std::logic_error("a step takes a droplet that the pool lacks");
    }
    return droplets.extract(found).value();
  };
  Plan plan;
  plan.reserve(steps.size());
  for (const Step& step : steps) {
    const auto [a, a_depth, a_slot] = take(step.a);
    const auto [b, b_depth, b_slot] = take(step.b);
    plan.push_back({a_slot, b_slot});
    for (const Slot slot : {a_slot, b_slot}) {
      droplets.emplace((a + b) / 2, 1 + std::max(a_depth, b_depth), slot);
    }
  }
  return plan;
}

}  // namespace mixgraph
