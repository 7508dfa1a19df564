// The sizes and speeds of a fabrication process. Lengths are micrometres.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace netlist {

using Length = std::int64_t;
using mixgraph::Rational;

inline constexpr int cubic_um_per_nl = 1'000'000;

/// Release times are whole multiples of 0.001 ms.
inline constexpr int release_steps_per_ms = 1000;

struct Timing {
  Rational speed_um_per_ms;
  /// From the later droplet's arrival until both halves leave.
  Rational mixer_ms;
  /// How far apart a mixer's two droplets may arrive.
  Rational window_ms;
  bool operator==(const Timing&) const = default;
};

/// What a chip is made on. The wafers are round, and their number is the diameter in millimetres.
enum class Substrate : std::uint8_t { slide, double_slide, plate, wafer_100, wafer_150 };

/// The channels from a mixer to a reservoir or waste.
enum class Outlets : std::uint8_t {
  timed,   ///< As wide as links, so that every way out takes the same time and droplets cancel.
  narrow,  ///< At `min_width`, which droplets unbalance. Only a saved chip can have these.
};

/// A side of the chip. Coordinates run from its top left corner, with y downward.
enum class Side : std::uint8_t { left, right, top, bottom };

/// Where some ports must lie: at a side, or else each on one of the centres.
struct PortPlace {
  /// A component's id, a target, a fluid, "waste", "inlets" or "outlets". The first of those that
  /// fits a port rules it.
  std::string name;
  std::optional<Side> side;
  std::vector<std::array<Length, 2>> centres;
  bool operator==(const PortPlace&) const = default;
};

/// A rectangle that stays free on both layers.
struct KeepOut {
  Length x = 0;
  Length y = 0;
  Length width = 0;
  Length height = 0;
  bool operator==(const KeepOut&) const = default;
};

/// A part of a flow's own library, which takes the place of ours.
struct LibraryCell {
  std::string name;
  std::array<Length, 2> size = {};
  /// On its edge, from its top left corner: its inlets, and then its outlets.
  std::vector<std::array<Length, 2>> ports = {};
  /// Of a mixer. From its inlets to its outlets it resists as this length of plain channel does.
  Rational time_ms = 0;
  Length resistance = 0;
  /// The GDSII file that it came from, and the records of its structures there, in nanometres.
  /// Both are empty for a cell that is only an outline.
  std::string gds = {};
  std::string drawing = {};
  bool operator==(const LibraryCell&) const = default;
};

struct Technology {
  Length channel_width = 0;
  Length channel_depth = 0;
  Length channel_spacing = 0;
  Length stub = 0;
  Length port_radius = 0;
  Length bends = 0;
  Length bend_length = 0;
  Length bend_spacing = 0;
  Length chip_spacing = 0;
  std::optional<Length> max_width;
  std::optional<Length> max_height;
  Rational droplet_nl;
  mixgraph::DeviceErrors errors;
  /// What the syringe and tube of each inlet hold back, in microlitres.
  Rational dead_volume_ul;
  Timing timing;

  // These have defaults that follow from the keys above.

  /// The narrowest channel that the process can make.
  Length min_width = 0;
  /// From every fork, the way out has at least the resistance of this much plain channel.
  Length ballast = 0;
  /// The least distance between the centres of two ports, for the punch.
  Length port_pitch = 0;
  Length via_radius = 0;
  /// A via counts as this much plain channel.
  Length via_length = 0;
  Rational viscosity_mpa_s = 0;
  /// From the start of one cycle to the start of the next.
  Rational period_ms = 0;
  /// If no period was stated: how many times the default the one above is. The router then chooses.
  std::optional<std::int64_t> period_factor = std::nullopt;
  /// The rim of the chip in which nothing lies.
  Length margin = 0;
  /// Flow layers: 1 or 2.
  Length layers = 0;
  std::optional<Substrate> substrate = std::nullopt;
  /// The router sets this. A routed chip that does not say has narrow ones.
  std::optional<Outlets> outlets = std::nullopt;

  // The floorplan of a routed chip.

  /// From a port's rim to any other channel or port. It is never under `channel_spacing`.
  std::optional<Length> port_clearance = std::nullopt;
  /// Every port's centre is on this grid, and at least so far from the chip's edge.
  std::optional<Length> port_grid = std::nullopt;
  std::optional<Length> port_edge = std::nullopt;
  /// These two need `exact_size`, unless `has_only_sides`.
  std::vector<PortPlace> port_places = {};
  std::vector<KeepOut> keep_outs = {};

  /// By kind. A mixer's time is also that of `timing`.
  std::array<std::optional<LibraryCell>, 4> cells = {};

  [[nodiscard]] const std::optional<LibraryCell>& cell(mixgraph::Kind kind) const {
    return cells.at(static_cast<std::size_t>(kind));
  }
  [[nodiscard]] bool has_cells() const { return cells[0] || cells[1] || cells[2] || cells[3]; }
  bool operator==(const Technology&) const = default;
};

/// Gives each key that has a default, and is zero, that default. Whatever reads a technology calls
/// this once, and all other code takes the result.
Technology with_defaults(Technology technology);

/// The reverse: zero for each key that is at its default. With another width, `min_width` then
/// follows that.
Technology without_defaults(const Technology& technology);

/// Throws `std::invalid_argument`, which names the key, unless a chip can be placed with it.
void validate(const Technology& technology);

/// True if whole micrometres, and release times in steps of 0.001 ms, can always meet the window.
bool can_meet_window(const Timing& timing);

inline constexpr std::array all_substrates = {Substrate::slide, Substrate::double_slide,
                                              Substrate::plate, Substrate::wafer_100,
                                              Substrate::wafer_150};

/// As a technology file has it: "double-slide".
std::string_view name_of(Substrate substrate);
std::string_view name_of(Outlets outlets);
std::string_view name_of(Side side);

inline constexpr std::array all_sides = {Side::left, Side::right, Side::top, Side::bottom};

/// True if any key of the floorplan is set.
bool has_floorplan(const Technology& technology);
/// True if it has cells, and no floorplan but sides for its ports. A placed chip can keep those,
/// and only a routed one any other floorplan.
bool has_only_sides(const Technology& technology);

/// The width and height of a chip on which something has a position: its substrate's, with the long
/// side across, or else both of its largest sizes.
std::optional<std::array<Length, 2>> exact_size(const Technology& technology);

/// A substrate's size, and the part of it that channels and ports may use.
struct SubstrateArea {
  /// The longer side first. A chip may have them either way round.
  Length width = 0;
  Length height = 0;
  /// A wafer is the disc in that square.
  bool is_round = false;
  /// Nothing lies this near the edge: the technology's margin, or a wafer's rim if that is wider.
  Length rim = 0;

  /// True if a rectangle of this size, centred and either way round, stays clear of the rim.
  [[nodiscard]] bool has_room_for(Length across, Length down) const;
};

/// Nothing if the technology names no substrate.
std::optional<SubstrateArea> substrate_area(const Technology& technology);

}  // namespace netlist
