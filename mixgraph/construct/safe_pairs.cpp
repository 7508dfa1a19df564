// The construction behind Coviello Gonzalez and Chrobak, "Towards a Theory of Mixing Graphs: A
// Characterization of Perfect Mixability": mix pairs that keep the paper's invariant until the pool
// is near-final, then finish in groups whose sizes are powers of two.
//
// Departures: it always takes the farthest safe pair, where the paper works in phases; it spends
// the extra bit only when it must; and it finishes by the parity butterfly.
// docs/theory/perfect-mixing.md proves that the number of mixers stays polynomial. Each step takes
// O(log n) time.
//
// Weakness: it is a guarantee, not a search, and uses about 2.5 times the mixers that are needed.
#include "mixgraph/construct/construct.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mixgraph/core/sorting.h"
#include "mixgraph/core/word.h"

namespace mixgraph {
namespace {

/// Slots that hold equal droplets.
template <class Int>
struct Bundle {
  Int value;
  std::vector<Slot> slots;
};

/// The parity butterfly mixes 2^k whole numbers with sum zero in at most k 2^(k-1) mixers and no
/// extra precision. The odd values are even in number, so all droplets pair off by parity; mixing
/// each pair leaves two copies of a pool of half the size, again with sum zero.
///
/// Appends the mixes that bring `bundles` to zero. They are of one size, and 2^k in number.
template <class Int>
void mix_by_butterfly(std::vector<Bundle<Int>> bundles, Plan& plan) {
  while (bundles.size() > 1) {
    std::vector<Bundle<Int>> next;
    const auto join = [&](Bundle<Int>& a, const Bundle<Int>& b) {
      for (std::size_t i = 0; a.value != b.value && i < a.slots.size(); ++i) {
        plan.push_back({a.slots[i], b.slots[i]});
      }
      a.slots.insert(a.slots.end(), b.slots.begin(), b.slots.end());
      next.push_back({(a.value + b.value) / 2, std::move(a.slots)});
    };
    sort_by(bundles, &Bundle<Int>::value);
    std::array<std::vector<std::size_t>, 2> by_parity;
    for (std::size_t i = 0; i < bundles.size(); ++i) {
      if (i + 1 < bundles.size() && bundles[i].value == bundles[i + 1].value) {
        join(bundles[i], bundles[i + 1]);  // twins pair for free
        ++i;
      } else {
        by_parity[is_odd(bundles[i].value) ? 1 : 0].push_back(i);
      }
    }
    // Opposite ends together: the means crowd near zero, where they are likely to be twins.
    for (const std::vector<std::size_t>& rest : by_parity) {
      for (std::size_t i = 0; i < rest.size() / 2; ++i) {
        join(bundles[rest[i]], bundles[rest[rest.size() - 1 - i]]);
      }
    }
    bundles = std::move(next);
  }
}

std::vector<std::size_t> odd_prime_factors(std::size_t n) {
  std::vector<std::size_t> primes;
  n >>= std::countr_zero(n);
  for (std::size_t p = 3; n > 1; p += 2) {
    if (p * p > n) p = n;
    if (n % p == 0) primes.push_back(p);
    while (n % p == 0) n /= p;
  }
  return primes;
}

/// The paper's blocking pools of 5 or 6: all droplets but two are equal, and those two differ, are
/// both of the other parity, and do not average to the rest.
template <class Int>
bool is_blocking(std::vector<Int> pool) {
  std::ranges::sort(pool);
  const Int common = pool[2];
  std::erase(pool, common);
  return pool.size() == 2 && pool[0] != pool[1] && is_odd(pool[0]) != is_odd(common) &&
         is_odd(pool[1]) != is_odd(common) && pool[0] + pool[1] != 2 * common;
}

template <class Int>
class SafePairs {
 public:
  explicit SafePairs(std::vector<Int> pool)
      : size_(pool.size()), values_(std::move(pool)), primes_(odd_prime_factors(size_)) {
    index();
  }

  Plan run() {
    bool doubled = false;
    while (!finish_if_near_final()) {
      const bool blocked = size_ < 7 && is_blocking(values_);
      if (const auto pair = blocked ? std::nullopt : farthest_safe_pair()) {
        mix(pair->first, pair->second);
        continue;
      }
      // The one extra bit: with all values even, the invariant can be set up.
      if (std::exchange(doubled, true)) throw std::logic_error("a mixable pool has no safe pair");
      for (Int& value : values_) value *= 2;
      index();
    }
    return std::move(plan_);
  }

 private:
  using Class = std::map<Int, std::vector<Slot>>;

  void index() {
    classes_ = {};
    repeated_ = 0;
    residues_.clear();
    for (const std::size_t p : primes_) residues_.emplace_back(p);
    for (Slot slot = 0; slot < size_; ++slot) put(slot);
  }

  void put(Slot slot) {
    const Int& value = values_[slot];
    std::vector<Slot>& slots = classes_[is_odd(value) ? 1 : 0][value];
    slots.push_back(slot);
    if (slots.size() == 2) ++repeated_;
    for (auto& counts : residues_) ++counts[residue(value, counts.size())];
  }

