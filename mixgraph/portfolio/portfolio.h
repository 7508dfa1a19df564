// What runs when. Each function works on a `Search`, and offers it the graphs that it finds.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/core/search.h"
#include "mixgraph/core/sorting.h"

namespace mixgraph {

// The jobs.

/// The paper's construction. With a tolerance it stops once every droplet is close enough, and a
/// pool that cannot be mixed exactly gets its extremes mixed until it is.
void solve_by_safe_pairs(Search& search);

/// For a `mix`. Starts from that, and searches for smaller graphs and for proofs.
void solve_pool(Search& search);

/// Searches exhaustively, and where that is too slow by beam and by annealing. Whether targets can
/// be reached is not known to be decidable, so this may find neither a graph nor a proof.
void solve_reach(Search& search);

/// For a `dilute` or a `blend`. Sets aside the blanks, and solves apart the targets that share few
/// fluids.
void solve_dilution(Search& search);

/// For a piece that does not fall apart. Starts from the published methods, with their droplets
/// shared, and then improves on the best by beam, by annealing and by exhaustive search.
void solve_in_one_piece(Search& search);

/// For a `blend` with steps. Solves it stage by stage in several ways, and then anneals the whole.
void solve_steps(Search& search);

/// The same once, with `solve` for each stage.
void make_in_steps(Search& search, void (*solve)(Search&));

// Ways to cut a job whose targets fix shares.

/// A plate of more targets is cut into regions, since a move gets slower with the graph's size.
inline constexpr std::size_t max_region_targets = 800;

/// With more, the annealer's moves are several times as slow, and gain a hundredth.
inline constexpr std::size_t max_plate_fluids = 17;

struct Partition {
  /// The targets of each group, in their own order.
  std::vector<Indices> groups;
  /// No droplet of any graph can serve two groups.
  bool is_independent = false;
};

/// Groups that share only the commonest fluids; or else, for a plate that is too much for the
/// annealer, blocks of wells with the same fluids or compact regions; or else one group.
Partition partition_of(const Problem& problem);

/// The fluids that any of these targets may hold, in rising order.
Indices fluids_of(const Problem& problem, const Indices& targets);

/// Offers a blend that is built from its axes, whose halves are searched with at most this effort.
/// Returns whether there is one.
bool build_from_axes(Search& search, Effort effort);

// The heuristic searches. Each divides `work` among its tasks, and does nothing if it does not suit
// the problem. The annealer starts from the best graph and from `plain`, which may break a limit.

void improve_forward(Search& search, std::int64_t work);
void improve_backward(Search& search, std::int64_t work);
void improve_by_pouring(Search& search, std::int64_t work);
void improve_by_annealing(Search& search, const MixingGraph& plain, std::int64_t work);

// What each of their tasks works toward.

/// The cost that a task steers by: the first that is still open, or one that a limit is on.
Cost aim_of(const Search& search, std::size_t task);

/// In the units of `mixer_price`.
int input_price(const Search& search, Cost cost, const Fluid& fluid);

}  // namespace mixgraph
