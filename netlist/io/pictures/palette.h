// Colours droplets by what they hold.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

struct Colour {
  int red = 0;
  int green = 0;
  int blue = 0;

  [[nodiscard]] std::string hex() const;
  /// Black or white, whichever can be read on this colour.
  [[nodiscard]] std::string_view ink() const;
};

/// Concentrations run from pale yellow to dark blue, on a log scale if a target is over a
/// hundredfold dilution. In a blend each fluid has a hue, and droplets mix them.
class Palette {
 public:
  explicit Palette(const Netlist& chip);

  [[nodiscard]] Colour of(const Mixture& holds) const;
  [[nodiscard]] std::vector<std::pair<Colour, std::string>> legend() const;

 private:
  const Netlist& chip_;
  Rational low_;
  Rational span_;
  /// The halvings of the span down to the weakest droplet above `low_`; zero on a linear scale.
  long octaves_ = 0;
};

}  // namespace netlist
