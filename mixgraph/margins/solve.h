// Finds a graph whose targets hold their tolerances at every choice of the stated errors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// The problem's split or dispense error must be over 0. Every graph that it offers has been proved
/// to hold. If there is none, a remark says which targets fail in the nearest, and the search gets
/// a tolerance to try.
void solve_with_margins(Search& search);

/// For a `mix`, or a `dilute` or `blend` of one target: a graph that is proved to hold, whatever
/// the limits. Nothing if it takes too large a pool.
std::optional<MixingGraph> mix_in_rounds(const Problem& problem, Budget& budget);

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
