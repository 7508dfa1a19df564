// Finds the pairs of boxes that lie near each other. A tree halves them again and again, so unlike
// a grid it needs no cell size, and long channels cost no more than short ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "netlist/model/plane.h"

namespace netlist::checks {

/// True if they are under `reach` apart both across and down.
inline bool are_within(double reach, const Rect& a, const Rect& b) {
  return a.low.x - b.high.x < reach && b.low.x - a.high.x < reach && a.low.y - b.high.y < reach &&
         b.low.y - a.high.y < reach;
}

struct Boxed {
  Rect bounds;
  std::uint32_t index;
};

class BoxTree {
 public:
  /// It reorders `items`, and refers to them.
  explicit BoxTree(std::span<Boxed> items) : items_(items) {
    if (!items.empty()) bounds_ = items[0].bounds;
    for (const Boxed& item : items) bounds_ = bounds_.with(item.bounds.low).with(item.bounds.high);
    if (items.size() <= leaf_items) return;
    const auto along = bounds_.size().x > bounds_.size().y ? &Vec::x : &Vec::y;
    const std::size_t half = items.size() / 2;
    std::ranges::nth_element(items, items.begin() + half, {},
                             [&](const Boxed& item) { return item.bounds.centre().*along; });
    halves_.reserve(2);
    for (const auto part : {items.first(half), items.subspan(half)}) halves_.emplace_back(part);
  }

  /// Calls `visit(i, j)` with i < j for the indices of each two items that are within `reach`,
  /// until it returns false.
  void for_each_near_pair(double reach, const auto& visit) const { search(*this, reach, visit); }

 private:
  static constexpr std::size_t leaf_items = 8;

  bool search(const BoxTree& other, double reach, const auto& visit) const {
    if (!are_within(reach, bounds_, other.bounds_)) return true;
    if (items_.size() < other.items_.size()) return other.search(*this, reach, visit);
    if (!halves_.empty()) {
      const BoxTree& first = halves_[0];
      const BoxTree& second = halves_[1];
      if (this != &other) {
        return first.search(other, reach, visit) && second.search(other, reach, visit);
      }
      return first.search(first, reach, visit) && first.search(second, reach, visit) &&
             second.search(second, reach, visit);
    }
    for (std::size_t i = 0; const Boxed& a : items_) {
      for (const Boxed& b : this == &other ? items_.subspan(++i) : other.items_) {
        if (!are_within(reach, a.bounds, b.bounds)) continue;
        if (!visit(std::min(a.index, b.index), std::max(a.index, b.index))) return false;
      }
    }
    return true;
  }

  std::span<const Boxed> items_;
  Rect bounds_;
  std::vector<BoxTree> halves_;
};

}  // namespace netlist::checks
