// Parts, plates and relations: the searches that use the structure of a job.
#include <algorithm>

#include "mixgraph/core/shares.h"
#include "mixgraph/estimate.h"
#include "mixgraph/heuristics/plates/share_index.h"
#include "mixgraph/heuristics/pools/lattice.h"
#include "mixgraph/portfolio/partition.h"
#include "mixgraph/portfolio/settings.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

const Rational two_percent(1, 50);

std::size_t components(const Problem& problem) {
  const Outcome outcome = synthesize(problem, fast);
  REQUIRE(outcome.has_graph());
  return outcome.counts.components;
}

/// Every weighting of the values with this total that gives zero, by trying them all.
void list_weightings(const std::vector<Word>& pool, std::size_t next, int left, Word sum,
                     Weighting& weights, std::vector<Weighting>& found) {
  if (next == pool.size()) {
    if (left == 0 && sum == 0) found.push_back(weights);
    return;
  }
  for (int weight = next + 1 == pool.size() ? left : 0; weight <= left; ++weight) {
    weights[next] = static_cast<std::int16_t>(weight);
    list_weightings(pool, next + 1, left - weight, sum + weight * pool[next], weights, found);
  }
}

}  // namespace

TEST_CASE("compounds that share only the buffer take the sum of their own chips") {
  const std::size_t tenths = components(dilute_problem(values("1/10 1/100"), two_percent));
  const std::size_t thirds = components(dilute_problem(values("1/3 1/9 1/27"), two_percent));
  CHECK(components(plate_problem("1:0:0:9 0:0:1:99 0:1:0:2 1:0:0:99 0:1:0:8 0:0:1:9 0:1:0:26",
                                 two_percent)) == 2 * tenths + thirds);
}

TEST_CASE("what is proved of independent parts adds up") {
  const Outcome part = synthesize(dilute_problem(values("13/32")), fast);
  const Outcome whole = synthesize(blend_problem("13:0:19 0:13:19"), fast);
  REQUIRE(part.status == Status::optimal);
  CHECK(whole.status == Status::optimal);
  CHECK(whole.lower_bound == 2 * part.lower_bound);

  Problem limited = blend_problem("13:0:19 0:13:19");
  limited.limits.mixers = 2 * part.counts.mixers - 1;
  CHECK(synthesize(limited, fast).status == Status::impossible);
}

TEST_CASE("parts that share a solvent are not taken for independent") {
  const Partition partition = partition_of(blend_problem("1:0:1:6 2:0:1:5 0:1:1:6 0:2:1:5"));
  CHECK(partition.groups.size() == 2);
  CHECK(!partition.is_independent);
  CHECK(partition_of(blend_problem("1:0:7 0:1:7 1:1:6")).groups.size() == 1);
}

TEST_CASE("a very large plate is cut into regions that hold every target once") {
  std::string wells;
  for (int i = 0; i < 1000; ++i) {
    wells += std::to_string(1 + i / 40) + ":" + std::to_string(1 + i % 40) + ":200 ";
  }
  wells.pop_back();
  const Partition partition = partition_of(plate_problem(wells, two_percent));
  REQUIRE(partition.groups.size() == 2);
  CHECK(!partition.is_independent);
  std::vector<std::uint32_t> all;
  std::ranges::set_union(partition.groups[0], partition.groups[1], std::back_inserter(all));
  CHECK(all.size() == 1000);
}

TEST_CASE("a plate is the same on any number of threads, and says which search made it") {
  const Problem problem = plate_problem("1:1:18 1:2:17 2:1:17 2:2:16 3:1:16 3:2:15*3", two_percent);
  const Outcome one = synthesize(problem, {Effort::fast, 1});
  const Outcome three = synthesize(problem, {Effort::fast, 3});
  REQUIRE(one.has_graph());
  CHECK(one.graph == three.graph);
  CHECK(std::ranges::count(one.statistics, true, &SearchStatistics::won) == 1);
  const auto annealing =
      std::ranges::find(one.statistics, "plate annealing", &SearchStatistics::name);
  REQUIRE(annealing != one.statistics.end());
  CHECK(annealing->work > settings::dilution_work.fast / 2);
}

