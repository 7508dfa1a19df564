// The commands `synth` and `check`.
#include <fmt/core.h>

#include "mixgraph/synthesize.h"
#include "netlist/figures.h"
#include "netlist/formats/formats.h"
#include "netlist/formats/text.h"
#include "synth/cli/commands.h"
#include "synth/flow.h"
#include "synth/size.h"

namespace synth {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr std::size_t most_rows = 24;

Rows figure_rows(const netlist::Netlist& chip) {
  const auto figures = headline_figures(chip);
  Rows rows((figures.size() + 1) / 2);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    rows[i % rows.size()].insert(rows[i % rows.size()].end(),
                                 {std::string(figures[i].first), figures[i].second + "  "});
  }
  return rows;
}

Rows target_rows(const netlist::Netlist& chip) {
  Rows rows = {{"target", "droplets", "requested", "achieved", "error"}};
  if (chip.in_shares) rows[0].insert(rows[0].begin() + 2, "fluid");
  const std::vector<netlist::Delivery> delivered = deliveries(chip);
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    if (rows.size() > most_rows) {
      rows.push_back(
          {fmt::format("and {} more; --format csv lists them all", delivered.size() - t)});
      break;
    }
    std::vector<std::string> start = {netlist::shortened(chip.targets[t].name, 30),
                                      std::to_string(delivered[t].reservoirs.size())};
    for (const netlist::Reading& reading : delivered[t].readings) {
      std::vector<std::string>& row = rows.emplace_back(std::exchange(start, {"", ""}));
      if (chip.in_shares) row.push_back(netlist::shortened(reading.fluid, 30));
      row.insert(row.end(), {reading.text(reading.requested), reading.text(reading.achieved),
                             reading.error_text()});
    }
  }
  return rows;
}

Rows load_rows(const netlist::Netlist& chip) {
  Rows rows = {{"fluid", "dispensers", "load in all"}};
  const std::vector<std::int64_t> droplets = dispensed(chip);
  for (std::size_t f = 0; f < droplets.size(); ++f) {
    if (rows.size() > most_rows) {
      rows.push_back(
          {fmt::format("and {} more; --format html lists them all", droplets.size() - f)});
      break;
    }
    rows.push_back({netlist::shortened(chip.fluids[f].name, 30), std::to_string(droplets[f]),
                    mixgraph::decimal_text(volume_ul(chip, droplets[f])) + " µL"});
  }
  return rows;
}

std::string summary_text(const netlist::Netlist& chip) {
  std::string text = fmt::format("{}: {}\n", chip.name, proof_text(chip.summary));
  for (const std::string& remark : chip.summary.remarks) text += remark + '\n';
  text += '\n' + table_text(figure_rows(chip)) + '\n' + table_text(target_rows(chip)) + '\n';
  return chip.cycles > 1 ? text + table_text(load_rows(chip)) + '\n' : text;
}

}  // namespace

Spec spec_of(const Options& options, Console& console) {
  console.stage("reading the spec");
  Spec spec = read_spec(options.input);
  if (!options.minimize.empty()) spec.problem.minimize = options.minimize;
  console.notices(spec.notices);
  return spec;
}

Answer run_synth(const Options& options, Console& console) {
  const Spec spec = spec_of(options, console);
  check_output(spec, options.formats, options.folder);
  console.stage("searching");
  const Design design = design_chip(spec, console.search_control(), options.algorithm);
  if (!design.chip) return answer_of(design.outcome, spec.name, spec.notices);
  const netlist::Netlist& chip = *design.chip;
  console.stage("writing");
  std::vector<std::string> files;
  for (const auto& path : write_chip(chip, options.formats, options.folder)) {
    files.push_back(path.string());
  }
  Answer answer;
  if (options.json) {
    answer.members = summary_members(chip);
    answer.add("files", netlist::json_strings(files));
  } else {
    answer.text = summary_text(chip);
    for (const std::string& file : files) answer.text += "wrote " + file + '\n';
  }
  return answer;
}

Answer run_check(const Options& options, Console& console) {
  const Spec spec = spec_of(options, console);
  if (mixgraph::needs_search(spec.problem)) require_workable_size(spec);
  console.stage("deciding");
  return answer_of(decide(spec.problem, console.search_control()), spec.name, spec.notices);
}

}  // namespace synth
