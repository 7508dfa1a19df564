// Refuses a job that would run away, before the work starts.
#pragma once

#include <cstddef>

#include "mixgraph/analysis.h"
#include "synth/spec.h"

namespace synth {

/// What the files that were asked for take for each mixer, by the table of writers.
struct FileSizes {
  std::size_t all = 0;
  /// Zero if no netlist is written.
  std::size_t netlist = 0;
};

/// Throws `BadInput` if, by an estimate of its graph, the chip would not fit in memory, its files
/// would be too large, or its netlist could not be read back.
void require_workable_size(const Spec& spec, const FileSizes& sizes = {});

/// The same for memory, once the graph is known.
void require_workable_graph(const Spec& spec, const mixgraph::Counts& counts);

/// Throws `BadInput` if it is proved that every graph has more parts than the router takes.
void require_routable_size(const Spec& spec);

}  // namespace synth
