#include "mixgraph/problem.h"

#include <array>
#include <stdexcept>
#include <utility>

namespace mixgraph {

std::string_view name_of(Cost cost) {
  constexpr std::array<std::string_view, 7> names = {"components", "waste", "reactant", "mixers",
                                                     "depth",      "area",  "load"};
  return names.at(static_cast<std::size_t>(cost));
}

bool Target::accepts(const Mixture& droplet) const {
  if (droplet.size() != low.size() || droplet.size() != high.size()) {
    throw std::invalid_argument("a droplet and its target need mixtures of one size");
  }
  for (std::size_t i = 0; i < droplet.size(); ++i) {
    if (droplet[i] < low[i] || droplet[i] > high[i]) return false;
  }
  return true;
}

Mixture Problem::added_to(const Target& target) const {
  Mixture added = target.ideal;
  for (const Portion& portion : target.made_from) {
    const Mixture& brought = steps.at(portion.step).ideal;
    for (std::size_t f = 0; f < added.size(); ++f) added[f] -= portion.share * brought.at(f);
  }
  return added;
}

std::size_t Problem::target_droplets() const {
  std::size_t count = 0;
  for (const Target& target : targets) count += target.droplets;
  return count;
}

std::vector<std::uint32_t> Problem::supplied_droplets() const {
  std::vector<std::uint32_t> droplets;
  for (std::uint32_t f = 0; f < fluids.size(); ++f) {
    droplets.insert(droplets.end(), fluids[f].supply.value_or(0), f);
  }
  return droplets;
}

Rational with_dissolved(const std::vector<Fluid>& fluids, const Mixture& mixture,
                        std::size_t value) {
  Rational total = mixture[value];
  for (std::size_t f = 0; f < mixture.size(); ++f) {
    if (fluids[f].solvent == value) total += mixture[f] * fluids[f].solvent_brought;
  }
  return total;
}

Problem with_solvent_totals(Problem problem) {
  for (std::size_t f = 0; f < problem.fluids.size(); ++f) {
    Fluid& fluid = problem.fluids[f];
    const std::optional<std::uint32_t> solvent = std::exchange(fluid.solvent, std::nullopt);
    if (!solvent) continue;
    fluid.value[*solvent] += fluid.solvent_brought;
    for (Target& target : problem.targets) {
      for (Mixture* mixture : {&target.ideal, &target.low, &target.high}) {
        if (!mixture->empty()) (*mixture)[*solvent] += (*mixture)[f] * fluid.solvent_brought;
      }
    }
  }
  return problem;
}

Target exact_target(std::string name, const Mixture& value, std::size_t droplets) {
  return {std::move(name), value, value, value, droplets};
}

Problem mix_problem(const std::vector<Rational>& pool) {
  Problem problem;
  for (const Rational& value : pool) {
    const std::string name = "in" + std::to_string(problem.fluids.size() + 1);
    problem.fluids.push_back({name, {value}, 1, value == 0 ? 0 : 1});
  }
  problem.targets.push_back(exact_target("t1", {pool_mean(problem)}, pool.size()));
  return problem;
}

Rational pool_mean(const Problem& problem) {
  Rational total;
  std::size_t count = 0;
  for (const Fluid& fluid : problem.fluids) {
    if (fluid.value.size() != 1) throw std::invalid_argument("a pool needs concentrations");
    total += fluid.value[0] * fluid.supply.value_or(0);
    count += fluid.supply.value_or(0);
  }
  if (count == 0) throw std::invalid_argument("a pool needs a droplet");
  return total / count;
}

}  // namespace mixgraph
