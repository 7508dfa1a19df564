#include "mixgraph/margins/range.h"

#include "mixgraph/margins/check.h"
#include "tests/mixgraph/margins/replay.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// A pool of five droplets, mixed at random. Each ends as a target of its own.
std::pair<MixingGraph, Problem> random_pool(Random& random, int mixers) {
  Problem problem = dilute_problem(values("1/2*5"), Rational(1, 10));
  problem.fluids = {{"", {0}}, {"", {1}}, {"", {1 + random.below(9)}}, {"", {Rational(1, 3)}}};
  MixingGraph graph;
  std::vector<NodeId> pool;
  pool.reserve(5);
  for (std::uint32_t i = 0; i < 5; ++i) pool.push_back(graph.dispense(i % 4));
  for (int m = 0; m < mixers; ++m) {
    random.shuffle(pool);
    pool[0] = pool[1] = graph.mix(pool[0], pool[1]);
  }
  for (std::uint32_t i = 0; i < 5; ++i) graph.collect(pool[i], i);
  return {graph, problem};
}

/// Halves the stock so many times.
MixingGraph chain(int halvings) {
  MixingGraph graph;
  NodeId last = graph.dispense(0);
  for (int i = 0; i < halvings; ++i) last = graph.mix(last, graph.dispense(1));
  graph.collect(last, 0);
  graph.finish();
  return graph;
}

const Rational percent(1, 100);

}  // namespace

TEST_CASE("the range of a small graph is exactly that of its corners") {
  Random random(1);
  const std::vector<Rational> errors = values("1/100 1/20 3/5 99/100 1/1000000");
  for (std::size_t round = 0; round < 40; ++round) {
    auto [graph, problem] = random_pool(random, 8);
    problem.split_error = errors[round % errors.size()];
    const auto corners = corner_ranges(graph, problem);
    const ErrorAnalysis analysis = analyse_errors(graph, problem, {problem.demanded()});
    REQUIRE(analysis.ranges.size() == 5);
    for (const ValueRange& range : analysis.ranges) {
      CHECK(range.low == corners[range.reservoir].first);
      CHECK(range.high == corners[range.reservoir].second);
      CHECK(range.low <= range.sampled_low);
      CHECK(range.sampled_high <= range.high);
      CHECK_FALSE(analysis.margins[range.target].loose);
    }
  }
}

TEST_CASE("the joint range is exactly that of the corners of splits and dispenses") {
  Random random(3);
  const std::vector<Rational> splits = values("1/100 0 3/5");
  const std::vector<Rational> dispenses = values("1/100 1/20 3/5 99/100");
  for (std::size_t round = 0; round < 24; ++round) {
    auto [graph, problem] = random_pool(random, 5);
    problem.split_error = splits[round % splits.size()];
    problem.dispense_error = dispenses[round % dispenses.size()];
    const auto corners = corner_ranges(graph, problem);
    for (const ValueRange& range : analyse_errors(graph, problem, {problem.demanded()}).ranges) {
      CHECK(range.low == corners[range.reservoir].first);
      CHECK(range.high == corners[range.reservoir].second);
    }
    const ErrorOptions rough{problem.demanded(), 0, ErrorOptions::Scope::samples};
    for (const ValueRange& range : analyse_errors(graph, problem, rough).ranges) {
      const auto& [least, most] = corners[range.reservoir];
      CHECK((range.low <= least && most <= range.high));
      CHECK((least - power(10, -12) <= range.sampled_low &&
             range.sampled_high <= most + power(10, -12)));
    }
  }
}

TEST_CASE("the share that holds, and the tolerance that is likely, are those of another model") {
  Problem problem = dilute_problem(values("3/10 1/27 1/2"), Rational(1, 25));
  const MixingGraph graph = synthesize(problem, fast).graph;
  for (const DeviceErrors& errors :
       {DeviceErrors{percent, percent}, {0, 3 * percent}, {5 * percent, 0}}) {
    for (Target& target : problem.targets) set_tolerance(target, problem, Rational(1, 25));
    const ErrorAnalysis analysis = analyse_errors(graph, problem, {errors});
    CHECK(std::abs(analysis.share_holding->get_d() - share_holding(graph, problem, errors, 5000)) <
          0.03);
    for (Target& target : problem.targets) {
      set_tolerance(target, problem, analysis.likely_tolerance);
    }
    CHECK(std::abs(share_holding(graph, problem, errors, 5000) - 0.99) < 0.006);
  }
}

TEST_CASE("a solvent is judged as its total, and each reservoir has its range") {
  Problem problem = blend_problem("1:1:2");
  problem.targets[0].droplets = 2;
  problem.fluids[0].solvent = 1;
  problem.fluids[2].is_buffer = true;
  set_tolerance(problem.targets[0], problem, Rational(1, 10));
  MixingGraph graph;
  const NodeId both = graph.mix(graph.dispense(0), graph.dispense(1));
  const NodeId last = graph.mix(both, graph.dispense(2));
  graph.collect(last, 0);
  graph.collect(last, 0);
  graph.finish();
  const ErrorAnalysis analysis = analyse_errors(graph, problem, {{0, percent}});
  REQUIRE(analysis.ranges.size() == 6);
  const ValueRange& solvent = analysis.ranges[2];
  CHECK(solvent.reservoir != analysis.ranges[3].reservoir);
  CHECK(solvent.nominal == Rational(1, 2));
  CHECK(solvent.high == Rational(101, 200));
  CHECK(by_target(analysis.ranges, problem).size() == 3);
}

