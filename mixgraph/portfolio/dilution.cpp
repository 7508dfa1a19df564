// The jobs `dilute` and `blend`.
#include <algorithm>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/exact/exhaust.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/published/published.h"

namespace mixgraph {
namespace {

using namespace settings;

/// The work grows by a percent for each droplet between these, so that each mixer gets some moves.
constexpr std::size_t usual_droplets = 100;
constexpr std::size_t many_droplets = 400;
/// A graph of so few mixers is settled in a sixth of the greatest effort.
constexpr std::size_t soon_settled_mixers = 14;
/// Of the work where there are tolerances or many fluids, whose units take longer.
constexpr std::int64_t slow_unit_percent = 80;
/// Exhaustive search settles one droplet of up to so many bits at once, and past so many never
/// ends.
constexpr std::size_t easy_bits = 10;
constexpr std::size_t exhaustible_bits = 12;
/// Only the annealer suits a plate, and it still gains from this percent of the usual work.
constexpr std::int64_t least_plate_percent = 250;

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
    offer("mitra", [&] { return mitra_graph(problem, ratios); });
  }
  // These two have budgets, which grow with the effort.
  if (!search.is_piece) {
    offer("gorma", [&] { return make_together(problem, ratios, gorma(search)); });
  }
  if (!search.is_piece || search.effort == Effort::fast) {
    offer("wara", [&] { return wara_graph(search, ratios); });
  }
}

JobClass class_of(const Search& search) {
  const Cost first = search.problem.minimize[0];
  const bool by_size = first == Cost::mixers || first == Cost::components;
  if (search.traits.has_many_fluids) return JobClass::blend;
  if (first == Cost::depth) return JobClass::shallow_series;
  if (by_size && search.solved()) return JobClass::small_series;
  return search.traits.has_tolerance ? JobClass::thrifty_loose_series : JobClass::thrifty_series;
}

WorkShares shares_for(const Search& search) {
  const JobClass job = class_of(search);
  const std::size_t size =
      job == JobClass::blend ? search.problem.targets.size() : search.problem.target_droplets();
  return *std::ranges::find_if(
      work_shares, [&](const WorkShares& row) { return row.job == job && size <= row.up_to; });
}

std::int64_t percent_by_droplets(const Search& search) {
  return static_cast<std::int64_t>(
      std::clamp(search.problem.target_droplets(), usual_droplets, many_droplets));
}

void improve_one_droplet(Search& search, const MixingGraph& plain) {
  const std::size_t bits = search.least_depth();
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
  const std::int64_t at_max = search.counts().mixers <= soon_settled_mixers ? 100 / 6 : 100;
  const std::int64_t by_size = search.effort == Effort::max ? at_max : percent_by_droplets(search);
  return dilution_work.at(search.effort) * by_size / 100 * (is_slow ? slow_unit_percent : 100) /
         100 * search.work_percent / 100;
}

/// A quick try for a proof, which can only end where the graph has few more mixers than its depth.
void look_first(Search& search, std::int64_t work) {
  const bool is_small = search.counts().mixers <= 3 * search.least_depth() + exhaustible_mixers / 2;
  if (!is_small && search.is_piece && search.solved()) return;
  exhaust(search, work / (is_small ? 100 : 2000));
}

/// A twelfth of the work goes to a proof at the end, half of it at the targets' own precision.
void look_last(Search& search, std::int64_t work) {
  if (search.counts().mixers > exhaustible_mixers && search.solved()) return;
  exhaust(search, work / 24, search.least_depth());
  exhaust(search, work / 24);
}

void improve_plate(Search& search, const MixingGraph& plain) {
  // A quick search will do for the halves, since the annealer goes over them again.
  if (search.effort == Effort::fast) build_from_axes(search, Effort::fast);
  const std::int64_t work = work_for(search);
  look_first(search, work);
  const std::int64_t percent =
      std::max(least_plate_percent, 100 + percent_by_droplets(search)) * search.work_percent / 100;
  improve_by_annealing(search, plain, dilution_work.at(search.effort) * percent / 100);
  look_last(search, work);
}

void improve_planar(Search& search, const MixingGraph& plain) {
  const std::int64_t work = work_for(search);
  look_first(search, work);
  improve_by_annealing(search, plain, work);
  look_last(search, work);
}

void improve(Search& search, const MixingGraph& plain) {
  if (search.problem.limits.planar) return improve_planar(search, plain);
  if (search.problem.job == Job::dilute && search.problem.target_droplets() == 1) {
    return improve_one_droplet(search, plain);
  }
  const bool is_wide = search.traits.is_plate;
  if (is_wide && search.problem.fluids.size() <= max_plate_fluids) {
    return improve_plate(search, plain);
  }
  // The halves of halves would be searched again at every effort.
  if (is_wide && search.is_piece && search.effort < search.control.effort) return;
  const bool has_axes = is_wide && build_from_axes(search, search.effort);
  const std::int64_t work = work_for(search);
  look_first(search, work);
  WorkShares shares = shares_for(search);
  // With so many fluids the annealer's units take several times as long, and it gains a hundredth.
  if (has_axes) shares.annealing /= 10;
  improve_by_pouring(search, work * shares.pouring / 100);
  // Each round gives the next a figure to prune by.
  for (const int ninths : {1, 3, 5}) improve_forward(search, work * shares.forward * ninths / 900);
  improve_backward(search, work * shares.backward / 100);
  improve_by_annealing(search, plain, work * shares.annealing / 100);
  look_last(search, work);
}

/// Most small graphs are planar as they are, and what is proved of all graphs holds for planar
/// ones. Returns whether the best of all graphs is planar.
bool solve_with_crossings(Search& search) {
  Problem free = search.problem;
  free.limits.planar = false;
  Search inner(free, search);
  inner.proved = search.proved;
  solve_in_one_piece(inner);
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

}  // namespace

void solve_in_one_piece(Search& search) {
  const Problem& problem = search.problem;
  const std::vector<Ratio> ratios = simplest_ratios(problem);
  const MixingGraph plain = min_mix_graph(problem, ratios);
  search.begin("min-mix");
  search.offer(plain);
  if (search.finished() || (problem.limits.planar && solve_with_crossings(search))) return;
  search.for_each_effort([&] {
    offer_published(search, ratios);
    improve(search, plain);
  });
}

}  // namespace mixgraph
