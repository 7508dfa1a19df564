#include "netlist/model/graphs.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <cstdlib>
#include <tuple>
#include <utility>

namespace netlist {
namespace {

/// Two sweeps that look one way, and four that look both ways.
constexpr int sweeps_in_a_round = 6;
constexpr int rounds_of_sweeps = 3;

/// No vertex has more than two links on either side.
using Neighbours = boost::container::static_vector<std::uint32_t, 4>;

/// Where a vertex would like to be, where it is, and the vertex.
using Wish = std::tuple<Length, Length, std::uint32_t>;

/// Pools adjacent violators: each member of a row stands behind the slots of those before it, past
/// a start that never decreases.
void spread(std::vector<Wish> wishes, const std::vector<Length>& slots, Length width,
            std::vector<Length>& centres) {
  struct Run {
    Length sum;
    Length count;
  };
  std::ranges::sort(wishes);
  std::vector<Run> runs;
  Length taken = 0;
  for (const auto& [wish, before, v] : wishes) {
    centres[v] = taken + slots[v] / 2;
    taken += slots[v];
    Run run{wish - centres[v], 1};
    for (; !runs.empty() && runs.back().sum / runs.back().count >= run.sum / run.count;
         runs.pop_back()) {
      run = {run.sum + runs.back().sum, run.count + runs.back().count};
    }
    runs.push_back(run);
  }
  for (std::size_t i = 0; const auto [sum, count] : runs) {
    const Length start = std::clamp<Length>(sum / count, 0, width - taken);
    for (Length k = 0; k < count; ++k) centres[std::get<2>(wishes[i++])] += start;
  }
}

/// Each row in its given order, in the middle of the width.
std::vector<Length> centred(const std::vector<Length>& slots, const std::vector<Row>& rows,
                            Length width) {
  std::vector<Length> centres(slots.size());
  for (const Row& row : rows) {
    Length at = 0;
    for (const std::uint32_t v : row) centres[v] = std::exchange(at, at + slots[v]) + slots[v] / 2;
    for (const std::uint32_t v : row) centres[v] += (width - at) / 2;
  }
  return centres;
}

Length total_span(const std::vector<Link>& links, const std::vector<Length>& centres) {
  Length total = 0;
  for (const auto [from, to] : links) total += std::abs(centres[from] - centres[to]);
  return total;
}

}  // namespace

std::vector<Length> order_rows(const std::vector<Length>& slots, const std::vector<Link>& links,
                               const std::vector<Row>& rows, Length width) {
  std::vector<Neighbours> above(slots.size());
  std::vector<Neighbours> below(slots.size());
  for (const auto [from, to] : links) {
    above[to].push_back(from);
    below[from].push_back(to);
  }
  std::vector<Length> centres = centred(slots, rows, width);
  std::vector<Length> best = centres;
  for (int sweep = 0; sweep < rounds_of_sweeps * sweeps_in_a_round; ++sweep) {
    // One-sided sweeps untangle, and two-sided ones settle.
    const bool down = sweep % 2 == 0;
    const bool both = sweep % sweeps_in_a_round >= 2;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::vector<Wish> wishes;
      for (const std::uint32_t v : rows[down ? i : rows.size() - 1 - i]) {
        Neighbours near = (down ? above : below)[v];
        const Neighbours& ahead = (down ? below : above)[v];
        if (both || near.empty()) near.insert(near.end(), ahead.begin(), ahead.end());
        Length sum = 0;
        for (const std::uint32_t other : near) sum += centres[other];
        wishes.emplace_back(near.empty() ? centres[v] : sum / std::ssize(near), centres[v], v);
      }
      spread(std::move(wishes), slots, width, centres);
    }
    if (total_span(links, centres) < total_span(links, best)) best = centres;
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
