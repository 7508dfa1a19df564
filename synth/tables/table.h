// Inputs or targets from a spreadsheet's file.
//
// Whatever could change a value is used or refused by name, and whatever is guessed gets a notice.
// The steps: cut the file into cells (csv, workbook), find the header (header), give each item a
// row (shapes), settle what each column holds (columns) and its unit (cell_units), and make maps.
#pragma once

#include <string>
#include <vector>

#include "synth/text/words.h"
#include "synth/yaml/node.h"

namespace synth {

/// What the rows of a table are to be.
struct TableUse {
  /// The keys that an item may have.
  Words keys;
  bool of_inputs = false;
  /// False for a blend, and for the inputs of a linear map.
  bool needs_concentration = true;
  /// A blend's table has a column for each fluid, in place of `concentration`.
  bool of_blend = false;
  std::vector<std::string> fluids = {};
  /// No stock has a concentration, so cells are parts, and a column may bring a new fluid.
  bool in_parts = false;
};

/// Each item as the map that a spec would have for it. `sheet` is the value of that key, or null.
std::vector<const Node*> read_table(std::string name, std::string bytes, const Node* sheet,
                                    const TableUse& use, Documents& documents);

}  // namespace synth
