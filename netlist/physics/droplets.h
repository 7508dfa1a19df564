// The droplet simulator: the event-driven network model of Schindler and Ajdari, as in
// cda-tum/mmft-simulator, with joints and forks added. It knows only the drawn chip, and nothing of
// how the router balanced it.
//
// A droplet is a point that adds to the resistance of its stretch. It leaves once the stretch's
// volume has flowed since it entered. Flows are constant between events, and are solved again after
// each. An event costs time in proportion to the chip.
#pragma once

#include "netlist/physics/network.h"
#include "netlist/simulate.h"

namespace netlist {

/// `network` is that of `chip`, and the options are in range.
Simulation run_droplets(const Netlist& chip, const HydraulicNetwork& network,
                        SimulateOptions options);

}  // namespace netlist
