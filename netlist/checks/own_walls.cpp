#include "netlist/checks/strokes.h"

#include <map>
#include <numbers>
#include <set>

#include "netlist/model/boost_polygon.h"

namespace netlist::checks {
namespace {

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
/// Boost.Polygon works in whole numbers of 32 bits. A drawing of many metres gets coarser units.
constexpr double finest_units_per_um = 16;
constexpr double max_units = 1 << 29;
constexpr double arc_error_um = 0.5;
/// Enough for that error up to a radius of 26 mm.
constexpr double max_chords_in_circle = 512;
/// Of one strip, the most places that are tried against another.
constexpr double max_marks = 4096;

/// The places that are compared: about half a width apart along each piece, and at both its ends.
struct Marks {
  static constexpr double slack = 1e-6;

  const Stroke& strip;
  double step = strip.piece_length / (1 + std::floor(strip.piece_length / strip.half));
  Vec heading = strip.heading();

  [[nodiscard]] double mark_at(double along) const { return (along - strip.piece_start) / step; }
  [[nodiscard]] double first_from(double along) const {
    return std::ceil(mark_at(std::max(along, strip.along)) - slack);
  }
  [[nodiscard]] double last_up_to(double along) const {
    return std::floor(mark_at(std::min(along, strip.along + strip.length())) + slack);
  }
  [[nodiscard]] double along_of(Vec point) const {
    return strip.along + dot(point - strip.start, heading);
  }
  [[nodiscard]] double along(double mark) const { return strip.piece_start + mark * step; }
  [[nodiscard]] Vec place(double mark) const {
    return strip.start + heading * (along(mark) - strip.along);
  }
};

/// True if `strip` leaves `pad` along a radius. The corners beside it are then blunt.
bool leads_straight_out(const Stroke& strip, const Stroke& pad) {
  const bool is_next = std::abs(strip.along - pad.along) < 1 ||
                       std::abs(strip.along + strip.length() - pad.along) < 1;
  return is_next && std::abs(cross(strip.heading(), pad.start - strip.start)) <= pad.half / 10;
}

/// Closed, with its inside on the side that `Vec::normal` points to.
using Contour = std::vector<Vec>;

/// Under zero for a hole.
double area_inside(const Contour& contour) {
  double twice = 0;
  for (std::size_t i = 2; i < contour.size(); ++i) {
    twice += cross(contour[i - 1] - contour[0], contour[i] - contour[0]);
  }
  return twice / 2;
}

Vec middle_of(const Contour& contour) {
  Vec sum;
  for (const Vec point : contour) sum = sum + point;
  return sum * (1.0 / contour.size());
}

void add_arc(Contour& contour, Vec centre, Vec first_radius, double angle) {
  const double step =
      std::max(std::sqrt(8 * arc_error_um / first_radius.length()), 2 * pi / max_chords_in_circle);
  const double chords = std::max(1.0, std::ceil(std::abs(angle) / step));
  for (int i = 0; i <= chords; ++i) {
    contour.push_back(centre + first_radius.turned(angle * i / chords));
  }
}

/// The curve that runs `distance` outside a contour. It crosses itself at inner corners, and the
/// grown area is what it winds round forwards. Where the contour turns right back, the curve ends
/// square.
Contour offset_curve(const Contour& contour, double distance) {
  Contour curve;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const Vec before = contour[(i + contour.size() - 1) % contour.size()];
    const Vec at = contour[i];
    const Vec after = contour[(i + 1) % contour.size()];
    const Vec from = (at - before).unit().normal() * -distance;
    const Vec to = (after - at).unit().normal() * -distance;
    const double turn = std::atan2(cross(from, to), dot(from, to));
    if ((after - before).length() == 0) {
      curve.insert(curve.end(), {at + from, at + to});
    } else if (turn * distance >= 0) {
      add_arc(curve, at, from, turn);
    } else {
      curve.insert(curve.end(), {at + from, at, at + to});
    }
  }
  return curve;
}

/// Strips of one piece are drawn as one line, there and back, so that its bends have no notches.
std::vector<Contour> curves_round(std::span<const Stroke> strokes, std::uint8_t layer) {
  std::vector<Contour> curves;
  Contour line;
  for (std::size_t s = 0; s < strokes.size(); ++s) {
    const Stroke& stroke = strokes[s];
    if (stroke.layer != layer) continue;
    if (stroke.is_disc()) add_arc(curves.emplace_back(), stroke.start, {stroke.half, 0}, 2 * pi);
    if (stroke.length() > 0) line.push_back(stroke.start);
    const bool goes_on =
        stroke.form == Form::strip && s + 1 < strokes.size() && strokes[s + 1].form == Form::strip;
    if (line.empty() || goes_on) continue;
    line.push_back(stroke.end);
    for (std::size_t i = line.size() - 2; i > 0; --i) line.push_back(line[i]);
    curves.push_back(offset_curve(line, stroke.half));
    line.clear();
  }
  return curves;
}

using Area = std::vector<Contour>;

/// The whole numbers in which areas near `origin` are combined.
struct PolygonFrame {
  Vec origin;
  double units_per_um;

