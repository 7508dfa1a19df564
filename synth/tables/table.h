// Inputs or targets from a spreadsheet's file.
//
// The file is cut into cells (cells/). A mapping says what each column holds (mapping/): it is the
// spec's `columns`, or else it is proposed. A proposal that is in doubt is refused, and printed as
// the `columns` to paste. Applying a mapping makes the items, and guesses nothing.
#pragma once

#include "netlist/netlist.h"
#include "synth/tables/mapping/use.h"

namespace synth {

struct ReadTable {
  /// Each as the map that a spec would have for it.
  std::vector<const Node*> items;
  netlist::TableReading reading;
};

ReadTable read_table(const std::string& name, const std::string& bytes, TableKeys keys,
                     const TableUse& use, Documents& documents);

}  // namespace synth
