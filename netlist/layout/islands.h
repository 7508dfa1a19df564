// Connected parts of a graph, found as its edges arrive.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <cstdint>

namespace netlist {

class Islands {
 public:
  explicit Islands(std::size_t vertices) : sets_(vertices) {}

  /// A vertex that stands for all those joined to `vertex`.
  std::uint32_t of(std::uint32_t vertex) { return sets_.find_set(vertex); }

  /// False if they were joined already.
  bool join(std::uint32_t a, std::uint32_t b) {
    if (of(a) == of(b)) return false;
    sets_.union_set(a, b);
    return true;
  }

 private:
  boost::disjoint_sets_with_storage<> sets_;
};

}  // namespace netlist
