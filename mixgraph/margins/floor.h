// What the stated errors rule out, with no search. docs/theory/proofs.md gives the arguments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "mixgraph/problem.h"

namespace mixgraph {

struct MixerFloor {
  /// No graph with fewer holds the tolerance of `target`.
  std::int64_t mixers = 0;
  std::size_t target = 0;
};

/// The highest floor of any target.
MixerFloor mixer_floor(const Problem& stated);

/// The problem without the part of each tolerance that its dispense error is sure to take. A graph
/// that holds also serves these targets, with no errors.
Problem less_dispenses(Problem problem);

/// Why no graph within the problem's limits holds its tolerances, if that can be proved.
std::optional<std::string> refute_margins(const Problem& problem, const MixerFloor& floor);

}  // namespace mixgraph
