// A chip as a circuit. The carrier is one Newtonian fluid in laminar flow, so pressure and
// flow obey Ohm's law. The resistances are those of a chip with no droplet in it.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/netlist.h"

namespace netlist {

/// Of the centre line, with its corners rounded.
double length_of(const Piece& piece);

/// The same, with `via_length` for each change of layer.
double length_of(const Path& path, Length via_length);

/// Of one micrometre of rectangular duct at a viscosity of 1, in µm^-4.
double resistance_per_um(double width, double depth);

/// What a resistance is multiplied by on a chip as it is made: near enough to normal about 1, with
/// this standard deviation, which must be under a sixth.
double scatter_factor(double deviation, mixgraph::Random& random);

/// A place where ducts end.
struct Node {
  enum class Role : std::uint8_t {
    pump,  ///< A dispenser's well, which takes in one pump's flow.
    joint,
    fork,
    drain,  ///< The well of a reservoir or waste. It is open to the air, at a pressure of zero.
  };
  Role role = Role::drain;
  std::uint32_t component = 0;
};

/// A part of a duct that has one width. A via counts as plain channel.
struct Stretch {
  Length width = 0;
  /// The pascals that it loses when it carries one pump's flow.
  double resistance = 0;
  /// The milliseconds in which one pump's flow fills it.
  double transit_ms = 0;
};

/// A mixer's body, or a channel together with the mixers' arms at its ends.
struct Duct {
  /// Its nodes.
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  /// Those of its stretches together.
  double resistance = 0;
  double transit_ms = 0;
  /// In the order of the flow. No two neighbours have one width.
  std::vector<Stretch> stretches = {};
};

/// Flows count pumps: each dispenser gives 1.
struct HydraulicNetwork {
  /// By component. A mixer has its joint and then its fork.
  std::vector<Node> nodes;
  /// Duct i is channel i, and the mixers' bodies follow.
  std::vector<Duct> ducts;
  /// For each component, the node at which droplets leave it, or else end in it.
  std::vector<std::uint32_t> last_node = {};
  /// For each component that is a mixer, its body's duct.
  std::vector<std::uint32_t> body_of = {};
  /// The resistance of one micrometre of plain channel.
  double plain_resistance = 0;
  /// A dispensed droplet's length in plain channel, and the time in which a pump gives it.
  double droplet_um = 0;
  double droplet_ms = 0;

  [[nodiscard]] bool ends_open(const Duct& duct) const {
    return nodes[duct.to].role == Node::Role::drain;
  }
};

/// False for a placed chip of which a channel has no length or no width.
bool has_network(const Netlist& chip);

/// The chip must be well formed, and have one. A mixer with no paths has the chip's
/// `mixer_resistance`; or if there is none, that of plain channel that takes as long.
HydraulicNetwork network_of(const Netlist& chip);

}  // namespace netlist
