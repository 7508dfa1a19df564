// Gives a sweep its coordinates. The lanes' columns are a linear program that keeps neighbours
// apart and horizontal runs short.
#pragma once

#include <vector>

#include "netlist/route/model/tiles.h"
#include "netlist/route/start/sweep.h"

namespace netlist::routing {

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

}  // namespace netlist::routing
