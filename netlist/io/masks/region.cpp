#include "netlist/io/masks/region.h"

#include <algorithm>
#include <clipper.hpp>
#include <map>
#include <stdexcept>

namespace netlist {
namespace {

namespace clipper = ClipperLib;

clipper::Path path_of(const std::vector<GridPoint>& points) {
  clipper::Path path;
  path.reserve(points.size());
  for (const auto [x, y] : points) path.emplace_back(x, y);
  return path;
}

std::vector<Ring> rings_of(const clipper::Paths& paths) {
  std::vector<Ring> rings;
  for (const clipper::Path& path : paths) {
    Ring& ring = rings.emplace_back();
    for (const clipper::IntPoint& point : path) ring.push_back({point.X, point.Y});
  }
  return rings;
}

/// Where edges that are parallel to an axis lie on each other in opposite directions, both go.
/// `along` is the coordinate that changes on them, and `across` the other.
void cancel_shared(Region& region, std::int64_t GridPoint::* along,
                   std::int64_t GridPoint::* across) {
  const auto parallel = std::ranges::stable_partition(
      region, [&](const Edge& edge) { return edge.from.*across != edge.to.*across; });
  // On each line, how the count of edges that run forward changes at each place.
  std::map<std::pair<std::int64_t, std::int64_t>, int> changes;
  for (const auto& [from, to] : parallel) {
    ++changes[{from.*across, from.*along}];
    --changes[{to.*across, to.*along}];
  }
  region.erase(parallel.begin(), parallel.end());
  int forward = 0;
  GridPoint last;
  for (const auto& [place, change] : changes) {
    GridPoint next;
    next.*across = place.first;
    next.*along = place.second;
    if (forward != 0) region.push_back(forward > 0 ? Edge{last, next} : Edge{next, last});
    forward += change;
    last = next;
  }
}

}  // namespace

Region region_of(const Ring& ring) {
  Region region;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    region.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
  return region;
}

Region merged(const std::vector<Ring>& rings, std::int64_t strip_width) {
  std::map<std::int64_t, std::vector<const Ring*>> strips;
  std::int64_t top = 0;
  for (const Ring& ring : rings) {
    if (ring.empty()) continue;
    const auto [left, right] = std::ranges::minmax(ring);
    for (auto strip = left.x / strip_width; strip <= right.x / strip_width; ++strip) {
      strips[strip].push_back(&ring);
    }
    top = std::max(top, std::ranges::max(ring, {}, &GridPoint::y).y + 1);
  }
  Region region;
  for (const auto& [strip, members] : strips) {
    const std::int64_t left = strip * strip_width;
    const std::int64_t right = left + strip_width;
    clipper::Clipper sweep;
    for (const Ring* ring : members) sweep.AddPath(path_of(*ring), clipper::ptSubject, true);
    sweep.AddPath({{left, -1}, {right, -1}, {right, top}, {left, top}}, clipper::ptClip, true);
    clipper::Paths paths;
    if (!sweep.Execute(clipper::ctIntersection, paths, clipper::pftPositive)) {
      throw std::logic_error("a mask's shapes could not be merged");
    }
    for (const Ring& ring : rings_of(paths)) {
      const Region edges = region_of(ring);
      region.insert(region.end(), edges.begin(), edges.end());
    }
  }
  cancel_shared(region, &GridPoint::y, &GridPoint::x);
  cancel_shared(region, &GridPoint::x, &GridPoint::y);
  return region;
}

std::vector<Ring> stroked(const std::vector<std::vector<GridPoint>>& lines, double width) {
  clipper::ClipperOffset pen;
  pen.ArcTolerance = width / 25;  // an octagon
  for (const auto& line : lines) pen.AddPath(path_of(line), clipper::jtRound, clipper::etOpenRound);
  clipper::Paths paths;
  pen.Execute(paths, width / 2);
  return rings_of(paths);
}

}  // namespace netlist
