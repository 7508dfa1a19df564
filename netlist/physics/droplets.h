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
#include "netlist/simulate.h"

namespace netlist {

struct Droplet {
  /// In dispensed droplets.
  double volume = 0;
  /// Its concentration, or in a blend each fluid's share, with a solvent as its total.
  std::vector<double> holds;
};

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

/// True for a chip whose figures come with simulated runs: every routed one, and a balanced placed
/// one that is small enough for the budget of work. It must be well formed.
bool is_simulated(const Netlist& chip);

/// The chip must be well formed, and have a network.
SimulatedRuns runs_within_budget(const Netlist& chip);

/// Unless its technology states a period, gives the chip the shortest of the default and its
/// doublings at which the run works by both laws of drag. If none does, it takes the shortest that
/// comes about as near as any.
void choose_period(Netlist& chip);

}  // namespace netlist
