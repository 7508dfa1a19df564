#include "synth/flow/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "mixgraph/margins/check.h"
#include "netlist/figures/phrases.h"
#include "netlist/model/technology_keys.h"
#include "netlist/model/topology.h"
#include "synth/solve/solve.h"
#include "synth/spec/rewrite.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using mixgraph::Mixture;
using mixgraph::Outcome;
using mixgraph::plain_text;
using mixgraph::Rational;
using mixgraph::short_text;
using mixgraph::Status;
using netlist::Kind;

/// Up to this size a fast search takes about a second, and is run to test a claimed bound.
constexpr std::size_t most_mixers_searched_again = 200;

std::string strength(const std::optional<Rational>& concentration, const std::string& unit) {
  return concentration ? short_text(*concentration) + (unit.empty() ? "" : " " + unit)
                       : "no concentration";
}

std::string or_none(const std::string& text) { return text.empty() ? "none" : text; }

class Audit {
 public:
  Audit(const netlist::Netlist& chip, Spec spec)
      : chip_(chip),
        spec_(std::move(spec)),
        fluids_(by_name(spec_.problem.fluids)),
        targets_(by_name(spec_.problem.targets)),
        topology_(topology_of(chip)) {}

  netlist::Inspection run() && {
    if (chip_.in_shares != spec_.problem.in_shares) {
      fail("job", chip_.in_shares ? "it is a blend, and the spec is not"
                                  : "the spec is a blend, and it is not");
      return std::move(inspection_);
    }
    compare_fluids();
    if (const std::optional<mixgraph::MixingGraph> graph = graph_in_spec_terms()) {
      // More droplets in fewer cycles give the volume too.
      fit_cycles(spec_, *graph);
      replay(*graph);
      for (const netlist::Target& target : chip_.targets) compare_target(target);
    }
    compare_device();
    return std::move(inspection_);
  }

 private:
  void fail(std::string rule, std::string message) {
    inspection_.faults.push_back({"", std::move(message), std::move(rule)});
  }

  void fail_at(mixgraph::NodeId node, std::string rule, std::string message) {
    const netlist::Component& part = chip_.components[topology_.order[node]];
    inspection_.faults.push_back({part.id, std::move(message), std::move(rule)});
    if (!chip_.is<netlist::OnBoard>()) {
      inspection_.faults.back().place = chip_.footprint(part).box.centre();
    }
  }

  void compare(std::string rule, std::string_view what, const std::string& here,
               const std::string& asked) {
    if (here == asked) return;
    fail(std::move(rule), fmt::format("{} is {} here, and {} by the spec", what, here, asked));
  }

  void compare_fluids() {
    const std::vector<netlist::Fluid> all_asked = fluids_of(spec_);
    for (const netlist::Fluid& fluid : chip_.fluids) {
      const auto found = fluids_.find(fluid.name);
      if (found == fluids_.end()) continue;
      const netlist::Fluid& asked = all_asked[found->second];
      const std::string& unit = chip_.in_shares ? fluid.unit : chip_.unit;
      const std::string& asked_unit = chip_.in_shares ? asked.unit : spec_.unit;
      if ((fluid.concentration || !chip_.in_shares) &&
          (fluid.concentration != asked.concentration || unit != asked_unit)) {
        fail("fluid", fmt::format("fluid {} has {} here, and {} in the spec", fluid.name,
                                  strength(fluid.concentration, unit),
                                  strength(asked.concentration, asked_unit)));
      }
      compare("fluid", "the predilution of " + fluid.name, std::to_string(fluid.predilution),
              std::to_string(asked.predilution));
      compare("fluid", "the solvent of " + fluid.name, or_none(fluid.solvent),
              or_none(asked.solvent));
      // A netlist of release 1.0 states neither.
      if (!fluid.cost) continue;
      const mixgraph::Fluid& weighed = spec_.problem.fluids[found->second];
      compare("fluid", "the cost of " + fluid.name, plain_text(*fluid.cost),
              plain_text(spec_.cost_of_weight.value_or(1) * weighed.weight));
      if (!chip_.in_shares) continue;
      compare("fluid", "fluid " + fluid.name, fluid.is_buffer ? "the buffer" : "a stock",
              weighed.is_buffer ? "the buffer" : "a stock");
    }
  }

