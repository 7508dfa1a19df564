// LEF and DEF 5.6, as KLayout and qrouter read them: the layers and a macro for each shape of part,
// and the placed parts, nets and routes. They have y upward from the chip's lower left corner.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/formats/primitives.h"
#include "netlist/model/cells.h"
#include "netlist/model/plane.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

/// The coarsest that the formats allow, so that 32 bits reach 21 m; and beyond that, whole
/// micrometres.
Length database_units(const Netlist& chip) {
  const Point size = chip.layout().size;
  return std::max(size.x, size.y) <= INT32_MAX / 100 ? 100 : 1;
}

/// Where a router on the tracks reaches each port of a part: the first crossing that is far enough.
std::array<Point, 4> access_of(const Netlist& chip, const Component& part, const Tracks& tracks) {
  const Footprint& footprint = chip.footprint(part);
  const Length height = chip.layout().size.y;
  std::array<Point, 4> points = footprint.ports;
  for (std::size_t port = 0; chip.is<Placed>() && port < port_names(part.kind).size(); ++port) {
    const auto track = [&](Length at, Length way) {
      return way == 0
                 ? tracks.nearest(at)
                 : tracks.round_up(at + way * tracks.access - (way < 0 ? tracks.pitch - 1 : 0));
    };
    Point& at = points.at(port);
    const Point way = outward(footprint.box, at);
    at = {track(at.x, way.x), height - track(height - at.y, -way.y)};
  }
  return points;
}

/// Each part as an instance of a macro. A cell is one macro in any orientation. Our own parts have
/// one for each shape, and for each way in which they lie to the tracks.
struct Macros {
  struct Macro {
    LibraryCell shape;
    Kind kind;
    std::vector<Point> access;
  };

  Macros(const Netlist& chip, const Tracks& tracks) {
    std::map<std::pair<std::string, std::vector<Length>>, std::size_t> known;
    std::map<Kind, int> shapes;
    for (const Component& part : chip.components) {
      const Footprint& footprint = chip.footprint(part);
      const auto& cell = chip.technology().cell(part.kind);
      const Macro macro = macro_of(part.kind, cell, footprint, access_of(chip, part, tracks));
      std::vector<Length> form(macro.shape.size.begin(), macro.shape.size.end());
      for (std::size_t port = 0; !cell && port < macro.access.size(); ++port) {
        const auto [x, y] = macro.shape.ports[port];
        form.insert(form.end(), {x, y, macro.access[port].x, macro.access[port].y});
      }
      const auto [entry, is_new] = known.try_emplace({macro.shape.name, form}, all.size());
      of_part.push_back(entry->second);
      if (!is_new) continue;
      all.push_back(macro);
      if (!cell && ++shapes[part.kind] > 1) {
        all.back().shape.name += std::to_string(shapes[part.kind]);
      }
    }
  }

  static Macro macro_of(Kind kind, const std::optional<LibraryCell>& cell, const Footprint& part,
                        const std::array<Point, 4>& access) {
    const LibraryCell laid{"", {part.box.width, part.box.height}};
    // A mirrored orientation undoes itself.
    Orientation back = cell ? orientation_of(*cell, part).value() : Orientation();
    if (!back.mirrored) back.quarter_turns = (4 - back.quarter_turns) % 4;
    const auto local = [&](Point at) {
      return point_of(laid, back, {}, {at.x - part.box.x, at.y - part.box.y});
    };
    Macro macro{{cell ? cell->name : fmt::format("mixsynth_{}", name_of(kind)),
                 cell ? cell->size : laid.size},
                kind,
                {}};
    for (std::size_t port = 0; port < port_names(kind).size(); ++port) {
      const auto [x, y] = local(part.ports.at(port));
      macro.shape.ports.push_back({x, y});
      macro.access.push_back(local(access.at(port)));
    }
    return macro;
  }

  std::vector<Macro> all;
  std::vector<std::size_t> of_part;
};

void write_rectangle(const Rect& rect, Printer& out) {
  out.print("RECT {} {} {} {} ;\n", rect.low.x, rect.low.y, rect.high.x, rect.high.y);
}

