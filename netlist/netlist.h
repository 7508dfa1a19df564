// The one representation between a graph and every file format: a wiring, and the form that it
// takes as a placed chip, a routed chip or a run on a board.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"
#include "netlist/board.h"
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

  Point operator+(Point other) const { return {x + other.x, y + other.y}; }
  Point operator-(Point other) const { return {x - other.x, y - other.y}; }
  Point operator*(Length factor) const { return {x * factor, y * factor}; }
  Point operator/(Length divisor) const { return {x / divisor, y / divisor}; }
  bool operator==(const Point&) const = default;
};

struct Box {
  Length x = 0;
  Length y = 0;
  Length width = 0;
  Length height = 0;

  [[nodiscard]] Point centre() const { return {x + width / 2, y + height / 2}; }
  bool operator==(const Box&) const = default;
};

struct Segment {
  Point start;
  Point end;
  bool operator==(const Segment&) const = default;
};

/// A stretch of channel of one width on one layer: a centre line whose corners are arcs.
struct Piece {
  Length layer = 0;
  Length width = 0;
  /// Of every corner. At least half the width.
  Length radius = 0;
  std::vector<Point> points;
  bool operator==(const Piece&) const = default;
};

/// Pieces that each start where the last ended. A change of layer is a via.
using Path = std::vector<Piece>;

/// A drawn mixer. Its droplets meet at the joint, mix in the body and part at the fork.
struct MixerPaths {
  /// From each inlet port to the joint.
  std::array<Path, 2> inlets;
  Path body;
  /// From the fork to each outlet port.
  std::array<Path, 2> outlets;
  bool operator==(const MixerPaths&) const = default;
};

struct Component {
  std::string id;
  Kind kind = Kind::waste;
  /// A dispenser's index in `Wiring::fluids`, or a reservoir's in `Wiring::targets`.
  std::uint32_t label = 0;
  /// The droplets that it gives or takes.
  Mixture holds;
  bool operator==(const Component&) const = default;
};

struct End {
  std::uint32_t component = 0;
  std::uint32_t port = 0;
  bool operator==(const End&) const = default;
};

struct Channel {
  std::string id;
  End from;
  End to;
  /// From port to port. It is zero until the wiring is laid out, and on a board.
  Length length = 0;
  bool operator==(const Channel&) const = default;
};

struct Fluid {
  std::string name;
  /// A fluid of a blend may have none, and otherwise has a unit of its own.
  std::optional<Rational> concentration;
  std::string unit;
  /// The user first dilutes the stock this many times by hand. `concentration` is the result.
  std::int64_t predilution = 1;
  /// In a blend, the fluid that makes up the volume.
  bool is_buffer = false;
  /// What a droplet adds to the reactant's cost: 0 for a buffer, and 1 unless the spec gives a
  /// cost. A netlist of release 1.0 does not say.
  std::optional<Rational> cost = std::nullopt;
  /// The fluid of a blend that this stock is dissolved in, if any. That one has no solvent itself.
  std::string solvent = {};
  bool operator==(const Fluid&) const = default;
};

/// The unit in which a target of a blend asked for a fluid, such as nM of a stock in mM.
struct AskedUnit {
  /// Empty for the stock's own.
  std::string name;
  Rational per_stock_unit = 1;
  bool operator==(const AskedUnit&) const = default;
};

struct Target {
  std::string name;
  Mixture requested;
  /// A droplet serves if each of its values lies from `low` to `high`. Both are empty if that is
  /// not known, as in a netlist of release 1.0.
  Mixture low = {};
  Mixture high = {};
  /// For each fluid of a blend; or empty, if each was asked for in its stock's unit.
  std::vector<AskedUnit> units = {};
  /// Its reservoirs fall, in their order, into so many equal groups that are collected apart.
  std::int64_t replicates = 1;
  /// Its tolerance was stated as 0, and not merely left out.
  bool must_be_exact = false;
  bool operator==(const Target&) const = default;
};

/// How a table of a spec was read.
struct TableReading {
  struct Column {
    std::string heading;
    /// As a spec's `columns` would say it, or else "total" or "left out".
    std::string role;
    std::string unit;
    bool operator==(const Column&) const = default;
  };

  /// With its sheet, if it is a workbook.
  std::string file;
  /// Such as "a row for each target".
  std::string shape;
  std::vector<Column> columns;
  std::size_t items = 0;
  /// Each as "low: concentration 0.5 mM, replicates 2".
  std::vector<std::string> first_items;
  bool operator==(const TableReading&) const = default;
};

/// What was tried for a spec whose chip fails its verdict, and found to make it hold.
struct Remedies {
  /// As a fraction.
  std::optional<Rational> tolerance;
  bool predilution = false;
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
  /// Those of `notices` that are of this routing, and go when the chip is routed again.
  std::vector<std::string> routing_notices = {};
  std::vector<TableReading> tables = {};
  Remedies remedies = {};
};

