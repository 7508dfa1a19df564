#include "netlist/model/graphs.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <cstdlib>
#include <tuple>
#include <utility>

namespace netlist {
namespace {

/// No vertex has more than two links on either side.
using Neighbours = boost::container::static_vector<std::uint32_t, 2>;

class Sweeper {
 public:
  Sweeper(const std::vector<Length>& slots, const std::vector<Link>& links, Length width)
      : slots_(slots),
        width_(width),
        above_(slots.size()),
        below_(slots.size()),
        centres_(slots.size()) {
    for (const auto [from, to] : links) {
      above_[to].push_back(from);
      below_[from].push_back(to);
    }
  }

  [[nodiscard]] const std::vector<Length>& centres() const { return centres_; }

  void centre(const Row& row) {
    Length at = 0;
    for (const std::uint32_t v : row) {
      centres_[v] = at + slots_[v] / 2;
      at += slots_[v];
    }
    for (const std::uint32_t v : row) centres_[v] += (width_ - at) / 2;
  }

  void attract(const Row& row, bool upward, bool downward) {
    wishes_.clear();
    for (const std::uint32_t v : row) {
      Length sum = 0;
      Length count = 0;
      const auto add = [&](const Neighbours& side) {
        for (const std::uint32_t other : side) sum += centres_[other];
        count += std::ssize(side);
      };
      if (upward || below_[v].empty()) add(above_[v]);
      if (downward || above_[v].empty()) add(below_[v]);
      wishes_.emplace_back(count == 0 ? centres_[v] : sum / count, centres_[v], v);
    }
    std::ranges::sort(wishes_);
    spread();
  }

 private:
  struct Pool {
    Length sum;
    Length count;
  };

  /// Pools adjacent violators: each member stands behind the slots of those before it, past a start
  /// that never decreases.
  void spread() {
    pools_.clear();
    Length taken = 0;
    for (const auto& [wish, before, v] : wishes_) {
      centres_[v] = taken + slots_[v] / 2;
      taken += slots_[v];
      Pool pool{wish - centres_[v], 1};
      while (!pools_.empty() && pools_.back().sum / pools_.back().count >= pool.sum / pool.count) {
        pool = {pool.sum + pools_.back().sum, pool.count + pools_.back().count};
        pools_.pop_back();
      }
      pools_.push_back(pool);
    }
    std::size_t i = 0;
    for (const Pool& pool : pools_) {
      const Length start = std::clamp<Length>(pool.sum / pool.count, 0, width_ - taken);
      for (Length k = 0; k < pool.count; ++k) centres_[std::get<2>(wishes_[i++])] += start;
    }
  }

  const std::vector<Length>& slots_;
  Length width_;
  std::vector<Neighbours> above_;
  std::vector<Neighbours> below_;
  std::vector<Length> centres_;
  std::vector<std::tuple<Length, Length, std::uint32_t>> wishes_;
  std::vector<Pool> pools_;
};

Length total_span(const std::vector<Link>& links, const std::vector<Length>& centres) {
  Length total = 0;
  for (const auto [from, to] : links) total += std::abs(centres[from] - centres[to]);
  return total;
}

}  // namespace

std::vector<Length> order_rows(const std::vector<Length>& slots, const std::vector<Link>& links,
                               const std::vector<Row>& rows, Length width, int sweeps) {
  Sweeper sweeper(slots, links, width);
  for (const Row& row : rows) sweeper.centre(row);
  std::vector<Length> best = sweeper.centres();
  Length least = total_span(links, best);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    // One-sided sweeps untangle, and two-sided ones settle.
    const bool down = sweep % 2 == 0;
    const bool both = sweep % sweeps_in_a_round >= 2;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      sweeper.attract(rows[down ? i : rows.size() - 1 - i], down || both, !down || both);
    }
    if (const Length span = total_span(links, sweeper.centres()); span < least) {
      least = span;
      best = sweeper.centres();
    }
  }
  return best;
}

std::vector<int> untwist(std::size_t vertices, const std::vector<LinkEnd>& ends) {
  std::vector<int> sides(ends.size());
  std::vector<std::size_t> earlier(vertices, ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (const std::size_t j = std::exchange(earlier[ends[i].vertex], i); j < i) {
      sides[j] = ends[j].heading <= ends[i].heading ? -1 : 1;
      sides[i] = -sides[j];
    }
  }
  return sides;
}

}  // namespace netlist
