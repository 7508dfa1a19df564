#include "netlist/io/masks/markings.h"

#include <algorithm>
#include <array>

#include "netlist/model/free_room.h"
#include "netlist/model/topology.h"
#include "netlist/text/unicode.h"
#include "netlist/write_options.h"

namespace netlist {
namespace {

/// Marks and the name stand this share of the rim in from the edge: a little under half, which
/// leaves a wall between them and the channels.
constexpr double rim_share = 0.43;
/// A cross is 60% of the rim across, but need not be more than a microscope shows, in micrometres.
constexpr double largest_mark = 2000;
constexpr std::size_t longest_label = 12;
constexpr std::size_t longest_title = 60;

/// A way to label a port. Its size and clearance are shares of the full ones.
struct Attempt {
  bool with_name;
  double size;
  double clearance;
};

/// Best first. Size is given up before the wall is, and the name before the id gets hard to read.
/// After these, the last is tried ever smaller.
constexpr std::array<Attempt, 10> attempts = {{{true, 1, 1},
                                               {true, 0.75, 1},
                                               {true, 0.55, 1},
                                               {true, 0.75, 0.5},
                                               {true, 0.55, 0.5},
                                               {false, 0.75, 1},
                                               {false, 0.75, 0.5},
                                               {false, 0.55, 0.5},
                                               {false, 0.42, 0.5},
                                               {false, 0.42, 0.25}}};
constexpr double shrink = 0.8;
/// No mask holds a finer line, in micrometres.
constexpr double finest_pen = 0.05;

/// `lettering` scaled into `patch`. If it is `upright`, it reads from the bottom up.
Marking fitted(Lettering lettering, const Rect& patch, bool upright) {
  const double scale = (upright ? patch.size().y : patch.size().x) / lettering.size.x;
  for (std::vector<Vec>& stroke : lettering.strokes) {
    for (Vec& point : stroke) {
      point = patch.low + (upright ? Vec{point.y, lettering.size.x - point.x} : point) * scale;
    }
  }
  return {Lettering::pen_width * scale, std::move(lettering.strokes)};
}

std::optional<Marking> title_in_rim(const Outline& outline, const std::string& title,
                                    FreeRoom& room) {
  const Lettering lettering = lettering_of({abridged(title, longest_title)});
  const Vec centre = {outline.size.x / 2, outline.size.y - rim_share * outline.rim};
  double scale = std::min(outline.rim, 2 * largest_mark) / 16;
  while (scale >= finest_pen && !lettering.strokes.empty()) {
    const Rect patch = Rect::around(centre, lettering.size * scale);
    if (room.is_free(patch, 3 * scale)) {
      room.take(patch);
      return fitted(lettering, patch, false);
    }
    scale *= shrink;
  }
  return std::nullopt;
}

Marking port_label(const Netlist& chip, const Component& port, FreeRoom& room) {
  const Disc well = disc_around(chip, port);
  // Capitals are then as high as a port's radius.
  const double full_scale = static_cast<double>(chip.technology().port_radius) / 7;
  const double wall = std::min(static_cast<double>(chip.technology().channel_spacing), well.radius);
  const std::string id = can_letter(port.id) && port.id.find_first_not_of(' ') != std::string::npos
                             ? abridged(port.id, longest_label)
                             : abridged(port.id, longest_label - 1) + "?";
  const std::string name = abridged(title_of(chip, port), longest_label);
  std::vector<Attempt> ways(attempts.begin(), attempts.end());
  while (ways.back().size * full_scale >= finest_pen) {
    ways.push_back({false, ways.back().size * shrink, ways.back().clearance * shrink});
  }
  for (const Attempt& how : ways) {
    if (how.with_name && !can_letter(name)) continue;
    const Lettering lettering =
        lettering_of(how.with_name ? std::vector{id, name} : std::vector{id});
    const Vec size = lettering.size * (how.size * full_scale);
    for (const bool upright : {false, true}) {
      if (const auto patch = room.beside(well, upright ? Vec{size.y, size.x} : size,
                                         how.clearance * wall, how.size * well.radius)) {
        room.take(*patch);
        return fitted(lettering, *patch, upright);
      }
    }
  }
  throw Unwritable("there is no room for a label beside port " + printable(id) +
                   "; raise 'channel.spacing'");
}

}  // namespace

std::vector<Rect> alignment_marks(const Netlist& chip) {
  const Outline outline = outline_of(chip);
  const double near = rim_share * outline.rim;
  const Vec far = outline.size - Vec{near, near};
  const Vec middle = outline.size * 0.5;
  const std::array<Vec, 3> centres =
      outline.is_round ? std::array<Vec, 3>{{{near, middle.y}, {far.x, middle.y}, {middle.x, near}}}
                       : std::array<Vec, 3>{{{near, near}, {far.x, near}, {near, far.y}}};
  const double span = std::min(0.6 * outline.rim, largest_mark);
  std::vector<Rect> bars;
  for (const Vec centre : centres) {
    bars.push_back(Rect::around(centre, {span, span / 6}));
    bars.push_back(Rect::around(centre, {span / 6, span}));
  }
  return bars;
}

std::vector<Marking> labels_of(const Netlist& chip, const std::string& title) {
  FreeRoom room(chip);
  for (const Rect& bar : alignment_marks(chip)) room.take(bar);
  std::vector<Marking> labels;
  if (auto name = title_in_rim(outline_of(chip), title, room)) labels.push_back(std::move(*name));
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer) labels.push_back(port_label(chip, part, room));
  }
  return labels;
}

}  // namespace netlist
