// Replicates: targets whose droplets must be exactly equal, and not just each within a tolerance.
#include "synth/solve/solve.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <span>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/recipes.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/synthesize.h"

namespace synth {
namespace {

using mixgraph::Kind;
using mixgraph::MixingGraph;
using mixgraph::Mixture;
using mixgraph::NodeId;
using mixgraph::Outcome;
using mixgraph::Problem;
using mixgraph::Status;

struct Droplet {
  Mixture holds;
  NodeId source;
};

/// For each target, the droplets that it collects, in order of their contents.
std::vector<std::vector<Droplet>> collected(const MixingGraph& graph, const Problem& problem) {
  std::vector<Mixture> holds = contents(graph, problem.fluids);
  std::vector<std::vector<Droplet>> droplets(problem.targets.size());
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    const mixgraph::Node& node = graph.nodes[id];
    if (node.kind != Kind::reservoir) continue;
    droplets[node.label].push_back({std::move(holds[id]), node.from[0]});
  }
  for (std::vector<Droplet>& some : droplets) std::ranges::stable_sort(some, {}, &Droplet::holds);
  return droplets;
}

const Mixture& commonest(const std::vector<Droplet>& droplets) {
  const auto copies = [&](const Droplet& one) {
    return std::ranges::equal_range(droplets, one.holds, {}, &Droplet::holds).size();
  };
  return std::ranges::max_element(droplets, {}, copies)->holds;
}

/// Mixes a power of two of droplets to their mean: each half by itself, and then in pairs.
void average(std::span<Droplet> droplets, MixingGraph& graph) {
  const std::size_t half = droplets.size() / 2;
  if (half == 0) return;
  average(droplets.first(half), graph);
  average(droplets.last(half), graph);
  if (droplets[0].holds == droplets[half].holds) return;
  const Mixture mean = mixgraph::midpoint(droplets[0].holds, droplets[half].holds);
  for (std::size_t i = 0; i < half; ++i) {
    droplets[i] =
        droplets[half + i] = {mean, graph.mix(droplets[i].source, droplets[half + i].source)};
  }
}

class ReplicateSearch {
 public:
  ReplicateSearch(const Problem& problem, const std::vector<std::size_t>& replicated,
                  const mixgraph::Control& control, std::string_view algorithm)
      : problem_(problem), replicated_(replicated), control_(control), algorithm_(algorithm) {}

  Outcome run() {
    Outcome free = search(problem_);
    if (!free.has_graph() || check_replicates(free.graph, problem_, replicated_).empty()) {
      return free;
    }
    const bool may_pin = !problem_.demanded().any() && !problem_.tightest;
    if (!problem_.steps.empty()) {
      // A pinned value would not say what the steps before it must be.
      offer_copied(free);
    } else if (may_pin) {
      pin(free);
      pin(search(with_droplets([](std::size_t) { return std::size_t{1}; })));
    }
    const auto is_power = [&](std::size_t t) {
      return std::has_single_bit(problem_.targets[t].droplets);
    };
    if (std::ranges::all_of(replicated_, is_power)) offer_averaged(free);
    if (!best_) offer_averaged(search(for_averaging()));
    return conclude(free);
  }

 private:
  [[nodiscard]] Outcome search(const Problem& problem) const {
    return synthesize(problem, control_, algorithm_);
  }

  template <class Count>
  [[nodiscard]] Problem with_droplets(const Count& count) const {
    Problem changed = problem_;
    for (const std::size_t t : replicated_) {
      changed.targets[t].droplets = count(changed.targets[t].droplets);
    }
    return changed;
  }

  /// A power of two of each replicate's droplets, and room within the limits to average them.
  [[nodiscard]] Problem for_averaging() const {
    Problem wider = with_droplets([](std::size_t droplets) { return std::bit_ceil(droplets); });
    std::size_t most_rounds = 0;
    const auto reserve = [](std::optional<std::size_t>& limit, std::size_t room) {
      if (limit) *limit -= std::min(*limit, room);
    };
    for (const std::size_t t : replicated_) {
      const std::size_t droplets = wider.targets[t].droplets;
      const auto rounds = static_cast<std::size_t>(std::countr_zero(droplets));
      most_rounds = std::max(most_rounds, rounds);
      reserve(wider.limits.mixers, rounds * droplets / 2);
      reserve(wider.limits.waste, droplets - problem_.targets[t].droplets);
    }
    reserve(wider.limits.depth, most_rounds);
    return wider;
  }

