#include <functional>

#include "mixgraph/core/planarity.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/margins/solve.h"
#include "tests/mixgraph/margins/replay.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

Rational percent(int count) { return fraction(count, 100); }

Problem uneven(Problem problem, const Rational& tolerance, const Rational& error) {
  for (Target& target : problem.targets) set_tolerance(target, problem, tolerance);
  problem.split_error = error;
  return problem;
}

Problem uneven(const std::string& shares, const Rational& tolerance, const Rational& error) {
  return uneven(dilute_problem(values(shares)), tolerance, error);
}

/// Visits every wiring of up to so many mixers that nominally makes a dilution's targets, one
/// droplet of each. It prunes nothing else, not even a mixer of two equal droplets.
class Wirings {
 public:
  Wirings(const Problem& problem, std::function<void(const MixingGraph&)> visit)
      : problem_(problem), visit_(std::move(visit)) {
    grow({}, *problem.limits.mixers);
  }

 private:
  struct Partial {
    MixingGraph graph;
    std::vector<std::pair<NodeId, Rational>> loose;

    /// Choices 0 and 1 are the fluids, and the loose droplets follow.
    std::pair<NodeId, Rational> take(std::size_t choice) {
      if (choice < 2) return {graph.dispense(static_cast<std::uint32_t>(choice)), 1 - choice};
      auto taken = loose[choice - 2];
      loose.erase(loose.begin() + static_cast<long>(choice) - 2);
      return taken;
    }
    /// The two halves of a mixer are alike, so only the first is a choice.
    [[nodiscard]] bool repeats(std::size_t choice) const {
      return choice > 2 && loose[choice - 2].first == loose[choice - 3].first;
    }
  };

  void grow(const Partial& partial, std::size_t mixers) {
    collect(partial, 0);
    for (std::size_t a = 0; mixers > 0 && a < partial.loose.size() + 2; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        if ((a == b && a >= 2) || partial.repeats(b) || (partial.repeats(a) && b + 1 != a)) {
          continue;
        }
        Partial next = partial;
        const auto first = next.take(a);
        const auto second = next.take(b);
        const NodeId mixer = next.graph.mix(first.first, second.first);
        next.loose.insert(next.loose.end(), 2, {mixer, (first.second + second.second) / 2});
        grow(next, mixers - 1);
      }
    }
  }

  void collect(const Partial& partial, std::uint32_t target) {
    if (target == problem_.targets.size()) {
      MixingGraph graph = partial.graph;
      graph.finish();
      // A graph with an idle mixer has been visited without it.
      const auto mixers = [&](const MixingGraph& one) { return count(one, problem_).mixers; };
      if (mixers(graph) == mixers(partial.graph)) visit_(graph);
      return;
    }
    for (std::size_t choice = 2; choice < partial.loose.size() + 2; ++choice) {
      if (partial.repeats(choice) ||
          !problem_.targets[target].accepts({partial.loose[choice - 2].second})) {
        continue;
      }
      Partial next = partial;
      next.graph.collect(next.take(choice).first, target);
      collect(next, target + 1);
    }
  }

  const Problem& problem_;
  std::function<void(const MixingGraph&)> visit_;
};

}  // namespace

TEST_CASE("with uneven splits, every claim agrees with brute force") {
  struct Case {
    const char* targets;
    int tolerance;
    int error;
    Cost cost;
  };
  std::array<int, 4> seen = {};
  for (const auto& [targets, tolerance, error, cost] :
       {Case{"1/4", 1, 5, Cost::components}, Case{"1/4", 3, 5, Cost::mixers},
        Case{"1/3", 7, 5, Cost::components}, Case{"3/8", 1, 5, Cost::waste},
        Case{"3/4 1/4", 2, 5, Cost::components}, Case{"1/2 3/8", 4, 3, Cost::reactant},
        Case{"7/10", 3, 5, Cost::depth}, Case{"1/8", 1, 5, Cost::mixers},
        Case{"1/100", 9, 1, Cost::mixers}, Case{"1/8", 0, 1, Cost::components}}) {
    CAPTURE(targets);
    Problem problem = uneven(targets, percent(tolerance), percent(error));
    problem.minimize = {cost};
    problem.limits.mixers = 5;
    std::optional<std::int64_t> least;
    const Wirings wirings(problem, [&](const MixingGraph& graph) {
      const std::int64_t found = count(graph, problem).of(cost);
      if (found < least.value_or(found + 1) && holds_at_every_corner(graph, problem)) least = found;
    });
    const Outcome outcome = synthesize(problem, fast);
    ++seen.at(static_cast<std::size_t>(outcome.status));
    REQUIRE(outcome.has_graph() == least.has_value());
    if (!least) continue;
    CHECK(holds_at_every_corner(outcome.graph, problem));
    CHECK(outcome.counts.of(cost) == *least);
    CHECK(outcome.lower_bound <= *least);
  }
  CHECK(std::ranges::count(seen, 0) == 0);
}

