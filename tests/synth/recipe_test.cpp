// Solvents, predilution and replicates, each held to a replay of the chip that is made.
#include <fmt/core.h>

#include <set>

#include "synth/solve/solve.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace support;
using mixgraph::Mixture;
using mixgraph::Outcome;
using mixgraph::Status;
using synth::parse_spec;

namespace {

/// The different droplets that `target` collects.
std::set<Mixture> kinds_of(std::size_t target, const Outcome& outcome, const synth::Spec& spec) {
  const std::vector<Mixture> holds = contents(outcome.graph, spec.problem.fluids);
  std::set<Mixture> kinds;
  for (std::size_t id = 0; id < holds.size(); ++id) {
    const mixgraph::Node& node = outcome.graph.nodes[id];
    if (node.kind == mixgraph::Kind::reservoir && node.label == target) kinds.insert(holds[id]);
  }
  return kinds;
}

}  // namespace

TEST_CASE("whatever a solvent's sources take within their ranges, its total holds") {
  mixgraph::Random random(1);
  int possible = 0;
  for (int round = 0; round < 200; ++round) {
    const auto a = 1 + random.below(60U);
    const auto b = random.below(60U);
    const bool is_absolute = round % 2 == 1;
    const std::string text = fmt::format(
        "job: blend\nstocks: [{{name: a, concentration: 1000, solvent: s, predilute: {}}}, {{name: "
        "b, "
        "concentration: 1000, solvent: s}}, {{name: s, concentration: 1000, predilute: {}}}]\n"
        "targets: [{{concentrations: {{a: {}, b: {}, s: 60}}}}]\ntolerance: {}\n",
        round % 3 == 0, round % 5 == 0, a, b, is_absolute ? "{absolute: 3}" : "5%");
    CAPTURE(text);
    const synth::Spec spec = parse_spec(text);
    const Rational least = is_absolute ? Rational(static_cast<long>(a + b) - (b > 0 ? 6 : 3))
                                       : mixgraph::fraction(19 * (a + b), 20);
    CHECK(spec.refutation.empty() == (least <= 63));
    if (!spec.refutation.empty()) continue;
    ++possible;
    const auto total = [&](const Mixture& shares) {
      Rational sum;
      for (std::size_t f = 0; f < 3; ++f) sum += 1000 * shares[f] / spec.blended[f].predilution;
      return sum;
    };
    const mixgraph::Target& target = spec.problem.targets[0];
    CHECK(total(target.low) >= 57);
    CHECK(total(target.high) <= 63);
    CHECK(target.accepts(target.ideal));
  }
  CHECK(possible > 50);
}

TEST_CASE("replicates are exactly equal") {
  for (const std::string more : {"", "limits: {mixers: 30}\n", "split_error: 1%\n"}) {
    CAPTURE(more);
    const synth::Spec spec = parse_spec(
        "job: dilute\ntolerance: 8%\ntargets: [{concentration: 0.3, replicates: 3}, "
        "{concentration: 0.07, replicates: 3}]\n" +
        more);
    const Outcome outcome = solve(spec, fast);
    REQUIRE(outcome.has_graph());
    CHECK(check_graph(outcome.graph, spec.problem).empty());
    CHECK(kinds_of(0, outcome, spec).size() == 1);
    CHECK(kinds_of(1, outcome, spec).size() == 1);
  }
}

TEST_CASE("a graph with unequal replicates is invalid") {
  const std::string rest =
      ": 2, tolerance: 50%}]\ngraph: {mixers: {a: [stock, buffer], b: [a, buffer]}, targets: {t1: "
      "[a, b]}}\n";
  const synth::Spec loose =
      parse_spec("job: dilute\ntargets: [{concentration: 0.4, droplets" + rest);
  const synth::Spec equal =
      parse_spec("job: dilute\ntargets: [{concentration: 0.4, replicates" + rest);
  const mixgraph::MixingGraph graph = loose.graph.value_or(synth::GivenGraph()).graph;
  CHECK(evaluate(graph, loose).has_graph());
  CHECK(evaluate(graph, equal).status == Status::invalid);
  CHECK(evaluate(graph, equal).faults.size() == 1);
}

TEST_CASE("what is proved for one predilution is not claimed for all") {
  const std::string spec =
      "job: dilute\nstock: {predilute: true}\ntargets: [1/20, 1/80]\ntolerance: 0\n";
  const Outcome outcome = solve(parse_spec(spec), fast);
  CHECK(outcome.counts.mixers == 2);
  CHECK(outcome.status == Status::feasible);
  CHECK(solve(parse_spec(spec + "limits: {mixers: 1}\n"), fast).status == Status::undecided);
  CHECK(
      solve(parse_spec("job: dilute\nstock: {predilute: 2}\ntargets: [1/3]\ntolerance: 0\n"), fast)
          .status == Status::impossible);
}

TEST_CASE("inputs with a program's rounding error are still mixed") {
  for (const std::string targets : {"[0.20000000000000002]", "[0.2]\ntolerance: 1%"}) {
    const synth::Spec spec =
        parse_spec("job: reach\ninputs: [0.1, 0.30000000000000004, 1]\ntargets: " + targets);
    CHECK(solve(spec, fast).counts.mixers == 1);
    CHECK(decide(spec, fast).is_solvable());
  }
  const Outcome outcome =
      solve(parse_spec("job: reach\ninputs: [0.1, 0.30000000000000004, 1]\ntargets: [0.2]"), fast);
  CHECK((outcome.status == Status::impossible || has(outcome.reason, "digits")));
}
