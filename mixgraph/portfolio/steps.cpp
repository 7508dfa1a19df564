// Blends in steps, where a target is mixed from finished droplets of others.
//
// The job is cut into stages, and solved from the last. To a stage the steps below it are fluids,
// so it cannot take them unfinished. Its graph says how many droplets of each it takes, and how
// much of the tolerance it leaves to them. Weakness: stages are searched apart, so only the
// annealing at the end lets one use what another discards.
#include <algorithm>
#include <map>
#include <set>

#include "mixgraph/checker.h"
#include "mixgraph/construct/construct.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/exact/exhaust.h"
#include "mixgraph/margins/population.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/proofs/proofs.h"

namespace mixgraph {
namespace {

/// A stage holds a share for each of its targets and ingredients, so a plate of steps is cut up.
constexpr std::size_t max_stage_ingredients = 64;
/// Of the work, for all stages but the first together, which are mostly simple.
constexpr std::int64_t later_stages_percent = 50;
/// Of the work, for annealing the whole, and for a proof that no graph in any order is smaller.
constexpr std::int64_t joining_percent = 25;
constexpr std::int64_t proof_percent = 4;
/// A step's weight is a share of its fluids', so all are counted in finer units.
constexpr std::int64_t weight_units = 16;
/// Trees of more nodes are more than the annealer can shrink, or a chip can hold.
constexpr std::size_t max_tree_nodes = 6000;

/// How the later stages are searched. Which is best shows only in the whole.
struct Strategy {
  /// Of the tolerance, for measuring out the steps. What is not used is left to them.
  int quarters = 2;
  /// To come before the job's own costs. `reactant` counts the droplets of steps alone.
  std::optional<Cost> first = std::nullopt;
};

constexpr auto strategies =
    std::to_array<Strategy>({{}, {3}, {2, Cost::reactant}, {2, Cost::depth}});

/// One try at a job. Its products are the steps, under their own indices, and then the targets.
class Stages {
 public:
  Stages(Search& search, Effort effort, Strategy strategy, void (*solve)(Search&))
      : search_(search),
        whole_(search.problem),
        effort_(effort),
        strategy_(strategy),
        solve_(solve),
        products_(whole_.steps),
        left_{Job::blend, true, whole_.fluids, {}, whole_.minimize, whole_.limits} {
    for (Target& step : products_) step.droplets = 0;
    products_.insert(products_.end(), whole_.targets.begin(), whole_.targets.end());
    depth_below_.resize(products_.size());
  }

  /// Empty if some stage has no graph.
  MixingGraph run() {
    std::vector<std::size_t> level(products_.size());
    std::map<std::size_t, Indices, std::greater<>> levels;
    for (std::uint32_t p = 0; p < products_.size(); ++p) {
      for (const Portion& part : products_[p].made_from) {
        level[p] = std::max(level[p], level[part.step] + 1);
      }
      levels[level[p]].push_back(p);
    }
    for (auto& [number, products] : levels) {
      std::erase_if(products, [&](std::uint32_t p) { return products_[p].droplets == 0; });
      if (products.empty()) continue;
      const std::vector<Indices> batches = number == 0 ? std::vector(1, products) : cut(products);
      const std::int64_t percent =
          number == 0 ? 100 : later_stages_percent / std::ssize(batches) / (std::ssize(levels) - 1);
      for (const Indices& batch : batches) {
        if (!add_stage(batch, percent)) return {};
      }
    }
    std::ranges::reverse(stages_);
    return join_stages(stages_, fluids_, whole_.steps.size());
  }

 private:
  [[nodiscard]] bool is_step(std::uint32_t ingredient) const { return ingredient >= fluids_; }

