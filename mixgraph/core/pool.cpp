#include "mixgraph/core/pool.h"

#include <fmt/core.h>

#include <algorithm>

namespace mixgraph {
namespace {

Rational mean_of(const std::vector<Rational>& pool) {
  Rational total;
  for (const Rational& value : pool) total += value;
  return total / pool.size();
}

}  // namespace

std::vector<Rational> pool_of(const Problem& problem) {
  std::vector<Rational> pool;
  for (const std::uint32_t f : problem.supplied_droplets()) {
    pool.push_back(problem.fluids[f].value[0]);
  }
  return pool;
}

std::vector<Integer> centred(const std::vector<Rational>& pool) {
  const Rational mean = mean_of(pool);
  Rational unit;
  for (const Rational& value : pool) unit = common_measure(unit, value - mean);
  std::vector<Integer> values(pool.size());
  for (std::size_t i = 0; unit != 0 && i < pool.size(); ++i) {
    values[i] = Rational((pool[i] - mean) / unit).get_num();
  }
  return values;
}

std::optional<std::string> why_unmixable(const std::vector<Rational>& pool) {
  if (pool.size() <= 2) return std::nullopt;
  const Rational mean = mean_of(pool);
  if (pool.size() == 3) {
    std::vector<Rational> sorted = pool;
    std::ranges::sort(sorted);
    if (sorted[1] == mean) return std::nullopt;
    return fmt::format(
        "Three droplets can be mixed evenly only if the middle one is already at the mean, because "
        "any other mix leaves two equal droplets and a third that differs. Here the middle one is "
        "{} and the mean is {}.",
        short_text(sorted[1]), short_text(mean));
  }
  const Rational& lowest = *std::ranges::min_element(pool);
  Rational step;
  for (const Rational& value : pool) step = common_measure(step, value - lowest);
  if (step == 0) return std::nullopt;
  const Rational steps = (mean - lowest) / step;
  if (is_binary(steps)) return std::nullopt;
  return fmt::format(
      "Every droplet is {} plus a whole number of steps of {}, and 1:1 mixing only makes halves, "
      "quarters, eighths and so on of a step. The mean, {}, lies {} steps up, which takes a "
      "division by {}, so no droplet can ever be at the mean.",
      short_text(lowest), short_text(step), short_text(mean),
      bit_length(steps.get_num()) <= 64 ? steps.get_str() : decimal_text(steps),
      odd_part(steps.get_den()).get_str());
}

MixingGraph graph_of(const Plan& plan, const std::vector<std::uint32_t>& fluids,
                     const Delivery& delivery) {
  MixingGraph graph;
  std::vector<NodeId> held;
  held.reserve(fluids.size());
  for (const std::uint32_t fluid : fluids) held.push_back(graph.dispense(fluid));
  for (const auto [a, b] : plan) held[a] = held[b] = graph.mix(held[a], held[b]);
  for (Slot slot = 0; slot < held.size(); ++slot) {
    if (const auto target = delivery[slot]) graph.collect(held[slot], *target);
  }
  graph.finish();
  return graph;
}

}  // namespace mixgraph
