// Lists of indices, and one stable sort for every search. Each instance of the standard's takes a
// third of a second to compile, and no inner loop sorts.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace mixgraph {

using Indices = std::vector<std::uint32_t>;

/// So many numbers in a row.
Indices indices(std::size_t count, std::size_t first = 0);

/// The numbers under `count` that pass the test.
Indices indices_where(std::size_t count, const std::function<bool(std::uint32_t)>& test);

/// The numbers under `count`, each after those that come `before` it. Ties stay in rising order.
Indices stable_order(std::size_t count,
                     const std::function<bool(std::uint32_t, std::uint32_t)>& before);

/// The numbers under `count`, by rising `key`.
template <class Key>
Indices order_by(std::size_t count, const Key& key) {
  return stable_order(count, [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
}

/// Items of equal keys keep their order.
template <class Item, class Key>
void sort_by(std::vector<Item>& items, const Key& key) {
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const std::uint32_t i : order_by(items.size(), [&](std::uint32_t at) -> decltype(auto) {
         return std::invoke(key, items[at]);
       })) {
    sorted.push_back(std::move(items[i]));
  }
  items = std::move(sorted);
}

}  // namespace mixgraph
