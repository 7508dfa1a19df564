#include "mixgraph/exact/exhaust.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "mixgraph/exact/explore.h"
#include "mixgraph/proofs/proofs.h"

namespace mixgraph {
namespace {

using Count = std::int64_t;
constexpr Count no_cap = Count{1} << 61;
constexpr std::size_t max_starts = 5000;
constexpr Count max_mixers_tried = 400;

Count cap_of(std::optional<std::size_t> limit) {
  return limit ? static_cast<Count>(*limit) : no_cap;
}

/// The most of each cost that the limits allow.
CostVector caps_of(const Problem& problem) {
  CostVector caps;
  caps.values.fill(no_cap);
  caps[Cost::depth] = cap_of(problem.limits.depth);
  caps[Cost::mixers] = cap_of(problem.limits.mixers);
  caps[Cost::waste] = cap_of(problem.limits.waste);
  return caps;
}

int max_depth_of(const CostVector& caps) {
  return caps[Cost::depth] < max_mixers_tried ? static_cast<int>(caps[Cost::depth]) : endless;
}

Start whole_pool(const Problem& problem, Count max_used) {
  Start start{{}, max_used};
  for (const Fluid& fluid : problem.fluids) start.droplets.push_back(cap_of(fluid.supply));
  return start;
}

/// Nothing if the search is finished, or the problem too large.
std::optional<Grid> grid_for(const Search& search, std::size_t max_bits) {
  if (search.finished()) return std::nullopt;
  const Problem& problem = search.problem;
  const std::optional<std::size_t> room = max_grid_bits(problem);
  const std::size_t pool =
      search.traits.has_fixed_pool ? problem.supplied_droplets().size() : problem.target_droplets();
  if (!room || pool > max_explored_droplets || *room < search.least_depth()) return std::nullopt;
  const bool narrow = search.traits.has_many_lanes && search.least_depth() < 25;
  return grid_of(problem, std::min({*room, max_bits, narrow ? narrow_lane_bits : *room}));
}

/// Whether some graph keeps all of `caps`.
class CappedSearch {
 public:
  CappedSearch(const Search& search, const CostVector& caps)
      : problem_(search.problem),
        has_fixed_pool_(search.traits.has_fixed_pool),
        caps_(caps),
        wanted_(static_cast<Count>(problem_.target_droplets())),
        min_inputs_(wanted_ + search.proved.bounds[Cost::waste]),
        min_mixers_(search.proved.bounds[Cost::mixers]) {
    // A part of a graph that hangs together has at most one more input than it has mixers.
    Count max_inputs =
        std::min({wanted_ + caps[Cost::waste], (caps[Cost::components] - min_mixers_) / 2,
                  wanted_ + caps[Cost::mixers]});
    if (caps[Cost::depth] < 20) max_inputs = std::min(max_inputs, wanted_ << caps[Cost::depth]);
    Count supplied = 0;
    for (const Fluid& fluid : problem_.fluids) {
      supplied = std::min(no_cap, supplied + cap_of(fluid.supply));
    }
    max_inputs = std::min(max_inputs, supplied);
    if (!has_fixed_pool_) {
      list_pools(max_inputs, min_inputs_ + 2 * search.proved.bounds[Cost::depth] + 8);
      return;
    }
    const bool by_size = caps[Cost::components] < no_cap;
    Start start = whole_pool(problem_, by_size ? min_inputs_ : std::max(min_inputs_, max_inputs));
    if (caps[Cost::reactant] < no_cap && supplied > wanted_) {
      start.max_reactant = caps[Cost::reactant];
    }
    for (; start.max_used <= max_inputs; ++start.max_used) starts_.push_back(start);
  }

  std::optional<MixingGraph> answer(const Grid& grid, Budget& budget) {
    return with_lanes(grid, [&]<class Value>(Value) {
      return deepen(Explorer<Value>(problem_, grid, max_depth_of(caps_)), budget);
    });
  }

  /// There is no graph on the grid; and none at all.
  [[nodiscard]] bool is_exhausted() const {
    return starts_.empty() && unlisted_inputs_ == no_cap && !met_crossing_;
  }
  [[nodiscard]] bool is_refuted() const { return is_exhausted() && !has_gaps_; }

