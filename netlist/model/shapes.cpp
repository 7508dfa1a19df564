#include "netlist/model/shapes.h"

#include <algorithm>

namespace netlist {

Outline outline_of(const Netlist& chip) {
  const Technology& technology = chip.technology();
  const std::optional<SubstrateArea> area = substrate_area(technology);
  if (area && area->is_round && chip.layout().size == Point{area->width, area->height}) {
    return {vec_of(chip.layout().size), true, static_cast<double>(area->rim)};
  }
  return {vec_of(chip.layout().size), false, static_cast<double>(technology.margin)};
}

MixerPaths paths_of(const Netlist& chip, const Component& mixer) {
  if (is_cell(chip, mixer)) return {};
  return chip.is<Routed>() ? chip.paths(mixer) : PlacedMixer(chip, mixer).paths();
}

Disc well_of(const Footprint& part) {
  const Rect box = rect_of(part.box);
  return {box.centre(), std::min(box.size().x, box.size().y) / 2};
}

Disc disc_around(const Netlist& chip, const Component& part) {
  const Rect box = rect_of(chip.footprint(part).box);
  return is_cell(chip, part) ? Disc{box.centre(), box.size().length() / 2}
                             : well_of(chip.footprint(part));
}

Path whole_path(const Netlist& chip, const Channel& channel) {
  const Component& source = chip.components[channel.from.component];
  const Component& sink = chip.components[channel.to.component];
  const Path& route = chip.route(channel);
  const Piece& first = route.front();
  const Piece& last = route.back();
  const auto mouth = [&](const Component& well, const Piece& piece, Point from, Point to) {
    return is_cell(chip, well) ? Path() : Path{{0, piece.width, piece.radius, {from, to}}};
  };
  Path path = source.kind == Kind::mixer
                  ? chip.paths(source).outlets.at(channel.from.port - 2)
                  : mouth(source, first, chip.footprint(source).box.centre(), first.points[0]);
  const Path end = sink.kind == Kind::mixer
                       ? chip.paths(sink).inlets.at(channel.to.port)
                       : mouth(sink, last, last.points.back(), chip.footprint(sink).box.centre());
  path.insert(path.end(), route.begin(), route.end());
  path.insert(path.end(), end.begin(), end.end());
  return path;
}

std::vector<Piece> stubs_of(const Track& track) {
  const auto& [from, to] = track.stubs;
  return {{0, track.width, 0, {from.start, from.end}}, {0, track.width, 0, {to.end, to.start}}};
}

std::vector<Disc> vias_of(const Path& path, const Technology& technology) {
  std::vector<Disc> vias;
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (path[i].layer == path[i - 1].layer) continue;
    vias.push_back({vec_of(path[i].points[0]), static_cast<double>(technology.via_radius)});
  }
  return vias;
}

std::vector<Path> all_paths(const Netlist& chip) {
  std::vector<Path> paths;
  paths.reserve(chip.channels.size() + chip.components.size());
  for (const Channel& channel : chip.channels) paths.push_back(whole_path(chip, channel));
  for (const Component& part : chip.components) {
    if (part.kind == Kind::mixer) paths.push_back(chip.paths(part).body);
  }
  return paths;
}

double chord_tolerance(const Technology& technology) {
  // A bend then loses under half a percent of its width.
  return std::min(1.0, static_cast<double>(technology.min_width) / 200);
}

}  // namespace netlist
