// Searches for what a problem cannot state: the most accuracy, the least area and the least load.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// For each of the rising `sizes`, in components, gives `take` the graph with the least worst error
/// on the spec's device. This is the search of `tolerance: tightest`, except that each size goes on
/// from the last, and that rounding alone stays within the spec's tolerances. The annealer judges
/// that in floating point, so the caller must check each graph.
void tighten(const Spec& spec, const mixgraph::MixingGraph& start,
             const std::vector<std::size_t>& sizes, const mixgraph::Control& control,
             const std::function<void(const mixgraph::MixingGraph&)>& take);

/// The graph whose routed chip needs the least area, and no more than the spec's `smallest`. It
/// proves nothing. Throws `netlist::Unroutable` for a technology that has no routed chips.
mixgraph::Outcome solve_for_area(const Spec& spec, const mixgraph::Outcome& smallest,
                                 const mixgraph::Control& control);

/// A sentence, if one quick search shows that `minimize: area` would save much.
std::vector<std::string> area_advice(const Spec& spec, const mixgraph::Outcome& used,
                                     const mixgraph::Control& control);

/// A spec with some number of droplets in a cycle, and a graph for it. One that makes more discards
/// hardly more of its stocks, and needs fewer cycles for a volume.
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
                                const mixgraph::Control& control,
                                const mixgraph::Rational& enough = 0);

/// The last of those that a full search may bring down to so many components, or else the first.
const Batch& largest_near(const std::vector<Batch>& batches, std::size_t components);

/// The batches that load less than `smallest` and hold as well, the least first. They have up to
/// twice its components, unless the spec limits the mixers. It proves nothing.
std::vector<Batch> solve_for_load(const Batch& smallest, const mixgraph::Control& control);

/// A sentence, if quick searches show that `minimize: load` would save half or more.
std::vector<std::string> load_advice(const Batch& used, const mixgraph::Control& control);

}  // namespace synth
