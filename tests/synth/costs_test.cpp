#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "mixgraph/problem.h"
#include "synth/solve/solve.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace synth;
using mixgraph::Cost;

TEST_CASE(
    "a list of costs does no worse than its second alone, wherever that has as little of the "
    "first") {
  constexpr std::array costs = {Cost::components, Cost::waste, Cost::reactant, Cost::mixers,
                                Cost::depth};
  constexpr std::array errors = {"ideal: true", "", "split_error: 1%\nideal: true"};
  std::size_t turn = 0;
  for (const Cost first : costs) {
    for (const Cost second : costs) {
      if (first == second) continue;
      CAPTURE(turn);
      Spec spec =
          parse_spec(std::string("job: dilute\ntargets: [0.1, 0.03, 0.01]\ntolerance: 8%\n") +
                     errors[turn++ % errors.size()]);
      const auto figures_for = [&](std::vector<Cost> minimize) {
        spec.problem.minimize = std::move(minimize);
        const mixgraph::Outcome outcome = solve(spec, support::fast);
        REQUIRE(evaluate(outcome.graph, spec).has_graph());
        return std::pair(outcome.counts.of(first), outcome.counts.of(second));
      };
      CHECK(figures_for({first, second}) <= figures_for({second}));
    }
  }
}

TEST_CASE("the least reactant does not take a needlessly large chip") {
  const std::string job =
      "job: dilute\ntargets: [{series: {from: 1/10, factor: half-log, count: 8}, droplets: 2}]\n"
      "tolerance: 13%\nsplit_error: 1%\nideal: true\nminimize: ";
  const mixgraph::Counts smallest = solve(parse_spec(job + "components"), support::fast).counts;
  const mixgraph::Counts thrifty = solve(parse_spec(job + "reactant"), support::fast).counts;
  CHECK(std::pair(thrifty.reactant, thrifty.components) <=
        std::pair(smallest.reactant, smallest.components));
}
