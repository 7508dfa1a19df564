// The sweep meets the points in the order of x and then y. Behind it, all is cut into triangles
// but for a front in each span of the region that it crosses. A front leads from the left end of
// the span's lower edge, over the span's latest point, to the left end of its upper edge, and bends
// away from that point on both sides. A new point in the span is joined to the latest, and then to
// as much of the front as it sees, downward and upward.
#include "netlist/io/masks/region.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <stdexcept>

namespace netlist {
namespace {

constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// An edge from left to right.
struct Wall {
  GridPoint left;
  GridPoint right;
  bool has_region_above = false;
};

/// Orders walls that the sweep crosses from the bottom up, and points among them.
struct Below {
  using is_transparent = void;

  bool operator()(const Wall& a, const Wall& b) const {
    if (a.left == b.left) return side_of(a.left, a.right, b.right) > 0;
    return a.left < b.left ? (*this)(a, b.left) : (*this)(a.left, b);
  }
  bool operator()(const Wall& a, GridPoint b) const { return side_of(a.left, a.right, b) > 0; }
  bool operator()(GridPoint a, const Wall& b) const { return side_of(b.left, b.right, a) < 0; }
};

/// A point of a front, with the next one down and the next one up.
struct Link {
  std::uint32_t point = 0;
  std::uint32_t down = none;
  std::uint32_t up = none;
};

void require(bool holds) {
  if (!holds) throw std::logic_error("the edges of a mask's shape cross or are open");
}

class Triangulator {
 public:
  Mesh run(const Region& region) {
    std::vector<Wall> walls;
    walls.reserve(region.size());
    for (const auto& [from, to] : region) {
      walls.push_back({std::min(from, to), std::max(from, to), from < to});
      mesh_.points.insert(mesh_.points.end(), {from, to});
    }
    std::ranges::sort(mesh_.points);
    mesh_.points.erase(std::ranges::unique(mesh_.points).begin(), mesh_.points.end());
    std::ranges::sort(walls, [](const Wall& a, const Wall& b) {
      return a.left == b.left ? Below()(a, b) : a.left < b.left;
    });
    auto next = walls.cbegin();
    for (std::uint32_t point = 0; point < mesh_.points.size(); ++point) {
      const auto first = next;
      while (next != walls.cend() && next->left == mesh_.points[point]) ++next;
      pass(point, first, next);
    }
    require(crossed_.empty());
    return std::move(mesh_);
  }

 private:
  using Walls = std::vector<Wall>::const_iterator;

  /// Cuts off the triangles that `point` makes with a front in one direction, and returns the link
  /// at which they stop.
  std::uint32_t fan(std::uint32_t point, std::uint32_t link, std::uint32_t Link::* onward) {
    while (link != none && links_[link].*onward != none) {
      std::array<std::uint32_t, 3> corners = {point, links_[link].point,
                                              links_[links_[link].*onward].point};
      if (onward == &Link::up) std::swap(corners[1], corners[2]);
      const std::vector<GridPoint>& at = mesh_.points;
      if (side_of(at[corners[0]], at[corners[1]], at[corners[2]]) <= 0) break;
      mesh_.triangles.push_back(corners);
      link = links_[link].*onward;
    }
    return link;
  }

  std::uint32_t add(const Link& link) {
    links_.push_back(link);
    return static_cast<std::uint32_t>(links_.size() - 1);
  }

  /// Walls from `first` to `last` start at `point`, from the bottom up.
  void pass(std::uint32_t point, Walls first, Walls last) {
    const GridPoint at = mesh_.points[point];
    auto wall = crossed_.lower_bound(at);
    std::uint32_t outside = none;
    std::uint32_t& lowest = wall == crossed_.begin() ? outside : std::prev(wall)->second;
    const std::uint32_t down = fan(point, lowest, &Link::down);
    std::uint32_t up = fan(point, lowest, &Link::up);
    for (; wall != crossed_.end() && !Below()(at, wall->first); wall = crossed_.erase(wall)) {
      require(wall->first.right == at);
      fan(point, wall->second, &Link::down);
      up = fan(point, wall->second, &Link::up);
    }
    bool is_inside = down != none;
    if (is_inside) lowest = add({point, down, first == last ? up : none});
    for (; first != last; ++first) {
      is_inside = !is_inside;
      require(first->has_region_above == is_inside);
      const bool is_top = std::next(first) == last;
      crossed_.emplace_hint(wall, *first,
                            is_inside ? add({point, none, is_top ? up : none}) : none);
    }
    require(is_inside == (up != none));
  }

  Mesh mesh_;
  std::vector<Link> links_;
  /// Each wall that the sweep crosses, with the latest link of the span above it, if it has one.
  std::map<Wall, std::uint32_t, Below> crossed_;
};

}  // namespace

Mesh triangulate(const Region& region) { return Triangulator().run(region); }

}  // namespace netlist
