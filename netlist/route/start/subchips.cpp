#include "netlist/route/start/subchips.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <limits>
#include <numeric>

namespace netlist::routing {
namespace {

/// Shelves that make the chip thinner than this pay for it in proportion.
constexpr double most_aspect = 2;

Subchip part_with(const NetGraph& whole, std::vector<std::uint32_t> nets) {
  Subchip part;
  std::ranges::sort(nets);
  for (const std::uint32_t net : nets) {
    for (const std::uint32_t mixer : whole.nets[net].mixers) {
      if (mixer != none) part.mixers.push_back(mixer);
    }
  }
  std::ranges::sort(part.mixers);
  part.mixers.erase(std::ranges::unique(part.mixers).begin(), part.mixers.end());
  const auto place_in = [](const std::vector<std::uint32_t>& sorted, std::uint32_t value) {
    return value == none ? none
                         : static_cast<std::uint32_t>(std::ranges::lower_bound(sorted, value) -
                                                      sorted.begin());
  };
  for (const std::uint32_t net : nets) {
    const auto [role, mixers] = whole.nets[net];
    part.graph.nets.push_back(
        {role, {place_in(part.mixers, mixers[0]), place_in(part.mixers, mixers[1])}});
  }
  for (const std::uint32_t mixer : part.mixers) {
    part.graph.components.push_back(whole.components[mixer]);
    for (NetEnd& end : part.graph.ends.emplace_back(whole.ends[mixer])) {
      end.net = place_in(nets, end.net);
    }
  }
  part.nets = std::move(nets);
  return part;
}

/// The corner of each block on shelves of this width, and the block around them all.
std::pair<std::vector<GridCell>, Block> shelve(const std::vector<Block>& blocks,
                                               const std::vector<std::size_t>& order, int width) {
  std::vector<GridCell> corners(blocks.size());
  // The next free place on each shelf.
  std::vector<GridCell> shelves;
  Block all;
  for (const std::size_t index : order) {
    const Block& block = blocks[index];
    auto shelf = std::ranges::find_if(
        shelves, [&](GridCell free) { return free.x + block.width() <= width; });
    if (shelf == shelves.end()) shelf = shelves.insert(shelf, {0, all.bottom + 1});
    corners[index] = *shelf;
    all.take({shelf->x, shelf->y, shelf->x + block.width() - 1, shelf->y + block.height() - 1});
    shelf->x += block.width();
  }
  return {corners, all};
}

std::vector<GridCell> best_shelves(const std::vector<Block>& blocks) {
  std::vector<std::size_t> order(blocks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return blocks[i].height(); });
  std::vector<GridCell> best;
  double least = std::numeric_limits<double>::max();
  for (int width = 0; const std::size_t index : order) {
    width += blocks[index].width();
    auto [corners, all] = shelve(blocks, order, width);
    const auto [shorter, longer] = std::minmax({all.width(), all.height()});
    const double cost = longer * std::max<double>(shorter, longer / most_aspect);
    if (cost >= least) continue;
    least = cost;
    best = std::move(corners);
  }
  return best;
}

}  // namespace

std::vector<Subchip> subchips_of(const NetGraph& whole, std::size_t most_nets) {
  boost::disjoint_sets_with_storage<> joined(whole.nets.size());
  for (const std::array<NetEnd, 4>& ends : whole.ends) {
    for (const NetEnd end : ends) joined.union_set(ends[0].net, end.net);
  }
  std::vector<std::vector<std::uint32_t>> pieces(whole.nets.size());
  for (std::uint32_t net = 0; net < whole.nets.size(); ++net) {
    pieces[joined.find_set(net)].push_back(net);
  }
  std::erase(pieces, std::vector<std::uint32_t>());
  std::ranges::stable_sort(pieces, std::greater(), [](const auto& piece) { return piece.size(); });
  std::vector<std::vector<std::uint32_t>> groups;
  for (const std::vector<std::uint32_t>& piece : pieces) {
    auto group = std::ranges::find_if(
        groups, [&](const auto& nets) { return nets.size() + piece.size() <= most_nets; });
    if (group == groups.end()) group = groups.emplace(group);
    group->insert(group->end(), piece.begin(), piece.end());
  }
  std::vector<Subchip> parts;
  parts.reserve(groups.size());
  for (std::vector<std::uint32_t>& nets : groups) {
    parts.push_back(part_with(whole, std::move(nets)));
  }
  return parts;
}

Layout side_by_side(const NetGraph& whole, const Tiles& tiles, const std::vector<Subchip>& parts,
                    const std::vector<Layout>& layouts) {
  // Each part lies on its long side, with enough room after it to keep the port pitch.
  const int gap =
      std::max(0, tiles.port_spacing() - std::min(tiles.port_length, 2 * tiles.port_reach + 1));
  std::vector<Pose> moves(parts.size());
  std::vector<Block> blocks;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Block bounds = tiles.bounds(parts[i].graph, layouts[i]);
    moves[i].quarter_turns = bounds.height() > bounds.width() ? 1 : 0;
    blocks.push_back(block_between(moves[i].at({bounds.left, bounds.top}),
                                   moves[i].at({bounds.right, bounds.bottom})));
    blocks[i].right += gap;
    blocks[i].bottom += gap;
  }
  const std::vector<GridCell> corners = best_shelves(blocks);
  Layout layout = {std::vector<Pose>(whole.mixers()), std::vector<double>(whole.mixers()),
                   std::vector<Route>(whole.nets.size())};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    moves[i].origin = {corners[i].x - blocks[i].left, corners[i].y - blocks[i].top};
    for (std::size_t mixer = 0; mixer < parts[i].mixers.size(); ++mixer) {
      const Pose& pose = layouts[i].poses[mixer];
      layout.poses[parts[i].mixers[mixer]] = {
          moves[i].at(pose.origin), pose.quarter_turns + moves[i].quarter_turns, pose.mirrored};
      layout.pressures[parts[i].mixers[mixer]] = layouts[i].pressures[mixer];
    }
    for (std::size_t net = 0; net < parts[i].nets.size(); ++net) {
      Route& route = layout.routes[parts[i].nets[net]] = layouts[i].routes[net];
      for (GridCell& corner : route.corners) corner = moves[i].at(corner);
    }
  }
  return layout;
}

}  // namespace netlist::routing
