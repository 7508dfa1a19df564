#include "mixgraph/search/pools/lattice.h"

#include <cmath>
#include <numeric>

namespace mixgraph {
namespace {

using Row = std::vector<Integer>;

/// LLL on whole numbers, in which `d` are the Gram determinants and `lambda` the scaled
/// coefficients.
class Reduction {
 public:
  explicit Reduction(std::vector<Row> basis)
      : rows(std::move(basis)), lambda(rows.size(), Row(rows.size())), d(rows.size() + 1, 1) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (std::size_t j = 0; j <= k; ++j) {
        Integer u = std::inner_product(rows[k].begin(), rows[k].end(), rows[j].begin(), Integer(0));
        for (std::size_t i = 0; i < j; ++i) u = (d[i + 1] * u - lambda[k][i] * lambda[j][i]) / d[i];
        (j < k ? lambda[k][j] : d[k + 1]) = u;
      }
    }
    for (std::size_t k = 1; k < rows.size(); ++steps) {
      shorten(k, k - 1);
      if (10 * (d[k + 1] * d[k - 1] + lambda[k][k - 1] * lambda[k][k - 1]) < 9 * d[k] * d[k]) {
        exchange(k);
        k = std::max<std::size_t>(1, k - 1);
        continue;
      }
      for (std::size_t j = k - 1; j-- > 0;) shorten(k, j);
      ++k;
    }
  }

  std::vector<Row> rows;
  std::vector<Row> lambda;
  Row d;
  std::int64_t steps = 0;

 private:
  void shorten(std::size_t k, std::size_t j) {
    Integer times = 2 * lambda[k][j] + d[j + 1];
    mpz_fdiv_q(times.get_mpz_t(), times.get_mpz_t(), d[j + 1].get_mpz_t());
    times >>= 1;
    if (times == 0) return;
    for (std::size_t i = 0; i < rows[k].size(); ++i) rows[k][i] -= times * rows[j][i];
    lambda[k][j] -= times * d[j + 1];
    for (std::size_t i = 0; i < j; ++i) lambda[k][i] -= times * lambda[j][i];
  }

  void exchange(std::size_t k) {
    std::swap(rows[k], rows[k - 1]);
    for (std::size_t j = 0; j + 1 < k; ++j) std::swap(lambda[k][j], lambda[k - 1][j]);
    const Integer& between = lambda[k][k - 1];
    const Integer now = (d[k - 1] * d[k + 1] + between * between) / d[k];
    for (std::size_t i = k + 1; i < rows.size(); ++i) {
      const Integer before = lambda[i][k];
      lambda[i][k] = (d[k + 1] * lambda[i][k - 1] - between * before) / d[k];
      lambda[i][k - 1] = (now * before + between * lambda[i][k]) / d[k + 1];
    }
    d[k] = now;
  }
};

}  // namespace

RelationLattice::RelationLattice(const std::vector<Word>& values, Budget& budget) {
  // Two heavy columns send the rows with a total weight, and with a sum, to the end.
  constexpr unsigned total_bits = 64;
  constexpr unsigned sum_bits = 128;
  const std::size_t size = values.size();
  std::vector<Row> rows(size, Row(size));
  for (std::size_t i = 0; i < size; ++i) {
    rows[i][i] = 1;
    rows[i].emplace_back(Integer(1) << total_bits);
    rows[i].emplace_back(Integer(values[i]) << sum_bits);
  }
  const Reduction reduced(std::move(rows));
  budget.spend(reduced.steps * 30 * std::ssize(values));
  for (std::size_t k = 0; k + 1 < size; ++k) {
    basis_.push_back(as_words({reduced.rows[k].begin(), reduced.rows[k].end() - 2}));
    lengths_.push_back(fraction(reduced.d[k + 1], reduced.d[k]).get_d());
    mu_.emplace_back();
    for (std::size_t j = 0; j < k; ++j) {
      mu_[k].push_back(fraction(reduced.lambda[k][j], reduced.d[j + 1]).get_d());
    }
  }
}

struct RelationLattice::Listing {
  std::vector<Word> times;
  std::size_t most;
  Budget& budget;
  std::vector<Weighting> found;
};

std::vector<Weighting> RelationLattice::weightings(int bits, std::size_t most,
                                                   Budget& budget) const {
  const Word whole = Word{1} << bits;
  const Word step = std::reduce(basis_.back().begin(), basis_.back().end());
  if (step == 0 || whole % step != 0) return {};
  Listing listing{std::vector<Word>(basis_.size()), most, budget, {}};
  listing.times.back() = whole / step;
  // Half as much again as the mean squared distance from equal weights, over all that are not
  // negative.
  const auto n = static_cast<double>(basis_.size() + 1);
  list(listing, basis_.size() - 1,
       1.5 * static_cast<double>(whole * whole) * (n - 1) / (n * (n + 1)));
  return std::move(listing.found);
}

/// Chooses how often to take each row under `level`, within a squared distance of `room`.
void RelationLattice::list(Listing& listing, std::size_t level, double room) const {
  listing.budget.spend(2 + std::ssize(basis_) / 2);
  if (level == 0) {
    Weighting weights = {};
    Word all_bits = 0;
    for (std::size_t i = 0; i <= basis_.size(); ++i) {
      Word weight = 0;
      for (std::size_t k = 0; k < basis_.size(); ++k) weight += listing.times[k] * basis_[k][i];
      if (weight < 0) return;
      weights[i] = static_cast<std::int16_t>(weight);
      all_bits |= weight;
    }
    if (is_odd(all_bits)) listing.found.push_back(weights);
    return;
  }
  const std::size_t row = level - 1;
  double centre = 0;
  for (std::size_t k = level; k < basis_.size(); ++k) {
    centre -= static_cast<double>(listing.times[k]) * mu_[k][row];
  }
  const Word nearest = std::llround(centre);
  const Word side = centre >= static_cast<double>(nearest) ? 1 : -1;
  for (Word i = 0; listing.found.size() < listing.most && !listing.budget.exhausted(); ++i) {
    listing.times[row] = nearest + (i % 2 == 0 ? -side : side) * ((i + 1) / 2);
    const double off = static_cast<double>(listing.times[row]) - centre;
    const double left = room - off * off * lengths_[row];
    if (left < 0) return;
    list(listing, row, left);
  }
}

}  // namespace mixgraph
