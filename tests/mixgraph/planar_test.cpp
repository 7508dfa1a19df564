// Graphs for one layer.
#include "mixgraph/checker_crossings.h"
#include "mixgraph/core/plan.h"
#include "mixgraph/core/planarity.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

MixingGraph random_graph(Random& random, Slot slots, int mixes) {
  Plan plan;
  while (std::ssize(plan) < mixes) {
    // Mostly neighbours, so that large graphs are planar often enough.
    const Slot a = random.below(slots);
    const Slot b = (a + 1 + (random.percent(25) ? random.below(slots - 1) : 0)) % slots;
    plan.push_back({a, b});
  }
  return graph_of(plan, std::vector<std::uint32_t>(slots), Delivery(slots, 0));
}

Problem on_one_layer(Problem problem) {
  problem.limits.planar = true;
  return problem;
}

}  // namespace

TEST_CASE("the searches' planarity test agrees with the checker's") {
  Random random(1);
  constexpr int rounds = 3000;
  int planar = 0;
  for (int round = 0; round < rounds; ++round) {
    const MixingGraph graph = random_graph(random, 3 + random.below(12U), 2 + random.below(30));
    REQUIRE(is_planar(graph) == !must_cross(graph));
    planar += is_planar(graph) ? 1 : 0;
  }
  CHECK(planar > rounds / 5);
  CHECK(planar < rounds * 4 / 5);
}

TEST_CASE("a graph that must cross is a fault on one layer, and only there") {
  Random random(1);
  const Problem problem = mix_problem(mixable_pool(random, 16, 30));
  const Outcome free = synthesize(problem, fast, "safe-pairs");
  REQUIRE(free.has_graph());
  const Outcome given = evaluate(free.graph, on_one_layer(problem));
  CHECK(given.status == Status::invalid);
  CHECK(has(given.reason, "cross"));
  CHECK(evaluate(free.graph, problem).has_graph());
  CHECK(synthesize(on_one_layer(problem), fast).status != Status::impossible);
}
