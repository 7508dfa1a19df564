#include "netlist/route/start/foam.h"

#include <algorithm>
#include <numeric>

namespace netlist::routing {
namespace {

/// The speed that a unit of force adds in a step. With more, a bead among hard ones would rattle.
constexpr double mobility = 0.12;
/// Of its speed, what a bead keeps. So whole regions gather speed, and move as one.
constexpr double momentum = 0.97;
/// A bin is so many paces wide, which is about a bead's reach.
constexpr double paces_per_bin = 16;
/// Within a cell of a wall, it pushes so much harder, so that a taut line does not cut into it.
constexpr double core_hardness = 2;
/// Of the gap between a bead and a wall, the share that each may close in a step.
constexpr double closing_share = 0.4;
/// Of the way that two beads could close in a round, the share within which they count as near.
/// They seldom move at full pace, and two that meet unseen only overlap for a while.
constexpr double likely_share = 0.25;

/// How far along the way from `a` to `b` it is nearest to `point`, from 0 to 1.
double share_nearest(Vec a, Vec b, Vec point) {
  const double along = dot(point - a, b - a);
  const double whole = dot(b - a, b - a);
  return along <= 0 ? 0 : along >= whole ? 1 : along / whole;
}

double rest_between(const Bead& a, const Bead& b) {
  return std::max(a.radius + b.radius, a.keeps > 0 && b.keeps > 0 ? a.keeps + b.keeps : 0);
}

}  // namespace

void Foam::resize(Vec to) {
  for (Bead& bead : beads) bead.at = {bead.at.x * to.x / size.x, bead.at.y * to.y / size.y};
  size = to;
}

int Foam::bin_of(double at, int bins) const {
  return std::clamp(static_cast<int>(at * (1 / (paces_per_bin * pace_))), 0, bins - 1);
}

void Foam::sort() {
  columns_ = 1 + static_cast<int>(size.x / (paces_per_bin * pace_));
  rows_ = 1 + static_cast<int>(size.y / (paces_per_bin * pace_));
  const auto bin = [&](const Bead& bead) {
    return bin_of(bead.at.y, rows_) * columns_ + bin_of(bead.at.x, columns_);
  };
  firsts_.assign(static_cast<std::size_t>(columns_) * rows_ + 1, 0);
  widest_ = 0;
  for (const Bead& bead : beads) {
    firsts_[bin(bead)] += bead.radius > 0 ? 1 : 0;
    widest_ = std::max({widest_, bead.radius, bead.keeps});
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  sorted_.resize(firsts_.back());
  for (std::uint32_t index = 0; index < beads.size(); ++index) {
    if (beads[index].radius > 0) sorted_[--firsts_[bin(beads[index])]] = index;
  }
}

template <class Visit>
void Foam::for_each_in(const Rect& area, const Visit& visit) const {
  const int left = bin_of(area.low.x, columns_);
  const int right = bin_of(area.high.x, columns_);
  for (int row = bin_of(area.low.y, rows_); row <= bin_of(area.high.y, rows_); ++row) {
    const std::uint32_t end = firsts_[row * columns_ + right + 1];
    for (std::uint32_t i = firsts_[row * columns_ + left]; i < end; ++i) visit(sorted_[i]);
  }
}

bool Foam::is_empty(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
  const Vec from = beads[a].at;
  const Vec corner = beads[b].at;
  const Vec to = beads[c].at;
  bool empty = true;
  for_each_in(Rect{from, from}.with(corner).with(to).grown(least_gap), [&](std::uint32_t other) {
    if (other == a || other == b || other == c || beads[other].radius == 0) return;
    const Vec at = beads[other].at;
    const bool side = cross(corner - from, at - from) > 0;
    const bool is_inside =
        (cross(to - corner, at - corner) > 0) == side && (cross(from - to, at - to) > 0) == side;
    const Vec nearest = from + (to - from) * share_nearest(from, to, at);
    empty = empty && !is_inside && (at - nearest).length() > least_gap;
  });
  return empty;
}

void Foam::find_neighbours() {
  const double travel = 2 * steps_per_round * pace_;
  const double likely = likely_share * travel;
  near_beads_.clear();
  for (const std::uint32_t index : sorted_) {
    const Bead& bead = beads[index];
    const double reach = std::max(bead.radius, bead.keeps) + widest_ + likely;
    for_each_in(Rect{bead.at, bead.at}.grown(reach), [&](std::uint32_t other) {
      if (other <= index || other == bead.twin) return;
      const Vec way = beads[other].at - bead.at;
      const double most = rest_between(bead, beads[other]) + likely;
      if (dot(way, way) < most * most) near_beads_.emplace_back(index, other);
    });
  }
  near_walls_.clear();
  for (std::uint32_t index = 0; index < walls.size(); ++index) {
    const auto [from, to, half] = walls[index];
    const Vec a = beads[from].at;
    const Vec b = beads[to].at;
    const auto reach = [&](double radius) { return std::max(travel, radius + half + likely); };
    for_each_in(Rect{a, a}.with(b).grown(reach(widest_)), [&](std::uint32_t other) {
      const Bead& bead = beads[other];
      const Vec way = bead.at - (a + (b - a) * share_nearest(a, b, bead.at));
      if (other != from && other != to && dot(way, way) < reach(bead.radius) * reach(bead.radius)) {
        near_walls_.emplace_back(other, index);
      }
    });
  }
}

void Foam::push_apart() {
  for (Bead& bead : beads) {
    const auto inward = [&](double at, double side) {
      return std::max(0.0, bead.radius - at) - std::max(0.0, at + bead.radius - side);
    };
    bead.force = bead.force + Vec{inward(bead.at.x, size.x), inward(bead.at.y, size.y)};
    bead.squeeze = 0;
  }
  for (const auto& [one, other] : near_beads_) {
    Bead& a = beads[one];
    Bead& b = beads[other];
    const Vec way = b.at - a.at;
    const double rest = rest_between(a, b);
    if (dot(way, way) >= rest * rest) continue;
    const double push = std::min(a.hardness, b.hardness) * (rest - way.length());
    const Vec force = way * (push / (way.length() + least_gap));
    a.force = a.force - force;
    b.force = b.force + force;
    a.squeeze += push;
    b.squeeze += push;
  }
}

void Foam::push_off_walls() {
  const double near = pace_ / closing_share + least_gap;
  contacts_.clear();
  for (const auto& [index, wall] : near_walls_) {
    Bead& bead = beads[index];
    Bead& a = beads[walls[wall].from];
    Bead& b = beads[walls[wall].to];
    const double share = share_nearest(a.at, b.at, bead.at);
    const Vec way = bead.at - (a.at + (b.at - a.at) * share);
    const bool is_twin = walls[wall].from == bead.twin || walls[wall].to == bead.twin;
    // Past its ends, a wall's own beads do the pushing.
    const double rest = is_twin || share == 0 || share == 1 ? 0 : bead.radius + walls[wall].half;
    const double reach = std::max(rest, near);
    if (dot(way, way) >= reach * reach || dot(way, way) == 0) continue;
    const double gap = way.length();
    const Vec away = way * (1 / gap);
    if (gap < near) contacts_.push_back({index, wall, away, gap});
    const double push =
        bead.hardness * std::max(0.0, rest - gap) + core_hardness * std::max(0.0, 1 - gap);
    bead.force = bead.force + away * push;
    a.force = a.force - away * (push * (1 - share));
    b.force = b.force - away * (push * share);
    bead.squeeze += push;
  }
}

/// A line between each bead and wall stays between them. Beads first slide along it. That may
/// carry one over another such line, so they are then slowed, which cannot.
void Foam::keep_sides() {
  for (const bool slides : {true, false}) {
    const auto limit = [&](Vec& speed, Vec toward, double most) {
      const double closing = dot(speed, toward);
      if (closing <= most + (slides ? 0 : least_gap / 1e6)) return;
      speed = slides ? speed - toward * (closing - most) : speed * (most / closing);
    };
    for (const auto& [index, wall, away, gap] : contacts_) {
      const double most = closing_share * std::max(0.0, gap - least_gap);
      limit(beads[index].speed, away * -1, most);
      for (const std::uint32_t end : {walls[wall].from, walls[wall].to}) {
        const double behind = dot(beads[index].at - beads[end].at, away) - gap;
        limit(beads[end].speed, away, most + std::max(0.0, behind));
      }
    }
  }
}

void Foam::step() {
  push_apart();
  push_off_walls();
  for (Bead& bead : beads) {
    bead.speed = bead.speed * momentum + std::exchange(bead.force, {}) * mobility;
    if (dot(bead.speed, bead.speed) > pace_ * pace_) bead.speed = bead.speed.unit() * pace_;
  }
  keep_sides();
  for (Bead& bead : beads) bead.at = bead.at + bead.speed;
}

}  // namespace netlist::routing
