// The commands that take a spec: `synth`, `check`, `choices` and `compare`.
#include <fmt/core.h>

#include <algorithm>

#include "netlist/text/unicode.h"
#include "synth/cli/commands.h"
#include "synth/cli/text.h"
#include "synth/flow.h"
#include "synth/flow/answers.h"
#include "synth/flow/choices.h"
#include "synth/flow/design.h"
#include "synth/flow/output.h"
#include "synth/limits.h"
#include "synth/spec/costs.h"

namespace synth {
namespace {

using mixgraph::Outcome;

constexpr std::size_t most_heading_characters = 40;

Spec spec_of(const std::string& path, const Options& options, Console& console) {
  console.stage("reading the spec");
  Spec spec = read_spec(path, {.split_error = options.split_error,
                               .board = options.board,
                               .dispense_error = options.dispense_error,
                               .ideal = options.ideal,
                               .board_name = options.board_name});
  if (!options.minimize.empty()) set_costs(spec, options.minimize);
  console.notices(spec.notices);
  return spec;
}

std::string readings_text(const std::vector<netlist::TableReading>& readings) {
  std::string text;
  for (const netlist::TableReading& reading : readings) {
    Rows rows = {{"heading", "read as", "unit"}};
    for (const auto& [heading, role, unit] : reading.columns) {
      rows.push_back({netlist::abridged(heading, most_heading_characters), role, unit});
    }
    text += '\n' + line(fmt::format("{} was read as {}:", reading.file, reading.shape)) +
            table_text(std::move(rows));
    text += fmt::format(
        "It gives {}, {}:\n", reading.items,
        reading.items > reading.first_items.size() ? "of which these are the first" : "as follows");
    for (const std::string& item : reading.first_items) text += line("  " + item);
  }
  return text;
}

/// For an outcome without a chip.
Answer answer_of(const Outcome& outcome, const Spec& spec, bool json) {
  const std::string_view status = netlist::name_of(outcome.status);
  const std::vector<Diagnostic> faults = graph_faults(spec, outcome);
  const auto id_of = [&](std::size_t f) { return name_at_fault(*spec.graph, outcome.faults[f]); };
  if (json) return {exit_of(outcome), outcome_json(outcome, spec)};
  std::string reason = outcome.is_solvable() ? "A chip can make this." : outcome.reason;
  if (!faults.empty()) reason = "The spec's graph does not do the job.";
  std::string text = line(fmt::format("{}: {}. {}", spec.name, status, reason));
  for (std::size_t f = 0; f < std::min(faults.size(), most_errors); ++f) {
    const Diagnostic& fault = faults[f];
    text += line(fmt::format("  {}:{}:{}: {}{}{}", fault.file, fault.line, fault.column, id_of(f),
                             id_of(f).empty() ? "" : " ", fault.message));
  }
  if (faults.size() > most_errors) {
    text += fmt::format("  and {} more; --json lists them all\n", faults.size() - most_errors);
  }
  return {exit_of(outcome), text + readings_text(spec.tables)};
}

void log_statistics(const Outcome& outcome, const Spec& spec, Console& console) {
  if (outcome.statistics.empty()) return;
  Rows rows = {{"search", "runs", "work (millions)", "improvements",
                fmt::format("least {}", netlist::name_of(spec.problem.minimize[0])), ""}};
  for (const mixgraph::SearchStatistics& search : outcome.statistics) {
    rows.push_back({search.name, std::to_string(search.runs),
                    mixgraph::decimal_text(mixgraph::fraction(search.work, 1'000'000), 3),
                    std::to_string(search.improvements),
                    search.best ? std::to_string(*search.best) : "", search.won ? "won" : ""});
  }
  console.detail(table_text(std::move(rows)));
}

}  // namespace

Answer run_synth(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  const Made made = make_chip(spec, options.destination, console.search_control(), options.design);
  log_statistics(made.design.outcome, spec, console);
  if (!made.design.chip) return answer_of(made.design.outcome, spec, options.json);
  // Those of the spec have been shown.
  const std::vector<std::string>& own = made.design.chip->summary.notices;
  console.notices({own.begin() + std::ssize(spec.notices), own.end()});
  std::vector<std::string> notices = made.written.notices;
  notices.insert(notices.end(), made.design.advice.begin(), made.design.advice.end());
  console.notices(notices);
  return answer_of(*made.design.chip, *made.design.figures, made.written, notices, options.json);
}

Answer run_check(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  console.stage("deciding");
  return answer_of(check_spec(spec, console.search_control(), options.design), spec, options.json);
}

Answer run_choices(const Options& options, Console& console) {
  const Spec spec = spec_of(options.input, options, console);
  Destination destination = options.destination;
  // A folder with no format gets the page.
  if (destination.formats[0] == "default") {
    destination.formats.assign(destination.folder != "." || destination.stream != nullptr ? 1 : 0,
                               "html");
  }
  if (!destination.formats.empty() && destination.stream == nullptr) {
    check_folder(destination.folder);
  }
  const Choices found = find_choices(spec, console.search_control());
  console.notices(found.notices);
  const Written written = write_choices(found, spec, destination);
  if (options.json) return {exit_of(found.outcome), choices_json(found, spec, written)};
  if (found.choices.empty()) return answer_of(found.outcome, spec, false);
  return {
      Exit::done,
      table_text(choice_rows(found.choices)) + '\n' + paragraph(choices_note) +
          (destination.formats.empty()
               ? line("Add --format spec to write each choice's spec, or --format html for a plot.")
               : paths_text(written))};
}

Answer run_compare(const Options& options, Console& console) {
  std::vector<Spec> specs = {spec_of(options.input, options, console)};
  for (const std::string& path : options.more_inputs) {
    specs.push_back(spec_of(path, options, console));
  }
  const mixgraph::Control control = console.search_control();
  std::vector<Comparison> comparisons;
  for (const Spec& spec : specs) {
    comparisons.push_back({spec.name, spec.notices, compare_algorithms(spec, control)});
    log_statistics(comparisons.back().contenders[0].outcome.value_or(Outcome()), spec, console);
  }
  const Exit exit = exit_of(verdict_on(comparisons));
  if (options.csv) return {exit, comparisons_csv(comparisons)};
  if (specs.size() > 1) {
    return {exit, options.json ? comparisons_json(comparisons) : comparisons_text(comparisons)};
  }
  if (exit == Exit::negative && !options.json) {
    return answer_of(comparisons[0].verdict(), specs[0], false);
  }
  return {exit, options.json ? comparison_json(comparisons[0])
                             : comparison_text(comparisons[0].contenders)};
}

}  // namespace synth
