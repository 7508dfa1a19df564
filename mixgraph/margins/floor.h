// What uneven splits rule out, with no search. docs/theory/proofs.md gives both arguments.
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

/// The highest floor of any target. The problem's split error must be over 0.
MixerFloor mixer_floor(const Problem& problem);

/// Why no graph within the problem's limits holds its tolerances, if that can be proved.
std::optional<std::string> refute_margins(const Problem& problem, const MixerFloor& floor);

}  // namespace mixgraph
