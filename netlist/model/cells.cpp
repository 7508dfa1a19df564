#include "netlist/model/cells.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <tuple>

#include "netlist/model/widths.h"

namespace netlist {
namespace {

/// A metre, in nanometres, still fits GDSII's coordinates.
constexpr Length largest_cell = 1'000'000;
constexpr Length most_cell_resistance = 1'000'000'000;
constexpr std::size_t longest_cell_name = 127;
/// Lengths are whole micrometres, so droplets cannot be timed more closely than a few of them.
constexpr int least_window_um = 10;

/// GDSII, LEF and DEF all take these.
bool is_cell_name(std::string_view name) {
  return !name.empty() && name.size() <= longest_cell_name && name[0] != '-' &&
         std::ranges::all_of(name, [](char c) {
           return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                  std::string_view("_$.-").find(c) != std::string_view::npos;
         });
}

std::optional<CellFault> misfit_of_mixer(const LibraryCell& cell, const Technology& technology) {
  if (port_gap(cell) <= technology.channel_width) {
    return CellFault{"cells.mixer.ports",
                     fmt::format("two ports of {} are only {} um apart, so channels {} um wide "
                                 "would touch; move them apart, or narrow the channels",
                                 cell.name, port_gap(cell), technology.channel_width)};
  }
  if (auto fault = fault_of_window(technology.timing)) return fault;
  const auto suiting = [&, plain = Widths(technology)](Length width) {
    return mixing_um(technology) * plain.drop(width) * static_cast<double>(plain.feed) /
           static_cast<double>(width);
  };
  const Length widest = widest_link(technology);
  const double least = std::floor(suiting(widest));
  const double most = std::ceil(suiting(technology.min_width));
  const auto resistance = static_cast<double>(cell.resistance);
  if (least <= resistance && resistance <= most) return std::nullopt;
  return CellFault{
      "cells.mixer.resistance",
      fmt::format("no allowed width can balance a resistance of {} um with a 'time_ms' of {}: "
                  "channels from {} to {} um wide balance {:.0f} to {:.0f} um; check both, or {}",
                  cell.resistance, mixgraph::decimal_text(cell.time_ms), technology.min_width,
                  widest, least, most,
                  resistance > most ? "lower 'min_width'" : "widen the channels")};
}

}  // namespace

Point point_of(const LibraryCell& cell, Orientation orientation, Point corner, Point point) {
  auto [width, height] = cell.size;
  if (orientation.mirrored) point.y = height - point.y;
  for (int turn = 0; turn < orientation.quarter_turns; ++turn) {
    point = {point.y, width - point.x};
    std::swap(width, height);
  }
  return corner + point;
}

Footprint instance_of(const LibraryCell& cell, Orientation orientation, Point corner) {
  const int across = orientation.quarter_turns % 2;
  Footprint part{{corner.x, corner.y, cell.size.at(across), cell.size.at(1 - across)}, {}, 0};
  for (std::size_t port = 0; const auto& [x, y] : cell.ports) {
    part.ports.at(port++) = point_of(cell, orientation, corner, {x, y});
  }
  return part;
}

std::optional<Orientation> orientation_of(const LibraryCell& cell, const Footprint& part) {
  for (const Orientation orientation : all_orientations) {
    const Footprint laid = instance_of(cell, orientation, {part.box.x, part.box.y});
    if (laid.box == part.box && laid.ports == part.ports) return orientation;
  }
  return std::nullopt;
}

Point outward(const Box& box, Point port) {
  if (port.y == box.y) return {0, -1};
  if (port.y == box.y + box.height) return {0, 1};
  return {port.x == box.x ? -1 : 1, 0};
}

Length port_gap(const LibraryCell& cell) {
  Length gap = std::numeric_limits<Length>::max();
  for (std::size_t a = 0; a < cell.ports.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      gap = std::min(gap, std::max(std::abs(cell.ports[a][0] - cell.ports[b][0]),
                                   std::abs(cell.ports[a][1] - cell.ports[b][1])));
    }
  }
  return gap;
}

std::optional<CellFault> fault_of(const LibraryCell& cell, Kind kind) {
  const auto [width, height] = cell.size;
  const auto names = port_names(kind);
  if (!is_cell_name(cell.name)) {
    return CellFault{"name", fmt::format("a cell's name has up to {} letters, digits and the "
                                         "signs _ $ . -, as GDSII and LEF need",
                                         longest_cell_name)};
  }
  if (std::min(width, height) < 1 || std::max(width, height) > largest_cell) {
    return CellFault{"size", fmt::format("a cell's sides must be from 1 to {} um", largest_cell)};
  }
  if (cell.ports.size() != names.size()) {
    return CellFault{"ports", fmt::format("a {} has {} ports", name_of(kind), names.size())};
  }
  for (std::size_t port = 0; port < names.size(); ++port) {
    const auto [x, y] = cell.ports[port];
    if (((x == 0 || x == width) && 0 < y && y < height) ||
        ((y == 0 || y == height) && 0 < x && x < width)) {
      continue;
    }
    return CellFault{fmt::format("ports.{}", names[port]),
                     fmt::format("port {} is at {}, {}, which is not on an edge of {}, or is a "
                                 "corner; its x must be 0 or {}, or its y 0 or {}",
                                 names[port], x, y, cell.name, width, height)};
  }
  if (kind == Kind::mixer && cell.time_ms <= 0) {
    return CellFault{"time_ms", "a mixer's 'time_ms' must be above 0"};
  }
  if (kind == Kind::mixer && (cell.resistance < 1 || cell.resistance > most_cell_resistance)) {
    return CellFault{"resistance", fmt::format("a mixer's 'resistance' must be from 1 to {} um",
                                               most_cell_resistance)};
  }
  return std::nullopt;
}

std::optional<CellFault> fault_of_window(const Timing& timing) {
  if (timing.window_ms * timing.speed_um_per_ms >= least_window_um) return std::nullopt;
  return CellFault{"mixer.window_ms",
                   fmt::format("channels are drawn in whole micrometres, so droplets cannot be "
                               "timed this closely; raise 'window_ms' to at least {}",
                               mixgraph::decimal_text(least_window_um / timing.speed_um_per_ms))};
}

std::optional<CellFault> misfit_of_cells(const Technology& technology) {
  for (const Kind kind : all_kinds) {
    for (const Kind other : all_kinds) {
      const auto& [cell, twin] = std::tie(technology.cell(kind), technology.cell(other));
      if (!cell || !twin || other >= kind || cell->name != twin->name || cell == twin) continue;
      return CellFault{fmt::format("cells.{}.name", name_of(kind)),
                       fmt::format("the {}'s cell is named {} too, and differs; rename one",
                                   name_of(other), cell->name)};
    }
  }
  const auto& mixer = technology.cell(Kind::mixer);
  return mixer ? misfit_of_mixer(*mixer, technology) : std::nullopt;
}

Tracks::Tracks(const Technology& technology) : widest(technology.channel_width) {
  if (const auto& mixer = technology.cell(Kind::mixer)) {
    const double ratio = mixing_um(technology) / static_cast<double>(mixer->resistance);
    widest = std::max(widest, Widths(technology).width_with(ratio) + width_reach);
  }
  pitch = widest + technology.channel_spacing;
  access = std::max(technology.stub, technology.channel_spacing + (widest + 1) / 2);
}

Length widest_link(const Technology& technology) {
  const auto& mixer = technology.cell(Kind::mixer);
  const Length widest = widest_channel(technology, 1);
  return mixer ? std::clamp(port_gap(*mixer) - 1, technology.channel_width, widest) : widest;
}

}  // namespace netlist
