#include "netlist/checks/strokes.h"

#include <numbers>

namespace netlist::checks {
namespace {

using Form = Stroke::Form;

/// A bend of over a quarter of a metre in radius is drawn more roughly.
constexpr double max_chords = 1024;
/// A shorter strip has no direction to speak of.
constexpr double min_strip_um = 0.01;

/// So many that each lies within a micrometre of the arc.
int chords_for(double angle, double radius) {
  return static_cast<int>(
      std::clamp(std::ceil(std::abs(angle) * std::sqrt(radius / 8)), 1.0, max_chords));
}

/// Draws one duct from its start to its end.
class Pen {
 public:
  Pen(const Netlist& chip, Drawing& drawing, const DrawnDuct& duct)
      : chip_(chip), strokes_(drawing.strokes), wall_(duct.wall) {
    next_.duct = static_cast<std::uint32_t>(drawing.ducts.size());
    drawing.ducts.push_back(duct);
  }

  void draw(const Path& path) {
    for (const Piece& piece : path) {
      if (last_ != nullptr) join(*last_, piece);
      draw(piece);
      last_ = &piece;
    }
  }

  /// What a channel has beyond its port: a mixer's arm, or a well, which is punched through both
  /// layers. `piece` is the one that ends at the port.
  void draw_end(End end, const Piece& piece) {
    const Component& part = chip_.components[end.component];
    if (part.kind == Kind::mixer) {
      return draw(
          (end.port < 2 ? chip_.paths(part).inlets : chip_.paths(part).outlets)[end.port % 2]);
    }
    if (chip_.technology().cell(part.kind)) return;
    const Footprint& well = chip_.footprint(part);
    const Vec centre = vec_of(well.box.centre());
    const Vec port = vec_of(well.ports[0]);
    next_.layer = layer_of(piece);
    add(Form::join, port, port, half_width_of(piece));
    if ((port - centre).length() > min_strip_um) {
      add(Form::mouth, centre, port, half_width_of(piece));
    }
    add(Form::pad, centre, centre, well.box.width / 2.0);
    strokes_.back().well = &part;
    Stroke& above = strokes_.emplace_back(strokes_.back());
    above.layer ^= 1U;
    above.stretch = ~next_.stretch - (last_ == nullptr ? 0 : 1);
  }

  /// One that is no mixer is taken to be punched through both layers.
  void draw_cell(const Component& part) {
    const Stroke box = stroke_within(chip_.footprint(part).box, wall_allowance_um / 2);
    const std::uint8_t layers = part.kind == Kind::mixer ? 1 : 2;
    for (; next_.layer < layers; ++next_.layer) add(Form::cell, box.start, box.end, box.half);
  }

 private:
  /// A layer that the chip lacks is a fault of its own.
  static std::uint8_t layer_of(const Piece& piece) { return piece.layer == 0 ? 0 : 1; }

  /// So is too wide a piece, which as it stands could cover the chip and take long to check.
  [[nodiscard]] double half_width_of(const Piece& piece) const {
    return std::min<double>(piece.width, max_channel_width(chip_.technology(), 2)) / 2;
  }

  void add(Form form, Vec start, Vec end, double half) {
    next_.form = form;
    next_.start = start;
    next_.end = end;
    next_.half = half;
    strokes_.push_back(next_);
  }

  void join(const Piece& first, const Piece& second) {
    if (layer_of(first) == layer_of(second)) {
      return add(Form::join, at_, at_, std::min(half_width_of(first), half_width_of(second)));
    }
    add(Form::pad, at_, at_, chip_.technology().via_radius);
    ++next_.stretch;
    next_.layer = layer_of(second);
    add(Form::pad, at_, at_, chip_.technology().via_radius);
  }

  void line_to(Vec point, double half) {
    const double length = (point - at_).length();
    if (length <= min_strip_um) return;
    add(Form::strip, at_, point, half);
    next_.along += length;
    at_ = point;
  }

