// Which graph a spec gets: its own, the smallest, or a shallower one that fits.
#include "synth/flow/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <utility>
#include <variant>

#include "mixgraph/core/planarity.h"
#include "mixgraph/core/validate.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "netlist/figures/figures.h"
#include "netlist/route.h"
#include "synth/flow.h"
#include "synth/flow/files.h"
#include "synth/flow/lay_out.h"
#include "synth/flow/on_board.h"
#include "synth/solve/advice.h"
#include "synth/solve/area.h"
#include "synth/solve/load.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Control;
using mixgraph::Outcome;
using mixgraph::Status;
using netlist::Netlist;

/// Each try is a whole search and layout. They are spread evenly from one under the smallest
/// graph's depth down to the least that is possible.
constexpr std::size_t shallower_tries = 4;

[[noreturn]] void refuse_algorithm(Diagnostic place, std::string_view cause) {
  place.message = fmt::format("{}; use --algorithm auto", cause);
  throw BadInput({place});
}

Outcome search(const Spec& spec, const Control& control, std::string_view algorithm) {
  if (control.progress) control.progress("searching");
  try {
    return solve(spec, control, algorithm);
  } catch (const mixgraph::NotApplicable& refusal) {
    refuse_algorithm(spec.job_place, refusal.what());
  }
}

/// Depth is what makes a chip long. If no graph fits, it throws the misfit that needs least area.
Design design_shallower(const Spec& spec, const Outcome& smallest, Misfit misfit,
                        const Control& control, const DesignOptions& options) {
  const auto area = [](netlist::Point size) {
    return mixgraph::Integer(mixgraph::Integer(size.x) * size.y);
  };
  const std::size_t least = least_depth(spec, smallest.graph);
  const std::size_t first = smallest.counts.depth - 1;
  // A chip that needed one layer should not need two for being made to fit.
  const bool avoids_vias = !spec.problem.limits.planar && mixgraph::is_planar(smallest.graph);
  Spec limited = spec;
  std::size_t depth = smallest.counts.depth;
  for (std::size_t step = 0; step < shallower_tries && depth > least && !control.stopped();
       ++step) {
    depth = std::min(depth - 1, first - (first - least) * step / (shallower_tries - 1));
    limited.problem.limits.depth = depth;
    if (control.progress) control.progress(fmt::format("it does not fit; trying depth {}", depth));
    limited.problem.limits.planar = spec.problem.limits.planar || avoids_vias;
    Outcome found = search(limited, control, options.algorithm);
    if (!found.has_graph() && avoids_vias) {
      limited.problem.limits.planar = spec.problem.limits.planar;
      found = search(limited, control, options.algorithm);
    }
    if (!found.has_graph()) break;
    depth = found.counts.depth;
    found = in_place_of(
        smallest, std::move(found), spec.problem,
        fmt::format(
            "The first graph, of {} mixers and depth {}, did not fit; this is a shallower one.",
            smallest.counts.mixers, smallest.counts.depth));
    std::variant<Netlist, Misfit> laid;
    try {
      laid = lay_out(spec, found, options.algorithm, options.route, control);
    } catch (const BadInput&) {
      break;  // Shallower graphs have more parts, and this one has too many already.
    }
    if (auto* chip = std::get_if<Netlist>(&laid)) return Design{std::move(found), std::move(*chip)};
    if (auto& other = std::get<Misfit>(laid); area(other.needs) < area(misfit.needs)) {
      misfit = std::move(other);
    }
  }
  if (options.route && !control.stopped() && !spec.minimizes_area) {
    limited.problem.limits = spec.problem.limits;
    limited.problem.limits.planar = spec.problem.limits.planar || avoids_vias;
    const Outcome found = in_place_of(
        smallest, solve_for_area(limited, smallest, control), spec.problem,
        fmt::format(
            "The first graph, of {} mixers and depth {}, did not fit; this one needs less area.",
            smallest.counts.mixers, smallest.counts.depth));
    if (found.graph != smallest.graph) {
      auto laid = lay_out(spec, found, options.algorithm, true, control);
      if (auto* chip = std::get_if<Netlist>(&laid)) return Design{found, std::move(*chip)};
    }
  }
  if (control.stopped()) misfit.error.message += "; with more time it may yet fit";
  throw BadInput({misfit.error});
}

/// The smallest graph if it fits, and otherwise a shallower one.
Design design_fitting(const Spec& spec, const Outcome& smallest, const Control& control,
                      const DesignOptions& options) {
  auto laid = lay_out(spec, smallest, options.algorithm, options.route, control);
  if (auto* chip = std::get_if<Netlist>(&laid)) return {smallest, std::move(*chip)};
  // A published method has one graph, whatever the limits.
  if (options.algorithm != "auto") throw BadInput({std::get<Misfit>(laid).error});
  return design_shallower(spec, smallest, std::get<Misfit>(std::move(laid)), control, options);
}

