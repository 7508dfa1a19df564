// GDSII: a stream of records, each with its length, its type and big-endian data.
#include <cmath>
#include <string>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/masks/artwork.h"
#include "netlist/io/masks/region.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

/// The format once allowed 200 points with the first repeated, and some readers still do.
constexpr std::size_t most_boundary_points = 198;
constexpr std::size_t longest_name = 32;

/// The record's type, and in the low byte that of its data.
enum class Record : std::uint16_t {
  header = 0x0002,
  begin_library = 0x0102,
  library_name = 0x0206,
  units = 0x0305,
  end_library = 0x0400,
  begin_cell = 0x0502,
  cell_name = 0x0606,
  end_cell = 0x0700,
  boundary = 0x0800,
  layer = 0x0D02,
  datatype = 0x0E02,
  points = 0x1003,
  end_element = 0x1100,
};

std::string big_endian(std::uint64_t value, int bytes) {
  std::string data;
  while (bytes-- > 0) data += static_cast<char>(value >> (8 * bytes) & 0xFF);
  return data;
}

/// A positive real: a power of 16, plus 64, and 56 bits of fraction.
std::string real(double value) {
  int exponent = 0;
  std::frexp(value, &exponent);
  const int power = static_cast<int>(std::ceil(exponent / 4.0));
  return big_endian(static_cast<std::uint64_t>(power) + 64, 1) +
         big_endian(static_cast<std::uint64_t>(std::ldexp(value, 56 - 4 * power)), 7);
}

void write_record(Record type, std::string data, Printer& out) {
  if (data.size() % 2 == 1) data += '\0';
  out.write(big_endian(data.size() + 4, 2) + big_endian(static_cast<std::uint16_t>(type), 2) +
            data);
}

void write_layer(std::uint16_t layer, const std::vector<Ring>& polygons, Printer& out) {
  for (const Ring& ring : polygons) {
    std::string points;
    for (std::size_t i = 0; i <= ring.size(); ++i) {
      const auto [x, y] = ring[i % ring.size()];
      points += big_endian(static_cast<std::uint64_t>(x), 4);
      points += big_endian(static_cast<std::uint64_t>(y), 4);
    }
    write_record(Record::boundary, "", out);
    write_record(Record::layer, big_endian(layer, 2), out);
    write_record(Record::datatype, big_endian(0, 2), out);
    write_record(Record::points, points, out);
    write_record(Record::end_element, "", out);
  }
}

}  // namespace

void write_gds(const Netlist& chip, const WriteOptions& options, std::ostream& stream) {
  const auto steps = static_cast<double>(decimal_grid(chip, options));
  const Artwork artwork(chip, options, steps);
  const std::string name = identifier_of(chip.name).substr(0, longest_name);
  // Two dates, which are fixed so that a chip always gives the same bytes.
  std::string date;
  for (const std::uint64_t field : {2000, 1, 1, 0, 0, 0}) date += big_endian(field, 2);

  Printer out(stream);
  write_record(Record::header, big_endian(600, 2), out);
  write_record(Record::begin_library, date + date, out);
  write_record(Record::library_name, name, out);
  write_record(Record::units, real(1 / steps) + real(1 / (steps * 1e6)), out);
  write_record(Record::begin_cell, date + date, out);
  write_record(Record::cell_name, name, out);
  const auto polygons = [&](const std::vector<Ring>& rings) {
    return fracture(merged(rings), most_boundary_points);
  };
  write_layer(1, polygons(artwork.flow(0)), out);
  write_layer(2, polygons(artwork.flow(1)), out);
  write_layer(3, polygons(artwork.rings_of(artwork.vias())), out);
  write_layer(4, polygons(artwork.rings_of(artwork.ports())), out);
  write_layer(5, {artwork.outline()}, out);
  write_layer(6, polygons(artwork.markings()), out);
  write_record(Record::end_cell, "", out);
  write_record(Record::end_library, "", out);
}

}  // namespace netlist
