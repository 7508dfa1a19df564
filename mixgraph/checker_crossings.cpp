#include "mixgraph/checker_crossings.h"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>

namespace mixgraph {

bool must_cross(const MixingGraph& graph) {
  // Node i takes its droplets at vertex 2i, and gives them at vertex 2i + 1.
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> drawing(2 *
                                                                              graph.nodes.size());
  for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.kind != Kind::mixer) continue;
    boost::add_edge(2 * id, 2 * id + 1, drawing);
    boost::add_edge(2 * std::size_t{node.from[0]} + 1, 2 * id, drawing);
    if (node.from[1] != node.from[0]) {
      boost::add_edge(2 * std::size_t{node.from[1]} + 1, 2 * id, drawing);
    }
  }
  return !graph.nodes.empty() && !boost::boyer_myrvold_planarity_test(drawing);
}

}  // namespace mixgraph
