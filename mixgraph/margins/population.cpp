#include "mixgraph/margins/population.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "mixgraph/core/planarity.h"
#include "mixgraph/core/tasks.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/margins/shifts.h"

namespace mixgraph {
namespace {

/// The annealer gets nowhere on a graph of more nodes.
constexpr std::size_t max_annealed_nodes = 6000;
/// How many of the best graphs are kept to start from.
constexpr std::size_t elite_size = 4;
/// A run needs about this much work times the square of its graph's mixers. Once a graph holds, a
/// job is worth at most `runs_worth` more such runs.
constexpr std::int64_t run_work = 60'000;
constexpr std::int64_t runs_worth = 32;
/// Runs that go on at once. The answer would depend on the threads if this did.
constexpr std::int64_t max_runs_at_once = 8;
/// While no graph holds, each pair of runs is stricter than the last, up to so many times.
constexpr std::size_t max_impatience = 6;

/// With more nodes than this for each droplet, giving a target up would save more than its penalty,
/// so a run is stricter in proportion.
constexpr double usual_nodes_each = 25;

/// A run's first temperature, which runs take in turn, and its first strictness.
constexpr std::array<double, 2> fresh_heats = {1.0, 1.4};
constexpr std::array<double, 2> elite_heats = {1.0, 1.3};
constexpr double first_strictness = 4;

/// The share of failing devices that runs aim for, in turn. The first is just surely likely.
constexpr std::array<double, 3> aimed_failures = {0.006, 0.0045, 0.0075};
/// Within these shares of failing devices, a sample shows how far to trust the annealer's estimate.
constexpr Interval telling_failures = {0.002, 0.05};

/// Each reservoir straight on a dispenser. It is planar and wastes nothing.
MixingGraph without_mixers(const Problem& problem) {
  const std::vector<std::uint32_t> pool = traits_of(problem).has_fixed_pool
                                              ? problem.supplied_droplets()
                                              : std::vector<std::uint32_t>{0};
  MixingGraph graph;
  std::size_t next = 0;
  for (std::uint32_t t = 0; t < problem.targets.size(); ++t) {
    for (std::size_t d = 0; d < problem.targets[t].droplets; ++d) {
      graph.collect(graph.dispense(pool[next++ % pool.size()]), t);
    }
  }
  return graph;
}

}  // namespace

Population::Population(const Problem& problem, Search& search, Aim aim)
    : problem_(problem), search_(search), aim_(std::move(aim)), goals_(problem) {
  for (std::size_t w = 0; w < aim_.rounding_shares.size() * goals_.width; ++w) {
    goals_.roundings.push_back(goals_.windows[w].radius * aim_.rounding_shares[w / goals_.width]);
  }
}

bool Population::add_start(const MixingGraph& graph) {
  if (graph.nodes.empty() || (problem_.limits.planar && !is_planar(graph))) return false;
  std::optional<Holding> holding = prove(graph);
  const bool holds = holding && holding->is_likely;
  if (holding) admit(std::move(*holding));
  if (graph.nodes.size() <= max_annealed_nodes && std::ranges::count(starts_, graph) == 0) {
    starts_.push_back(graph);
    fresh_runs_ = 0;
  }
  if (rank_of(graph)[0] == 0 && runs_ == 0) nearest_ = graph;
  return holds;
}

void Population::anneal(std::int64_t work, Effort effort, const std::function<bool()>& is_done) {
  if (starts_.empty() && !nearest_) add_start(without_mixers(problem_));
  if (!goals_.is_usable || starts_.empty()) return;
  for (std::int64_t spent = 0; !is_done();) {
    const MixingGraph& typical = best() != nullptr ? best()->graph : starts_.back();
    const std::int64_t mixers =
        std::max<std::int64_t>(3, std::ranges::count(typical.nodes, Kind::mixer, &Node::kind));
    const std::int64_t wanted = run_work * mixers * mixers * (effort == Effort::max ? 4 : 1);
    // There are three rounds of two runs at the least, so that a lucky run is built on.
    const std::int64_t length = std::clamp<std::int64_t>(work / 6, 1, wanted);
    const std::int64_t limit = best() != nullptr ? std::min(work, wanted * runs_worth) : work;
    const std::int64_t count =
        std::min(std::clamp<std::int64_t>(limit / length / 8 * 2, 2, max_runs_at_once),
                 (limit - spent) / length);
    if (count <= 0) return;
    run_round(static_cast<std::size_t>(count), length, length < wanted / 4);
    spent += count * length;
  }
}

Rank Population::rank_of(const MixingGraph& graph) const {
  const Counts counts = count(graph, problem_);
  Rank rank = mixgraph::rank_of(counts, dispensed_in(graph, problem_), problem_);
  rank[0] += counts.components > aim_.most_components.value_or(SIZE_MAX) ? 1 : 0;
  return rank;
}

std::optional<Holding> Population::prove(const MixingGraph& graph) const {
  const Rank rank = rank_of(graph);
  if (rank[0] > 0 || !check_graph(graph, problem_).empty() ||
      !check_replicates(graph, problem_, aim_.replicated).empty()) {
    return std::nullopt;
  }
  Holding holding{problem_.tightest ? tolerance_held(graph, problem_) : 0, rank, graph};
  if (problem_.device) sample(holding);
  return holding;
}

void Population::sample(Holding& holding) const {
  const ErrorAnalysis analysis = sample_devices(holding.graph, problem_, *problem_.device);
  const double failing = Rational(1 - analysis.share_holding.value_or(1)).get_d();
  holding.is_likely = is_surely_likely(analysis);
  const bool is_readable = goals_.is_usable && holding.graph.nodes.size() <= max_annealed_nodes;
  const robust::Reading whole =
      is_readable ? robust::read_whole(holding.graph, goals_) : robust::Reading{0, 0, failing, 0};
  if (telling_failures.low <= failing && failing <= telling_failures.high) {
    holding.overestimate = whole.risk / failing;
  }
  if (aim_.sharpens) {
    holding.error =
        robust::inaccuracy(failing, whole.blur / static_cast<double>(problem_.target_droplets()));
  }
}

void Population::admit(Holding holding) {
  if (holding.overestimate > 0) overestimate_ = std::sqrt(overestimate_ * holding.overestimate);
  if (!is_kept(holding)) return;
  // Among equals the newest comes first, so that the search moves on.
  const auto place =
      std::ranges::find_if(elite_, [&](const Holding& other) { return !other.beats(holding); });
  elite_.insert(place, std::move(holding));
  if (elite_.size() > elite_size) elite_.pop_back();
}

/// Runs that are short for their graph cannot afford to start afresh.
Population::Run Population::plan_run(bool is_short) {
  const std::size_t turn = runs_++;
  const bool is_fresh = is_short ? best() == nullptr && fresh_runs_ < 2 : turn / 2 % 2 == 0;
  const MixingGraph* start = &starts_[starts_.size() - 1 - fresh_runs_ % starts_.size()];
  fresh_runs_ += is_fresh ? 1 : 0;
  if (!is_fresh && best() != nullptr) {
    start = &elite_[is_short ? 0 : (turn + turn / 4 * 2) % elite_.size()].graph;
  } else if (!is_fresh && nearest_) {
    start = &*nearest_;
  }
  if (start->nodes.size() > max_annealed_nodes) start = &starts_.back();
  const double nodes_each =
      static_cast<double>(start->nodes.size()) / static_cast<double>(problem_.target_droplets());
  const std::size_t impatience = best() == nullptr ? std::min(1 + turn / 2, max_impatience) : 1;
  robust::AnnealOptions options{
      .heat = (is_fresh ? fresh_heats : elite_heats)[turn % 2],
      .strictness = first_strictness * std::max(1.0, nodes_each / usual_nodes_each) *
                    static_cast<double>(impatience),
      .seed = turn,
      .allowed_risk = overestimate_ * aimed_failures[turn % aimed_failures.size()]};
  if (problem_.minimize[0] == Cost::depth) options.least_depth = search_.least_depth();
  return {start, options};
}

void Population::run_round(std::size_t count, std::int64_t length, bool is_short) {
  search_.begin(problem_.device             ? device_annealing_name
                : problem_.demanded().any() ? "annealing with uneven splits"
                                            : "annealing across steps");
  std::vector<Run> runs;
  while (runs.size() < count) runs.push_back(plan_run(is_short));
  std::vector<robust::Annealed> results(count);
  std::vector<std::vector<Holding>> proved(count);
  run_tasks(count, search_.control, [&](std::size_t r) {
    results[r] = robust::anneal(*runs[r].start, problem_, goals_, aim_, runs[r].options,
                                search_.budget(length));
    for (const MixingGraph& graph : results[r].records) {
      // Sampling a start again would only take time.
      if (problem_.device && graph == *runs[r].start) break;
      if (!proved[r].empty() && is_kept(proved[r].back())) break;
      if (std::optional<Holding> holding = prove(graph)) proved[r].push_back(std::move(*holding));
    }
  });
  for (std::size_t r = 0; r < count; ++r) {
    for (Holding& holding : proved[r]) admit(std::move(holding));
    if (results[r].nearest && results[r].nearest_penalty < nearest_penalty_) {
      nearest_ = std::move(results[r].nearest);
      nearest_penalty_ = results[r].nearest_penalty;
    }
  }
}

}  // namespace mixgraph
