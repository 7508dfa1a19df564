// A layout that can be edited. An edit moves one thing, rips up whatever is in its way, routes all
// of that again, and is undone if the cost rises too far. Nothing ever overlaps between edits.
//
// Costs are in cells of area. They count channels, vias, whatever lies outside the frame, and the
// length that meanders lack.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/route/board.h"
#include "netlist/route/maze.h"
#include "netlist/route/tiles.h"

namespace netlist::routing {

/// A net as it lies on the board.
struct Wire {
  Pins pins = {};
  /// Without its meander, and with it.
  Trail spine;
  Trail trail;
  Tally tally;
  /// The drop that it must have. Zero if the spine itself sets the pressures, or none is asked.
  double wanted = 0;
  /// Micrometres that the trail is too short, or if negative too long.
  double lack = 0;
  /// Cells of meander that found no room, and steps that its parts lie outside the frame.
  double missing = 0;
  int outside = 0;
  double cost = 0;
};

/// What the annealer turns up and down.
struct Pressure {
  /// The cost of each step that a cell lies outside the frame.
  double outside = 0;
  /// The cost of each cell that a meander lacks. At zero, no meanders are drawn.
  double missing = 0;
};

class Canvas {
 public:
  /// `layout` must have no meanders. The board spans `extent`, in the layout's coordinates.
  Canvas(const Network& network, const Tiles& tiles, const Layout& layout, const Block& extent,
         std::uint64_t seed);

  // Each edit is kept if it raises the cost by no more than `allowance`, and says whether it was.

  /// `swaps` has a bit each for the joint and the fork, to take the pins that look worse.
  bool move_mixer(std::uint32_t mixer, const Pose& pose, int swaps, double allowance);
  /// Routes a spine again from site `first` to site `last`. A port among them goes near `wish`.
  bool reroute(std::uint32_t net, std::size_t first, std::size_t last, Cell wish, double allowance);
  /// Grows a meander on, or `afresh`. If another meander has `site`, that must grow elsewhere.
  bool regrow(std::uint32_t net, bool afresh, Site site, double allowance);

  /// Solves the pressures for the spines as they lie, mends the meanders, and counts costs anew.
  void rebalance();
  /// The layout, if after `rebalance` every net has its length.
  [[nodiscard]] std::optional<Layout> balanced_layout() const;

  [[nodiscard]] const std::vector<Pose>& poses() const { return poses_; }
  [[nodiscard]] const std::vector<Wire>& wires() const { return wires_; }
  /// The steps by which a mixer's cells lie outside the frame.
  [[nodiscard]] int outside(const Pose& pose) const;

  Board board;
  Pressure pressure;
  /// For each net, a factor on what its meander lacks. It rises while the net goes without.
  std::vector<double> urgency;
  mixgraph::Random random;

 private:
  /// A net that the edit under way has changed, or may.
  struct Change {
    std::uint32_t net = 0;
    Wire before;
    /// The sites of the spine that are ripped up, from `first` to `last`. None if `last` is zero.
    std::size_t first = 0;
    std::size_t last = 0;
    /// Where its port should go, if that is ripped up too.
    Cell wish;
  };

  [[nodiscard]] std::array<Block, 3> blocks_of(const Pose& pose) const;
  /// Calls `visit` with the tile of each port and via from site `first` to site `last` of a spine.
  template <class Visit>
  void for_each_tile(std::uint32_t net, std::size_t first, std::size_t last,
                     const Visit& visit) const;
  [[nodiscard]] bool may_punch(const Block& tile) const;
  void note_ports(std::uint32_t net);

  Change& touch(std::uint32_t net);
  /// Takes away the turns of the meander that has `site`, down to its spine.
  void cut_meander(Site site);
  void strip(std::uint32_t net);
  /// Rips up those sites of a spine and a few more to each side.
  void rip(std::uint32_t net, std::size_t first, std::size_t last);
  void evict(Site site);
  bool lay(std::uint32_t net, std::size_t first, std::size_t last);
  bool route(const Change& change);
  bool place_direct(std::uint32_t net, Cell wish);
  void grow(std::uint32_t net);
  void price(std::uint32_t net);
  void choose_pins(std::uint32_t mixer, int swaps);
  void invite_neighbours(const Block& vacated);
  bool mend(double allowance);
  bool finish(bool kept);

  const Network& network_;
  const Tiles& tiles_;
  Maze maze_;
  std::vector<Pose> poses_;
  std::vector<Wire> wires_;
  std::vector<double> pressures_;
  /// The centre of each net's last port, and after those of each net's first; far off if none.
  std::vector<Point> ports_;

  // The edit under way. The first `touched_` of `changes_` are in use.
  std::vector<Change> changes_;
  std::size_t touched_ = 0;
  /// For each net, its place in `changes_`, or `none`.
  std::vector<std::uint32_t> change_of_;
  /// How many sites are ripped up beside those in the way, and how many steps a net may gain.
  std::size_t margin_ = 0;
  int detour_ = 0;
  Trail found_;
};

}  // namespace netlist::routing
