// DXF of release 12, which every CAD program reads: closed polylines and circles, in millimetres.
#include <array>
#include <cmath>
#include <span>
#include <string>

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

class Dxf {
 public:
  Dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream)
      : chip_(chip),
        outline_(outline_of(chip)),
        steps_per_um_(decimal_grid(chip, options)),
        artwork_(chip, options, static_cast<double>(steps_per_um_)),
        out_(stream) {}

  void write() {
    write_header();
    out_.write("0\nSECTION\n2\nENTITIES\n");
    write_shapes("FLOW0", artwork_.flow(0));
    write_shapes("FLOW1", artwork_.flow(1));
    for (const Disc& via : artwork_.vias()) write_circle("VIAS", via);
    for (const Disc& port : artwork_.ports()) write_circle("PORTS", port);
    if (outline_.is_round) {
      write_circle("OUTLINE", {outline_.size * 0.5, outline_.size.x / 2});
    } else {
      write_ring("OUTLINE", artwork_.outline());
    }
    write_shapes("LABELS", artwork_.markings());
    for (const Component& part : chip_.components) {
      if (is_cell(chip_, part)) {
        write_ring("CELLS", artwork_.ring_of(rect_of(chip_.footprint(part).box)));
      }
    }
    out_.write("0\nENDSEC\n0\nEOF\n");
  }

 private:
  /// Exactly, so that polygons which share a point still do.
  void write_length(int code, std::int64_t steps) {
    const std::int64_t nanometres = steps * (1000 / steps_per_um_);
    out_.print("{}\n{}.{:06}\n", code, nanometres / 1'000'000, nanometres % 1'000'000);
  }

  void write_point(GridPoint point) {
    write_length(10, point.x);
    write_length(20, point.y);
  }

  void write_header() {
    const auto used = std::span(layer_colours)
                          .first(layer_colours.size() - (chip_.technology().has_cells() ? 0 : 1));
    out_.write(
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n"
        "9\n$EXTMIN\n10\n0\n20\n0\n30\n0\n9\n$EXTMAX\n");
    write_point(artwork_.on_grid(Vec{outline_.size.x, 0}));
    out_.print(
        "30\n0\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
        "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
        "0\nTABLE\n2\nLAYER\n70\n{}\n",
        used.size());
    for (const auto& [name, colour] : used) {
      out_.print("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, colour);
    }
    out_.write("0\nENDTAB\n0\nENDSEC\n");
  }

  void write_ring(std::string_view layer, const Ring& ring) {
    out_.print("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n", layer);
    for (const GridPoint point : ring) {
      out_.print("0\nVERTEX\n8\n{}\n", layer);
      write_point(point);
    }
    out_.print("0\nSEQEND\n8\n{}\n", layer);
  }

  void write_shapes(std::string_view layer, const std::vector<Ring>& rings) {
    for (const Ring& ring : fracture(merged(rings), most_points)) write_ring(layer, ring);
  }

  void write_circle(std::string_view layer, const Disc& disc) {
    out_.print("0\nCIRCLE\n8\n{}\n", layer);
    write_point(artwork_.on_grid(disc.centre));
    write_length(40, std::llround(artwork_.on_grid(disc.radius)));
  }

  const Netlist& chip_;
  Outline outline_;
  std::int64_t steps_per_um_;
  Artwork artwork_;
  Printer out_;
};

}  // namespace

void write_dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream) {
  Dxf(chip, options, stream).write();
}

}  // namespace netlist
