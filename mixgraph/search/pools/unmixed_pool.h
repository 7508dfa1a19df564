// What is left to do of a centred pool, and the steps that led there.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mixgraph/core/pool.h"
#include "mixgraph/core/word.h"

namespace mixgraph {

/// A mix, by the values that it takes.
struct Step {
  Word a = 0;
  Word b = 0;
};

using Steps = std::vector<Step>;

/// The droplets that are off the mean, in rising order. A droplet that meets its mirror image is
/// mixed with it at once, since that takes two droplets to the mean with one mixer.
class UnmixedPool {
 public:
  struct Droplet {
    Word value = 0;
    int depth = 0;
  };

  UnmixedPool() = default;
  UnmixedPool(const std::vector<Word>& pool, Steps& steps);

  [[nodiscard]] const std::vector<Droplet>& droplets() const { return droplets_; }
  [[nodiscard]] std::size_t size() const { return droplets_.size(); }
  /// The droplets that are at the mean, which may be mixed in again.
  [[nodiscard]] std::size_t zeros() const { return pool_size_ - droplets_.size(); }
  [[nodiscard]] int depth() const { return depth_; }

  /// False, and of no further use, if a droplet is missing or the mean is not whole.
  bool mix(Word a, Word b, Steps& steps);

  /// No fewer mixers finish it.
  [[nodiscard]] std::size_t min_mixers() const;

  /// With a droplet at the mean, or by the theorem.
  [[nodiscard]] bool is_mixable() const;

 private:
  std::optional<int> remove(Word value);
  void add(Droplet droplet, Steps& steps);

  std::vector<Droplet> droplets_;
  std::size_t pool_size_ = 0;
  int depth_ = 0;
  /// Of the shallowest droplet that has been at the mean.
  int zero_depth_ = 1 << 20;
};

/// Finishes by the parity butterfly in under `most` mixers, if it can. Twins pair for free, and an
/// odd droplet out pairs with one at the mean, so the size need not be a power of two.
std::optional<Steps> finish_by_pairing(const UnmixedPool& rest, std::size_t most);

/// The steps as mixes of slots, each of which takes the shallowest droplets that will do.
Plan plan_of(const Steps& steps, const std::vector<Word>& pool);

}  // namespace mixgraph
