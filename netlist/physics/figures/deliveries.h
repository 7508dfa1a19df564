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
  /// What `text` shows values in, if that is not `unit`.
  AskedUnit asked = {};
  /// Which value of the mixture it is.
  std::size_t index = 0;
  /// A blend's buffer only makes up the volume, and is held to no tolerance.
  bool is_buffer = false;

  /// As a fraction of the requested value, and zero if that is zero.
  [[nodiscard]] Rational error() const;
  /// "exact", or a signed percentage; empty for a blend's buffer.
  [[nodiscard]] std::string error_text() const;
  /// `value` with the unit.
  [[nodiscard]] std::string text(const Rational& value) const;
};

/// What turns a droplet's value `index` into a reading, and the reading's unit.
std::pair<Rational, std::string> measure_of(const Netlist& chip, std::size_t index);

/// Value `index` of `mixture`; and for a solvent, with the share that the stocks dissolved in it
/// bring. `measure_of` turns it into a concentration.
Rational with_dissolved(const Netlist& chip, const Mixture& mixture, std::size_t index);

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
