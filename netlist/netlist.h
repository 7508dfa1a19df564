// A placed chip: the one representation between the graph and every file format.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"
#include "netlist/technology.h"

namespace netlist {

using mixgraph::Kind;
using mixgraph::Mixture;

/// Each droplet of a blend holds a share of every fluid, so their number has a limit.
inline constexpr std::size_t most_blended_fluids = 256;

/// Chip coordinates, with y downward.
struct Point {
  Length x = 0;
  Length y = 0;
  bool operator==(const Point&) const = default;
};

struct Box {
  Length x = 0;
  Length y = 0;
  Length width = 0;
  Length height = 0;

  [[nodiscard]] Point centre() const { return {x + width / 2, y + height / 2}; }
};

struct Segment {
  Point start;
  Point end;
};

struct Component {
  std::string id;
  Kind kind = Kind::waste;
  /// A dispenser's index in `Netlist::fluids`, or a reservoir's in `Netlist::targets`.
  std::uint32_t label = 0;
  Box box;
  /// In the order of `port_names`.
  std::array<Point, 4> ports = {};
  /// The droplets that it gives or takes. A netlist that was read has only what the file states.
  Mixture holds;
  Rational release_ms;
};

struct End {
  std::uint32_t component = 0;
  std::uint32_t port = 0;
};

struct Channel {
  std::string id;
  End from;
  End to;
  Length width = 0;
  Length layer = 0;
  Length length = 0;
  /// At `from` and at `to`. Each starts on its port.
  std::array<Segment, 2> stubs = {};
};

struct Fluid {
  std::string name;
  /// A fluid of a blend may have none, and otherwise has a unit of its own.
  std::optional<Rational> concentration;
  std::string unit;
};

struct Target {
  std::string name;
  Mixture requested;
};

/// How the graph was found, and how good it is.
struct Summary {
  mixgraph::Status status = mixgraph::Status::feasible;
  std::string algorithm;
  std::vector<mixgraph::Cost> minimize;
  mixgraph::Counts counts;
  Rational lower_bound;
  /// The reactant at the stocks' costs, if any cost is not 1.
  std::optional<Rational> reactant_cost;
  std::vector<std::string> notices;
  std::vector<std::string> remarks;
};

struct Netlist {
  std::string name;
  std::string unit;
  /// True for a blend, whose mixtures are shares of the fluids.
  bool in_shares = false;
  Summary summary;
  /// A netlist that was read has only its timing.
  Technology technology;
  Point size;
  std::int64_t cycles = 1;
  std::vector<Fluid> fluids;
  std::vector<Target> targets;
  std::vector<Component> components;
  std::vector<Channel> channels;
};

/// A kind's inlets, then its outlets.
std::span<const std::string_view> port_names(Kind kind);
std::string_view name_of(Kind kind);
std::string_view name_of(mixgraph::Status status);
std::string_view name_of(mixgraph::Cost cost);

inline constexpr std::array all_kinds = {Kind::dispenser, Kind::mixer, Kind::reservoir,
                                         Kind::waste};
inline constexpr std::array all_costs = {mixgraph::Cost::components, mixgraph::Cost::waste,
                                         mixgraph::Cost::reactant, mixgraph::Cost::mixers,
                                         mixgraph::Cost::depth};

/// The length of the shortest rectilinear way.
Length distance(Point a, Point b);

/// The shortest way from port to port through both stubs.
Length shortest_length(const Channel& channel);

}  // namespace netlist
