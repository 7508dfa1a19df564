#include "netlist/layout/slack.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace netlist {
namespace {

constexpr std::int64_t far = std::numeric_limits<std::int64_t>::max();

/// For each position, the paid gaps that start there less those that end there.
std::vector<int> surpluses(std::size_t count, const std::vector<Gap>& gaps) {
  std::vector<int> surplus(count);
  for (const Gap& gap : gaps) {
    surplus[gap.from] += gap.costs ? 1 : 0;
    surplus[gap.to] -= gap.costs ? 1 : 0;
  }
  return surplus;
}

class Flow {
 public:
  Flow(const std::vector<Gap>& gaps, std::vector<std::int64_t>& positions)
      : gaps_(gaps),
        positions_(positions),
        surplus_(surpluses(positions.size(), gaps)),
        flow_(gaps.size()),
        first_(positions.size() + 1),
        incident_(2 * gaps.size()),
        distance_(positions.size(), far),
        through_(positions.size()) {
    for (const Gap& gap : gaps) {
      ++first_[gap.from];
      ++first_[gap.to];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::uint32_t g = 0; g < gaps.size(); ++g) {
      incident_[--first_[gaps[g].from]] = g;
      incident_[--first_[gaps[g].to]] = g;
    }
  }

  bool run(std::int64_t work) {
    for (auto source = static_cast<std::uint32_t>(surplus_.size()); source-- > 0;) {
      while (surplus_[source] > 0) {
        if (work <= 0) return false;
        work -= send_unit(source);
      }
    }
    return true;
  }

 private:
  /// Dijkstra's search over slacks, as far as the nearest position that lacks flow.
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
        const Gap& gap = gaps_[g];
        if (gap.to == at && flow_[g] == 0) continue;
        const std::uint32_t next = gap.to == at ? gap.from : gap.to;
        const std::int64_t total = distance + positions_[gap.to] - positions_[gap.from] - gap.least;
        if (total >= distance_[next]) continue;
        if (distance_[next] == far) reached_.push_back(next);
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
      const Gap& gap = gaps_[through_[at]];
      flow_[through_[at]] += gap.to == at ? 1 : -1;
      at = gap.to == at ? gap.from : gap.to;
    }
    const std::int64_t reach = distance_[sink];
    for (const std::uint32_t at : reached_) {
      positions_[at] += std::max<std::int64_t>(0, reach - std::exchange(distance_[at], far));
    }
    return std::ssize(reached_);
  }

  const std::vector<Gap>& gaps_;
  std::vector<std::int64_t>& positions_;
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

std::vector<std::int64_t> first_positions(std::size_t count, const std::vector<Gap>& gaps) {
  std::vector<std::int64_t> positions(count);
  for (const Gap& gap : gaps) {
    positions[gap.to] = std::max(positions[gap.to], positions[gap.from] + gap.least);
  }
  const std::vector<int> surplus = surpluses(count, gaps);
  std::vector<std::int64_t> latest(count, far);
  auto gap = gaps.rbegin();
  for (std::size_t at = count; at-- > 0;) {
    if (surplus[at] >= 0 && latest[at] != far) positions[at] = latest[at];
    for (; gap != gaps.rend() && gap->to == at; ++gap) {
      latest[gap->from] = std::min(latest[gap->from], positions[at] - gap->least);
    }
  }
  return positions;
}

bool minimize_slack(const std::vector<Gap>& gaps, std::vector<std::int64_t>& positions,
                    std::int64_t work) {
  return Flow(gaps, positions).run(work);
}

}  // namespace netlist
