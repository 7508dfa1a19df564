// What reports say of a chip: its totals, what each target gets, and what to load.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

struct Totals {
  Length channel_um = 0;
  std::size_t layer_one_channels = 0;
  /// One cycle, from the start until its last droplet arrives.
  Rational run_ms;
};

Totals totals_of(const Netlist& chip);

/// The counts and totals as people read them, each after its name.
std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip);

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

/// For each fluid, the droplets dispensed in a cycle.
std::vector<std::int64_t> dispensed(const Netlist& chip);

/// The microlitres that this many droplets a cycle come to over all cycles.
Rational volume_ul(const Netlist& chip, std::int64_t droplets);

/// What a component holds, in a few words: "0.25 mg/mL", or "a 25%, water 75%".
std::string contents_text(const Netlist& chip, const Mixture& holds);

/// "proved optimal", or how far the bound is.
std::string proof_text(const Summary& summary);

}  // namespace netlist
