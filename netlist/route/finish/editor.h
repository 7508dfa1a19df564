// A layout that can be edited. An edit moves one thing, rips up whatever is in its way, routes all
// of that again, and is undone if the cost rises too far. Nothing ever overlaps between edits.
//
// Costs are in cells of area. They count channels, vias, whatever lies outside the frame, and the
// length that meanders lack.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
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
  LayoutEditor(const NetGraph& graph, const Tiles& tiles, Start start, std::uint64_t seed);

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

  [[nodiscard]] const Pose& pose(std::uint32_t mixer) const { return poses_[mixer]; }
  [[nodiscard]] bool has_free_port(std::uint32_t net) const { return wires_.has_free_port(net, 1); }
  [[nodiscard]] const Wire& wire(std::uint32_t net) const { return wires_[net]; }
  /// The steps by which a mixer's cells lie outside the frame.
  [[nodiscard]] int outside(const Pose& pose) const;

  /// Whether the chip's size is set, so that the frame stays as it is.
  [[nodiscard]] bool is_framed() const { return frame_.has_value(); }

  Grid grid;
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
  void grow(std::uint32_t net);
  void price(std::uint32_t net);

  const NetGraph& graph_;
  const Tiles& tiles_;
  PortSites sites_;
  Maze maze_;
  std::vector<Pose> poses_;
  std::optional<Layout::Frame> frame_;
  Wires wires_;
  std::vector<double> pressures_;
  /// For each net, the droplets that a step more of it would hold up.
  std::vector<double> criticalities_;
  SitePath found_;
  /// The net that may gain vias in this edit, or `none`.
  std::uint32_t escaping_ = none;
};

}  // namespace netlist::routing
