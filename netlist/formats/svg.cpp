// The picture of the placed chip.
#include <algorithm>

#include "netlist/figures.h"
#include "netlist/formats/formats.h"
#include "netlist/formats/palette.h"
#include "netlist/formats/pictures.h"
#include "netlist/layout/dimensions.h"

namespace netlist {
namespace {

/// The channel inside a mixer's box, from the middle of its inlet edge.
std::string mixer_path(const Technology& t) {
  const Dimensions size(t);
  const Length side = size.port_offset;
  const Length half = (t.bend_length + t.channel_width) / 2;
  const Length step = t.channel_width + t.bend_spacing;
  std::string path =
      fmt::format("M{0} 0V{1}H{2}V0M0 {1}V{3}", -side, size.inset, side, size.pitch + size.inset);
  for (Length bend = 0; bend < t.bends; ++bend) {
    path += fmt::format("H{0}v{1}H{2}v{1}", -half, step, half);
  }
  return path + fmt::format("H0V{0}M{1} {2}V{0}H{3}V{2}", size.mixer_height - size.inset, -side,
                            size.mixer_height, side);
}

void draw_channel(const Channel& channel, const Colour& colour, Text& out) {
  const auto& [a, b] = channel.stubs;
  const Length reach = distance(a.end, b.end) / 4;
  const auto onward = [&](const Segment& stub) {
    return stub.end.y + (stub.end.y > stub.start.y ? reach : -reach);
  };
  const Length most = 6 * distance(a.start, a.end);
  out.print(R"(<g data-from="{}" data-to="{}"><title>{}: {} µm, layer {}</title>)",
            channel.from.component, channel.to.component, channel.id, channel.length,
            channel.layer);
  out.print(R"(<path class="way{}" d="M{} {}C{} {} {} {} {} {}"/>)", channel.layer, a.end.x,
            a.end.y, a.end.x, std::clamp(onward(a), a.end.y - most, a.end.y + most), b.end.x,
            std::clamp(onward(b), b.end.y - most, b.end.y + most), b.end.x, b.end.y);
  for (const Segment& stub : channel.stubs) {
    out.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)",
              stub.start.x - channel.width / 2, std::min(stub.start.y, stub.end.y), channel.width,
              distance(stub.start, stub.end), colour.hex());
  }
  out.write("</g>\n");
}

void draw_component(const Netlist& chip, std::size_t index, const Colour& colour, Text& out) {
  const Component& part = chip.components[index];
  const Box& box = part.box;
  const Point centre = box.centre();
  out.print(R"(<g data-part="{}"><title>{}</title>)", index, xml_text(tooltip(chip, part)));
  if (part.kind == Kind::dispenser) {
    out.print(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"/>)", centre.x, centre.y, box.width / 2,
              colour.hex());
  } else {
    out.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"{}/>)", box.x, box.y,
              box.width, box.height, colour.hex(),
              part.kind == Kind::waste ? R"( class="waste")" : "");
  }
  if (part.kind == Kind::mixer) {
    out.print(R"svg(<use href="#mixer" transform="translate({} {}){}"/>)svg", centre.x,
              part.ports[0].y, part.ports[0].y == box.y ? "" : " scale(-1)");
  }
  out.print(R"(<text x="{}" y="{}" fill="{}">{}</text></g>)"
            "\n",
            centre.x, centre.y, colour.ink(), part.id);
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `most`.
Length round_length(Length most) {
  Length best = 1;
  for (Length ten = 1; ten <= most; ten *= 10) {
    for (const Length digit : {1, 2, 5}) best = digit * ten <= most ? digit * ten : best;
  }
  return best;
}

