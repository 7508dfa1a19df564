#include "netlist/model/free_room.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "netlist/model/shapes.h"

namespace netlist {
namespace {

/// Chords of a channel's centre line are this share of its width from their arcs, at most.
constexpr double chord_share = 0.02;
/// Every other port is this many times as far from a label as its own.
constexpr double port_lead = 1.3;
/// The distances from a port that are tried, beyond the least.
constexpr int rings = 3;

std::array<Vec, 4> corners_of(const Rect& rect) {
  return {rect.low, {rect.high.x, rect.low.y}, rect.high, {rect.low.x, rect.high.y}};
}

double gap_between(const Rect& a, const Rect& b) {
  return Vec{std::max({0.0, a.low.x - b.high.x, b.low.x - a.high.x}),
             std::max({0.0, a.low.y - b.high.y, b.low.y - a.high.y})}
      .length();
}

double gap_between(Vec a, Vec b, const Rect& rect) {
  const Vec way = b - a;
  double least = std::min(gap_between({a, a}, rect), gap_between({b, b}, rect));
  if (dot(way, way) == 0) return least;
  int corners_to_the_right = 0;
  for (const Vec corner : corners_of(rect)) {
    const double along = std::clamp(dot(corner - a, way) / dot(way, way), 0.0, 1.0);
    least = std::min(least, (a + way * along - corner).length());
    corners_to_the_right += cross(way, corner - a) > 0 ? 1 : 0;
  }
  const bool crosses = corners_to_the_right % 4 != 0 && gap_between(Rect{a, a}.with(b), rect) == 0;
  return crosses ? 0 : least;
}

/// The centres of the patches of `size` that are `distance` from the origin, best first: square to
/// it on each side, and then round each corner.
std::vector<Vec> centres_around(double distance, Vec size) {
  const Vec half = size * 0.5;
  std::vector<Vec> centres = {{0, distance + half.y},
                              {0, -distance - half.y},
                              {distance + half.x, 0},
                              {-distance - half.x, 0}};
  for (const double degrees : {90, 0, 45, 67, 23}) {
    const Vec centre = Vec{distance, 0}.turned(degrees * std::numbers::pi / 180) + half;
    for (const Vec sign : {Vec{1, 1}, Vec{-1, 1}, Vec{1, -1}, Vec{-1, -1}}) {
      centres.push_back({centre.x * sign.x, centre.y * sign.y});
    }
  }
  return centres;
}

/// A port's diameter, but there are never more than a few buckets for each component.
double bucket_side_for(const Netlist& chip) {
  const Vec size = vec_of(chip.layout().size);
  const auto buckets =
      static_cast<double>((chip.is<Routed>() ? 16 : 1) * chip.components.size() + 1);
  return std::max({2 * static_cast<double>(chip.technology().port_radius),
                   std::sqrt(size.x * size.y / buckets), std::max(size.x, size.y) / buckets});
}

}  // namespace

FreeRoom::FreeRoom(const Netlist& chip)
    : outline_(outline_of(chip)),
      bucket_side_(bucket_side_for(chip)),
      columns_(static_cast<std::size_t>(outline_.size.x / bucket_side_) + 1),
      rows_(static_cast<std::size_t>(outline_.size.y / bucket_side_) + 1),
      buckets_(columns_ * rows_) {
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer && !is_cell(chip, part)) {
      const Disc well = well_of(chip.footprint(part));
      add({Obstacle::Form::port, well.centre, well.centre, well.radius});
    } else if (chip.is<Placed>() || is_cell(chip, part)) {
      take(rect_of(chip.footprint(part).box));
    }
  }
  for (const auto& [x, y, width, height] : chip.technology().keep_outs) {
    take(rect_of({x, y, width, height}));
  }
  if (!chip.is<Routed>()) {
    for (const Channel& channel : chip.channels) {
      for (const Piece& stub : stubs_of(chip.track(channel))) add(stub);
    }
    return;
  }
  for (const Path& path : all_paths(chip)) {
    for (const Piece& piece : path) add(piece);
    for (const Disc& via : vias_of(path, chip.technology())) {
      add({Obstacle::Form::line, via.centre, via.centre, via.radius});
    }
  }
}

