#include "netlist/io/formats/summary.h"

#include <algorithm>

#include "netlist/physics/flows.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

/// An estimate deserves no more than three digits.
JsonNumber estimate(double value) { return {decimal_text(rounded(value, 9), 3)}; }

JsonNumber simulated(double value) { return {decimal_text(rounded(value, 9))}; }

void write_ids(const Wiring& chip, std::string_view key, const std::vector<std::uint32_t>& parts,
               JsonWriter& out) {
  out.list(key, parts, [&](std::uint32_t part) { return chip.components[part].id; });
}

void write_sensitivity(const Netlist& chip, const Sensitivity& figures, JsonWriter& out) {
  const auto write = [&](std::string_view key, const WeakSpot& spot) {
    out.key(key).begin_object().member("value", estimate(spot.value));
    write_ids(chip, "at", spot.components, out);
    out.end();
  };
  write("droplet_split", figures.droplet_split);
  write("droplet_last_split", figures.droplet_last_split);
  write("scatter_split", figures.scatter_split);
  write("scatter_arrival_ms", figures.scatter_arrival_ms);
  write("scatter_target", figures.scatter_target);
  out.member("pressure_pa", rounded(figures.pressure_pa, 1));
}

JsonNumber six_digits(const std::optional<Rational>& value) {
  return {value ? decimal_text(*value) : "null"};
}

void write_margin(const Margin& margin, JsonWriter& out) {
  out.member("tolerance", six_digits(margin.tolerance));
  out.member("worst_error", six_digits(margin.worst_error)).member("holds", margin.holds);
  out.member("loose", margin.loose).member("share_holding", six_digits(margin.share_holding));
}

void write_reading(const Wiring& chip, const Reading& reading, JsonWriter& out) {
  if (chip.in_shares) out.member("fluid", reading.fluid);
  out.member("requested", reading.requested.get_str());
  out.member("achieved", reading.achieved.get_str()).member("unit", reading.unit);
  out.member("error", six_digits(reading.error()));
  if (reading.asked.name.empty()) return;
  out.member("asked_unit", reading.asked.name);
  out.member("asked_scale", reading.asked.per_stock_unit.get_str());
}

/// Rounded outward, so that they are still bounds.
void write_bounds(const Reading& reading, JsonWriter& out) {
  out.member("low",
             six_digits(mixgraph::rounded_outward(reading.range.low * reading.whole, 6, false)));
  out.member("high",
             six_digits(mixgraph::rounded_outward(reading.range.high * reading.whole, 6, true)));
}

void write_targets(const Wiring& chip, const Accuracy& accuracy, JsonWriter& out) {
  out.key("targets").begin_list();
  for (std::size_t t = 0; t < chip.targets.size(); ++t) {
    const TargetFigures& target = accuracy.targets[t];
    for (const Reading& reading : accuracy.readings_of(chip, t)) {
      out.begin_object().member("name", chip.targets[t].name).member("droplets", target.droplets);
      write_reading(chip, reading, out);
      write_margin(reading.is_buffer ? target.margin : reading.margin, out);
      out.member("grade", name_of(target.grade)).end();
    }
  }
  out.end();
}

void write_well(const Wiring& chip, const WellFigures& well, JsonWriter& out) {
  out.member("target", chip.targets[well.target].name).member("replicate", well.replicate);
  write_ids(chip, "outlets", well.outlets, out);
  out.member("grade", name_of(well.grade));
  out.objects("fluids", well.readings, [&](const Reading& reading) {
    write_reading(chip, reading, out);
    write_bounds(reading, out);
    write_margin(reading.margin, out);
    if (reading.shift) out.member("carry_over_shift", simulated(*reading.shift));
    out.member("simulated", six_digits(reading.simulated)).member("grade", name_of(reading.grade));
  });
}

void write_collected(const Collected& collected, JsonWriter& out) {
  out.member("volume_ul", simulated(collected.volume_ul))
      .member("error", simulated(collected.error));
  out.member("worst_droplet", simulated(collected.worst_droplet)).member("holds", collected.holds);
}

