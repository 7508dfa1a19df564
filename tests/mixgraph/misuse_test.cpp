// The installed calls, on what a caller may get wrong and on a caller's own graph.
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// A quarter, with `more` further halvings.
MixingGraph quarter(int more = 0) {
  MixingGraph graph;
  NodeId droplet = graph.dispense(0);
  for (int i = 0; i < 2 + more; ++i) droplet = graph.mix(droplet, graph.dispense(1));
  graph.collect(droplet, 0);
  graph.finish();
  return graph;
}

}  // namespace

TEST_CASE("a graph that is not wired upstream first is refused") {
  const Problem problem = dilute_problem(values("1/4"));
  MixingGraph graph = quarter();
  graph.nodes[2].from[0] = 99;
  CHECK_THROWS_AS(count(graph, problem), std::invalid_argument);
  CHECK_THROWS_AS(contents(graph, problem.fluids), std::invalid_argument);
  CHECK_THROWS_AS(depths(graph), std::invalid_argument);
  CHECK_THROWS_AS(graph.finish(), std::invalid_argument);
  CHECK(evaluate(graph, problem).status == Status::invalid);
  CHECK_THROWS_AS(contents(quarter(), {}), std::invalid_argument);
  CHECK_THROWS_AS(topological_order(2, {{0, 2}}), std::invalid_argument);
}

TEST_CASE("a graph that takes a third half is left as it was") {
  MixingGraph graph = quarter();
  graph.collect(2, 0);
  graph.collect(2, 0);
  const MixingGraph before = graph;
  CHECK_THROWS_AS(graph.finish(), std::invalid_argument);
  CHECK(graph == before);
}

TEST_CASE("numbers and problems that mean nothing are refused") {
  CHECK_THROWS_AS(fraction(1, 0), std::invalid_argument);
  CHECK_THROWS_AS(power(0, -1), std::invalid_argument);
  CHECK_THROWS_AS(power(10, 1L << 60), std::invalid_argument);
  CHECK_THROWS_AS(odd_part(0), std::invalid_argument);
  CHECK_THROWS_AS(midpoint({1}, {1, 0}), std::invalid_argument);
  CHECK_THROWS_AS(decimal_text(1, 0), std::invalid_argument);
  CHECK_THROWS_AS(mix_problem({}), std::invalid_argument);
  CHECK_THROWS_AS(decide(Problem()), std::invalid_argument);
  Problem problem = dilute_problem(values("1/4"));
  problem.targets[0].low.clear();
  CHECK_THROWS_AS(check_graph(quarter(), problem), std::invalid_argument);
  CHECK_THROWS_AS(synthesize(problem), std::invalid_argument);
}

TEST_CASE("a decision is solvable, and holds no graph") {
  const Outcome outcome = decide(dilute_problem(values("1/4")));
  CHECK(outcome.status == Status::feasible);
  CHECK(outcome.is_solvable());
  CHECK(!outcome.has_graph());
}

TEST_CASE("a caller's graph is costed as it is") {
  const Outcome least = evaluate(quarter(), dilute_problem(values("1/4")));
  CHECK(least.status == Status::optimal);
  CHECK(least.graph == quarter());

  const Outcome longer = evaluate(quarter(1), dilute_problem(values("3/16"), Rational(1, 2)));
  CHECK(longer.status == Status::feasible);
  CHECK(longer.counts.components == 11);
  CHECK(longer.lower_bound == 8);

  const Outcome wrong = evaluate(quarter(), dilute_problem(values("1/8")));
  CHECK(wrong.status == Status::invalid);
  CHECK(!wrong.has_graph());
  CHECK(has(wrong.reason, "t1 holds 0.25"));
}
