// Inputs or targets from a spreadsheet's file.
#pragma once

#include <string>
#include <vector>

#include "synth/yaml/node.h"

namespace synth {

/// The table of a blend has a column for each stock, in place of `concentration`.
struct BlendColumns {
  std::vector<std::string> fluids;
  /// No stock has a concentration, so cells are parts, and a column may bring a new fluid.
  bool in_parts = false;
};

/// Each row as the map that a spec would have for it. `blend` is null for the other jobs.
std::vector<const Node*> read_table(std::string name, std::string bytes, const BlendColumns* blend,
                                    Documents& documents);

}  // namespace synth
