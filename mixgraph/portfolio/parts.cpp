// Solves apart the targets that share no fluid but the buffer, and once for all parts of one shape.
//
// No droplet that holds a fluid of one part can reach a target of another, so every graph falls
// into the same parts, and what is proved of them adds up. Parts that also share a solvent or two,
// and the regions of a very large plate, are solved apart as well, but that proves nothing.
#include <algorithm>
#include <map>
#include <tuple>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/core/subproblem.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/proofs/proofs.h"

namespace mixgraph {
namespace {

/// Of the work, for the halves of a plate, or for parts that are joined later. What follows needs
/// as much.
constexpr std::int64_t step_percent = 50;

/// Two fluids become a stock and its buffer, for which there are more searches.
void make_dilution(Subproblem& part) {
  Problem& problem = part.problem;
  for (Target& target : problem.targets) {
    const Window window = window_of(target, problem);
    target.ideal = {window.ideal[0]};
    target.low = {std::max<Rational>(window.low[0], 1 - window.high[1])};
    target.high = {std::min<Rational>(window.high[0], 1 - window.low[1])};
  }
  problem.job = Job::dilute;
  problem.in_shares = false;
  problem.fluids[0].value = {1};
  problem.fluids[1].value = {0};
}

/// With only the fluids that they hold. It keeps the whole's limits and supplies, which every part
/// must keep by itself too.
Subproblem part_of(const Problem& whole, const Indices& targets) {
  Subproblem part{
      {whole.job, true, {}, {}, whole.minimize, whole.limits}, fluids_of(whole, targets), targets};
  // Wherever the buffer stands among the fluids, parts of one shape must look alike.
  sort_by(part.fluids, [&](std::uint32_t f) { return whole.fluids[f].weight == 0; });
  const auto own = [&](const Mixture& shares) {
    Mixture kept;
    for (const std::uint32_t f : part.fluids) kept.push_back(shares[f]);
    return kept;
  };
  for (const std::uint32_t f : part.fluids) {
    Fluid& fluid = part.problem.fluids.emplace_back(whole.fluids[f]);
    fluid.value = own(fluid.value);
    // It counts only under errors, which a part does not have, and may not be among its fluids.
    fluid.solvent.reset();
  }
  for (const std::uint32_t t : targets) {
    const Target& target = whole.targets[t];
    part.problem.targets.push_back(
        {target.name, own(target.ideal), own(target.low), own(target.high), target.droplets});
  }
  if (part.fluids.size() == 2) make_dilution(part);
  return part;
}

/// All that decides which graphs solve a part, and what they cost, whatever the order of its
/// targets.
using Signature = std::pair<std::vector<std::pair<std::int64_t, std::optional<std::size_t>>>,
                            std::vector<std::tuple<Mixture, Mixture, std::size_t>>>;

/// Parts that one graph serves.
struct Shape {
  /// The first of them.
  Problem problem;
  /// For each, the fluids and the targets of the whole that the labels of that graph stand for.
  std::vector<std::pair<Indices, Indices>> labels = {};
  /// The targets of `problem`, in the order of its signature.
  Indices sorted;
};

std::vector<Shape> shapes_of(const Problem& whole, const Partition& partition) {
  std::map<Signature, std::size_t> known;
  std::vector<Shape> shapes;
  for (const Indices& group : partition.groups) {
    Subproblem part = part_of(whole, group);
    const auto demand = [&](std::uint32_t t) {
      const Target& target = part.problem.targets[t];
      return std::tie(target.low, target.high, target.droplets);
    };
    const Indices sorted = order_by(group.size(), demand);
    Signature signature;
    for (const Fluid& fluid : part.problem.fluids) {
      signature.first.emplace_back(fluid.weight, fluid.supply);
    }
    for (const std::uint32_t t : sorted) signature.second.emplace_back(demand(t));
    const auto [entry, is_new] = known.try_emplace(std::move(signature), shapes.size());
    if (is_new) shapes.push_back({std::move(part.problem), {}, sorted});
    Shape& shape = shapes[entry->second];
    Indices& targets = shape.labels.emplace_back(part.fluids, group).second;
    for (std::size_t i = 0; i < sorted.size(); ++i) targets[shape.sorted[i]] = group[sorted[i]];
  }
  return shapes;
}

/// What is proved of independent parts, taken together.
struct Sum {
  CostVector bounds;
  std::size_t settled_costs = std::tuple_size_v<decltype(CostVector::values)>;

