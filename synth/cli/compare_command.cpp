// The command `compare`.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "mixgraph/synthesize.h"
#include "netlist/formats/text.h"
#include "synth/cli/commands.h"
#include "synth/size.h"

namespace synth {
namespace {

using mixgraph::Rational;
using netlist::json_string;

constexpr auto columns = std::to_array<std::string_view>(
    {"mixers", "waste", "reactant", "depth", "components", "worst_error", "seconds"});

struct Result {
  std::string_view algorithm;
  std::string_view status;
  std::string reason;
  /// One for each column, if there is a graph.
  std::vector<Rational> figures;
};

/// The greatest relative error of any value that a target asks for.
Rational worst_error(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem) {
  const std::vector<mixgraph::Mixture> holds = contents(graph, problem.fluids);
  Rational worst;
  for (std::size_t id = 0; id < holds.size(); ++id) {
    if (graph.nodes[id].kind != mixgraph::Kind::reservoir) continue;
    const mixgraph::Mixture& ideal = problem.targets[graph.nodes[id].label].ideal;
    for (std::size_t i = 0; i < ideal.size(); ++i) {
      const bool only_fills = problem.in_shares && problem.fluids[i].weight == 0;
      if (ideal[i] != 0 && !only_fills) {
        worst = std::max<Rational>(worst, abs(holds[id][i] / ideal[i] - 1));
      }
    }
  }
  return worst;
}

Result result_of(std::string_view algorithm, const mixgraph::Outcome& outcome,
                 const mixgraph::Problem& problem, std::int64_t milliseconds) {
  Result result{algorithm, netlist::name_of(outcome.status), outcome.reason, {}};
  const mixgraph::Counts& counts = outcome.counts;
  if (outcome.has_graph()) {
    result.figures = {counts.mixers,
                      counts.waste,
                      counts.reactant,
                      counts.depth,
                      counts.components,
                      worst_error(outcome.graph, problem),
                      mixgraph::fraction(milliseconds, 1000)};
  }
  return result;
}

std::string json_of(const Result& result) {
  Answer item;
  item.add("algorithm", json_string(result.algorithm));
  item.add("status", json_string(result.status));
  if (!result.reason.empty()) item.add("reason", json_string(result.reason));
  for (std::size_t c = 0; c < result.figures.size(); ++c) {
    item.add(columns[c], mixgraph::decimal_text(result.figures[c], 9));
  }
  return '{' + item.members + '}';
}

std::string text_of(const std::vector<Result>& results) {
  std::vector<std::vector<std::string>> rows = {{"algorithm", "status", "mixers", "waste",
                                                 "reactant", "depth", "components", "worst error",
                                                 "seconds"}};
  for (const Result& result : results) {
    std::vector<std::string> row = {std::string(result.algorithm),
                                    result.status == "error" ? "n/a" : std::string(result.status)};
    if (result.figures.empty()) row.push_back(result.reason);
    for (std::size_t c = 0; c < result.figures.size(); ++c) {
      const Rational& figure = result.figures[c];
      const bool beaten = std::ranges::any_of(results, [&](const Result& other) {
        return !other.figures.empty() && other.figures[c] < figure;
      });
      row.push_back((columns[c] == "worst_error" ? mixgraph::decimal_text(figure * 100, 2) + "%"
                                                 : mixgraph::plain_text(figure)) +
                    (beaten ? "" : "*"));
    }
    rows.push_back(std::move(row));
  }
  return table_text(rows) + "\n  * the best of its column\n";
}

}  // namespace

Answer run_compare(const Options& options, Console& console) {
  using Clock = std::chrono::steady_clock;
  const Spec spec = spec_of(options, console);
  require_workable_size(spec);
  const mixgraph::Control control = console.search_control();
  std::vector<Result> results;
  Answer answer;
  for (const std::string_view algorithm : mixgraph::algorithm_names(spec.problem.job)) {
    console.stage(fmt::format("running {}", algorithm));
    const Clock::time_point start = Clock::now();
    try {
      const mixgraph::Outcome outcome = synthesize(spec.problem, control, algorithm);
      const auto milliseconds =
          std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start).count();
      if (results.empty() || (answer.exit == Exit::undecided && outcome.has_graph())) {
        answer = answer_of(outcome, spec.name, spec.notices);
      }
      results.push_back(result_of(algorithm, outcome, spec.problem, milliseconds));
    } catch (const mixgraph::NotApplicable& refusal) {
      results.push_back({algorithm, "error", refusal.what(), {}});
    }
  }
  std::vector<std::string> items;
  std::ranges::transform(results, std::back_inserter(items), json_of);
  answer.add("results", fmt::format("[{}]", fmt::join(items, ", ")));
  if (answer.exit != Exit::negative) answer.text = text_of(results);
  return answer;
}

}  // namespace synth
