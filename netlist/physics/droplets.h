// The droplet simulator: the event-driven network model of Schindler and Ajdari, as in
// cda-tum/mmft-simulator, with joints and forks added. It knows only the drawn chip, and nothing of
// how the router balanced it.
//
// A droplet is a point that adds to the resistance of its stretch. It leaves once the stretch's
// volume has flowed since it entered. Flows are constant between events, and are solved again after
// each. An event costs time in proportion to the chip.
#pragma once

#include <utility>
#include <vector>

#include "netlist/physics/network.h"
#include "netlist/physics/pools.h"
#include "netlist/simulate.h"

namespace netlist {

/// What happened when, for a picture of the run. Times are in milliseconds.
struct Trace {
  /// For each duct, when each droplet entered it and when it left, in order.
  std::vector<std::vector<double>> entries;
  std::vector<std::vector<double>> exits;
  /// For each well, its pool after each droplet that it got.
  std::vector<std::vector<std::pair<double, Droplet>>> pools;
};

/// `network` is that of `chip`, and the options are in range.
Simulation run_droplets(const Netlist& chip, const HydraulicNetwork& network,
                        SimulateOptions options, Trace* trace = nullptr);

}  // namespace netlist