TEST_CASE("a range holds however little work it gets, and says when it is loose") {
  Random random(2);
  int loose = 0;
  for (int round = 0; round < 20; ++round) {
    auto [graph, problem] = random_pool(random, 9);
    problem.split_error = round % 2 == 0 ? Rational(1, 3) : Rational(1, 50);
    const auto corners = corner_ranges(graph, problem);
    for (const std::int64_t work : {0, 5000}) {
      const ErrorAnalysis analysis = analyse_errors(graph, problem, {problem.demanded(), work});
      for (const ValueRange& range : analysis.ranges) {
        const auto& [least, most] = corners[range.reservoir];
        CHECK((range.low <= least && least <= range.reached_low));
        CHECK((range.reached_high <= most && most <= range.high));
        const Margin& margin = analysis.margins[range.target];
        const Rational truth = relative_error(least, most, Rational(1, 2));
        CHECK((margin.loose || margin.worst_error * 99 <= truth * 100));
        loose += margin.loose ? 1 : 0;
      }
    }
  }
  CHECK(loose > 0);
}

TEST_CASE("the range of a graph too large for its corners is still tight") {
  const Problem asked = dilute_problem(values("1/3 1/9 1/27 1/81 1/243 1/729 1/2187"), percent);
  const Outcome series = synthesize(asked, fast);
  for (const Rational& error : values("1/100 1/20")) {
    for (const ValueRange& range : analyse_errors(series.graph, asked, {{error}}).ranges) {
      CHECK((range.high - range.low) * 1000 <= (range.reached_high - range.reached_low) * 1001);
    }
  }
}

TEST_CASE("a dilution past the range of a double has its spread") {
  const Problem problem = dilute_problem({power(2, -1100)}, percent);
  const ErrorAnalysis analysis = analyse_errors(chain(1100), problem, {{Rational(1, 100'000)}});
  // Each halving but the last few adds one split error.
  CHECK(analysis.margins[0].worst_error > Rational(1095, 100'000));
  CHECK(analysis.margins[0].worst_error < Rational(1110, 100'000));
  CHECK_FALSE(analysis.margins[0].loose);
  CHECK(analysis.margins[0].holds == false);
  CHECK(analysis.margins[0].share_holding == 1);
  CHECK(analysis.ranges[0].deviation > power(2, -1100) / 10'000);
}

TEST_CASE("a target is judged from what was asked") {
  Problem problem = dilute_problem(values("63/250"), percent);
  problem.split_error = percent;
  const Margin margin = analyse_errors(chain(2), problem, {{percent}}).margins[0];
  // The least is (0.99 / 2) / 1.99. The mixer's own 1/4 is under 1% from 0.252.
  CHECK(margin.worst_error == 1 - Rational(99, 398) / Rational(63, 250));
  CHECK(margin.tolerance == percent);
  CHECK(margin.holds == false);
  CHECK(margin.can_fail);
  // It holds when the first split is over -0.416%, which is 70.8% of the time.
  CHECK(abs(*margin.share_holding - Rational(708, 1000)) < Rational(3, 100));
  CHECK(check_margins(chain(2), problem).size() == 1);

  set_tolerance(problem.targets[0], problem, margin.worst_error);
  CHECK(check_margins(chain(2), problem).empty());
  set_tolerance(problem.targets[0], problem, margin.worst_error - power(10, -30));
  CHECK(check_margins(chain(2), problem).size() == 1);
}

TEST_CASE("an exact target has no verdict, and an unknown tolerance stays unknown") {
  Problem problem = dilute_problem(values("1/8"));
  const ErrorAnalysis exact = analyse_errors(chain(3), problem, {{percent}});
  CHECK(exact.margins[0].tolerance == 0);
  CHECK_FALSE(exact.margins[0].holds.has_value());
  CHECK_FALSE(exact.share_holding.has_value());
  // The mixer that matters most is the one whose droplet differs most.
  REQUIRE(exact.ranges[0].culprits.size() == 2);
  CHECK(contents(chain(3), problem.fluids)[exact.ranges[0].culprits[0]][0] == Rational(1, 2));

  problem.targets[0].low = problem.targets[0].high = {};
  const Margin unknown = analyse_errors(chain(3), problem, {{percent}}).margins[0];
  CHECK_FALSE(unknown.tolerance.has_value());
  CHECK(unknown.worst_error == exact.margins[0].worst_error);
}

TEST_CASE("a blend's buffer does not count against its tolerance") {
  Problem problem = blend_problem("7:1");
  problem.fluids[1].is_buffer = true;
  set_tolerance(problem.targets[0], problem, Rational(1, 200));
  const Outcome outcome = synthesize(problem, fast);
  const ErrorAnalysis analysis = analyse_errors(outcome.graph, problem, {{percent}});
  REQUIRE(analysis.ranges.size() == 2);
  CHECK(analysis.margins[0].holds == true);
  CHECK(analysis.margins[0].worst_error < Rational(1, 500));
  CHECK(relative_error(analysis.ranges[1].low, analysis.ranges[1].high, Rational(1, 8)) > percent);
}
