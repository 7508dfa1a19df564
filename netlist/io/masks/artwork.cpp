#include "netlist/io/masks/artwork.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "netlist/io/masks/markings.h"
#include "netlist/model/shapes.h"

namespace netlist {
namespace {

/// Pieces whose headings differ by less, in radians, are drawn as one ribbon. The rules allow 5°.
constexpr double most_kink = 0.1;
constexpr std::size_t wafer_points = 196;

/// A place on a channel, and half of its width there.
struct Section {
  Station station;
  double half = 0;
};

/// Continues a ribbon by a piece. Where they meet, both are cut along one line.
void extend(std::vector<Section>& ribbon, std::vector<Station> stations, double half) {
  if (!ribbon.empty()) {
    Vec& heading = ribbon.back().station.heading;
    stations[0].heading = heading = (heading + stations[0].heading).unit();
    if (ribbon.back().half == half) ribbon.pop_back();
  }
  for (const Station& station : stations) ribbon.push_back({station, half});
}

double enlargement(const WriteOptions& options) {
  return Rational(1 / (1 - options.shrinkage)).get_d();
}

}  // namespace

double drawn_extent(const Netlist& chip, const WriteOptions& options) {
  return static_cast<double>(std::max(chip.layout().size.x, chip.layout().size.y)) *
         enlargement(options);
}

std::int64_t decimal_grid(const Netlist& chip, const WriteOptions& options) {
  for (const std::int64_t steps : {1000, 100, 10}) {
    if (drawn_extent(chip, options) * static_cast<double>(steps) < most_grid_steps) return steps;
  }
  throw Unwritable("a mask can be at most 200 m across");
}

Artwork::Artwork(const Netlist& chip, const WriteOptions& options, double steps_per_um)
    : chip_(chip),
      shrinkage_(options.shrinkage),
      scale_(steps_per_um * enlargement(options)),
      tolerance_(std::max(chord_tolerance(chip.technology()), 4 / scale_)) {}

GridPoint Artwork::on_grid(Vec at) const {
  return {std::llround(at.x * scale_),
          std::llround((static_cast<double>(chip_.layout().size.y) - at.y) * scale_)};
}

Ring Artwork::ring_of(const Rect& rect) const {
  const auto [low, high] = rect;
  return {on_grid(low), on_grid({low.x, high.y}), on_grid(high), on_grid({high.x, low.y})};
}

Ring Artwork::ring_of(const Disc& disc, std::size_t points) const {
  Ring ring;
  for (std::size_t i = 0; i < points; ++i) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(points);
    ring.push_back(on_grid(disc.centre + Vec{disc.radius, 0}.turned(-angle)));
  }
  return ring;
}

std::vector<Ring> Artwork::rings_of(const std::vector<Disc>& discs) const {
  std::vector<Ring> rings;
  rings.reserve(discs.size());
  for (const Disc& disc : discs) {
    rings.push_back(ring_of(disc, 4 * chords_for(disc.radius, std::numbers::pi / 2, tolerance_)));
  }
  return rings;
}

/// A ribbon for each smooth stretch on `layer`. Ribbons end square, so where two meet, a disc
/// covers the seam. It is a little wider than the narrower one, or its rim would graze theirs.
void Artwork::add_path(const Path& path, Length layer, std::vector<Ring>& rings) const {
  std::vector<Section> ribbon;
  const auto finish = [&] {
    if (ribbon.empty()) return;
    Ring& ring = rings.emplace_back(2 * ribbon.size());
    for (std::size_t i = 0; const auto& [station, half] : ribbon) {
      ring[i] = on_grid(station.at + station.heading.normal() * half);
      ring[ring.size() - ++i] = on_grid(station.at - station.heading.normal() * half);
    }
    ribbon.clear();
  };
  for (const Piece& piece : path) {
    if (piece.layer != layer) {
      finish();
      continue;
    }
    const std::vector<Station> stations = stations_of(piece, tolerance_);
    const double half = static_cast<double>(piece.width) / 2;
    if (!ribbon.empty() &&
        dot(ribbon.back().station.heading, stations[0].heading) < std::cos(most_kink)) {
      const Disc seam = {stations[0].at, std::min(half, ribbon.back().half) + 2 * tolerance_};
      rings.push_back(rings_of({seam})[0]);
      finish();
    }
    extend(ribbon, stations, half);
  }
  finish();
}

std::vector<Ring> Artwork::flow(Length layer) const {
  std::vector<Disc> discs = layer == 0 ? ports() : std::vector<Disc>();
  std::ranges::copy(vias(), std::back_inserter(discs));
  for (const Component& part : chip_.components) {
    if (layer != 0 || part.kind != Kind::mixer || is_cell(chip_, part)) continue;
    const auto& [inlets, body, outlets] = chip_.paths(part);
    const auto seam = [&](Point at, std::initializer_list<Length> widths) {
      discs.push_back({vec_of(at), static_cast<double>(std::min(widths)) / 2 + 2 * tolerance_});
    };
    seam(body[0].points[0], {body[0].width, inlets[0].back().width, inlets[1].back().width});
    seam(body.back().points.back(), {body.back().width, outlets[0][0].width, outlets[1][0].width});
  }
  std::vector<Ring> rings = rings_of(discs);
  for (const Path& path : all_paths(chip_)) add_path(path, layer, rings);
  return rings;
}

std::vector<Ring> Artwork::marks() const {
  std::vector<Ring> rings;
  for (const Rect& bar : alignment_marks(chip_)) rings.push_back(ring_of(bar));
  return rings;
}

std::vector<Ring> Artwork::markings() const {
  // A mask that is not true to size says so.
  const std::string note =
      shrinkage_ == 0 ? "" : " (shrinkage " + mixgraph::decimal_text(shrinkage_ * 100) + "%)";
  std::vector<Ring> rings = marks();
  for (const Marking& label : labels_of(chip_, chip_.name + note)) {
    std::vector<std::vector<GridPoint>> lines;
    for (const std::vector<Vec>& stroke : label.strokes) {
      lines.emplace_back();
      for (const Vec point : stroke) lines.back().push_back(on_grid(point));
    }
    std::ranges::move(stroked(lines, on_grid(label.pen_width)), std::back_inserter(rings));
  }
  return rings;
}

Ring Artwork::outline(double least_rim) const {
  const Outline edge = outline_of(chip_);
  return edge.is_round ? ring_of({edge.size * 0.5, edge.size.x / 2}, wafer_points)
                       : ring_of(Rect{{}, edge.size}.grown(std::max(0.0, least_rim - edge.rim)));
}

std::vector<Disc> Artwork::vias() const {
  std::vector<Disc> discs;
  for (const Channel& channel : chip_.channels) {
    std::ranges::copy(vias_of(chip_.route(channel), chip_.technology()), std::back_inserter(discs));
  }
  return discs;
}

std::vector<Disc> Artwork::ports() const {
  std::vector<Disc> discs;
  for (const Component& part : chip_.components) {
    if (part.kind != Kind::mixer && !is_cell(chip_, part)) {
      discs.push_back(well_of(chip_.footprint(part)));
    }
  }
  return discs;
}

}  // namespace netlist
