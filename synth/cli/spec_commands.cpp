// The commands that take a spec: `synth`, `check` and `compare`.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "synth/cli/commands.h"
#include "synth/cli/terminal_text.h"
#include "synth/flow.h"
#include "synth/flow/compare.h"
#include "synth/flow/design.h"
#include "synth/limits.h"
#include "synth/spec/costs.h"

namespace synth {
namespace {

using mixgraph::Outcome;
using mixgraph::Rational;

Spec spec_of(const Options& options, Console& console) {
  console.stage("reading the spec");
  Spec spec = read_spec(options.input, {options.split_error, options.board});
  if (!options.minimize.empty()) set_costs(spec, options.minimize);
  console.notices(spec.notices);
  return spec;
}

/// The faults of the spec's own graph, each at its place in the spec.
std::vector<Diagnostic> graph_faults(const Spec& spec, const Outcome& outcome) {
  std::vector<Diagnostic> faults;
  if (!spec.graph) return faults;
  for (const mixgraph::Fault& fault : outcome.faults) {
    faults.push_back(fault.node ? spec.graph->places.at(*fault.node) : spec.graph->place);
    faults.back().message = fault.message;
  }
  return faults;
}

/// For an outcome without a chip.
Answer answer_of(const Outcome& outcome, const Spec& spec, bool json) {
  const std::string_view status = netlist::name_of(outcome.status);
  const std::vector<Diagnostic> faults = graph_faults(spec, outcome);
  const auto id_of = [&](std::size_t f) { return name_at_fault(*spec.graph, outcome.faults[f]); };
  if (json) {
    return {exit_of(outcome), json_line([&](JsonWriter& out) {
              write_status(out, status, outcome.reason, spec.notices);
              if (faults.empty()) return;
              out.key("faults").begin_list();
              for (std::size_t f = 0; f < faults.size(); ++f) {
                out.begin_object().member("id", id_of(f)).member("message", faults[f].message);
                out.member("rule", "job").member("line", faults[f].line);
                out.member("column", faults[f].column).end();
              }
              out.end();
            })};
  }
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
  return {exit_of(outcome), text};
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

constexpr auto figure_keys = std::to_array<std::string_view>(
    {"mixers", "waste", "reactant", "depth", "components", "worst_error", "seconds"});

/// One for each of `figure_keys`, if there is a graph.
std::vector<Rational> figures_of(const Contender& contender) {
  if (!contender.outcome || !contender.outcome->is_solvable()) return {};
  const mixgraph::Counts& counts = contender.outcome->counts;
  return {counts.mixers,
          counts.waste,
          counts.reactant,
          counts.depth,
          counts.components,
          contender.worst_error,
          mixgraph::fraction(contender.milliseconds, 1000)};
}

const std::string& reason_of(const Contender& contender) {
  return contender.outcome ? contender.outcome->reason : contender.refusal;
}

void write_contender(JsonWriter& out, const Contender& contender) {
  out.begin_object().member("algorithm", contender.algorithm);
  out.member("status", contender.outcome ? netlist::name_of(contender.outcome->status) : "error");
  if (!reason_of(contender).empty()) out.member("reason", reason_of(contender));
  const std::vector<Rational> figures = figures_of(contender);
  for (std::size_t c = 0; c < figures.size(); ++c) {
    out.member(figure_keys[c], netlist::JsonNumber{mixgraph::decimal_text(figures[c], 9)});
  }
  out.end();
}

std::string comparison_text(const std::vector<Contender>& contenders) {
  Rows rows = {{"algorithm", "status", "mixers", "waste", "reactant", "depth", "components",
                "worst error", "seconds"}};
  std::vector<std::vector<Rational>> figures(contenders.size());
  std::ranges::transform(contenders, figures.begin(), figures_of);
  for (std::size_t r = 0; r < contenders.size(); ++r) {
    const Contender& contender = contenders[r];
    std::vector<std::string>& row = rows.emplace_back(1, std::string(contender.algorithm));
    row.emplace_back(contender.outcome ? netlist::name_of(contender.outcome->status) : "n/a");
    if (figures[r].empty()) row.push_back(reason_of(contender));
    for (std::size_t c = 0; c < figures[r].size(); ++c) {
      const Rational& figure = figures[r][c];
      const bool beaten = std::ranges::any_of(
          figures, [&](const auto& other) { return !other.empty() && other[c] < figure; });
      row.push_back((figure_keys[c] == "worst_error" ? mixgraph::decimal_text(figure * 100, 2) + "%"
                                                     : mixgraph::plain_text(figure)) +
                    (beaten ? "" : "*"));
    }
  }
  return table_text(std::move(rows)) + "\n  * the best of its column\n";
}

}  // namespace

Answer run_synth(const Options& options, Console& console) {
  const Spec spec = spec_of(options, console);
  Made made = make_chip(spec, options.destination, console.search_control(), options.design);
  log_statistics(made.design.outcome, spec, console);
  if (!made.design.chip) return answer_of(made.design.outcome, spec, options.json);
  console.notices(made.design.chip->summary.routing_notices);
  std::vector<std::string> notices = made.written.notices;
  notices.insert(notices.end(), made.design.advice.begin(), made.design.advice.end());
  console.notices(notices);
  return answer_of(std::move(*made.design.chip), made.written, notices, options.json);
}

Answer run_check(const Options& options, Console& console) {
  const Spec spec = spec_of(options, console);
  console.stage("deciding");
  return answer_of(check_spec(spec, console.search_control(), options.design), spec, options.json);
}

Answer run_compare(const Options& options, Console& console) {
  const Spec spec = spec_of(options, console);
  const std::vector<Contender> contenders = compare_algorithms(spec, console.search_control());
  // The answer is that of "auto", unless only another has a graph.
  Outcome verdict = contenders[0].outcome.value_or(Outcome());
  log_statistics(verdict, spec, console);
  for (const Contender& contender : contenders) {
    if (exit_of(verdict) == Exit::undecided && contender.outcome &&
        contender.outcome->is_solvable()) {
      verdict = *contender.outcome;
    }
  }
  if (!options.json) {
    if (exit_of(verdict) == Exit::negative) return answer_of(verdict, spec, false);
    return {exit_of(verdict), comparison_text(contenders)};
  }
  return {exit_of(verdict), json_line([&](JsonWriter& out) {
            write_status(out, netlist::name_of(verdict.status), verdict.reason, spec.notices);
            out.key("results").begin_list();
            for (const Contender& contender : contenders) write_contender(out, contender);
            out.end();
          })};
}

}  // namespace synth