double FreeRoom::Obstacle::distance_to(const Rect& patch) const {
  return form == Form::rectangle ? gap_between({a, b}, patch) : gap_between(a, b, patch) - radius;
}

void FreeRoom::take(const Rect& patch) { add({Obstacle::Form::rectangle, patch.low, patch.high}); }

void FreeRoom::add(const Obstacle& obstacle) {
  const Rect bounds = Rect{obstacle.a, obstacle.a}.with(obstacle.b).grown(obstacle.radius);
  for (const std::size_t bucket : buckets_under(bounds)) {
    buckets_[bucket].push_back(static_cast<std::uint32_t>(obstacles_.size()));
  }
  obstacles_.push_back(obstacle);
}

void FreeRoom::add(const Piece& piece) {
  const auto width = static_cast<double>(piece.width);
  const std::vector<Station> stations = stations_of(piece, width * chord_share);
  for (std::size_t i = 1; i < stations.size(); ++i) {
    // In short lengths, as a long slanting line would be listed in a whole square of buckets.
    const Vec way = stations[i].at - stations[i - 1].at;
    const int lengths = static_cast<int>(way.length() / (4 * bucket_side_)) + 1;
    for (int length = 0; length < lengths; ++length) {
      const Vec start = stations[i - 1].at + way * (1.0 * length / lengths);
      add({Obstacle::Form::line, start, start + way * (1.0 / lengths),
           width * (0.5 + chord_share)});
    }
  }
}

std::vector<std::size_t> FreeRoom::buckets_under(const Rect& patch) const {
  const auto index = [&](double place, std::size_t count) {
    return static_cast<std::size_t>(
        std::clamp(place / bucket_side_, 0.0, static_cast<double>(count - 1)));
  };
  std::vector<std::size_t> buckets;
  for (std::size_t y = index(patch.low.y, rows_); y <= index(patch.high.y, rows_); ++y) {
    for (std::size_t x = index(patch.low.x, columns_); x <= index(patch.high.x, columns_); ++x) {
      buckets.push_back(y * columns_ + x);
    }
  }
  return buckets;
}

template <class Test>
bool FreeRoom::any_near(const Rect& patch, double distance, const Test& counts) const {
  return std::ranges::any_of(buckets_under(patch.grown(distance)), [&](std::size_t bucket) {
    return std::ranges::any_of(buckets_[bucket], [&](std::uint32_t index) {
      return counts(obstacles_[index]) && obstacles_[index].distance_to(patch) < distance;
    });
  });
}

bool FreeRoom::is_free(const Rect& patch, double clearance) const {
  const Rect whole = {{}, outline_.size};
  const auto is_on_chip = [&](Vec corner) {
    return outline_.is_round ? (corner - whole.centre()).length() <= outline_.size.x / 2
                             : gap_between({corner, corner}, whole) == 0;
  };
  return std::ranges::all_of(corners_of(patch.grown(clearance / 2)), is_on_chip) &&
         !any_near(patch, clearance, [](const Obstacle&) { return true; });
}

std::optional<Rect> FreeRoom::beside(const Disc& port, Vec size, double clearance,
                                     double reach) const {
  const auto is_other_port = [&](const Obstacle& obstacle) {
    return obstacle.form == Obstacle::Form::port && (obstacle.a - port.centre).length() > 0;
  };
  for (int ring = 0; ring <= rings; ++ring) {
    // The least gap is a little over the clearance, so that rounding cannot refuse it.
    const double gap = 1.01 * clearance + reach * ring / rings;
    for (const Vec centre : centres_around(port.radius + gap, size)) {
      const Rect patch = Rect::around(port.centre + centre, size);
      if (is_free(patch, clearance) && !any_near(patch, gap * port_lead, is_other_port)) {
        return patch;
      }
    }
  }
  return std::nullopt;
}

}  // namespace netlist