  void draw(const Piece& piece) {
    const std::vector<Point>& points = piece.points;
    const double half = half_width_of(piece);
    const double radius = piece.radius;
    const std::size_t first = strokes_.size();
    next_.layer = layer_of(piece);
    next_.piece_start = next_.along;
    at_ = vec_of(points.front());
    for (std::size_t p = 1; p + 1 < points.size(); ++p) {
      const double angle = turn_at(piece, p);
      const Vec heading = (vec_of(points[p]) - vec_of(points[p - 1])).unit();
      const Vec entry = vec_of(points[p]) - heading * tangent_at(piece, p);
      if (dot(entry - at_, heading) > 0) line_to(entry, half);
      const Vec centre = entry + heading.normal() * std::copysign(radius, angle);
      const int chords = chords_for(angle, radius + half);
      for (int chord = 1; chord <= chords; ++chord) {
        next_.turned += std::abs(angle) / chords;
        next_.tight_bends += 2 * (radius - half) < wall_ - wall_allowance_um ? 1 : 0;
        line_to(centre + (entry - centre).turned(angle * chord / chords), half);
      }
    }
    line_to(vec_of(points.back()), half);
    at_ = vec_of(points.back());
    for (Stroke& strip : std::span(strokes_).subspan(first)) {
      strip.piece_length = next_.along - next_.piece_start;
    }
  }

  const Netlist& chip_;
  std::vector<Stroke>& strokes_;
  double wall_;
  Stroke next_;
  Vec at_;
  const Piece* last_ = nullptr;
};

DuctEnd end_of(const Netlist& chip, std::uint32_t component, bool is_outlet) {
  const Component& part = chip.components[component];
  const bool is_cell = chip.technology().cell(part.kind).has_value();
  if (part.kind != Kind::mixer || is_cell) {
    return {&part, is_outlet, vec_of(chip.footprint(part).box.centre()), is_cell};
  }
  const Path& body = chip.paths(part).body;
  return {&part, is_outlet,
          vec_of(is_outlet ? body.back().points.back() : body.front().points.front())};
}

}  // namespace

std::vector<Vec> Stroke::corners() const {
  if (!is_disc()) {
    const Vec side = heading().normal() * half;
    return {start + side, end + side, end - side, start - side};
  }
  constexpr double full_turn = 2 * std::numbers::pi;
  std::vector<Vec> points(std::max(8, chords_for(full_turn, half)));
  for (int p = 0; Vec & point : points) {
    point = start + Vec{half, 0}.turned(full_turn * p++ / points.size());
  }
  return points;
}

Stroke stroke_within(const Box& box, double inset) {
  const Rect rect = rect_of(box).grown(-std::min(inset, std::min(box.width, box.height) / 4.0));
  const double middle = rect.centre().y;
  return {Form::cell, {rect.low.x, middle}, {rect.high.x, middle}, rect.size().y / 2};
}

double turn_at(Point a, Point b, Point c) {
  const Vec in = vec_of(b) - vec_of(a);
  const Vec out = vec_of(c) - vec_of(b);
  return std::atan2(cross(in, out), dot(in, out));
}

double turn_at(const Piece& piece, std::size_t point) {
  if (point == 0 || point + 1 == piece.points.size()) return 0;
  return turn_at(piece.points[point - 1], piece.points[point], piece.points[point + 1]);
}

double tangent_at(const Piece& piece, std::size_t point) {
  return piece.radius * std::tan(std::abs(turn_at(piece, point)) / 2);
}

Drawing draw(const Netlist& chip) {
  const Technology& technology = chip.technology();
  const double wall = technology.channel_spacing;
  Drawing drawing;
  for (const Channel& channel : chip.channels) {
    const std::array ends = {end_of(chip, channel.from.component, true),
                             end_of(chip, channel.to.component, false)};
    const Path& route = chip.route(channel);
    Pen pen(chip, drawing, {channel.id, false, ends, wall});
    pen.draw_end(channel.from, route.front());
    pen.draw(route);
    pen.draw_end(channel.to, route.back());
  }
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const std::array ends = {end_of(chip, c, false), end_of(chip, c, true)};
    const bool is_cell = ends[0].is_cell;
    if (part.kind != Kind::mixer && !is_cell) continue;
    Pen pen(chip, drawing, {part.id, !is_cell, ends, wall_within_mixer(technology)});
    is_cell ? pen.draw_cell(part) : pen.draw(chip.paths(part).body);
  }
  return drawing;
}

}  // namespace netlist::checks