  /// With the spec's labels; nothing if the chip has a fluid or a target that the spec does not.
  std::optional<mixgraph::MixingGraph> graph_in_spec_terms() {
    mixgraph::MixingGraph graph = graph_of(chip_, topology_);
    bool all_known = true;
    for (mixgraph::NodeId n = 0; n < graph.nodes.size(); ++n) {
      mixgraph::Node& node = graph.nodes[n];
      const bool dispenses = node.kind == Kind::dispenser;
      if (!dispenses && node.kind != Kind::reservoir) continue;
      const std::string& name =
          dispenses ? chip_.fluids[node.label].name : chip_.targets[node.label].name;
      const Index& known = dispenses ? fluids_ : targets_;
      if (const auto found = known.find(name); found != known.end()) {
        node.label = found->second;
        continue;
      }
      all_known = false;
      fail_at(n, dispenses ? "fluid" : "target",
              fmt::format("{} {}, which the spec does not have",
                          dispenses ? "dispenses" : "collects", name));
    }
    return all_known ? std::optional(std::move(graph)) : std::nullopt;
  }

  void replay(const mixgraph::MixingGraph& graph) {
    // The netlist says which costs its bound is of, since an option may have replaced the spec's.
    Spec asked = spec_;
    asked.problem.device.reset();
    const std::vector<mixgraph::Cost>& costs = chip_.summary.minimize;
    const bool has_bound = !costs.empty() && std::ranges::max(costs) < mixgraph::Cost::area;
    if (has_bound) asked.problem.minimize = costs;
    const Outcome outcome = evaluate(graph, asked);
    for (const mixgraph::Fault& fault : outcome.faults) {
      if (fault.node) {
        fail_at(*fault.node, "job", fault.message);
      } else {
        fail("job", fault.message);
      }
    }
    const mixgraph::Counts counts = count(graph, spec_.problem);
    compare("cost", "the reactant", std::to_string(chip_.summary.counts.reactant),
            std::to_string(counts.reactant));
    if (const auto& stated = chip_.summary.reactant_cost) {
      compare("cost", "the reactant's cost", plain_text(*stated),
              plain_text(spec_.cost_of_weight.value_or(1) * counts.weighted_reactant));
    }
    if (outcome.has_graph() && has_bound) test_bound(asked, outcome);
  }

  /// A bound or an optimum may rest on a search, which a netlist does not hold.
  void test_bound(const Spec& asked, const Outcome& own) {
    const std::vector<mixgraph::Cost>& costs = asked.problem.minimize;
    Rational claimed = chip_.summary.lower_bound;
    if (costs[0] == mixgraph::Cost::reactant) claimed /= asked.cost_of_weight.value_or(1);
    const bool claims_optimum = chip_.summary.status == Status::optimal;
    if (claimed <= own.lower_bound && (!claims_optimum || own.status == Status::optimal)) return;

    if (own.counts.mixers <= most_mixers_searched_again && has_the_same_tolerances()) {
      const Outcome found = solve(asked, {mixgraph::Effort::fast});
      const auto cost_in = [](const Outcome& outcome) {
        return [&outcome](mixgraph::Cost cost) { return outcome.counts.of(cost); };
      };
      const bool beats_bound = found.has_graph() && found.counts.of(costs[0]) < claimed;
      const bool beats_chip =
          found.has_graph() &&
          std::ranges::lexicographical_compare(costs, costs, {}, cost_in(found), cost_in(own));
      if ((beats_bound || (claims_optimum && beats_chip)) && !only_chip_has_margins(own, found)) {
        fail("bound",
             fmt::format("it claims {}, but a graph of {} mixers and {} components does better",
                         beats_bound ? "a lower bound of " + plain_text(chip_.summary.lower_bound)
                                     : "to be optimal",
                         found.counts.mixers, found.counts.components));
        return;
      }
      const bool proves_optimum = found.status == Status::optimal && !beats_chip;
      if (claimed <= found.lower_bound && (!claims_optimum || proves_optimum)) return;
    }
    inspection_.notices.push_back(
        fmt::format("The netlist's {} rests on a search that was not repeated in full.",
                    claims_optimum ? "status 'optimal'" : "lower bound"));
  }

  /// A chip that was designed with `--split-error` was held to more than its spec says.
  [[nodiscard]] bool only_chip_has_margins(const Outcome& own, const Outcome& other) const {
    mixgraph::Problem uneven = spec_.problem;
    uneven.split_error = errors_of(chip_).split;
    return check_margins(own.graph, uneven).empty() && !check_margins(other.graph, uneven).empty();
  }

  /// `values` of the chip's fluids as the spec orders them, or `otherwise` for one that it lacks.
  [[nodiscard]] Mixture in_spec_order(const Mixture& values, Mixture otherwise) const {
    if (!chip_.in_shares) return values;
    for (std::size_t f = 0; f < values.size(); ++f) {
      if (const auto found = fluids_.find(chip_.fluids[f].name); found != fluids_.end()) {
        otherwise[found->second] = values[f];
      }
    }
    return otherwise;
  }

