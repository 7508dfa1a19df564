#include "mixgraph/checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <map>
#include <utility>

#include "mixgraph/core/validate.h"
#include "mixgraph/margins/check.h"

namespace mixgraph {
namespace {

/// Follows a droplet upstream, to see that it is mixed from finished steps.
class StepTracer {
 public:
  /// `held` has what each node gives.
  StepTracer(const MixingGraph& graph, const Problem& problem, const std::vector<Mixture>& held)
      : nodes_(graph.nodes), problem_(problem), held_(held) {}

  /// What is wrong with the way in which `source` makes `target`; empty if nothing is.
  std::string flaw(NodeId source, const Target& target) {
    if (target.made_from.empty()) return "";
    const Mixture added = problem_.added_to(target);
    for (const auto& [fluid, share] : beside_steps(source, target.made_from)) {
      if (added[fluid] > 0) continue;
      return fmt::format("has {} that did not come in a finished droplet of {}",
                         problem_.fluids[fluid].name, names_of(target.made_from));
    }
    for (const Portion& portion : target.made_from) {
      Rational taken = 1;
      for (const auto& [fluid, share] : beside_steps(source, {portion})) taken -= share;
      if (taken > 0 && taken >= least_of(portion, target)) continue;
      return fmt::format("takes only {} of its volume from finished droplets of {}, in place of {}",
                         short_text(taken), names_of({portion}), short_text(portion.share));
    }
    return "";
  }

 private:
  [[nodiscard]] std::string names_of(const std::vector<Portion>& portions) const {
    std::string names;
    for (const Portion& portion : portions) {
      names += (names.empty() ? "" : " or ") + problem_.steps[portion.step].name;
    }
    return names;
  }

  /// Less of a step, at its strongest, would leave the target too weak without another source.
  [[nodiscard]] Rational least_of(const Portion& portion, const Target& target) const {
    const Target& step = problem_.steps[portion.step];
    std::optional<Rational> least;
    for (std::size_t f = 0; f < step.ideal.size(); ++f) {
      if (step.ideal[f] <= 0 || target.ideal[f] <= 0 || problem_.fluids[f].is_buffer) continue;
      const Rational own = target.low[f] / target.ideal[f] * step.ideal[f] / step.high[f];
      least = std::min(own, least.value_or(own));
    }
    return portion.share * least.value_or(0);
  }

  bool is_finished(NodeId id, std::uint32_t step) {
    if (!problem_.steps[step].accepts(held_[id])) return false;
    const auto [entry, is_new] = finished_.try_emplace({id, step});
    if (is_new) entry->second = flaw(id, problem_.steps[step]).empty();
    return entry->second;
  }

  /// The share of each fluid that reaches `source` through no finished droplet of these steps.
  std::map<std::uint32_t, Rational> beside_steps(NodeId source, const std::vector<Portion>& steps) {
    std::map<std::uint32_t, Rational> fluids;
    std::map<NodeId, Rational, std::greater<>> open = {{source, 1}};
    while (!open.empty()) {
      const auto next = open.extract(open.begin());
      const Node& node = nodes_[next.key()];
      const auto is_step = [&](const Portion& portion) {
        return is_finished(next.key(), portion.step);
      };
      if (std::ranges::any_of(steps, is_step)) continue;
      if (node.kind == Kind::dispenser) fluids[node.label] += next.mapped();
      for (const NodeId above : node.sources()) open[above] += next.mapped() / 2;
    }
    return fluids;
  }

  const std::vector<Node>& nodes_;
  const Problem& problem_;
  const std::vector<Mixture>& held_;
  std::map<std::pair<NodeId, std::uint32_t>, bool> finished_;
};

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
      if (!problem_.steps.empty()) held_[id] = waiting[id].values;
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
    if (const std::string flaw = steps_.flaw(nodes_[id].from[0], target); !flaw.empty()) {
      faults_.push_back({id, flaw});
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
  /// What each node gives, kept only where there are steps.
  std::vector<Mixture> held_ = std::vector<Mixture>(problem_.steps.empty() ? 0 : nodes_.size());
  StepTracer steps_{graph_, problem_, held_};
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
