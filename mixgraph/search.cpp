#include "mixgraph/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>

namespace mixgraph {

bool has_tolerance(const Problem& problem) {
  return !std::ranges::all_of(problem.targets, &Target::is_exact);
}

std::array<Cost, 5> priorities(const Problem& problem) {
  std::vector<Cost> wanted = problem.minimize;
  wanted.insert(wanted.end(),
                {Cost::components, Cost::waste, Cost::reactant, Cost::depth, Cost::mixers});
  std::array<Cost, 5> order = {};
  auto* end = order.begin();
  for (const Cost cost : wanted) {
    if (std::find(order.begin(), end, cost) == end) *end++ = cost;
  }
  return order;
}

Rank rank_of(const Counts& counts, const std::vector<std::size_t>& dispensed,
             const Problem& problem) {
  const auto over = [](std::size_t found, std::optional<std::size_t> most) {
    return static_cast<std::int64_t>(found - std::min(found, most.value_or(found)));
  };
  const Limits& limits = problem.limits;
  Rank rank = {over(counts.depth, limits.depth) + over(counts.mixers, limits.mixers) +
               over(counts.waste, limits.waste)};
  for (std::size_t f = 0; f < dispensed.size(); ++f) {
    rank[0] += over(dispensed[f], problem.fluids[f].supply);
  }
  std::ranges::transform(priorities(problem), rank.begin() + 1,
                         [&](Cost cost) { return counts.of(cost); });
  return rank;
}

bool Search::offer(MixingGraph graph) {
  if (graph.nodes.empty()) return false;
  const Counts counts = count(graph, problem);
  std::vector<std::size_t> dispensed(problem.fluids.size());
  for (const Node& node : graph.nodes) {
    if (node.kind == Kind::dispenser) ++dispensed[node.label];
  }
  const Rank rank = rank_of(counts, dispensed, problem);
  if (has_graph() && rank >= rank_) return false;
  if (rank[0] == 0 && !solved()) remarks.clear();
  graph_ = std::move(graph);
  counts_ = counts;
  rank_ = rank;
  return true;
}

std::size_t Search::settled_costs() const {
  const std::array<Cost, 5> order = priorities(problem);
  std::size_t settled = proved.exhausted_costs;
  while (solved() && settled < order.size() &&
         counts_.of(order[settled]) <= proved.bounds[order[settled]]) {
    ++settled;
  }
  return settled;
}

bool Search::finished() const {
  if (proved.refutation || control.stopped() || (first_will_do && solved())) return true;
  // A tie in what was asked for is still worth breaking by the size of the chip.
  const std::array<Cost, 5> order = priorities(problem);
  return optimal() && std::ssize(order) - static_cast<long>(settled_costs()) <
                          order.end() - std::ranges::find(order, Cost::components);
}

void Search::report(std::string_view stage) const {
  if (!control.progress) return;
  control.progress(solved() ? fmt::format("{}; so far {} mixers and {} waste", stage,
                                          counts_.mixers, counts_.waste)
                            : std::string(stage));
}

void Search::for_each_effort(const std::function<void()>& pass) {
  for (const Effort next : {Effort::fast, Effort::standard, Effort::max}) {
    if (next > control.effort || finished()) return;
    effort = next;
    pass();
  }
}

void run_tasks(std::size_t count, const Control& control,
               const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        task(i);
      } catch (...) {
        failures[i] = std::current_exception();  // thrown again on the caller's thread
      }
    }
  };
  {
    const std::size_t wanted =
        control.threads > 0 ? control.threads : std::thread::hardware_concurrency();
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < std::min(count, wanted)) helpers.emplace_back(work);
    } catch (const std::system_error&) {
      work();  // the threads that there are will do
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace mixgraph
