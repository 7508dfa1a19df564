// What the wells collect in a simulated run, and how that stands to what they asked for.
#pragma once

#include <vector>

#include "netlist/simulate.h"

namespace netlist {

struct Droplet {
  /// In dispensed droplets.
  double volume = 0;
  /// Its concentration, or in a blend each fluid's share, with a solvent as its total.
  std::vector<double> holds;

  void merge(const Droplet& other);
};

/// All that the reservoirs of one well get, pooled.
class Pool {
 public:
  Pool(const Netlist& chip, const Target& target);

  void add(const Droplet& droplet);
  [[nodiscard]] Collected judge() const;
  [[nodiscard]] const Droplet& pooled() const { return pooled_; }

 private:
  /// A value that the target is held to, which a blend's buffer is not.
  struct Demand {
    std::size_t index = 0;
    double asked = 0;
    double low = 0;
    double high = 0;
  };

  /// `worst`, or the error of one of the droplet's values if that is larger.
  [[nodiscard]] double worse_error(const Droplet& droplet, double worst) const;

  double droplet_ul_;
  bool has_tolerance_;
  std::vector<Demand> demands_;
  Droplet pooled_;
  double worst_droplet_ = 0;
};

}  // namespace netlist
