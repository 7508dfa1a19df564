// How hard to search. Effort counts work, not seconds, so that every machine gives the same answer.
// Only `Control::stop` can make two runs differ.
#pragma once

#include <atomic>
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

}  // namespace mixgraph