TEST_CASE("with uneven dispenses too, every claim agrees with brute force") {
  std::array<int, 4> seen = {};
  for (const auto& [targets, tolerance, split, dispense] :
       {std::tuple("1/4", 2, 0, 3), std::tuple("1/4", 5, 0, 3), std::tuple("1/4", 4, 5, 2),
        std::tuple("3/10", 6, 1, 1), std::tuple("3/4 1/4", 4, 2, 2), std::tuple("1/2", 0, 0, 1)}) {
    CAPTURE(targets);
    Problem problem = uneven(targets, percent(tolerance), percent(split));
    problem.dispense_error = percent(dispense);
    problem.limits.mixers = 4;
    std::optional<std::size_t> least;
    const Wirings wirings(problem, [&](const MixingGraph& graph) {
      const std::size_t found = count(graph, problem).components;
      if (found < least.value_or(found + 1) && holds_at_every_corner(graph, problem)) least = found;
    });
    const Outcome outcome = synthesize(problem, fast);
    ++seen.at(static_cast<std::size_t>(outcome.status));
    REQUIRE(outcome.has_graph() == least.has_value());
    if (outcome.status == Status::impossible) CHECK(has(outcome.reason, "dispense"));
    if (!least) continue;
    CHECK(holds_at_every_corner(outcome.graph, problem));
    CHECK(outcome.counts.components == *least);
    CHECK(outcome.lower_bound <= static_cast<std::int64_t>(*least));
  }
  CHECK(seen[static_cast<std::size_t>(Status::impossible)] == 2);
}

TEST_CASE("the tightest chip of its size is the one that brute force finds") {
  Problem problem = uneven("1/3", percent(50), percent(3));
  problem.tightest = problem.targets[0].tightest = true;
  problem.limits.mixers = 5;
  const auto worst_of = [&](const MixingGraph& graph) {
    const auto reservoir = std::ranges::find(graph.nodes, Kind::reservoir, &Node::kind);
    const auto [low, high] = corner_ranges(graph, problem)[reservoir - graph.nodes.begin()];
    return relative_error(low, high, Rational(1, 3));
  };
  const Outcome outcome = synthesize(problem, fast);
  REQUIRE(outcome.status == Status::feasible);
  const Rational found = worst_of(outcome.graph);
  const Problem held = tightened(problem, outcome.graph);
  CHECK(holds_at_every_corner(outcome.graph, held));
  CHECK(held.targets[0].high[0] * 3 <= 1 + found * Rational(101, 100));
  Rational least = 1;
  const Wirings wirings(
      held, [&](const MixingGraph& graph) { least = std::min(least, worst_of(graph)); });
  CHECK(found == least);
}

