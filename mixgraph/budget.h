#pragma once

#include <cstdint>

#include "mixgraph/control.h"

namespace mixgraph {

/// The work that is left to one search on one thread. A unit is roughly ten nanoseconds.
class Budget {
 public:
  Budget(std::int64_t work, const Control& control) : left_(work), control_(&control) {}

  void spend(std::int64_t work) { left_ -= work; }
  [[nodiscard]] std::int64_t left() const { return left_; }
  [[nodiscard]] bool exhausted() const { return left_ <= 0 || control_->stopped(); }

 private:
  std::int64_t left_;
  const Control* control_;
};

}  // namespace mixgraph
