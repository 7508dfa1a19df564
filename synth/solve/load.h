// The cost `load`. A graph that makes more droplets in a cycle discards hardly more of its stocks,
// and needs fewer cycles for a volume.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// A spec with some number of droplets in a cycle, and a graph for it.
struct Batch {
  Spec spec;
  mixgraph::Outcome outcome;

  /// The droplets of stock of the whole run, each times its weight.
  [[nodiscard]] mixgraph::Integer load() const {
    return mixgraph::Integer(outcome.counts.weighted_reactant) * spec.cycles;
  }
};

/// The spec with reactant as its first cost, which is the load at its own droplets.
Spec by_reactant(Spec spec);

/// `smallest`, and then quick searches for ever more droplets, until a graph loads at most `enough`
/// or is well over `most_components`. The last may be a little over that, or over the spec's
/// mixers.
std::vector<Batch> scan_batches(const Batch& smallest, std::size_t most_components,
                                mixgraph::Control control, const mixgraph::Rational& enough = 0);

/// The last of those that a full search may bring down to so many components, or else the first.
const Batch& largest_near(const std::vector<Batch>& batches, std::size_t components);

/// The batches that load less than `smallest` and hold as well, the least first. They have up to
/// twice its components, unless the spec limits the mixers. It proves nothing.
std::vector<Batch> solve_for_load(const Batch& smallest, const mixgraph::Control& control);

/// A sentence, if quick searches show that `minimize: load` would save half or more.
std::optional<std::string> load_advice(const Batch& used, mixgraph::Control control);

}  // namespace synth