  /// The share of each ingredient.
  [[nodiscard]] std::map<std::uint32_t, Rational> recipe_of(const Target& product) const {
    std::map<std::uint32_t, Rational> recipe;
    const Mixture added = whole_.added_to(product);
    for (std::uint32_t f = 0; f < fluids_; ++f) {
      if (added[f] > 0) recipe[f] = added[f];
    }
    for (const Portion& part : product.made_from) recipe[fluids_ + part.step] = part.share;
    return recipe;
  }

  [[nodiscard]] const Mixture& holds(std::uint32_t ingredient) const {
    return is_step(ingredient) ? products_[ingredient - fluids_].ideal
                               : whole_.fluids[ingredient].value;
  }

  [[nodiscard]] std::vector<Indices> cut(const Indices& products) const {
    std::vector<Indices> batches;
    std::set<std::uint32_t> ingredients;
    for (const std::uint32_t p : products) {
      if (batches.empty() || ingredients.size() >= max_stage_ingredients) {
        batches.emplace_back();
        ingredients.clear();
      }
      batches.back().push_back(p);
      for (const auto& [ingredient, share] : recipe_of(products_[p])) {
        ingredients.insert(ingredient);
      }
    }
    return batches;
  }

  /// The least and the most of an ingredient that keep every fluid which it brings in range.
  [[nodiscard]] std::pair<Rational, Rational> range_of(const Target& product,
                                                       std::uint32_t ingredient,
                                                       const Rational& share) const {
    Rational under = 1;
    Rational over = 1 / share - 1;
    for (std::size_t f = 0; f < fluids_; ++f) {
      if (holds(ingredient)[f] == 0 || whole_.fluids[f].is_buffer) continue;
      const bool is_only_source = !is_step(ingredient) && product.ideal[f] == share;
      const Rational used = is_only_source ? Rational(1) : fraction(strategy_.quarters, 4);
      under = std::min<Rational>(under, used * (1 - product.low[f] / product.ideal[f]));
      over = std::min<Rational>(over, used * (product.high[f] / product.ideal[f] - 1));
    }
    // Even a blank is not left out.
    if (is_step(ingredient)) under = std::min(under, Rational(1, 2));
    return {share * (1 - under), share * (1 + over)};
  }

  [[nodiscard]] Fluid as_fluid(std::uint32_t ingredient) const {
    Rational weight;
    for (std::size_t f = 0; f < fluids_; ++f) {
      weight += holds(ingredient)[f] * whole_.fluids[f].weight;
    }
    Fluid fluid = is_step(ingredient) ? Fluid{products_[ingredient - fluids_].name, {}}
                                      : left_.fluids[ingredient];
    fluid.solvent.reset();
    fluid.weight = strategy_.first == Cost::reactant ? (is_step(ingredient) ? 1 : 0)
                                                     : round_up(weight * weight_units).get_si();
    return fluid;
  }

  /// The problem of products that have no step in them.
  Problem first_problem(Stage& stage) const {
    Problem problem = left_;
    stage.ingredients = indices(fluids_);
    for (const std::uint32_t p : stage.products) problem.targets.push_back(products_[p]);
    return problem;
  }

  /// The problem whose fluids are the ingredients of these products.
  Problem later_problem(Stage& stage) const {
    std::map<std::uint32_t, std::size_t> place;
    for (const std::uint32_t p : stage.products) {
      for (const auto& [ingredient, share] : recipe_of(products_[p])) place[ingredient] = 0;
    }
    Problem problem{Job::blend, true, {}, {}, left_.minimize, left_.limits};
    if (strategy_.first) problem.minimize = {*strategy_.first, Cost::components};
    for (auto& [ingredient, f] : place) {
      f = stage.ingredients.size();
      stage.ingredients.push_back(ingredient);
      problem.fluids.emplace_back(as_fluid(ingredient)).value = Mixture(place.size());
      problem.fluids[f].value[f] = 1;
    }
    for (const std::uint32_t p : stage.products) {
      const Target& product = products_[p];
      Target& target = problem.targets.emplace_back(
          exact_target(product.name, Mixture(place.size()), product.droplets));
      for (const auto& [ingredient, share] : recipe_of(product)) {
        const std::size_t f = place[ingredient];
        target.ideal[f] = share;
        std::tie(target.low[f], target.high[f]) = range_of(product, ingredient, share);
      }
    }
    return problem;
  }

