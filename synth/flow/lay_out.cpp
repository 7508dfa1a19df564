#include "synth/flow/lay_out.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include "mixgraph/margins/check.h"
#include "netlist/figures/figures.h"
#include "netlist/place.h"
#include "netlist/route.h"
#include "netlist/route/model/nets.h"
#include "netlist/wire.h"
#include "synth/flow/files.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using netlist::Netlist;
using netlist::Technology;

/// Adds what the spec knows and the placer does not.
void describe(const Spec& spec, const mixgraph::Outcome& outcome, std::string_view algorithm,
              netlist::Wiring& chip) {
  chip.name = spec.name;
  chip.unit = spec.unit;
  chip.fluids = fluids_of(spec);
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    const mixgraph::Fluid& fluid = spec.problem.fluids[f];
    chip.fluids[f].is_buffer = spec.problem.in_shares ? fluid.is_buffer : fluid.weight == 0;
    chip.fluids[f].cost = spec.cost_of_weight.value_or(1) * fluid.weight;
  }
  std::optional<mixgraph::Problem> tightest;
  if (spec.problem.tightest) tightest = tightened(spec.problem, outcome.graph);
  const std::vector<mixgraph::Target>& targets = (tightest ? *tightest : spec.problem).targets;
  for (std::size_t t = 0; t < targets.size(); ++t) {
    chip.targets[t].low = targets[t].low;
    chip.targets[t].high = targets[t].high;
    if (t < spec.asked_units.size()) chip.targets[t].units = spec.asked_units[t];
    if (t >= spec.orders.size()) continue;
    chip.targets[t].replicates = static_cast<std::int64_t>(spec.orders[t].replicates);
    chip.targets[t].must_be_exact = spec.orders[t].must_be_exact;
  }
  netlist::Summary& summary = chip.summary;
  summary = {outcome.status,      std::string(algorithm), spec.problem.minimize, outcome.counts,
             outcome.lower_bound, std::nullopt,           spec.notices,          outcome.remarks};
  summary.tables = spec.tables;
  if (auto notice = lookalike_notice(chip)) summary.notices.push_back(*std::move(notice));
  if (const auto& cost = spec.cost_of_weight) {
    summary.reactant_cost = *cost * outcome.counts.weighted_reactant;
    if (summary.minimize[0] == mixgraph::Cost::reactant) summary.lower_bound *= *cost;
  }
  if (spec.minimizes_area && algorithm == "auto") summary.minimize = {mixgraph::Cost::area};
  if (spec.minimizes_load && algorithm == "auto") summary.minimize = {mixgraph::Cost::load};
}

bool fits(const Netlist& chip, const Technology& technology) {
  return std::ranges::all_of(check_fit(chip, technology),
                             [](const netlist::Fault& fault) { return fault.rule == "width"; });
}

void require_known_places(const Netlist& chip, const Spec& spec) {
  for (const netlist::PortPlace& place : spec.technology.port_places) {
    if (netlist::routing::is_place_name(chip, place.name)) continue;
    throw BadInput({spec.technology_places.error_at(
        "port.places", fmt::format("'places' names {}, which is no port, target or fluid of this "
                                   "chip; it also takes inlets, outlets and waste",
                                   quote(place.name)))});
  }
}

Misfit misfit_of(const Spec& spec, netlist::Point size) {
  const Technology& technology = spec.technology;
  const bool too_wide = size.x > technology.max_width.value_or(size.x);
  const bool too_high = size.y > technology.max_height.value_or(size.y);
  std::string key = too_wide ? "max_width" : "max_height";
  std::string advice =
      too_wide && too_high ? "raise 'max_width' and 'max_height'" : fmt::format("raise '{}'", key);
  if (technology.substrate) {
    key = "substrate";
    advice = "choose a larger 'substrate', or give that as 'max_width' and 'max_height' instead";
  }
  return {size, spec.technology_places.error_at(
                    "chip." + key,
                    fmt::format(
                        "the chip does not fit: it needs {} x {} um; {}, "
                        "or use smaller parts or a smaller job; --route packs a chip more tightly",
                        size.x, size.y, advice))};
}

}  // namespace

bool limits_size(const Technology& technology) {
  return technology.max_width || technology.max_height || technology.substrate;
}

netlist::Wiring wiring_for(const Spec& spec, const mixgraph::Outcome& outcome,
                           std::string_view algorithm) {
  require_workable_graph(spec, outcome.counts);
  netlist::Wiring wiring = netlist::wire(outcome.graph, spec.problem);
  describe(spec, outcome, algorithm, wiring);
  return wiring;
}

std::variant<Netlist, Misfit> lay_out(const Spec& spec, const mixgraph::Outcome& outcome,
                                      std::string_view algorithm, bool route,
                                      const mixgraph::Control& control) {
  const auto report = [&](std::string_view stage) {
    if (control.progress) control.progress(stage);
  };
  Netlist chip;
  if (route) {
    report("routing the chip");
    try {
      chip = netlist::route(
          netlist::Unplaced{wiring_for(spec, outcome, algorithm), spec.technology, spec.cycles},
          control);
    } catch (const netlist::DoesNotFit& misfit) {
      return Misfit{misfit.needs(), spec.technology_places.error_at(misfit.key(), misfit.what())};
    } catch (const netlist::Unroutable& refusal) {
      Diagnostic error = spec.job_place;
      error.message = refusal.what();
      if (refusal.key().empty()) throw BadInput({error});
      throw BadInput({spec.technology_places.error_at(refusal.key(), refusal.what())});
    }
  } else {
    report("placing the chip");
    chip = netlist::place({wiring_for(spec, outcome, algorithm), spec.technology, spec.cycles});
    require_known_places(chip, spec);
    if (limits_size(spec.technology) && !fits(chip, spec.technology)) {
      return misfit_of(spec, chip.layout().size);
    }
  }
  report("checking the chip");
  require_sound(chip);
  return chip;
}

void require_routable(const Technology& technology, const KeyPlaces& places) {
  try {
    netlist::require_routable(technology);
  } catch (const netlist::Unroutable& refusal) {
    throw BadInput({places.error_at(refusal.key(), refusal.what())});
  }
}

void require_sound(const Netlist& chip) {
  if (const netlist::Faults faults = check(chip).faults; !faults.empty()) {
    const netlist::Point place = faults[0].place.value_or(netlist::Point());
    throw std::logic_error(fmt::format("the chip breaks the rule '{}' at {}, {}: {}",
                                       faults[0].rule, place.x, place.y, sentence_of(faults[0])));
  }
}

std::string sentence_of(const netlist::Fault& fault) {
  return fault.id.empty() ? fault.message : fault.id + ": " + fault.message;
}

}  // namespace synth
