// Finds room for labels among the channels.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/model/shapes.h"
#include "netlist/netlist.h"

namespace netlist {

/// What a chip's channels on both layers, its ports and the labels so far leave free. A grid of
/// buckets keeps each question local, so labelling a chip takes time in proportion to its size.
class FreeRoom {
 public:
  explicit FreeRoom(const Netlist& chip);

  /// True if `patch` is on the chip, and `clearance` away from everything on it.
  [[nodiscard]] bool is_free(const Rect& patch, double clearance) const;

  /// A free patch of `size` that is at most `reach` further from `port` than it has to be, and
  /// plainly nearer to it than to any other port. Below and above the port are tried first.
  [[nodiscard]] std::optional<Rect> beside(const Disc& port, Vec size, double clearance,
                                           double reach) const;

  void take(const Rect& patch);

 private:
  /// All that is within `radius` of the line from `a` to `b`; or the rectangle with those corners.
  struct Obstacle {
    enum class Form : std::uint8_t { line, port, rectangle };
    Form form;
    Vec a;
    Vec b;
    double radius = 0;

    [[nodiscard]] double distance_to(const Rect& patch) const;
  };

  void add(const Obstacle& obstacle);
  void add(const Piece& piece);
  [[nodiscard]] std::vector<std::size_t> buckets_under(const Rect& patch) const;
  template <class Test>
  [[nodiscard]] bool any_near(const Rect& patch, double distance, const Test& counts) const;

  Outline outline_;
  double bucket_side_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<Obstacle> obstacles_;
  std::vector<std::vector<std::uint32_t>> buckets_;
};

}  // namespace netlist