  bool add_stage(const Indices& products, std::int64_t work_percent) {
    Stage stage{products, {}, {}};
    const bool is_first = products_[products[0]].made_from.empty();
    Problem problem = is_first ? first_problem(stage) : later_problem(stage);
    std::size_t below = 0;
    for (const std::uint32_t p : products) below = std::max(below, depth_below_[p]);
    take(problem.limits.depth, below);
    if (const std::optional<std::string> reason = refute(problem)) {
      if (search_.remarks.empty() && !search_.solved()) search_.remarks.push_back(*reason);
      return false;
    }
    Search inner(problem, search_, effort_);
    inner.work_percent = search_.share_of_work(work_percent);
    inner.is_piece = !is_first;
    // The first graph that keeps a limit may leave nothing of it to the stages before.
    inner.first_will_do = search_.first_will_do && !search_.traits.is_limited;
    inner.proved.bounds = lower_bounds(problem);
    solve_(inner);
    search_.absorb(inner);
    if (!inner.has_graph()) return false;
    stage.graph = inner.graph();
    take(left_.limits.mixers, inner.counts().mixers);
    take(left_.limits.waste, inner.counts().waste);
    if (!is_first) pass_down(stage, problem, below + inner.counts().depth);
    stages_.push_back(std::move(stage));
    return true;
  }

  static void take(std::optional<std::size_t>& limit, std::size_t used) {
    if (limit) *limit -= std::min(*limit, used);
  }

  /// Orders the droplets that a stage takes, each within what its products leave of the tolerance.
  void pass_down(const Stage& stage, const Problem& problem, std::size_t depth) {
    const std::vector<Mixture> made = contents(stage.graph, problem.fluids);
    for (NodeId id = 0; id < made.size(); ++id) {
      const Node& node = stage.graph.nodes[id];
      if (node.kind == Kind::reservoir) {
        narrow(stage, products_[stage.products[node.label]], made[id]);
      }
      if (node.kind != Kind::dispenser) continue;
      if (const std::uint32_t ingredient = stage.ingredients[node.label]; is_step(ingredient)) {
        const std::size_t step = ingredient - fluids_;
        ++products_[step].droplets;
        depth_below_[step] = std::max(depth_below_[step], depth);
      } else {
        take(left_.fluids[ingredient].supply, 1);
      }
    }
  }

  /// The steps in a droplet may all be off in a fluid by one factor, which keeps the sum in range.
  void narrow(const Stage& stage, const Target& product, const Mixture& droplet) {
    const auto share_of = [&](std::uint32_t ingredient) {
      const auto found = std::ranges::find(stage.ingredients, ingredient);
      return found == stage.ingredients.end() ? Rational(0)
                                              : droplet[found - stage.ingredients.begin()];
    };
    for (std::uint32_t f = 0; f < fluids_; ++f) {
      if (product.ideal[f] == 0 || whole_.fluids[f].is_buffer) continue;
      Rational brought;
      for (const Portion& part : product.made_from) {
        brought += share_of(fluids_ + part.step) * products_[part.step].ideal[f];
      }
      if (brought == 0) continue;
      const Rational least = (product.low[f] - share_of(f)) / brought;
      const Rational most = (product.high[f] - share_of(f)) / brought;
      for (const Portion& part : product.made_from) {
        Target& step = products_[part.step];
        step.low[f] = std::max<Rational>(step.low[f], step.ideal[f] * least);
        step.high[f] = std::min<Rational>(step.high[f], step.ideal[f] * most);
      }
    }
  }

