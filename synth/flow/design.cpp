// Which graph a spec gets: its own, the smallest, or a shallower one that fits.
#include "synth/flow/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <utility>
#include <variant>

#include "mixgraph/core/planarity.h"
#include "mixgraph/core/validate.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "netlist/figures/figures.h"
#include "netlist/io/writers.h"
#include "netlist/route.h"
#include "synth/flow.h"
#include "synth/flow/files.h"
#include "synth/flow/lay_out.h"
#include "synth/solve/advice.h"
#include "synth/solve/aims.h"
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

Outcome search(const Spec& spec, const Control& control, std::string_view algorithm) {
  if (control.progress) control.progress("searching");
  try {
    return solve(spec, control, algorithm);
  } catch (const mixgraph::NotApplicable& refusal) {
    throw BadInput(spec.job_place, fmt::format("{}; use --algorithm auto", refusal.what()));
  }
}

/// Depth is what makes a chip long. If no graph fits, it throws the misfit that needs least area.
Design design_shallower(const Spec& spec, const Outcome& smallest, Misfit misfit, bool route,
                        const Control& control) {
  const auto area = [](netlist::Point size) {
    return mixgraph::Integer(mixgraph::Integer(size.x) * size.y);
  };
  const auto as_second = [&](Outcome found, std::string_view gain) {
    return in_place_of(smallest, std::move(found), spec.problem,
                       fmt::format("The first graph, of {} mixers and depth {}, did not fit; {}.",
                                   smallest.counts.mixers, smallest.counts.depth, gain));
  };
  const std::size_t least = least_depth(spec, smallest.graph);
  const std::size_t first = smallest.counts.depth - 1;
  // A chip that needed one layer should not need two for being made to fit.
  const bool avoids_vias = !spec.problem.limits.planar && mixgraph::is_planar(smallest.graph);
  Spec flat = spec;
  flat.problem.limits.planar |= avoids_vias;
  std::size_t depth = smallest.counts.depth;
  for (std::size_t step = 0; step < shallower_tries && depth > least && !control.stopped();
       ++step) {
    depth = std::min(depth - 1, first - (first - least) * step / (shallower_tries - 1));
    if (control.progress) control.progress(fmt::format("it does not fit; trying depth {}", depth));
    Outcome found = solve_within(depth, flat, control);
    if (!found.has_graph() && avoids_vias) found = solve_within(depth, spec, control);
    if (!found.has_graph()) break;
    depth = found.counts.depth;
    found = as_second(std::move(found), "this is a shallower one");
    try {
      auto laid = lay_out(spec, found, "auto", route, control);
      if (auto* chip = std::get_if<Netlist>(&laid)) return {std::move(found), std::move(*chip)};
      const Misfit& other = std::get<Misfit>(laid);
      if (area(other.needs) < area(misfit.needs)) misfit = other;
    } catch (const BadInput&) {
      break;  // Shallower graphs have more parts, and this one has too many already.
    }
  }
  if (route && !control.stopped() && !spec.minimizes_area) {
    Outcome found = as_second(solve_for_area(flat, smallest, control), "this one needs less area");
    if (found.graph != smallest.graph) {
      auto laid = lay_out(spec, found, "auto", true, control);
      if (auto* chip = std::get_if<Netlist>(&laid)) return {std::move(found), std::move(*chip)};
    }
  }
  if (control.stopped()) {
    misfit.error.message += "; the search for a smaller chip was stopped early";
  }
  throw BadInput({misfit.error});
}

