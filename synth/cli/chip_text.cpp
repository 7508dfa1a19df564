#include "synth/cli/chip_text.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "netlist/core/text/unicode.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/loading.h"
#include "netlist/physics/figures/phrases.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/physics/figures/verdict.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/plausibility.h"
#include "netlist/physics/runs.h"
#include "synth/cli/board_text.h"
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

std::string_view holds_text(const netlist::Collected& collected) {
  return !collected.holds ? "" : *collected.holds ? "holds" : "fails";
}

/// `run` is null for a chip that is not routed.
Rows target_rows(const Netlist& chip, const netlist::Margins& margins,
                 const netlist::Simulation* run) {
  const bool uneven = margins.split_error > 0;
  Rows rows = {{"target", "droplets", "requested", "achieved", "error", "tolerance"}};
  if (uneven) rows[0].insert(rows[0].end(), {"uneven splits", ""});
  if (run != nullptr) rows[0].insert(rows[0].end(), {"simulated", ""});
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
    if (run == nullptr) continue;
    row.insert(row.end(), {netlist::error_text(run->targets[t].error, true),
                           std::string(holds_text(run->targets[t]))});
  }
  return rows;
}

std::string margin_advice(const netlist::Margins& margins) {
  const auto holds = [](const netlist::Margin& margin) { return margin.holds.value_or(true); };
  if (std::ranges::all_of(margins.targets, holds)) return "";
  return fmt::format(" 'synth --split-error {}%' looks for a chip that holds them all.",
                     mixgraph::plain_text(margins.split_error * 100));
}

/// The range of what the pumps of one fluid must give, with droplets in the chip.
std::string pressure_cell(const Netlist& chip, std::size_t fluid,
                          const netlist::SimulatedRuns& runs) {
  std::vector<Rational> pressures;
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const netlist::Component& part = chip.components[c];
    if (part.kind == netlist::Kind::dispenser && part.label == fluid) {
      pressures.push_back(netlist::rounded(runs.full_pressures_pa[c], 3));
    }
  }
  if (pressures.empty()) return "";
  const auto [least, most] = std::ranges::minmax_element(pressures);
  const std::string low = decimal_text(*least, 3);
  const std::string high = decimal_text(*most, 3);
  return (low == high ? low : low + " to " + high) + " Pa";
}

Rows load_rows(const Netlist& chip, const netlist::SimulatedRuns* runs) {
  const bool routed = runs != nullptr;
  Rows rows = {{"fluid", "dispensers", "load in all", "ends in targets",
                routed ? "pressure with droplets" : "", ""}};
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
         routed ? pressure_cell(chip, f, *runs) : "",
         factor > 1 ? fmt::format("first dilute it {}-fold in the buffer", factor) : ""});
  }
  return rows;
}

std::string percent(double fraction) { return decimal_text(Rational(fraction) * 100, 2) + "%"; }

std::string milliseconds(double value) {
  return decimal_text(netlist::rounded(value, 6), 4) + " ms";
}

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

/// Green or red, on a terminal that wants colours.
std::string toned(netlist::PlainAnswer::Tone tone, const std::string& lines) {
  using Tone = netlist::PlainAnswer::Tone;
  const char* no_colour = std::getenv("NO_COLOR");
  if (tone == Tone::plain || isatty(STDOUT_FILENO) == 0 ||
      (no_colour != nullptr && *no_colour != 0)) {
    return lines;
  }
  return fmt::format("\033[1;{}m{}\033[0m", tone == Tone::good ? 32 : 31, lines);
}

std::string proof_lines(const Netlist& chip, const std::string& opening) {
  std::string text = line(opening + proof_text(chip.summary));
  for (const std::string& remark : chip.summary.remarks) text += paragraph(remark);
  return text + '\n' + table_text(figure_rows(chip)) + '\n';
}

std::string placed_text(const Netlist& chip, const netlist::Margins& margins) {
  std::string text =
      proof_lines(chip, chip.name + ": ") + table_text(target_rows(chip, margins, nullptr)) + '\n';
  if (const std::string splits = splits_text(chip, margins); !splits.empty()) {
    text += paragraph(splits + margin_advice(margins)) + '\n';
  }
  const bool prediluted = std::ranges::any_of(
      chip.fluids, [](const netlist::Fluid& fluid) { return fluid.predilution > 1; });
  return chip.cycles > 1 || prediluted ? text + table_text(load_rows(chip, nullptr)) + '\n' : text;
}

