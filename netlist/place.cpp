#include "netlist/place.h"

#include <stdexcept>
#include <utility>

#include "netlist/physics/droplets.h"
#include "netlist/place/lengths.h"
#include "netlist/place/placer.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

/// Up to this many channels, none on layer 1 could move to layer 0. That takes a planarity test for
/// each, so a larger chip has a faster rule.
constexpr std::size_t most_channels_lowered = 2000;

}  // namespace

Netlist place(Unplaced job) {
  validate(job.technology);
  validate(job);
  if (job.cycles < 1) throw std::invalid_argument("a chip runs for at least one cycle");
  Placed placed{{job.technology, job.cycles}};
  placed.mixer_resistance = own_mixer_resistance(job.technology);
  Netlist chip{std::move(job), std::move(placed)};
  Topology topology = topology_of(chip);
  const std::vector<double> ahead = plan_floor(chip, topology);
  set_releases(chip, topology, ahead);
  assign_layers(chip, chip.channels.size() <= most_channels_lowered);
  if (is_simulated(chip)) choose_period(chip);
  return chip;
}

Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology) {
  return place(wire(graph, problem, technology));
}

}  // namespace netlist
