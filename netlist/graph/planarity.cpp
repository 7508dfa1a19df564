#include "netlist/graph/planarity.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>

namespace netlist {
namespace {

/// A simple graph from which vertices of degree one or two can be taken, as they never decide
/// planarity. Most of a sparse mixing graph goes this way, and the test is far slower than this.
class Skeleton {
 public:
  explicit Skeleton(std::size_t vertices) : near_(vertices) {}

  void join(std::uint32_t a, std::uint32_t b) {
    const auto has_b = std::ranges::find(near_[a], b) != near_[a].end();
    if (a == b || has_b) return;
    near_[a].push_back(b);
    near_[b].push_back(a);
  }

  void reduce() {
    std::vector<std::uint32_t> pending(near_.size());
    for (std::uint32_t v = 0; v < pending.size(); ++v) pending[v] = v;
    while (!pending.empty()) {
      const std::uint32_t v = pending.back();
      pending.pop_back();
      if (near_[v].size() > 2) continue;
      for (const std::uint32_t other : near_[v]) {
        near_[other].erase(std::ranges::find(near_[other], v));
        pending.push_back(other);
      }
      if (near_[v].size() == 2) join(near_[v][0], near_[v][1]);
      near_[v].clear();
    }
  }

  [[nodiscard]] bool is_planar() const {
    std::vector<std::size_t> number(near_.size());
    std::size_t left = 0;
    for (std::size_t v = 0; v < near_.size(); ++v) number[v] = near_[v].empty() ? 0 : left++;
    if (left < 5) return true;
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(left);
    for (std::size_t v = 0; v < near_.size(); ++v) {
      for (const std::uint32_t other : near_[v]) {
        if (v < other) boost::add_edge(number[v], number[other], graph);
      }
    }
    return boost::boyer_myrvold_planarity_test(graph);
  }

 private:
  std::vector<boost::container::small_vector<std::uint32_t, 3>> near_;
};

}  // namespace

bool is_planar(std::size_t mixers, const std::vector<Link>& links) {
  Skeleton skeleton(2 * mixers);
  for (std::uint32_t m = 0; m < mixers; ++m) skeleton.join(2 * m, 2 * m + 1);
  for (const auto [from, to] : links) skeleton.join(2 * from + 1, 2 * to);
  skeleton.reduce();
  return skeleton.is_planar();
}

}  // namespace netlist
