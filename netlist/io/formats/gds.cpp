// The mask as GDSII, with a reference for each of the flow's own cells.
#include <cmath>
#include <string>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/gds_cells.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/masks/artwork.h"
#include "netlist/io/masks/region.h"
#include "netlist/model/cells.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

/// The format once allowed 200 points with the first repeated, and some readers still do.
constexpr std::size_t most_boundary_points = 198;
constexpr std::size_t longest_cell_name = 32;

/// A positive real: a power of 16, plus 64, and 56 bits of fraction.
std::string real(double value) {
  int exponent = 0;
  std::frexp(value, &exponent);
  const int power = static_cast<int>(std::ceil(exponent / 4.0));
  return big_endian(static_cast<std::uint64_t>(power) + 64, 1) +
         big_endian(static_cast<std::uint64_t>(std::ldexp(value, 56 - 4 * power)), 7);
}

std::string point_data(GridPoint point) {
  return big_endian(static_cast<std::uint64_t>(point.x), 4) +
         big_endian(static_cast<std::uint64_t>(point.y), 4);
}

void write_reference(const LibraryCell& cell, const Footprint& part, const Artwork& artwork,
                     double enlargement, Printer& out) {
  const Orientation orientation = orientation_of(cell, part).value();
  const Point origin = point_of(cell, orientation, {part.box.x, part.box.y}, {0, cell.size[1]});
  out.write(record_of(Record::reference));
  out.write(record_of(Record::referred_name, cell.name));
  out.write(record_of(Record::transform, big_endian(orientation.mirrored ? mirrored_flag : 0, 2)));
  if (enlargement != 1) out.write(record_of(Record::magnification, real(enlargement)));
  if (orientation.quarter_turns > 0) {
    out.write(record_of(Record::angle, real(90.0 * orientation.quarter_turns)));
  }
  out.write(record_of(Record::points, point_data(artwork.on_grid(vec_of(origin)))));
  out.write(record_of(Record::end_element));
}

void write_layer(std::uint16_t layer, const std::vector<Ring>& polygons, Printer& out) {
  for (const Ring& ring : polygons) {
    std::string points;
    for (std::size_t i = 0; i <= ring.size(); ++i) points += point_data(ring[i % ring.size()]);
    out.write(record_of(Record::boundary));
    out.write(record_of(Record::layer, big_endian(layer, 2)));
    out.write(record_of(Record::datatype, big_endian(0, 2)));
    out.write(record_of(Record::points, points));
    out.write(record_of(Record::end_element));
  }
}

}  // namespace

void write_gds(const Netlist& chip, const WriteOptions& options, std::ostream& stream) {
  const auto steps = static_cast<double>(decimal_grid(chip, options));
  const Artwork artwork(chip, options, steps);
  std::string name = identifier_of(chip.name).substr(0, longest_cell_name);
  const std::string drawings = joined_drawings(chip.technology(), steps, name);

  Printer out(stream);
  out.write(record_of(Record::header, big_endian(600, 2)));
  out.write(record_of(Record::begin_library, fixed_dates()));
  out.write(record_of(Record::library_name, name));
  out.write(record_of(Record::units, real(1 / steps) + real(1 / (steps * 1e6))));
  out.write(drawings);
  out.write(record_of(Record::begin_cell, fixed_dates()));
  out.write(record_of(Record::cell_name, name));
  const auto polygons = [&](const std::vector<Ring>& rings) {
    return fracture(merged(rings), most_boundary_points);
  };
  write_layer(1, polygons(artwork.flow(0)), out);
  write_layer(2, polygons(artwork.flow(1)), out);
  write_layer(3, polygons(artwork.rings_of(artwork.vias())), out);
  write_layer(4, polygons(artwork.rings_of(artwork.ports())), out);
  write_layer(5, {artwork.outline()}, out);
  write_layer(6, polygons(artwork.markings()), out);
  for (const Component& part : chip.components) {
    const auto& cell = chip.technology().cell(part.kind);
    if (!cell) continue;
    const Footprint& footprint = chip.footprint(part);
    cell->drawing.empty()
        ? write_layer(7, {artwork.ring_of(rect_of(footprint.box))}, out)
        : write_reference(*cell, footprint, artwork, artwork.on_grid(1.0) / steps, out);
  }
  out.write(record_of(Record::end_cell));
  out.write(record_of(Record::end_library));
}

}  // namespace netlist
