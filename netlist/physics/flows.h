// What flows where, by nodal analysis: the flows into every node add up to nothing.
//
// The conductance matrix is factored by Eigen's sparse Cholesky. A droplet changes one resistance
// at a time, thousands of times a run, and that changes the factors only along one path of their
// elimination tree. They are updated there, by method C1 of Gill, Golub, Murray and Saunders.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "netlist/physics/network.h"

namespace netlist {

/// A channel's flow may differ from a pump's by this fraction.
inline constexpr double max_imbalance = 0.002;

/// Pressures are pascals. Flows count pumps: 1 in a balanced channel, and 2 in a body.
class Flows {
 public:
  /// Solves a network that has a pump, and in which every node has a way to a drain.
  explicit Flows(HydraulicNetwork drawn);

  /// The calls below heed it after the next `solve`.
  void set_resistance(std::size_t duct, double resistance);
  void solve();

  [[nodiscard]] double pressure(std::uint32_t node) const { return pressures_[row_of_[node]]; }
  [[nodiscard]] double highest_pressure() const { return std::ranges::max(pressures_); }
  /// At a dispenser's well, which its pump must give, or at a mixer's fork.
  [[nodiscard]] double pressure_leaving(std::uint32_t component) const {
    return pressure(network.last_node[component]);
  }
  [[nodiscard]] double flow(std::size_t duct) const {
    const Branch& branch = branches_[duct];
    return (pressures_[branch.from] - pressures_[branch.to]) * branch.conductance;
  }
  /// How long a droplet takes through the duct.
  [[nodiscard]] double transit_ms(std::size_t duct) const {
    return network.ducts[duct].transit_ms / flow(duct);
  }
  /// The most by which one of the chip's channels differs from a pump, as a fraction.
  [[nodiscard]] double imbalance(const Netlist& chip) const;

  /// As it was drawn.
  HydraulicNetwork network;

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

  /// The lower triangle of the matrix.
  [[nodiscard]] auto conductances() const;
  void factor();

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

/// The wiring must be sound, and every route whole.
inline Flows solve_flows(const Netlist& chip) { return Flows(network_of(chip)); }

/// `value` to a number of decimal places; zero if it is not finite.
Rational rounded(double value, int places);

}  // namespace netlist