void write_runs(const Netlist& chip, const SimulatedRuns& runs, JsonWriter& out) {
  const auto& [own, by_ends, scattered, holding_period_ms, longest, pressures] = runs;
  write_simulation(chip, own, out.key("simulation").begin_object());
  out.end().key("other_models").begin_object();
  out.member("cycles", (scattered.empty() ? by_ends : scattered[0]).options.cycles);
  out.key("ends").begin_object().member("holds", by_ends.holds);
  out.member("error", estimate(by_ends.worst_error())).end().key("scatter");
  if (scattered.empty()) {
    out.value(nullptr);
  } else {
    out.begin_object().member("chips", scattered.size()).key("holding");
    own.holds ? out.value(std::ranges::count(scattered, std::optional(true), &Simulation::holds))
              : out.value(nullptr);
    out.member("error", estimate(scattered[scattered.size() / 2].worst_error())).end();
  }
  out.key("holding_period_ms");
  own.holds&& holding_period_ms ? out.value(rounded(*holding_period_ms, 6)) : out.value(nullptr);
  out.end();
}

void write_totals(const Netlist& chip, const Figures& figures, JsonWriter& out) {
  const Totals& totals = *figures.totals;
  out.member("chip_um", chip.layout().size).member("channel_um", totals.channel_um);
  out.member("layer_1_channels", chip.layout().upper_tracks());
  out.member("run_ms", totals.run_ms).member("total_ms", totals.total_ms);
  out.member("carrier_ul", totals.carrier_ul);
  if (!figures.balance) return;
  const auto& [imbalance, fragility] = *figures.balance;
  if (chip.is<Routed>()) out.member("vias", totals.vias);
  out.member("pump_ul_per_min", totals.pump_ul_per_min);
  out.member("imbalance", rounded(imbalance, 6));
  out.key("fragility").begin_object();
  write_sensitivity(chip, fragility.as_routed, out);
  out.key("with_double_ballast").begin_object();
  write_sensitivity(chip, fragility.with_double_ballast, out);
  out.end().end();
}

}  // namespace

void write_simulation(const Wiring& chip, const Simulation& run, JsonWriter& out) {
  const SimulateOptions& options = run.options;
  out.member("holds", run.holds).member("cycles", options.cycles);
  out.member("period_ms", rounded(*options.period_ms, 6)).member("drag", rounded(options.drag, 6));
  out.member("law", name_of(options.law)).member("scatter", rounded(options.scatter, 9));
  auto target = run.targets.begin();
  out.objects("targets", chip.targets, [&](const Target& asked) {
    write_collected(*target++, out.member("name", asked.name));
  });
  auto collected = run.wells.begin();
  out.objects("wells", wells_of(chip), [&](const Well& well) {
    out.member("target", chip.targets[well.target].name).member("replicate", well.replicate);
    write_collected(*collected++, out);
  });
  out.member("worst_split", simulated(run.worst_split));
  out.member("longest_wait_ms", simulated(run.longest_wait_ms));
  out.member("mispairings", run.mispairings).member("stranded", run.stranded);
  out.member("pressure_pa", simulated(run.pressure_pa))
      .member("total_ms", rounded(run.total_ms, 3));
}

void write_layout_figures(const Netlist& chip, const Figures& figures, JsonWriter& out) {
  if (figures.totals) write_totals(chip, figures, out);
  if (figures.runs) write_runs(chip, *figures.runs, out);
}

void write_tables(const std::vector<TableReading>& tables, JsonWriter& out) {
  if (tables.empty()) return;
  out.objects("tables", tables, [&](const TableReading& table) {
    out.member("file", table.file).member("shape", table.shape);
    out.objects("columns", table.columns, [&](const TableReading::Column& column) {
      out.member("heading", column.heading).member("role", column.role).member("unit", column.unit);
    });
    out.member("items", table.items).member("first_items", table.first_items);
  });
}

void write_loading(const Netlist& chip, std::string_view holds, std::string_view targets,
                   JsonWriter& out) {
  out.list(holds, chip.run().holds, [&](std::optional<std::uint32_t> fluid) {
    return fluid ? std::optional(chip.fluids[*fluid].name) : std::nullopt;
  });
  out.objects(targets, chip.run().targets, [&](const ParkedTarget& parked) {
    out.member("name", chip.targets[parked.target].name).member("cell", parked.cell);
  });
}

