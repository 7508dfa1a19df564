// A routed chip as the rectangles and discs that its fluid fills. The checks draw these themselves,
// so that a slip in the router's or the masks' geometry cannot hide from them.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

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
    cell,   ///< The box of a flow's own cell, shrunk so that its channels do not touch it.
  };

  Form form = Form::strip;
  /// The same point for a disc.
  Vec start;
  Vec end;
  /// Half the width, or the radius.
  double half = 0;
  std::uint8_t layer = 0;
  std::uint32_t duct = 0;
  /// Strokes of one duct that join on one layer have the same number.
  std::uint32_t stretch = 0;
  /// Of the duct before this stroke: how many of its bends were too tight to leave a wall inside,
  /// how far it has turned, and its length.
  std::uint32_t tight_bends = 0;
  double turned = 0;
  double along = 0;
  /// Of a strip: where its piece starts along the duct, and how long that is.
  double piece_start = 0;
  double piece_length = 0;
  /// Of a pad that is no via's.
  const Component* well = nullptr;

  [[nodiscard]] bool is_disc() const { return form == Form::join || form == Form::pad; }
  [[nodiscard]] double length() const { return (end - start).length(); }
  [[nodiscard]] Vec heading() const { return (end - start).unit(); }
  /// In order around it. A disc's chords are within a micrometre of it.
  [[nodiscard]] std::vector<Vec> corners() const;
  /// As if a rectangle had round ends, so that they also find centre lines that come near.
  [[nodiscard]] Rect bounds() const { return Rect{start, start}.with(end).grown(half); }
};

/// A box less an inset on every side, but of no more than a quarter of it.
Stroke stroke_within(const Box& box, double inset);

/// A joint, a fork, a well or a cell's port.
struct DuctEnd {
  const Component* part = nullptr;
  bool is_outlet = false;
  Vec place;
  bool is_cell = false;
};

/// A cell, a mixer's body, or a channel together with the mixers' arms at its ends.
struct DrawnDuct {
  std::string_view id;
  bool is_body = false;
  std::array<DuctEnd, 2> ends;
  /// The wall that it must keep to itself.
  double wall = 0;
};

struct Drawing {
  std::vector<DrawnDuct> ducts;
  /// Duct by duct, each from its start to its end.
  std::vector<Stroke> strokes;

  [[nodiscard]] Culprit culprit(std::size_t duct, Vec at) const {
    return {ducts[duct].id, nearest_point(at)};
  }
};

Drawing draw(const Netlist& chip);

/// The wall that must stand between the parts of one mixer.
inline double wall_within_mixer(const Technology& technology) {
  return std::min(technology.channel_spacing, technology.bend_spacing);
}

/// The signed angle by which the way from `a` over `b` to `c` turns.
double turn_at(Point a, Point b, Point c);
/// The same at a point of a piece. It is 0 at both ends.
double turn_at(const Piece& piece, std::size_t point);
/// How far before and after that point its arc meets the straight parts.
double tangent_at(const Piece& piece, std::size_t point);

/// How far inside the chip's edge a point lies.
double to_edge(const Audit& audit, Vec point);

/// The point of the segment from `a` to `b` that is nearest to `point`.
Vec nearest_on(Vec a, Vec b, Vec point);

/// How near two things come, and a point between them there.
struct Approach {
  double distance = HUGE_VAL;
  Vec place;

  void keep_nearer(const Approach& other) {
    if (other.distance < distance) *this = other;
  }
};

/// Of the segment from `a` to `b`, and that from `c` to `d`.
Approach approach_of(Vec a, Vec b, Vec c, Vec d);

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
std::optional<Vec> crowded_turn(const Stroke& a, const Stroke& b, double wall);

/// A quick test of two strokes of one duct and layer, with `a` the earlier. If no two pass it,
/// `thin_wall` finds nothing.
bool may_pinch(const Stroke& a, const Stroke& b, double wall);

/// Fills every gap narrower than `wall` among those of `strokes` that are on `layer`, as a process
/// that cannot make such a wall would. That may only round inner corners. Returns a place where it
/// closes a loop, joins two stretches or fills a longer sliver.
std::optional<Vec> thin_wall(std::span<const Stroke> strokes, std::uint8_t layer, double wall);

}  // namespace netlist::checks
