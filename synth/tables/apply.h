// Makes the items of a table by a mapping. Nothing is guessed here.
#pragma once

#include "synth/tables/mapping/mapping.h"
#include "synth/tables/table.h"

namespace synth {

/// What a reading says of a column that is in no block.
inline constexpr std::string_view left_out = "left out";

/// Records an error for each row that cannot be read, and refuses a mapping that gives no items.
/// The reading has the shape and the columns.
ReadTable apply_mapping(const Mapping& mapping, const Table& table, const Vocabulary& vocabulary,
                        Documents& documents);

}  // namespace synth
