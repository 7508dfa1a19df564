// What `port.places` asks of each port.
#pragma once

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
};

/// For every port. Throws `Unroutable` if the places cannot all hold on this floor.
std::vector<PortRule> port_rules(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                 const Floor& floor);

}  // namespace netlist::routing