  void pin(const Outcome& example) {
    if (!example.has_graph()) return;
    const std::vector<std::vector<Droplet>> droplets = collected(example.graph, problem_);
    Problem pinned = problem_;
    std::vector<Mixture> values;
    for (const std::size_t t : replicated_) {
      mixgraph::Target& target = pinned.targets[t];
      target.ideal = target.low = target.high = values.emplace_back(commonest(droplets[t]));
    }
    if (values == pinned_) return;
    pinned_ = std::move(values);
    offer(search(pinned));
  }

  /// Makes all droplets of each replicate as its commonest is made.
  void offer_copied(Outcome outcome) {
    mixgraph::Recipes recipes(problem_.fluids.size());
    std::vector<mixgraph::RecipeId> recipe_of;
    recipe_of.reserve(outcome.graph.nodes.size());
    for (const auto& [kind, label, from] : outcome.graph.nodes) {
      recipe_of.push_back(kind == Kind::mixer ? recipes.mix(recipe_of[from[0]], recipe_of[from[1]])
                                              : label);
    }
    std::vector<std::vector<Droplet>> droplets = collected(outcome.graph, problem_);
    for (const std::size_t t : replicated_) {
      const Droplet model =
          *std::ranges::find(droplets[t], commonest(droplets[t]), &Droplet::holds);
      std::ranges::fill(droplets[t], model);
    }
    std::vector<mixgraph::Order> orders;
    for (std::uint32_t t = 0; t < droplets.size(); ++t) {
      for (const Droplet& droplet : droplets[t]) orders.push_back({recipe_of[droplet.source], t});
    }
    outcome.graph = recipes.graph(orders);
    outcome.counts = count(outcome.graph, problem_);
    offer(std::move(outcome));
  }

  /// `outcome` has a power of two of droplets for each replicate.
  void offer_averaged(Outcome outcome) {
    if (!outcome.has_graph()) return;
    MixingGraph& graph = outcome.graph;
    std::vector<std::vector<Droplet>> droplets = collected(graph, problem_);
    for (mixgraph::Node& node : graph.nodes) {
      if (node.kind == Kind::reservoir) node = {Kind::waste, 0, node.from};
    }
    for (const std::size_t t : replicated_) average(droplets[t], graph);
    for (std::uint32_t t = 0; t < droplets.size(); ++t) {
      for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
        graph.collect(droplets[t][i].source, t);
      }
    }
    graph.finish();
    outcome.counts = count(graph, problem_);
    offer(std::move(outcome));
  }

  void offer(Outcome outcome) {
    if (!outcome.has_graph() || !check_graph(outcome.graph, problem_).empty()) return;
    if (best_ && rank_of(best_->counts, {}, problem_) <= rank_of(outcome.counts, {}, problem_)) {
      return;
    }
    best_ = std::move(outcome);
  }

  /// Only the search that was free of the rule proves anything.
  Outcome conclude(const Outcome& free) {
    if (!best_) {
      Outcome none = bare_outcome(
          Status::undecided,
          "A graph was found, but none whose replicates are exactly equal; raise the limits or the "
          "supply, or ask for 'droplets' in place of 'replicates'.");
      none.lower_bound = free.lower_bound;
      return none;
    }
    if (!check_replicates(best_->graph, problem_, replicated_).empty()) {
      throw std::logic_error("replicates were made unequal");
    }
    Outcome best = in_place_of(free, std::move(*best_), problem_, "");
    best.remarks.clear();
    if (problem_.tightest) best.status = Status::feasible;
    return best;
  }

  const Problem& problem_;
  const std::vector<std::size_t>& replicated_;
  const mixgraph::Control& control_;
  std::string_view algorithm_;
  /// The values that were tried last.
  std::vector<Mixture> pinned_;
  std::optional<Outcome> best_;
};

}  // namespace

Outcome synthesize_replicates(const Problem& problem, const std::vector<std::size_t>& replicated,
                              const mixgraph::Control& control, std::string_view algorithm) {
  const auto is_unknown = [&](std::size_t t) { return t >= problem.targets.size(); };
  if (std::ranges::any_of(replicated, is_unknown)) {
    throw std::invalid_argument("a replicate is not a target of the problem");
  }
  return ReplicateSearch(problem, replicated, control, algorithm).run();
}

}  // namespace synth
