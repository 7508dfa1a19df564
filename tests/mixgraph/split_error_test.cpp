#include "mixgraph/split_error.h"

#include <algorithm>

#include "mixgraph/core/plan.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// Each node's concentration when bit i of `signs` says which way mixer i errs.
std::vector<Rational> replay(const MixingGraph& graph, const std::vector<Rational>& fluids,
                             const Rational& error, unsigned signs) {
  std::vector<Rational> held;
  std::vector<std::vector<Rational>> volumes;
  for (const Node& node : graph.nodes) {
    Rational volume = node.kind == Kind::dispenser ? 1 : 0;
    Rational amount = node.kind == Kind::dispenser ? fluids[node.label] : 0;
    for (const NodeId source : node.sources()) {
      volume += volumes[source].back();
      amount += volumes[source].back() * held[source];
      volumes[source].pop_back();
    }
    held.emplace_back(amount / volume);
    volumes.push_back({volume});
    if (node.kind != Kind::mixer) continue;
    const Rational e = (signs & 1) != 0 ? error : -error;
    volumes.back() = {volume * (1 + e) / 2, volume * (1 - e) / 2};
    signs >>= 1;
  }
  return held;
}

}  // namespace

// A concentration is monotone in each split alone, so its extremes are among the extreme splits.
TEST_CASE("the range holds every extreme case, and is not much wider") {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    const std::vector<Rational> fluids = {0, 1, 1 + random.below(9), Rational(1, 3)};
    Plan plan;
    while (plan.size() < 7) {
      const Slot a = random.below(5U);
      plan.push_back({a, (a + 1 + random.below(4U)) % 5});
    }
    const MixingGraph graph = graph_of(plan, {0, 1, 2, 3, 0}, Delivery(5, 0));
    const Rational error = round % 4 == 0 ? Rational(3, 5) : Rational(1, 50);
    const std::vector<SplitRange> ranges =
        split_ranges(graph, fluids, {error, round % 8 == 1 ? 0U : 100'000U});
    std::vector<std::vector<Rational>> cases(graph.nodes.size());
    for (unsigned signs = 0; signs < 1U << plan.size(); ++signs) {
      const std::vector<Rational> held = replay(graph, fluids, error, signs);
      for (const SplitRange& range : ranges) {
        cases[range.reservoir].push_back(held[range.reservoir]);
      }
    }
    REQUIRE(ranges.size() == 5);
    for (const SplitRange& range : ranges) {
      const auto [least, most] = std::ranges::minmax(cases[range.reservoir]);
      CHECK(range.low <= least);
      CHECK(most <= range.high);
      CHECK(range.low <= range.sampled_low);
      CHECK(range.sampled_high <= range.high);
      if (round % 4 > 1)
        CHECK(range.high - range.low <= (most - least) * Rational(5, 4) + error * error);
    }
  }
}

TEST_CASE("the mixer that matters most is the one whose droplet differs most") {
  const Outcome chain = synthesize(dilute_problem(values("1/8")), fast, "min-mix");
  const SplitRange range = split_ranges(chain.graph, {1, 0}, {Rational(1, 100)}).at(0);
  REQUIRE(range.culprits.size() == 2);
  CHECK(contents(chain.graph, dilute_problem({}).fluids)[range.culprits[0]][0] == Rational(1, 2));
  CHECK(range.deviation > 0);
}
