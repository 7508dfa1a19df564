// Soft discs in a box, which push each other apart, and walls between pairs of them, which no disc
// ever passes. So walls that do not cross at first never will. The rule that keeps a disc on its
// side is that of Bertault's PrEd, with exact directions in place of its eight sectors.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/model/plane.h"

namespace netlist::routing {

struct Bead {
  Vec at;
  /// Zero for one that is gone.
  double radius = 0;
  /// The force for each cell of overlap, up to 1.
  double hardness = 1;
  /// Two that both have this keep the sum of it between their centres too.
  double keeps = 0;
  /// A bead that this one may overlap, with all the walls that end there.
  std::uint32_t twin = 0;
  Vec speed = {};
  Vec force = {};
  /// Of the last step: the sizes of the forces on it, in all.
  double squeeze = 0;
};

struct Wall {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  /// Half its thickness.
  double half = 0;
};

class Foam {
 public:
  /// For so many steps after `find_neighbours`, no bead can reach what was not found.
  static constexpr int steps_per_round = 6;
  /// No bead comes nearer to a wall than this, unless it was put there.
  static constexpr double least_gap = 0.02;

  /// No bead moves further in one step than `pace`.
  explicit Foam(double pace) : pace_(pace) {}

  /// Stretches the box with all that is in it, which makes no walls cross.
  void resize(Vec to);
  /// Sorts the beads by where they are, for the two functions after it.
  void sort();
  /// True if no other bead lies in the triangle of these, so that a wall may cut the corner.
  [[nodiscard]] bool is_empty(std::uint32_t a, std::uint32_t b, std::uint32_t c) const;
  void find_neighbours();
  /// Moves each bead by its force and by what pushes it, and clears its force.
  void step();

  Vec size;
  std::vector<Bead> beads;
  std::vector<Wall> walls;

 private:
  /// A bead and a wall that could meet in one step. `away` is a unit from the wall to the bead.
  struct Contact {
    std::uint32_t bead;
    std::uint32_t wall;
    Vec away;
    double gap;
  };
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  template <class Visit>
  void for_each_in(const Rect& area, const Visit& visit) const;
  [[nodiscard]] int bin_of(double at, int bins) const;
  void push_apart();
  void push_off_walls();
  void keep_sides();

  double pace_;
  double widest_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  /// The beads, bin by bin, and where each bin starts.
  std::vector<std::uint32_t> sorted_;
  std::vector<std::uint32_t> firsts_;
  std::vector<Pair> near_beads_;
  std::vector<Pair> near_walls_;
  std::vector<Contact> contacts_;
};

}  // namespace netlist::routing
