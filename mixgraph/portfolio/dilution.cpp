#include "mixgraph/portfolio/dilution.h"

#include <algorithm>

#include "mixgraph/construct/replicate.h"
#include "mixgraph/construct/trees.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/exact/exhaust.h"
#include "mixgraph/portfolio/annealing.h"
#include "mixgraph/portfolio/axes.h"
#include "mixgraph/portfolio/beams.h"
#include "mixgraph/portfolio/blanks.h"
#include "mixgraph/portfolio/parts.h"
#include "mixgraph/portfolio/plates.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/proofs/bounds.h"
#include "mixgraph/published/published.h"
#include "mixgraph/search/plates/plate.h"

namespace mixgraph {
namespace {

using namespace settings;

void offer_published(Search& search, const std::vector<Ratio>& ratios) {
  const Problem& problem = search.problem;
  const auto offer = [&](std::string_view name, const auto& make) {
    if (problem.job != Job::dilute || search.finished()) return;
    search.begin(name);
    search.offer(make());
  };
  if (search.effort == Effort::fast) {
    offer("dmrw", [&] { return make_together(problem, ratios, dmrw); });
    offer("remia", [&] { return make_together(problem, ratios, remia); });
    offer("mitra", [&] { return mitra_graph(problem, ratios).value_or(MixingGraph()); });
  }
  // These two have budgets, which grow with the effort.
  if (!search.is_piece) {
    offer("gorma", [&] { return make_together(problem, ratios, gorma(search)); });
  }
  if (!search.is_piece || search.effort == Effort::fast) {
    offer("wara", [&] { return wara_graph(search, ratios); });
  }
}

/// The percent of the work for each search.
struct Allotment {
  std::int64_t pouring = 0;
  std::int64_t backward = 0;
  std::int64_t forward = 0;
  std::int64_t annealing = 0;
};

Allotment allotment_for(const Search& search) {
  const Cost first = search.problem.minimize[0];
  const std::size_t droplets = search.problem.target_droplets();
  const std::size_t mixers = search.counts().mixers;
  if (search.traits.has_many_fluids) {
    const std::int64_t pouring = std::min(blend_pouring.at(search.problem.targets.size()),
                                          first == Cost::depth ? depth_pouring : 100);
    return {.pouring = pouring, .annealing = 100 - pouring};
  }
  if (first == Cost::depth) return {.annealing = 100};
  const std::int64_t later = search.effort == Effort::fast ? 100 : later_forward.at(droplets);
  if (first == Cost::mixers && search.solved()) {
    return {.backward = mixers_backward.at(droplets),
            .forward = mixers_forward * later / 100,
            .annealing = size_annealing.at(mixers)};
  }
  if (first == Cost::components && search.solved()) {
    return {.backward = components_backward.at(droplets),
            .forward = components_forward.at(droplets) * later / 100,
            .annealing = size_annealing.at(mixers)};
  }
  if (search.traits.has_tolerance) {
    return {.backward = loose_waste_backward.at(droplets),
            .forward = loose_waste_forward.at(droplets),
            .annealing = loose_waste_annealing};
  }
  return {.backward = waste_backward.at(droplets),
          .forward = waste_forward.at(droplets),
          .annealing = waste_annealing.at(droplets)};
}

std::size_t bits_of(const Search& search) {
  return static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
}

void improve_one_droplet(Search& search, const MixingGraph& plain) {
  const std::size_t bits = bits_of(search);
  const std::int64_t doubled = std::int64_t{1}
                               << (std::clamp(bits, easy_bits, 2 * easy_bits) - easy_bits);
  const std::int64_t work = one_droplet_work.at(search.effort) *
                            std::min(doubled, one_droplet_growth.at(search.effort)) *
                            search.work_percent / 100;
  exhaust(search, work / 4, bits);
  if (bits > exhaustible_bits) improve_backward(search, work / 2);
  // Once no graph of the target's precision is better, there is little left for the annealer to
  // find.
  const auto& capped = search.proved.capped_optimum;
  const bool nearly_done =
      search.solved() && capped && capped->first == search.counts().of(search.problem.minimize[0]);
  improve_by_annealing(search, plain, nearly_done ? work / 8 : work);
  if (!nearly_done) exhaust(search, work / 4, bits);
  exhaust(search, work / 8);
}

std::int64_t work_for(const Search& search) {
  const bool is_slow = search.traits.has_many_fluids || search.traits.has_tolerance;
  const std::int64_t by_size = search.effort == Effort::max
                                   ? max_work_by_mixers.at(search.counts().mixers)
                                   : work_by_droplets.at(search.problem.target_droplets());
  return dilution_work.at(search.effort) * by_size / 100 * (is_slow ? slow_unit_percent : 100) /
         100 * search.work_percent / 100;
}

void look_first(Search& search, std::int64_t work) {
  const bool is_small = search.counts().mixers <= 3 * bits_of(search) + 12;
  if (!is_small && search.is_piece && search.solved()) return;
  exhaust(search, work / (is_small ? first_look_at_small : first_look_at_large));
}

void look_last(Search& search, std::int64_t work) {
  if (search.counts().mixers > exhaustible_mixers && search.solved()) return;
  exhaust(search, work / last_look, bits_of(search));
  exhaust(search, work / last_look);
}

void solve_connected(Search& search);

/// Where a target has an odd number of droplets, one of them has no twin, and searches do worse. So
/// this makes one more, with the least effort, and drops it.
void try_even_droplets(Search& search) {
  if (search.is_piece) return;
  Problem even = search.problem;
  even.limits.mixers = even.limits.waste = std::nullopt;
  for (Fluid& fluid : even.fluids) fluid.supply.reset();
  for (Target& target : even.targets) {
    target.droplets += target.droplets > 1 ? target.droplets % 2 : 0;
  }
  if (even.target_droplets() == search.problem.target_droplets() || search.finished()) return;
  Control control = search.control;
  control.effort = Effort::fast;
  Search inner(even, search, control);
  inner.proved.bounds = lower_bounds(even);
  solve_connected(inner);
  search.absorb(inner);
  search.begin("even droplets");
  search.offer(replicate(inner.graph(), search.problem));
}

/// The percent of its work that the annealer on a grid keeps on a plate.
std::int64_t grid_percent(const Search& search) {
  return (search.traits.has_tolerance ? plates::loose_grid_annealing : plates::exact_grid_annealing)
      .at(search.counts().mixers);
}

void improve(Search& search, const MixingGraph& plain, bool leaves_to_plates) {
  const bool is_wide = search.traits.is_plate && !leaves_to_plates;
  // The halves of halves would be searched again at every effort.
  if (is_wide && search.is_piece && search.effort < search.control.effort) return;
  const bool has_axes = is_wide && build_from_axes(search, search.effort);
  const std::int64_t work = work_for(search);
  look_first(search, work);
  Allotment shares = allotment_for(search);
  if (has_axes) shares.annealing = annealing_after_axes;
  if (leaves_to_plates && search.effort != Effort::fast) shares.annealing = grid_percent(search);
  improve_by_pouring(search, work * shares.pouring / 100);
  // Each round gives the next a figure to prune by.
  for (const int ninths : {1, 3, 5}) improve_forward(search, work * shares.forward * ninths / 900);
  improve_backward(search, work * shares.backward / 100);
  improve_by_annealing(search, plain, work * shares.annealing / 100);
  look_last(search, work);
}

/// The plate annealer's percent of the work, after the other searches.
std::int64_t plate_percent(const Search& search) {
  if (search.traits.is_plate) {
    return plates::blend_work.at(search.problem.target_droplets()) - grid_percent(search);
  }
  return search.traits.has_tolerance ? plates::series_work.at(search.counts().mixers) : 0;
}

/// It keeps a record of its own, so that neither annealer is drawn into the other's local optimum.
void anneal_as_plate(Search& search, const MixingGraph& start, const MixingGraph& plain) {
  const std::int64_t percent = plate_percent(search) * search.work_percent / 100;
  if (percent == 0 || search.finished()) return;
  Search own(search.problem, search);
  own.proved.bounds = search.proved.bounds;
  own.offer(start);
  // A quick search will do for the halves, since the annealer goes over them again.
  if (search.traits.is_plate) build_from_axes(own, Effort::fast);
  own.for_each_effort(
      [&] { improve_plate(own, plain, dilution_work.at(own.effort) * percent / 100); });
  search.absorb(own);
  search.offer(own.graph());
}

void solve_freely(Search& search) {
  const std::vector<Ratio> ratios = simplest_ratios(search.problem);
  const MixingGraph plain = make_together(search.problem, ratios, min_mix);
  search.begin("min-mix");
  search.offer(plain);
  if (search.finished()) return;
  const bool one_droplet =
      search.problem.job == Job::dilute && search.problem.target_droplets() == 1;
  const bool leaves_to_plates = search.traits.is_plate && plate_of(search.problem);
  const MixingGraph start = search.graph();
  search.for_each_effort([&] {
    offer_published(search, ratios);
    one_droplet ? improve_one_droplet(search, plain) : improve(search, plain, leaves_to_plates);
  });
  if (!one_droplet) anneal_as_plate(search, start, plain);
  try_even_droplets(search);
}

/// Most small graphs are planar as they are, and what is proved of all graphs holds for planar
/// ones. Returns whether the best of all graphs is planar.
bool solve_with_crossings(Search& search) {
  Problem free = search.problem;
  free.limits.planar = false;
  Search inner(free, search);
  inner.proved = search.proved;
  solve_freely(inner);
  search.absorb(inner);
  search.offer(inner.graph());
  search.proved = inner.proved;
  if (inner.solved() && is_planar(inner.graph())) {
    search.remarks = inner.remarks;
    return true;
  }
  search.proved.exhausted_costs = 0;
  return false;
}

void solve_planar(Search& search) {
  const std::vector<Ratio> ratios = simplest_ratios(search.problem);
  const MixingGraph trees = make_planar(search.problem, ratios);
  search.begin("min-mix");
  search.offer(trees);
  if (search.finished() || solve_with_crossings(search)) return;
  search.for_each_effort([&] {
    offer_published(search, ratios);
    const std::int64_t work = work_for(search);
    look_first(search, work);
    if (!improve_plate(search, trees, work)) improve_by_annealing(search, trees, work);
    look_last(search, work);
  });
}

void solve_connected(Search& search) {
  (search.problem.limits.planar ? solve_planar : solve_freely)(search);
}

}  // namespace

void solve_dilution(Search& search) {
  solve_without_blanks(search, [](Search& mixed) { solve_by_parts(mixed, solve_connected); });
}

}  // namespace mixgraph
