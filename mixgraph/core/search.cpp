#include "mixgraph/core/search.h"

#include <fmt/core.h>

#include <algorithm>

namespace mixgraph {

Search::Search(const Problem& to_solve, const Search& outer, Effort most)
    : problem(to_solve),
      control{std::min(most, outer.control.effort), outer.control.threads, outer.control.stop,
              outer.control.progress},
      first_will_do(outer.first_will_do),
      work_percent(outer.work_percent),
      is_piece(outer.is_piece) {}

bool Search::offer(MixingGraph graph) {
  if (graph.nodes.empty()) return false;
  Ranked offered = with_rank(std::move(graph), problem);
  const Rank& rank = offered.rank;
  const bool is_better = !has_graph() || rank < best_.rank;
  if (running_) {
    SearchStatistics& own = statistics_[*running_];
    if (rank[0] == 0) own.best = std::min(rank[1], own.best.value_or(rank[1]));
    own.improvements += is_better ? 1 : 0;
  }
  if (!is_better) return false;
  winner_ = running_;
  if (rank[0] == 0 && !solved()) remarks.clear();
  best_ = std::move(offered);
  return true;
}

std::size_t Search::settled_costs() const {
  const std::array<Cost, 5> order = priorities(problem);
  std::size_t settled = proved.exhausted_costs;
  while (solved() && settled < order.size() &&
         counts().of(order[settled]) <= proved.bounds[order[settled]]) {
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

void Search::switch_to(std::string_view name) {
  if (running_) statistics_[*running_].work += spent_.exchange(0);
  running_ = std::ranges::find(statistics_, name, &SearchStatistics::name) - statistics_.begin();
  if (running_ == statistics_.size()) statistics_.emplace_back().name = name;
}

void Search::begin(std::string_view name) {
  switch_to(name);
  ++statistics_[*running_].runs;
  if (!control.progress) return;
  control.progress(solved() ? fmt::format("{}; so far {} mixers and {} waste", name,
                                          counts().mixers, counts().waste)
                            : std::string(name));
}

void Search::absorb(const Search& inner) {
  for (const SearchStatistics& theirs : inner.statistics()) {
    switch_to(theirs.name);
    SearchStatistics& ours = statistics_[*running_];
    ours.runs += theirs.runs;
    ours.work += theirs.work;
    ours.improvements += theirs.improvements;
    if (&inner.problem == &problem && theirs.best) {
      ours.best = std::min(*theirs.best, ours.best.value_or(*theirs.best));
    }
  }
  if (inner.winner_) switch_to(inner.statistics_[*inner.winner_].name);
}

std::vector<SearchStatistics> Search::statistics() const {
  std::vector<SearchStatistics> all = statistics_;
  if (running_) all[*running_].work += spent_;
  if (winner_ && solved()) all[*winner_].won = true;
  return all;
}

void Search::for_each_effort(const std::function<void()>& pass) {
  for (const Effort next : {Effort::fast, Effort::standard, Effort::max}) {
    if (next > control.effort || finished()) return;
    effort = next;
    pass();
  }
}

}  // namespace mixgraph
