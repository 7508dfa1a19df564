#include "netlist/physics/figures/margins.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/core/wiring.h"
#include "netlist/physics/figures/deliveries.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using mixgraph::rounded_outward;

std::string outward(const Rational& value, bool up) {
  return decimal_text(rounded_outward(value, 6, up));
}

/// Rounded up, so that the figure is still a bound.
std::string plus_or_minus(const Rational& fraction) {
  return "±" + decimal_text(rounded_outward(fraction * 100, 3, true)) + "%";
}

/// Rounded down, so that only all is "100%".
std::string share_text(const Rational& share) {
  return decimal_text(Rational(mixgraph::round_down(share * 1000)) / 10) + "%";
}

}  // namespace

Margins margins_of(const Netlist& chip, const Rational& split_error) {
  const Wiring wiring = wiring_of(chip);
  mixgraph::Problem problem;
  problem.in_shares = chip.in_shares;
  problem.fluids = pure_fluids(chip);
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    problem.fluids[f].is_buffer = chip.fluids[f].is_buffer;
  }
  for (const Target& target : chip.targets) {
    problem.targets.push_back({"", target.requested, target.low, target.high});
  }
  mixgraph::ErrorAnalysis analysis =
      analyse_errors(graph_of(chip, wiring), problem, {{split_error}});
  analysis.ranges = by_target(std::move(analysis.ranges), problem);
  Margins margins{
      split_error, std::move(analysis.margins), {}, analysis.samples, analysis.share_holding};
  for (Margin& margin : margins.targets) {
    if (margin.tolerance) margin.tolerance = rounded_outward(*margin.tolerance, 6, true);
    margin.worst_error = rounded_outward(margin.worst_error, 6, true);
  }
  margins.spreads.reserve(analysis.ranges.size());
  for (mixgraph::ValueRange& range : analysis.ranges) {
    for (mixgraph::NodeId& culprit : range.culprits) culprit = wiring.order[culprit];
    const std::uint32_t target = range.target;
    const std::uint32_t fluid = range.fluid;
    const std::uint32_t reservoir = wiring.order[range.reservoir];
    margins.spreads.push_back({target, fluid, reservoir, std::move(range)});
  }
  return margins;
}

Margin margin_of(const Netlist& chip, const Spread& spread) {
  const Target& target = chip.targets[spread.target];
  const mixgraph::ValueRange& range = spread.range;
  const Rational& asked = target.requested[spread.fluid];
  Margin margin;
  margin.worst_error = mixgraph::relative_error(range.low, range.high, asked);
  margin.share_holding = range.share_holding;
  if (target.low.empty()) return margin;
  const Rational& low = target.low[spread.fluid];
  const Rational& high = target.high[spread.fluid];
  margin.tolerance = asked == 0
                         ? Rational()
                         : Rational(std::min<Rational>(asked - low, high - asked) / abs(asked));
  if (target.low != target.high || target.must_be_exact) {
    margin.holds = low <= range.low && range.high <= high;
  }
  margin.can_fail = range.reached_low < low || high < range.reached_high;
  return margin;
}

std::vector<Margin> solvent_margins(const Netlist& chip, std::size_t solvent,
                                    const Rational& split_error) {
  // The same graph as a dilution, whose one concentration is that of the solvent.
  Netlist dilution = chip;
  dilution.in_shares = false;
  const std::vector<mixgraph::Fluid> pure = pure_fluids(chip);
  for (std::size_t f = 0; f < pure.size(); ++f) {
    dilution.fluids[f].concentration = with_dissolved(chip, pure[f].value, solvent);
  }
  for (Target& target : dilution.targets) {
    for (Mixture* mixture : {&target.requested, &target.low, &target.high}) {
      if (!mixture->empty()) *mixture = {with_dissolved(chip, *mixture, solvent)};
    }
  }
  Margins margins = margins_of(dilution, split_error);
  for (const Spread& spread : margins.spreads) {
    Margin& margin = margins.targets[spread.target];
    const bool loose = margin.loose;
    margin = margin_of(dilution, spread);
    margin.loose = loose;
  }
  return std::move(margins.targets);
}

std::vector<std::size_t> inexact_targets(const Netlist& chip, const Margins& margins) {
  std::vector<std::size_t> targets;
  for (std::size_t t = 0; t < margins.targets.size(); ++t) {
    if (chip.targets[t].must_be_exact && margins.targets[t].worst_error > 0) targets.push_back(t);
  }
  return targets;
}

