// One linear program serves two jobs: putting mixers in layers so that channels span few of them,
// and timing the mixers so that channels need little extra length.
#pragma once

#include <cstdint>
#include <vector>

namespace netlist {

/// Asks that `position[to] - position[from]` be at least `least`. Any more is its slack.
struct Gap {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::int64_t least = 0;
  /// Whether the slack is paid for.
  bool costs = true;
};

/// Positions that respect `gaps`, which must be sorted by `to` and have `from` < `to`: each as
/// early as it can be, and then later wherever that alone cuts the slack.
std::vector<std::int64_t> first_positions(std::size_t count, const std::vector<Gap>& gaps);

/// Moves `positions`, which must respect `gaps`, toward the least total slack, and returns true if
/// it got there within `work` steps.
///
/// The dual is a minimum-cost flow, solved by successive shortest paths. The positions are its
/// potentials, so they stay valid and only improve, and it can stop at any time. Boost's solver
/// gives neither the potentials nor an early stop.
bool minimize_slack(const std::vector<Gap>& gaps, std::vector<std::int64_t>& positions,
                    std::int64_t work);

}  // namespace netlist
