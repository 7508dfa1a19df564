// Every algorithm for a job, side by side.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

struct Contender {
  std::string_view algorithm;
  /// Without its graph. Nothing if the algorithm does not apply.
  std::optional<mixgraph::Outcome> outcome;
  /// Why it does not apply.
  std::string refusal = {};
  /// Of any target, and the share of sampled devices on which all hold, at the device's errors.
  mixgraph::Rational worst_error = 0;
  std::optional<mixgraph::Rational> share_holding = std::nullopt;
  /// The spec asks for a graph that holds on the device, and this one does not.
  bool fails = false;
  /// The share of each tolerance that a published method was given to round with.
  mixgraph::Rational rounding = 1;
  std::int64_t milliseconds = 0;

  [[nodiscard]] bool has_solved() const { return outcome && outcome->is_solvable(); }
  [[nodiscard]] bool is_out_of_budget() const { return outcome && outcome->out_of_budget; }
};

/// "auto" comes first, and the spec's own graph, if it has one, last. A published method knows
/// nothing of errors, so where its graph does not hold it gets less of each tolerance to round
/// with, as "auto" gives itself.
std::vector<Contender> compare_algorithms(const Spec& spec, const mixgraph::Control& control);

struct Comparison {
  std::string name;
  std::vector<std::string> notices;
  std::vector<Contender> contenders;

  /// That of "auto", unless only another has a graph.
  [[nodiscard]] mixgraph::Outcome verdict() const;
};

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
