// How long a search may run. Budgets count work, not seconds, so that every machine gives the same
// answer. Only `Control::stop` can make two runs differ.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

namespace mixgraph {

enum class Effort : std::uint8_t { fast, standard, max };

struct Control {
  Effort effort = Effort::standard;
  /// Zero for one on each core. The answer does not depend on it.
  unsigned threads = 0;
  /// Once this is true, searches end and give the best that they have.
  const std::atomic<bool>* stop = nullptr;
  /// Hears what the search is doing, on the caller's thread.
  std::function<void(std::string_view)> progress = {};

  [[nodiscard]] bool stopped() const {
    return stop != nullptr && stop->load(std::memory_order_relaxed);
  }
};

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
