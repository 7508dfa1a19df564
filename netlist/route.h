// From a chip's wiring to a routed, balanced chip. docs/theory/layout.md describes the method.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

#include "mixgraph/control.h"
#include "netlist/netlist.h"
#include "netlist/wire.h"

namespace netlist {

/// `route` refuses more at once. Such a chip would be metres wide.
inline constexpr std::size_t most_routed_mixers = 2000;
/// The same for dispensers, reservoirs and wastes together.
inline constexpr std::size_t most_routed_ports = 8000;

/// The chip cannot be routed as asked. The message says why, and what to change.
class Unroutable : public std::runtime_error {
 public:
  Unroutable(std::string key, const std::string& message)
      : std::runtime_error(message), key_(std::move(key)) {}

  /// The technology's key to change, such as "chip.layers". Empty if the chip has too many parts.
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string key_;
};

/// No layout was found within the technology's substrate or largest size.
class DoesNotFit : public Unroutable {
 public:
  DoesNotFit(std::string key, const std::string& message, Point needs)
      : Unroutable(std::move(key), message), needs_(needs) {}

  /// For `max_width` and `max_height`: the size of a layout that was found with no limit, or else
  /// one with ample room.
  [[nodiscard]] Point needs() const { return needs_; }

 private:
  Point needs_;
};

/// The control was stopped before any layout was found. That says nothing against the chip.
class RoutingStopped : public std::runtime_error {
 public:
  RoutingStopped()
      : std::runtime_error("Routing was stopped before it found a layout; give it more time.") {}
};

/// Throws the `Unroutable` that `route` would for this technology, whatever the chip.
void require_routable(const Technology& technology);

/// Places the parts, and draws every mixer and channel so that all channels carry the same flow and
/// droplets meet. Unless the technology states a period, it takes the shortest at which every well
/// holds in simulation. More effort mostly gives a smaller chip. Once stopped, it ends within a
/// second or two, with a larger one and a notice, or with `RoutingStopped`.
Netlist route(Unplaced job, const mixgraph::Control& control = {});

/// The same for a placed or routed chip, of which only the wiring, technology and cycles count.
Netlist route(const Netlist& chip, const mixgraph::Control& control = {});

}  // namespace netlist
