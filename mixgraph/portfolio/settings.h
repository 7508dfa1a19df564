// How much work each search gets, in one place. A unit of work is about ten nanoseconds.
//
// What depends on the size of a job is a `Curve`, which runs straight between its points and level
// past them, so that one target more never changes the work abruptly.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "mixgraph/control.h"

namespace mixgraph::settings {

struct PerEffort {
  std::int64_t fast;
  std::int64_t standard;
  std::int64_t max;

  [[nodiscard]] constexpr std::int64_t at(Effort effort) const {
    return std::array{fast, standard, max}[static_cast<std::size_t>(effort)];
  }
};

struct Point {
  std::int64_t size;
  std::int64_t value;
};

/// By rising size.
template <std::size_t Count>
struct Curve {
  std::array<Point, Count> points;

  [[nodiscard]] constexpr std::int64_t at(std::size_t job_size) const {
    const auto size = static_cast<std::int64_t>(job_size);
    if (size <= points[0].size) return points[0].value;
    for (std::size_t i = 1; i < Count; ++i) {
      const auto [left, right] = std::array{points[i - 1], points[i]};
      if (size < right.size) {
        return left.value +
               (right.value - left.value) * (size - left.size) / (right.size - left.size);
      }
    }
    return points.back().value;
  }
};

template <std::size_t Count>
constexpr Curve<Count> curve(const Point (&points)[Count]) {
  return {std::to_array(points)};
}

/// A setting that runs between two kinds of graph.
struct Span {
  double from;
  double to;

