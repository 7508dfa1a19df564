#include "mixgraph/core/validate.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace mixgraph {
namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(std::string("a problem needs ") + what);
}

[[noreturn]] void refuse(std::size_t node, const char* why) {
  throw std::invalid_argument("node " + std::to_string(node) + " of the graph " + why);
}

}  // namespace

void require_mixtures(const Problem& problem) {
  const std::size_t values = problem.in_shares ? problem.fluids.size() : 1;
  for (const Fluid& fluid : problem.fluids) {
    require(fluid.value.size() == values, "mixtures of one size");
    require(!fluid.solvent || (problem.in_shares && *fluid.solvent < values &&
                               !problem.fluids[*fluid.solvent].solvent),
            "solvents that are fluids of a blend, and have none themselves");
  }
  for (const auto* products : {&problem.steps, &problem.targets}) {
    for (std::size_t t = 0; t < products->size(); ++t) {
      const Target& target = (*products)[t];
      require(target.ideal.size() == values && target.low.size() == values &&
                  target.high.size() == values,
              "mixtures of one size");
      for (const Portion& portion : target.made_from) {
        require(portion.step < (products == &problem.steps ? t : problem.steps.size()) &&
                    portion.share > 0,
                "some of each step that a target is made from, and that step listed first");
      }
    }
  }
}

void require_well_formed(const Problem& problem) {
  require(!problem.fluids.empty() && !problem.targets.empty() && !problem.minimize.empty(),
          "a fluid, a target and a cost");
  require(problem.job <= Job::reach && std::ranges::max(problem.minimize) <= Cost::depth,
          "a known job and known costs");
  for (const DeviceErrors& errors : {problem.demanded(), problem.device.value_or(DeviceErrors())}) {
    require(errors.split >= 0 && errors.split < 1, "a split error from 0 to under 1");
    require(errors.dispense >= 0 && errors.dispense < 1, "a dispense error from 0 to under 1");
  }
  require_mixtures(problem);
  for (std::size_t f = 0; problem.in_shares && f < problem.fluids.size(); ++f) {
    const Mixture& shares = problem.fluids[f].value;
    require(shares[f] == 1 && std::ranges::count(shares, 0) + 1 == std::ssize(shares),
            "fluids that hold nothing but themselves, if it is in shares");
  }
  for (const Fluid& fluid : problem.fluids) {
    require(fluid.weight >= 0, "no negative weight");
    require(fluid.supply > 0U || problem.job == Job::dilute || problem.job == Job::blend,
            "a supply of each fluid of a pool");
  }
  for (const Target& target : problem.targets) {
    require(target.droplets > 0 && target.accepts(target.ideal),
            "targets of at least one droplet, between their bounds");
  }
  require(problem.steps.empty() || (problem.job == Job::blend && !problem.tightest),
          "to be a blend with stated tolerances, if it has steps");
  require(problem.job == Job::reach || problem.in_shares == (problem.job == Job::blend),
          "shares for a blend, and concentrations otherwise");
  require(problem.job != Job::dilute ||
              (problem.fluids.size() == 2 && problem.fluids[0].value > problem.fluids[1].value),
          "a stock and a weaker buffer to dilute");
  require(problem.job != Job::mix ||
              (problem.targets.size() == 1 && problem.targets[0].ideal[0] == pool_mean(problem) &&
               problem.target_droplets() == problem.supplied_droplets().size()),
          "the whole pool at its mean as the target of a mix");
}

void require_upstream_first(const MixingGraph& graph) {
  for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
    if (graph.nodes[id].kind > Kind::waste) refuse(id, "is of no known kind");
    for (const NodeId source : graph.nodes[id].sources()) {
      if (source >= id) refuse(id, "takes a droplet that is not made before it");
      if (outlets(graph.nodes[source].kind) == 0) {
        refuse(id, "takes from a node that gives nothing");
      }
    }
  }
}

void require_known_fluids(const MixingGraph& graph, std::size_t fluids) {
  for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (node.kind == Kind::dispenser && node.label >= fluids) {
      refuse(id, "dispenses an unknown fluid");
    }
  }
}

}  // namespace mixgraph
