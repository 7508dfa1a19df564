#include "synth/solve/advice.h"

#include "mixgraph/margins/likely.h"
#include "synth/solve/solve.h"
#include "synth/spec/rewrite.h"
#include "tests/support/support.h"

using namespace synth;
using namespace support;

namespace {

bool holds(const Spec& spec) {
  const mixgraph::Outcome outcome = solve(spec, fast);
  REQUIRE(evaluate(outcome.graph, spec).has_graph());
  const mixgraph::DeviceErrors errors{Rational(1, 100), Rational(1, 100)};
  return mixgraph::is_likely(*sample_devices(outcome.graph, spec.problem, errors).share_holding);
}

netlist::Remedies advice_for(const Spec& spec) {
  return advise_holding(spec, solve(spec, fast).graph, {{Rational(1, 100), Rational(1, 100)}},
                        fast);
}

}  // namespace

TEST_CASE("replicates stay equal in a graph that is made likely") {
  for (const char* count : {"2", "3"}) {
    const std::string job =
        std::string("job: dilute\ntargets: [0.3, 0.1]\ntolerance: 4.5%\nreplicates: ") + count;
    CHECK(holds(parse_spec(job)));
  }
}

TEST_CASE("the tolerance that is advised holds, and is not needlessly wide") {
  for (const char* mode : {"", "ideal: true\n"}) {
    const Spec spec =
        parse_spec(std::string("job: dilute\ntargets: [0.1, 0.01]\ntolerance: 1%\n") + mode);
    REQUIRE_FALSE(holds(spec));
    const netlist::Remedies advice = advice_for(spec);
    REQUIRE(advice.tolerance);
    CHECK(holds(with_least_tolerance(spec, advice.tolerance.value_or(0))));
    CHECK(advice.tolerance < Rational(1, spec.problem.device ? 20 : 5));
    CHECK_FALSE(advice.predilution);
  }
}

TEST_CASE("a predilution is advised where it makes the spec hold") {
  const std::string job = "job: dilute\ntargets: [1/2000, 1/4000]\ntolerance: 2.5%\n";
  REQUIRE_FALSE(holds(parse_spec(job)));
  CHECK(advice_for(parse_spec(job)).predilution);
  CHECK(holds(parse_spec(job + "stock: {concentration: 1, predilute: true}\n")));
  CHECK_FALSE(
      advice_for(parse_spec(job + "stock: {concentration: 1, predilute: false}\n")).predilution);
}

TEST_CASE("the tightest chip does not spend its accuracy on a poor predilution") {
  const Spec spec = parse_spec(
      "job: dilute\nstock: {concentration: 1, predilute: true}\ntargets: [0.005, 0.00125]\n"
      "tolerance: tightest\nsplit_error: 1%\nlimits: {mixers: 2}\n");
  // Both targets are then exact: the stock itself and a quarter of it.
  CHECK(spec.predilution == 200);
}
