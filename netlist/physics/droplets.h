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

  void merge(const Droplet& other);
};

/// All that the reservoirs of one well get, pooled.
class Pool {
 public:
  Pool(const Netlist& chip, const Target& target);

  void add(const Droplet& droplet);
  [[nodiscard]] Collected judge() const;
  [[nodiscard]] const Droplet& pooled() const { return pooled_; }

 private:
  /// A value that the target is held to, which a blend's buffer is not.
  struct Demand {
    std::size_t index = 0;
    double asked = 0;
    double low = 0;
    double high = 0;
  };

  /// `worst`, or the error of one of the droplet's values if that is larger.
  [[nodiscard]] double worse_error(const Droplet& droplet, double worst) const;

  double droplet_ul_;
  bool has_tolerance_;
  std::vector<Demand> demands_;
  Droplet pooled_;
  double worst_droplet_ = 0;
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
