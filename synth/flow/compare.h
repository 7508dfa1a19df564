// Every algorithm for a job, side by side.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

inline constexpr auto figure_keys = std::to_array<std::string_view>(
    {"mixers", "waste", "reactant", "depth", "components", "worst_error", "seconds"});

struct Contender {
  std::string_view algorithm;
  /// Without its graph. If the algorithm does not apply, it has just the reason.
  mixgraph::Outcome outcome = {};
  bool applies = true;
  /// Of any target, and the share of sampled devices on which all hold, at the device's errors.
  mixgraph::Rational worst_error = 0;
  std::optional<mixgraph::Rational> share_holding = std::nullopt;
  /// The spec asks for a graph that holds on the device, and this one does not.
  bool fails = false;
  /// The share of each tolerance that a published method was given to round with.
  mixgraph::Rational rounding = 1;
  std::int64_t milliseconds = 0;

  [[nodiscard]] bool has_solved() const { return outcome.is_solvable(); }
  [[nodiscard]] std::string_view status() const {
    return applies ? netlist::name_of(outcome.status) : "error";
  }
  /// One for each of `figure_keys`, if it has solved the job.
  [[nodiscard]] std::vector<mixgraph::Rational> figures() const;
};

struct Comparison {
  std::string name;
  std::vector<std::string> notices;
  std::vector<Contender> contenders;

  /// That of "auto", unless only another has a graph.
  [[nodiscard]] mixgraph::Outcome verdict() const;
};

/// "auto" comes first, and the spec's own graph, if it has one, last. A published method knows
/// nothing of errors, so where its graph does not hold it gets less of each tolerance to round
/// with, as "auto" gives itself.
Comparison compare_algorithms(const Spec& spec, const mixgraph::Control& control);

/// The first spec's that has no graph; or else "feasible".
mixgraph::Outcome verdict_on(const std::vector<Comparison>& comparisons);

/// An algorithm's counts over the specs that it solved.
struct Total {
  std::string_view algorithm;
  std::size_t solved = 0;
  /// Of those, how many fail on the device; and of all specs, on how many it ran out of budget.
  std::size_t failing = 0;
  std::size_t out_of_budget = 0;
  mixgraph::Counts counts = {};
  std::int64_t milliseconds = 0;
  /// Those of "auto" over the same specs; nothing if it did not solve them all.
  std::optional<mixgraph::Counts> of_auto = mixgraph::Counts();
};

std::vector<Total> totals_of(const std::vector<Comparison>& comparisons);

}  // namespace synth
