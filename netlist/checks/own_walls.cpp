#include "netlist/checks/strokes.h"

#include <clipper.hpp>
#include <numbers>
#include <set>

namespace netlist::checks {
namespace {

namespace clipper = ClipperLib;
using Form = Stroke::Form;
using std::numbers::pi;

/// Gaps are filled by a disc this much smaller in radius than half a wall, and a filling must stand
/// this far off the duct to count.
constexpr double filling_allowance_um = 4;
/// Of a filling, in squares of the disc's radius. A right angle takes 0.2, and one of 33° all of
/// it.
constexpr double max_filling = 2.04;
/// A corner that turns by no more than this takes under a fifth of that.
constexpr double harmless_turn = 100 * pi / 180;
/// Clipper works in whole numbers.
constexpr double units_per_um = 16;
constexpr double arc_error_um = 0.5;
/// Of one strip, the most places that are tried against another.
constexpr double max_marks = 4096;

/// The places that are compared: about half a width apart along each piece, and at both its ends.
class Marks {
 public:
  Marks(const Drawing& drawing, const Stroke& strip)
      : strip_(strip),
        origin_(drawing.pieces[strip.piece].along),
        step_(drawing.pieces[strip.piece].length /
              (1 + std::floor(drawing.pieces[strip.piece].length / strip.half))),
        heading_((strip.end - strip.start).unit()) {}

  [[nodiscard]] double first_from(double along) const {
    return std::ceil((std::max(along, strip_.along) - origin_) / step_ - slack);
  }
  [[nodiscard]] double last_up_to(double along) const {
    return std::floor((std::min(along, strip_.along + strip_.length()) - origin_) / step_ + slack);
  }
  [[nodiscard]] double nearest_to(Vec point) const {
    return std::round((along_of(point) - origin_) / step_);
  }
  [[nodiscard]] double along_of(Vec point) const {
    return strip_.along + dot(point - strip_.start, heading_);
  }
  [[nodiscard]] double along(double mark) const { return origin_ + mark * step_; }
  [[nodiscard]] Vec place(double mark) const {
    return strip_.start + heading_ * (along(mark) - strip_.along);
  }

 private:
  static constexpr double slack = 1e-6;

  const Stroke& strip_;
  double origin_;
  double step_;
  Vec heading_;
};

/// True if `strip` leaves `pad` along a radius. The corners beside it are then blunt.
bool leads_straight_out(const Stroke& strip, const Stroke& pad) {
  const bool is_next = std::abs(strip.along - pad.along) < 1 ||
                       std::abs(strip.along + strip.length() - pad.along) < 1;
  return is_next && std::abs(cross((strip.end - strip.start).unit(), pad.start - strip.start)) <=
                        pad.half / 10;
}

/// Polygons in Clipper's units, about a point near them.
class PolygonFrame {
 public:
  explicit PolygonFrame(Vec origin) : origin_(origin) {}

  [[nodiscard]] clipper::IntPoint scaled(Vec point) const {
    const Point whole = nearest_point((point - origin_) * units_per_um);
    return {whole.x, whole.y};
  }

  [[nodiscard]] Vec middle_of(const clipper::Path& polygon) const {
    Vec sum;
    for (const clipper::IntPoint& point : polygon) sum = sum + vec_of(Point{point.X, point.Y});
    return origin_ + sum * (1 / (units_per_um * static_cast<double>(polygon.size())));
  }

  /// Strips of one piece are drawn as one line, so that its bends have no notches.
  [[nodiscard]] clipper::Paths union_of(std::span<const Stroke> strokes, std::uint8_t layer) const {
    clipper::Clipper all;
    clipper::Path line;
    for (std::size_t s = 0; s < strokes.size(); ++s) {
      const Stroke& stroke = strokes[s];
      if (stroke.layer != layer) continue;
      line.push_back(scaled(stroke.start));
      if (stroke.form == Form::strip && s + 1 < strokes.size() &&
          strokes[s + 1].form == Form::strip && strokes[s + 1].piece == stroke.piece) {
        continue;
      }
      if (!stroke.is_disc()) line.push_back(scaled(stroke.end));
      all.AddPaths(offset({line}, stroke.half,
                          stroke.is_disc() ? clipper::etOpenRound : clipper::etOpenButt),
                   clipper::ptSubject, true);
      line.clear();
    }
    clipper::Paths shape;
    all.Execute(clipper::ctUnion, shape, clipper::pftNonZero);
    return shape;
  }

  static clipper::Paths offset(const clipper::Paths& shape, double distance,
                               clipper::EndType ends = clipper::etClosedPolygon) {
    clipper::ClipperOffset offsetter(2, arc_error_um * units_per_um);
    offsetter.AddPaths(shape, clipper::jtRound, ends);
    clipper::Paths result;
    offsetter.Execute(result, distance * units_per_um);
    return result;
  }

