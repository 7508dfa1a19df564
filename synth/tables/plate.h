// Tables in the shape of a plate: numbers along one side, letters along the other.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/sheet.h"
#include "synth/tables/table.h"

namespace synth {

/// True if `row` labels the columns of a plate whose first row is `next`.
bool starts_plate(const Row& row, const Row& next, const TableUse& use);

/// True if `row` starts with the letter of a plate's row.
bool labels_plate_row(const Row& row);

struct Well {
  /// Such as "A1".
  std::string name;
  Cell cell;
};

struct Plate {
  /// What stands in its corner, or else alone in the row above it. Its text may be empty.
  Cell caption;
  /// What stands alone in the row above it, if its corner is not empty.
  std::optional<Cell> title;
  /// Row by row, without the empty ones.
  std::vector<Well> wells;
};

/// The plates that stand under each other in `rows`, the first of which starts one or is a caption.
std::vector<Plate> read_plates(const std::vector<Row>& rows, const TableUse& use);

}  // namespace synth