/// What is made, and how its parts are joined. It says nothing of any device.
struct Wiring {
  std::string name;
  std::string unit;
  /// True for a blend, whose mixtures are shares of the fluids.
  bool in_shares = false;
  Summary summary;
  std::vector<Fluid> fluids;
  std::vector<Target> targets;
  std::vector<Component> components;
  std::vector<Channel> channels;
  /// The program and version that made it. Empty in a netlist of a release before 1.2.
  std::string generator;
  /// The keys that other tools added to its file, each with its value as JSON. They stand under the
  /// path of their object: "" for the root, "summary", "technology/chip" or "channels/c7".
  std::map<std::string, std::vector<std::array<std::string, 2>>> added_keys;

  /// Each takes an item of this very wiring.
  [[nodiscard]] std::size_t index_of(const Component& part) const {
    return &part - components.data();
  }
  [[nodiscard]] std::size_t index_of(const Channel& channel) const {
    return &channel - channels.data();
  }
};

/// Where a component lies on a chip.
struct Footprint {
  Box box;
  /// In the order of `port_names`.
  std::array<Point, 4> ports = {};
  /// When a dispenser gives its first droplet.
  Rational release_ms;
  bool operator==(const Footprint&) const = default;
};

/// Where a channel lies on a chip.
struct Track {
  Length width = 0;
  Length layer = 0;
  /// At `from` and at `to`. Each starts on its port.
  std::array<Segment, 2> stubs = {};
  bool operator==(const Track&) const = default;
};

/// What every chip with channels has.
struct Layout {
  Technology technology;
  std::int64_t cycles = 1;
  Point size = {};
  /// One for each component, and one for each channel.
  std::vector<Footprint> footprints = {};
  std::vector<Track> tracks = {};

  [[nodiscard]] std::size_t upper_tracks() const;
};

/// A chip whose channels are stubs and lengths.
struct Placed : Layout {
  /// The keys of `technology`, such as "channel.spacing", that a netlist of release 1.0 did not
  /// state. The chip was not placed by them, so breaking one is no fault.
  std::vector<std::string> assumed = {};
  /// From a mixer's inlets to its outlets, as a length of plain channel. A chip without it is of a
  /// release before 1.3, and its lengths only keep time.
  std::optional<Length> mixer_resistance = std::nullopt;
};

struct Routed : Layout {
  /// For each channel, from port to port.
  std::vector<Path> routes = {};
  /// For each component: a mixer's paths, unless it is a cell; and what a dispenser's pump must
  /// give.
  std::vector<MixerPaths> paths = {};
  std::vector<Rational> pressures_pa = {};
};

struct OnBoard {
  Board board;
  /// Nothing until it has been planned. A netlist file does not keep it.
  std::optional<BoardRun> run = std::nullopt;
};

struct Netlist : Wiring {
  std::variant<Placed, Routed, OnBoard> form;

  template <class Form>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Form>(form);
  }

  // Those below throw `std::bad_variant_access` for a netlist of another form.

  /// Of a placed or a routed chip.
  [[nodiscard]] Layout& layout();
  [[nodiscard]] const Layout& layout() const;
  [[nodiscard]] const Technology& technology() const { return layout().technology; }
  [[nodiscard]] const Footprint& footprint(const Component& part) const {
    return layout().footprints[index_of(part)];
  }
  [[nodiscard]] const Track& track(const Channel& channel) const {
    return layout().tracks[index_of(channel)];
  }

  [[nodiscard]] Routed& routed() { return std::get<Routed>(form); }
  [[nodiscard]] const Routed& routed() const { return std::get<Routed>(form); }
  [[nodiscard]] const Path& route(const Channel& channel) const {
    return routed().routes[index_of(channel)];
  }
  [[nodiscard]] const MixerPaths& paths(const Component& mixer) const {
    return routed().paths[index_of(mixer)];
  }

  [[nodiscard]] const Board& board() const { return std::get<OnBoard>(form).board; }
  /// It must have been planned.
  [[nodiscard]] const BoardRun& run() const { return std::get<OnBoard>(form).run.value(); }
};

/// Those of its technology, or of its board.
mixgraph::DeviceErrors errors_of(const Netlist& chip);

/// That of a placed chip, or of a routed chip's cell. A mixer that has paths resists by those.
std::optional<Length> mixer_resistance(const Netlist& chip);

/// The keys that a placed chip only assumes. A netlist of another form has none.
std::span<const std::string> assumed_keys(const Netlist& chip);

/// Of this library, as "1.3.0".
std::string_view version();
/// What a chip that this library makes has as its `generator`.
std::string own_generator();

/// A kind's inlets, then its outlets.
std::span<const std::string_view> port_names(Kind kind);
std::string_view name_of(Kind kind);
std::string_view name_of(mixgraph::Status status);

inline constexpr std::array all_kinds = {Kind::dispenser, Kind::mixer, Kind::reservoir,
                                         Kind::waste};
/// All that a spec may minimize.
inline constexpr std::array all_costs = {mixgraph::Cost::components, mixgraph::Cost::waste,
                                         mixgraph::Cost::reactant,   mixgraph::Cost::mixers,
                                         mixgraph::Cost::depth,      mixgraph::Cost::area,
                                         mixgraph::Cost::load};

/// The length of the shortest rectilinear way.
Length distance(Point a, Point b);

/// The shortest way from port to port through both stubs.
Length shortest_length(const Track& track);

}  // namespace netlist
