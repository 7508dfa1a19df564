#include "netlist/io/masks/region.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "netlist/model/boost_polygon.h"

namespace netlist {
namespace {

/// Makes one edge of those that run on in a straight line, where no other meets them.
void join_straight_edges(Region& region) {
  std::ranges::sort(region, {}, [](const Edge& edge) { return std::pair(edge.from, edge.to); });
  const auto is_spent = [](const Edge& edge) { return edge.from == edge.to; };
  for (Edge& edge : region) {
    while (!is_spent(edge)) {
      const auto next = std::ranges::equal_range(region, edge.to, {}, &Edge::from);
      if (next.size() != 1 || side_of(edge.from, edge.to, next[0].to) != 0) break;
      edge.to = std::exchange(next[0].to, next[0].from);
    }
  }
  std::erase_if(region, is_spent);
}

}  // namespace

Region region_of(const Ring& ring) {
  Region region;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    region.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
  return region;
}

Region merged(const std::vector<Ring>& rings) {
  namespace polygon = boost::polygon;
  polygon::polygon_set_data<int> all;
  for (const Ring& ring : rings) {
    std::vector<polygon::point_data<int>> points;
    points.reserve(ring.size());
    for (const auto [x, y] : ring) points.emplace_back(static_cast<int>(x), static_cast<int>(y));
    all.insert_vertex_sequence(points.begin(), points.end(), polygon::COUNTERCLOCKWISE, false);
  }
  all.clean();
  Region region;
  // Each edge is stored from left to right, or upward, with how the cover changes across it.
  for (const auto& [ends, change] : all) {
    const GridPoint low = {ends.first.x(), ends.first.y()};
    const GridPoint high = {ends.second.x(), ends.second.y()};
    region.push_back((change > 0) == (low.x != high.x) ? Edge{low, high} : Edge{high, low});
  }
  join_straight_edges(region);
  return region;
}

std::vector<Ring> stroked(const std::vector<std::vector<GridPoint>>& lines, double width) {
  const std::int64_t far = std::llround(width / 2);
  const std::int64_t near = std::llround(width / 2 * (std::numbers::sqrt2 - 1));
  const Region pen = region_of({{far, near},
                                {near, far},
                                {-near, far},
                                {-far, near},
                                {-far, -near},
                                {-near, -far},
                                {near, -far},
                                {far, -near}});
  std::vector<Ring> rings;
  for (const std::vector<GridPoint>& line : lines) {
    // A line of one point is a dot.
    for (std::size_t i = line.size() == 1 ? 0 : 1; i < line.size(); ++i) {
      const GridPoint start = line[i == 0 ? 0 : i - 1];
      const GridPoint end = line[i];
      // The sides of the pen that face forward are drawn at the end, and the others at the start.
      Ring& ring = rings.emplace_back();
      for (const auto& [from, to] : pen) {
        const bool is_ahead =
            side_of(start, end, {end.x + to.x - from.x, end.y + to.y - from.y}) > 0;
        const auto [x, y] = is_ahead ? end : start;
        ring.insert(ring.end(), {{x + from.x, y + from.y}, {x + to.x, y + to.y}});
      }
    }
  }
  return rings;
}

}  // namespace netlist
