// A layout that can be edited. An edit moves one thing, rips up whatever is in its way, routes all
// of that again, and is undone if the cost rises too far. Nothing ever overlaps between edits.
//
// Costs are in cells of area. They count channels, vias, whatever lies outside the frame, and the
// length that meanders lack.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/route/finish/wires.h"
#include "netlist/route/model/maze.h"
#include "netlist/route/start/start.h"

namespace netlist::routing {

/// What the annealer turns up as it goes.
struct Penalties {
  /// For each step that a cell lies outside the frame.
  double outside = 0;
  /// For each cell that a meander lacks.
  double missing = 0;
};

class LayoutEditor {
 public:
  /// It works on the grid and the poses of `start`.
  LayoutEditor(const Job& job, Start& start, std::uint64_t seed);

  // Each edit is kept if it raises the cost by no more than `allowance`.

  /// `swaps` has a bit each for the joint and the fork, to take the pins that look worse.
  void move_mixer(std::uint32_t mixer, const Pose& pose, int swaps, double allowance);
  /// Routes a range again. A port on it goes near `wish`.
  void reroute(std::uint32_t net, SiteRange range, GridCell wish, double allowance);
  /// Routes all of an outlet again, to a port near `wish`.
  void escape(std::uint32_t net, GridCell wish, double allowance);
  /// Grows a meander on, or `afresh`. If another meander has `site`, that must grow elsewhere.
  void regrow(std::uint32_t net, bool afresh, Site site, double allowance);

  /// Solves the pressures for the trunks as they lie, mends the meanders, and counts costs anew.
  void rebalance();
  /// It is balanced if, after `rebalance`, no meander misses a cell.
  [[nodiscard]] Layout layout() const;
  /// The steps by which a mixer's cells lie outside the frame.
  [[nodiscard]] int outside(const Pose& pose) const;

  const NetGraph& graph;
  const Tiles& tiles;
  const PortSites& sites;
  Grid& grid;
  std::vector<Pose>& poses;
  Wires wires;
  Penalties penalties;
  /// For `escape`.
  bool may_add_vias = false;
  /// For each net, a factor on what its meander lacks.
  std::vector<double> urgency;
  mixgraph::Random random;

 private:
  [[nodiscard]] bool is_clear_of_mixers(std::uint32_t mixer, const Pose& pose);
  void rip_ends(std::uint32_t mixer, std::size_t extra);
  void choose_pins(std::uint32_t mixer, int swaps);
  /// Lets meanders that lack room try again, if they lie beside a block.
  void invite_neighbours(const Block& vacated);

  bool mend(int detour, double allowance);
  bool route(const Change& change, int detour);
  bool place_direct(const Change& change);
  void price(std::uint32_t net);

  Maze maze_;
  std::vector<double> pressures_;
  /// For each net, the droplets that a step more of it would hold up.
  std::vector<double> criticalities_;
  SitePath found_;
  /// The net that may gain vias in this edit, or `none`.
  std::uint32_t escaping_ = none;
};

/// Tries one edit of a net or of a mixer at its end. If the net's meander lacks room, the edit may
/// move one of its neighbours instead.
void try_move(LayoutEditor& editor, std::uint32_t net, double allowance);

}  // namespace netlist::routing
