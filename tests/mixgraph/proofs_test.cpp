// Every bound, every `optimal` and every `impossible`, against a search that prunes nothing.
#include <algorithm>
#include <optional>

#include "mixgraph/checker.h"
#include "mixgraph/core/pool.h"
#include "tests/support/support.h"

using namespace mixgraph;
using namespace support;

namespace {

using Costs = std::vector<std::int64_t>;

Costs costs_of(const Counts& counts, const Problem& problem) {
  Costs costs;
  for (const Cost cost : problem.minimize) costs.push_back(counts.of(cost));
  return costs;
}

/// Tries every plan of so many mixes on the supplied droplets, with every way to hand out the
/// result.
class BruteForce {
 public:
  BruteForce(const Problem& problem, std::size_t mixers)
      : problem_(problem), fluids_(problem.supplied_droplets()), delivery_(fluids_.size()) {
    for (const std::uint32_t fluid : fluids_) held_.push_back(problem.fluids[fluid].value);
    for (std::uint32_t t = 0; t < problem.targets.size(); ++t) {
      wanted_.insert(wanted_.end(), problem.targets[t].droplets, t);
    }
    mix(mixers);
  }

  std::optional<Costs> best;

 private:
  void mix(std::size_t left) {
    deliver(0);
    for (Slot a = 0; left > 0 && a < held_.size(); ++a) {
      for (Slot b = a + 1; b < held_.size(); ++b) {
        const Mixture first = held_[a];
        const Mixture second = held_[b];
        held_[a] = held_[b] = midpoint(first, second);
        plan_.push_back({a, b});
        mix(left - 1);
        plan_.pop_back();
        held_[a] = first;
        held_[b] = second;
      }
    }
  }

  void deliver(std::size_t next) {
    if (next == wanted_.size()) {
      const MixingGraph graph = graph_of(plan_, fluids_, delivery_);
      const Costs costs = costs_of(count(graph, problem_), problem_);
      if ((!best || costs < *best) && check_graph(graph, problem_).empty()) best = costs;
      return;
    }
    for (Slot slot = 0; slot < held_.size(); ++slot) {
      if (delivery_[slot] || !problem_.targets[wanted_[next]].accepts(held_[slot])) continue;
      delivery_[slot] = wanted_[next];
      deliver(next + 1);
      delivery_[slot].reset();
    }
  }

  const Problem& problem_;
  std::vector<std::uint32_t> fluids_;
  Delivery delivery_;
  std::vector<Mixture> held_;
  std::vector<std::uint32_t> wanted_;
  Plan plan_;
};

std::vector<Fluid> random_fluids(Job job, bool in_shares, Random& random) {
  if (job == Job::dilute) {
    return {{"stock", {1}, 1 + random.below(2U), 1}, {"buffer", {0}, 2 + random.below(2U), 0}};
  }
  if (in_shares) {
    return {{"a", {1, 0, 0}, 1 + random.below(2U), 3},
            {"b", {0, 1, 0}, 1, 1},
            {"c", {0, 0, 1}, 1 + random.below(2U), 0}};
  }
  std::vector<Rational> pool(3 + random.below(3U));
  for (Rational& value : pool) value = random.below(6);
  return mix_problem(pool).fluids;
}

/// The targets are some of what a few random mixes leave, and now and then a little off.
Problem random_problem(Job job, bool in_shares, Random& random) {
  Problem problem{job, in_shares, random_fluids(job, in_shares, random), {}, {}, {}};
  std::vector<Mixture> held;
  for (const std::uint32_t fluid : problem.supplied_droplets()) {
    held.push_back(problem.fluids[fluid].value);
  }
  const auto any = [&]() -> Mixture& { return held[random.below(held.size())]; };
  for (int mixes = 1 + random.below(5); mixes > 0; --mixes) {
    Mixture& a = any();
    Mixture& b = any();
    a = b = midpoint(a, b);
  }
  if (random.percent(25)) any() = midpoint(any(), any());
  random.shuffle(held);
  held.resize(1 + random.below(held.size()));
  if (job == Job::mix) held = {{pool_mean(problem)}};
  for (const Mixture& value : held) {
    Target& target = problem.targets.emplace_back(
        exact_target("t", value, job == Job::mix ? problem.fluids.size() : 1));
    const Rational slack = random.percent(30) ? Rational(1, 3 + random.below(30)) : 0;
    for (Rational& low : target.low) low -= slack;
    for (Rational& high : target.high) high += slack;
  }
  problem.minimize = {Cost::components, Cost::waste, Cost::reactant, Cost::mixers, Cost::depth};
  random.shuffle(problem.minimize);
  problem.minimize.resize(1 + random.below(3U));
  if (random.percent(25)) problem.limits.depth = 1 + random.below(3U);
  if (random.percent(25)) problem.limits.waste = random.below(3U);
  return problem;
}

/// `known` is the cost of some graph.
void check_honest(const Problem& problem, const std::optional<Costs>& known) {
  const Outcome outcome = synthesize(problem, fast);
  if (!known) return;
  CHECK(outcome.status != Status::impossible);
  CHECK(outcome.lower_bound <= known->front());
  if (outcome.status == Status::optimal) CHECK(costs_of(outcome.counts, problem) <= *known);
}

void check_against_brute_force(Job job, bool in_shares, int rounds) {
  constexpr std::size_t mixers = 3;
  Random random(static_cast<std::uint64_t>(job) * 2 + (in_shares ? 1 : 0));
  int solved = 0;
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    Problem problem = random_problem(job, in_shares, random);
    const std::optional<Costs> best = BruteForce(problem, mixers).best;
    check_honest(problem, best);
    if (job == Job::dilute || job == Job::blend) {
      Problem unlimited = problem;
      for (Fluid& fluid : unlimited.fluids) fluid.supply.reset();
      check_honest(unlimited, best);
    }
    // Under this limit brute force sees every graph, so the answers must be the same.
    problem.limits.mixers = mixers;
    const Outcome outcome = synthesize(problem, fast);
    CHECK(outcome.status == (best ? Status::optimal : Status::impossible));
    if (best && outcome.has_graph()) CHECK(costs_of(outcome.counts, problem) == *best);
    solved += best ? 1 : 0;
  }
  CHECK(solved > rounds / 10);
  CHECK(solved < rounds);
}

}  // namespace

TEST_CASE("proofs for mix") { check_against_brute_force(Job::mix, false, 160); }
TEST_CASE("proofs for dilute") { check_against_brute_force(Job::dilute, false, 240); }
TEST_CASE("proofs for blend") { check_against_brute_force(Job::blend, true, 160); }
TEST_CASE("proofs for reach") { check_against_brute_force(Job::reach, false, 320); }
TEST_CASE("proofs for linear maps") { check_against_brute_force(Job::reach, true, 160); }

TEST_CASE("a search under a cap of its own proves nothing, and says so") {
  Problem problem = dilute_problem(values("83/256"));
  problem.minimize = {Cost::waste};
  const Outcome outcome = synthesize(problem, fast);
  CHECK(outcome.counts.waste == 4);
  CHECK(outcome.status == Status::feasible);
  REQUIRE(outcome.remarks.size() == 1);
  CHECK(has(outcome.remarks[0], "more bits"));
}

TEST_CASE("a search that is stopped keeps what it has") {
  const std::atomic<bool> stop = true;
  const Outcome outcome =
      synthesize(dilute_problem(values("35/256 73/128")), {Effort::max, 0, &stop});
  CHECK(outcome.status == Status::feasible);
  CHECK(has(outcome.remarks.at(0), "stopped"));
}