  [[nodiscard]] constexpr double at(double share) const { return from + (to - from) * share; }
};

// Dilutions and blends.

/// In all, for a job of up to a hundred droplets: about 0.1 s, 4 s and a minute on two cores.
inline constexpr PerEffort dilution_work = {12'000'000, 400'000'000, 6'000'000'000};
/// Percent of that by target droplets, so that each mixer of a large graph still gets some moves.
/// The greatest effort has enough as it is.
inline constexpr auto work_by_droplets = curve({{100, 100}, {400, 400}});
/// Percent of the greatest effort by mixers. A small graph is settled long before the end.
inline constexpr auto max_work_by_mixers = curve({{12, 17}, {20, 100}});
/// Percent of the work where there are tolerances or many fluids, whose units take longer.
inline constexpr std::int64_t slow_unit_percent = 80;

/// One droplet has a small space of graphs, which exhaustive search mostly settles.
inline constexpr PerEffort one_droplet_work = {500'000, 18'000'000, 20'000'000};
/// That space doubles with each bit, and so does the work from `easy_bits` on, up to this factor.
inline constexpr std::size_t easy_bits = 10;
inline constexpr PerEffort one_droplet_growth = {4, 8, 120};
/// Past so many bits exhaustive search no longer ends, and the backward beam joins in.
inline constexpr std::size_t exhaustible_bits = 12;

/// The work is divided by these for exhaustive search. It first has a quick look, which is longer
/// where the graph has few more mixers than its depth; and a last one where the graph is small
/// enough.
inline constexpr std::int64_t first_look_at_small = 100;
inline constexpr std::int64_t first_look_at_large = 2000;
inline constexpr std::int64_t last_look = 24;
inline constexpr std::size_t exhaustible_mixers = 24;

// The percent of the work for each search. Units differ a little in speed, so these need not add up
// to a hundred.

/// Fewest mixers or components of two fluids, by mixers. The annealer is best at these, and settles
/// a small graph early.
inline constexpr auto size_annealing = curve({{28, 60}, {36, 80}});
/// By droplets. The backward beam holds every open need, so it suits only a few.
inline constexpr auto mixers_backward = curve({{7, 10}, {9, 0}});
inline constexpr std::int64_t mixers_forward = 10;
inline constexpr auto components_backward = curve({{20, 10}, {40, 0}});
inline constexpr auto components_forward = curve({{20, 10}, {40, 20}});
/// The percent of its share that the forward beam keeps past the least effort, by droplets. On a
/// short series it gives the annealer a start, and then never beats it.
inline constexpr auto later_forward = curve({{20, 0}, {40, 100}});

/// Least waste or reactant of two fluids, by droplets. The beams are best at these: the backward
/// one on a few targets, and the forward one on many, until it gets too narrow for hundreds.
inline constexpr auto waste_backward =
    curve({{7, 40}, {9, 60}, {12, 60}, {17, 30}, {20, 30}, {40, 0}});
inline constexpr auto waste_forward = curve({{3, 10},
                                             {5, 30},
                                             {7, 30},
                                             {9, 50},
                                             {12, 50},
                                             {17, 80},
                                             {20, 80},
                                             {40, 110},
                                             {100, 110},
                                             {200, 50}});
inline constexpr auto waste_annealing =
    curve({{3, 50}, {5, 40}, {7, 40}, {9, 10}, {100, 10}, {200, 50}});
/// The same with a tolerance, which only the annealer can spend inside the graph.
inline constexpr auto loose_waste_backward = curve({{20, 20}, {40, 0}});
inline constexpr auto loose_waste_forward = curve({{20, 30}, {40, 50}});
inline constexpr std::int64_t loose_waste_annealing = 50;

/// Blends, by targets. The pouring beam packs all targets into a word, and does not steer by depth.
inline constexpr auto blend_pouring = curve({{2, 40}, {4, 0}});
inline constexpr std::int64_t depth_pouring = 20;

/// The annealer's temperature in percent, by mixers. A tolerance offers a small graph more ways
/// down, so it bears more heat. A large graph gets too few moves for each mixer to recover from
/// much.
inline constexpr auto exact_heat = curve({{240, 100}, {320, 75}});
inline constexpr auto loose_series_heat = curve({{80, 125}, {120, 50}});
inline constexpr auto loose_blend_heat = curve({{80, 125}, {120, 85}});

namespace plates {

/// The plate annealer's percent of `dilution_work` for a blend, by droplets: about 5 s on two cores
/// for a plate of 96, and 12 s for one of 384. The annealer on a grid takes its work out of that.
inline constexpr auto blend_work = curve({{100, 200}, {400, 480}});
/// The percent of its work that the annealer on a grid keeps on a plate past the least effort, by
/// mixers. It wins some small plates, and for longer the exact ones, where its exchanges count.
inline constexpr auto loose_grid_annealing = curve({{120, 100}, {150, 0}});
inline constexpr auto exact_grid_annealing = curve({{200, 100}, {400, 0}});
/// For two fluids with a tolerance, by mixers. The other searches settle small series, and leave
/// little in one so long that its targets are all near each other.
inline constexpr auto series_work = curve({{45, 0}, {65, 50}, {1000, 50}, {2000, 0}});

/// Short, cool waves come first.
inline constexpr int descents = 3;
inline constexpr std::int64_t descent_percent = 2;
inline constexpr double descent_warmth = 0.3;
/// Cool waves also come last, from the best graph.
inline constexpr int coolings = 2;
inline constexpr std::int64_t cooling_percent = 24;
inline constexpr double cooling_warmth = 0.35;
/// Times the square of the mixers: the work that is enough for a wave. More goes into more runners.
inline constexpr std::int64_t wave_work = 4000;
inline constexpr std::size_t max_runners = 64;

/// How rich in spares a graph is, in percent, by its waste for each hundred mixers. A dense grid
/// wastes little, and moves only if it is paid to keep spares. Deep dilutions and scattered blends
/// have plenty, and need long searches among them.
inline constexpr auto richness = curve({{10, 0}, {25, 100}});
inline constexpr Span loose_price = {-50, 20};
inline constexpr Span feed_steps = {140, 600};
/// How warm a wave is, in percent, by mixers: for a rich graph, and for any. A large graph does not
/// recover from heat.
inline constexpr auto rich_warmth = curve({{150, 100}, {400, 0}});
inline constexpr auto small_warmth = curve({{30, 100}, {130, 0}});
inline constexpr Span first_heat = {22, 50};
inline constexpr Span last_heat = {12, 27};
/// The depth that a graph may have, unless its targets need nearly as much. More saves no mixers,
/// and makes a chip's channels longer.
inline constexpr int roomy_depth = 28;
inline constexpr int extra_depth = 5;

}  // namespace plates

// Structure.

/// The percent of the work for the halves that a plate is built from; and for the annealer on a
/// grid after that, where there are too many fluids for the plate annealer. With so many its units
/// take several times as long, and it gains about a hundredth.
inline constexpr std::int64_t halves_percent = 50;
inline constexpr std::int64_t annealing_after_axes = 10;
/// Groups of wells with the same fluids are solved apart if they have so many targets on average.
/// Smaller ones lose more by making their own dilutions than they gain by sharing a search.
inline constexpr std::size_t min_block_targets = 8;
/// Where parts are solved apart and then annealed together, the percent of the work for each step.
inline constexpr std::int64_t joining_percent = 50;
/// The most fluids, such as a buffer, a solvent and an anchor drug, that parts may have in common.
inline constexpr std::size_t max_common_fluids = 3;
/// A plate of more targets is cut into regions, since a move gets slower with the size of the
/// graph.
inline constexpr std::size_t max_region_targets = 800;

// Pools.

/// For each of four openings. The least effort goes by the droplets, up to `fast_pool_droplets`.
inline constexpr PerEffort pool_work = {3'000'000, 100'000'000, 1'400'000'000};
inline constexpr std::int64_t fast_pool_droplets = 50;
/// For the search by relations.
inline constexpr PerEffort relation_work = {3'000'000, 100'000'000, 1'000'000'000};
inline constexpr PerEffort reach_work = {10'000'000, 240'000'000, 4'000'000'000};

}  // namespace mixgraph::settings