  [[nodiscard]] bool has_the_same_tolerances() const {
    return std::ranges::all_of(chip_.targets, [&](const netlist::Target& target) {
      const auto found = targets_.find(target.name);
      if (found == targets_.end() || target.low.empty()) return false;
      const mixgraph::Target& asked = spec_.problem.targets[found->second];
      return in_spec_order(target.low, asked.low) == asked.low &&
             in_spec_order(target.high, asked.high) == asked.high;
    });
  }

  /// A narrower tolerance than the spec's is no fault: what holds within it holds within that too.
  void compare_target(const netlist::Target& target) {
    if (!targets_.contains(target.name)) return;
    const mixgraph::Target& asked = spec_.problem.targets[targets_.at(target.name)];
    const Mixture requested = in_spec_order(target.requested, asked.ideal);
    const Mixture low = target.low.empty() ? asked.low : in_spec_order(target.low, asked.low);
    const Mixture high = target.high.empty() ? asked.high : in_spec_order(target.high, asked.high);
    for (std::size_t v = 0; v < requested.size(); ++v) {
      if (requested[v] == asked.ideal[v] && low[v] >= asked.low[v] && high[v] <= asked.high[v]) {
        continue;
      }
      const std::string what =
          target.name + (chip_.in_shares ? "'s share of " + spec_.problem.fluids[v].name : "");
      if (requested[v] != asked.ideal[v]) {
        fail("target", fmt::format("{} is requested as {} here, and the spec asks for {}", what,
                                   short_text(requested[v]), short_text(asked.ideal[v])));
      } else {
        fail("target", fmt::format("the tolerance of {} is from {} to {} here, and from {} to {} "
                                   "by the spec",
                                   what, short_text(low[v]), short_text(high[v]),
                                   short_text(asked.low[v]), short_text(asked.high[v])));
      }
      return;
    }
  }

  void compare_device() {
    const bool on_board = chip_.is<netlist::OnBoard>();
    const mixgraph::DeviceErrors own = errors_of(chip_);
    const mixgraph::DeviceErrors asked =
        spec_.board ? spec_.board->errors : spec_.technology.errors;
    if (own != asked && std::ranges::count(assumed_keys(chip_), "droplet.split_error") == 0) {
      inspection_.notices.push_back(
          fmt::format("The netlist's worst errors are for a device on which {}, and not {} and {}.",
                      netlist::errors_text(own), netlist::percent(asked.split),
                      netlist::percent(asked.dispense)));
    }
    if (std::optional<netlist::Board> board = spec_.board) {
      board->errors = own;
      // A saved run keeps its own, whatever the default has become.
      if (on_board && !spec_.technology_places.states("board.mix_moves") &&
          board->mix_moves != chip_.board().mix_moves &&
          board->mix_moves == netlist::Board().mix_moves) {
        board->mix_moves = chip_.board().mix_moves;
        inspection_.notices.push_back(
            fmt::format("The netlist's board mixes in {} moves, which the spec does not state.",
                        board->mix_moves));
      }
      if (!on_board || chip_.board() != board) {
        fail("board", "the netlist does not have the spec's board");
      }
    } else if (!on_board) {
      compare("cycles", "the number of cycles", std::to_string(chip_.layout().cycles),
              std::to_string(spec_.cycles));
      compare_technology();
    }
  }

  void compare_technology() {
    netlist::Technology asked = spec_.technology;
    const netlist::Technology& own = chip_.technology();
    std::ranges::move(check_fit(chip_, asked), std::back_inserter(inspection_.faults));
    // These only limit a chip, and it has been held to the spec's; or they are the router's to set.
    asked.errors = own.errors;
    asked.max_width = own.max_width;
    asked.max_height = own.max_height;
    asked.substrate = own.substrate;
    asked.layers = std::min(asked.layers, own.layers);
    asked.outlets = own.outlets;
    if (asked.period_factor) asked.period_ms *= own.period_factor.value_or(1);
    for (const netlist::TechnologyKey& key : netlist::technology_keys()) {
      if (std::ranges::count(assumed_keys(chip_), key.path()) > 0) continue;
      if (key.section != "cells") {
        compare("technology", key.path(), key.text(own), key.text(asked));
      } else if (key.text(own) != key.text(asked)) {
        fail("technology", key.path() + " is not the spec's");
      }
    }
  }

  const netlist::Netlist& chip_;
  Spec spec_;
  Index fluids_;
  Index targets_;
  netlist::Topology topology_;
  netlist::Inspection inspection_;
};

}  // namespace

netlist::Inspection check_against(const netlist::Netlist& chip, const Spec& spec) {
  return Audit(chip, spec).run();
}

}  // namespace synth
