// The widths at which keeping time and keeping pressure are one condition.
//
// A stretch of channel delays a droplet and loses pressure. The router measures both in micrometres
// of link, and calls the second the stretch's *drop*. A mixer's body carries twice the flow, and at
// one width its delay equals its drop, as a link's does. Each mixer then needs only one potential.
#pragma once

#include <optional>

#include "netlist/technology.h"

namespace netlist {

/// A short straight stretch of another width, which cancels what is left between delay and drop.
struct Trimmer {
  Length width = 0;
  Length length = 0;
};

class Widths {
 public:
  Widths() = default;
  /// Drops and delays then count in micrometres of plain channel, if no link is given.
  explicit Widths(const Technology& technology, std::optional<Length> link_width = std::nullopt);

  /// The widest channel, of those that are allowed, whose delay for its drop is at most this.
  [[nodiscard]] Length width_with(double delay_per_drop) const;

  /// The drop of one micrometre of channel of this width, at a dispenser's flow.
  [[nodiscard]] double drop(Length width) const;
  /// What a drop of one micrometre comes to.
  [[nodiscard]] double pascals() const { return pascals_; }
  [[nodiscard]] double milliseconds() const { return milliseconds_; }

  /// By what fraction a body's delay exceeds its drop, for the whole micrometres of its width.
  [[nodiscard]] double body_mismatch() const { return skew(body, 2) / (2 * drop(body)); }

  /// Delay less drop, for one micrometre that carries the flow of `droplets` dispensers.
  [[nodiscard]] double skew(Length width, int droplets = 1) const;
  /// In link, no longer than `room` and no wider than `widest`, and as near to a link's width as
  /// that allows. It cancels a delay that exceeds its drop by `excess`.
  [[nodiscard]] std::optional<Trimmer> trimmer(double excess, Length room, Length widest) const;

  /// For a body of this length, no longer than `room`. A whole number of micrometres is a little
  /// too wide for the rest of it.
  [[nodiscard]] std::optional<Trimmer> body_trimmer(double length, Length room) const;
  /// For each side of a via, which counts as plain channel and not as link.
  [[nodiscard]] std::optional<Trimmer> via_trimmer(Length via_length, Length room) const;

  /// The technology's own width.
  Length feed = 0;
  Length link = 0;
  /// Zero if it would have to be wider than a droplet fills, which no plain link needs.
  Length body = 0;

 private:
  double depth_ = 0;
  double link_resistance_ = 0;
  double pascals_ = 0;
  double milliseconds_ = 0;
  Length narrowest_ = 0;
  Length widest_ = 0;
};

/// How far a droplet would travel in plain channel while a mixer mixes.
double mixing_um(const Technology& technology);

/// The widest channel in which this many droplets together still touch both walls.
Length widest_channel(const Technology& technology, int droplets);

}  // namespace netlist
