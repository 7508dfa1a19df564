#include "synth/cli/text.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/io/formats/formats.h"
#include "synth/flow/answers.h"

namespace synth {
namespace {

using mixgraph::Rational;

std::string seconds_of(const Total& total) {
  return mixgraph::plain_text(mixgraph::fraction(total.milliseconds, 1000));
}

}  // namespace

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

std::string comparisons_text(const std::vector<Comparison>& comparisons) {
  using Counts = mixgraph::Counts;
  std::string text;
  for (const Comparison& comparison : comparisons) {
    text += line(comparison.name) + comparison_text(comparison.contenders) + '\n';
  }
  Rows rows = {
      {"algorithm", "solved", "mixers", "waste", "reactant", "depth", "components", "seconds"}};
  bool has_brackets = false;
  for (const Total& total : totals_of(comparisons)) {
    std::vector<std::string>& row = rows.emplace_back(std::vector{
        std::string(total.algorithm), fmt::format("{} of {}", total.solved, comparisons.size())});
    if (total.solved == 0) continue;
    const bool is_partial =
        total.solved < comparisons.size() && total.of_auto && total.algorithm != "auto";
    has_brackets |= is_partial;
    for (const auto count : {&Counts::mixers, &Counts::waste, &Counts::reactant, &Counts::depth,
                             &Counts::components}) {
      row.push_back(std::to_string(total.counts.*count) +
                    (is_partial ? fmt::format(" ({})", *total.of_auto.*count) : ""));
    }
    row.push_back(seconds_of(total));
  }
  return text + "In all, over the specs that each solved\n" + table_text(std::move(rows)) +
         (has_brackets ? "\n  ( ) auto on the same specs\n" : "");
}

std::string comparisons_csv(const std::vector<Comparison>& comparisons) {
  std::string text = "spec,algorithm,status,solved";
  for (const std::string_view key : figure_keys) text += fmt::format(",{}", key);
  for (const Comparison& comparison : comparisons) {
    for (const Contender& contender : comparison.contenders) {
      const std::vector<Rational> figures = figures_of(contender);
      text +=
          fmt::format("\n{},{},{},{:d}", netlist::csv_cell(comparison.name), contender.algorithm,
                      contender.outcome ? netlist::name_of(contender.outcome->status) : "error",
                      contender.has_solved());
      for (std::size_t c = 0; c < figure_keys.size(); ++c) {
        text += "," + (figures.empty() ? "" : mixgraph::decimal_text(figures[c], 9));
      }
    }
  }
  for (const Total& total : totals_of(comparisons)) {
    const mixgraph::Counts& sum = total.counts;
    text +=
        fmt::format("\n,{},total,{},{},{},{},{},{},,{}", total.algorithm, total.solved, sum.mixers,
                    sum.waste, sum.reactant, sum.depth, sum.components, seconds_of(total));
  }
  return text + '\n';
}

}  // namespace synth
