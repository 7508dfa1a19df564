// WARA: Huang, Liu and Lin, "Reactant and waste minimization in multitarget sample preparation on
// digital microfluidic biochips", IEEE TCAD 32(10), 2013. Written from an outline, not from the
// paper.
//
// Builds a REMIA tree for each target, shares equal droplets across the trees, and makes all leaves
// together. It then replaces a value by a mix of two spares wherever that saves reactant.
// Departure: the replacing has a budget, which only jobs of hundreds of targets use up.
#include <algorithm>
#include <map>

#include "mixgraph/published/published.h"

namespace mixgraph {
namespace {

class Wara {
 public:
  Wara(const Problem& problem, const std::vector<Ratio>& ratios, const Budget& budget)
      : budget_(budget) {
    // REMIA makes a value in just one way, so equal droplets have one recipe.
    for (std::uint32_t t = 0; t < ratios.size(); ++t) {
      orders_.push_back({recipe_for(ratios[t], recipes_, remia), t, problem.targets[t].droplets});
    }
    const std::size_t bits = std::ranges::max(ratios, {}, &Ratio::bits).bits;
    values_ = {Integer(1) << bits, 0};
    for (RecipeId id = 2; id < recipes_.size(); ++id) {
      values_.emplace_back((values_[recipes_.from(id)[0]] + values_[recipes_.from(id)[1]]) / 2);
    }
  }

  MixingGraph run() {
    while (replace_one()) {
    }
    return recipes_.graph(orders_);
  }

  [[nodiscard]] bool ran_out() const { return budget_.exhausted(); }

 private:
  bool depends_on(RecipeId recipe, RecipeId other) {
    budget_.spend(static_cast<std::int64_t>(recipes_.size() / 16));
    return std::ranges::count(recipes_.needed_for({{recipe}}), other) > 0;
  }

  /// Droplets of stock, then of buffer.
  std::pair<std::size_t, std::size_t> inputs() {
    budget_.spend(static_cast<std::int64_t>(2 * recipes_.size()));
    const std::vector<std::size_t> taken = recipes_.demand(orders_);
    return {taken[0], taken[1]};
  }

  /// Makes the replacement that saves most reactant, and then most waste.
  bool replace_one() {
    const std::vector<std::size_t> taken = recipes_.demand(orders_);
    std::map<Integer, RecipeId> spares;
    for (RecipeId id = 2; id < taken.size(); ++id) {
      if (taken[id] % 2 == 1) spares.emplace(values_[id], id);
    }
    auto least = inputs();
    std::optional<std::pair<RecipeId, std::array<RecipeId, 2>>> best;
    for (RecipeId id = 2; id < taken.size() && !budget_.exhausted(); ++id) {
      for (auto low = spares.begin();
           taken[id] > 0 && low != spares.end() && low->first < values_[id]; ++low) {
        budget_.spend(15);
        const auto high = spares.find(2 * values_[id] - low->first);
        if (high == spares.end() || depends_on(low->second, id) || depends_on(high->second, id)) {
          continue;
        }
        const std::array<RecipeId, 2> before = recipes_.from(id);
        recipes_.replace(id, {low->second, high->second});
        if (const auto now = inputs(); now < least) {
          least = now;
          best.emplace(id, recipes_.from(id));
        }
        recipes_.replace(id, before);
      }
    }
    if (best) recipes_.replace(best->first, best->second);
    return best.has_value();
  }

  Budget budget_;
  Recipes recipes_{2};
  std::vector<Order> orders_;
  std::vector<Integer> values_;
};

}  // namespace

MixingGraph wara_graph(Search& search, const std::vector<Ratio>& ratios) {
  Wara wara(search.problem, ratios,
            search.budget(search.by_effort(2'000'000, 20'000'000, 400'000'000)));
  MixingGraph graph = wara.run();
  search.out_of_budget |= wara.ran_out();
  return graph;
}

void run_wara(Search& search) { search.offer(wara_graph(search, simplest_ratios(search.problem))); }

}  // namespace mixgraph
