// A routed chip's layers as a mask or a mould has them.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/io/masks/region.h"
#include "netlist/model/plane.h"
#include "netlist/netlist.h"
#include "netlist/write_options.h"

namespace netlist {

/// The chip's longer side in micrometres, once it is enlarged for shrinkage.
double drawn_extent(const Netlist& chip, const WriteOptions& options);

/// The finest of 1,000, 100 and 10 steps to a micrometre at which the grid holds the chip. Throws
/// `Unwritable` if none does.
std::int64_t decimal_grid(const Netlist& chip, const WriteOptions& options);

/// The chip's shapes on a grid, with y upward from its lower left corner, enlarged for shrinkage.
class Artwork {
 public:
  Artwork(const Netlist& chip, const WriteOptions& options, double steps_per_um);

  /// The channels of a layer, with the via pads, and on layer 0 the ports.
  [[nodiscard]] std::vector<Ring> flow(Length layer) const;
  [[nodiscard]] std::vector<Ring> marks() const;
  /// The name, the ports' labels and the marks.
  [[nodiscard]] std::vector<Ring> markings() const;
  /// The chip's edge in under 200 points, moved out if it is nearer to the channels than
  /// `least_rim`.
  [[nodiscard]] Ring outline(double least_rim = 0) const;
  [[nodiscard]] Ring ring_of(const Rect& rect) const;
  [[nodiscard]] std::vector<Ring> rings_of(const std::vector<Disc>& discs) const;

  // In the chip's coordinates, for a format that has circles.
  [[nodiscard]] std::vector<Disc> vias() const;
  [[nodiscard]] std::vector<Disc> ports() const;
  [[nodiscard]] GridPoint on_grid(Vec at) const;
  [[nodiscard]] double on_grid(double length) const { return length * scale_; }

 private:
  [[nodiscard]] Ring ring_of(const Disc& disc, std::size_t points) const;
  void add_path(const Path& path, Length layer, std::vector<Ring>& rings) const;

  const Netlist& chip_;
  Rational shrinkage_;
  double scale_;
  double tolerance_;
};

}  // namespace netlist
