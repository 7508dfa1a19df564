// Legalises the ports: gives each a centre that keeps every rule, and a straight way in.
#pragma once

#include <optional>
#include <vector>

#include "netlist/route/model/floor.h"

namespace netlist::routing {

struct PortSite {
  /// On the chip.
  Point centre;
  /// The last cell of its net, and the one before that.
  GridCell last;
  GridCell entry;
};

/// What the cells of a floor are taken by, as mixers and ports are put on it.
class PortMap {
 public:
  PortMap(const Floor& floor, const Tiles& tiles);

  /// False where no channel may pass.
  [[nodiscard]] bool is_open(GridCell cell) const {
    return at(cell) == Claim::open || at(cell) == Claim::kept;
  }
  /// True if every cell is open, and no part has asked that it stay so.
  [[nodiscard]] bool is_vacant(const Block& block) const;
  /// No port will come into it.
  void keep(const Block& block);

  /// Keeps ports that come later, and mixers, away from one that has a given centre.
  void reserve(Point centre);
  /// Of a reserved centre: the way in from the side that is nearest to `toward`, if any is free.
  std::optional<PortSite> open(Point centre, GridCell toward);
  /// Reserves and opens the free centre that is nearest to `wish`.
  std::optional<PortSite> place(GridCell wish, GridCell toward, std::optional<Side> side);

 private:
  enum class Claim : std::uint8_t { open, kept, closed, halo, way_in };

  [[nodiscard]] Claim at(GridCell cell) const;
  [[nodiscard]] bool is_in_halo(GridCell cell, Point centre) const;
  [[nodiscard]] std::vector<GridCell> halo_of(Point centre) const;
  /// The cells that a way in needs, with `last` and `entry` at the end. Empty if one is taken.
  [[nodiscard]] std::vector<GridCell> way_in(Point centre, GridCell heading) const;
  [[nodiscard]] std::vector<GridCell> best_way_in(Point centre, GridCell toward) const;
  [[nodiscard]] bool has_room_for(Point centre, Length spacing) const;

  const Floor& floor_;
  const Tiles& tiles_;
  std::vector<Claim> claims_;
  std::vector<Point> centres_;
};

struct PortRule {
  NetEnd end;
  std::optional<Side> side = std::nullopt;
  std::optional<Point> centre = std::nullopt;
  /// Ports that have their centres from one key may swap them.
  const PortPlace* key = nullptr;
};

/// For every port. Throws `Unroutable` if the places cannot all hold on this floor.
std::vector<PortRule> port_rules(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                 const Floor& floor);

}  // namespace netlist::routing
