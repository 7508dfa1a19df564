// Turns what a spec writes for a concentration, a series or a tolerance into numbers in one unit.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "synth/quantity/quantity.h"

namespace synth {

struct Scale {
  /// Of the numbers that come out; nothing if they are bare.
  std::optional<Unit> unit;
  /// The spec's `unit`, which a bare number takes.
  std::optional<Unit> bare = std::nullopt;
  /// In `unit`. With a stock, a value may be a share of it.
  std::optional<Rational> stock = std::nullopt;
  Rational buffer = 0;
  std::optional<Rational> molecular_weight = std::nullopt;

  [[nodiscard]] Rational read(const Node& node) const;
  /// Between two concentrations, so the buffer's own does not count.
  [[nodiscard]] Rational read_difference(const Node& node) const;

  /// The unit that `node` is in, if that is not `unit`. `read` must have taken it.
  [[nodiscard]] netlist::AskedUnit asked_unit(const Node& node) const;

 private:
  [[nodiscard]] Rational measured(const Quantity& quantity, const Node& node) const;
  [[nodiscard]] Rational share(const Quantity& quantity, const Node& node) const;
};

/// `node` is the value of a `series` key. Points are rounded to 12 digits if they are not
/// rational, or if any would pass the limit on digits.
std::vector<Rational> read_series(const Node& node, const Scale& scale);

/// The value of a series that shows its unit: `from`, unless that is zero. It may be null.
const Node* telling_end(const Node& series);

/// The one value of a concentration, or the points of `{series: ...}`.
std::vector<Rational> read_points(const Node& node, const Scale& scale);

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

/// `tightest` starts from 99%, the widest that could be stated.
Tolerance read_tolerance(const Node& node);

/// A target of one concentration.
mixgraph::Target target_around(std::string name, const Rational& value, const Rational& width);

}  // namespace synth
