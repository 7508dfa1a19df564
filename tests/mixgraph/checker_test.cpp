#include "mixgraph/checker.h"

#include <functional>

#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// Makes 1/4 with two mixers and two droplets of waste.
MixingGraph quarter() {
  MixingGraph graph;
  const NodeId stock = graph.dispense(0);
  const NodeId half = graph.mix(stock, graph.dispense(1));
  graph.collect(graph.mix(half, graph.dispense(1)), 0);
  graph.finish();
  return graph;
}

std::string first_fault(const std::function<void(MixingGraph&, Problem&)>& damage) {
  MixingGraph graph = quarter();
  Problem problem = dilute_problem(values("1/4"));
  damage(graph, problem);
  const std::vector<Fault> faults = check_graph(graph, problem);
  return faults.empty() ? "" : faults[0].message;
}

}  // namespace

TEST_CASE("the checker passes a sound graph, and the counts agree") {
  const Problem problem = dilute_problem(values("1/4"));
  CHECK(check_graph(quarter(), problem).empty());
  const Counts counts = count(quarter(), problem);
  CHECK(std::vector{counts.mixers, counts.waste, counts.reactant, counts.depth,
                    counts.components} == std::vector<std::size_t>{2, 2, 1, 2, 8});
}

TEST_CASE("the checker finds each kind of broken wiring") {
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes.pop_back(); }), "but 1 are taken"));
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.discard(2); }), "but 3 are taken"));
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes[2].from[0] = 4; }),
            "not made before"));
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes[2].from[0] = 999; }),
            "not made before"));
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes[0].label = 7; }), "unknown fluid"));
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes[5].label = 7; }), "unknown target"));
}

TEST_CASE("the checker holds a graph to its targets, supplies and limits") {
  CHECK(has(first_fault([](MixingGraph& g, Problem&) { g.nodes[3].label = 0; }), "holds 0.75"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.targets[0].droplets = 2; }),
            "gets 1 droplets"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.fluids[1].supply = 1; }),
            "droplets of buffer"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.limits.depth = 1; }), "depth"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.limits.mixers = 1; }), "mixers"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.limits.waste = 1; }), "waste"));
  CHECK(has(first_fault([](MixingGraph&, Problem& p) { p.job = Job::mix; }), "may waste nothing"));
}

TEST_CASE("a tolerance holds up to its edge and no further") {
  const auto within = [](const Rational& tolerance) {
    return check_graph(quarter(), dilute_problem(values("1/5"), tolerance)).empty();
  };
  CHECK(within(Rational(1, 4)));
  CHECK_FALSE(within(Rational(1, 4) - power(10, -60)));
}

TEST_CASE("a problem that is not well formed is the caller's error") {
  CHECK_THROWS_AS(synthesize(Problem()), std::invalid_argument);
  CHECK_THROWS_AS(synthesize(mix_problem(values("0 1")), fast, "remia"), NotApplicable);
}

TEST_CASE("numbers are written for people") {
  CHECK(decimal_text(Rational(2, 3)) == "0.666667");
  CHECK(decimal_text(Rational(9'999'999, 1'000'000)) == "10");
  CHECK(decimal_text(power(10, -9) * 25) == "2.5e-8");
  CHECK(short_text(Rational(1, 3)) == "1/3");
  CHECK(plain_text(Rational(-1, 1024)) == "-0.0009765625");
}