/// The chip of the outcome's graph, if it has one. Others are tried only if `may_search`.
Design design_of(Outcome outcome, const Spec& spec, const Control& control, bool route,
                 std::string_view algorithm = given_algorithm, bool may_search = false) {
  if (!outcome.has_graph()) return {std::move(outcome)};
  if (spec.board) return design_on_board(spec, outcome, algorithm, may_search, control);
  auto laid = lay_out(spec, outcome, algorithm, route, control);
  if (auto* chip = std::get_if<Netlist>(&laid)) return {std::move(outcome), std::move(*chip)};
  if (!may_search) throw BadInput({std::get<Misfit>(laid).error});
  return design_shallower(spec, outcome, std::get<Misfit>(laid), route, control);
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
      return design_of(std::move(outcome), batch.spec, control, route, "auto");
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
  require_well_formed(spec);
  const KeyPlaces& places = spec.technology_places;
  if (spec.board && route) {
    places.refuse("board",
                  "a board has no channels to route; leave out either the board, or --route and "
                  "the formats of a routed chip");
  }
  if (spec.board) require_board_holds(spec);
  if (spec.board && spec.minimizes_area) {
    places.refuse("board",
                  "a board's area is fixed; leave out either the board, or 'area' from 'minimize'");
  }
  const auto has_volume = [](const Spec::Order& order) { return order.volume_nl != 0; };
  if (spec.minimizes_load && std::ranges::none_of(spec.orders, has_volume)) {
    places.refuse("minimize",
                  "'load' is the stock that a volume takes; add a key such as 'volume: 50 uL', or "
                  "minimize 'reactant'");
  }
  if (route || spec.minimizes_area) require_routable(spec.technology, places);
}

/// Tries what might make a chip hold that fails, and puts what does into its verdict.
void try_remedies(Design& design, netlist::Figures& figures, const Spec& spec,
                  const Control& control, const DesignOptions& options) {
  Netlist& chip = *design.chip;
  HoldingTest test{figures.errors};
  // A placed chip whose run works holds if its graph does. On any other, the run has a say too.
  const bool run_fails = figures.runs && !figures.runs->work();
  if (run_fails) test.least_tolerance = *figures.verdict.holding_tolerance;
  if (!chip.is<netlist::Placed>() || run_fails) {
    test.also = [&](const Spec& changed) {
      try {
        const Design other = design_unjudged(changed, control, options);
        return other.chip && figures_of(*other.chip).verdict.holds() == true;
      } catch (const BadInput&) {
        return false;  // its graph does not fit
      }
    };
  }
  chip.summary.remedies = advise_holding(spec, design.outcome.graph, test, control);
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
  const bool route = needs_routing(spec, options.route);
  // A published method has one graph, whatever the costs and the limits.
  const bool is_auto = options.algorithm == "auto";
  require_makeable(spec, route);
  if (spec.graph) {
    if (!is_auto) {
      throw BadInput(spec.graph->place,
                     "the spec gives its own graph, so nothing is searched; use --algorithm auto");
    }
    return design_of(evaluate_given(spec), spec, control, route);
  }
  require_workable_size(spec);
  if (route) require_routable_size(spec);
  Outcome outcome = search(spec, control, options.algorithm);
  if (!outcome.has_graph()) {
    advise_tolerance(outcome, spec, control);
    return {std::move(outcome)};
  }
  if (spec.minimizes_load && is_auto) {
    if (auto design = design_for_load({spec, outcome}, control, route)) return *std::move(design);
    outcome = unproved(std::move(outcome), control);
  }
  if (spec.minimizes_area && is_auto) outcome = solve_for_area(spec, outcome, control);
  Design design = design_of(outcome, spec, control, route, options.algorithm, is_auto);
  if (route && is_auto && !limits_size(spec.technology) && !spec.minimizes_area) {
    design.advice = area_advice(spec, outcome, control);
  }
  return design;
} catch (const netlist::RoutingStopped&) {
  return {bare_outcome(Status::undecided,
                       "Routing was stopped before it found a layout; give it more time.")};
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
  std::ranges::move(load_advice({spec, design.outcome}, control),
                    std::back_inserter(design.advice));
  return design;
}

Design design_from_graph(const mixgraph::MixingGraph& graph, const Spec& spec,
                         const Control& control, bool route) {
  route = needs_routing(spec, route);
  require_makeable(spec, route);
  Design design = design_of(evaluate(graph, spec), spec, control, route);
  if (design.chip) design.figures = std::make_shared<netlist::Figures>(figures_of(*design.chip));
  return design;
}

Outcome check_spec(const Spec& spec, const Control& control, const DesignOptions& options) {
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
  require_workable_size(spec, netlist::writers().first(1));
  return bare_outcome(Status::feasible);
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
