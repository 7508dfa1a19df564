// The nets as they lie on the grid. Any range can be ripped up and laid anew, and all changes
// since the last `finish` can be undone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/route/start/start.h"

namespace netlist::routing {

struct Wire {
  Pins pins = {};
  /// Without its meander, and with it. Each run of turns takes the place of one step of the trunk.
  SitePath trunk;
  SitePath path;
  /// Of the trunk.
  RouteTally tally;
  /// As `Tiles::drop` takes it.
  std::optional<double> tail;
  /// The drop that it must have. Zero if none is asked, or it is a link that sets the pressures.
  double wanted = 0;
  /// Micrometres that the path is too short, or if negative too long.
  double lack = 0;
  /// Cells of meander that found no room, and steps that its parts lie outside the frame.
  double missing = 0;
  int outside = 0;
  double cost = 0;

  [[nodiscard]] bool has_meander() const { return path.size() > trunk.size(); }
};

/// Sites of a trunk, from `first` to `last`.
struct SiteRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A net that has been changed, or may be.
struct Change {
  std::uint32_t net = 0;
  Wire before;
  SiteRange ripped;
  /// Where its port should go, if that is ripped up too.
  GridCell wish;

  [[nodiscard]] bool is_ripped() const { return ripped.last > 0; }
};

class Wires {
 public:
  /// Lays the nets of `start` on its grid.
  Wires(const Job& job, Start& start);

  /// A wire must be touched before it is changed.
  Wire& operator[](std::uint32_t net) { return wires_[net]; }
  const Wire& operator[](std::uint32_t net) const { return wires_[net]; }
  [[nodiscard]] SiteRange whole(std::uint32_t net) const {
    return {0, wires_[net].trunk.size() - 1};
  }

  /// Of a net whose path has this tally.
  [[nodiscard]] double drop_of(std::uint32_t net, const RouteTally& tally) const {
    return tiles_.drop(graph_.nets[net].role, wires_[net].pins, tally, wires_[net].tail);
  }
  [[nodiscard]] std::vector<Route> routes() const;
  /// Whether that end is in a port's tile, which goes wherever the net does.
  [[nodiscard]] bool has_free_port(std::uint32_t net, std::uint32_t end) const {
    return graph_.nets[net].mixers[end] == none && !sites_.is_given({net, end});
  }

  /// Calls `visit` with the tile of each port and via on a range.
  template <class Visit>
  void for_each_tile(std::uint32_t net, SiteRange range, const Visit& visit) const {
    const SitePath& trunk = wires_[net].trunk;
    const auto port = [&](Site before, Site mouth) {
      visit(tiles_.port_block(grid_.cell(before), grid_.cell(mouth)));
    };
    if (has_free_port(net, 0) && range.first == 0) port(trunk[1], trunk[0]);
    if (has_free_port(net, 1) && range.last + 1 == trunk.size()) {
      port(trunk.end()[-2], trunk.back());
    }
    for (std::size_t i = range.first; wires_[net].tally.vias > 0 && i <= range.last; ++i) {
      if (changes_layer(trunk, i, grid_)) visit(tiles_.via_block(grid_.cell(trunk[i])));
    }
  }

  /// True if a port that is entered there would keep the floorplan, and its pitch from all others.
  [[nodiscard]] bool may_punch(NetEnd end, GridCell before, GridCell mouth) const;

  Change& touch(std::uint32_t net);
  /// In the order of their first touch. They stay where they are while more are added.
  [[nodiscard]] std::span<const Change> changes() const {
    return std::span(changes_).first(touched_);
  }

  /// Cuts turns off a path that is too long. It then pushes turns out of the path's sides, into the
  /// free cells of the frame, until it lacks nothing or no turn fits. Deep turns come first, and
  /// stand side by side as serpentines.
  void fit_meander(std::uint32_t net, mixgraph::Random& random);
  /// Takes away the fewest turns that free `site`.
  void cut_meander(Site site);
  /// Takes away all turns.
  void strip(std::uint32_t net);
  /// Rips up a range and `extra` sites to each side, with all between it and an earlier one.
  void rip(std::uint32_t net, SiteRange range, std::size_t extra);
  /// Frees a site of whatever net has it.
  void evict(Site site, std::size_t extra);
  /// Puts `sites` in the place of what was ripped up. False if they run into themselves.
  bool splice(const Change& change, const SitePath& sites);

  /// Keeps or undoes all changes to the wires and the grid.
  void finish(bool kept);

 private:
  bool lay(std::uint32_t net, SiteRange range);
  void note_ports(std::uint32_t net);

  Grid& grid_;
  const NetGraph& graph_;
  const Tiles& tiles_;
  const PortSites& sites_;
  std::vector<Wire> wires_;
  /// For each net, the centres of its ports; far off where it has none.
  std::vector<std::array<Point, 2>> ports_;
  /// The first `touched_` are in use. The rest keep their memory.
  std::vector<Change> changes_;
  std::size_t touched_ = 0;
  /// For each net, its place in `changes_`, or `none`.
  std::vector<std::uint32_t> change_of_;
  /// For each site, its place in the path of the last meander that was cut there.
  std::vector<std::uint32_t> places_;
};

}  // namespace netlist::routing
