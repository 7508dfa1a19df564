#include "netlist/physics/droplets.h"

#include <algorithm>
#include <cmath>

#include "netlist/model/topology.h"

namespace netlist {
namespace {

constexpr double nl_per_ul = 1000;
/// What floating point may add to a value that is just at the end of its tolerance.
constexpr double rounding = 1e-9;

}  // namespace

void Droplet::merge(const Droplet& other) {
  volume += other.volume;
  const double share = other.volume / volume;
  for (std::size_t v = 0; v < holds.size(); ++v) holds[v] += share * (other.holds[v] - holds[v]);
}

Pool::Pool(const Netlist& chip, const Target& target)
    : droplet_ul_(chip.technology().droplet_nl.get_d() / nl_per_ul),
      has_tolerance_(target.low != target.high),
      pooled_{0, std::vector<double>(target.requested.size())} {
  for (std::size_t v = 0; v < target.requested.size(); ++v) {
    if (chip.in_shares && chip.fluids[v].is_buffer) continue;
    Demand& demand =
        demands_.emplace_back(Demand{v, with_dissolved(chip, target.requested, v).get_d()});
    if (!has_tolerance_) continue;
    demand.low = with_dissolved(chip, target.low, v).get_d() - rounding * std::abs(demand.asked);
    demand.high = with_dissolved(chip, target.high, v).get_d() + rounding * std::abs(demand.asked);
  }
}

double Pool::worse_error(const Droplet& droplet, double worst) const {
  for (const Demand& demand : demands_) {
    if (demand.asked == 0) continue;
    const double error = droplet.holds[demand.index] / demand.asked - 1;
    if (std::abs(error) > std::abs(worst)) worst = error;
  }
  return worst;
}

void Pool::add(const Droplet& droplet) {
  pooled_.merge(droplet);
  worst_droplet_ = worse_error(droplet, worst_droplet_);
}

Collected Pool::judge() const {
  const bool is_empty = pooled_.volume == 0;
  Collected result{pooled_.volume * droplet_ul_, is_empty ? -1 : worse_error(pooled_, 0),
                   is_empty ? -1 : worst_droplet_, std::nullopt};
  result.values = pooled_.holds;
  result.is_out.resize(result.values.size());
  if (!has_tolerance_) return result;
  for (const Demand& demand : demands_) {
    const double value = pooled_.holds[demand.index];
    result.is_out[demand.index] = is_empty || value < demand.low || demand.high < value;
  }
  result.holds = std::ranges::count(result.is_out, true) == 0;
  return result;
}

}  // namespace netlist
