// A blend's table whose fluids are named down a column.
#pragma once

#include "synth/tables/header.h"

namespace synth {

/// Gives each target a row, if the table has a row for each reagent, or for each reagent of each
/// target. Any other table stays as it is.
void gather_reagents(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                     Diagnostics& diagnostics);

}  // namespace synth
