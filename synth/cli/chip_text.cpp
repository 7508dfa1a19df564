#include "synth/cli/chip_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "netlist/core/text/unicode.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/loading.h"
#include "netlist/physics/figures/phrases.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/physics/fragility.h"
#include "synth/cli/terminal_text.h"

namespace synth {
namespace {

using mixgraph::decimal_text;
using mixgraph::Rational;
using netlist::Netlist;

constexpr std::size_t most_name_characters = 30;

std::string name_cell(std::string_view name) {
  return netlist::abridged(name, most_name_characters);
}

Rows figure_rows(const Netlist& chip) {
  const auto figures = headline_figures(chip);
  Rows rows((figures.size() + 1) / 2);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    rows[i % rows.size()].insert(rows[i % rows.size()].end(),
                                 {std::string(figures[i].first), figures[i].second + "  "});
  }
  return rows;
}

Rows target_rows(const Netlist& chip, const netlist::Margins& margins) {
  const bool uneven = margins.split_error > 0;
  Rows rows = {{"target", "droplets", "requested", "achieved", "error", "tolerance"}};
  if (uneven) rows[0].insert(rows[0].end(), {"uneven splits", ""});
  if (chip.in_shares) rows[0].insert(rows[0].begin() + 2, "fluid");
  const std::vector<netlist::Delivery> delivered = deliveries(chip);
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    if (rows.size() > most_rows) {
      rows.push_back(
          {fmt::format("and {} more; --format csv lists them all", delivered.size() - t)});
      break;
    }
    const std::size_t first = rows.size();
    for (const netlist::Reading& reading : delivered[t].readings) {
      std::vector<std::string>& row = rows.emplace_back(2);
      if (chip.in_shares) row.push_back(name_cell(reading.fluid));
      row.insert(row.end(), {reading.text(reading.requested), reading.text(reading.achieved),
                             reading.error_text(), ""});
    }
    if (first == rows.size()) continue;
    std::vector<std::string>& row = rows[first];
    const netlist::MarginText margin = netlist::margin_text(margins.targets[t]);
    row[0] = name_cell(chip.targets[t].name);
    row[1] = std::to_string(delivered[t].reservoirs.size());
    row.back() = margin.tolerance;
    if (uneven) row.insert(row.end(), {margin.worst, margin.verdict});
  }
  return rows;
}

std::string margin_advice(const netlist::Margins& margins) {
  const auto holds = [](const netlist::Margin& margin) { return margin.holds.value_or(true); };
  if (std::ranges::all_of(margins.targets, holds)) return "";
  return fmt::format(" 'synth --split-error {}%' looks for a chip that holds them all.",
                     mixgraph::plain_text(margins.split_error * 100));
}

/// The range of what the pumps of one fluid must give.
std::string pressure_cell(const Netlist& chip, std::size_t fluid) {
  std::vector<Rational> pressures;
  for (const netlist::Component& part : chip.components) {
    if (part.kind == netlist::Kind::dispenser && part.label == fluid && part.pressure_pa) {
      pressures.push_back(*part.pressure_pa);
    }
  }
  if (pressures.empty()) return "";
  const auto [least, most] = std::ranges::minmax_element(pressures);
  const std::string low = decimal_text(*least, 3);
  const std::string high = decimal_text(*most, 3);
  return (low == high ? low : low + " to " + high) + " Pa";
}

Rows load_rows(const Netlist& chip) {
  const bool routed = is_routed(chip);
  Rows rows = {
      {"fluid", "dispensers", "load in all", "ends in targets", routed ? "pressure" : "", ""}};
  const std::vector<std::int64_t> droplets = dispensed(chip);
  const std::vector<Rational> used = used_ul(chip);
  for (std::size_t f = 0; f < droplets.size(); ++f) {
    if (rows.size() > most_rows) {
      rows.push_back(
          {fmt::format("and {} more; --format html lists them all", droplets.size() - f)});
      break;
    }
    const std::int64_t factor = chip.fluids[f].predilution;
    rows.push_back(
        {name_cell(chip.fluids[f].name), std::to_string(droplets[f]),
         decimal_text(volume_ul(chip, droplets[f])) + " µL", decimal_text(used[f], 4) + " µL",
         routed ? pressure_cell(chip, f) : "",
         factor > 1 ? fmt::format("first dilute it {}-fold in the buffer", factor) : ""});
  }
  return rows;
}

