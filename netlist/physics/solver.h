// Nodal analysis: the pressures at which the flows into every node add up to nothing.
#pragma once

#include <memory>
#include <vector>

#include "netlist/physics/network.h"

namespace netlist {

/// Factors the network's conductance matrix once, by sparse Cholesky, and then solves for any
/// inflows. Every node must have a way to an open one.
class PressureSolver {
 public:
  explicit PressureSolver(const HydraulicNetwork& network);
  PressureSolver(const PressureSolver&) = delete;
  PressureSolver& operator=(const PressureSolver&) = delete;
  ~PressureSolver();

  /// Takes the same ducts with other resistances.
  void refactor(const std::vector<Duct>& ducts);

  /// Each node's pressure, when each gets its entry of `inflows` from outside.
  [[nodiscard]] std::vector<double> pressures(const std::vector<double>& inflows) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

inline double flow_in(const Duct& duct, const std::vector<double>& pressures) {
  return (pressures[duct.from] - pressures[duct.to]) / duct.resistance;
}

}  // namespace netlist
