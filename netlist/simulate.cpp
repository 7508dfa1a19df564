#include "netlist/simulate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "netlist/physics/droplets.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

void require(bool holds, const std::string& message) {
  if (!holds) throw std::invalid_argument(message);
}

void require_network(const Netlist& chip) {
  validate(chip);
  require(!chip.is<OnBoard>(), "a run on a board has no channels to simulate");
  require(has_network(chip), "a channel has no length or no width");
}

}  // namespace

std::string_view name_of(DragLaw law) { return law == DragLaw::volume ? "volume" : "ends"; }

double Simulation::worst_error() const {
  double worst = 0;
  for (const Collected& well : wells) worst = std::max(worst, std::abs(well.error));
  return worst;
}

Simulation simulate(const Netlist& chip, const SimulateOptions& options) {
  require_network(chip);
  const std::int64_t cycles = options.cycles.value_or(chip.layout().cycles);
  require(1 <= cycles && cycles <= most_simulated_cycles,
          fmt::format("a simulation takes from 1 to {} cycles", most_simulated_cycles));
  const double period = options.period_ms.value_or(1);
  require(period > 0 && std::isfinite(period), "the period must be above 0");
  require(0 <= options.drag && options.drag <= most_drag,
          fmt::format("the drag must be from 0 to {}", most_drag));
  require(0 <= options.scatter && options.scatter <= most_scatter,
          fmt::format("the scatter must be from 0 to {}", most_scatter));
  return run_droplets(chip, network_of(chip), options);
}

SimulatedRuns simulate_runs(const Netlist& chip) {
  require_network(chip);
  return runs_within_budget(chip);
}

}  // namespace netlist