  /// What `curves` wind round more often than `less` do.
  [[nodiscard]] Area covered(const Area& curves, const Area& less = {}) const {
    using Unit = boost::polygon::point_data<int>;
    boost::polygon::polygon_set_data<int> all;
    for (const Area* area : {&curves, &less}) {
      for (const Contour& contour : *area) {
        std::vector<Unit> points;
        for (const Vec point : contour) {
          const Point whole = nearest_point((point - origin) * units_per_um);
          points.emplace_back(static_cast<int>(whole.x), static_cast<int>(whole.y));
        }
        all.insert_vertex_sequence(points.begin(), points.end(), boost::polygon::COUNTERCLOCKWISE,
                                   area == &less);
      }
    }
    all.clean();
    std::multimap<Unit, Unit> edges;
    for (const auto& [ends, change] : all) {
      const bool is_forward = (change > 0) == (ends.first.x() != ends.second.x());
      edges.insert(is_forward ? ends : std::pair(ends.second, ends.first));
    }
    Area result;
    while (!edges.empty()) {
      Contour& contour = result.emplace_back();
      for (auto edge = edges.begin(); edge != edges.end();) {
        const Unit to = edge->second;
        contour.push_back(origin + vec_of(Point{to.x(), to.y()}) * (1 / units_per_um));
        edges.erase(edge);
        edge = edges.find(to);
      }
    }
    return result;
  }

  [[nodiscard]] Area grown(Area area, double distance) const {
    for (Contour& contour : area) contour = offset_curve(contour, distance);
    return covered(area);
  }
};

}  // namespace

std::optional<Vec> crowded_turn(const Stroke& a, const Stroke& b, double wall) {
  if (a.form != Form::strip || b.form != Form::strip || a.stretch != b.stretch) return std::nullopt;
  const double pitch = a.half + b.half + wall;
  const double least = pitch - wall_allowance_um;
  if (b.along + b.length() - a.along < 2 * pitch ||
      approach_of(a.start, a.end, b.start, b.end).distance >= least) {
    return std::nullopt;
  }
  const Marks early{a};
  const Marks late{b};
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
    const Vec there =
        late.place(std::clamp(std::round(late.mark_at(late.along_of(here))), from, last));
    if ((here - there).length() < least) return (here + there) * 0.5;
  }
  return std::nullopt;
}

bool may_pinch(const Stroke& a, const Stroke& b, double wall) {
  const auto is_inner = [](const Stroke& s) {
    return s.form == Form::join || s.form == Form::mouth;
  };
  if (is_inner(a) || is_inner(b)) return false;
  const double reach = wall / 2 - filling_allowance_um;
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
  double radius = 0;
  for (const Stroke& stroke : strokes) {
    if (stroke.layer == layer) stretches.insert(stroke.stretch);
    radius = std::max(radius,
                      (stroke.start - strokes[0].start).length() + stroke.length() + stroke.half);
  }
  const PolygonFrame frame{strokes[0].start,
                           std::min(finest_units_per_um, max_units / (radius + 2 * reach))};
  const auto shape = frame.covered(curves_round(strokes, layer));
  const auto closed = frame.grown(frame.grown(shape, reach), -reach);
  constexpr double speck = filling_allowance_um * filling_allowance_um;
  std::size_t parts = 0;
  for (const Contour& contour : closed) {
    if (area_inside(contour) < -speck) return middle_of(contour);
    parts += area_inside(contour) > 0 ? 1 : 0;
  }
  const auto fillings = frame.covered(closed, frame.grown(shape, filling_allowance_um));
  const auto largest = std::ranges::max_element(fillings, {}, area_inside);
  const bool is_filled = largest != fillings.end();
  if (parts < stretches.size() ||
      (is_filled && area_inside(*largest) > max_filling * reach * reach + speck)) {
    return is_filled ? middle_of(*largest) : strokes[strokes.size() / 2].start;
  }
  return std::nullopt;
}

}  // namespace netlist::checks
