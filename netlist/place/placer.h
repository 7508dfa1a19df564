// The placer's stages, in their order: cells, rows, bands, a floorplan that fits, and layers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include "mixgraph/graph.h"
#include "netlist/model/graphs.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"

namespace netlist {

// The sizes that follow from a technology.
//
// Along the flow, a mixer's box holds the bar that joins its inlets, a serpentine, and the T that
// splits the droplet. Its ports lie at the corners, far enough apart for a dispenser above each.

struct Dimensions {
  explicit Dimensions(const Technology& technology) : t(technology) {}

  const Technology& t;
  /// From one channel's centre to its neighbour's.
  Length pitch = t.channel_width + t.channel_spacing;
  /// Between two components whose stubs face each other.
  Length clearance = std::max(t.chip_spacing, 2 * t.stub);
  /// The side of the box of a dispenser or reservoir.
  Length well = 2 * t.port_radius;
  /// From a mixer's port to the side of its box.
  Length inset = (t.channel_width + 1) / 2;
  Length serpentine_width = t.bend_length + 2 * t.channel_width;
  Length serpentine_height = (2 * t.bends + 1) * t.channel_width + 2 * t.bends * t.bend_spacing;
  Length between_ports = std::max({serpentine_width - 2 * inset, well + t.chip_spacing,
                                   t.port_radius + inset + t.channel_spacing, pitch});
  /// From a mixer's centre line to each port.
  Length port_offset = (between_ports + 1) / 2;
  Length mixer_width = 2 * (port_offset + inset);
  Length mixer_height = 3 * pitch - t.channel_width + serpentine_height;
  /// A mixer with the dispensers and reservoirs that overhang it.
  Length cell_width = 2 * (port_offset + std::max(inset, t.port_radius));
  /// It holds a mixer, or a dispenser above its reservoir.
  Length cell_height = std::max(mixer_height, 2 * well + clearance);
  /// How far a droplet would travel while a mixer mixes.
  Length mixing = mixgraph::round_up(t.timing.mixer_ms * t.timing.speed_um_per_ms).get_si();
};

// What the placer moves. A cell is a mixer with its dispensers straight above its inlets and its
// reservoirs straight below its outlets; or else a dispenser straight above its reservoir.

struct MacroCell {
  /// The mixer, or the lone dispenser.
  mixgraph::NodeId node = 0;
  bool has_dispenser = false;
  bool has_sink = false;
  /// The first cell of its connected part.
  std::uint32_t part = 0;
  std::uint32_t rank = 0;
};

struct CellGraph {
  std::vector<MacroCell> cells;
  /// Sorted by `to`, and in the order of the mixer's sources. Each has `from` < `to`.
  std::vector<Link> links;
};

/// Groups the nodes into cells, in ranks that the links span as few of as possible.
CellGraph make_cells(const mixgraph::MixingGraph& graph);

/// The steps that `minimize_slack` may take on these cells: enough to finish on any chip that could
/// be built, and otherwise in proportion to their number.
std::int64_t slack_work(const CellGraph& graph);

/// Which of its two ports a link uses at each end: -1 for the left one and 1 for the right.
struct Sides {
  int from = 0;
  int to = 0;
};

struct StackedRow {
  /// The room for dispensers above the mixers, and for reservoirs below them.
  Length above = 0;
  Length below = 0;
  /// The links that cross the gap below the row.
  Length crossing = 0;
  /// The most links that run sideways, side by side, in that gap.
  Length tracks = 0;
};

struct RowStack {
  Length width = 0;
  std::vector<StackedRow> rows;
  /// For each cell, its row and its centre line.
  std::vector<std::uint32_t> row_of;
  std::vector<Length> centre;
  /// For each link.
  std::vector<Sides> sides;
};

/// Folds each rank into rows of at most `capacity` cells, keeps each part together, leaves a
/// lane for every link that passes a row, and orders the rows with `sweeps` sweeps.
RowStack stack_rows_of(const CellGraph& graph, const Technology& technology, std::size_t capacity,
                       int sweeps);

// Folds a stack into bands that stand side by side, every other one turned half a circle, and
// plans each link's length so that droplets meet.
//
// A link is planned along the stack, around the folds. So a taller gap between two rows lengthens
// every path across it alike, and the gaps can be sized after the timing is solved.

struct Site {
  /// The middle of the edge that has the mixer's inlets.
  Point origin;
  /// 1 where the flow is downward, and -1 where the cell is turned.
  Length direction = 1;
  /// When its droplets arrive, as the micrometres that a droplet has travelled by then.
  Length arrival = 0;
};

struct Floorplan {
  Point size = {};
  /// For each cell.
  std::vector<Site> sites = {};
  /// For each link.
  std::vector<Sides> sides;
  std::vector<Length> lengths = {};
};

/// The rows that start a band, but for the first, in rising order.
using Folds = std::vector<std::uint32_t>;

/// For each count, the folds that give at most so many bands, of about equal length.
std::set<Folds> even_folds(const CellGraph& graph, const RowStack& stack,
                           const Technology& technology, const std::set<Length>& band_counts);

/// Each gap gets a track for each sideways run, and the area of the meanders that make up the
/// planned lengths. `work` bounds the search for the least total length.
Floorplan fold(const CellGraph& graph, const RowStack& stack, const Technology& technology,
               const Folds& folds, std::int64_t work);

/// Tries several row capacities and numbers of bands. Takes the plan that comes nearest to the
/// technology's largest size, if there is one, and then the smallest and squarest with short links.
Floorplan plan_floor(const CellGraph& graph, const Technology& technology);

/// Plans from the narrowest to the flattest, none of which lies within another. The technology's
/// largest size plays no part.
std::vector<Floorplan> survey_floors(const CellGraph& graph, const Technology& technology);

struct Fit {
  Floorplan plan;
  /// By a quarter.
  bool turned = false;
  /// The chip's size: the substrate's if the plan fits one, and else the plan's as it is turned.
  Point outline;
};

/// If no plan fits, the nearest of those that are found whatever the limits. So its size is
/// accepted when it is given as the limit.
Fit fit_floor(const CellGraph& graph, const Technology& technology);

/// For each link, true if it must go to layer 1.
///
/// A spanning forest of the shortest links is drawn as the ports lie. Every other link is then a
/// chord of the forest's one face, and chords are added, shortest first, while none cross. If
/// `maximal`, each link that is left gets a planarity test of its own, in quadratic time overall.
std::vector<bool> links_on_layer_one(const CellGraph& graph, const Floorplan& plan, bool maximal);

}  // namespace netlist
