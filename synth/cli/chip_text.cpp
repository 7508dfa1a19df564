#include "synth/cli/text.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/physics/flows.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace synth {
namespace {

using mixgraph::decimal_text;
using mixgraph::Rational;
using netlist::Figures;
using netlist::Netlist;
using netlist::volume_text;

constexpr std::size_t most_name_characters = 30;

std::string name_cell(std::string_view name) {
  return netlist::abridged(name, most_name_characters);
}

Rows figure_rows(const Netlist& chip, const Figures& all) {
  const auto figures = headline_figures(chip, all);
  Rows rows((figures.size() + 1) / 2);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    rows[i % rows.size()].insert(rows[i % rows.size()].end(),
                                 {std::string(figures[i].first), figures[i].second + "  "});
  }
  return rows;
}

std::string well_cell(const Netlist& chip, const netlist::Well& well) {
  const netlist::Target& target = chip.targets[well.target];
  return name_cell(target.name) +
         (target.replicates > 1 ? fmt::format(" #{}", well.replicate) : "");
}

Rows well_rows(const Netlist& chip, const Figures& figures) {
  Rows rows = {{"well", "droplets", "fluid", "requested", "achieved", "error", "tolerance",
                "at worst", figures.run ? "residue" : "simulated",
                figures.share_holding ? "grade" : ""}};
  // Where not all wells can be shown, those that fail come first.
  std::vector<const netlist::WellFigures*> wells;
  std::size_t readings = 0;
  for (const netlist::WellFigures& well : figures.wells) {
    wells.push_back(&well);
    readings += well.readings.size();
  }
  if (readings > most_rows) {
    std::ranges::stable_partition(
        wells, [](const auto* well) { return well->grade == netlist::Grade::fails; });
  }
  std::size_t shown = 0;
  for (; shown < wells.size() && rows.size() <= most_rows; ++shown) {
    for (bool is_first = true; const netlist::Reading& reading : wells[shown]->readings) {
      const netlist::ReadingText text = text_of(chip, reading);
      rows.push_back({is_first ? well_cell(chip, *wells[shown]) : "",
                      is_first ? std::to_string(wells[shown]->outlets.size()) : "",
                      name_cell(reading.fluid), text.requested, text.achieved, text.error,
                      text.tolerance, text.worst, text.in_run, text.grade});
      is_first = false;
    }
  }
  for (std::vector<std::string>& row : rows) {
    if (!figures.runs && !figures.run) row.erase(row.end() - 2);
    if (!chip.in_shares) row.erase(row.begin() + 2);
  }
  if (shown < wells.size()) has_room(rows, wells.size() - shown, "--format csv");
  return rows;
}

/// The range of what the pumps of one fluid must give, with droplets in the chip.
std::string pressure_cell(const netlist::Load& load, const netlist::SimulatedRuns& runs) {
  if (load.inlets.empty()) return "";
  const auto pressure = [&](std::uint32_t c) { return runs.full_pressures_pa[c]; };
  const auto [least, most] = std::ranges::minmax(load.inlets, {}, pressure);
  const std::string low = decimal_text(netlist::rounded(pressure(least), 3), 3);
  const std::string high = decimal_text(netlist::rounded(pressure(most), 3), 3);
  return (low == high ? low : low + " to " + high) + " Pa";
}

Rows load_rows(const Netlist& chip, const Figures& figures) {
  Rows rows = {{"fluid", "inlets", figures.run ? "is dispensed" : "enters the chip",
                "ends in targets", figures.run ? "" : "with dead volume",
                figures.runs ? "pressure with droplets" : "", ""}};
  for (std::size_t f = 0; f < figures.loads.size(); ++f) {
    if (!has_room(rows, figures.loads.size() - f, "--format html")) break;
    const netlist::Load& load = figures.loads[f];
    rows.push_back({name_cell(chip.fluids[f].name), std::to_string(load.inlets.size()),
                    volume_text(load.load_ul), used_text(load),
                    figures.run ? "" : volume_text(load.prepare_ul),
                    figures.runs ? pressure_cell(load, *figures.runs) : "",
                    predilution_text(chip, chip.fluids[f])});
  }
  return rows;
}

std::string milliseconds(double value) {
  return decimal_text(netlist::rounded(value, 6), 4) + " ms";
}

Rows fragility_rows(const Netlist& chip, const netlist::Fragility& fragility) {
  Rows rows = {{"", chip.is<netlist::Routed>() ? "as routed" : "as planned", "at",
                "with twice the ballast"}};
  for (const auto& [effect, now, parts, better] : text_of(fragility)) {
    rows.push_back({effect, now, name_cell(ids_of(chip, parts)), better});
  }
  return rows;
}

/// Green or red, on a terminal that wants colours.
std::string toned(std::optional<bool> is_good, const std::string& lines) {
  const char* no_colour = std::getenv("NO_COLOR");
  if (!is_good || isatty(STDOUT_FILENO) == 0 || (no_colour != nullptr && *no_colour != 0)) {
    return lines;
  }
  return fmt::format("\033[1;{}m{}\033[0m", *is_good ? 32 : 31, lines);
}

std::string routed_text(const Netlist& chip, const Figures& figures) {
  const auto inlets =
      std::ranges::count(chip.components, netlist::Kind::dispenser, &netlist::Component::kind);
  const std::string pumps = fmt::format(
      "Each of the {} inlets needs a timed source of droplets, and a pump of its own at {} µL/min.",
      inlets, decimal_text(figures.totals->pump_ul_per_min, 4));
  std::string text = paragraph(pumps) + '\n';
  if (chip.summary.counts.mixers == 0) return text;
  return text + paragraph(scatter_text(*figures.runs)) + '\n' +
         table_text(fragility_rows(chip, figures.balance->fragility)) + '\n';
}

