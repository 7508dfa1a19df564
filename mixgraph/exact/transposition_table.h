// The pools from which a search has failed, and with how many mixers.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace mixgraph {

class TranspositionTable {
 public:
  /// Two independent hashes of a pool. Pools are told apart by 96 of their bits.
  struct Key {
    std::uint64_t first = 0;
    std::uint64_t second = 0;
  };

  /// -1 if the pool is not known.
  [[nodiscard]] int mixers(Key key) const {
    const Entry& entry = entries_[key.first & (entries_.size() - 1)];
    return entry.first == key.first && entry.second == static_cast<std::uint32_t>(key.second)
               ? entry.mixers
               : -1;
  }

  /// May forget another pool.
  void record(Key key, int mixers) {
    if (++recorded_ > entries_.size() / 2 && entries_.size() < max_entries) {
      for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(4 * entries_.size()))) {
        if (entry.mixers >= 0) entries_[entry.first & (entries_.size() - 1)] = entry;
      }
    }
    entries_[key.first & (entries_.size() - 1)] = {key.first,
                                                   static_cast<std::uint32_t>(key.second), mixers};
  }

 private:
  static constexpr std::size_t max_entries = 1 << 22;

  struct Entry {
    std::uint64_t first = 0;
    std::uint32_t second = 0;
    int mixers = -1;
  };

  std::vector<Entry> entries_ = std::vector<Entry>(1 << 8);
  std::size_t recorded_ = 0;
};

}  // namespace mixgraph