/// No other graph is tried if this one does not fit.
Design design_given(Outcome outcome, const Spec& spec, const Control& control, bool route,
                    std::string_view algorithm = given_algorithm) {
  if (spec.board) return design_on_board(spec, std::move(outcome), algorithm, false, control);
  if (!outcome.has_graph()) return {std::move(outcome), std::nullopt};
  auto laid = lay_out(spec, outcome, algorithm, route, control);
  if (const auto* misfit = std::get_if<Misfit>(&laid)) throw BadInput({misfit->error});
  return {std::move(outcome), std::get<Netlist>(std::move(laid))};
}

/// Nothing is proved of a load.
Outcome unproved(Outcome outcome, const Control& control) {
  outcome.status = Status::feasible;
  outcome.lower_bound = 0;
  outcome.remarks.assign(control.stopped() ? 1 : 0, std::string(mixgraph::stopped_remark));
  return outcome;
}

/// Of the graphs that load less than the smallest, the best that fits.
std::optional<Design> design_for_load(const Batch& smallest, const Control& control, bool route) {
  for (const Batch& batch : solve_for_load(smallest, control)) {
    Outcome outcome = unproved(batch.outcome, control);
    outcome.remarks.push_back(fmt::format(
        "It loads {}% of the stock that the smallest graph, of {} components, would.",
        mixgraph::decimal_text(mixgraph::fraction(100 * batch.load(), smallest.load()), 3),
        smallest.outcome.counts.components));
    try {
      return design_given(std::move(outcome), batch.spec, control, route, "auto");
    } catch (const BadInput&) {
      continue;  // it does not fit
    }
  }
  return std::nullopt;
}

/// Only a routed chip keeps a floorplan, but for the sides of a block with cells.
bool needs_routing(const Spec& spec, bool is_asked) {
  return is_asked ||
         (!spec.board && has_floorplan(spec.technology) && !has_only_sides(spec.technology));
}

/// What can be refused before any search.
void require_makeable(const Spec& spec, bool route) {
  if (spec.board && route) {
    throw BadInput(
        {spec.technology_places.error_at("board",
                                         "a board has no channels to route; leave out either the "
                                         "board, or --route and the formats of a routed chip")});
  }
  if (spec.board) require_board_holds(spec);
  if (spec.board && spec.minimizes_area) {
    throw BadInput({spec.technology_places.error_at(
        "board",
        "a board's area is fixed; leave out either the board, or 'area' from 'minimize'")});
  }
  if (spec.minimizes_load && std::ranges::all_of(spec.orders, [](const Spec::Order& order) {
        return order.volume_nl == 0;
      })) {
    throw BadInput({spec.technology_places.error_at(
        "minimize",
        "'load' is the stock that a volume takes; add a key such as 'volume: 50 uL', or minimize "
        "'reactant'")});
  }
  if (route || spec.minimizes_area) require_routable(spec.technology, spec.technology_places);
}

/// Tries what might make a chip hold that fails, and puts what does into its verdict.
void try_remedies(Design& design, netlist::Figures& figures, const Spec& spec,
                  const Control& control, const DesignOptions& options) {
  Netlist& chip = *design.chip;
  HoldingTest test{figures.errors};
  // A placed chip whose run works holds if its graph does. On any other, the run has a say too.
  if (!chip.is<netlist::Placed>() || (figures.runs && !figures.runs->work())) {
    if (figures.runs && !figures.runs->work()) {
      test.least_tolerance = *figures.verdict.holding_tolerance;
    }
    test.also = [&](const Spec& changed) {
      try {
        const Design other = design_unjudged(changed, control, options);
        return other.chip && figures_of(*other.chip).verdict.holds() == true;
      } catch (const BadInput&) {
        return false;  // its graph does not fit
      }
    };
  }
  const HoldingAdvice found = advise_holding(spec, design.outcome.graph, test, control);
  chip.summary.remedies = {found.tolerance, found.predilution};
  figures.verdict = verdict_on(chip, figures);
}

}  // namespace

void require_well_formed(const Spec& spec) {
  if (const auto fault = spec.board ? fault_of(*spec.board) : std::nullopt) {
    throw std::invalid_argument(fault->message);
  }
  require_well_formed(spec.problem);
  validate(spec.technology);
  if (spec.cycles < 1) throw std::invalid_argument("a spec needs at least one cycle");
  if (spec.problem.in_shares && spec.blended.size() != spec.problem.fluids.size()) {
    throw std::invalid_argument("a blend's spec needs an item of `blended` for each fluid");
  }
}

std::string name_at_fault(const GivenGraph& given, const mixgraph::Fault& fault) {
  if (!fault.node || *fault.node >= std::min(given.names.size(), given.graph.nodes.size())) {
    return "";
  }
  // A reservoir's fault names its target, and what the user wrote there is the source.
  const mixgraph::Node& node = given.graph.nodes[*fault.node];
  const bool by_source = node.kind == mixgraph::Kind::reservoir && node.from[0] < *fault.node;
  return given.names[by_source ? node.from[0] : *fault.node];
}

