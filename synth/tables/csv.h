// Cuts delimited text into cells, as RFC 4180 has it and with any separator; or as Markdown has.
#pragma once

#include <cstddef>

#include "synth/tables/sheet.h"

namespace synth {

class RowReader {
 public:
  RowReader(const Source& source, char separator) : source_(source), separator_(separator) {}

  /// The next row that is neither empty nor a comment; empty at the end.
  Row next();

  /// The first of the comments that were passed over.
  [[nodiscard]] const std::vector<Row>& remarks() const { return remarks_; }

 private:
  Cell cell();

  const Source& source_;
  char separator_;
  std::size_t at_ = 0;
  bool is_markdown_ = false;
  std::vector<Row> remarks_;
};

}  // namespace synth
