#include <future>

#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

Counts counts_by(const Problem& problem, std::string_view algorithm) {
  const Outcome outcome = synthesize(problem, fast, algorithm);
  REQUIRE(outcome.has_graph());
  return outcome.counts;
}

}  // namespace

TEST_CASE("Min-Mix, REMIA and DMRW have the means of an independent implementation") {
  // Over all odd k/256, from cdcurtis/DilutionGenerator at 11aef18.
  struct Means {
    const char* algorithm;
    std::array<double, 3> known;
  };
  for (const auto& [algorithm, known] : {Means{"min-mix", {8, 8, 4.5}},
                                         {"remia", {8.867, 6.758, 2.391}},
                                         {"dmrw", {10.5, 5.484, 3.242}}}) {
    std::array<std::size_t, 3> sums = {};
    for (int k = 1; k < 256; k += 2) {
      const Counts counts = counts_by(dilute_problem({Rational(k, 256)}), algorithm);
      sums = {sums[0] + counts.mixers, sums[1] + counts.waste, sums[2] + counts.reactant};
    }
    for (std::size_t i = 0; i < 3; ++i) {
      CHECK(static_cast<double>(sums[i]) / 128 == doctest::Approx(known[i]).epsilon(0.001));
    }
  }
}

TEST_CASE("GORMA is never worse than REMIA in reactant, and sometimes better") {
  std::size_t saved = 0;
  for (int k = 1; k < 256; k += 6) {
    const Problem problem = dilute_problem({Rational(k, 256)});
    const std::size_t theirs = counts_by(problem, "remia").reactant;
    const std::size_t ours = counts_by(problem, "gorma").reactant;
    REQUIRE(ours <= theirs);
    saved += theirs - ours;
  }
  CHECK(saved > 0);
}

TEST_CASE("a second droplet of a target is the last mixer's other half") {
  for (const std::string_view algorithm : {"min-mix", "dmrw", "remia", "gorma", "wara", "mitra"}) {
    Problem problem = dilute_problem(values("313/1024"));
    const std::size_t mixers = counts_by(problem, algorithm).mixers;
    CAPTURE(algorithm);
    CHECK(counts_by(dilute_problem(values("313/1024 313/1024")), algorithm).mixers == mixers);
    problem.targets[0].droplets = 2;
    CHECK(counts_by(problem, algorithm).mixers == mixers);
  }
}

TEST_CASE("WARA shares what REMIA makes twice, and mixes spares") {
  CHECK(counts_by(dilute_problem(values("3/8 5/16 3/16")), "wara").reactant <
        counts_by(dilute_problem(values("3/8 5/16 3/16")), "remia").reactant);
  CHECK(counts_by(dilute_problem(values("3/8 5/8 1/2 7/16")), "wara").reactant <= 3);
}

TEST_CASE("Mitra's path needs a tolerance, and stores nothing") {
  CHECK_THROWS_AS(synthesize(dilute_problem(values("3/32 21/32 13/32")), fast, "mitra"),
                  NotApplicable);
  const Counts counts =
      counts_by(dilute_problem(values("3/32 21/32 13/32"), Rational(1, 20)), "mitra");
  CHECK(counts.depth == counts.mixers);
}

TEST_CASE("auto is never worse than a published method") {
  Random random(1);
  for (const Cost cost :
       {Cost::components, Cost::waste, Cost::reactant, Cost::mixers, Cost::depth}) {
    std::vector<Rational> shares;
    for (int i = random.below(4); i >= 0; --i) shares.push_back(fraction(1 + random.below(31), 32));
    Problem problem = dilute_problem(shares, Rational(1, 50));
    problem.minimize = {cost};
    const std::int64_t ours = counts_by(problem, "auto").of(cost);
    for (const std::string_view algorithm :
         {"min-mix", "dmrw", "remia", "gorma", "wara", "mitra"}) {
      CHECK(ours <= counts_by(problem, algorithm).of(cost));
    }
  }
}

#ifdef MIXSYNTH_CBC
TEST_CASE("Dinh's program wastes droplets on the paper's Appendix A, where auto wastes none") {
  Problem problem = dilute_problem(values("1/8 7/8"));
  problem.targets[1].droplets = 17;
  problem.minimize = {Cost::waste};
  const Outcome theirs = synthesize(problem, fast, "dinh");
  CHECK(theirs.counts.waste > 0);
  CHECK(theirs.status == Status::feasible);
  CHECK(counts_by(problem, "auto").waste == 0);
}

TEST_CASE("Dinh's program gives each of several threads what it gives one") {
  const auto solve_all = [] {
    std::vector<std::pair<MixingGraph, std::vector<std::string>>> answers;
    for (int k = 1; k < 32; k += 4) {
      Outcome outcome = synthesize(dilute_problem({Rational(k, 32), Rational(3, 8)}), fast, "dinh");
      answers.emplace_back(std::move(outcome.graph), std::move(outcome.remarks));
    }
    return answers;
  };
  const auto alone = solve_all();
  std::array<std::future<decltype(solve_all())>, 4> together;
  for (auto& answers : together) answers = std::async(std::launch::async, solve_all);
  for (auto& answers : together) CHECK((answers.get() == alone));
}

TEST_CASE("Dinh's program is undecided past its budget") {
  CHECK(synthesize(dilute_problem(values("1/4096")), fast, "dinh").status == Status::undecided);
}
#endif
