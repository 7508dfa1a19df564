#include "mixgraph/checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <utility>

#include "mixgraph/core/validate.h"
#include "mixgraph/margins/check.h"

namespace mixgraph {
namespace {

class Checker {
 public:
  Checker(const MixingGraph& graph, const Problem& problem)
      : graph_(graph),
        nodes_(graph.nodes),
        problem_(problem),
        dispensed_(problem.fluids.size()),
        collected_(problem.targets.size()) {}

  std::vector<Fault> run() {
    check_wiring();
    if (faults_.empty()) {
      replay();
      check_totals();
    }
    return std::move(faults_);
  }

 private:
  struct Droplet {
    std::vector<Rational> values;
    std::size_t depth = 0;
    int copies = 0;
  };

  void check_wiring() {
    std::vector<std::size_t> takers(nodes_.size());
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      const Node& node = nodes_[id];
      if (node.kind > Kind::waste) faults_.push_back({id, "is of no known kind"});
      for (const NodeId source : node.sources()) {
        if (source < id) {
          ++takers[source];
        } else {
          faults_.push_back({id, "takes a droplet that is not made before it"});
        }
      }
      if (node.kind == Kind::dispenser && node.label >= dispensed_.size()) {
        faults_.push_back({id, "dispenses an unknown fluid"});
      }
      if (node.kind == Kind::reservoir && node.label >= collected_.size()) {
        faults_.push_back({id, "collects an unknown target"});
      }
    }
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      const std::size_t given = outlets(nodes_[id].kind);
      if (takers[id] == given) continue;
      faults_.push_back(
          {id, fmt::format("gives {} droplets, but {} are taken", given, takers[id])});
    }
  }

  void replay() {
    std::vector<Droplet> waiting(nodes_.size());
    const auto take = [&](NodeId id) {
      return --waiting[id].copies == 0 ? std::move(waiting[id]) : waiting[id];
    };
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      const Node& node = nodes_[id];
      if (node.kind == Kind::dispenser) {
        ++dispensed_[node.label];
        waiting[id] = {problem_.fluids[node.label].value, 0, 1};
        continue;
      }
      Droplet droplet = take(node.from[0]);
      if (node.kind == Kind::mixer) {
        const Droplet other = take(node.from[1]);
        for (std::size_t i = 0; i < other.values.size(); ++i) {
          droplet.values[i] += other.values[i];
          droplet.values[i] /= 2;
        }
        waiting[id] = {std::move(droplet.values), std::max(droplet.depth, other.depth) + 1, 2};
        depth_ = std::max(depth_, waiting[id].depth);
        ++mixers_;
      } else if (node.kind == Kind::reservoir) {
        check_delivery(id, droplet);
      } else {
        ++waste_;
      }
    }
  }

  void check_delivery(NodeId id, const Droplet& droplet) {
    const Target& target = problem_.targets[nodes_[id].label];
    ++collected_[nodes_[id].label];
    for (std::size_t i = 0; i < droplet.values.size(); ++i) {
      const Rational& value = droplet.values[i];
      if (target.low[i] <= value && value <= target.high[i]) continue;
      const std::string of = problem_.in_shares ? " of " + problem_.fluids[i].name : "";
      faults_.push_back({id, fmt::format("holds {}{}, but target {} asks for {}", short_text(value),
                                         of, target.name, short_text(target.ideal[i]))});
      return;
    }
  }

  void check_totals() {
    for (std::size_t t = 0; t < collected_.size(); ++t) {
      const Target& target = problem_.targets[t];
      if (collected_[t] == target.droplets) continue;
      fail(fmt::format("target {} gets {} droplets, not {}", target.name, collected_[t],
                       target.droplets));
    }
    for (std::size_t f = 0; f < dispensed_.size(); ++f) {
      const Fluid& fluid = problem_.fluids[f];
      check_limit(dispensed_[f], fluid.supply, "the number of droplets of " + fluid.name,
                  "its 'supply'");
    }
    if (problem_.job == Job::mix && waste_ > 0) fail("perfect mixing may waste nothing");
    check_limit(depth_, problem_.limits.depth, "the depth", "'limits'");
    check_limit(mixers_, problem_.limits.mixers, "the number of mixers", "'limits'");
    check_limit(waste_, problem_.limits.waste, "the waste", "'limits'");
    if (problem_.limits.planar && must_cross(graph_)) {
      fail("channels must cross, and the chip has one layer");
    }
  }

  void check_limit(std::size_t found, std::optional<std::size_t> most, const std::string& what,
                   std::string_view key) {
    if (most && found > *most) {
      fail(fmt::format("{} is {}, over the {} allowed by {}", what, found, *most, key));
    }
  }

  void fail(std::string message) { faults_.push_back({std::nullopt, std::move(message)}); }

  const MixingGraph& graph_;
  const std::vector<Node>& nodes_;
  const Problem& problem_;
  std::vector<std::size_t> dispensed_;
  std::vector<std::size_t> collected_;
  std::size_t mixers_ = 0;
  std::size_t waste_ = 0;
  std::size_t depth_ = 0;
  std::vector<Fault> faults_;
};

}  // namespace

std::vector<Fault> check_graph(const MixingGraph& graph, const Problem& problem) {
  require_mixtures(problem);
  std::vector<Fault> faults = Checker(graph, problem).run();
  return faults.empty() ? check_margins(graph, problem) : faults;
}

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
