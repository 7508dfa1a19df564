#include "netlist/model/graphs.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <numeric>
#include <optional>

namespace netlist {
namespace {

using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                          boost::property<boost::edge_index_t, std::size_t>>;
/// For each vertex, its edges in clockwise order.
using Rotations = std::vector<std::vector<Graph::edge_descriptor>>;

void add_edge(std::size_t a, std::size_t b, Graph& graph) {
  boost::add_edge(a, b, num_edges(graph), graph);
}

/// Nothing if the graph is not planar.
std::optional<Rotations> rotations_of(const Graph& graph) {
  namespace with = boost::boyer_myrvold_params;
  Rotations rotations(num_vertices(graph));
  const bool planar =
      boost::boyer_myrvold_planarity_test(with::graph = graph, with::embedding = rotations.data());
  if (!planar) return std::nullopt;
  return rotations;
}

}  // namespace

bool is_planar(std::size_t mixers, const std::vector<Link>& links) {
  std::vector<boost::container::small_vector<std::uint32_t, 3>> near(2 * mixers);
  const auto join = [&](std::uint32_t a, std::uint32_t b) {
    if (a == b || std::ranges::count(near[a], b) > 0) return;
    near[a].push_back(b);
    near[b].push_back(a);
  };
  for (std::uint32_t m = 0; m < mixers; ++m) join(2 * m, 2 * m + 1);
  for (const auto [from, to] : links) join(2 * from + 1, 2 * to);

  // Vertices of degree one or two never decide planarity, so they are taken out. Most of a sparse
  // mixing graph goes this way, and the test is far slower than this.
  std::vector<std::uint32_t> pending(near.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    const std::uint32_t v = pending.back();
    pending.pop_back();
    if (near[v].size() > 2) continue;
    for (const std::uint32_t other : near[v]) {
      near[other].erase(std::ranges::find(near[other], v));
      pending.push_back(other);
    }
    if (near[v].size() == 2) join(near[v][0], near[v][1]);
    near[v].clear();
  }

  std::vector<std::size_t> number(near.size());
  std::size_t left = 0;
  for (std::size_t v = 0; v < near.size(); ++v) number[v] = near[v].empty() ? 0 : left++;
  if (left < 5) return true;  // no smaller graph holds K5 or K3,3
  Graph graph(left);
  for (std::size_t v = 0; v < near.size(); ++v) {
    for (const std::uint32_t other : near[v]) {
      if (v < other) add_edge(number[v], number[other], graph);
    }
  }
  return rotations_of(graph).has_value();
}

std::vector<RightPorts> planar_embedding(std::size_t mixers, const std::vector<Link>& links) {
  if (links.empty()) return {};
  // Joints and forks alternate. Then each link has a vertex, so that no two edges are parallel.
  Graph graph(2 * mixers + links.size());
  for (std::size_t m = 0; m < mixers; ++m) add_edge(2 * m, 2 * m + 1, graph);
  for (std::size_t i = 0; i < links.size(); ++i) {
    add_edge(2 * links[i].from + 1, 2 * mixers + i, graph);
    add_edge(2 * links[i].to, 2 * mixers + i, graph);
  }
  const Rotations rotations = rotations_of(graph).value();
  std::vector<RightPorts> ports(links.size());
  for (std::size_t junction = 0; junction < 2 * mixers; ++junction) {
    std::vector<std::size_t> around;
    for (const auto& edge : rotations[junction]) {
      around.push_back(source(edge, graph) + target(edge, graph) - junction);
    }
    if (around.size() < 3) continue;
    // Clockwise from the body come a joint's left and right ports, and a fork's right and left.
    std::ranges::rotate(around, std::ranges::min_element(around));
    const bool is_joint = junction % 2 == 0;
    ports[around[is_joint ? 2 : 1] - 2 * mixers][is_joint ? 1 : 0] = true;
  }
  return ports;
}

}  // namespace netlist
