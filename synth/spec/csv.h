// Cuts delimited text into cells, as RFC 4180 has it and with any separator.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "synth/text/source.h"

namespace synth {

struct Cell {
  /// Without its quotes, and trimmed.
  std::string text;
  Place place;
  /// Its opening quote is never closed, or has text after its closing one.
  bool broken = false;
};

using Row = std::vector<Cell>;

class RowReader {
 public:
  RowReader(const Source& source, char separator) : source_(source), separator_(separator) {}

  /// The next row that is neither empty nor a comment, without its last empty cells; empty at the
  /// end.
  Row next();

 private:
  Cell cell();

  const Source& source_;
  char separator_;
  std::size_t at_ = 0;
};

}  // namespace synth
