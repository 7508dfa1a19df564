// Cuts delimited text into cells, as RFC 4180 has it and with any separator; or as Markdown has.
#pragma once

#include "synth/tables/cells/sheet.h"

namespace synth {

/// The first `most_rows` rows that are neither empty nor remarks.
Sheet read_delimited(const Source& source, char separator, std::size_t most_rows,
                     Diagnostics& diagnostics);

}  // namespace synth
