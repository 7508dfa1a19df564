// Brings a table to the shape in which each item has a row.
#pragma once

#include "synth/tables/header.h"

namespace synth {

/// Takes a plate, a blend's plate for each fluid, a table with a column for each item, and a blend
/// with a row for each reagent of each target. Any other table stays as it is, but for a row of
/// units under its header, which joins the header.
void reshape(Table& table, const Vocabulary& vocabulary, const TableUse& use,
             Diagnostics& diagnostics);

}  // namespace synth
