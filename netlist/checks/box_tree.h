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

class BoxTree {
 public:
  struct Item {
    Rect bounds;
    std::uint32_t index;
  };

  explicit BoxTree(std::vector<Item> items) : items_(std::move(items)) {
    if (!items_.empty()) build(items_);
  }

  /// Calls `visit(i, j)` with i < j for the indices of each two items that are within `reach`,
  /// until it returns false.
  template <class Visit>
  void for_each_near_pair(double reach, const Visit& visit) const {
    if (!nodes_.empty()) search(nodes_[0], nodes_[0], reach, visit);
  }

 private:
  static constexpr std::size_t leaf_items = 8;

  /// The first child of a node stands right after it.
  struct Node {
    Rect bounds;
    std::span<const Item> items;
    std::size_t second_child = 0;

    [[nodiscard]] bool is_leaf() const { return second_child == 0; }
  };

  void build(std::span<Item> items) {
    Rect bounds = items[0].bounds;
    for (const Item& item : items) bounds = bounds.with(item.bounds.low).with(item.bounds.high);
    const std::size_t node = nodes_.size();
    nodes_.push_back({bounds, items});
    if (items.size() <= leaf_items) return;
    const auto along = bounds.size().x > bounds.size().y ? &Vec::x : &Vec::y;
    const std::size_t half = items.size() / 2;
    std::ranges::nth_element(items, items.begin() + static_cast<long>(half), {},
                             [&](const Item& item) { return item.bounds.centre().*along; });
    build(items.first(half));
    nodes_[node].second_child = nodes_.size();
    build(items.subspan(half));
  }

  template <class Visit>
  static bool search_leaves(const Node& a, const Node& b, double reach, const Visit& visit) {
    for (std::size_t i = 0; i < a.items.size(); ++i) {
      const Item& one = a.items[i];
      for (const Item& other : &a == &b ? a.items.subspan(i + 1) : b.items) {
        if (are_within(reach, one.bounds, other.bounds) &&
            !visit(std::min(one.index, other.index), std::max(one.index, other.index))) {
          return false;
        }
      }
    }
    return true;
  }

  template <class Visit>
  bool search(const Node& a, const Node& b, double reach, const Visit& visit) const {
    if (!are_within(reach, a.bounds, b.bounds)) return true;
    if (a.items.size() < b.items.size()) return search(b, a, reach, visit);
    if (a.is_leaf()) return search_leaves(a, b, reach, visit);
    const Node& first = (&a)[1];
    const Node& second = nodes_[a.second_child];
    if (&a != &b) return search(first, b, reach, visit) && search(second, b, reach, visit);
    return search(first, first, reach, visit) && search(first, second, reach, visit) &&
           search(second, second, reach, visit);
  }

  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

}  // namespace netlist::checks
