// Finds a table's separator and header, and what its columns hold.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "synth/spec/csv.h"
#include "synth/spec/table.h"

namespace synth {

struct Column {
  enum class Role : std::uint8_t { unknown, key, fluid };

  Role role = Role::unknown;
  /// The item's key, the fluid's name, or else the heading without its unit.
  std::string name;
  /// From a heading such as "Concentration (µM)".
  std::string unit;
  Cell heading;
};

struct Header {
  char separator = ',';
  /// The rows above it, such as a title.
  std::size_t rows_above = 0;
  std::vector<Column> columns;
};

/// Of the first rows under each separator, the one with the most headings that are known.
Header find_header(const Source& source, const BlendColumns* blend);

}  // namespace synth
