// The wiring as the placer and the router see it: its nets, how critical the length of each is, and
// where their ports must lie.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/netlist.h"

namespace netlist::routing {

inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// A channel by what it joins.
enum class Role : std::uint8_t {
  feed,    ///< A dispenser to a mixer. Any length will do.
  link,    ///< Two mixers. Its length keeps both time and pressure.
  outlet,  ///< A mixer to a reservoir or waste. Its length keeps pressure.
  direct,  ///< A dispenser to a reservoir or waste.
};

struct Net {
  Role role = Role::direct;
  /// At each end a mixer, or `none` for a port. A feed is reversed, so that its mixer is first.
  std::array<std::uint32_t, 2> mixers = {none, none};

  /// Whether this end is one of its mixer's outlets.
  [[nodiscard]] bool at_fork(std::size_t end) const { return end == 0 && role != Role::feed; }
  [[nodiscard]] bool has_set_length() const { return role == Role::link || role == Role::outlet; }
};

struct NetEnd {
  std::uint32_t net = none;
  std::uint32_t end = 0;
};

struct NetGraph {
  /// The component of each mixer, upstream first.
  std::vector<std::uint32_t> components;
  /// For each mixer, its two inlets and then its two outlets.
  std::vector<std::array<NetEnd, 4>> ends;
  /// For each channel.
  std::vector<Net> nets;

  [[nodiscard]] std::uint32_t mixers() const { return static_cast<std::uint32_t>(ends.size()); }
  /// The mixer at the other end, or `none`.
  [[nodiscard]] std::uint32_t across(NetEnd end) const { return nets[end.net].mixers[1 - end.end]; }
  [[nodiscard]] std::vector<std::uint32_t> links() const;
};

/// The wiring must be sound.
NetGraph net_graph_of(const Wiring& chip);

/// As lengths of link.
struct Delays {
  double mixer = 0;
  /// The least from a fork to the outside.
  double ballast = 0;
  /// Two ways out that differ by this share their fork's criticality three to one, since the
  /// shorter may soon be the longer.
  double near_tie = 0;
};

/// For each net, the droplets of a cycle that it would hold up if it were longer. A step more on
/// the longest way out is a step more for every droplet that enters above it.
std::vector<double> criticalities(const NetGraph& graph, const std::vector<double>& lengths,
                                  const Delays& delays);

/// The one of the technology's places that rules a port, if any.
const PortPlace* place_for(const Netlist& chip, const Component& port);

/// Whether a place may have this name. Whether a graph wastes, or which fluids it draws on, is not
/// the user's choice, so such a name need have no port.
bool is_place_name(const Wiring& chip, std::string_view name);

/// To the nearest point of `goal`.
inline Vec way_to(const Rect& goal, Vec from) {
  return Vec{std::clamp(from.x, goal.low.x, goal.high.x),
             std::clamp(from.y, goal.low.y, goal.high.y)} -
         from;
}

}  // namespace netlist::routing