  void add(const Search& part, std::int64_t copies) {
    const std::array<Cost, 5> order = priorities(part.problem);
    for (const Cost cost : order) {
      const std::int64_t own = part.proved.bounds[cost];
      bounds[cost] =
          cost == Cost::depth ? std::max(bounds[cost], own) : bounds[cost] + copies * own;
    }
    // A shallow part may be deeper at no cost, and then perhaps better in the costs after depth.
    const auto depth =
        static_cast<std::size_t>(std::ranges::find(order, Cost::depth) - order.begin());
    settled_costs = std::min({settled_costs, part.solved() ? part.settled_costs() : 0, depth + 1});
  }
};

void solve_by_parts(Search& search);

/// Returns whether the parts together keep the limits.
bool solve_shapes(Search& search, const Partition& partition) {
  const std::vector<Shape> shapes = shapes_of(search.problem, partition);
  // An independent part of a job is solved just as it would be alone. Other parts share the work.
  const bool as_if_alone = partition.is_independent && !search.is_piece;
  const std::int64_t work_percent =
      as_if_alone ? 100 : std::max<std::int64_t>(1, search.work_percent / std::ssize(shapes));
  MixingGraph whole;
  Sum sum;
  for (const Shape& shape : shapes) {
    Search inner(shape.problem, search);
    inner.work_percent = work_percent;
    inner.is_piece = search.is_piece || (!as_if_alone && shapes.size() > 1);
    inner.proved.bounds = lower_bounds(inner.problem);
    inner.proved.refutation = refute_limits(inner.problem, inner.proved.bounds);
    if (!inner.proved.refutation) {
      (partition.groups.size() == 1 ? solve_in_one_piece(inner) : solve_by_parts(inner));
    }
    search.absorb(inner);
    if (inner.proved.refutation && partition.is_independent) {
      search.proved.refutation = inner.proved.refutation;
    }
    if (inner.proved.refutation || !inner.has_graph()) return false;
    for (const auto& [fluids, targets] : shape.labels) {
      append(inner.graph(), fluids, targets, whole);
    }
    sum.add(inner, std::ssize(shape.labels));
    if (partition.groups.size() == 1) {
      search.remarks = inner.remarks;
      search.proved.capped_optimum = inner.proved.capped_optimum;
    }
  }
  const bool keeps_limits = with_rank(whole, search.problem).rank[0] == 0;
  search.offer(std::move(whole));
  if (!partition.is_independent) return keeps_limits;
  for (const Cost cost : priorities(search.problem)) {
    search.proved.bounds.raise(cost, sum.bounds[cost]);
  }
  if (keeps_limits) search.proved.exhausted_costs = sum.settled_costs;
  search.proved.refutation = refute_limits(search.problem, search.proved.bounds);
  return keeps_limits;
}

/// Parts are solved one after another. So that a time limit leaves none of them unsearched, the
/// effort below goes over them all first.
void solve_with_less_effort(Search& search) {
  const Effort effort = search.control.effort;
  if (effort == Effort::fast || search.is_piece) return;
  Search inner(search.problem, search, effort == Effort::max ? Effort::standard : Effort::fast);
  inner.proved = search.proved;
  solve_by_parts(inner);
  search.absorb(inner);
  search.offer(inner.graph());
  search.proved = inner.proved;
}

void solve_by_parts(Search& search) {
  const Problem& problem = search.problem;
  if (!problem.in_shares) return solve_in_one_piece(search);
  const Partition partition = partition_of(problem);
  if (partition.groups.size() == 1) {
    // Even then it pays to drop fluids that no target holds, and to make a dilution of two.
    const std::size_t fluids = fluids_of(problem, partition.groups[0]).size();
    if (fluids != 2 && fluids == problem.fluids.size()) return solve_in_one_piece(search);
    solve_shapes(search, partition);
    return;
  }
  solve_with_less_effort(search);
  if (search.has_graph() && search.finished()) return;
  // Parts that are not independent may have droplets to spare for each other.
  const bool joins = !partition.is_independent && problem.targets.size() <= max_region_targets;
  if (joins) {
    search.work_percent = search.share_of_work(step_percent);
    search.is_piece = true;
  }
  const bool keeps_limits = solve_shapes(search, partition);
  if (search.finished()) return;
  // The parts may together break a limit that each keeps.
  if (joins || !keeps_limits) return solve_in_one_piece(search);
  if (!partition.is_independent) build_from_axes(search, Effort::fast);
}

/// The one fluid that a target may hold, unless the other targets must share its supply.
std::optional<std::uint32_t> only_fluid(const Target& target, const Problem& problem) {
  const Mixture most = window_of(target, problem).high;
  const auto is_allowed = [](const Rational& share) { return share > 0; };
  if (std::ranges::count_if(most, is_allowed) != 1) return std::nullopt;
  const auto fluid =
      static_cast<std::uint32_t>(std::ranges::find_if(most, is_allowed) - most.begin());
  return problem.fluids[fluid].supply ? std::nullopt : std::optional(fluid);
}

/// Adds what the blanks cost to what has been proved of the rest.
void carry_over(const Proved& rest, const Counts& blanks, Search& search) {
  const CostVector own = search.proved.bounds;
  search.proved = rest;
  for (const Cost cost : priorities(search.problem)) {
    search.proved.bounds[cost] = std::max(own[cost], rest.bounds[cost] + blanks.of(cost));
  }
  if (auto& capped = search.proved.capped_optimum) {
    capped->first += blanks.of(search.problem.minimize[0]);
  }
}

}  // namespace

// No mixer can make a blank, or any other droplet that only a pure fluid serves. So in every graph
// it is one dispenser and one reservoir, apart from all the rest.
void solve_dilution(Search& search) {
  const Problem& problem = search.problem;
  MixingGraph blanks;
  Indices mixed;
  for (std::uint32_t t = 0; t < problem.targets.size(); ++t) {
    const std::optional<std::uint32_t> fluid = only_fluid(problem.targets[t], problem);
    if (!fluid) mixed.push_back(t);
    for (std::size_t i = 0; fluid && i < problem.targets[t].droplets; ++i) {
      blanks.collect(blanks.dispense(*fluid), t);
    }
  }
  if (blanks.nodes.empty() || mixed.empty()) return solve_by_parts(search);
  const Subproblem rest = subproblem_of(problem, mixed);
  Search inner(rest.problem, search);
  inner.proved.bounds = lower_bounds(rest.problem);
  solve_by_parts(inner);
  search.absorb(inner);

  MixingGraph graph;
  append(inner.graph(), rest.fluids, mixed, graph);
  append(blanks, rest.fluids, indices(problem.targets.size()), graph);
  if (inner.has_graph()) search.offer(std::move(graph));
  carry_over(inner.proved, count(blanks, problem), search);
  search.remarks = inner.remarks;
}

bool build_from_axes(Search& search, Effort effort) {
  if (search.finished() || search.problem.limits.planar) return false;
  const std::optional<Axes> axes = axes_of(search.problem);
  if (!axes) return false;
  Search halves(axes->halves, search, effort);
  halves.work_percent = search.share_of_work(step_percent);
  halves.is_piece = true;
  halves.proved.bounds = lower_bounds(halves.problem);
  solve_dilution(halves);
  search.absorb(halves);
  if (!halves.has_graph()) return false;
  search.begin("axes");
  search.offer(axes->on_top_of(halves.graph()));
  return true;
}

}  // namespace mixgraph
