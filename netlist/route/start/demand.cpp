#include "netlist/route/start/demand.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// Ports keep this many times their pitch, since they are pressed together.
constexpr double pitch_reserve = 1.08;
/// In radii. A square mixer's beads stand this far apart, so that it still has a direction.
constexpr double shortest_body = 0.75;
/// A line at a slant takes this many steps for each cell of its length, in the mean.
constexpr double steps_per_cell = 4 / std::numbers::pi;
/// Between two mixers that touch.
constexpr double fewest_steps = 3;
/// Of a lifted net, the share that lies on layer 0 after all.
constexpr double lower_share = 0.15;
/// The share of the box that the beads would cover. Over 0.84, they press on each other.
constexpr double packing = 0.88;
/// The beads of a meander cover from so little to so much of its cells.
constexpr double least_inflation = 0.5;
constexpr double most_inflation = 2;

double disc_area(double radius) { return std::numbers::pi * radius * radius; }

}  // namespace

BeadSizes::BeadSizes(const Tiles& tiles, double lane)
    : mixer((std::min(mixer_size(tiles).x, mixer_size(tiles).y) + lane) / 2),
      body_length(
          std::max(std::abs(mixer_size(tiles).x - mixer_size(tiles).y), shortest_body * mixer)),
      port((std::max(2 * tiles.port_reach + 1, tiles.port_length) + lane / 2) / 2),
      port_keeps(pitch_reserve * (tiles.port_spacing() + lane) / 2),
      via(tiles.via_reach + 1) {}

Vec box_for(const Job& job, double cells) {
  if (job.floor) return {job.floor->columns - 1.0, job.floor->rows - 1.0};
  const Block frame = frame_of(cells, job.fits);
  return {1.0 * frame.width(), 1.0 * frame.height()};
}

Demand demand_of(const Job& job, const BeadSizes& sizes, const std::vector<double>& lengths,
                 const std::vector<bool>& lifted, double room) {
  const NetGraph& graph = job.graph;
  const Tiles& tiles = job.tiles;
  const double in_mixers = (mixer_size(tiles).length() - sizes.body_length) / 2;
  std::vector<double> steps;
  double ports = 0;
  for (std::size_t net = 0; net < lengths.size(); ++net) {
    const auto own = static_cast<double>(std::ranges::count(graph.nets[net].mixers, none));
    const double outside = lengths[net] - in_mixers - own * sizes.port;
    steps.push_back(std::floor(std::max(fewest_steps, steps_per_cell * outside)));
    ports += own;
  }
  Demand demand = {1.0 * graph.mixers() * tiles.mixer_cells() + ports * tiles.port_cells(),
                   {},
                   std::vector<double>(steps.size()),
                   criticalities(graph, steps, tiles.delays())};
  double hard = graph.mixers() * (disc_area(sizes.mixer) + 2 * sizes.mixer * sizes.body_length) +
                ports * disc_area(sizes.port);
  double soft = 1;
  const std::vector<double> balanced = balanced_cells(graph, tiles, steps);
  for (std::size_t net = 0; net < steps.size(); ++net) {
    if (lifted[net]) {
      demand.filled +=
          2.0 * static_cast<double>(tiles.via_block({}).area()) + lower_share * balanced[net];
      hard += 2 * disc_area(sizes.via);
      continue;
    }
    // A link with little to spare lies along its own line, which has no beads to speak of.
    demand.rooms[net] = std::clamp(2 * (balanced[net] - steps[net]), 0.0, balanced[net]);
    demand.filled += std::max(balanced[net], steps[net]);
    soft += demand.rooms[net];
    if (graph.nets[net].role != Role::link) continue;
    hard += std::max(0.0, steps[net] - fewest_steps - demand.rooms[net]);
  }
  demand.box =
      box_for(job, std::max({room * demand.filled, room * ports * disc_area(sizes.port_keeps),
                             (hard + least_inflation * soft) / packing}));
  const double inflation = std::clamp((packing * demand.box.x * demand.box.y - hard) / soft,
                                      least_inflation, most_inflation);
  for (double& cells : demand.rooms) cells *= inflation;
  return demand;
}

}  // namespace netlist::routing
