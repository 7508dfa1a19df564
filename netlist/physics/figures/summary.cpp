#include "netlist/physics/figures/summary.h"

#include <algorithm>

#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/runs.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

/// An estimate deserves no more than three digits.
JsonNumber estimate(double value) { return {decimal_text(rounded(value, 9), 3)}; }

void write_sensitivity(const Netlist& chip, const Sensitivity& figures, JsonWriter& out) {
  const auto write = [&](std::string_view key, const WeakSpot& spot) {
    out.key(key).begin_object().member("value", estimate(spot.value)).key("at").begin_list();
    for (const std::uint32_t c : spot.components) out.value(chip.components[c].id);
    out.end().end();
  };
  write("droplet_split", figures.droplet_split);
  write("droplet_last_split", figures.droplet_last_split);
  write("scatter_split", figures.scatter_split);
  write("scatter_arrival_ms", figures.scatter_arrival_ms);
  write("scatter_target", figures.scatter_target);
  out.member("pressure_pa", rounded(figures.pressure_pa, 1));
}

std::optional<JsonNumber> six_digits(const std::optional<Rational>& value) {
  if (!value) return std::nullopt;
  return JsonNumber{decimal_text(*value)};
}

void write_margin(const Margin& margin, JsonWriter& out) {
  out.member("tolerance", six_digits(margin.tolerance));
  out.member("worst_error", six_digits(margin.worst_error)).member("holds", margin.holds);
  out.member("loose", margin.loose).member("share_holding", six_digits(margin.share_holding));
}

void write_targets(const Netlist& chip, const Margins& margins, JsonWriter& out) {
  const std::vector<Delivery> delivered = deliveries(chip);
  out.key("targets").begin_list();
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    for (const Reading& reading : delivered[t].readings) {
      out.begin_object().member("name", chip.targets[t].name);
      out.member("droplets", delivered[t].reservoirs.size());
      if (chip.in_shares) out.member("fluid", reading.fluid);
      out.member("requested", reading.requested.get_str());
      out.member("achieved", reading.achieved.get_str()).member("unit", reading.unit);
      out.member("error", JsonNumber{decimal_text(reading.error())});
      write_margin(margins.targets[t], out);
      if (!reading.asked.name.empty()) {
        out.member("asked_unit", reading.asked.name);
        out.member("asked_scale", reading.asked.per_stock_unit.get_str());
      }
      out.end();
    }
  }
  out.end();
}

}  // namespace

JsonNumber simulated(double value) { return {decimal_text(rounded(value, 9))}; }

void write_simulation(const Netlist& chip, const Simulation& run, JsonWriter& out) {
  const SimulateOptions& options = run.options;
  out.member("holds", run.holds).member("cycles", options.cycles);
  out.member("period_ms", rounded(*options.period_ms, 6)).member("drag", rounded(options.drag, 6));
  out.member("law", name_of(options.law)).member("scatter", rounded(options.scatter, 9));
  out.key("targets").begin_list();
  for (std::size_t t = 0; t < run.targets.size(); ++t) {
    const Collected& target = run.targets[t];
    out.begin_object()
        .member("name", chip.targets[t].name)
        .member("volume_ul", simulated(target.volume_ul));
    out.member("error", simulated(target.error))
        .member("worst_droplet", simulated(target.worst_droplet));
    out.member("holds", target.holds).end();
  }
  out.end().member("worst_split", simulated(run.worst_split));
  out.member("longest_wait_ms", simulated(run.longest_wait_ms));
  out.member("mispairings", run.mispairings).member("stranded", run.stranded);
  out.member("pressure_pa", simulated(run.pressure_pa))
      .member("total_ms", rounded(run.total_ms, 3));
}

void write_simulated_figures(const Netlist& chip, JsonWriter& out) {
  if (!is_routed(chip) || chip.board) return;
  const auto runs = runs_of(chip);
  write_simulation(chip, runs->own, out.key("simulation").begin_object());
  out.end().key("other_models");
  if (!runs->by_ends) {
    out.value(nullptr);
    return;
  }
  out.begin_object().member("cycles", runs->by_ends->options.cycles);
  out.key("ends").begin_object().member("holds", runs->by_ends->holds);
  out.member("error", estimate(runs->by_ends->worst_error())).end();
  out.key("scatter").begin_object().member("chips", runs->scattered.size());
  out.key("holding");
  runs->own.holds
      ? out.value(std::ranges::count(runs->scattered, std::optional(true), &Simulation::holds))
      : out.value(nullptr);
  out.member("error", estimate(runs->scattered[runs->scattered.size() / 2].worst_error())).end();
  out.key("holding_period_ms");
  runs->holding_period_ms ? out.value(rounded(*runs->holding_period_ms, 6)) : out.value(nullptr);
  out.end();
}

void write_layout_figures(const Netlist& chip, JsonWriter& out) {
  if (chip.board) return;
  const Totals totals = totals_of(chip);
  out.key("chip_um").tuple(chip.size.x, chip.size.y);
  out.member("channel_um", totals.channel_um).member("layer_1_channels", totals.layer_one_channels);
  out.member("run_ms", totals.run_ms).member("total_ms", totals.total_ms);
  out.member("carrier_ul", totals.carrier_ul);
  if (!is_routed(chip)) return;
  const Fragility fragility = fragility_of(chip);
  out.member("vias", totals.vias).member("pump_ul_per_min", totals.pump_ul_per_min);
  out.member("imbalance", rounded(solve_flows(chip).imbalance(chip), 6));
  out.key("fragility").begin_object();
  write_sensitivity(chip, fragility.as_routed, out);
  out.key("with_double_ballast").begin_object();
  write_sensitivity(chip, fragility.with_double_ballast, out);
  out.end().end();
}

void write_tables(const std::vector<TableReading>& tables, JsonWriter& out) {
  if (tables.empty()) return;
  out.key("tables").begin_list();
  for (const TableReading& table : tables) {
    out.begin_object()
        .member("file", table.file)
        .member("shape", table.shape)
        .key("columns")
        .begin_list();
    for (const auto& [heading, role, unit] : table.columns) {
      out.begin_object().member("heading", heading).member("role", role).member("unit", unit).end();
    }
    out.end().member("items", table.items).member("first_items", table.first_items).end();
  }
  out.end();
}

void write_summary(const Netlist& chip, JsonWriter& out) {
  write_summary(chip, margins_of(chip, chip.technology.split_error), out);
}

void write_summary(const Netlist& chip, const Margins& margins, JsonWriter& out) {
  const Summary& summary = chip.summary;
  const mixgraph::Counts& counts = summary.counts;
  out.member("status", name_of(summary.status));
  out.member("notices", summary.notices).member("remarks", summary.remarks);
  if (!summary.routing_notices.empty()) out.member("routing_notices", summary.routing_notices);
  out.member("algorithm", summary.algorithm).key("minimize").begin_list();
  for (const mixgraph::Cost cost : summary.minimize) out.value(name_of(cost));
  out.end().member("mixers", counts.mixers).member("waste", counts.waste);
  out.member("reactant", counts.reactant).member("depth", counts.depth);
  out.member("components", counts.components);
  if (summary.reactant_cost) out.member("reactant_cost", *summary.reactant_cost);
  out.member("lower_bound", summary.lower_bound);
  write_layout_figures(chip, out);
  write_simulated_figures(chip, out);
  out.member("cycles", chip.cycles);
  out.member("split_error", six_digits(margins.split_error));
  out.member("share_holding", six_digits(margins.share_holding));
  write_tables(summary.tables, out);
  write_targets(chip, margins, out);
}

}  // namespace netlist