void write_summary(const Netlist& chip, const Figures& figures, JsonWriter& out,
                   const std::vector<std::string>& more_notices) {
  const Summary& summary = chip.summary;
  const mixgraph::Counts& counts = summary.counts;
  out.member("status", name_of(summary.status));
  std::vector<std::string> notices = summary.notices;
  for (const std::string& notice : more_notices) {
    if (std::ranges::count(notices, notice) == 0) notices.push_back(notice);
  }
  out.member("notices", notices).member("remarks", summary.remarks);
  if (!summary.routing_notices.empty()) out.member("routing_notices", summary.routing_notices);
  out.member("algorithm", summary.algorithm);
  out.list("minimize", summary.minimize, [](mixgraph::Cost cost) { return name_of(cost); });
  out.member("mixers", counts.mixers).member("waste", counts.waste);
  out.member("reactant", counts.reactant).member("depth", counts.depth);
  out.member("components", counts.components);
  if (summary.reactant_cost) out.member("reactant_cost", *summary.reactant_cost);
  out.member("lower_bound", summary.lower_bound);
  write_layout_figures(chip, figures, out);
  out.member("cycles", chip.is<OnBoard>() ? 1 : chip.layout().cycles);
  out.member("split_error", six_digits(figures.errors.split));
  out.member("dispense_error", six_digits(figures.errors.dispense));
  out.member("share_holding", six_digits(figures.share_holding));
  if (const auto& [tolerance, predilution] = summary.remedies; tolerance || predilution) {
    out.key("remedies").begin_object().member("predilution", predilution);
    if (tolerance) out.member("tolerance", *tolerance);
    out.end();
  }
  write_tables(summary.tables, out);
  write_targets(chip, figures, out);
}

void write_judgement(const Netlist& chip, const Figures& figures, JsonWriter& out) {
  const Verdict& verdict = figures.verdict;
  out.key("verdict").begin_object().member("grade", name_of(verdict.grade));
  out.member("holds", verdict.holds()).member("headline", verdict.headline);
  out.member("detail", verdict.detail).member("advice", verdict.advice);
  out.member("holding_tolerance", verdict.holding_tolerance).end();
  out.objects("wells", figures.wells,
              [&](const WellFigures& well) { write_well(chip, well, out); });
  out.member("stock_ul", figures.stock_ul).key("fluids").begin_list();
  for (std::size_t f = 0; const Load& load : figures.loads) {
    out.begin_object().member("name", chip.fluids[f++].name).member("load_ul", load.load_ul);
    out.member("used_ul", load.used_ul).member("share_used", six_digits(load.share_used())).end();
  }
  out.end();
  if (figures.run) out.member("carry_over_shift", simulated(figures.run->shift));
  if (!figures.runs) return;
  const Flows empty = solve_flows(chip);
  out.key("pumps").begin_list();
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    if (part.kind != Kind::dispenser) continue;
    out.begin_object().member("id", part.id).member("fluid", chip.fluids[part.label].name);
    out.member("pressure_pa", chip.is<Routed>() ? chip.routed().pressures_pa[c]
                                                : rounded(empty.pressure_leaving(c), 1))
        .member("release_ms", chip.footprint(part).release_ms);
    out.member("full_pressure_pa", simulated(figures.runs->full_pressures_pa[c])).end();
  }
  out.end();
}

void write_ranges(const Wiring& chip, const Accuracy& accuracy, JsonWriter& out) {
  out.key("ranges").begin_list();
  for (std::size_t t = 0; t < chip.targets.size(); ++t) {
    for (const Reading& reading : accuracy.readings_of(chip, t)) {
      const mixgraph::ValueRange& range = reading.range;
      out.begin_object().member("target", chip.targets[t].name);
      if (chip.in_shares) out.member("fluid", reading.fluid);
      out.member("unit", reading.unit).member("nominal", six_digits(range.nominal * reading.whole));
      write_bounds(reading, out);
      out.member("sampled_low", six_digits(range.sampled_low * reading.whole));
      out.member("sampled_high", six_digits(range.sampled_high * reading.whole));
      out.member("deviation", JsonNumber{decimal_text(range.deviation * reading.whole, 3)});
      write_ids(chip, "mixers", range.culprits, out);
      out.end();
    }
  }
  out.end();
}

}  // namespace netlist
