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
  /// The greatest relative error of any value that a target asks for, with even splits.
  mixgraph::Rational worst_error = 0;
  std::int64_t milliseconds = 0;

  [[nodiscard]] bool has_solved() const { return outcome && outcome->is_solvable(); }
};

/// "auto" comes first, and the spec's own graph, if it has one, last.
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
  mixgraph::Counts counts = {};
  std::int64_t milliseconds = 0;
  /// Those of "auto" over the same specs; nothing if it did not solve them all.
  std::optional<mixgraph::Counts> of_auto = mixgraph::Counts();
};

std::vector<Total> totals_of(const std::vector<Comparison>& comparisons);

}  // namespace synth
