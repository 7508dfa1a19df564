#include "synth/cli/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/formats.h"

namespace synth {
namespace {

using mixgraph::Rational;

std::string seconds_of(const Total& total) {
  return mixgraph::plain_text(mixgraph::fraction(total.milliseconds, 1000));
}

}  // namespace

std::string comparison_text(const std::vector<Contender>& contenders) {
  Rows rows = {{"algorithm", "status", "mixers", "waste", "reactant", "depth", "components",
                "worst error", "seconds", "holds on", ""}};
  for (const Contender& contender : contenders) {
    std::vector<std::string>& row = rows.emplace_back(1, std::string(contender.algorithm));
    row.emplace_back(contender.applies ? contender.status() : "n/a");
    const std::vector<Rational> figures = contender.figures();
    for (std::size_t c = 0; c < figures.size(); ++c) {
      const bool beaten = std::ranges::any_of(contenders, [&](const Contender& other) {
        return other.has_solved() &&
               std::pair(other.fails, other.figures()[c]) < std::pair(contender.fails, figures[c]);
      });
      row.push_back((figure_keys[c] == "worst_error" ? netlist::bound_text(figures[c])
                                                     : mixgraph::plain_text(figures[c])) +
                    (beaten ? "" : "*"));
    }
    if (!figures.empty()) {
      row.push_back(contender.share_holding ? netlist::share_text(*contender.share_holding) : "");
    }
    std::string& notes = row.emplace_back(contender.outcome.out_of_budget ? "Out of budget. " : "");
    if (contender.fails) notes += "Fails on the device. ";
    if (contender.rounding < 1) {
      notes += fmt::format("Given {} of the tolerance.", contender.rounding.get_str());
    }
    if (figures.empty()) notes += contender.outcome.reason;
  }
  return table_text(std::move(rows)) +
         "\n  * the best of its column; a graph that fails comes after all that hold\n";
}

std::string comparisons_text(const std::vector<Comparison>& comparisons) {
  using Counts = mixgraph::Counts;
  std::string text;
  for (const Comparison& comparison : comparisons) {
    text += line(comparison.name) + comparison_text(comparison.contenders) + '\n';
  }
  Rows rows = {
      {"algorithm", "solved", "mixers", "waste", "reactant", "depth", "components", "seconds", ""}};
  bool has_brackets = false;
  for (const Total& total : totals_of(comparisons)) {
    std::vector<std::string>& row = rows.emplace_back(std::vector{
        std::string(total.algorithm), fmt::format("{} of {}", total.solved, comparisons.size())});
    std::string notes;
    if (total.out_of_budget > 0) notes += fmt::format("Out of budget on {}. ", total.out_of_budget);
    if (total.failing > 0) notes += fmt::format("Fails on the device on {}.", total.failing);
    if (total.solved == 0) {
      row.push_back(notes);
      continue;
    }
    const bool is_partial =
        total.solved < comparisons.size() && total.of_auto && total.algorithm != "auto";
    has_brackets |= is_partial;
    for (const auto count : {&Counts::mixers, &Counts::waste, &Counts::reactant, &Counts::depth,
                             &Counts::components}) {
      row.push_back(std::to_string(total.counts.*count) +
                    (is_partial ? fmt::format(" ({})", *total.of_auto.*count) : ""));
    }
    row.insert(row.end(), {seconds_of(total), notes});
  }
  return text + "In all, over the specs that each solved\n" + table_text(std::move(rows)) +
         (has_brackets ? "\n  ( ) auto on the same specs\n" : "");
}

std::string comparisons_csv(const std::vector<Comparison>& comparisons) {
  std::string text = "spec,algorithm,status,solved";
  for (const std::string_view key : figure_keys) text += fmt::format(",{}", key);
  text += ",share_holding,failing,out_of_budget";
  for (const Comparison& comparison : comparisons) {
    for (const Contender& contender : comparison.contenders) {
      const std::vector<Rational> figures = contender.figures();
      text += fmt::format("\n{},{},{},{:d}", netlist::csv_cell(comparison.name),
                          contender.algorithm, contender.status(), contender.has_solved());
      for (std::size_t c = 0; c < figure_keys.size(); ++c) {
        text += "," + (figures.empty() ? "" : mixgraph::decimal_text(figures[c], 9));
      }
      text += fmt::format(
          ",{},{:d},{:d}",
          contender.share_holding ? mixgraph::decimal_text(*contender.share_holding) : "",
          contender.fails, contender.outcome.out_of_budget);
    }
  }
  for (const Total& total : totals_of(comparisons)) {
    const mixgraph::Counts& sum = total.counts;
    text += fmt::format("\n,{},total,{},{},{},{},{},{},,{},,{},{}", total.algorithm, total.solved,
                        sum.mixers, sum.waste, sum.reactant, sum.depth, sum.components,
                        seconds_of(total), total.failing, total.out_of_budget);
  }
  return text + '\n';
}

}  // namespace synth
