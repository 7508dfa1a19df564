#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "mixgraph/control.h"

namespace mixgraph {

/// An amount of work for each effort.
struct PerEffort {
  std::int64_t fast;
  std::int64_t standard;
  std::int64_t max;

  [[nodiscard]] constexpr std::int64_t at(Effort effort) const {
    return std::array{fast, standard, max}[static_cast<std::size_t>(effort)];
  }
};

/// The work that is left to one search on one thread. A unit is roughly ten nanoseconds. The
/// numbers in calls of `spend` are such times, as measured, and tune nothing.
class Budget {
 public:
  /// What it spends is added to `meter` when it ends.
  Budget(std::int64_t work, const Control& control, std::atomic<std::int64_t>* meter = nullptr)
      : granted_(work), left_(work), control_(&control), meter_(meter) {}
  /// A copy has what was left, and reports only its own spending.
  Budget(const Budget& other) : Budget(other.left_, *other.control_, other.meter_) {}
  Budget& operator=(const Budget&) = delete;
  ~Budget() {
    if (meter_ != nullptr) *meter_ += granted_ - left_;
  }

  /// Another budget, with the same control and meter.
  [[nodiscard]] Budget with(std::int64_t work) const { return {work, *control_, meter_}; }
  [[nodiscard]] const Control& control() const { return *control_; }

  void spend(std::int64_t work) { left_ -= work; }
  [[nodiscard]] std::int64_t left() const { return left_; }
  [[nodiscard]] bool exhausted() const { return left_ <= 0 || control_->stopped(); }

 private:
  std::int64_t granted_;
  std::int64_t left_;
  const Control* control_;
  std::atomic<std::int64_t>* meter_;
};

}  // namespace mixgraph
