// How far a droplet may be from its target.
#pragma once

#include <optional>
#include <string>

#include "mixgraph/problem.h"
#include "synth/spec/scale.h"

namespace synth {

struct Tolerance {
  Rational relative;
  /// A concentration, which each fluid reads on its own scale. The wider of the two counts.
  const Node* absolute = nullptr;
  /// The search is to narrow it as far as it can.
  bool tightest = false;

  [[nodiscard]] bool is_zero() const { return relative == 0 && absolute == nullptr; }

  /// The most by which a droplet may differ from `value`.
  [[nodiscard]] Rational width(const Rational& value, const Scale& scale) const;
};

Tolerance read_tolerance(const Node& node);

bool is_tightest(const Node& node);

/// It starts from 99%, the widest that could be stated.
Tolerance tightest_tolerance();

/// The tolerance of a target that states none. It is 1%, with a notice, if the problem has a split
/// error, or if `shares` of the volume could be met closely but not exactly. Otherwise it is 0.
/// A pool's targets have no shares.
Tolerance assumed_tolerance(const std::string& target, const mixgraph::Mixture& shares,
                            const mixgraph::Problem& problem, Diagnostics& diagnostics);

/// A target of one concentration.
mixgraph::Target target_around(std::string name, const Rational& value, const Rational& width);

}  // namespace synth
