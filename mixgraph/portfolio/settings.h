// How much work each search gets, in one place. A unit of work is about ten nanoseconds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mixgraph/core/budget.h"

namespace mixgraph::settings {

/// For a dilution or a blend in all: about 0.1 s, 4 s and a minute on two cores.
inline constexpr PerEffort dilution_work = {12'000'000, 400'000'000, 6'000'000'000};
/// One droplet has a small space of graphs, which exhaustive search mostly settles.
inline constexpr PerEffort one_droplet_work = {500'000, 18'000'000, 20'000'000};
/// That space doubles with each bit, and so does the work, up to this factor.
inline constexpr PerEffort one_droplet_growth = {4, 8, 120};
/// For each of a pool's four openings, for its search by relations, and for a `reach`.
inline constexpr PerEffort pool_work = {3'000'000, 100'000'000, 1'400'000'000};
inline constexpr PerEffort relation_work = {3'000'000, 100'000'000, 1'000'000'000};
inline constexpr PerEffort reach_work = {10'000'000, 240'000'000, 4'000'000'000};

/// For the most accurate graph of one size, among a job's choices.
inline constexpr PerEffort tightening_work = {15'000'000, 200'000'000, 2'000'000'000};

/// Exhaustive search never ends on a graph of more.
inline constexpr std::size_t exhaustible_mixers = 24;

/// The classes of job that different searches win. A series has two fluids, and is sized by its
/// droplets. A blend is sized by its targets.
enum class JobClass : std::uint8_t {
  shallow_series,        ///< Of least depth
  small_series,          ///< Of fewest mixers or components
  thrifty_series,        ///< Of least waste or reactant, or still over a limit
  thrifty_loose_series,  ///< The same with a tolerance
  blend,                 ///< Of many fluids, and not a plate
};

/// The percent of `dilution_work` for each search. Units differ a little in speed, so a row need
/// not add up to a hundred.
struct WorkShares {
  JobClass job;
  std::size_t up_to;
  std::int64_t pouring;
  std::int64_t backward;
  std::int64_t forward;
  std::int64_t annealing;
};

inline constexpr std::size_t any_size = SIZE_MAX;

/// A job takes the first row of its class that it fits.
inline constexpr auto work_shares = std::to_array<WorkShares>({
    // No beam steers by depth.
    {JobClass::shallow_series, any_size, 0, 0, 0, 100},
    // The annealer is best at size, and settles a small graph early. The backward beam holds every
    // open need, so it suits a few targets; the forward beam gives a long series a good start.
    {JobClass::small_series, 8, 0, 10, 0, 80},
    {JobClass::small_series, 30, 0, 10, 0, 100},
    {JobClass::small_series, any_size, 0, 0, 20, 110},
    // The beams are best at waste, until the forward one gets too narrow for hundreds of targets.
    {JobClass::thrifty_series, 4, 0, 40, 10, 50},
    {JobClass::thrifty_series, 8, 0, 40, 30, 40},
    {JobClass::thrifty_series, 14, 0, 60, 50, 10},
    {JobClass::thrifty_series, 30, 0, 30, 80, 10},
    {JobClass::thrifty_series, 150, 0, 0, 110, 10},
    {JobClass::thrifty_series, any_size, 0, 0, 50, 50},
    // Only the annealer can spend a tolerance inside the graph.
    {JobClass::thrifty_loose_series, 30, 0, 20, 30, 50},
    {JobClass::thrifty_loose_series, any_size, 0, 0, 50, 50},
    // The pouring beam packs all targets into a word, and weakens with each.
    {JobClass::blend, 2, 40, 0, 0, 60},
    {JobClass::blend, 3, 20, 0, 0, 80},
    {JobClass::blend, any_size, 0, 0, 0, 100},
});

}  // namespace mixgraph::settings