TEST_CASE("errors cancel where both halves reach the target") {
  const Problem problem = uneven("1/4", Rational(3, 10'000), percent(2));
  const Outcome outcome = synthesize(problem, fast);
  CHECK(outcome.counts.mixers == 4);
  CHECK(holds_at_every_corner(outcome.graph, problem));
  CHECK(synthesize(problem, fast, "min-mix").status == Status::undecided);
}

TEST_CASE("every job holds at every corner") {
  Problem blend = blend_problem("1:2:7*2");
  blend.fluids[2].is_buffer = true;
  for (const Problem& problem :
       {uneven(blend, percent(3), percent(1)),
        uneven(mix_problem(values("0*3 1 10")), percent(1), percent(2)),
        uneven(reach_problem(values("0*6 1*3"), values("3/10 1/5")), percent(3), percent(2))}) {
    const Outcome outcome = synthesize(problem, fast);
    REQUIRE(outcome.has_graph());
    REQUIRE(outcome.counts.mixers <= 12);
    CHECK(holds_at_every_corner(outcome.graph, problem));
  }
}

TEST_CASE("limits and supplies hold beside the tolerance, on any number of threads") {
  Problem problem = uneven("1/5*2 2/5 3/5 4/5", percent(2), percent(1));
  problem.limits = {.depth = 7, .mixers = {}, .waste = 6, .planar = true};
  problem.fluids[0].supply = 5;
  const Outcome outcome = synthesize(problem, {Effort::fast, 1});
  REQUIRE(outcome.has_graph());
  CHECK(is_planar(outcome.graph));
  CHECK(outcome.counts.depth <= 7);
  CHECK(synthesize(problem, {Effort::fast, 3}).graph == outcome.graph);
}

TEST_CASE("a job of many droplets is made of parts") {
  const Outcome outcome = synthesize(uneven("1/3*47 1/10", percent(3), percent(1)), fast);
  REQUIRE(outcome.has_graph());
  CHECK(outcome.counts.components <= 4 * 48);
}

TEST_CASE("a target that the annealer cannot hold gets a pool mixed in rounds") {
  const Outcome outcome = synthesize(uneven("1/80 1/2", percent(1), percent(1)), fast);
  REQUIRE(outcome.has_graph());
  CHECK(outcome.counts.waste >= 40);
}

TEST_CASE("with no chip, the reason names the target and there is a tolerance to try") {
  Problem problem = uneven("1/2 1/16", percent(1), percent(1));
  problem.limits.mixers = 5;
  const Outcome outcome = synthesize(problem, fast);
  CHECK(outcome.status == Status::undecided);
  CHECK(has(outcome.reason, "t2 can be"));
  CHECK_FALSE(has(outcome.reason, "t1"));
  REQUIRE(outcome.tolerance_to_try);
  set_tolerance(problem.targets[1], problem, outcome.tolerance_to_try.value_or(0));
  CHECK(synthesize(problem, fast).has_graph());
}

TEST_CASE("a deep dilution has a floor") {
  Problem problem = uneven("1/100000", percent(2), percent(1));
  problem.limits.mixers = 30;
  const Outcome outcome = decide(problem, fast);
  CHECK(outcome.status == Status::impossible);
  CHECK(has(outcome.reason, "too dilute"));
}

TEST_CASE("no graph is under the floor for the range that it really has") {
  Random random(1);
  int binding = 0;
  for (int round = 0; round < 60; ++round) {
    // Halvings, among which some halves are kept and mixed back in later.
    MixingGraph graph;
    NodeId last = graph.dispense(0);
    std::vector<NodeId> kept;
    for (int step = 10 + random.below(30); step > 0; --step) {
      if (!kept.empty() && random.percent(round / 2)) {
        last = graph.mix(last, graph.mix(kept.back(), graph.dispense(1)));
        kept.clear();
      } else {
        if (graph.nodes[last].kind == Kind::mixer) kept.push_back(last);
        last = graph.mix(last, graph.dispense(1));
      }
    }
    graph.collect(last, 0);
    graph.finish();
    Problem problem = uneven("1/2", 0, Rational(1, round % 2 == 0 ? 1000 : 20));
    const ValueRange range = analyse_errors(graph, problem, {problem.demanded()}).ranges[0];
    problem.targets[0] = {"", {range.nominal}, {range.low}, {range.high}};
    CHECK(mixer_floor(problem).mixers <= static_cast<std::int64_t>(count(graph, problem).mixers));
    // With a third of that range, the same graph is often ruled out.
    problem.targets[0].low[0] = (range.low + 2 * range.nominal) / 3;
    problem.targets[0].high[0] = (range.high + 2 * range.nominal) / 3;
    binding += mixer_floor(problem).mixers > std::ssize(graph.nodes) ? 1 : 0;
  }
  CHECK(binding >= 10);
}
