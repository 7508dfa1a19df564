// Keeps the annealer from edits after which a target would take a step unfinished. It works in
// floating point, so the checker has the last word.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "mixgraph/margins/annealing/circuit.h"
#include "mixgraph/problem.h"

namespace mixgraph::robust {

class StepOrder {
 public:
  StepOrder(const Circuit& circuit, const Problem& problem) : circuit_(circuit), problem_(problem) {
    if (problem.steps.empty()) return;
    for (const auto* products : {&problem.steps, &problem.targets}) {
      for (const Target& product : *products) {
        Recipe& recipe = recipes_.emplace_back(&product);
        const Mixture added = problem.added_to(product);
        for (std::size_t f = 0; f < added.size(); ++f) {
          recipe.adds.push_back(added[f] > 0);
          recipe.ranges.emplace_back(product.low[f].get_d() * (1 - rounding),
                                     product.high[f].get_d() * (1 + rounding));
        }
      }
    }
  }

  /// With the edits so far, which must have made no cycle. Adds what it takes to `work`.
  bool is_kept(const std::vector<PartId>& reservoirs, std::int64_t& work) {
    if (recipes_.empty()) return true;
    follows_.clear();
    shares_.clear();
    const bool all_follow = std::ranges::all_of(reservoirs, [&](PartId reservoir) {
      return follows(circuit_.source(2 * reservoir),
                     problem_.steps.size() + circuit_.target_of(reservoir));
    });
    work += 3 * (std::ssize(follows_) + std::ssize(shares_));
    return all_follow;
  }

 private:
  /// An exact share must count as within its range, however it was rounded.
  static constexpr double rounding = 1e-13;

  /// Of a step, or after those of a target.
  struct Recipe {
    const Target* product;
    std::vector<bool> adds = {};
    std::vector<std::pair<double, double>> ranges = {};
  };

  static std::uint64_t key(PartId part, std::size_t index) {
    return std::uint64_t{index} << 32 | part;
  }

  double share(PartId part, std::size_t fluid) {
    if (circuit_.is_fluid(part)) return part == fluid ? 1 : 0;
    if (const auto known = shares_.find(key(part, fluid)); known != shares_.end()) {
      return known->second;
    }
    const auto [a, b] = circuit_.sources(part);
    const double mean = (share(a, fluid) + share(b, fluid)) / 2;
    return shares_[key(part, fluid)] = mean;
  }

  bool is_finished(PartId part, std::size_t step) {
    for (std::size_t f = 0; const auto& [low, high] : recipes_[step].ranges) {
      if (const double held = share(part, f++); held < low || held > high) return false;
    }
    return follows(part, step);
  }

  /// All that the part holds is a finished step of the recipe, or a fluid that the recipe adds.
  bool follows(PartId part, std::size_t index) {
    const Recipe& recipe = recipes_[index];
    if (recipe.product->made_from.empty() || (circuit_.is_fluid(part) && recipe.adds[part])) {
      return true;
    }
    if (const auto known = follows_.find(key(part, index)); known != follows_.end()) {
      return known->second;
    }
    const bool holds = std::ranges::any_of(recipe.product->made_from,
                                           [&](const Portion& portion) {
                                             return is_finished(part, portion.step);
                                           }) ||
                       (circuit_.is_mixer(part) && follows(circuit_.sources(part)[0], index) &&
                        follows(circuit_.sources(part)[1], index));
    return follows_[key(part, index)] = holds;
  }

  const Circuit& circuit_;
  const Problem& problem_;
  std::vector<Recipe> recipes_;
  /// What the last call has worked out, by part and by recipe or fluid.
  std::unordered_map<std::uint64_t, bool> follows_;
  std::unordered_map<std::uint64_t, double> shares_;
};

}  // namespace mixgraph::robust