  Slot take(const Int& value) {
    Class& same = classes_[is_odd(value) ? 1 : 0];
    const auto entry = same.find(value);
    const Slot slot = entry->second.back();
    entry->second.pop_back();
    if (entry->second.size() == 1) --repeated_;
    if (entry->second.empty()) same.erase(entry);
    for (auto& counts : residues_) --counts[residue(value, counts.size())];
    return slot;
  }

  void mix(const Int& low, const Int& high) {
    const Mix step{take(low), take(high)};
    values_[step.a] = values_[step.b] = (low + high) / 2;
    put(step.a);
    put(step.b);
    plan_.push_back(step);
  }

  [[nodiscard]] std::size_t copies(const Int& value) const {
    const Class& same = classes_[is_odd(value) ? 1 : 0];
    const auto entry = same.find(value);
    return entry == same.end() ? 0 : entry->second.size();
  }

  [[nodiscard]] std::size_t distinct() const { return classes_[0].size() + classes_[1].size(); }

  /// False if the mix would leave all droplets congruent modulo an odd prime factor of their
  /// number.
  [[nodiscard]] bool stays_incongruent(const Int& low, const Int& high, const Int& mean) const {
    return std::ranges::none_of(residues_, [&](const std::vector<std::size_t>& counts) {
      const std::size_t p = counts.size();
      const std::size_t r = residue(mean, p);
      return counts[r] + (residue(low, p) != r ? 1 : 0) + (residue(high, p) != r ? 1 : 0) == size_;
    });
  }

  [[nodiscard]] bool is_safe(const Int& low, const Int& high) const {
    const Int mean = (low + high) / 2;
    if (!stays_incongruent(low, high, mean)) return false;
    const std::array<std::size_t, 2> ends = {copies(low), copies(high)};
    const std::size_t middle = copies(mean);
    const auto ends_with = [&](std::size_t n) {
      return static_cast<std::size_t>(std::ranges::count(ends, n));
    };
    if (distinct() + (middle == 0 ? 1 : 0) - ends_with(1) == 2) return true;  // near-final
    if (size_ >= 7) {
      // Two values must have several droplets. Until they do, each mix must add such a value.
      const std::size_t repeated = repeated_ + (middle < 2 ? 1 : 0) - ends_with(2);
      return repeated >= std::min<std::size_t>(2, repeated_ + 1);
    }
    std::vector<Int> after = values_;
    *std::ranges::find(after, low) = mean;
    *std::ranges::find(after, high) = mean;
    return !is_blocking(std::move(after));
  }

  /// Few pairs are unsafe, so the scan from the extremes ends after a few tries.
  [[nodiscard]] std::optional<std::pair<Int, Int>> farthest_safe_pair() const {
    std::optional<std::pair<Int, Int>> best;
    Int distance = 0;
    for (const Class& same : classes_) {
      for (const auto& [low, slots] : same) {
        if (same.rbegin()->first - low <= distance) break;
        for (auto high = same.rbegin(); high->first - low > distance; ++high) {
          if (!is_safe(low, high->first)) continue;
          best.emplace(low, high->first);
          distance = high->first - low;
        }
      }
    }
    return best;
  }

  /// Finishes a pool that splits into groups with mean zero whose sizes are powers of two.
  bool finish_if_near_final() {
    if (distinct() > 3 && !primes_.empty()) return false;
    Class all = classes_[0];
    all.insert(classes_[1].begin(), classes_[1].end());
    const auto& [low, low_slots] = *all.begin();
    const auto& [high, high_slots] = *all.rbegin();
    if (all.size() == 1) return true;
    if (all.size() == 3 && all.contains(Int(0)) && low + high == 0) {
      for (std::size_t i = 0; i < low_slots.size(); ++i) {
        plan_.push_back({low_slots[i], high_slots[i]});
      }
      return true;
    }
    if (all.size() > 2 && !primes_.empty()) return false;
    // Either there is one group, or the pool has two values and their number divides both counts.
    std::vector<std::vector<Bundle<Int>>> groups(size_ >> std::countr_zero(size_));
    for (const auto& [value, slots] : all) {
      for (std::size_t i = 0; i < slots.size(); ++i) {
        groups[i % groups.size()].push_back({value, {slots[i]}});
      }
    }
    for (auto& group : groups) mix_by_butterfly(std::move(group), plan_);
    return true;
  }

  std::size_t size_;
  std::vector<Int> values_;
  std::vector<std::size_t> primes_;
  /// The slots of each value, for even values and for odd ones.
  std::array<Class, 2> classes_;
  /// For each prime, the droplets with each residue.
  std::vector<std::vector<std::size_t>> residues_;
  /// Values that have more than one droplet.
  std::size_t repeated_ = 0;
  Plan plan_;
};

}  // namespace

Plan mix_by_safe_pairs(const std::vector<Integer>& pool) {
  // A word must hold the sum of two values after the doubling.
  if (bit_length(pool) <= 60) return SafePairs<Word>(as_words(pool)).run();

  return SafePairs<Integer>(pool).run();
}

}  // namespace mixgraph