  Search& search_;
  const Problem& whole_;
  const std::uint32_t fluids_ = static_cast<std::uint32_t>(whole_.fluids.size());
  Effort effort_;
  Strategy strategy_;
  void (*solve_)(Search&);
  /// A step has the droplets that have been ordered so far, and the range that they leave it.
  std::vector<Target> products_;
  /// For each, the most mixers that follow it.
  std::vector<std::size_t> depth_below_;
  /// What the stages so far leave of the limits and the supplies.
  Problem left_;
  /// Last first.
  std::vector<Stage> stages_;
};

/// Stages that are planar may cross when they are joined, but trees never do. Empty if too large.
MixingGraph as_trees(const MixingGraph& graph) {
  MixingGraph trees;
  for (const Node& node : graph.nodes) {
    if (node.kind == Kind::reservoir) {
      trees.collect(copy_as_tree(graph, node.from[0], trees, max_tree_nodes), node.label);
    }
  }
  if (trees.nodes.size() > max_tree_nodes) return {};
  trees.finish();
  return trees;
}

/// A `Search` ranks by costs and limits alone, so it gets only graphs that keep the order.
bool offer_if_in_order(Search& search, MixingGraph graph) {
  Problem unlimited = search.problem;
  unlimited.limits = {};
  unlimited.split_error = unlimited.dispense_error = std::nullopt;
  for (Fluid& fluid : unlimited.fluids) fluid.supply.reset();
  return !graph.nodes.empty() && check_graph(graph, unlimited).empty() &&
         search.offer(std::move(graph));
}

/// What is proved of the targets in any order holds for this one.
void prove_in_any_order(Search& search, std::int64_t work) {
  if (search.finished() ||
      (search.solved() && search.counts().mixers > settings::exhaustible_mixers)) {
    return;
  }
  Problem free = search.problem;
  for (Target& target : free.targets) target.made_from.clear();
  Search inner(free, search);
  inner.proved.bounds = search.proved.bounds;
  inner.offer(search.graph());
  exhaust(inner, work);
  search.absorb(inner);
  offer_if_in_order(search, inner.graph());
  search.proved.bounds = inner.proved.bounds;
  search.proved.refutation = inner.proved.refutation;
  if (inner.rank() == search.rank()) search.proved.exhausted_costs = inner.proved.exhausted_costs;
}

void anneal_across_stages(Search& search, std::int64_t work) {
  if (!search.has_graph() || search.finished()) return;
  Population graphs(search.problem, search);
  graphs.add_start(search.graph());
  graphs.anneal(work, search.effort, [&] {
    if (graphs.best() != nullptr) search.offer(graphs.best()->graph);
    return search.finished();
  });
}

}  // namespace

void make_in_steps(Search& search, void (*solve)(Search&)) {
  offer_if_in_order(search, Stages(search, search.control.effort, {}, solve).run());
}

void solve_steps(Search& search) {
  Strategy best;
  const auto attempt = [&](Strategy strategy, Effort effort) {
    MixingGraph graph = Stages(search, effort, strategy, solve_dilution).run();
    if (search.problem.limits.planar) offer_if_in_order(search, as_trees(graph));
    if (offer_if_in_order(search, std::move(graph))) best = strategy;
  };
  attempt(best, Effort::fast);
  search.for_each_effort([&] {
    const std::int64_t work = settings::dilution_work.at(search.effort);
    if (search.effort != Effort::fast) attempt(best, search.effort);
    prove_in_any_order(search, work * proof_percent / 100);
    for (const Strategy& other : std::span(strategies).subspan(1)) {
      // Depth is put first only to get within a limit.
      const bool may_pay = other.first != Cost::depth || !search.solved();
      if (search.effort == Effort::fast && may_pay && !search.finished()) {
        attempt(other, Effort::fast);
      }
    }
    anneal_across_stages(search, work * joining_percent / 100);
  });
}

}  // namespace mixgraph
