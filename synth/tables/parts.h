// Which columns of a table of parts are fluids, where `stocks` does not list them all.
#pragma once

#include <vector>

#include "synth/tables/column.h"

namespace synth {

/// Takes the fluids into use. Returns a column of numbers that may be a fluid or not, if there is
/// one.
std::optional<std::size_t> find_unlisted_fluids(const Table& table, std::vector<Column>& columns,
                                                const TableUse& use, Diagnostics& diagnostics);

}  // namespace synth
