#include "netlist/spread.h"

#include <algorithm>
#include <map>

#include "netlist/wiring.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using mixgraph::SplitRange;

void join(Spread& all, const Spread& one) {
  SplitRange hull =
      one.range.high - one.range.low > all.range.high - all.range.low ? one.range : all.range;
  if (hull.reservoir == one.range.reservoir) all.reservoir = one.reservoir;
  hull.low = std::min(all.range.low, one.range.low);
  hull.high = std::max(all.range.high, one.range.high);
  hull.sampled_low = std::min(all.range.sampled_low, one.range.sampled_low);
  hull.sampled_high = std::max(all.range.sampled_high, one.range.sampled_high);
  hull.deviation = std::max(all.range.deviation, one.range.deviation);
  all.range = std::move(hull);
}

std::string outward(const Rational& value, bool up) {
  if (value == 0) return "0";
  Rational step =
      mixgraph::power(10, static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                              static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10)));
  while (abs(value) < step * 100'000) step /= 10;
  return decimal_text(step *
                      (up ? mixgraph::round_up(value / step) : mixgraph::round_down(value / step)));
}

}  // namespace

std::vector<Spread> spreads(const Netlist& chip, const Rational& split_error) {
  const Wiring wiring = wiring_of(chip);
  const mixgraph::MixingGraph graph = graph_of(chip, wiring);
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  const std::size_t values = chip.in_shares ? fluids.size() : 1;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Spread> found;
  for (std::uint32_t value = 0; value < values; ++value) {
    std::vector<Rational> pure;
    pure.reserve(fluids.size());
    for (const mixgraph::Fluid& fluid : fluids) pure.push_back(fluid.value[value]);
    for (SplitRange& range :
         split_ranges(graph, pure, {split_error, mixgraph::SplitOptions().work / values})) {
      if (chip.in_shares && range.nominal == 0) continue;
      for (mixgraph::NodeId& culprit : range.culprits) culprit = wiring.order[culprit];
      const std::uint32_t reservoir = wiring.order[range.reservoir];
      const Spread spread{chip.components[reservoir].label, value, reservoir, std::move(range)};
      const auto [entry, is_new] = found.try_emplace({spread.target, value}, spread);
      if (!is_new) join(entry->second, spread);
    }
  }
  std::vector<Spread> result;
  result.reserve(found.size());
  for (auto& [key, spread] : found) result.push_back(std::move(spread));
  return result;
}

SpreadText spread_text(const Netlist& chip, const Spread& spread) {
  const SplitRange& range = spread.range;
  const auto [whole, unit] = measure_of(chip, spread.fluid);
  const Rational furthest =
      std::max<Rational>(range.high - range.nominal, range.nominal - range.low);
  SpreadText text{chip.in_shares ? chip.fluids[spread.fluid].name : "",
                  unit,
                  decimal_text(range.nominal * whole),
                  outward(range.low * whole, false),
                  outward(range.high * whole, true),
                  decimal_text(range.sampled_low * whole),
                  decimal_text(range.sampled_high * whole),
                  decimal_text(range.deviation * whole, 3),
                  furthest == 0 || range.nominal == 0
                      ? "none"
                      : "±" + decimal_text(furthest / range.nominal * 100, 2) + "%",
                  {}};
  for (const mixgraph::NodeId culprit : range.culprits) {
    text.culprits.push_back(chip.components[culprit].id);
  }
  return text;
}

}  // namespace netlist