SpreadText spread_text(const Netlist& chip, const Spread& spread, const AskedUnit& asked) {
  const mixgraph::ValueRange& range = spread.range;
  auto [whole, unit] = measure_of(chip, spread.fluid);
  if (!asked.name.empty()) {
    whole *= asked.per_stock_unit;
    unit = asked.name;
  }
  const Rational worst = mixgraph::relative_error(
      range.low, range.high, chip.targets[spread.target].requested[spread.fluid]);
  SpreadText text{chip.in_shares ? chip.fluids[spread.fluid].name : "",
                  unit,
                  decimal_text(range.nominal * whole),
                  outward(range.low * whole, false),
                  outward(range.high * whole, true),
                  decimal_text(range.sampled_low * whole),
                  decimal_text(range.sampled_high * whole),
                  decimal_text(range.deviation * whole, 3),
                  worst == 0 ? "none" : plus_or_minus(worst),
                  {}};
  for (const mixgraph::NodeId culprit : range.culprits) {
    text.culprits.push_back(chip.components[culprit].id);
  }
  return text;
}

MarginText margin_text(const Margin& margin) {
  MarginText text;
  if (margin.tolerance) {
    text.tolerance = *margin.tolerance == 0 ? "exact" : plus_or_minus(*margin.tolerance);
  }
  text.worst = margin.worst_error == 0 ? "none" : plus_or_minus(margin.worst_error);
  if (margin.loose) text.worst += " (loose)";
  if (margin.holds) text.verdict = margin.can_fail ? "can fail" : "not proved";
  if (margin.holds.value_or(false)) text.verdict = "holds";
  if (margin.share_holding) text.share = share_text(*margin.share_holding);
  return text;
}

std::string names_of(const Netlist& chip, const std::vector<std::size_t>& targets) {
  constexpr std::size_t most_named = 5;
  const std::size_t named = std::min(targets.size(), most_named);
  std::string text;
  for (std::size_t i = 0; i < named; ++i) {
    if (i > 0) text += i + 1 == targets.size() ? " and " : ", ";
    text += chip.targets[targets[i]].name;
  }
  return named == targets.size() ? text
                                 : fmt::format("{} and {} more", text, targets.size() - named);
}

std::string splits_text(const Netlist& chip, const Margins& margins) {
  if (margins.split_error == 0 || margins.targets.empty()) return "";
  std::vector<std::size_t> failing;
  std::vector<std::size_t> unproved;
  std::vector<std::size_t> unjudged;
  std::size_t judged = 0;
  Rational worst;
  for (std::size_t t = 0; t < margins.targets.size(); ++t) {
    const Margin& margin = margins.targets[t];
    if (margin.holds) {
      ++judged;
      if (!*margin.holds) (margin.can_fail ? failing : unproved).push_back(t);
    } else if (margin.worst_error > 0 && !chip.targets[t].must_be_exact) {
      unjudged.push_back(t);
      worst = std::max(worst, margin.worst_error);
    }
  }
  std::vector<std::string> clauses;
  if (!failing.empty()) {
    clauses.push_back(fmt::format("{} can leave {} tolerance", names_of(chip, failing),
                                  failing.size() == 1 ? "its" : "their"));
  }
  if (!unproved.empty()) {
    clauses.push_back(fmt::format("{} {} not proved to hold", names_of(chip, unproved),
                                  unproved.size() == 1 ? "is" : "are"));
  }
  const bool has_samples = !clauses.empty() && margins.share_holding;
  if (const std::vector<std::size_t> inexact = inexact_targets(chip, margins); !inexact.empty()) {
    const auto error_of = [&](std::size_t t) { return margins.targets[t].worst_error; };
    clauses.push_back(
        fmt::format("{}, with a tolerance of 0, can be off by {}", names_of(chip, inexact),
                    plus_or_minus(error_of(std::ranges::max(inexact, {}, error_of)))));
  }
  const bool all_hold = clauses.empty();
  if (all_hold && judged > 0) {
    clauses.emplace_back(unjudged.empty() ? "every target holds its tolerance"
                                          : "every target that has a tolerance holds it");
  }
  if (!unjudged.empty()) {
    clauses.push_back(fmt::format("{}, with no tolerance, can be off by {}",
                                  names_of(chip, unjudged), plus_or_minus(worst)));
  }
  std::string text =
      fmt::format("If each split is off by up to {}%, {}", decimal_text(margins.split_error * 100),
                  clauses.empty() ? "no target moves" : clauses[0]);
  for (std::size_t i = 1; i < clauses.size(); ++i) text += "; " + clauses[i];
  text += '.';
  if (has_samples) {
    text += fmt::format(" With splits drawn at random, {} of {} chips hold.",
                        share_text(*margins.share_holding), margins.samples);
  }
  if (std::ranges::any_of(margins.targets, &Margin::loose)) {
    text += " The chip is too large for a tight range, so the true worst may be less.";
  }
  return text;
}

}  // namespace netlist