Outcome evaluate_given(const Spec& spec) {
  Outcome outcome = evaluate(spec.graph->graph, spec);
  if (!outcome.faults.empty()) {
    const mixgraph::Fault& first = outcome.faults[0];
    const std::string name = name_at_fault(*spec.graph, first);
    outcome.reason = name.empty() || !first.node
                         ? fmt::format("The spec's graph does not do the job: {}.", first.message)
                         : fmt::format("The spec's graph fails at {}: {} {}.",
                                       spec.graph->names[*first.node], name, first.message);
  }
  return outcome;
}

Design design_unjudged(const Spec& spec, const Control& control, const DesignOptions& options) try {
  if (!options.route && needs_routing(spec, false)) {
    return design_unjudged(spec, control, DesignOptions{options.algorithm, true});
  }
  require_well_formed(spec);
  require_makeable(spec, options.route);
  if (spec.graph) {
    if (options.algorithm != "auto") {
      refuse_algorithm(spec.graph->place, "the spec gives its own graph, so nothing is searched");
    }
    return design_given(evaluate_given(spec), spec, control, options.route);
  }
  require_workable_size(spec);
  if (options.route) require_routable_size(spec);
  Outcome outcome = search(spec, control, options.algorithm);
  if (!outcome.has_graph()) {
    advise_tolerance(outcome, spec, control);
    return {std::move(outcome), std::nullopt};
  }
  const bool chooses_graph = options.algorithm == "auto";
  if (spec.minimizes_load && chooses_graph) {
    if (auto design = design_for_load({spec, outcome}, control, options.route)) {
      return *std::move(design);
    }
    outcome = unproved(std::move(outcome), control);
  }
  if (spec.board) {
    return design_on_board(spec, std::move(outcome), options.algorithm, chooses_graph, control);
  }
  if (spec.minimizes_area && chooses_graph) outcome = solve_for_area(spec, outcome, control);
  Design design = design_fitting(spec, outcome, control, options);
  if (options.route && chooses_graph && !limits_size(spec.technology) && !spec.minimizes_area) {
    if (auto advice = area_advice(spec, outcome, control)) {
      design.advice.push_back(*std::move(advice));
    }
  }
  return design;
} catch (const netlist::RoutingStopped&) {
  Outcome undecided;
  undecided.status = mixgraph::Status::undecided;
  undecided.reason = "Routing was stopped before it found a layout; give it more time.";
  return {std::move(undecided), std::nullopt};
}

Design design_chip(const Spec& spec, const Control& control, const DesignOptions& options) {
  Design design = design_unjudged(spec, control, options);
  if (!design.chip) return design;
  if (control.progress) control.progress("judging the chip");
  const auto figures = std::make_shared<netlist::Figures>(figures_of(*design.chip));
  design.figures = figures;
  if (spec.graph || options.algorithm != "auto") return design;
  if (figures->verdict.holding_tolerance && spec.problem.device) {
    try_remedies(design, *figures, spec, control, options);
  } else if (figures->verdict.holding_tolerance) {
    design.advice.emplace_back(
        "This search was ideal. Without --ideal or 'ideal: true', it looks for a graph that holds "
        "on the device.");
  }
  if (spec.minimizes_load || spec.cycles == 1) return design;
  if (auto advice = load_advice({spec, design.outcome}, control)) {
    design.advice.push_back(*std::move(advice));
  }
  return design;
}

Design design_from_graph(const mixgraph::MixingGraph& graph, const Spec& spec,
                         const Control& control, bool route) {
  require_well_formed(spec);
  route = needs_routing(spec, route);
  require_makeable(spec, route);
  Design design = design_given(evaluate(graph, spec), spec, control, route);
  if (design.chip) design.figures = std::make_shared<netlist::Figures>(figures_of(*design.chip));
  return design;
}

Outcome check_spec(const Spec& spec, const Control& control, const DesignOptions& options) {
  require_well_formed(spec);
  require_makeable(spec, options.route);
  Outcome outcome;
  // Only the chip itself shows whether it fits, or can be routed.
  if (spec.graph || spec.board || needs_routing(spec, options.route) ||
      limits_size(spec.technology)) {
    outcome = design_unjudged(spec, control, options).outcome;
  } else {
    if (needs_search(spec.problem)) require_workable_size(spec);
    outcome = decide(spec, control);
    advise_tolerance(outcome, spec, control);
  }
  if (!outcome.is_solvable()) return outcome;
  require_workable_size(spec, sizes_of({"netlist"}, {options.route}));
  Outcome promise;
  promise.status = Status::feasible;
  return promise;
}

Made make_chip(const Spec& spec, const Destination& destination, const Control& control,
               DesignOptions options) {
  options.route =
      needs_routing(spec, options.route || !routed_format_in(destination.formats).empty());
  check_files_of(spec, destination, options.route);
  Made made{design_chip(spec, control, options), {}};
  if (made.design.chip) {
    if (control.progress) control.progress("writing");
    made.written = write_checked(*made.design.chip, *made.design.figures, destination,
                                 {stem_of(spec.name), spec.files});
  }
  return made;
}

}  // namespace synth