TEST_CASE("three droplets take no more mixers than four") {
  const auto mixers = [](std::size_t droplets) {
    Problem problem = dilute_problem(values("1/200 1/600 1/1800 1/5400"), two_percent);
    for (Target& target : problem.targets) target.droplets = droplets;
    problem.minimize = {Cost::mixers};
    return synthesize(problem, fast).counts.mixers;
  };
  const std::size_t three = mixers(3);
  CHECK(three > 0);
  CHECK(three <= mixers(4));
}

TEST_CASE("the index finds every droplet in a box") {
  Random random(1);
  const auto any = [&] { return random.percent(20) ? 0 : random.unit() / (1 << random.below(12)); };
  ShareIndex<2> index({2, {}, {}, {}, 1.0 / 64}, 100);
  std::vector<Shares<2>> droplets(100);
  std::size_t hits = 0;
  for (int round = 0; round < 1000; ++round) {
    const std::size_t moved = random.below(droplets.size());
    index.move(moved, droplets[moved] = {any(), any()});
    Box<2> box{{any() - 0.001, any() - 0.001}, {}};
    box.high = {box.low[0] + any(), box.low[1] + any()};
    std::ptrdiff_t found = 0;
    index.find(
        box, [](std::size_t) { return ~std::uint64_t{0}; },
        [&](std::size_t id) { found += id < droplets.size() && box.holds(droplets[id]) ? 1 : 0; });
    REQUIRE(found == std::ranges::count_if(
                         droplets, [&](const Shares<2>& shares) { return box.holds(shares); }));
    hits += static_cast<std::size_t>(found);
  }
  CHECK(hits > 1000);
}

TEST_CASE("the lattice lists true relations, and most of those that there are") {
  const std::vector<Word> pool = {-311, -97, 13, 151, 244};
  Budget budget(10'000'000, fast);
  const std::vector<Weighting> listed = RelationLattice(pool, budget).weightings(6, 1000, budget);
  Weighting weights = {};
  std::vector<Weighting> all;
  list_weightings(pool, 0, 64, 0, weights, all);
  for (const Weighting& one : listed) CHECK(std::ranges::count(all, one) == 1);
  CHECK(listed.size() > all.size() / 2);
}

TEST_CASE("nine long values take few mixers, whichever they are") {
  Random random(7);
  for (int round = 0; round < 3; ++round) {
    const Outcome outcome = synthesize(mix_problem(mixable_pool(random, 9, 28)), fast);
    REQUIRE(outcome.has_graph());
    CHECK(outcome.counts.mixers <= 28);
  }
}

TEST_CASE("a deep dilution must waste, however many droplets it makes") {
  Problem problem = dilute_problem(values("1/1024"));
  problem.targets[0].droplets = 16;
  problem.minimize = {Cost::waste};
  const Outcome outcome = synthesize(problem, fast);
  CHECK(outcome.lower_bound == 6);
  CHECK(outcome.status == Status::optimal);
}

TEST_CASE("targets that come out alike are estimated to share their mixers") {
  std::vector<Rational> shares;
  for (int i = 1; i <= 4000; ++i) shares.push_back(fraction(4000 + i, 1'000'000));
  const Problem problem = dilute_problem(shares, two_percent);
  CHECK(estimate(problem).mixers < 2 * shares.size());
}

TEST_CASE("a curve runs straight between its points, and level past them") {
  constexpr auto curve = settings::curve({{10, 100}, {20, 0}});
  CHECK(curve.at(0) == 100);
  CHECK(curve.at(13) == 70);
  CHECK(curve.at(99) == 0);
}

TEST_CASE("the simplest ratio of two fluids has the fewest bits that any has") {
  Random random(3);
  for (int round = 0; round < 2000; ++round) {
    const Problem problem = dilute_problem({fraction(random.below(129), 128 + random.below(2))},
                                           fraction(1, 1 + random.below(300)));
    const Window window = window_of(problem.targets[0], problem);
    const std::optional<Ratio> ratio = simplest_ratio(window);
    REQUIRE(ratio.has_value());
    if (ratio->bits > 0) REQUIRE(!ratio_in(window, ratio->bits - 1));
  }
}
