// The backward and the pouring beam on their own, since `auto` would hide a failure of either.
#include "mixgraph/search/beams/beams.h"
#include "mixgraph/checker.h"
#include "mixgraph/search/beams/residuals.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

/// The components of the graph that a beam finds, which must pass the checker.
template <class Search>
std::size_t components_by(const Search& search, const Problem& problem, std::size_t bits) {
  Budget budget(100'000'000, fast);
  const PricedBeam beam{bits, {1, std::vector(problem.fluids.size(), 2)}, 1000, 40, 200'000, 1};
  const MixingGraph graph = search(problem, beam, budget);
  REQUIRE(!graph.nodes.empty());
  CHECK(check_graph(graph, problem).empty());
  return count(graph, problem).components;
}

std::size_t proved_components(const Problem& problem) {
  const Outcome outcome = synthesize(problem);
  REQUIRE(outcome.status == Status::optimal);
  return outcome.counts.components;
}

}  // namespace

TEST_CASE("packed shares agree with shares one at a time") {
  Random random(1);
  const Packing packing(3, 4);
  for (int round = 0; round < 2000; ++round) {
    Amount a = 0;
    Amount b = 0;
    Amount least = 0;
    Amount units = 0;
    std::uint64_t all_bits = 16;
    for (std::size_t target = 0; target < 3; ++target) {
      const std::uint64_t x = random.below(17U);
      const std::uint64_t y = random.below(17U);
      a += packing.of(target, x);
      b += packing.of(target, y);
      least += packing.of(target, std::min(x, y));
      units += packing.of(target, x & -x);
      all_bits |= x;
    }
    CHECK(packing.least(a, b) == least);
    CHECK(packing.units(a) == units);
    CHECK(packing.places(a) == 4 - std::countr_zero(all_bits));
  }
}

TEST_CASE("the backward beam meets exhaustive search on small jobs") {
  for (const std::string targets :
       {"13/32", "1/8 5/16 5/16 1/2 3/4", "3/32 21/32", "0 7/16 7/16 7/16 1"}) {
    CAPTURE(targets);
    const Problem problem = dilute_problem(values(targets));
    CHECK(components_by(serve_backward, problem, 5) == proved_components(problem));
  }
  const Problem loose = dilute_problem(values("1/3 1/10"), Rational(1, 10));
  CHECK(components_by(serve_backward, loose, 5) == proved_components(loose));
}

TEST_CASE("the pouring beam meets exhaustive search on small jobs") {
  for (const std::string ratios :
       {"1:2:5", "3:5:8", "1:3:5:7", "7:6:3*2", "1:1:2 3:1:4", "1:1:0 0:1:3"}) {
    CAPTURE(ratios);
    const Problem problem = blend_problem(ratios);
    REQUIRE(can_pour(problem, 4));
    CHECK(components_by(mix_by_pouring, problem, 4) == proved_components(problem));
  }
  CHECK(!can_pour(blend_problem("1:1:2 0:1:0"), 4));
}
