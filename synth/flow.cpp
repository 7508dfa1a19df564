#include "synth/flow.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/synthesize.h"
#include "netlist/formats/formats.h"
#include "netlist/place.h"
#include "netlist/verify.h"
#include "synth/output.h"
#include "synth/size.h"

namespace synth {
namespace {

namespace fs = std::filesystem;
using mixgraph::Rational;

std::vector<netlist::Writer> writers_of(const std::vector<std::string>& formats) {
  const std::vector<std::string_view> known = format_names();
  for (const std::string& format : formats) {
    if (format != "all" && std::ranges::count(known, format) == 0) {
      throw std::invalid_argument("there is no format " + format);
    }
  }
  std::vector<netlist::Writer> chosen;
  for (const netlist::Writer& writer : netlist::writers()) {
    if (std::ranges::count(formats, "all") + std::ranges::count(formats, writer.format) > 0) {
      chosen.push_back(writer);
    }
  }
  return chosen;
}

fs::path path_of(const std::string& name, const netlist::Writer& writer, const fs::path& folder) {
  const std::string file = name + std::string(writer.ending);
  return folder == "." ? fs::path(file) : folder / file;
}

void describe(const Spec& spec, const mixgraph::Outcome& outcome, std::string_view algorithm,
              netlist::Netlist& chip) {
  chip.name = spec.name;
  chip.unit = spec.unit;
  chip.cycles = spec.cycles;
  if (chip.in_shares) chip.fluids = spec.blended;
  netlist::Summary& summary = chip.summary;
  summary = {outcome.status,      std::string(algorithm), spec.problem.minimize, outcome.counts,
             outcome.lower_bound, std::nullopt,           spec.notices,          outcome.remarks};
  if (const auto& cost = spec.cost_of_weight) {
    summary.reactant_cost = *cost * outcome.counts.weighted_reactant;
    if (summary.minimize[0] == mixgraph::Cost::reactant) summary.lower_bound *= *cost;
  }
}

void require_fit(const Spec& spec, netlist::Point size) {
  const bool too_wide = size.x > spec.technology.max_width.value_or(size.x);
  if (!too_wide && size.y <= spec.technology.max_height.value_or(size.y)) return;
  Diagnostic error = too_wide ? spec.width_place : spec.height_place;
  error.message = fmt::format(
      "the chip does not fit: it needs {} x {} um; raise '{}', or use smaller parts or a smaller "
      "job",
      size.x, size.y, too_wide ? "max_width" : "max_height");
  throw BadInput({error});
}

/// The graph has been replayed already. The test of planarity is left to `verify` on large chips.
void require_sound(const netlist::Netlist& chip) {
  std::vector checks = {netlist::check_wiring, netlist::check_geometry, netlist::check_timing};
  if (chip.channels.size() <= 2000) checks.push_back(netlist::check_layers);
  for (const auto check : checks) {
    const netlist::Faults faults = check(chip);
    if (!faults.empty()) {
      throw std::logic_error("the placed chip fails its check: " + faults[0].id + " " +
                             faults[0].message);
    }
  }
}

}  // namespace

Design design_chip(const Spec& spec, const mixgraph::Control& control, std::string_view algorithm) {
  require_workable_size(spec);
  Design design;
  try {
    design.outcome = synthesize(spec.problem, control, algorithm);
  } catch (const mixgraph::NotApplicable& refusal) {
    Diagnostic error = spec.job_place;
    error.message = fmt::format("{}; use --algorithm auto", refusal.what());
    throw BadInput({error});
  }
  if (!design.outcome.has_graph()) return design;
  if (control.progress) control.progress("placing the chip");
  netlist::Netlist& chip =
      design.chip.emplace(netlist::place(design.outcome.graph, spec.problem, spec.technology));
  require_fit(spec, chip.size);
  describe(spec, design.outcome, algorithm, chip);
  require_sound(chip);
  return design;
}

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names;
  for (const netlist::Writer& writer : netlist::writers()) {
    if (names.empty() || names.back() != writer.format) names.push_back(writer.format);
  }
  return names;
}

void check_output(const Spec& spec, const std::vector<std::string>& formats,
                  const fs::path& folder) {
  std::size_t bytes_per_mixer = 0;
  for (const netlist::Writer& writer : writers_of(formats)) {
    bytes_per_mixer += writer.bytes_per_mixer;
    const fs::path path = path_of(spec.name, writer, folder);
    for (const fs::path& input : spec.files) {
      if (std::error_code ignored; !equivalent(path, input, ignored)) continue;
      throw BadInput(input.string(),
                     fmt::format("the output '{}' would replace this input; choose another folder "
                                 "with -o, or give the spec another 'name'",
                                 path.string()));
    }
  }
  require_workable_size(spec, bytes_per_mixer);
  check_folder(folder);
}

std::vector<fs::path> write_chip(const netlist::Netlist& chip,
                                 const std::vector<std::string>& formats, const fs::path& folder) {
  std::vector<Output> outputs;
  std::vector<fs::path> paths;
  for (const netlist::Writer& writer : writers_of(formats)) {
    paths.push_back(path_of(chip.name, writer, folder));
    outputs.push_back(
        {paths.back(), [&chip, writer](std::ostream& stream) { writer.write(chip, stream); }});
  }
  write_all(outputs);
  return paths;
}

}  // namespace synth