  /// No graph within the caps has less of `cost`.
  [[nodiscard]] Count bound(Cost cost) const {
    if (cost == Cost::components) {
      return std::min(cleared_level_ + 1 + 2 * min_inputs_, min_mixers_ + 2 * unlisted_inputs_);
    }
    if (cost == Cost::mixers && caps_[Cost::components] == no_cap) {
      return std::min(cleared_level_ + 1, unlisted_inputs_ - wanted_);
    }
    if (cost != Cost::waste || has_gaps_ || has_fixed_pool_) return 0;
    return std::min(starts_.empty() ? no_cap : starts_.front().max_used, unlisted_inputs_) -
           wanted_;
  }

 private:
  /// Tries one more mixer on each start at a time, until there is a graph or nothing left to try.
  template <class Value>
  std::optional<MixingGraph> deepen(Explorer<Value> explorer, Budget& budget) {
    const bool by_size = caps_[Cost::components] < no_cap;
    for (Count level = min_mixers_; !starts_.empty() && level <= max_mixers_tried; ++level) {
      for (auto start = starts_.begin(); start != starts_.end();) {
        const Count most =
            std::min(caps_[Cost::mixers], caps_[Cost::components] - 2 * start->max_used);
        const Count mixers =
            std::min(most, level - (by_size ? 2 * (start->max_used - min_inputs_) : 0));
        Explored explored{.graph = {}, .needs_mixers = true};
        if (mixers >= min_mixers_) {
          explored = explorer.exhaust(*start, static_cast<int>(mixers), budget);
        }
        if (explored.graph || explored.needs_work) return std::move(explored.graph);
        has_gaps_ |= explored.needs_bits || explored.needs_crossing;
        met_crossing_ |= explored.needs_crossing;
        start = explored.needs_mixers && mixers < most ? start + 1 : starts_.erase(start);
      }
      if (!has_gaps_) cleared_level_ = level;
    }
    return std::nullopt;
  }

  /// Every choice of inputs, fewest first, but for those past `enough` or past what can be listed.
  void list_pools(Count max_inputs, Count enough) {
    const std::vector<Count> least = min_inputs(problem_);
    for (Count inputs = min_inputs_; inputs <= max_inputs; ++inputs) {
      Start start{least, inputs};
      std::size_t steps = 0;
      if (inputs <= std::min<Count>(enough, max_explored_droplets)) {
        spread(start, 0, inputs - std::accumulate(least.begin(), least.end(), Count{0}), steps);
      }
      if (steps > 0 && steps < max_starts && starts_.size() < max_starts) continue;
      unlisted_inputs_ = inputs;
      return;
    }
  }

  void spread(Start& start, std::size_t fluid, Count more, std::size_t& steps) {
    if (fluid == start.droplets.size()) {
      Count reactant = 0;
      for (std::size_t f = 0; f < fluid; ++f) {
        reactant += start.droplets[f] * problem_.fluids[f].weight;
      }
      if (reactant <= caps_[Cost::reactant]) starts_.push_back(start);
      return;
    }
    const Count least = start.droplets[fluid];
    for (Count added = fluid + 1 == start.droplets.size() ? more : 0;
         added <= more && ++steps < max_starts; ++added) {
      start.droplets[fluid] = least + added;
      if (start.droplets[fluid] <= cap_of(problem_.fluids[fluid].supply)) {
        spread(start, fluid + 1, more - added, steps);
      }
    }
    start.droplets[fluid] = least;
  }

