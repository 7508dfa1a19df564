// What each target gets, beside what it asked for.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// One value of a droplet, against the value that its target asks for.
struct Reading {
  /// In a blend, the fluid that it is of.
  std::string fluid;
  /// Concentrations in `unit`; or shares of the volume, for a fluid that has no concentration.
  Rational requested;
  Rational achieved;
  std::string unit;

  /// As a fraction of the requested value, and zero if that is zero.
  [[nodiscard]] Rational error() const;
  /// "exact", or a signed percentage.
  [[nodiscard]] std::string error_text() const;
  /// `value` with the unit.
  [[nodiscard]] std::string text(const Rational& value) const;
};

/// What turns a droplet's value `index` into a reading, and the reading's unit.
std::pair<Rational, std::string> measure_of(const Netlist& chip, std::size_t index);

/// One reading; or in a blend, one for each fluid that is asked for or present.
std::vector<Reading> readings(const Netlist& chip, const Component& reservoir);

struct Delivery {
  std::vector<const Component*> reservoirs;
  /// Of the droplet that is furthest off.
  std::vector<Reading> readings;
};

/// For each target.
std::vector<Delivery> deliveries(const Netlist& chip);

}  // namespace netlist
