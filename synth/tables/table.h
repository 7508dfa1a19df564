// Inputs or targets from a spreadsheet's file.
//
// A reading is taken only if it accounts for every cell that could change a value, and no other
// does. Otherwise the refusal gives the `columns` map that would settle it. The steps: cut the file
// into cells (csv, workbook), find the header (header), give each item a row (shapes, reagents),
// settle what each column holds (columns, parts) and its unit (cell_units), and make maps.
#pragma once

#include <string>
#include <vector>

#include "netlist/netlist.h"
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
  /// The one of `fluids` that only fills, if any.
  std::string buffer = {};
};

/// The values of a table's keys in a spec. Either may be null.
struct TableKeys {
  const Node* sheet = nullptr;
  const Node* columns = nullptr;
};

struct ReadTable {
  /// Each as the map that a spec would have for it.
  std::vector<const Node*> items;
  netlist::TableReading reading;
};

ReadTable read_table(std::string name, std::string bytes, TableKeys keys, const TableUse& use,
                     Documents& documents);

}  // namespace synth