void write_macro(const Netlist& chip, const Macros::Macro& macro, Printer& out) {
  const auto& [shape, kind, access] = macro;
  const Technology& technology = chip.technology();
  const auto [width, height] = shape.size;
  const double half = static_cast<double>(technology.channel_width) / 2;
  out.print("\nMACRO {}\nCLASS CORE ;\nORIGIN 0 0 ;\nSIZE {} BY {} ;\nSYMMETRY X Y R90 ;\n",
            shape.name, width, height);
  for (std::size_t port = 0; const auto& [x, y] : shape.ports) {
    const std::string_view name = port_names(kind)[port];
    out.print("PIN {}\nDIRECTION {} ;\nPORT\nLAYER stubs ;\n", name,
              port < inlets(kind) ? "INPUT" : "OUTPUT");
    // Straight out of the port, and then sideways to the track. qrouter would try to start anywhere
    // along that, so only its end is on a routing layer.
    const Vec start = vec_of({x, height - y});
    const Vec end = vec_of({access[port].x, height - access[port].y});
    const Vec corner =
        outward({0, 0, width, height}, {x, y}).x == 0 ? Vec{start.x, end.y} : Vec{end.x, start.y};
    write_rectangle(Rect{start, start}.with(corner).grown(half), out);
    if ((end - corner).length() > 0) {
      write_rectangle(Rect{corner, corner}.with(end).grown(half), out);
    }
    out.write("LAYER flow0 ;\n");
    write_rectangle(Rect{end, end}.grown(half), out);
    ++port;
    out.print("END\nEND {}\n", name);
  }
  out.write("OBS\n");
  // Whatever is no mixer is punched through both layers.
  for (int layer = 0; layer < (kind == Kind::mixer ? 1 : technology.layers); ++layer) {
    out.print("LAYER flow{} ;\n", layer);
    write_rectangle({{}, vec_of({width, height})}, out);
  }
  out.print("END\nEND {}\n", shape.name);
}

std::string def_point(const Netlist& chip, Point point) {
  const Length units = database_units(chip);
  return fmt::format("( {} {} )", point.x * units, (chip.layout().size.y - point.y) * units);
}

/// They stay out of the margin, unless a port can be reached only there.
void write_tracks(const Netlist& chip, const Tracks& tracks, Printer& out) {
  const Point size = chip.layout().size;
  const Length rim = chip.technology().margin + tracks.widest / 2;
  Rect area = Rect{{}, vec_of(size)}.grown(-static_cast<double>(rim));
  for (const Component& part : chip.components) {
    const auto points = access_of(chip, part, tracks);
    for (const Point at : std::span(points).first(port_names(part.kind).size())) {
      area = area.with(vec_of({at.x, size.y - at.y}));
    }
  }
  const auto write = [&](char axis, double low, double high, Length layer) {
    const Length first = tracks.round_up(std::max<Length>(0, std::llround(low)));
    out.print("TRACKS {} {} DO {} STEP {} LAYER flow{} ;\n", axis, first * database_units(chip),
              std::max<Length>(0, std::llround(high) - first) / tracks.pitch + 1,
              tracks.pitch * database_units(chip), layer);
  };
  write('X', area.low.x, area.high.x, 0);
  write('Y', area.low.y, area.high.y, chip.technology().layers - 1);
}

/// One for each width but the plain one.
void write_rules(const Netlist& chip, Printer& out) {
  std::set<Length> widths;
  for (const Channel& channel : chip.channels) {
    widths.insert(chip.track(channel).width);
    if (chip.is<Placed>()) continue;
    for (const Piece& piece : chip.route(channel)) widths.insert(piece.width);
  }
  if (chip.is<Placed>()) widths.erase(chip.technology().channel_width);
  if (widths.empty()) return;
  out.print("NONDEFAULTRULES {} ;\n", widths.size());
  for (const Length width : widths) {
    out.print("- width{}", width);
    for (Length layer = 0; layer < chip.technology().layers; ++layer) {
      out.print(" + LAYER flow{} WIDTH {}", layer, width * database_units(chip));
    }
    out.write(" ;\n");
  }
  out.write("END NONDEFAULTRULES\n");
}

