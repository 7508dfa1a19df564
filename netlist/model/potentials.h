// Difference constraints with the least total slack. One linear program serves two jobs: putting
// mixers in ranks so that channels span few of them, and timing the mixers so that channels need
// little extra length.
#pragma once

#include <cstdint>
#include <vector>

namespace netlist {

/// Asks that `potential[to] - potential[from]` be at least `least`. Any more is its slack.
struct Separation {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::int64_t least = 0;
  /// Whether the slack is paid for.
  bool costs = true;
};

/// Potentials that respect `arcs`, which must be sorted by `to` and have `from` < `to`: each as
/// low as it can be, and then higher wherever that alone cuts the slack.
std::vector<std::int64_t> feasible_potentials(std::size_t count,
                                              const std::vector<Separation>& arcs);

/// Moves `potentials`, which must respect `arcs`, toward the least total slack, and returns true if
/// it got there within `work` steps.
///
/// The dual is a minimum-cost flow, solved by successive shortest paths. Its potentials stay valid
/// and only improve, so it can stop at any time. Boost's solver gives neither the potentials nor an
/// early stop.
bool minimize_slack(const std::vector<Separation>& arcs, std::vector<std::int64_t>& potentials,
                    std::int64_t work);

}  // namespace netlist
