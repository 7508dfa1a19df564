#include "netlist/place/placer.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <span>
#include <tuple>

namespace netlist {
namespace {

/// Puts each cell in the first row that has room, below its sources and its part's last rank.
class RowFiller {
 public:
  RowFiller(const CellGraph& graph, std::size_t capacity)
      : graph_(graph), capacity_(capacity), first_link_(graph.cells.size() + 1) {
    for (const Link& link : graph.links) ++first_link_[link.to + 1];
    std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
  }

  std::vector<Row> run(std::vector<std::uint32_t>& row_of) {
    const auto key = [&](std::uint32_t c) {
      return std::pair(graph_.cells[c].part, graph_.cells[c].rank);
    };
    std::vector<std::uint32_t> order(graph_.cells.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, key);
    row_of.resize(order.size());
    std::uint32_t floor = 0;
    for (auto begin = order.begin(); begin != order.end();) {
      const auto end = std::ranges::upper_bound(begin, order.end(), key(*begin), {}, key);
      if (graph_.cells[*begin].rank == 0) floor = 0;
      floor = fill({begin, end}, floor, row_of) + 1;
      begin = end;
    }
    return std::move(rows_);
  }

 private:
  /// Returns the first row that the rank takes.
  std::uint32_t fill(std::span<const std::uint32_t> rank, std::uint32_t floor,
                     std::vector<std::uint32_t>& row_of) {
    std::uint32_t first = std::numeric_limits<std::uint32_t>::max();
    for (const std::uint32_t cell : rank) {
      std::uint32_t earliest = floor;
      for (std::size_t i = first_link_[cell]; i < first_link_[cell + 1]; ++i) {
        earliest = std::max(earliest, row_of[graph_.links[i].from] + 1);
      }
      const std::uint32_t row = with_room(earliest);
      row_of[cell] = row;
      rows_[row].push_back(cell);
      if (rows_[row].size() == capacity_) next_[row] = row + 1;
      first = std::min(first, row);
    }
    return first;
  }

  std::uint32_t with_room(std::uint32_t row) {
    std::uint32_t found = row;
    while (found < next_.size() && next_[found] != found) found = next_[found];
    while (row < found) row = std::exchange(next_[row], found);
    if (found == next_.size()) {
      next_.push_back(found);
      rows_.emplace_back();
    }
    return found;
  }

  const CellGraph& graph_;
  std::size_t capacity_;
  std::vector<std::size_t> first_link_;
  std::vector<Row> rows_;
  /// A row that has room points to itself, and a full one further down.
  std::vector<std::uint32_t> next_;
};

/// Where two links share a face of a mixer, the one that goes left takes the left port, so they do
/// not twist. Every other end takes the port that makes its link shortest.
std::vector<Sides> choose_sides(const CellGraph& graph, const std::vector<Length>& centre,
                                Length offset) {
  const std::vector<Link>& links = graph.links;
  std::vector<LinkEnd> ends;
  ends.reserve(links.size());
  for (const auto [from, to] : links) ends.push_back({from, centre[to]});
  const std::vector<int> outlets = untwist(graph.cells.size(), ends);
  for (std::size_t i = 0; i < links.size(); ++i) {
    ends[i] = {links[i].to, centre[links[i].from] + outlets[i] * offset};
  }
  const std::vector<int> inlets = untwist(graph.cells.size(), ends);
  std::vector<Sides> sides(links.size());
  for (std::size_t i = 0; i < links.size(); ++i) {
    Length least = std::numeric_limits<Length>::max();
    for (const Sides choice : {Sides{-1, -1}, Sides{1, 1}, Sides{-1, 1}, Sides{1, -1}}) {
      if (choice.from == -outlets[i] || choice.to == -inlets[i]) continue;
      const Length run = std::abs(centre[links[i].from] - centre[links[i].to] +
                                  (choice.from - choice.to) * offset);
      if (run < least) std::tie(least, sides[i]) = std::pair(run, choice);
    }
  }
  return sides;
}

/// A link makes its sideways run in the gap below its source.
void count_tracks(const CellGraph& graph, const Dimensions& size, RowStack& stack) {
  std::vector<std::vector<Length>> events(stack.rows.size());  // twice the place, plus 1 to open
  for (std::size_t i = 0; i < graph.links.size(); ++i) {
    const auto [from, to] = graph.links[i];
    const Length a = stack.centre[from] + stack.sides[i].from * size.port_offset;
    const Length b = stack.centre[to] + stack.sides[i].to * size.port_offset;
    if (a == b) continue;
    events[stack.row_of[from]].push_back(2 * std::min(a, b) + 1);
    events[stack.row_of[from]].push_back(2 * (std::max(a, b) + size.pitch));
  }
  for (std::size_t r = 0; r < events.size(); ++r) {
    std::ranges::sort(events[r]);
    Length open = 0;
    for (const Length event : events[r]) {
      open += event % 2 == 1 ? 1 : -1;
      stack.rows[r].tracks = std::max(stack.rows[r].tracks, open);
    }
  }
}

}  // namespace

RowStack stack_rows_of(const CellGraph& graph, const Technology& technology, std::size_t capacity,
                       int sweeps) {
  const Dimensions size(technology);
  RowStack stack;
  const std::vector<Row> rows = RowFiller(graph, capacity).run(stack.row_of);
  stack.rows.resize(rows.size());
  std::vector<Length> starting(rows.size());
  std::vector<Length> ending(rows.size());
  for (const auto [from, to] : graph.links) {
    ++starting[stack.row_of[from]];
    ++ending[stack.row_of[to]];
  }
  std::vector<Length> slots(graph.cells.size());
  Length crossing = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const Length passing = crossing - ending[r];
    const Length cells = std::ssize(rows[r]);
    const Length slot =
        size.cell_width + technology.chip_spacing + (passing + cells - 1) / cells * size.pitch;
    stack.width = std::max(stack.width, cells * slot);
    stack.rows[r].crossing = crossing = passing + starting[r];
    for (const std::uint32_t c : rows[r]) {
      slots[c] = slot;
      if (graph.cells[c].has_dispenser) stack.rows[r].above = size.well + size.clearance;
      if (graph.cells[c].has_sink) stack.rows[r].below = size.well + size.clearance;
    }
  }
  stack.centre = order_rows(slots, graph.links, rows, stack.width, sweeps);
  stack.sides = choose_sides(graph, stack.centre, size.port_offset);
  count_tracks(graph, size, stack);
  return stack;
}

}  // namespace netlist