void write_instances(const Netlist& chip, const PlainIds& ids, const Macros& macros, Printer& out) {
  constexpr std::array orientations = {"N", "W", "S", "E", "FS", "FW", "FN", "FE"};
  out.print("COMPONENTS {} ;\n", chip.components.size());
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Footprint& part = chip.layout().footprints[c];
    const auto& cell = chip.technology().cell(chip.components[c].kind);
    const Orientation orientation = cell ? orientation_of(*cell, part).value() : Orientation();
    out.print("- {} {} + FIXED {} {} ;\n", ids.components[c],
              macros.all[macros.of_part[c]].shape.name,
              def_point(chip, {part.box.x, part.box.y + part.box.height}),
              orientations.at(orientation.quarter_turns + (orientation.mirrored ? 4 : 0)));
  }
  out.write("END COMPONENTS\n");
}

void write_net(const Netlist& chip, const PlainIds& ids, const Channel& channel, Printer& out) {
  out.print("- {}", ids.channels[chip.index_of(channel)]);
  for (const auto [part, port] : {channel.from, channel.to}) {
    out.print("\n  ( {} {} )", ids.components[part], port_names(chip.components[part].kind)[port]);
  }
  const Length width = chip.track(channel).width;
  if (width != chip.technology().channel_width) out.print("\n  + NONDEFAULTRULE width{}", width);
  // DEF has no arcs, so the corners are square.
  const Path route = chip.is<Routed>() ? chip.route(channel) : Path();
  for (std::size_t p = 0; p < route.size(); ++p) {
    const Piece& piece = route[p];
    out.print("\n  {} flow{}", p == 0 ? "+ ROUTED" : "NEW", piece.layer);
    if (piece.width != width) out.print(" TAPERRULE width{}", piece.width);
    for (const Point point : piece.points) out.print(" {}", def_point(chip, point));
    if (p + 1 < route.size() && route[p + 1].layer != piece.layer) out.write(" rise");
  }
  out.print("\n  + PROPERTY length_um {} ;\n", channel.length);
}

}  // namespace

void write_lef(const Netlist& chip, std::ostream& stream) {
  const Technology& technology = chip.technology();
  const Tracks tracks(technology);
  Printer out(stream);
  out.print("# mixsynth\nVERSION 5.6 ;\nUNITS\nDATABASE MICRONS {} ;\nEND UNITS\n",
            database_units(chip));
  out.write("\nLAYER stubs\nTYPE MASTERSLICE ;\nEND stubs\n");
  for (Length layer = 0; layer < technology.layers; ++layer) {
    if (layer == 1) out.write("\nLAYER cut\nTYPE CUT ;\nEND cut\n");
    out.print(
        "\nLAYER flow{0}\nTYPE ROUTING ;\nDIRECTION {1} ;\nPITCH {2} ;\nOFFSET 0 ;\nWIDTH {3} "
        ";\nSPACING {4} ;\nEND flow{0}\n",
        layer, layer == 0 ? "VERTICAL" : "HORIZONTAL", tracks.pitch, technology.channel_width,
        technology.channel_spacing);
  }
  if (technology.layers > 1) {
    // Of a channel's width, as qrouter cannot place a via that is wider than its tracks allow.
    out.write("\nVIA rise DEFAULT\n");
    for (const std::string_view layer : {"flow0", "cut", "flow1"}) {
      out.print("LAYER {} ;\n", layer);
      write_rectangle(Rect().grown(static_cast<double>(technology.channel_width) / 2), out);
    }
    out.write("END rise\n");
  }
  for (const Macros::Macro& macro : Macros(chip, tracks).all) write_macro(chip, macro, out);
  out.write("\nEND LIBRARY\n");
}

void write_def(const Netlist& chip, std::ostream& stream) {
  const PlainIds ids(chip, mint_words());
  const Tracks tracks(chip.technology());
  Printer out(stream);
  out.print("# mixsynth\nVERSION 5.6 ;\nDESIGN {} ;\nUNITS DISTANCE MICRONS {} ;\n",
            identifier_of(chip.name), database_units(chip));
  out.print("DIEAREA ( 0 0 ) {} ;\n", def_point(chip, {chip.layout().size.x, 0}));
  write_tracks(chip, tracks, out);
  out.write("PROPERTYDEFINITIONS\nNET length_um INTEGER ;\nEND PROPERTYDEFINITIONS\n");
  write_rules(chip, out);
  write_instances(chip, ids, Macros(chip, tracks), out);
  out.print("NETS {} ;\n", chip.channels.size());
  for (const Channel& channel : chip.channels) write_net(chip, ids, channel, out);
  out.write("END NETS\nEND DESIGN\n");
}

}  // namespace netlist
