#include "netlist/io/masks/region.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace netlist {
namespace {

/// Flank 3t + k runs from corner k of triangle t to its next corner.
using Flank = std::uint32_t;
constexpr Flank no_side = ~Flank{0};

/// Each polygon is a loop of sides. Joining two takes out the side of each along their cut.
class Polygons {
 public:
  explicit Polygons(Mesh mesh)
      : mesh_(std::move(mesh)),
        next_(3 * mesh_.triangles.size()),
        previous_(next_.size()),
        polygon_(next_.size()),
        same_start_(next_.size()),
        is_gone_(next_.size()),
        first_from_(mesh_.points.size(), no_side),
        sizes_(mesh_.triangles.size(), 3) {
    for (Flank side = 0; side < next_.size(); ++side) {
      link(side, side - side % 3 + (side + 1) % 3);
      polygon_[side] = side / 3;
      same_start_[side] = std::exchange(first_from_[start(side)], side);
    }
  }

  /// The pairs of sides that lie on each other, longest first.
  [[nodiscard]] std::vector<std::pair<Flank, Flank>> cuts() const {
    std::vector<std::tuple<std::int64_t, std::uint32_t, std::uint32_t, Flank>> sides;
    sides.reserve(next_.size());
    for (Flank side = 0; side < next_.size(); ++side) {
      const auto [a, b] = std::minmax({start(side), start(next_[side])});
      const std::int64_t x = mesh_.points[a].x - mesh_.points[b].x;
      const std::int64_t y = mesh_.points[a].y - mesh_.points[b].y;
      sides.emplace_back(-(x * x + y * y), a, b, side);
    }
    std::ranges::sort(sides);
    std::vector<std::pair<Flank, Flank>> pairs;
    for (std::size_t i = 1; i < sides.size(); ++i) {
      const auto [length, a, b, side] = sides[i];
      const Flank other = std::get<3>(sides[i - 1]);
      if (sides[i - 1] == std::tuple(length, a, b, other)) pairs.emplace_back(other, side);
    }
    return pairs;
  }

  [[nodiscard]] std::size_t size_at(Flank side) const { return sizes_[polygon_[side]]; }

  /// False if the polygons are one already, would have too many points, or also meet elsewhere.
  bool join(Flank small, Flank large, std::size_t most_points) {
    if (size_at(small) > size_at(large)) std::swap(small, large);
    const std::uint32_t from = polygon_[small];
    const std::uint32_t into = polygon_[large];
    if (from == into || sizes_[from] + sizes_[into] - 2 > most_points) return false;
    for (Flank side = next_[next_[small]]; side != small; side = next_[side]) {
      if (has_point(into, start(side))) return false;
    }
    for (Flank side = next_[small]; side != small; side = next_[side]) {
      polygon_[side] = into;
    }
    sizes_[into] += sizes_[from] - 2;
    link(previous_[small], next_[large]);
    link(previous_[large], next_[small]);
    is_gone_[small] = is_gone_[large] = true;
    return true;
  }

  std::vector<Ring> take_rings() {
    std::vector<Ring> rings;
    for (Flank first = 0; first < next_.size(); ++first) {
      if (is_gone_[first]) continue;
      Ring& ring = rings.emplace_back();
      for (Flank side = first; !is_gone_[side]; side = next_[side]) {
        ring.push_back(mesh_.points[start(side)]);
        is_gone_[side] = true;
      }
    }
    return rings;
  }

 private:
  [[nodiscard]] std::uint32_t start(Flank side) const {
    return mesh_.triangles[side / 3][side % 3];
  }

  [[nodiscard]] bool has_point(std::uint32_t polygon, std::uint32_t point) const {
    for (Flank side = first_from_[point]; side != no_side; side = same_start_[side]) {
      if (!is_gone_[side] && polygon_[side] == polygon) return true;
    }
    return false;
  }

  void link(Flank side, Flank next) {
    next_[side] = next;
    previous_[next] = side;
  }

  Mesh mesh_;
  // For each side.
  std::vector<Flank> next_;
  std::vector<Flank> previous_;
  std::vector<std::uint32_t> polygon_;
  std::vector<Flank> same_start_;
  std::vector<bool> is_gone_;
  /// For each point, the head of the list of its sides, which `same_start_` continues.
  std::vector<Flank> first_from_;
  /// For each polygon.
  std::vector<std::size_t> sizes_;
};

}  // namespace

std::vector<Ring> fracture(const Region& region, std::size_t most_points) {
  Polygons polygons(triangulate(region));
  std::vector<std::pair<Flank, Flank>> cuts = polygons.cuts();
  // The first pass leaves each polygon room for the slivers beside it, which the second adds.
  std::erase_if(cuts, [&](const auto& cut) {
    return polygons.join(cut.first, cut.second, most_points - most_points / 4);
  });
  std::ranges::stable_sort(cuts, {}, [&](const auto& cut) {
    return std::min(polygons.size_at(cut.first), polygons.size_at(cut.second));
  });
  for (const auto& [a, b] : cuts) polygons.join(a, b, most_points);
  return polygons.take_rings();
}

}  // namespace netlist
