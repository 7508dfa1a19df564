// What the commas and points of a table mean.
#pragma once

#include "synth/tables/mapping/mapping.h"

namespace synth {

/// Goes by the numbers that can be read only one way, and failing those by the separator.
DecimalMark decimal_mark_of(const Table& table, const Block& block);

/// Reports each number such as 2,500 that was typed without quotes and so became two cells.
void report_cut_numbers(const Table& table, const Block& block, Diagnostics& diagnostics);

}  // namespace synth
