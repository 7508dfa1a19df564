// A routed chip as the rectangles and discs that its fluid fills. The checks draw these themselves,
// so that a slip in the router's or the masks' geometry cannot hide from them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "netlist/checks/approach.h"
#include "netlist/checks/box_tree.h"
#include "netlist/checks/checks.h"

namespace netlist::checks {

/// A wall may seem this much too thin, as arcs are drawn as chords and coordinates are rounded.
inline constexpr double wall_allowance_um = 6;

struct Stroke {
  enum class Form : std::uint8_t {
    strip,  ///< A rectangle along a straight part of a centre line, or a chord of a bend.
    mouth,  ///< The rectangle from a port to the centre of its well.
    join,   ///< The disc where two pieces meet, or a piece meets its mouth.
    pad,    ///< The disc of a via or a well.
    cell,   ///< The box of a flow's own cell, a little smaller, so that its channels do not touch
            ///< it.
  };

  Form form = Form::strip;
  std::uint8_t layer = 0;
  std::uint32_t duct = 0;
  /// Strokes of one duct that join on one layer have the same number.
  std::uint32_t stretch = 0;
  /// For a strip, its entry in `Drawing::pieces`.
  std::uint32_t piece = 0;
  /// The same point for a disc.
  Vec start;
  Vec end;
  /// Half the width, or the radius.
  double half = 0;
  /// Of the duct before this stroke: its length, how far it has turned, and how many of its bends
  /// were too tight to leave a wall inside.
  double along = 0;
  double turned = 0;
  std::uint32_t tight_bends = 0;

  [[nodiscard]] bool is_disc() const { return form == Form::join || form == Form::pad; }
  [[nodiscard]] double length() const { return (end - start).length(); }
  /// Of a rectangle, in order around it.
  [[nodiscard]] std::array<Vec, 4> corners() const;
  [[nodiscard]] bool covers(Vec point) const;
  /// As if a rectangle had round ends, so that they also find centre lines that come near.
  [[nodiscard]] Rect bounds() const { return Rect{start, start}.with(end).grown(half); }
};

/// A joint, a fork, a well or a cell's port.
struct DuctEnd {
  std::uint32_t component = 0;
  bool is_outlet = false;
  Vec place;
  bool is_cell = false;
};

/// A cell, a mixer's body, or a channel together with the mixers' arms at its ends.
struct DrawnDuct {
  const std::string* id = nullptr;
  bool is_body = false;
  std::array<DuctEnd, 2> ends;
  /// The wall that it must keep to itself.
  double wall = 0;
};

struct DrawnPiece {
  /// Where it starts along its duct.
  double along = 0;
  double length = 0;
};

struct Drawing {
  std::vector<DrawnDuct> ducts;
  std::vector<DrawnPiece> pieces;
  /// Duct by duct, each from its start to its end.
  std::vector<Stroke> strokes;
};

/// The wall that must stand between the parts of one mixer.
double wall_within_mixer(const Technology& technology);

/// The points around a circle, each chord within a micrometre of it.
std::vector<Vec> polygon_of(Vec centre, double radius);

Drawing draw(const Subject& subject);

/// The part of the plane that lies inside a circle, or outside it.
struct Zone {
  Vec centre;
  double radius = 0;
  bool is_inside = false;
};

/// Between the parts of `a` and `b` that lie in all of `zones`. Infinite if one has no such part.
Approach gap_between(const Stroke& a, const Stroke& b, std::span<const Zone> zones);

/// A pitch is a width and a wall. Two places of one stretch that lie two pitches apart along it
/// must be a pitch apart. Returns where the strips `a` and, later on the duct, `b` are not.
std::optional<Vec> crowded_turn(const Drawing& drawing, const Stroke& a, const Stroke& b);

/// A quick test of two strokes of one duct and layer, with `a` the earlier. If no two pass it,
/// `thin_wall` finds nothing.
bool may_pinch(const Drawing& drawing, const Stroke& a, const Stroke& b);

/// Fills every gap narrower than `wall` among those of `strokes` that are on `layer`, as a process
/// that cannot make such a wall would. That may only round inner corners. Returns a place where it
/// closes a loop, joins two stretches or fills a longer sliver.
std::optional<Vec> thin_wall(std::span<const Stroke> strokes, std::uint8_t layer, double wall);

}  // namespace netlist::checks
