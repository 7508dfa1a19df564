// Where ports may stand.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "netlist/route/model/floor.h"

namespace netlist::routing {

struct PortRule {
  NetEnd end;
  std::optional<Side> side = std::nullopt;
  std::optional<Point> centre = std::nullopt;
  /// Ports that have their centres from one key may swap them.
  const PortPlace* key = nullptr;
  /// In cells: where the port should go.
  Rect goal = {};
};

/// For every port that has a place. Throws `Unroutable` if the places cannot all hold on this
/// floor.
std::vector<PortRule> port_rules(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                 const Floor& floor);

/// A port is a tile that goes wherever its net does, as far as a floorplan allows. One with a given
/// centre has no tile, since those may stand closer than tiles do.
class PortSites {
 public:
  PortSites(const Tiles& tiles, std::size_t nets, std::optional<Floor> chip,
            const std::vector<PortRule>& rules);

  [[nodiscard]] bool is_given(NetEnd end) const { return rule_of(end).centre.has_value(); }
  /// Whether a centre may lie off the routing grid, as `Route::ports` has them.
  [[nodiscard]] bool is_off_grid(NetEnd end) const {
    return is_given(end) || (floor && floor->technology.port_grid);
  }
  /// Of a port whose net ends in `mouth`, from that of cell (0, 0). Nothing if it may not be there.
  [[nodiscard]] std::optional<Point> centre(NetEnd end, GridCell before, GridCell mouth) const;

  /// Whether a channel may pass a cell: not off the chip, in a keep-out, or near a given centre.
  [[nodiscard]] bool is_open(GridCell cell) const;
  /// Of a given centre: the cells that a straight way in takes, with the net's last cell and the
  /// one before it at the end. Empty if another given centre is too near.
  [[nodiscard]] std::vector<GridCell> way_in(NetEnd end, GridCell heading) const;

  std::optional<Floor> floor;

 private:
  [[nodiscard]] const PortRule& rule_of(NetEnd end) const { return rules_[end.net][end.end]; }
  [[nodiscard]] bool is_in_halo(GridCell cell, Point centre) const;

  const Tiles& tiles_;
  /// For each end of each net.
  std::vector<std::array<PortRule, 2>> rules_;
  /// On the chip.
  std::vector<Point> given_;
};

}  // namespace netlist::routing
