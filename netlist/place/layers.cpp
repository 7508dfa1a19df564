#include "netlist/place/placer.h"

#include <algorithm>
#include <array>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>

namespace netlist {
namespace {

/// A link's two ports. A cell's four are numbered clockwise from the left inlet.
std::array<std::size_t, 2> ports_of(const Link& link, Sides sides) {
  return {4UL * link.from + (sides.from > 0 ? 2 : 3), 4UL * link.to + (sides.to > 0 ? 1 : 0)};
}

/// The place of each port on a walk around the forest. `across` leads along the forest's links, and
/// from every other port to itself.
std::vector<std::size_t> walk_around(const std::vector<std::size_t>& across) {
  const std::size_t unseen = across.size();
  std::vector<std::size_t> place(across.size(), unseen);
  std::size_t step = 0;
  for (std::size_t start = 0; start < across.size(); ++start) {
    for (std::size_t port = start; place[port] == unseen;) {
      place[port] = step++;
      port = across[port] / 4 * 4 + (across[port] + 1) % 4;
    }
  }
  return place;
}

struct Chord {
  std::size_t low;
  std::size_t high;
  std::size_t link;
};

/// A chord covers the places between its ends, and no longer chord can start at a covered place.
void add_chords(std::vector<Chord> chords, std::size_t places, std::vector<bool>& lifted) {
  std::ranges::stable_sort(chords, {}, [](const Chord& chord) { return chord.high - chord.low; });
  std::vector<std::size_t> next(places);
  std::iota(next.begin(), next.end(), 1);
  std::vector<bool> covered(places);
  for (const auto& [low, high, link] : chords) {
    if (covered[low] || covered[high]) continue;
    lifted[link] = false;
    for (std::size_t place = next[low]; place != high; place = next[place]) covered[place] = true;
    next[low] = high;
  }
}

/// Tests each lifted link within its part, which is all that can stand in its way.
void lower_what_fits(const CellGraph& graph, const std::vector<std::size_t>& order,
                     std::vector<bool>& lifted) {
  std::vector<std::uint32_t> members(graph.cells.size());
  std::vector<std::uint32_t> number;
  number.reserve(graph.cells.size());
  for (const MacroCell& cell : graph.cells) number.push_back(members[cell.part]++);
  std::vector<std::vector<Link>> flat(graph.cells.size());
  for (const bool retest : {false, true}) {
    for (const std::size_t i : order) {
      if (lifted[i] != retest) continue;
      const auto [from, to] = graph.links[i];
      const std::uint32_t part = graph.cells[from].part;
      flat[part].push_back({number[from], number[to]});
      lifted[i] = retest && !is_planar(members[part], flat[part]);
      if (lifted[i]) flat[part].pop_back();
    }
  }
}

}  // namespace

std::vector<bool> links_on_layer_one(const CellGraph& graph, const Floorplan& plan, bool maximal) {
  std::vector<std::size_t> order(graph.links.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return plan.lengths[i]; });
  std::vector<bool> lifted(order.size(), true);
  std::vector<std::size_t> across(4 * graph.cells.size());
  std::iota(across.begin(), across.end(), 0);
  boost::disjoint_sets_with_storage<> forest(graph.cells.size());
  for (const std::size_t i : order) {
    const auto [from, to] = graph.links[i];
    if (forest.find_set(from) == forest.find_set(to)) continue;
    forest.union_set(from, to);
    const auto [a, b] = ports_of(graph.links[i], plan.sides[i]);
    std::swap(across[a], across[b]);
    lifted[i] = false;
  }
  const std::vector<std::size_t> place = walk_around(across);
  std::vector<Chord> chords;
  for (const std::size_t i : order) {
    const auto [a, b] = ports_of(graph.links[i], plan.sides[i]);
    if (lifted[i]) {
      chords.push_back({std::min(place[a], place[b]), std::max(place[a], place[b]), i});
    }
  }
  add_chords(std::move(chords), place.size(), lifted);
  if (maximal) lower_what_fits(graph, order, lifted);
  return lifted;
}

}  // namespace netlist
