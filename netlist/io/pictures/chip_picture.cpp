// The picture of the chip. A channel is its centre line drawn twice: dark at its true width, and
// then a little narrower in the colour of what it carries.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "netlist/figures/phrases.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/model/free_room.h"
#include "netlist/model/shapes.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// The most characters of a name beside a port, and of one in the key. Tooltips have them whole.
constexpr std::size_t longest_label = 16;
constexpr std::size_t longest_in_key = 26;

/// To a tenth of a micrometre.
double rounded(double value) { return std::round(value * 10) / 10 + 0.0; }

std::string place_of(Vec at) { return fmt::format("{} {}", rounded(at.x), rounded(at.y)); }

/// Roughly, in units of the font's size.
double ems_of(std::string_view text) { return 0.62 * static_cast<double>(width_of(text)); }

/// Pieces that follow each other at one width.
struct Stroke {
  Length width = 0;
  Colour colour;
  Station start;
  /// Path data, up to the last straight line.
  std::string bends;
  Station end;

  /// Path data that runs on by `overhang` at both ends.
  [[nodiscard]] std::string data(double overhang) const {
    return fmt::format("M{}{}L{}", place_of(start.at - start.heading * overhang), bends,
                       place_of(end.at + end.heading * overhang));
  }
};

void add_strokes(const Path& path, Length layer, const Colour& colour,
                 std::vector<Stroke>& strokes) {
  const Piece* last = nullptr;
  for (const Piece& piece : path) {
    if (piece.layer != layer) continue;
    if (last == nullptr || last->width != piece.width || last->points.back() != piece.points[0]) {
      strokes.push_back({piece.width, colour, start_of(piece), "", {}});
    } else {
      strokes.back().bends += "L" + place_of(vec_of(piece.points[0]));
    }
    Stroke& stroke = strokes.back();
    for (const Bend& bend : bends_of(piece)) {
      stroke.bends += "L" + place_of(bend.start.at);
      if (piece.radius == 0) continue;
      stroke.bends += fmt::format("A{0} {0} 0 0 {1} {2}", piece.radius, bend.angle > 0 ? 1 : 0,
                                  place_of(bend.end.at));
    }
    stroke.end = end_of(piece);
    last = &piece;
  }
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `most`.
Length round_length(Length most) {
  Length best = 1;
  for (Length ten = 1; ten <= most; ten *= 10) {
    for (const Length digit : {1, 2, 5}) best = digit * ten <= most ? digit * ten : best;
  }
  return best;
}

class ChipPicture {
 public:
  ChipPicture(const Netlist& chip, Printer& out)
      : chip_(chip),
        out_(out),
        is_routed_(chip.is<Routed>()),
        room_(chip),
        labels_(chip, longest_label),
        unit_(std::max(chip.layout().size.x, chip.layout().size.y) / 1000 + 1),
        line_(static_cast<double>(chip.technology().channel_width) / 10),
        font_(static_cast<double>(chip.technology().port_radius) * 0.9),
        feeds_(chip.components.size()) {
    const Palette palette(chip);
    colours_.reserve(chip.components.size());
    for (const Component& part : chip.components) colours_.push_back(palette.of(part.holds));
    for (const Channel& channel : chip.channels) {
      feeds_[channel.to.component].at(channel.to.port) = channel.from.component;
    }
  }

  void draw(Key key) {
    const std::vector<KeyEntry> entries = key == Key::beside ? key_of(chip_) : decltype(entries)();
    begin(entries.size());
    for (const auto& [x, y, width, height] : chip_.technology().keep_outs) {
      out_.print(
          R"(<rect class="keep-out" x="{}" y="{}" width="{}" height="{}" {} stroke-width="{}" stroke-dasharray="{}"><title>kept free</title></rect>)",
          x, y, width, height, keep_out_style, 2 * unit_, 8 * unit_);
    }
    for (const Channel& channel : chip_.channels) draw_lower(channel);
    for (std::size_t c = 0; c < chip_.components.size(); ++c) {
      if (chip_.components[c].kind == Kind::mixer) draw_component(c);
    }
    for (const Channel& channel : chip_.channels) {
      if (is_routed_ && chip_.track(channel).layer == 1) draw_upper(channel);
    }
    // Every label lies over the upper layer.
    for (std::size_t c = 0; c < chip_.components.size(); ++c) {
      const Component& part = chip_.components[c];
      if (part.kind == Kind::mixer) {
        draw_text(area_of(part).centre(), font_, fmt::format(R"(class="label" data-label="{}")", c),
                  abridged(part.id, longest_label));
      } else {
        draw_component(c);
      }
    }
    draw_scale_bar();
    if (key == Key::beside) draw_key(entries);
    out_.write("</svg>\n");
  }

 private:
  /// The frame, the key and the scale bar are in units of which the chip's longer side has 1,000.
  void begin(std::size_t key_entries) {
    const auto rows = static_cast<Length>(key_entries);
    const Length width =
        std::max<Length>(chip_.layout().size.x / unit_, 240) + (rows > 0 ? 280 : 20);
    const Length height = std::max(chip_.layout().size.y / unit_ + 50, 60 + 26 * rows);
    out_.print(R"(<svg xmlns="http://www.w3.org/2000/svg" class="chip" width="{}" height="{}" )"
               R"(viewBox="{} {} {} {}" font-family="sans-serif" data-font="{}">)"
               "\n",
               width, height, -10 * unit_, -10 * unit_, width * unit_, height * unit_,
               rounded(font_));
    out_.print(
        "<style>.chip [data-part] path,.chip [data-from] path{{fill:none;stroke-linejoin:round}}"
        ".chip .wall,.chip .well,.chip .way{{stroke:{0}}}.chip .well{{stroke-width:{2}px}}"
        ".chip .reservoir{{stroke-width:{3}px}}.chip "
        ".waste{{stroke-width:{5}px;stroke-dasharray:{3}px}}"
        ".chip .way{{stroke-width:{5}px}}.chip .upper .way{{stroke-dasharray:{4}px}}"
        ".chip .upper .wall,.chip .upper .way,.chip .via{{stroke:{1}}}"
        ".chip .via{{stroke-width:{3}px}}"
        ".chip [data-part] text,.chip .label{{text-anchor:middle;dominant-baseline:central}}"
        ".chip .label{{fill:#1c2330;stroke:#fff;stroke-width:.36em;stroke-linejoin:round;"
        "paint-order:stroke}}</style>\n",
        wall_colour, upper_colour, rounded(line_), rounded(3 * line_), rounded(10 * line_),
        rounded(2 * line_));
    out_.print(R"(<rect x="{0}" y="{0}" width="{1}" height="{2}" fill="white"/>)", -10 * unit_,
               width * unit_, height * unit_);
    out_.print(R"(<rect width="{}" height="{}" rx="{}" fill="#f3f6fa" stroke="#aab3c2" )"
               R"(stroke-width="{}"/>)"
               "\n",
               chip_.layout().size.x, chip_.layout().size.y,
               outline_of(chip_).is_round ? chip_.layout().size.x / 2 : 0, unit_);
  }

  /// Walls first, so that strokes which meet run into each other. The first `unwalled` have their
  /// walls from elsewhere. Ends overhang a little, which closes a step in width and hides seams.
  void draw_strokes(const std::vector<Stroke>& strokes, double wall, std::size_t unwalled = 0) {
    for (std::size_t i = unwalled; i < strokes.size(); ++i) {
      out_.print(R"(<path class="wall" stroke-width="{}" d="{}"/>)", strokes[i].width,
                 strokes[i].data(1.5 * line_));
    }
    for (const Stroke& stroke : strokes) {
      const auto width = static_cast<double>(stroke.width);
      out_.print(R"(<path stroke="{}" stroke-width="{}" d="{}"/>)", stroke.colour.hex(),
                 rounded(std::max(width - 2 * wall, width / 2)), stroke.data(line_ / 2));
    }
  }

  void begin_channel(const Channel& channel, bool is_upper) {
    const Component& source = chip_.components[channel.from.component];
    const std::string title =
        fmt::format("{}, from {} to {}: {} mm long{}, carrying {}", channel.id, source.id,
                    chip_.components[channel.to.component].id,
                    mixgraph::plain_text(mixgraph::fraction(channel.length, 1000)),
                    chip_.track(channel).layer == 1 ? ", in part on the upper layer" : "",
                    contents_text(chip_, source.holds));
    out_.print(R"(<g data-channel="{}" data-from="{}" data-to="{}"{}><title>{}</title>)",
               &channel - chip_.channels.data(), channel.from.component, channel.to.component,
               is_upper ? R"( class="upper")" : "", xml_text(title));
  }

  void draw_lower(const Channel& channel) {
    begin_channel(channel, !is_routed_ && chip_.track(channel).layer == 1);
    if (!is_routed_) draw_way(channel);
    std::vector<Stroke> strokes;
    add_strokes(is_routed_ ? whole_path(chip_, channel) : stubs_of(chip_.track(channel)), 0,
                colours_[channel.from.component], strokes);
    draw_strokes(strokes, line_);
    out_.write("</g>\n");
  }

  void draw_upper(const Channel& channel) {
    const Colour& colour = colours_[channel.from.component];
    begin_channel(channel, true);
    std::vector<Stroke> strokes;
    add_strokes(chip_.route(channel), 1, colour, strokes);
    draw_strokes(strokes, 2.5 * line_);
    for (const Disc& via : vias_of(chip_.route(channel), chip_.technology())) {
      draw_disc(via, "via", 3 * line_, colour);
    }
    out_.write("</g>\n");
  }

  /// A curve that leaves each stub in the stub's direction.
  void draw_way(const Channel& channel) {
    const auto& [a, b] = chip_.track(channel).stubs;
    const auto handle = [&, reach = distance(a.end, b.end) / 4](const Segment& stub) {
      const Length onward = std::min(reach, 6 * distance(stub.start, stub.end));
      return nearest_point(vec_of(stub.end) + (vec_of(stub.end) - vec_of(stub.start)).unit() *
                                                  static_cast<double>(onward));
    };
    const Point first = handle(a);
    const Point second = handle(b);
    out_.print(R"(<path class="way" d="M{} {}C{} {} {} {} {} {}"/>)", a.end.x, a.end.y, first.x,
               first.y, second.x, second.y, b.end.x, b.end.y);
  }

  /// The rim lies within the disc.
  void draw_disc(const Disc& disc, std::string_view classes, double rim, const Colour& colour) {
    out_.print(R"(<circle class="{}" cx="{}" cy="{}" r="{}" fill="{}"/>)", classes, disc.centre.x,
               disc.centre.y, rounded(std::max(disc.radius - rim / 2, disc.radius / 2)),
               colour.hex());
  }

  void draw_text(Vec at, double size, std::string_view style, std::string_view text) {
    out_.print(R"(<text x="{}" y="{}" font-size="{}" {}>{}</text>)", std::round(at.x),
               std::round(at.y), rounded(size), style, xml_text(text));
  }

  void draw_component(std::size_t index) {
    const Component& part = chip_.components[index];
    out_.print(R"(<g data-part="{}"><title>{}</title>)", index, xml_text(tooltip(chip_, part)));
    if (is_cell(chip_, part)) {
      // Its rim says what it is, as a well's does.
      const auto& [x, y, width, height] = chip_.footprint(part).box;
      out_.print(R"(<rect class="{}well {}" x="{}" y="{}" width="{}" height="{}" fill="{}"/>)",
                 part.kind == Kind::mixer ? "area " : "", name_of(part.kind), x, y, width, height,
                 colours_[index].hex());
    } else if (part.kind == Kind::mixer) {
      draw_mixer(part, index);
    }
    if (part.kind != Kind::mixer) draw_well(part, colours_[index]);
    out_.write("</g>\n");
  }

  void draw_mixer(const Component& part, std::size_t index) {
    const MixerPaths paths = paths_of(chip_, part);
    const Rect area = area_of(part);
    out_.print(R"(<rect class="area" x="{}" y="{}" width="{}" height="{}" fill="{}"/>)",
               std::round(area.low.x), std::round(area.low.y), std::round(area.size().x),
               std::round(area.size().y), is_routed_ ? "transparent" : "#e1e6ee");
    std::vector<Stroke> strokes;
    for (std::size_t side = 0; side < 2; ++side) {
      add_strokes(paths.inlets.at(side), 0, colours_[feeds_[index].at(side)], strokes);
    }
    for (const Path& outlet : paths.outlets) add_strokes(outlet, 0, colours_[index], strokes);
    // A routed channel has drawn its arms. Their insides are drawn again, over the body's walls.
    const std::size_t arms = strokes.size();
    add_strokes(paths.body, 0, colours_[index], strokes);
    draw_strokes(strokes, line_, is_routed_ ? arms : 0);
  }

  [[nodiscard]] Rect area_of(const Component& mixer) const {
    return is_routed_ && !is_cell(chip_, mixer) ? bounds_of(chip_.paths(mixer).body)
                                                : rect_of(chip_.footprint(mixer).box);
  }

  void draw_well(const Component& part, const Colour& colour) {
    const Disc well = well_of(chip_.footprint(part));
    if (!is_cell(chip_, part)) {
      draw_disc(well, fmt::format("well {}", name_of(part.kind)),
                (part.kind == Kind::reservoir ? 3 : 1) * line_, colour);
    }
    const std::string id = abridged(part.id, longest_label / 2);
    draw_text(well.centre, std::min(font_, 1.5 * well.radius / std::max(1.0, ems_of(id))),
              fmt::format(R"(fill="{}")", colour.ink()), id);
    if (part.kind == Kind::waste) return;

    // In free room if there is any at a size that can be read, and otherwise over the channels.
    const std::string name = labels_(title_of(chip_, part));
    const std::string_view style =
        part.kind == Kind::reservoir ? R"(class="label" font-weight="bold")" : R"(class="label")";
    for (const double share : {1.3, 1.0, 0.8, 0.6}) {
      const double size = share * font_;
      if (const auto patch = room_.beside(disc_around(chip_, part), Vec{ems_of(name), 1} * size,
                                          size / 8, well.radius / 2)) {
        room_.take(*patch);
        draw_text(patch->centre(), size, style, name);
        return;
      }
    }
    draw_text(well.centre + Vec{0, well.radius + font_ / 2}, 0.7 * font_, style, name);
  }

  void draw_scale_bar() {
    const Length bar = round_length(160 * unit_);
    const double length = rounded(static_cast<double>(bar) / static_cast<double>(unit_));
    out_.print(R"svg(<g transform="translate(0 {}) scale({})"><path d="M1 16v8h{}v-8" )svg"
               R"(fill="none" stroke="black" stroke-width="2"/>)"
               R"(<text x="{}" y="26" font-size="16">{} mm</text></g>)"
               "\n",
               chip_.layout().size.y, unit_, length, length + 10,
               mixgraph::plain_text(mixgraph::fraction(bar, 1000)));
  }

  void draw_key(const std::vector<KeyEntry>& entries) {
    out_.print(R"svg(<g transform="translate({} 0) scale({})" font-size="16">)svg",
               std::max(chip_.layout().size.x, 240 * unit_) + 20 * unit_, unit_);
    out_.print(R"(<text y="16" font-weight="bold">{}</text>)",
               xml_text(abridged(chip_.name, longest_in_key)));
    const ShortNames names(chip_, longest_in_key);
    for (int y = 10; const auto& [symbol, text] : entries) {
      out_.print(R"svg(<g transform="translate(0 {})">{}<text x="34" y="16">{}</text></g>)svg",
                 y += 26, symbol, xml_text(names(text)));
    }
    out_.write("</g>\n");
  }

  const Netlist& chip_;
  Printer& out_;
  bool is_routed_;
  FreeRoom room_;
  ShortNames labels_;
  Length unit_;
  /// The width of a wall's line, and the size of an id.
  double line_;
  double font_;
  /// For each component, its colour and the component on each inlet.
  std::vector<Colour> colours_;
  std::vector<std::array<std::uint32_t, 2>> feeds_;
};

}  // namespace

void draw_chip(const Netlist& chip, Key key, Printer& out) { ChipPicture(chip, out).draw(key); }

void write_svg(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  Printer out(stream);
  out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  chip.is<OnBoard>() ? draw_board(chip, figures, Key::beside, out)
                     : draw_chip(chip, Key::beside, out);
}

}  // namespace netlist
