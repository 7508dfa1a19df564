// Tables in the shape of a plate: numbers along one side, letters along the other.
#pragma once

#include <span>
#include <vector>

#include "synth/tables/cells/sheet.h"
#include "synth/tables/mapping/use.h"

namespace synth {

/// True if the first of `rows` labels the columns of a plate.
bool starts_plate(std::span<const Row> rows, const TableUse& use);

/// True if `row` starts with the letter of a plate's row.
bool labels_plate_row(const Row& row);

/// The plates that stand under each other from row `first` on, as a header and a row for each well.
/// The first column names the well, and each plate has a column that its caption heads.
std::vector<Row> unfold_plates(std::span<const Row> rows, std::size_t first, const TableUse& use,
                               Diagnostics& diagnostics);

}  // namespace synth
