// What each well holds, how far the device's errors can take it, and its grade.
#include <algorithm>
#include <span>

#include "netlist/figures/figures.h"
#include "netlist/figures/phrases.h"
#include "netlist/physics/flows.h"

namespace netlist {
namespace {

using mixgraph::ValueRange;

void round_up(Margin& margin) {
  constexpr int digits = 6;
  if (margin.tolerance) {
    margin.tolerance = mixgraph::rounded_outward(*margin.tolerance, digits, true);
  }
  margin.worst_error = mixgraph::rounded_outward(margin.worst_error, digits, true);
}

Grade grade_of(const Margin& margin) {
  if (!margin.holds) return Grade::unjudged;
  if (*margin.holds) return Grade::proved;
  return mixgraph::is_likely(margin.share_holding.value_or(0)) ? Grade::likely : Grade::fails;
}

/// How one value stands to its own tolerance. `of_target` is the margin of all of its values.
Margin margin_of(const Wiring& chip, const ValueRange& range, const Margin& of_target) {
  const Target& target = chip.targets[range.target];
  const Rational asked = with_dissolved(chip, target.requested, range.fluid);
  Margin margin;
  margin.worst_error = mixgraph::relative_error(range.low, range.high, asked);
  margin.loose = of_target.loose;
  if (!target.low.empty() && !(chip.in_shares && chip.fluids[range.fluid].is_buffer)) {
    const Rational low = with_dissolved(chip, target.low, range.fluid);
    const Rational high = with_dissolved(chip, target.high, range.fluid);
    margin.tolerance = asked == 0
                           ? Rational()
                           : Rational(std::min<Rational>(asked - low, high - asked) / abs(asked));
    if (of_target.holds) {
      margin.holds = low <= range.low && range.high <= high;
      margin.can_fail = range.reached_low < low || high < range.reached_high;
      margin.share_holding = range.share_holding;
    }
  }
  round_up(margin);
  return margin;
}

/// One for each of `ranges` that is asked for, or that `droplets` hold when they are pooled.
std::vector<Reading> readings_from(const Wiring& chip, std::vector<ValueRange> ranges,
                                   std::span<const std::uint32_t> droplets,
                                   const Margin& of_target) {
  std::vector<Reading> readings;
  for (ValueRange& range : ranges) {
    const Target& target = chip.targets[range.target];
    const std::size_t f = range.fluid;
    const Rational requested = with_dissolved(chip, target.requested, f);
    Rational achieved;
    for (const std::uint32_t c : droplets) {
      achieved += with_dissolved(chip, chip.components[c].holds, f);
    }
    if (chip.in_shares && requested == 0 && achieved == 0) continue;
    const auto [whole, unit] = measure_of(chip, f);
    Margin margin = margin_of(chip, range, of_target);
    readings.push_back({chip.in_shares ? chip.fluids[f].name : "", requested * whole,
                        achieved * whole / droplets.size(), unit,
                        target.units.empty() ? AskedUnit() : target.units[f],
                        chip.in_shares && chip.fluids[f].is_buffer, std::move(range), whole,
                        std::move(margin)});
    readings.back().grade = grade_of(readings.back().margin);
  }
  return readings;
}

/// `all` has one envelope for each value.
void add_range(const Wiring& chip, ValueRange range, std::vector<ValueRange>& all) {
  const auto place = std::ranges::lower_bound(all, range.fluid, {}, &ValueRange::fluid);
  if (place == all.end() || place->fluid != range.fluid) {
    all.insert(place, std::move(range));
    return;
  }
  const Rational asked = with_dissolved(chip, chip.targets[range.target].requested, range.fluid);
  widen(*place, std::move(range), asked);
}

void find_furthest(const Wiring& chip, std::vector<TargetFigures>& targets) {
  std::vector<Rational> furthest(targets.size(), -1);
  for (const Component& part : chip.components) {
    if (part.kind != Kind::reservoir) continue;
    const Mixture& requested = chip.targets[part.label].requested;
    for (std::size_t i = 0; i < requested.size(); ++i) {
      Rational off = abs(part.holds[i] - requested[i]);
      if (off != 0 && requested[i] != 0) off /= requested[i];
      if (off <= furthest[part.label]) continue;
      furthest[part.label] = off;
      targets[part.label].furthest = chip.index_of(part);
    }
  }
}

/// A well is as good as its worst reading, and a target as its worst well.
void raise_grades(Accuracy& accuracy) {
  for (WellFigures& well : accuracy.wells) {
    for (const Reading& reading : well.readings) well.grade = std::max(well.grade, reading.grade);
    Grade& of_target = accuracy.targets[well.target].grade;
    of_target = std::max(of_target, well.grade);
  }
}

/// Values that each hold often enough may not do so together. The one that holds least then fails.
/// A target that nothing can move, such as a blank, needs no tolerance to hold.
void grade_jointly(Accuracy& accuracy) {
  for (const TargetFigures& target : accuracy.targets) {
    const bool fails = grade_of(target.margin) == Grade::fails;
    Reading* weakest = nullptr;
    for (WellFigures& well : std::span(accuracy.wells).subspan(target.first_well, target.wells)) {
      for (Reading& reading : well.readings) {
        if (!target.margin.holds && accuracy.share_holding && target.margin.worst_error == 0 &&
            !reading.is_buffer) {
          reading.grade = Grade::proved;
        }
        if (fails && reading.grade > Grade::proved &&
            (weakest == nullptr || reading.margin.share_holding < weakest->margin.share_holding)) {
          weakest = &reading;
        }
      }
    }
    if (weakest != nullptr) weakest->grade = Grade::fails;
  }
}

}  // namespace

std::vector<Reading> Accuracy::readings_of(const Wiring& chip, std::size_t target) const {
  const TargetFigures& own = targets[target];
  std::vector<ValueRange> ranges;
  for (const WellFigures& well : std::span(wells).subspan(own.first_well, own.wells)) {
    for (const Reading& reading : well.readings) add_range(chip, reading.range, ranges);
  }
  return readings_from(chip, std::move(ranges), {&own.furthest, 1}, own.margin);
}

Accuracy accuracy_of(const Wiring& chip, const mixgraph::DeviceErrors& errors) {
  const Topology topology = topology_of(chip);
  mixgraph::Problem problem;
  problem.in_shares = chip.in_shares;
  problem.fluids = pure_fluids(chip);
  for (const Target& target : chip.targets) {
    problem.targets.push_back({"", target.requested, target.low, target.high});
  }
  mixgraph::ErrorAnalysis analysis = analyse_errors(graph_of(chip, topology), problem, {errors});

  Accuracy accuracy{
      errors, {}, {}, analysis.samples, analysis.share_holding, analysis.likely_tolerance};
  for (Margin& margin : analysis.margins) {
    round_up(margin);
    accuracy.targets.push_back({.margin = std::move(margin)});
  }
  find_furthest(chip, accuracy.targets);

  std::vector<std::size_t> well_of(chip.components.size());
  for (Well& well : wells_of(chip)) {
    TargetFigures& target = accuracy.targets[well.target];
    if (target.wells++ == 0) target.first_well = accuracy.wells.size();
    target.droplets += well.outlets.size();
    for (const std::uint32_t outlet : well.outlets) well_of[outlet] = accuracy.wells.size();
    accuracy.wells.push_back({std::move(well)});
  }
  std::vector<std::vector<ValueRange>> ranges(accuracy.wells.size());
  for (ValueRange& range : analysis.ranges) {
    for (mixgraph::NodeId& culprit : range.culprits) culprit = topology.order[culprit];
    range.reservoir = topology.order[range.reservoir];
    std::vector<ValueRange>& of_well = ranges[well_of[range.reservoir]];
    add_range(chip, std::move(range), of_well);
  }
  analysis = {};  // what follows needs the memory more
  for (std::size_t w = 0; w < ranges.size(); ++w) {
    WellFigures& well = accuracy.wells[w];
    well.readings = readings_from(chip, std::move(ranges[w]), well.outlets,
                                  accuracy.targets[well.target].margin);
  }
  grade_jointly(accuracy);
  raise_grades(accuracy);
  return accuracy;
}

void heed_runs(const SimulatedRuns& runs, Accuracy& accuracy) {
  constexpr int places = 15;
  for (std::size_t w = 0; w < accuracy.wells.size(); ++w) {
    for (Reading& reading : accuracy.wells[w].readings) {
      for (const Simulation* run : {&runs.own, &runs.by_ends}) {
        const Collected& collected = run->wells[w];
        const Rational value = rounded(collected.values[reading.index()], places) * reading.whole;
        if (!reading.simulated ||
            abs(value - reading.requested) > abs(*reading.simulated - reading.requested)) {
          reading.simulated = value;
        }
        if (collected.is_out[reading.index()]) reading.grade = Grade::fails;
      }
    }
  }
  raise_grades(accuracy);
}

}  // namespace netlist
