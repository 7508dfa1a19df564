// Parts, plates and relations: the searches that use the structure of a job.
#include <algorithm>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/estimate.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/proofs/proofs.h"
#include "mixgraph/search/annealing/share_index.h"
#include "mixgraph/search/pools/lattice.h"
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

/// At default effort, but stopped once the quick pass and so many more searches of a part are over.
Outcome stopped_after_parts(const Problem& problem, std::size_t parts) {
  const Outcome quick = synthesize(problem, fast);
  parts += std::ranges::find(quick.statistics, "min-mix", &SearchStatistics::name)->runs;
  std::atomic<bool> stop = false;
  std::size_t started = 0;
  const auto progress = [&](std::string_view doing) {
    if (doing.starts_with("min-mix")) stop = ++started > parts;
  };
  Outcome outcome = synthesize(problem, {Effort::standard, 1, &stop, progress});
  CHECK(stop.load());
  return outcome;
}

/// A well for each pair of so many compounds, at each pair of the doses, in parts of 1024.
std::string combinations(std::size_t compounds, const std::vector<int>& doses) {
  std::string wells;
  for (std::size_t pair = 0; pair < compounds * compounds; ++pair) {
    const std::size_t first = pair / compounds;
    const std::size_t second = pair % compounds;
    for (std::size_t i = 0; first < second && i < doses.size() * doses.size(); ++i) {
      std::vector<int> parts(compounds);
      parts[first] = doses[i / doses.size()];
      parts[second] = doses[i % doses.size()];
      for (const int part : parts) wells += std::to_string(part) + ":";
      wells += std::to_string(1024 - parts[first] - parts[second]) + " ";
    }
  }
  wells.pop_back();
  return wells;
}

/// Of two to six fluids in a buffer, from very weak to too strong to halve.
Problem random_plate(Random& random) {
  const int fluids = 2 + random.below(5);
  std::string wells;
  for (int well = 0; well < 6; ++well) {
    int left = 64;
    for (int f = 0; f < fluids; ++f) {
      const int part = random.percent(25) ? 0 : std::min(left, 1 << random.below(6));
      wells += std::to_string(part) + ":";
      left -= part;
    }
    wells += std::to_string(left) + "*" + std::to_string(1 + random.below(3)) + " ";
  }
  wells.pop_back();
  return plate_problem(wells, fraction(random.below(3), 20));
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

TEST_CASE("however many shapes the parts have, each is solved as it would be alone") {
  constexpr int compounds = 7;
  std::size_t sum = 0;
  std::string wells;
  for (int own = 0; own < compounds; ++own) {
    std::string alone;
    for (const int buffer : {10 + own, 50 + own, 200 + own}) {
      for (int f = 0; f < compounds; ++f) wells += f == own ? "1:" : "0:";
      wells += std::to_string(buffer) + " ";
      alone += " 1:" + std::to_string(buffer);
    }
    sum += components(plate_problem(alone.substr(1), two_percent));
  }
  wells.pop_back();
  CHECK(components(plate_problem(wells, two_percent)) == sum);
}

TEST_CASE("a search that is stopped in its first part still has a quick answer for the others") {
  const Problem problem =
      plate_problem("1:0:10 1:0:52 1:0:207 0:1:12 0:1:57 0:1:211", Rational(1, 1000));
  CHECK(stopped_after_parts(problem, 0).graph == synthesize(problem, fast).graph);
}

TEST_CASE("parts that are optimal prove nothing of a graph that keeps a limit which they break") {
  Problem problem = plate_problem("33:0:31 54:0:10 0:33:31 0:54:10", 0);
  problem.minimize = {Cost::mixers};
  const Outcome unlimited = synthesize(problem, fast);
  REQUIRE(unlimited.status == Status::optimal);
  problem.limits.waste = unlimited.counts.waste - 1;
  const Outcome outcome = stopped_after_parts(problem, 1);
  CHECK(outcome.status == Status::feasible);
  CHECK(outcome.lower_bound == unlimited.lower_bound);
}

TEST_CASE("a graph on top of any graph for the halves serves the plate") {
  Random random(11);
  int halved = 0;
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const Problem plate = random_plate(random);
    const std::optional<Axes> axes = axes_of(plate);
    if (!axes) continue;
    ++halved;
    const MixingGraph halves = make_together(axes->halves, simplest_ratios(axes->halves), min_mix);
    CHECK(check_graph(axes->on_top_of(halves), plate).empty());
  }
  CHECK(halved > 100);
  CHECK(halved < 200);
}

TEST_CASE("the halves of a grid are its rows and its columns") {
  const std::optional<Axes> axes = axes_of(plate_problem(combinations(2, {3, 10, 30}), 0));
  REQUIRE(axes.has_value());
  CHECK(axes->halves.targets.size() == 6);
  CHECK(std::ranges::count(axes->halves.targets, 3, &Target::droplets) == 6);
  CHECK(partition_of(axes->halves).groups.size() == 2);
}

TEST_CASE("a screen of pairs takes a mixer for each well, and a dilution of each compound") {
  constexpr std::size_t compounds = 18;
  constexpr std::size_t wells = compounds * (compounds - 1) / 2;
  Problem dilution = dilute_problem(values("14/1024"));
  dilution.targets[0].droplets = compounds - 1;
  Problem screen = plate_problem(combinations(compounds, {7}), 0);
  // The two reservoirs of a well's halves become its mixer, its reservoir and its waste.
  const Outcome plain = synthesize(dilution, fast, "min-mix");
  CHECK(components(screen) < compounds * plain.counts.components + wells);
  CHECK(lower_bounds(screen)[Cost::waste] == wells);
}

TEST_CASE("a combination need not waste where its wells can be twins, or another can take them") {
  const auto waste = [](const std::string& wells) {
    return lower_bounds(blend_problem(wells))[Cost::waste];
  };
  CHECK(waste("1:1:0 1:0:1 0:1:1") == 3);
  CHECK(waste("1:1:0*2 1:0:1 0:1:1") == 2);
  const Outcome outcome = synthesize(blend_problem("1:1:0:0 0:0:1:1 1:1:1:1*2"), fast);
  CHECK(outcome.counts.waste == 0);
  CHECK(waste("1:1:0:0 0:0:1:1 1:1:1:1*2") == 0);
}

TEST_CASE("dose matrices of too many compounds for the annealer are solved apart") {
  const Partition many = partition_of(plate_problem(combinations(17, {3, 10, 30}), 0));
  CHECK(many.groups.size() == 17 * 16 / 2);
  CHECK(!many.is_independent);
  CHECK(partition_of(plate_problem(combinations(5, {3, 10, 30}), 0)).groups.size() == 1);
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
  const auto annealing = std::ranges::find(one.statistics, "annealing", &SearchStatistics::name);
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

TEST_CASE("each class of job has shares of the work for every size") {
  std::map<settings::JobClass, std::size_t> covered;
  for (const settings::WorkShares& row : settings::work_shares) {
    CHECK(std::exchange(covered[row.job], row.up_to) < row.up_to);
  }
  for (int job = 0; job <= static_cast<int>(settings::JobClass::blend); ++job) {
    CHECK(covered[static_cast<settings::JobClass>(job)] == settings::any_size);
  }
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
