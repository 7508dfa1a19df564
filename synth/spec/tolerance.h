// How far a droplet may be from its target.
#pragma once

#include <optional>
#include <string>

#include "mixgraph/problem.h"
#include "synth/spec/scale.h"

namespace synth {

struct Tolerance {
  Rational relative;
  /// A concentration, which each fluid reads on its own scale.
  const Node* absolute = nullptr;

  /// The most by which a droplet may differ from `value`.
  [[nodiscard]] Rational width(const Rational& value, const Scale& scale,
                               Diagnostics& diagnostics) const;
};

Tolerance read_tolerance(const Node& node, Diagnostics& diagnostics);

/// The tolerance of a target that states none and has these shares of the volume: 1%, with a
/// notice, if they could be met closely but not exactly.
Tolerance assumed_tolerance(const std::string& target, const mixgraph::Mixture& shares,
                            Diagnostics& diagnostics);

/// A target of one concentration.
mixgraph::Target target_around(std::string name, const Rational& value, const Rational& width,
                               std::size_t droplets);

}  // namespace synth
