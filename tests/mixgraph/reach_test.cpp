#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

TEST_CASE("what a random graph makes is reached again, with no more mixers") {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    std::vector<Rational> inputs(4 + random.below(5U));
    for (Rational& value : inputs) value = random.below(round % 2 == 0 ? 2 : 64);
    std::vector<Rational> targets = inputs;
    const std::size_t mixers = 2 + random.below(5U);
    for (std::size_t i = 0; i < mixers; ++i) {
      random.shuffle(targets);
      targets[0] = (targets[0] + targets[1]) / 2;
      targets[1] = targets[0];
    }
    targets.resize(targets.size() - (round % 3 == 0 ? 2 : 0));
    Problem problem = reach_problem(inputs, targets);
    problem.minimize = {Cost::mixers};
    const Outcome outcome = synthesize(problem, fast);
    CHECK(outcome.status == Status::optimal);
    CHECK(outcome.counts.mixers <= mixers);
  }
}

TEST_CASE("each refusal gives its own reason") {
  const auto reason = [](const char* inputs, const char* targets) {
    return synthesize(reach_problem(values(inputs), values(targets)), fast).reason;
  };
  CHECK(has(reason("0 1", "1/2*3"), "their number"));
  CHECK(has(reason("0 0 1 1", "1/4 1/4 1/2 1/2"), "keeps the total"));
  CHECK(has(reason("1/4 1/4 3/4 3/4", "0 1/2 1/2 1"), "closer together"));
  CHECK(has(reason("0 0 3 3 3", "1"), "steps"));
  CHECK(has(reason("0 1", "1/4 3/4"), "two equal droplets"));
  CHECK(has(reason("0 1 5", "2*3"), "middle"));
  CHECK(has(reason("0 0 1", "1/8"), "followed to its end"));
}

TEST_CASE("what cannot be settled is undecided, with what was searched") {
  const Outcome outcome =
      synthesize(reach_problem(values("3 17 101 977 4099 7001 9999 12345"),
                               values("1234567/1024 7654321/2048 5000001/4096")),
                 fast);
  CHECK(outcome.status == Status::undecided);
  CHECK(has(outcome.reason, "There is no graph"));
}
