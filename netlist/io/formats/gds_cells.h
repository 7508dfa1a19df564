// GDSII is a stream of records, each with its length, its type and big-endian data. A flow's own
// cells are kept as their records, so that all that they hold comes out as it went in.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "netlist/technology.h"

namespace netlist {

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
  path = 0x0900,
  reference = 0x0A00,
  array = 0x0B00,
  layer = 0x0D02,
  datatype = 0x0E02,
  width = 0x0F03,
  points = 0x1003,
  end_element = 0x1100,
  referred_name = 0x1206,
  columns_and_rows = 0x1302,
  transform = 0x1A01,
  magnification = 0x1B05,
  angle = 0x1C05,
  path_type = 0x2102,
  box = 0x2D00,
  begin_extension = 0x3003,
  end_extension = 0x3103,
};

/// In a `transform`.
inline constexpr std::uint16_t mirrored_flag = 0x8000;

std::string big_endian(std::uint64_t value, int bytes);
std::string record_of(Record type, std::string data = "");
/// Two dates, which are fixed so that a chip always gives the same bytes.
std::string fixed_dates();

/// `what()` gives the cause, and its byte if it has one.
class BadDrawing : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The `drawing` of a cell, from a whole file: the structure of its name, and those that it refers
/// to. Throws `BadDrawing` if the file is damaged or lacks one, or the cell exceeds its size.
std::string drawing_in(std::string_view file, const LibraryCell& cell);
/// The same from a drawing that was saved.
std::string checked_drawing(std::string_view drawing, const LibraryCell& cell);

/// The structures of all cells, each once, with so many steps to a micrometre. Throws `BadDrawing`
/// if two that differ have one name. `top` gets underscores until it is none of their names.
std::string joined_drawings(const Technology& technology, double steps_per_um, std::string& top);

}  // namespace netlist
