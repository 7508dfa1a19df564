// Sets of a board's electrodes, as one word for each row, so that a step of a search moves a whole
// wavefront at once.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <boost/container/static_vector.hpp>
#include <cstdint>
#include <cstdlib>

#include "netlist/board.h"

namespace netlist::boards {

/// Right, down, left and up. Two apart are opposite.
inline constexpr std::array<Electrode, 4> headings = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

constexpr int opposite(int heading) { return heading ^ 2; }

constexpr Electrode moved(Electrode cell, int heading) {
  return {cell.x + headings[heading].x, cell.y + headings[heading].y};
}

inline int moves_between(Electrode a, Electrode b) {
  return std::abs(a.x - b.x) + std::abs(a.y - b.y);
}

/// In x or in y, whichever is more.
inline int cells_between(Electrode a, Electrode b) {
  return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

/// True if droplets on these two would touch, even at a corner.
inline bool touch(Electrode a, Electrode b) { return cells_between(a, b) < 2; }

/// What is shifted or grown may reach past the last column, until it is cut to the sound cells.
class CellSet {
 public:
  explicit CellSet(int rows) : rows_(rows, 0) {}

  [[nodiscard]] int rows() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] bool has(Electrode cell) const {
    return cell.x >= 0 && cell.x < longest_board_side && cell.y >= 0 && cell.y < rows() &&
           (rows_[cell.y] >> cell.x & 1) != 0;
  }
  [[nodiscard]] bool is_empty() const {
    return std::ranges::all_of(rows_, [](Row row) { return row == 0; });
  }
  void add(Electrode cell) { rows_[cell.y] |= Row{1} << cell.x; }
  void toggle(Electrode cell) { rows_[cell.y] ^= Row{1} << cell.x; }

  CellSet& operator|=(const CellSet& other) {
    return combine(other, [](Row a, Row b) { return a | b; });
  }
  CellSet& operator&=(const CellSet& other) {
    return combine(other, [](Row a, Row b) { return a & b; });
  }
  CellSet& operator^=(const CellSet& other) {
    return combine(other, [](Row a, Row b) { return a ^ b; });
  }
  CellSet& operator-=(const CellSet& other) {
    return combine(other, [](Row a, Row b) { return a & ~b; });
  }
  bool operator==(const CellSet&) const = default;
  friend CellSet operator|(CellSet a, const CellSet& b) { return a |= b; }
  friend CellSet operator&(CellSet a, const CellSet& b) { return a &= b; }

  [[nodiscard]] CellSet shifted(int heading) const {
    CellSet result = *this;
    auto& rows = result.rows_;
    if (heading % 2 == 0) {
      for (Row& row : rows) row = heading == 0 ? row << 1 : row >> 1;
    } else if (heading == 1) {
      *(std::shift_right(rows.begin(), rows.end(), 1) - 1) = 0;
    } else {
      *std::shift_left(rows.begin(), rows.end(), 1) = 0;
    }
    return result;
  }

  /// With the cells that are one move away.
  [[nodiscard]] CellSet spread() const {
    CellSet result = *this;
    for (std::size_t y = 0; y < rows_.size(); ++y) {
      result.rows_[y] = widened(rows_[y]) | above_and_below(y);
    }
    return result;
  }

  /// Without the cells that touch one of `covered`.
  [[nodiscard]] CellSet clear_of(const CellSet& covered) const {
    CellSet result = *this;
    for (std::size_t y = 0; y < rows_.size(); ++y) {
      result.rows_[y] &= ~widened(covered.rows_[y] | covered.above_and_below(y));
    }
    return result;
  }

  /// Row by row.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int y = 0; y < rows(); ++y) {
      for (Row row = rows_[y]; row != 0; row &= row - 1) visit(Electrode{std::countr_zero(row), y});
    }
  }

 private:
  using Row = std::uint64_t;

  static Row widened(Row row) { return row | row << 1 | row >> 1; }
  [[nodiscard]] Row above_and_below(std::size_t y) const {
    return (y > 0 ? rows_[y - 1] : 0) | (y + 1 < rows_.size() ? rows_[y + 1] : 0);
  }

  template <class Combine>
  CellSet& combine(const CellSet& other, const Combine& both) {
    std::ranges::transform(rows_, other.rows_, rows_.begin(), both);
    return *this;
  }

  boost::container::static_vector<Row, longest_board_side> rows_;
};

}  // namespace netlist::boards
