// What flows where on a routed chip, and when its droplets arrive at those flows.
#pragma once

#include <utility>
#include <vector>

#include "netlist/model/topology.h"
#include "netlist/physics/solver.h"

namespace netlist {

/// A channel's flow may differ from a pump's by this fraction.
inline constexpr double max_imbalance = 0.002;

/// A network with its solver, which has solved it once. Pressures are pascals. Flows count pumps: 1
/// in a balanced channel, and 2 in a body.
struct Flows : PressureSolver {
  explicit Flows(HydraulicNetwork drawn) : PressureSolver(drawn), network(std::move(drawn)) {
    solve();
  }

  HydraulicNetwork network;

  /// At a dispenser's well, which its pump must give, or at a mixer's fork.
  [[nodiscard]] double pressure_leaving(std::uint32_t component) const {
    return pressure(network.last_node[component]);
  }

  /// How long a droplet takes through the duct.
  [[nodiscard]] double transit_ms(std::size_t duct) const {
    return network.ducts[duct].transit_ms / flow(duct);
  }

  /// The most by which one of the chip's channels differs from a pump, as a fraction.
  [[nodiscard]] double imbalance(const Netlist& chip) const;
};

/// The wiring must be sound, and every route whole.
inline Flows solve_flows(const Netlist& chip) { return Flows(network_of(chip)); }

/// For each channel, the millisecond at which its droplet reaches the joint or the well. The first
/// droplet at a joint waits for the second.
std::vector<double> arrival_times(const Netlist& chip, const Topology& topology,
                                  const Flows& flows);

/// `value` to a number of decimal places; zero if it is not finite.
Rational rounded(double value, int places);

}  // namespace netlist
