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
  Pen(const Subject& subject, Drawing& drawing, const DrawnDuct& duct)
      : subject_(subject), drawing_(drawing), wall_(duct.wall) {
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

  /// A well is punched through both layers. `piece` is the one that ends at its port.
  void draw_well(const Footprint& well, const Piece& piece) {
    const Vec centre = vec_of(well.box.centre());
    const Vec port = vec_of(well.ports[0]);
    const double radius = static_cast<double>(well.box.width) / 2;
    const double half = half_width_of(piece);
    next_.layer = layer_of(piece);
    add(Form::join, port, port, half);
    if ((port - centre).length() > min_strip_um) add(Form::mouth, centre, port, half);
    add(Form::pad, centre, centre, radius);
    Stroke above = drawing_.strokes.back();
    above.layer ^= 1U;
    above.stretch = ~next_.stretch - (last_ == nullptr ? 0 : 1);
    drawing_.strokes.push_back(above);
  }

  /// One that is no mixer is taken to be punched through both layers.
  void draw_cell(const Box& box, Kind kind) {
    const double inset =
        std::min(wall_allowance_um / 2, static_cast<double>(std::min(box.width, box.height)) / 4);
    const Rect rect = rect_of(box).grown(-inset);
    const std::uint8_t layers = kind == Kind::mixer ? 1 : 2;
    for (next_.layer = 0; next_.layer < layers; ++next_.layer) {
      add(Form::cell, {rect.low.x, rect.centre().y}, {rect.high.x, rect.centre().y},
          rect.size().y / 2);
    }
  }

 private:
  /// A layer that the chip lacks is a fault of its own.
  static std::uint8_t layer_of(const Piece& piece) { return piece.layer == 0 ? 0 : 1; }

  /// So is too wide a piece, which as it stands could cover the chip and take long to check.
  [[nodiscard]] double half_width_of(const Piece& piece) const {
    return std::min(static_cast<double>(piece.width), max_channel_width(subject_.technology, 2)) /
           2;
  }

  void add(Form form, Vec start, Vec end, double half) {
    next_.form = form;
    next_.start = start;
    next_.end = end;
    next_.half = half;
    drawing_.strokes.push_back(next_);
  }

  void join(const Piece& first, const Piece& second) {
    if (layer_of(first) == layer_of(second)) {
      add(Form::join, at_, at_, std::min(half_width_of(first), half_width_of(second)));
      return;
    }
    const auto radius = static_cast<double>(subject_.technology.via_radius);
    add(Form::pad, at_, at_, radius);
    ++next_.stretch;
    next_.layer = layer_of(second);
    add(Form::pad, at_, at_, radius);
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
    const auto radius = static_cast<double>(piece.radius);
    const double start = next_.along;
    next_.layer = layer_of(piece);
    next_.piece = static_cast<std::uint32_t>(drawing_.pieces.size());
    at_ = vec_of(points.front());
    for (std::size_t p = 1; p + 1 < points.size(); ++p) {
      const double angle = turn_at(points[p - 1], points[p], points[p + 1]);
      const Vec heading = (vec_of(points[p]) - vec_of(points[p - 1])).unit();
      const Vec entry = vec_of(points[p]) - heading * tangent_length(piece, angle);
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
    drawing_.pieces.push_back({start, next_.along - start});
  }

  const Subject& subject_;
  Drawing& drawing_;
  double wall_;
  Stroke next_;
  Vec at_;
  const Piece* last_ = nullptr;
};

DuctEnd end_of(const Netlist& chip, std::uint32_t component, bool is_outlet) {
  const Component& part = chip.components[component];
  const bool is_cell = chip.technology().cell(part.kind).has_value();
  if (part.kind != Kind::mixer || is_cell) {
    return {component, is_outlet, vec_of(chip.footprint(part).box.centre()), is_cell};
  }
  const Path& body = chip.paths(part).body;
  return {component, is_outlet,
          vec_of(is_outlet ? body.back().points.back() : body.front().points.front())};
}

void draw_channel(const Subject& subject, const Channel& channel, Drawing& drawing) {
  const Netlist& chip = subject.chip;
  const Component& source = chip.components[channel.from.component];
  const Component& sink = chip.components[channel.to.component];
  Pen pen(subject, drawing,
          {&channel.id,
           false,
           {end_of(chip, channel.from.component, true), end_of(chip, channel.to.component, false)},
           static_cast<double>(subject.technology.channel_spacing)});
  if (source.kind == Kind::mixer) {
    pen.draw(chip.paths(source).outlets[channel.from.port - inlets(Kind::mixer)]);
  } else if (!subject.technology.cell(source.kind)) {
    pen.draw_well(chip.footprint(source), chip.route(channel).front());
  }
  pen.draw(chip.route(channel));
  if (sink.kind == Kind::mixer) {
    pen.draw(chip.paths(sink).inlets[channel.to.port]);
  } else if (!subject.technology.cell(sink.kind)) {
    pen.draw_well(chip.footprint(sink), chip.route(channel).back());
  }
}

}  // namespace

std::array<Vec, 4> Stroke::corners() const {
  const Vec side = (end - start).unit().normal() * half;
  return {start + side, end + side, end - side, start - side};
}

bool Stroke::covers(Vec point) const {
  const Vec offset = point - start;
  if (is_disc()) return offset.length() <= half;
  const Vec heading = (end - start).unit();
  return dot(offset, heading) >= 0 && dot(offset, heading) <= length() &&
         std::abs(cross(heading, offset)) <= half;
}

double wall_within_mixer(const Technology& technology) {
  return static_cast<double>(std::min(technology.channel_spacing, technology.bend_spacing));
}

std::vector<Vec> polygon_of(Vec centre, double radius) {
  constexpr double full_turn = 2 * std::numbers::pi;
  const int chords = std::max(8, chords_for(full_turn, radius));
  std::vector<Vec> points;
  points.reserve(static_cast<std::size_t>(chords));
  for (int chord = 0; chord < chords; ++chord) {
    points.push_back(centre + Vec{radius, 0}.turned(full_turn * chord / chords));
  }
  return points;
}

Drawing draw(const Subject& subject) {
  const Netlist& chip = subject.chip;
  Drawing drawing;
  for (const Channel& channel : chip.channels) draw_channel(subject, channel, drawing);
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const bool is_cell = subject.technology.cell(part.kind).has_value();
    if (part.kind != Kind::mixer && !is_cell) continue;
    const DrawnDuct body{&part.id,
                         !is_cell,
                         {end_of(chip, c, false), end_of(chip, c, true)},
                         wall_within_mixer(subject.technology)};
    Pen pen(subject, drawing, body);
    is_cell ? pen.draw_cell(chip.footprint(part).box, part.kind) : pen.draw(chip.paths(part).body);
  }
  return drawing;
}

}  // namespace netlist::checks