Rows reservoir_rows(const Netlist& chip, const netlist::Bench& bench) {
  const auto volume = [](const Rational& ul) { return ul > 0 ? volume_text(ul) : ""; };
  Rows rows = {{"reservoir", "for", "load", "refills", "droplets"}};
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const netlist::ReservoirUse& use = bench.reservoirs[r];
    rows.push_back({reservoir_text(chip.board(), r), use_text(chip, bench, r),
                    volume(use.load_ul.value_or(0)), volume(use.refills_ul),
                    use.droplets > 0 ? std::to_string(use.droplets) : ""});
  }
  return rows;
}

/// Every well is listed, since the run is of no use without its place.
Rows parked_rows(const Netlist& chip, const Figures& figures) {
  Rows rows = {{"well", "ends at [x, y], from 0 at the top left"}};
  const auto place = [&](std::uint32_t c) { return netlist::ending_text(figures.run->endings[c]); };
  for (const netlist::Well& well : figures.wells) {
    rows.push_back({name_of(chip, well), netlist::joined(well.outlets, ", ", place)});
  }
  return rows;
}

/// What to prepare, each step at the bench, and where each target ends.
std::string board_text(const Netlist& chip, const Figures& figures) {
  std::string text = table_text(reservoir_rows(chip, *figures.run)) + '\n' +
                     paragraphs(playing_text(chip, *figures.run));
  for (int number = 0; const netlist::Step& step : checklist(chip, *figures.run)) {
    text += paragraph(fmt::format("{}. {}", ++number, step.text));
  }
  return text + '\n' +
         (chip.run().targets.empty() ? "" : table_text(parked_rows(chip, figures)) + '\n');
}

}  // namespace

std::string chip_text(const Netlist& chip, const Figures& figures) {
  const netlist::Verdict& verdict = figures.verdict;
  std::string text = toned(
      verdict.holds(),
      paragraph(fmt::format("{}: {}. {}.", chip.name, name_of(verdict.grade), verdict.headline)));
  text += paragraph(verdict.detail) + paragraphs(verdict.advice);
  text +=
      '\n' + line("The graph is " + proof_text(chip.summary)) + paragraphs(chip.summary.remarks);
  text += '\n' + table_text(figure_rows(chip, figures)) + '\n' +
          table_text(well_rows(chip, figures)) + '\n';
  if (chip.is<netlist::OnBoard>()) {
    const bool has_volume = chip.board().collect == netlist::Collect::reservoir;
    return text + (has_volume ? table_text(load_rows(chip, figures)) + '\n' : "") +
           board_text(chip, figures);
  }
  if (figures.runs || chip.layout().cycles > 1 || has_predilution(chip)) {
    text += table_text(load_rows(chip, figures)) + '\n';
  }
  return figures.runs ? text + routed_text(chip, figures) : text;
}

std::string simulation_text(const Netlist& chip, const netlist::Simulation& run) {
  Rows rows = {{"well", "collected", "pooled error", "worst droplet", ""}};
  for (std::size_t w = 0; const netlist::Well& well : wells_of(chip)) {
    if (!has_room(rows, run.wells.size() - w, "--json")) break;
    const netlist::Collected& got = run.wells[w++];
    rows.push_back({well_cell(chip, well), volume_text(netlist::rounded(got.volume_ul, 9), 4),
                    netlist::error_text(got.error, true),
                    netlist::error_text(got.worst_droplet, true),
                    !got.holds   ? ""
                    : *got.holds ? "holds"
                                 : "fails"});
  }
  const netlist::SimulateOptions& options = run.options;
  const Rows figures = {
      {"period", milliseconds(*options.period_ms) + "  ", "worst split",
       netlist::error_text(run.worst_split)},
      {"law", std::string(name_of(options.law)), "longest wait at a joint",
       milliseconds(run.longest_wait_ms)},
      {"drag", fmt::format("{:g}", options.drag), "highest pressure",
       decimal_text(netlist::rounded(run.pressure_pa, 3), 4) + " Pa"},
      {"scatter", decimal_text(Rational(options.scatter) * 100, 2) + "%", "whole run",
       decimal_text(netlist::rounded(run.total_ms / 1000, 3), 4) + " s"}};
  const std::string_view headline = !run.holds   ? "no target has a tolerance to hold"
                                    : *run.holds ? "every well that has a tolerance holds it"
                                                 : "not every well holds its tolerance";
  return toned(run.holds, line(fmt::format("{}: {}", chip.name, headline))) +
         paragraph(run_text(chip, run)) + '\n' + table_text(std::move(rows)) + '\n' +
         table_text(figures);
}

std::string ranges_text(const Netlist& chip, const netlist::Accuracy& accuracy) {
  Rows rows = {
      {"target", "nominal", "stays within", "at worst", "in samples", "mixers that matter most"}};
  for (std::size_t t = 0; t < chip.targets.size(); ++t) {
    for (const netlist::Reading& reading : accuracy.readings_of(chip, t)) {
      if (reading.is_buffer) continue;
      const netlist::ReadingText text = text_of(chip, reading);
      rows.push_back({name_cell(chip.targets[t].name) +
                          (chip.in_shares ? ": " + name_cell(reading.fluid) : ""),
                      text.achieved, text.range, text.worst, text.sampled,
                      ids_of(chip, reading.range.culprits)});
    }
  }
  return table_text(std::move(rows)) + '\n' + paragraph(errors_sentences(chip, accuracy));
}

}  // namespace synth