std::string percent(double fraction) { return decimal_text(Rational(fraction) * 100, 2) + "%"; }

std::string milliseconds(double value) { return decimal_text(Rational(value), 3) + " ms"; }

Rows fragility_rows(const Netlist& chip) {
  using netlist::Sensitivity;
  const netlist::Fragility fragility = fragility_of(chip);
  Rows rows = {{"", "as routed", "at", "with twice the ballast"}};
  const auto add = [&](std::string what, netlist::WeakSpot Sensitivity::* spot,
                       std::string (*text)(double)) {
    std::vector<std::string> ids;
    ids.reserve((fragility.as_routed.*spot).components.size());
    for (const std::uint32_t part : (fragility.as_routed.*spot).components) {
      ids.push_back(name_cell(chip.components[part].id));
    }
    rows.push_back({std::move(what), text((fragility.as_routed.*spot).value), listed(ids),
                    text((fragility.with_double_ballast.*spot).value)});
  };
  add("one droplet shifts a split by up to", &Sensitivity::droplet_split, percent);
  add("  and a last fork's by up to", &Sensitivity::droplet_last_split, percent);
  add(fmt::format("{}% scatter in resistances shifts a split by", netlist::scatter_percent),
      &Sensitivity::scatter_split, percent);
  add("  parts two droplets' arrivals by", &Sensitivity::scatter_arrival_ms, milliseconds);
  add("  and moves a target by", &Sensitivity::scatter_target, percent);
  return rows;
}

}  // namespace

std::string chip_text(const Netlist& chip) {
  const netlist::Margins margins = margins_of(chip, chip.technology.split_error);
  std::string text = line(fmt::format("{}: {}", chip.name, proof_text(chip.summary)));
  for (const std::string& remark : chip.summary.remarks) text += paragraph(remark);
  text +=
      '\n' + table_text(figure_rows(chip)) + '\n' + table_text(target_rows(chip, margins)) + '\n';
  if (const std::string verdict = verdict_text(chip, margins); !verdict.empty()) {
    text += paragraph(verdict + margin_advice(margins)) + '\n';
  }
  const bool prediluted = std::ranges::any_of(
      chip.fluids, [](const netlist::Fluid& fluid) { return fluid.predilution > 1; });
  if (chip.cycles > 1 || prediluted || is_routed(chip)) text += table_text(load_rows(chip)) + '\n';
  if (!is_routed(chip)) return text;
  text += fmt::format("Each dispenser has its own pump, at {} µL/min.\n\n",
                      decimal_text(totals_of(chip).pump_ul_per_min, 4));
  return chip.summary.counts.mixers > 0 ? text + table_text(fragility_rows(chip)) + '\n' : text;
}

std::string ranges_text(const Netlist& chip, const netlist::Margins& margins) {
  Rows rows = {
      {"target", "nominal", "stays within", "at worst", "in samples", "mixers that matter most"}};
  for (const netlist::Spread& spread : margins.spreads) {
    const netlist::SpreadText text = spread_text(chip, spread);
    const std::string& target = chip.targets[spread.target].name;
    rows.push_back({name_cell(target) + (chip.in_shares ? ": " + name_cell(text.fluid) : ""),
                    text.nominal + " " + text.unit, text.low + " to " + text.high, text.worst,
                    text.sampled_low + " to " + text.sampled_high, listed(text.culprits)});
  }
  const std::string verdict = verdict_text(chip, margins);
  return table_text(std::move(rows)) + (verdict.empty() ? "" : '\n' + paragraph(verdict));
}

}  // namespace synth
