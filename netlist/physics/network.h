// A routed chip as a circuit. The carrier is one Newtonian fluid in laminar flow, so pressure and
// flow obey Ohm's law. Droplets add no resistance of their own.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// Of the centre line, with its corners rounded.
double length_of(const Piece& piece);

/// The same, with `via_length` for each change of layer.
double length_of(const Path& path, Length via_length);

/// Of one micrometre of rectangular duct at a viscosity of 1, in µm^-4.
double resistance_per_um(double width, double depth);

/// A mixer's body, or a channel together with the mixers' arms at its ends.
struct Duct {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  /// The pascals that it loses when it carries one pump's flow.
  double resistance = 0;
  /// The milliseconds in which one pump's flow fills it.
  double transit_ms = 0;
};

/// The node of a mixer's joint, or of the well of a reservoir or waste.
constexpr std::uint32_t inlet_node(std::uint32_t component) { return 2 * component; }
/// The node of a mixer's fork, or of a dispenser's well.
constexpr std::uint32_t outlet_node(std::uint32_t component) { return 2 * component + 1; }

/// Flows count pumps: each dispenser gives 1.
struct HydraulicNetwork {
  /// Duct i is channel i, and the mixers' bodies follow.
  std::vector<Duct> ducts;
  /// For each component that is a mixer, its body's duct.
  std::vector<std::uint32_t> body_of;
  /// For each node, the flow that a pump puts in.
  std::vector<double> pumped;
  /// For each node, true if it is open to the air, or no duct's end. Its pressure is zero.
  std::vector<bool> is_open;
  /// The resistance of one micrometre of plain channel.
  double plain_resistance = 0;
};

/// The wiring must be sound. Throws `std::invalid_argument` if a route or a mixer's path is
/// missing.
HydraulicNetwork network_of(const Netlist& chip);

}  // namespace netlist
