// Graphs for one layer.
#include "mixgraph/checker.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/core/pool.h"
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

TEST_CASE("a series whose smallest graph crosses gets a planar one that is nearly as small") {
  Problem problem = dilute_problem(values("1/3 1/10 1/30 1/100 1/300 1/1000"), Rational(1, 100));
  for (Target& target : problem.targets) target.droplets = 3;
  const Outcome free = synthesize(problem, fast);
  const Outcome planar = synthesize(on_one_layer(problem), fast);
  REQUIRE(planar.has_graph());
  CHECK(must_cross(free.graph));
  CHECK(!must_cross(planar.graph));
  CHECK(planar.counts.components <= free.counts.components * 6 / 5);
  CHECK(planar.lower_bound <= static_cast<std::int64_t>(free.counts.components));
}

TEST_CASE("every blend has a planar graph, even if the search is stopped at once") {
  const std::atomic<bool> stop = true;
  const Problem problem =
      on_one_layer(blend_problem("7:7:5:5:3:3:2*5 1:2:3:4:5:6:11*8 9:7:2:9:3:1:1"));
  CHECK(!needs_search(problem));
  for (const Control& control : {fast, Control{Effort::fast, 0, &stop}}) {
    const Outcome outcome = synthesize(problem, control);
    REQUIRE(outcome.has_graph());
    CHECK(!must_cross(outcome.graph));
  }
}

TEST_CASE("a pool with a tolerance is mixed on one layer") {
  Random random(2);
  Problem problem = on_one_layer(mix_problem(mixable_pool(random, 24, 16)));
  problem.targets[0].low[0] -= 100;
  problem.targets[0].high[0] += 100;
  CHECK(needs_search(problem));
  const Outcome outcome = synthesize(problem, fast);
  REQUIRE(outcome.has_graph());
  CHECK(!must_cross(outcome.graph));
}
