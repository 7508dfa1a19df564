#include "netlist/physics/solver.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <limits>

namespace netlist {

struct PressureSolver::Factors {
  using Matrix = Eigen::SparseMatrix<double>;
  static constexpr int open = -1;

  /// The lower triangle.
  [[nodiscard]] Matrix conductances(const std::vector<Duct>& ducts) const {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(3 * ducts.size());
    for (const Duct& duct : ducts) {
      const auto [column, row] = std::minmax(row_of[duct.from], row_of[duct.to]);
      const double conductance = 1 / duct.resistance;
      entries.emplace_back(row, row, conductance);
      if (column == open) continue;
      entries.emplace_back(column, column, conductance);
      entries.emplace_back(row, column, -conductance);
    }
    Matrix matrix(rows, rows);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  std::vector<int> row_of;
  int rows = 0;
  Eigen::SimplicialLDLT<Matrix> cholesky;
};

PressureSolver::PressureSolver(const HydraulicNetwork& network)
    : factors_(std::make_unique<Factors>()) {
  for (const bool is_open : network.is_open) {
    factors_->row_of.push_back(is_open ? Factors::open : factors_->rows++);
  }
  if (factors_->rows > 0) factors_->cholesky.compute(factors_->conductances(network.ducts));
}

PressureSolver::~PressureSolver() = default;

void PressureSolver::refactor(const std::vector<Duct>& ducts) {
  if (factors_->rows > 0) factors_->cholesky.factorize(factors_->conductances(ducts));
}

std::vector<double> PressureSolver::pressures(const std::vector<double>& inflows) const {
  const std::vector<int>& row_of = factors_->row_of;
  std::vector<double> result(row_of.size());
  if (factors_->rows == 0) return result;
  if (factors_->cholesky.info() != Eigen::Success) {
    std::ranges::fill(result, std::numeric_limits<double>::quiet_NaN());
    return result;
  }
  Eigen::VectorXd given(factors_->rows);
  for (std::size_t node = 0; node < row_of.size(); ++node) {
    if (row_of[node] != Factors::open) given[row_of[node]] = inflows[node];
  }
  const Eigen::VectorXd solved = factors_->cholesky.solve(given);
  for (std::size_t node = 0; node < row_of.size(); ++node) {
    if (row_of[node] != Factors::open) result[node] = solved[row_of[node]];
  }
  return result;
}

}  // namespace netlist
