#include "netlist/place.h"

#include <stdexcept>
#include <utility>

#include "netlist/physics/droplets.h"
#include "netlist/place/lengths.h"
#include "netlist/place/placer.h"
#include "netlist/verify.h"

namespace netlist {

Netlist place(Unplaced job) {
  validate(job.technology);
  validate(job);
  if (job.cycles < 1) throw std::invalid_argument("a chip runs for at least one cycle");
  Placed placed{{job.technology, job.cycles}};
  placed.mixer_resistance = own_mixer_resistance(job.technology);
  Netlist chip{std::move(job), std::move(placed)};
  plan_floor(chip);
  assign_layers(chip);
  if (is_simulated(chip)) choose_period(chip);
  return chip;
}

Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology) {
  return place(wire(graph, problem, technology));
}

}  // namespace netlist
