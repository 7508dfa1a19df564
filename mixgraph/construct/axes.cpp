// Plates from their axes. A well is the mean of two halves, each with some of its fluids at twice
// the strength. The same halves come up in well after well, so what is left to make is a smaller
// job of more droplets: for a grid, one series for the rows and one for the columns.
#include "mixgraph/construct/construct.h"

#include <algorithm>
#include <map>
#include <span>
#include <tuple>

#include "mixgraph/core/sorting.h"

namespace mixgraph {
namespace {

/// What a well asks of one fluid.
struct Dose {
  std::uint32_t fluid = 0;
  Rational ideal;
  Rational low;
  Rational high;

  bool operator<(const Dose& other) const {
    return std::tie(fluid, low, high) < std::tie(other.fluid, other.low, other.high);
  }
};

/// The filler makes up the rest.
using Doses = std::vector<Dose>;

/// The fluids but the filler, strongest first.
Indices by_strength(const Problem& problem, std::size_t filler) {
  Mixture strongest(problem.fluids.size());
  for (const Target& target : problem.targets) {
    for (std::size_t f = 0; f < strongest.size(); ++f) {
      strongest[f] = std::max(strongest[f], target.ideal[f]);
    }
  }
  Indices fluids =
      order_by(strongest.size(), [&](std::uint32_t f) { return Rational(-strongest[f]); });
  std::erase(fluids, filler);
  return fluids;
}

Doses doses_of(const Target& target, std::span<const std::uint32_t> fluids) {
  Doses doses;
  for (const std::uint32_t f : fluids) {
    if (target.low[f] > 0) doses.push_back({f, target.ideal[f], target.low[f], target.high[f]});
  }
  return doses;
}

/// Nothing unless they then leave room for the filler, whichever way they stray.
std::optional<Doses> doubled(std::span<const Dose> doses) {
  Doses twice;
  Rational total;
  for (const Dose& dose : doses) {
    total += twice.emplace_back(Dose{dose.fluid, 2 * dose.ideal, 2 * dose.low, 2 * dose.high}).high;
  }
  return total <= 1 ? std::optional(std::move(twice)) : std::nullopt;
}

/// The two halves of a well, or the well alone if it has one dose or is too strong. Where it can,
/// it cuts between the plate's stronger and weaker fluids, so that first halves share no fluid with
/// second ones.
std::vector<Doses> halves_of(const Target& target, std::span<const std::uint32_t> fluids) {
  const Doses well = doses_of(target, fluids);
  const std::size_t strong = doses_of(target, fluids.first(fluids.size() / 2)).size();
  for (std::size_t cut = strong > 0 && strong < well.size() ? strong : well.size() / 2; cut > 0;
       --cut) {
    const std::optional<Doses> first = doubled(std::span(well).first(cut));
    const std::optional<Doses> second = doubled(std::span(well).subspan(cut));
    if (first && second) return {*first, *second};
  }
  return {well};
}

/// Of no droplets as yet.
Target target_for(const Doses& doses, std::size_t fluids, std::size_t filler) {
  const Mixture none(fluids);
  Target target{"", none, none, none, 0};
  target.ideal[filler] = target.low[filler] = target.high[filler] = 1;
  for (const Dose& dose : doses) {
    target.ideal[filler] -= target.ideal[dose.fluid] = dose.ideal;
    target.high[filler] -= target.low[dose.fluid] = dose.low;
    target.low[filler] -= target.high[dose.fluid] = dose.high;
  }
  return target;
}

}  // namespace

MixingGraph Axes::on_top_of(MixingGraph graph) const {
  const std::size_t fluids = halves.fluids.size();
  const std::size_t steps = halves.targets.size();
  return join_stages({{indices(steps), indices(fluids), std::move(graph)}, blending}, fluids,
                     steps);
}

std::optional<Axes> axes_of(const Problem& problem) {
  const std::optional<std::size_t> filler = filler_of(problem);
  if (!filler) return std::nullopt;
  const Indices fluids = by_strength(problem, *filler);
  Axes axes{{problem.job, true, problem.fluids, {}, problem.minimize, {}}, {}};
  if (problem.limits.depth > 0) axes.halves.limits.depth = *problem.limits.depth - 1;
  std::vector<Target>& targets = axes.halves.targets;
  std::map<Doses, RecipeId> numbers;
  std::vector<std::vector<RecipeId>> wells;
  std::size_t halved = 0;
  std::size_t too_strong = 0;
  for (const Target& target : problem.targets) {
    const std::vector<Doses> halves = halves_of(target, fluids);
    halved += halves.size() - 1;
    too_strong += halves.size() == 1 && halves[0].size() > 1 ? 1 : 0;
    std::vector<RecipeId>& well = wells.emplace_back();
    for (const Doses& half : halves) {
      const auto [entry, is_new] = numbers.try_emplace(half, targets.size());
      if (is_new) targets.push_back(target_for(half, problem.fluids.size(), *filler));
      well.push_back(entry->second);
    }
  }
  if (halved <= too_strong) return std::nullopt;

  Recipes recipes(targets.size());
  std::vector<Order> orders;
  orders.reserve(wells.size());
  for (std::uint32_t t = 0; t < wells.size(); ++t) {
    orders.push_back(
        {recipes.mix(wells[t].front(), wells[t].back()), t, problem.targets[t].droplets});
  }
  axes.blending = {indices(wells.size(), targets.size()),
                   indices(targets.size(), problem.fluids.size()), recipes.graph(orders)};
  for (const Node& node : axes.blending.graph.nodes) {
    if (node.kind == Kind::dispenser) ++targets[node.label].droplets;
  }
  return axes;
}

}  // namespace mixgraph
