// The connected parts of a graph, found as its edges arrive.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <cstdint>

namespace netlist {

class UnionFind {
 public:
  explicit UnionFind(std::size_t vertices) : sets_(vertices) {}

  /// A vertex that stands for all those connected to `vertex`.
  std::uint32_t find(std::uint32_t vertex) { return sets_.find_set(vertex); }

  /// False if they were connected already.
  bool unite(std::uint32_t a, std::uint32_t b) {
    if (find(a) == find(b)) return false;
    sets_.union_set(a, b);
    return true;
  }

 private:
  boost::disjoint_sets_with_storage<> sets_;
};

}  // namespace netlist
