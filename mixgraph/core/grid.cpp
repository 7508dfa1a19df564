#include "mixgraph/core/grid.h"

namespace mixgraph {
namespace {

/// A word must hold the sum of a few hundred values.
constexpr std::size_t word_bits = 53;

}  // namespace

Ruler::Ruler(const Problem& problem) {
  if (problem.in_shares) {
    step = 1;
    return;
  }
  least = std::ranges::min(problem.fluids, {}, &Fluid::value).value[0];
  for (const Fluid& fluid : problem.fluids) step = common_measure(step, fluid.value[0] - least);
  if (step == 0) step = 1;
  steps = round_up((std::ranges::max(problem.fluids, {}, &Fluid::value).value[0] - least) / step);
}

std::optional<std::size_t> max_grid_bits(const Problem& problem) {
  const std::size_t taken = bit_length(Ruler(problem).steps);
  if (taken > word_bits || problem.fluids[0].value.size() > max_lanes) return std::nullopt;
  return word_bits - taken;
}

Grid grid_of(const Problem& problem, std::size_t bits) {
  const Ruler ruler(problem);
  const bool two_shares = problem.in_shares && problem.fluids.size() == 2;
  const std::size_t lanes = two_shares ? 1 : problem.fluids[0].value.size();
  Grid grid{bits, ruler.steps.get_si() << bits, {}, {}};
  const auto words = [&](const Mixture& values, Integer (*round)(const Rational&)) {
    std::vector<Word> result;
    result.reserve(lanes);
    for (std::size_t i = 0; i < lanes; ++i) {
      result.push_back(
          std::clamp<Integer>(round((values[i] - ruler.least) / ruler.step << bits), 0, grid.top)
              .get_si());
    }
    return result;
  };
  for (const Fluid& fluid : problem.fluids) grid.fluids.push_back(words(fluid.value, round_down));
  for (const Target& target : problem.targets) {
    const Mixture low =
        two_shares ? Mixture{std::max<Rational>(target.low[0], 1 - target.high[1])} : target.low;
    const Mixture high =
        two_shares ? Mixture{std::min<Rational>(target.high[0], 1 - target.low[1])} : target.high;
    grid.targets.push_back({words(low, round_up), words(high, round_down), words(low, round_down),
                            words(high, round_up)});
  }
  return grid;
}

}  // namespace mixgraph
