// Nodal analysis: the pressures at which the flows into every node add up to nothing.
//
// The conductance matrix is factored by Eigen's sparse Cholesky. A droplet changes one resistance
// at a time, thousands of times a run, and that changes the factors only along one path of their
// elimination tree. They are updated there, by method C1 of Gill, Golub, Murray and Saunders.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "netlist/physics/network.h"

namespace netlist {

/// Every node must have a way to a drain.
class PressureSolver {
 public:
  explicit PressureSolver(const HydraulicNetwork& network);
  PressureSolver(const PressureSolver&) = delete;
  PressureSolver& operator=(const PressureSolver&) = delete;
  ~PressureSolver();

  void set_resistance(std::size_t duct, double resistance);

  /// Solves for what the pumps give. The calls below then hold until the next one.
  void solve();
  [[nodiscard]] double pressure(std::uint32_t node) const { return pressures_[row_of_[node]]; }
  [[nodiscard]] double highest_pressure() const { return std::ranges::max(pressures_); }
  [[nodiscard]] double flow(std::size_t duct) const {
    const Branch& branch = branches_[duct];
    return (pressures_[branch.from] - pressures_[branch.to]) * branch.conductance;
  }

 private:
  /// A duct, between two rows. All drains share the last row, which is not solved for.
  struct Branch {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    double conductance = 0;
  };
  /// Of the lower factor, below its diagonal.
  struct Entry {
    std::uint32_t row = 0;
    std::uint32_t column = 0;
    double value = 0;
  };
  struct Cholesky;

  void factor();

  std::unique_ptr<Cholesky> cholesky_;
  std::uint32_t rows_ = 0;
  /// For each node. Rows stand in the order of their elimination.
  std::vector<std::uint32_t> row_of_;
  std::vector<Branch> branches_;
  std::vector<double> pumped_;
  /// By column, and then by row; and where each column starts.
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> starts_;
  std::vector<double> diagonal_;
  /// What the pumps give, after forward substitution and division by the diagonal.
  std::vector<double> reduced_;
  std::vector<double> pressures_;
  /// All zero between updates.
  std::vector<double> scratch_;
  int updates_ = 0;
};

}  // namespace netlist
