// A first layout, with no overlap and no meanders.
//
//     planar_drawing ----+
//                        +-> relax -> lay_on_grid, which ends in negotiate
//     scattered_drawing -+
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/model/grid.h"
#include "netlist/route/start/ports.h"

namespace netlist::routing {

/// What is to be laid out, and within what.
struct Job {
  const NetGraph& graph;
  const Tiles& tiles;
  const Technology& technology;
  /// For each net, whether it is a link that must leave layer 0.
  std::vector<bool> crossing = {};
  /// Of a floorplan that sets the chip's size.
  std::optional<Floor> floor = std::nullopt;
  /// The ports that have a side or a centre on that floor.
  std::vector<PortRule> rules = {};
  /// Of any other chip.
  SizeLimit fits = {};
};

/// Lines in the plane. Lengths are cells, and everything lies between (0, 0) and `size`.
struct Drawing {
  Vec size;
  /// The joint and then the fork of each mixer.
  std::vector<Vec> junctions;
  /// For each net, its points after the junction that it starts at and before the one that it ends
  /// at. A port is one of them. Only links have any before `relax`.
  std::vector<std::vector<Vec>> points;
  /// For each net, whether it may cross others. No two of the rest do.
  std::vector<bool> lifted;
  /// After `relax`: the cells that its parts and channels would fill.
  double filled = 0;
  /// The job's, after ports with centres from one key have traded them.
  std::vector<PortRule> rules = {};

  /// After `relax`: whether the stretch before this point of a net, counted from its first end,
  /// lies on layer 0. A lifted net has a via next to each end, and is no wall between the two.
  [[nodiscard]] bool lies_flat(std::uint32_t net, std::size_t point) const {
    return !lifted[net] || point != 2;
  }
};

/// In `Drawing::junctions`, of an end that has a mixer.
inline std::uint32_t junction_of(const Net& net, std::size_t end) {
  return 2 * net.mixers[end] + (net.at_fork(end) ? 1 : 0);
}

/// For each net, true for a few links without which the rest is planar. None of them could be put
/// back. If the links that are `lifted` already are such a set, the answer is no larger.
std::vector<bool> crossing_links(const NetGraph& graph, const std::vector<bool>& lifted);

/// Follows a planar embedding of the links that are not `crossing`, with its longest face outside.
/// `seed` chooses among embeddings.
Drawing planar_drawing(const Job& job, std::uint64_t seed);

/// Places the mixers for short links, whatever crosses, and lifts links until none does. It suits a
/// tangled graph, whose planar part is nested so deeply that its links go far around each other.
Drawing scattered_drawing(const Job& job, std::uint64_t seed);

struct RelaxOptions {
  /// The chip's cells, over those that its parts and channels fill.
  double room = 1;
  /// Free cells around each mixer, for the nets that pass it.
  double lane = 0;
  /// Time grows in proportion, and links get shorter.
  int rounds = 0;
  std::uint64_t seed = 0;
};

/// Draws it together, and gives every net its room and its ports. No line comes to cross another.
Drawing relax(const Job& job, Drawing drawing, const RelaxOptions& options,
              const mixgraph::Control& control);

/// Where a net ends: a junction and its pin, or a port's last cell and the one before it.
struct Terminal {
  Site inner = 0;
  Site entry = 0;
  /// At a mixer: which pin that is, and the net at the other pin of its junction.
  std::uint8_t pin = 0;
  NetEnd twin = {};
};

struct Connection {
  /// The last has no sites if it ends in a port that may stand anywhere near `wish`.
  std::array<Terminal, 2> ends;
  GridCell wish;
  int most_steps = 0;
  /// It may take vias once it has shared cells in so many rounds.
  int rises_after = std::numeric_limits<int>::max();
  int rounds_shared = 0;
  SitePath path;
  /// The sites of its path and its tiles. Until it is routed, those that it is expected to take.
  std::vector<Site> taken;
};

/// The grid has the mixers and all that is closed, but no nets.
struct Start {
  Grid grid;
  PortSites sites;
  std::vector<Connection> nets;
  std::vector<Pose> poses = {};
};

/// Finds the nets' paths on the free cells. New ports keep their pitch from each other and from the
/// `ports` that stand already. Twins may swap their terminals. False if nets still share cells
/// after the work.
bool negotiate(Start& start, std::vector<Point> ports, const Tiles& tiles, std::int64_t work,
               const mixgraph::Control& control);

/// Puts each mixer on the grid near its place, and routes the nets. Only those that are
/// lifted may take vias, unless `any_may_rise`. Nothing if they still share cells after the `work`.
std::optional<Start> lay_on_grid(const Job& job, const Drawing& drawing, bool any_may_rise,
                                 std::int64_t work, const mixgraph::Control& control);

}  // namespace netlist::routing