std::string verdict_lines(const Netlist& chip, const netlist::Margins& margins) {
  const netlist::PlainAnswer verdict = verdict_on(chip, margins);
  std::string text =
      toned(verdict.tone, paragraph(fmt::format("{}: {}.", chip.name, verdict.headline)));
  for (const std::string& doubt :
       chip.run ? std::vector<std::string>() : doubts_about(chip.technology)) {
    text += paragraph("Warning: " + doubt);
  }
  return text + paragraph(verdict.detail + margin_advice(margins)) + '\n';
}

std::string routed_text(const Netlist& chip, const netlist::Margins& margins) {
  const auto runs = runs_of(chip);
  std::string text = verdict_lines(chip, margins) + proof_lines(chip, "The graph is ") +
                     table_text(target_rows(chip, margins, &runs->own)) + '\n' +
                     table_text(load_rows(chip, runs.get())) + '\n';
  text += paragraph(fmt::format("Each of the {} inlets needs a timed source of droplets, and a "
                                "pump of its own at {} µL/min.",
                                std::ranges::count(chip.components, netlist::Kind::dispenser,
                                                   &netlist::Component::kind),
                                decimal_text(totals_of(chip).pump_ul_per_min, 4))) +
          '\n';
  if (chip.summary.counts.mixers == 0) return text;
  text += "How far this rests on the model:\n";
  for (const std::string& sentence : model_sentences(chip, *runs)) text += paragraph(sentence);
  return text + '\n' + table_text(fragility_rows(chip)) + '\n';
}

}  // namespace

std::string chip_text(const Netlist& chip) {
  const netlist::Margins margins = margins_of(chip, chip.technology.split_error);
  if (chip.run) {
    return verdict_lines(chip, margins) + proof_lines(chip, "The graph is ") +
           table_text(target_rows(chip, margins, nullptr)) + '\n' + board_text(chip);
  }
  return is_routed(chip) ? routed_text(chip, margins) : placed_text(chip, margins);
}

std::string simulation_text(const Netlist& chip, const netlist::Simulation& run) {
  using Tone = netlist::PlainAnswer::Tone;
  Rows rows = {{"target", "collected", "pooled error", "worst droplet", ""}};
  for (std::size_t t = 0; t < run.targets.size(); ++t) {
    if (rows.size() > most_rows) {
      rows.push_back({fmt::format("and {} more; --json lists them all", run.targets.size() - t)});
      break;
    }
    const netlist::Collected& target = run.targets[t];
    rows.push_back({name_cell(chip.targets[t].name),
                    decimal_text(netlist::rounded(target.volume_ul, 9), 4) + " µL",
                    netlist::error_text(target.error, true),
                    netlist::error_text(target.worst_droplet, true),
                    std::string(holds_text(target))});
  }
  const netlist::SimulateOptions& options = run.options;
  const Rows figures = {{"period", milliseconds(*options.period_ms) + "  ", "worst split",
                         netlist::error_text(run.worst_split)},
                        {"law", std::string(name_of(options.law)), "longest wait at a joint",
                         milliseconds(run.longest_wait_ms)},
                        {"drag", fmt::format("{:g}", options.drag), "highest pressure",
                         decimal_text(netlist::rounded(run.pressure_pa, 3), 4) + " Pa"},
                        {"scatter", percent(options.scatter), "whole run",
                         decimal_text(netlist::rounded(run.total_ms / 1000, 3), 4) + " s"}};
  const Tone tone = !run.holds ? Tone::plain : *run.holds ? Tone::good : Tone::bad;
  const std::string_view headline = !run.holds   ? "no target has a tolerance to hold"
                                    : *run.holds ? "every target that has a tolerance holds it"
                                                 : "not every target holds its tolerance";
  return toned(tone, line(fmt::format("{}: {}", chip.name, headline))) +
         paragraph(run_text(chip, run)) + '\n' + table_text(std::move(rows)) + '\n' +
         table_text(figures);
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
  const std::string verdict = splits_text(chip, margins);
  return table_text(std::move(rows)) + (verdict.empty() ? "" : '\n' + paragraph(verdict));
}

}  // namespace synth
