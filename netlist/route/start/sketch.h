// A first layout, by a construction that cannot fail: the forest's sweep, drawn as it stands.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "netlist/route/model/tiles.h"
#include "netlist/route/start/forest.h"

namespace netlist::routing {

// The order of things in a first drawing, with no coordinates yet.
//
// A line sweeps down the forest, level by level, and each channel that it cuts is a vertical lane.
// At a level, mixers first turn one lane into three. Then lanes end: at ports, as chords that cross
// others between two vias, and as chords whose two lanes have become neighbours.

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

// Gives a sweep its coordinates. The lanes' columns are a linear program that keeps neighbours
// apart and horizontal runs short.

/// The first row of each band of a level, from the top.
struct Bands {
  int mixers = 0;
  int meanders = 0;
  int ports = 0;
  int crossings = 0;
  int chords = 0;
  /// That a meander can make in its band.
  int turns = 0;
};

struct LanePlaces {
  /// For each lane.
  std::vector<int> columns;
  /// For each level.
  std::vector<Bands> bands;
  /// For each net, the free cells to the right of its first lane in the band of meanders.
  std::vector<int> meander_depths;
};

struct Rooms {
  /// For each net, the micrometres of meander to leave room for.
  std::vector<double> lengths;
  /// A level's meanders together are so many times as wide as high.
  double aspect = 1;
};

LanePlaces place_lanes(const Tiles& tiles, const LaneSweep& sweep, const Rooms& rooms);

/// With no meanders, and so not balanced.
Layout sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest);

/// Gives each meander room, which lengthens other channels, until all have enough. That ends, since
/// room grows with the square of the chip's side and lengths in proportion to it. The meanders of
/// a level together are `aspect` times as wide as high.
Layout balanced_sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest,
                       double aspect = 1);

}  // namespace netlist::routing
