// Draws ratios within a target's window. Round parts and equal parts are the likeliest.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "mixgraph/core/shares.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/search/beams/priced_beam.h"

namespace mixgraph {

class Ratios {
 public:
  /// The window must hold a ratio of `bits` bits.
  Ratios(const Window& window, std::size_t bits) : bits_(static_cast<int>(bits)) {
    for (std::size_t f = 0; f < window.low.size(); ++f) {
      low_.push_back(round_up(window.low[f] << bits).get_si());
      high_.push_back(round_down(window.high[f] << bits).get_si());
    }
    order_ = order_by(low_.size(), [&](std::size_t f) { return high_[f] - low_[f]; });
  }

  /// About how many there are.
  [[nodiscard]] double count() const {
    double product = 1;
    for (const std::size_t f : std::span(order_).first(order_.size() - 1)) {
      product = std::min(1e18, product * static_cast<double>(high_[f] - low_[f] + 1));
    }
    return product;
  }

  std::vector<Word> draw(Random& random) const {
    std::vector<Word> parts(low_.size());
    Word left = Word{1} << bits_;
    Word least = std::reduce(low_.begin(), low_.end());
    Word most = std::reduce(high_.begin(), high_.end());
    for (const std::size_t f : order_) {
      least -= low_[f];
      most -= high_[f];
      const Word low = std::max(low_[f], left - most);
      const Word high = std::min(high_[f], left - least);
      const Word part = draw_round(low, high, random);
      const Word like = parts[random.below(parts.size())] << random.below(2);
      left -= parts[f] = low <= like && like <= high && random.percent(50) ? like : part;
    }
    return parts;
  }

 private:
  int bits_;
  std::vector<Word> low_;
  std::vector<Word> high_;
  /// The fluid with the most room comes last, and takes up the rest.
  Indices order_;
};

}  // namespace mixgraph
