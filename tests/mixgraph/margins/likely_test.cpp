#include "mixgraph/margins/likely.h"

#include "mixgraph/core/planarity.h"
#include "mixgraph/margins/check.h"
#include "tests/mixgraph/margins/replay.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

const DeviceErrors chip_errors{Rational(1, 100), Rational(1, 100)};

Problem on_device(Problem problem, const std::string& tolerance) {
  for (Target& target : problem.targets) set_tolerance(target, problem, values(tolerance)[0]);
  problem.device = chip_errors;
  return problem;
}

Problem on_device(const std::string& shares, const std::string& tolerance) {
  return on_device(dilute_problem(values(shares)), tolerance);
}

double replayed_share(const Outcome& outcome, const Problem& problem) {
  return share_holding(outcome.graph, problem, chip_errors, 4000);
}

Outcome ideal_outcome(Problem problem) {
  problem.device.reset();
  return synthesize(problem, fast);
}

}  // namespace

TEST_CASE("by default a graph holds on 99 of 100 devices, where the smallest does not") {
  struct Case {
    const char* targets;
    const char* tolerance;
    std::size_t components;
  };
  for (const auto& [targets, tolerance, components] :
       {Case{"3/10", "9/200", 14}, Case{"1/10 1/100 1/1000", "7/100", 35},
        Case{"1/3 1/9 1/27 1/81", "1/20", 30}}) {
    CAPTURE(targets);
    const Problem problem = on_device(targets, tolerance);
    const Outcome ideal = ideal_outcome(problem);
    const Outcome outcome = synthesize(problem);
    CHECK(replayed_share(ideal, problem) < 0.99);
    CHECK(replayed_share(outcome, problem) >= 0.99);
    CHECK(outcome.counts.components <= components);
    CHECK(outcome.status == Status::feasible);
    CHECK(outcome.lower_bound < static_cast<std::int64_t>(components));
  }
}

TEST_CASE("a likely graph is optimal only if no graph at all costs less") {
  const Problem problem = on_device("1/2 1/4 1/8", "1/20");
  const Outcome outcome = synthesize(problem, fast);
  CHECK(outcome.status == Status::optimal);
  CHECK(outcome.counts.components == ideal_outcome(problem).counts.components);
}

TEST_CASE("a remark names the cost that accuracy raised") {
  Problem problem = on_device("3/10", "9/200");
  problem.minimize = {Cost::mixers};
  const std::string least = std::to_string(ideal_outcome(problem).counts.mixers);
  CHECK(synthesize(problem, fast).remarks.at(0).ends_with("mixers down to " + least + "."));
}

TEST_CASE("where nothing holds, a graph holds more often for at most a quarter more") {
  const Problem problem = on_device("1/10 1/100", "1/100");
  const Outcome ideal = ideal_outcome(problem);
  const Outcome outcome = synthesize(problem, fast);
  CHECK(is_surely_likely(outcome.graph, problem) == false);
  CHECK(4 * outcome.counts.components <= 5 * ideal.counts.components);
  CHECK(replayed_share(outcome, problem) > replayed_share(ideal, problem) + 0.03);
}

TEST_CASE("the default keeps every cost, limit and supply, on any number of threads") {
  Problem problem = on_device("1/5*2 2/5 3/5 4/5", "3/100");
  problem.limits = {.depth = 7, .mixers = 14, .waste = 6, .planar = true};
  problem.fluids[0].supply = 5;
  for (const Cost cost :
       {Cost::components, Cost::waste, Cost::reactant, Cost::mixers, Cost::depth}) {
    problem.minimize = {cost};
    const Outcome outcome = synthesize(problem, {Effort::fast, 1});
    REQUIRE(outcome.has_graph());
    CHECK(check_graph(outcome.graph, problem).empty());
    CHECK(replayed_share(outcome, problem) >= 0.99);
    CHECK(outcome.lower_bound <= ideal_outcome(problem).counts.of(cost));
    CHECK(synthesize(problem, {Effort::fast, 3}).graph == outcome.graph);
  }
}

TEST_CASE("pools are made likely too") {
  for (const Problem& problem :
       {on_device(mix_problem(values("0*3 1 10")), "3/100"),
        on_device(reach_problem(values("0*6 1*3"), values("3/10 1/5")), "9/200")}) {
    CHECK(replayed_share(synthesize(problem, fast), problem) >= 0.99);
  }
}

TEST_CASE("a blend that is to have no buffer gets none") {
  Problem problem = blend_problem("1:2:0 1:1:8");
  problem.fluids[2].is_buffer = true;
  problem.targets[1].low[2] = 0;
  problem = on_device(problem, "1/25");
  const Outcome outcome = synthesize(problem, fast);
  CHECK(check_graph(outcome.graph, problem).empty());
  CHECK(is_surely_likely(outcome.graph, problem) == true);
}

TEST_CASE("of graphs of one cost the more accurate is taken, so a half is exact") {
  Problem problem = on_device("1 3/4 1/2 3/8 1/4 1/8 1/16 1/80 0", "1/20");
  problem.split_error = chip_errors.split;
  const Outcome outcome = synthesize(problem, fast);
  const ErrorAnalysis analysis = sample_devices(outcome.graph, problem, chip_errors);
  CHECK(is_surely_likely(analysis));
  CHECK(analysis.ranges[2].nominal == Rational(1, 2));
}

TEST_CASE("exact targets and published methods do not heed the device") {
  const Problem exact = on_device("5/16 1/8", "0");
  CHECK(synthesize(exact, fast).graph == ideal_outcome(exact).graph);
  CHECK(synthesize(on_device("3/10", "9/200"), fast, "min-mix").counts.mixers == 4);
}
