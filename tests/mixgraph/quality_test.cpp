// Pins graph sizes on some benchmark rows, so that a change that makes chips larger fails.
#include <map>

#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

std::int64_t least(Problem problem, Cost cost, const Control& control = fast) {
  problem.minimize = {cost};
  const Outcome outcome = synthesize(problem, control);
  REQUIRE(outcome.has_graph());
  return outcome.counts.of(cost);
}

}  // namespace

TEST_CASE("pools, at fast effort") {
  std::int64_t mixers = 0;
  for (const auto& row : table("pools.tsv")) {
    mixers += least(mix_problem(values(row[1])), Cost::mixers);
  }
  CHECK(mixers <= 3194);
}

TEST_CASE("series, at fast effort") {
  std::map<Cost, std::int64_t> totals;
  for (const auto& row : table("series.tsv")) {
    const Problem problem = dilute_problem(values(row[1]), Rational(std::stoi(row[2])) / 100);
    for (const Cost cost : {Cost::waste, Cost::mixers}) totals[cost] += least(problem, cost);
  }
  CHECK(totals[Cost::waste] <= 96);
  CHECK(totals[Cost::mixers] <= 896);
}

TEST_CASE("blends, at fast effort") {
  std::int64_t components = 0;
  for (const auto& row : table("blends.tsv")) {
    components += least(blend_problem(row[1]), Cost::components);
  }
  CHECK(components <= 399);
}

TEST_CASE("plates, at fast effort") {
  std::int64_t components = 0;
  for (const auto& row : table("screens.tsv")) {
    components += least(plate_problem(row[4], Rational(std::stoi(row[1])) / 100), Cost::components);
  }
  CHECK(components <= 5265);
}

TEST_CASE("the annealer makes use of a tolerance within the graph, at fast effort") {
  Random random(1);
  std::vector<Rational> shares(40);
  for (Rational& share : shares) share = fraction(1 + random.below(999), 1000);
  CHECK(least(dilute_problem(shares, Rational(1, 200)), Cost::mixers) <= 58);
}

TEST_CASE("a pool with a tolerance, at fast effort") {
  Random random(1);
  Problem problem = mix_problem(mixable_pool(random, 96, 16));
  problem.targets[0].low[0] -= 100;
  problem.targets[0].high[0] += 100;
  CHECK(least(problem, Cost::mixers) <= 76);
}

TEST_CASE("a blank adds its two parts, and changes nothing else") {
  for (const std::string targets : {"13/32", "47/512 565/1024 409/512"}) {
    const Outcome plain = synthesize(dilute_problem(values(targets)), fast);
    const Outcome blanked = synthesize(dilute_problem(values("0*2 " + targets + " 1")), fast);
    REQUIRE(plain.has_graph());
    CHECK(blanked.status == plain.status);
    CHECK(blanked.counts.components == plain.counts.components + 6);
    CHECK(blanked.lower_bound == plain.lower_bound + 6);
  }
}

TEST_CASE("one droplet matches the best known, at default effort") {
  for (const auto& row : table("single.tsv")) {
    if (std::stoi(row[0]) % 94 != 1) continue;
    const Problem problem = dilute_problem(values(row[0] + "/1024"));
    CHECK(least(problem, Cost::waste, {}) <= std::stoi(row[1]));
    CHECK(least(problem, Cost::reactant, {}) <= std::stoi(row[2]));
  }
}

TEST_CASE("a job that each search wins, at default effort") {
  const auto row = [](const std::string& file, const std::string& name) {
    const auto rows = table(file);
    const auto found = std::ranges::find(rows, name, [](const auto& cells) { return cells[0]; });
    REQUIRE(found != rows.end());
    return *found;
  };
  const auto series = [&](const std::string& name, const Rational& tolerance) {
    return dilute_problem(values(row("series.tsv", name)[1]), tolerance);
  };
  CHECK(least(series("random_10_10", 0), Cost::components, {}) <= 64);
  CHECK(least(series("random_20_8", 0), Cost::waste, {}) <= 2);
  CHECK(least(series("bca", Rational(1, 100)), Cost::waste, {}) <= 3);
  CHECK(least(blend_problem(row("blends.tsv", "random_6_32_3")[1]), Cost::components, {}) <= 39);
  const Problem plate = plate_problem(row("screens.tsv", "crystal_24")[4], Rational(1, 50));
  CHECK(least(plate, Cost::components, {}) <= 115);
  CHECK(least(mix_problem(values(row("pools.tsv", "random_48_8")[1])), Cost::mixers, {}) <= 55);
}

TEST_CASE("more effort is never worse") {
  const Problem problem = dilute_problem(values("47/512 565/1024 409/512"));
  CHECK(least(problem, Cost::components, {}) <= least(problem, Cost::components));
}

TEST_CASE("the paper's Appendix A with four bits wastes nothing, and cannot be shallow") {
  Problem problem = reach_problem(values("0*4 1*46"), values("1/16 15/16*49"));
  const Outcome outcome = synthesize(problem);
  REQUIRE(outcome.has_graph());
  CHECK(outcome.counts.depth >= 7);
  problem.limits.depth = 6;
  CHECK(synthesize(problem).status == Status::impossible);
}