  /// Under zero for a hole.
  static double area_of(const clipper::Path& polygon) {
    return clipper::Area(polygon) / (units_per_um * units_per_um);
  }

 private:
  Vec origin_;
};

}  // namespace

std::optional<Vec> crowded_turn(const Drawing& drawing, const Stroke& a, const Stroke& b) {
  if (a.form != Form::strip || b.form != Form::strip || a.stretch != b.stretch) return std::nullopt;
  const double pitch = a.half + b.half + drawing.ducts[a.duct].wall;
  const double least = pitch - wall_allowance_um;
  if (b.along + b.length() - a.along < 2 * pitch ||
      approach_of(a.start, a.end, b.start, b.end).distance >= least) {
    return std::nullopt;
  }
  const Marks early(drawing, a);
  const Marks late(drawing, b);
  const double shadow_a = early.along_of(b.start);
  const double shadow_b = early.along_of(b.end);
  const double first = early.first_from(std::min(shadow_a, shadow_b) - pitch);
  const double count = early.last_up_to(std::max(shadow_a, shadow_b) + pitch) - first + 1;
  const double stride = std::max(1.0, std::ceil(count / max_marks));
  const double last = late.last_up_to(HUGE_VAL);
  for (int step = 0; step * stride < count; ++step) {
    const double mark = first + step * stride;
    const double from = late.first_from(early.along(mark) + 2 * pitch);
    if (from > last) break;
    const Vec here = early.place(mark);
    const Vec there = late.place(std::clamp(late.nearest_to(here), from, last));
    if ((here - there).length() < least) return (here + there) * 0.5;
  }
  return std::nullopt;
}

bool may_pinch(const Drawing& drawing, const Stroke& a, const Stroke& b) {
  const auto is_inner = [](const Stroke& s) {
    return s.form == Form::join || s.form == Form::mouth;
  };
  if (is_inner(a) || is_inner(b)) return false;
  const double reach = drawing.ducts[a.duct].wall / 2 - filling_allowance_um;
  if (a.stretch == b.stretch && a.form == Form::strip && b.form == Form::strip) {
    // A line whose bends all leave a wall cannot come back to itself in less than this.
    const bool is_far = b.along - a.along - a.length() >= pi * (reach + std::max(a.half, b.half));
    const bool is_tight = b.tight_bends > a.tight_bends || a.half != b.half;
    const bool is_sharp = is_tight && b.turned - a.turned > harmless_turn;
    if (!is_far && !is_sharp) return false;
  } else if (a.stretch == b.stretch && a.form != b.form) {
    if (a.form == Form::pad ? leads_straight_out(b, a) : leads_straight_out(a, b)) return false;
  }
  return approach_of(a.start, a.end, b.start, b.end).distance - a.half - b.half < 2 * reach;
}

std::optional<Vec> thin_wall(std::span<const Stroke> strokes, std::uint8_t layer, double wall) {
  const double reach = std::max(1.0, wall / 2 - filling_allowance_um);
  std::set<std::uint32_t> stretches;
  for (const Stroke& stroke : strokes) {
    if (stroke.layer == layer) stretches.insert(stroke.stretch);
  }
  const PolygonFrame frame(strokes[0].start);
  const clipper::Paths shape = frame.union_of(strokes, layer);
  const clipper::Paths closed = PolygonFrame::offset(PolygonFrame::offset(shape, reach), -reach);
  constexpr double speck = filling_allowance_um * filling_allowance_um;
  std::size_t parts = 0;
  for (const clipper::Path& polygon : closed) {
    if (PolygonFrame::area_of(polygon) < -speck) return frame.middle_of(polygon);
    parts += PolygonFrame::area_of(polygon) > 0 ? 1 : 0;
  }
  clipper::Clipper difference;
  difference.AddPaths(closed, clipper::ptSubject, true);
  difference.AddPaths(PolygonFrame::offset(shape, filling_allowance_um), clipper::ptClip, true);
  clipper::Paths fillings;
  difference.Execute(clipper::ctDifference, fillings, clipper::pftNonZero);
  const auto largest = std::ranges::max_element(fillings, {}, PolygonFrame::area_of);
  const bool is_filled = largest != fillings.end();
  if (parts < stretches.size() ||
      (is_filled && PolygonFrame::area_of(*largest) > max_filling * reach * reach + speck)) {
    return is_filled ? frame.middle_of(*largest) : strokes[strokes.size() / 2].start;
  }
  return std::nullopt;
}

}  // namespace netlist::checks
