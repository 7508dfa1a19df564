// The order of things in a first drawing, with no coordinates yet.
//
// A line sweeps down the forest, level by level, and each channel that it cuts is a vertical lane.
// At a level, mixers first turn one lane into three. Then lanes end: at ports, as chords that cross
// others between two vias, and as chords whose two lanes have become neighbours.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "netlist/route/start/forest.h"

namespace netlist::routing {

struct Lane {
  /// The end of the net from which it comes down. The stem of a root has no net.
  NetEnd end;
  /// The levels at which it starts and ends.
  int born = 0;
  int ended = 0;

  /// Of a stem, which ends at a mixer: the lanes that leave the mixer's top left, bottom left,
  /// bottom right and top right pins. The pin that the stem takes has `none`.
  std::array<std::uint32_t, 4> below = {none, none, none, none};
  /// From a stem to its mixer's top junction: 1 or -1 cells. Zero for other lanes.
  int junction_offset = 0;

  /// Of a chord: its other lane, and the row of its band in which the two are joined.
  std::uint32_t partner = none;
  int track = 0;
  bool crosses = false;
};

struct Level {
  /// Lanes from left to right, above the level's mixers and below them.
  std::vector<std::uint32_t> above;
  std::vector<std::uint32_t> below;
  /// Those that start or end at a port here.
  std::vector<std::uint32_t> ports;
  int crossing_tracks = 0;
  int chord_tracks = 0;
};

struct LaneSweep {
  /// From left to right.
  std::vector<Lane> lanes;
  std::vector<Level> levels;
  /// For each mixer.
  std::vector<std::uint32_t> stems;
  /// For each net. It has the net's meander.
  std::vector<std::uint32_t> first_lanes;
};

LaneSweep sweep_of(const NetGraph& graph, const Forest& forest);

}  // namespace netlist::routing
