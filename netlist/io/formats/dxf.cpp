// DXF of release 12, which every CAD program reads: closed polylines and circles, in millimetres.
#include <array>
#include <cmath>
#include <span>

#include "netlist/io/formats/formats.h"
#include "netlist/io/masks/artwork.h"
#include "netlist/io/masks/region.h"
#include "netlist/model/shapes.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

/// Older programs count a polyline's vertices in 16 bits.
constexpr std::size_t most_points = 30'000;

/// With AutoCAD's numbers for blue, magenta, red, green, black, grey and cyan.
constexpr std::array<std::pair<std::string_view, int>, 7> layer_colours = {{{"FLOW0", 5},
                                                                            {"FLOW1", 6},
                                                                            {"VIAS", 1},
                                                                            {"PORTS", 3},
                                                                            {"OUTLINE", 7},
                                                                            {"LABELS", 8},
                                                                            {"CELLS", 4}}};

void write_dxf_header(std::string_view far_corner, bool has_cells, Printer& out) {
  const auto used = std::span(layer_colours).first(layer_colours.size() - (has_cells ? 0 : 1));
  out.print(
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n"
      "9\n$EXTMIN\n10\n0\n20\n0\n30\n0\n9\n$EXTMAX\n{}"
      "30\n0\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
      "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
      "0\nTABLE\n2\nLAYER\n70\n{}\n",
      far_corner, used.size());
  for (const auto& [name, colour] : used) {
    out.print("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, colour);
  }
  out.write("0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
}

}  // namespace

void write_dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream) {
  const std::int64_t steps_per_um = decimal_grid(chip, options);
  const Artwork artwork(chip, options, static_cast<double>(steps_per_um));
  Printer out(stream);
  // Exactly, so that polygons which share a point still do.
  const auto length = [&](int code, std::int64_t steps) {
    const std::int64_t nanometres = steps * (1000 / steps_per_um);
    return fmt::format("{}\n{}.{:06}\n", code, nanometres / 1'000'000, nanometres % 1'000'000);
  };
  const auto place = [&](GridPoint point) { return length(10, point.x) + length(20, point.y); };
  const auto polyline = [&](std::string_view layer, const Ring& ring) {
    out.print("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n", layer);
    for (const GridPoint point : ring) out.print("0\nVERTEX\n8\n{}\n{}", layer, place(point));
    out.print("0\nSEQEND\n8\n{}\n", layer);
  };
  const auto shapes = [&](std::string_view layer, const std::vector<Ring>& rings) {
    for (const Ring& ring : fracture(merged(rings), most_points)) polyline(layer, ring);
  };
  const auto circle = [&](std::string_view layer, const Disc& disc) {
    out.print("0\nCIRCLE\n8\n{}\n{}{}", layer, place(artwork.on_grid(disc.centre)),
              length(40, std::llround(artwork.on_grid(disc.radius))));
  };

  const Outline outline = outline_of(chip);
  write_dxf_header(place(artwork.on_grid(Vec{outline.size.x, 0})), chip.technology().has_cells(),
                   out);
  shapes("FLOW0", artwork.flow(0));
  shapes("FLOW1", artwork.flow(1));
  for (const Disc& via : artwork.vias()) circle("VIAS", via);
  for (const Disc& port : artwork.ports()) circle("PORTS", port);
  outline.is_round ? circle("OUTLINE", {outline.size * 0.5, outline.size.x / 2})
                   : polyline("OUTLINE", artwork.outline());
  shapes("LABELS", artwork.markings());
  for (const Component& part : chip.components) {
    if (is_cell(chip, part)) polyline("CELLS", artwork.ring_of(rect_of(chip.footprint(part).box)));
  }
  out.write("0\nENDSEC\n0\nEOF\n");
}

}  // namespace netlist
