#include "netlist/physics/flows.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>
#include <utility>

namespace netlist {
namespace {

/// Each update adds a rounding error. After this many they come to about 10^-14, and the matrix is
/// factored anew.
constexpr int updates_between_factorings = 4096;

using Matrix = Eigen::SparseMatrix<double>;

}  // namespace

auto Flows::conductances() const {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(3 * branches_.size());
  for (const Branch& branch : branches_) {
    const auto [column, row] = std::minmax(branch.from, branch.to);
    entries.emplace_back(column, column, branch.conductance);
    if (row == rows_) continue;
    entries.emplace_back(row, row, branch.conductance);
    entries.emplace_back(row, column, -branch.conductance);
  }
  Matrix matrix(rows_, rows_);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Flows::Flows(HydraulicNetwork drawn) : network(std::move(drawn)) {
  const auto is_solved = [](const Node& node) { return node.role != Node::Role::drain; };
  rows_ = static_cast<std::uint32_t>(std::ranges::count_if(network.nodes, is_solved));
  for (std::uint32_t next = 0; const Node& node : network.nodes) {
    row_of_.push_back(is_solved(node) ? next++ : rows_);
  }
  const auto list_branches = [&] {
    branches_.clear();
    for (const Duct& duct : network.ducts) {
      branches_.push_back({row_of_[duct.from], row_of_[duct.to], 1 / duct.resistance});
    }
  };
  list_branches();
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(conductances(), order);
  const Eigen::PermutationMatrix<Eigen::Dynamic> place = order.inverse();
  pumped_.resize(rows_);
  for (std::size_t node = 0; node < row_of_.size(); ++node) {
    if (row_of_[node] < rows_) row_of_[node] = place.indices()[row_of_[node]];
    if (network.nodes[node].role == Node::Role::pump) pumped_[row_of_[node]] = 1;
  }
  list_branches();
  pressures_ = scratch_ = std::vector<double>(rows_ + 1);
  factor();
  solve();
}

void Flows::factor() {
  const Eigen::SimplicialLDLT<Matrix, Eigen::Lower, Eigen::NaturalOrdering<int>> factors(
      conductances());
  updates_ = 0;
  entries_.clear();
  if (factors.info() != Eigen::Success) {
    starts_.assign(rows_ + 1, 0);
    diagonal_.assign(rows_, 1);
    reduced_.assign(rows_, std::numeric_limits<double>::quiet_NaN());
    return;
  }
  const Matrix& lower = factors.matrixL().nestedExpression();
  const Eigen::VectorXd diagonal = factors.vectorD();
  diagonal_.assign(diagonal.begin(), diagonal.end());
  reduced_ = pumped_;
  starts_.assign(1, 0);
  for (std::uint32_t column = 0; column < rows_; ++column) {
    for (Matrix::InnerIterator entry(lower, column); entry; ++entry) {
      entries_.push_back({static_cast<std::uint32_t>(entry.row()), column, entry.value()});
      reduced_[entry.row()] -= entry.value() * reduced_[column];
    }
    reduced_[column] /= diagonal_[column];
    starts_.push_back(static_cast<std::uint32_t>(entries_.size()));
  }
}

void Flows::set_resistance(std::size_t duct, double resistance) {
  Branch& branch = branches_[duct];
  double weight = 1 / resistance - branch.conductance;
  if (weight == 0) return;
  branch.conductance = 1 / resistance;
  if (++updates_ == updates_between_factorings) return factor();
  scratch_[branch.from] = 1;
  scratch_[branch.to] = -1;
  // What the pumps give is updated as one more row of the factor.
  double pumped = 0;
  for (std::uint32_t column = std::min(branch.from, branch.to); column < rows_;) {
    const double pivot = std::exchange(scratch_[column], 0);
    const double before = diagonal_[column];
    diagonal_[column] += weight * pivot * pivot;
    const double ratio = weight / diagonal_[column];
    const double gain = ratio * pivot;
    weight = ratio * before;
    pumped -= pivot * reduced_[column];
    reduced_[column] += gain * pumped;
    const std::uint32_t first = starts_[column];
    const std::uint32_t last = starts_[column + 1];
    for (std::uint32_t e = first; e < last; ++e) {
      Entry& entry = entries_[e];
      scratch_[entry.row] -= pivot * entry.value;
      entry.value += gain * scratch_[entry.row];
    }
    column = first < last ? entries_[first].row : rows_;
  }
  scratch_[rows_] = 0;
}

void Flows::solve() {
  std::ranges::copy(reduced_, pressures_.begin());
  for (const Entry& entry : entries_ | std::views::reverse) {
    pressures_[entry.column] -= entry.value * pressures_[entry.row];
  }
}

double Flows::imbalance(const Netlist& chip) const {
  double worst = 0;
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    worst = std::max(worst, std::abs(flow(c) - 1));
  }
  return worst;
}

Rational rounded(double value, int places) {
  if (!std::isfinite(value)) return 0;
  const Rational step = mixgraph::power(10, -places);
  return step * mixgraph::round_to_nearest(Rational(value) / step);
}

}  // namespace netlist
