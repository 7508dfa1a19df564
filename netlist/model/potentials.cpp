#include "netlist/model/graphs.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace netlist {
namespace {

constexpr std::int64_t unreached = std::numeric_limits<std::int64_t>::max();

/// For each vertex, the arcs that start there less those that end there.
std::vector<int> surpluses(std::size_t count, const std::vector<Separation>& arcs) {
  std::vector<int> surplus(count);
  for (const Separation& arc : arcs) {
    ++surplus[arc.from];
    --surplus[arc.to];
  }
  return surplus;
}

class MinCostFlow {
 public:
  MinCostFlow(const std::vector<Separation>& arcs, std::vector<std::int64_t>& potentials)
      : arcs_(arcs),
        potentials_(potentials),
        surplus_(surpluses(potentials.size(), arcs)),
        flow_(arcs.size()),
        first_(potentials.size() + 1),
        incident_(2 * arcs.size()),
        distance_(potentials.size(), unreached),
        through_(potentials.size()) {
    for (const Separation& arc : arcs) {
      ++first_[arc.from];
      ++first_[arc.to];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::uint32_t g = 0; g < arcs.size(); ++g) {
      incident_[--first_[arcs[g].from]] = g;
      incident_[--first_[arcs[g].to]] = g;
    }
  }

  void run(std::int64_t work) {
    for (auto source = static_cast<std::uint32_t>(surplus_.size()); source-- > 0;) {
      while (surplus_[source] > 0) {
        if (work <= 0) return;
        work -= send_unit(source);
      }
    }
  }

 private:
  /// Dijkstra's search over slacks, as far as the nearest vertex that lacks flow.
  std::uint32_t find_sink(std::uint32_t source) {
    heap_.assign(1, {0, source});
    reached_.assign(1, source);
    distance_[source] = 0;
    while (true) {
      std::ranges::pop_heap(heap_, std::greater());
      const auto [distance, at] = heap_.back();
      heap_.pop_back();
      if (distance > distance_[at]) continue;
      if (surplus_[at] < 0) return at;
      for (std::uint32_t i = first_[at]; i < first_[at + 1]; ++i) {
        const std::uint32_t g = incident_[i];
        const Separation& arc = arcs_[g];
        if (arc.to == at && flow_[g] == 0) continue;
        const std::uint32_t next = arc.to == at ? arc.from : arc.to;
        const std::int64_t total =
            distance + potentials_[arc.to] - potentials_[arc.from] - arc.least;
        if (total >= distance_[next]) continue;
        if (distance_[next] == unreached) reached_.push_back(next);
        distance_[next] = total;
        through_[next] = g;
        heap_.emplace_back(total, next);
        std::ranges::push_heap(heap_, std::greater());
      }
    }
  }

  std::int64_t send_unit(std::uint32_t source) {
    const std::uint32_t sink = find_sink(source);
    --surplus_[source];
    ++surplus_[sink];
    for (std::uint32_t at = sink; at != source;) {
      const Separation& arc = arcs_[through_[at]];
      flow_[through_[at]] += arc.to == at ? 1 : -1;
      at = arc.to == at ? arc.from : arc.to;
    }
    const std::int64_t reach = distance_[sink];
    for (const std::uint32_t at : reached_) {
      potentials_[at] += std::max<std::int64_t>(0, reach - std::exchange(distance_[at], unreached));
    }
    return std::ssize(reached_);
  }

  const std::vector<Separation>& arcs_;
  std::vector<std::int64_t>& potentials_;
  std::vector<int> surplus_;
  std::vector<int> flow_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> incident_;
  std::vector<std::int64_t> distance_;
  std::vector<std::uint32_t> through_;
  std::vector<std::uint32_t> reached_;
  std::vector<std::pair<std::int64_t, std::uint32_t>> heap_;
};

}  // namespace

std::vector<std::int64_t> potentials_for(std::size_t count, std::vector<Separation> arcs,
                                         std::int64_t work) {
  if (!std::ranges::is_sorted(arcs, {}, &Separation::to)) {
    std::ranges::stable_sort(arcs, {}, &Separation::to);
  }
  std::vector<std::int64_t> potentials(count);
  for (const Separation& arc : arcs) {
    potentials[arc.to] = std::max(potentials[arc.to], potentials[arc.from] + arc.least);
  }
  const std::vector<int> surplus = surpluses(count, arcs);
  std::vector<std::int64_t> latest(count, unreached);
  auto arc = arcs.rbegin();
  for (std::size_t at = count; at-- > 0;) {
    if (surplus[at] >= 0 && latest[at] != unreached) potentials[at] = latest[at];
    for (; arc != arcs.rend() && arc->to == at; ++arc) {
      latest[arc->from] = std::min(latest[arc->from], potentials[at] - arc->least);
    }
  }
  if (work > 0) MinCostFlow(arcs, potentials).run(work);
  return potentials;
}

}  // namespace netlist