  const Problem& problem_;
  bool has_fixed_pool_;
  CostVector caps_;
  Count wanted_;
  Count min_inputs_;
  Count min_mixers_;
  /// Those that are still open.
  std::vector<Start> starts_;
  /// Pools of this size and more are not all among the starts.
  Count unlisted_inputs_ = no_cap;
  Count cleared_level_ = -1;
  /// Some graph may have been passed over: for any reason, and for a crossing.
  bool has_gaps_ = false;
  bool met_crossing_ = false;
};

void find_first(Search& search, const Grid& grid, Budget& budget) {
  CappedSearch capped(search, caps_of(search.problem));
  std::optional<MixingGraph> graph = capped.answer(grid, budget);
  search.proved.bounds.raise(Cost::mixers, std::min(capped.bound(Cost::mixers), max_mixers_tried));
  search.remarks.clear();
  if (graph) {
    search.offer(std::move(*graph));
  } else if (capped.is_refuted()) {
    search.proved.refutation =
        "Every way of mixing that the droplets and the limits allow was followed to its end, and "
        "none gives the targets.";
  } else if (capped.is_exhausted()) {
    search.remarks.push_back(fmt::format(
        "There is no graph whose droplets have at most {} more bits than the inputs.", grid.bits));
  } else {
    search.remarks.push_back(fmt::format("There is no graph of fewer than {} mixers.",
                                         search.proved.bounds[Cost::mixers]));
  }
}

/// True if the cost at `place` in the priorities is now settled or lower.
bool tighten(Search& search, const Grid& grid, std::size_t place, Budget& budget) {
  const std::array<Cost, 5> order = priorities(search.problem);
  const Cost cost = order[place];
  CostVector caps = caps_of(search.problem);
  for (std::size_t i = 0; i <= place; ++i) {
    caps[order[i]] = search.counts().of(order[i]) - (i == place ? 1 : 0);
  }
  CappedSearch capped(search, caps);
  std::optional<MixingGraph> graph = capped.answer(grid, budget);
  if (place == 0) search.proved.bounds.raise(cost, std::min(capped.bound(cost), caps[cost] + 1));
  if (graph) return search.offer(std::move(*graph));
  if (capped.is_refuted() && place == search.settled_costs()) {
    search.proved.exhausted_costs = place + 1;
    if (place == 0) search.proved.bounds.raise(cost, caps[cost] + 1);
    return true;
  }
  if (capped.is_exhausted() && place == 0) {
    auto& optimum = search.proved.capped_optimum;
    optimum = {caps[cost] + 1, std::max(grid.bits, optimum ? optimum->second : 0)};
  }
  return false;
}

}  // namespace

void exhaust(Search& search, std::int64_t work, std::size_t max_bits) {
  const std::optional<Grid> grid = grid_for(search, max_bits);
  if (!grid) return;
  search.begin("exhaustive search");
  if (!search.solved()) {
    Budget budget = search.budget(work);
    find_first(search, *grid, budget);
    work = budget.left();
  }
  // A cost that cannot be settled leaves some of the work for breaking its ties.
  for (std::size_t place = search.settled_costs();
       place < 5 && work > 0 && search.solved() && !search.finished();) {
    const Cost cost = priorities(search.problem)[place];
    const bool is_last = cost == Cost::components && place + 1 >= search.problem.minimize.size();
    const std::int64_t share = is_last ? work : work - work / 8;
    Budget budget = search.budget(share);
    const bool moved = search.counts().of(cost) > search.proved.bounds[cost] &&
                       tighten(search, *grid, place, budget);
    work -= share - budget.left() + 100;
    if (!moved && is_last) break;
    place = std::max(place + (moved ? 0 : 1), search.settled_costs());
  }
}

void probe(Search& search, std::int64_t work) {
  const std::optional<Grid> grid = grid_for(search, search.least_depth() + 6);
  if (!grid) return;
  search.begin("beam over pools");
  const CostVector caps = caps_of(search.problem);
  const Start start = whole_pool(
      search.problem, static_cast<Count>(search.problem.target_droplets()) + caps[Cost::waste]);
  Budget budget = search.budget(work);
  for (std::size_t width = 4; width < 100'000 && !budget.exhausted() && !search.finished();
       width *= 4) {
    const Count most =
        std::min(caps[Cost::mixers], search.solved() ? search.counts().of(Cost::mixers) - 1
                                                     : 3 * search.proved.bounds[Cost::mixers] + 20);
    search.offer(with_lanes(*grid, [&]<class Value>(Value) {
      return Explorer<Value>(search.problem, *grid, max_depth_of(caps))
          .probe(start, static_cast<int>(most), width, budget);
    }));
  }
}

}  // namespace mixgraph