/// Drawn to the right of the chip, in units of which the picture's longer side has 1,000.
void draw_key(const Netlist& chip, const Palette& palette, Length unit, Text& out) {
  out.print(R"svg(<g class="key" transform="translate({} 0) scale({})">)svg",
            chip.size.x + 20 * unit, unit);
  out.print(R"(<text y="16" font-weight="bold">{}</text>)", xml_text(shortened(chip.name, 22)));
  int y = 40;
  const auto entry = [&](const std::string& symbol, std::string_view text) {
    out.print(R"svg(<g transform="translate(0 {})">{}<text x="34" y="10">{}</text></g>)svg", y,
              symbol, xml_text(shortened(text, 22)));
    y += 26;
  };
  for (const auto& [colour, text] : palette.legend()) {
    entry(fmt::format(R"(<rect width="26" height="20" fill="{}"/>)", colour.hex()), text);
  }
  y += 14;
  entry(R"(<circle cx="13" cy="10" r="10" fill="white"/>)", "dispenser");
  entry(R"(<rect x="3" width="20" height="20" fill="white"/>)", "reservoir");
  entry(R"(<rect x="3" width="20" height="20" rx="6" stroke-dasharray="3" fill="white"/>)",
        "waste");
  entry(R"(<path d="M0 10h26" stroke="#334" stroke-width="2"/>)", "to route, layer 0");
  entry(R"(<path d="M0 10h26" stroke="#c33" stroke-width="2" stroke-dasharray="5 3"/>)",
        "to route, layer 1");
  const Length bar = round_length(180 * unit);
  out.print(R"(<path d="M0 {}v8h{}v-8" fill="none" stroke="black" stroke-width="2"/>)", y + 14,
            mixgraph::decimal_text(mixgraph::fraction(bar, unit)));
  out.print(R"(<text y="{}">{} mm</text></g>)"
            "\n",
            y + 38, mixgraph::plain_text(mixgraph::fraction(bar, 1000)));
}

}  // namespace

std::string_view title_of(const Netlist& chip, const Component& part) {
  if (part.kind == Kind::dispenser) return chip.fluids[part.label].name;
  return part.kind == Kind::reservoir ? chip.targets[part.label].name : name_of(part.kind);
}

std::string tooltip(const Netlist& chip, const Component& part) {
  return fmt::format("{}, {}: {}", part.id, title_of(chip, part), contents_text(chip, part.holds));
}

void draw_chip(const Netlist& chip, Text& out) {
  const Technology& t = chip.technology;
  const Palette palette(chip);
  const Length unit = std::max(chip.size.x, chip.size.y) / 1000 + 1;
  const Length width = chip.size.x / unit + 270;
  const Length height =
      std::max<Length>(chip.size.y / unit + 20, 300 + 26 * std::ssize(palette.legend()));
  out.print(R"(<svg xmlns="http://www.w3.org/2000/svg" class="chip" width="{}" height="{}" )"
            R"(viewBox="{} {} {} {}" font-family="sans-serif">)"
            "\n",
            width, height, -10 * unit, -10 * unit, width * unit, height * unit);
  const Length line = std::max<Length>(1, t.channel_width / 8);
  out.print(
      "<style>.chip rect,.chip circle{{stroke:#334;stroke-width:{0}px}}"
      ".chip text{{font-size:{1}px;text-anchor:middle;dominant-baseline:central}}"
      ".chip .waste{{stroke-dasharray:{2}px;rx:{3}px}}"
      ".way0,.way1{{fill:none;stroke:#334;stroke-width:{4}px}}"
      ".way1{{stroke:#c33;stroke-dasharray:{3}px {2}px}}"
      ".chip .key rect,.chip .key circle{{stroke-width:1px}}"
      ".chip .key text{{font-size:16px;text-anchor:start}}</style>\n",
      line, t.port_radius * 4 / 5, 4 * line, 8 * line, 2 * line);
  out.print(R"(<defs><path id="mixer" d="{}" fill="none" stroke="#889" stroke-opacity=".45" )"
            R"(stroke-width="{}"/></defs>)"
            "\n",
            mixer_path(t), t.channel_width);
  out.print(R"(<rect x="{0}" y="{0}" width="{1}" height="{2}" fill="white" style="stroke:none"/>)",
            -10 * unit, width * unit, height * unit);
  out.print(R"(<rect width="{}" height="{}" fill="#f7f8fa"/>)"
            "\n",
            chip.size.x, chip.size.y);
  std::vector<Colour> colours;
  colours.reserve(chip.components.size());
  for (const Component& part : chip.components) colours.push_back(palette.of(part.holds));
  for (const Channel& channel : chip.channels) {
    draw_channel(channel, colours[channel.from.component], out);
  }
  for (std::size_t c = 0; c < colours.size(); ++c) draw_component(chip, c, colours[c], out);
  draw_key(chip, palette, unit, out);
  out.write("</svg>\n");
}

void write_svg(const Netlist& chip, std::ostream& stream) {
  Text out(stream);
  out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  draw_chip(chip, out);
}

}  // namespace netlist
