#include "netlist/route/start/sketch.h"

#include <algorithm>
#include <cmath>

#include "netlist/model/graphs.h"

namespace netlist::routing {
namespace {

/// Steps of the linear program: enough to finish on any chip that could be built.
constexpr std::int64_t column_work = 2'000'000;

/// A lane in one row, with the cells that it takes from its own column.
struct LaneSpan {
  std::uint32_t lane = 0;
  int left = 0;
  int right = 0;
};

class LanePlacer {
 public:
  LanePlacer(const Tiles& tiles, const LaneSweep& sweep, const Rooms& rooms)
      : tiles_(tiles), sweep_(sweep), rooms_(rooms), gaps_to_(sweep.lanes.size()) {
    places_.meander_depths.resize(rooms.lengths.size());
  }

  LanePlaces run() {
    int row = 0;
    for (int level = 0; level < std::ssize(sweep_.levels); ++level) {
      space_mixers(level);
      const int turns = space_meanders(level);
      space_ends(level);
      row = add_bands(sweep_.levels[level], row, turns);
    }
    solve_columns();
    return std::move(places_);
  }

 private:
  void keep_apart(std::uint32_t left, std::uint32_t right, int least, bool costs = false) {
    std::vector<Separation>& gaps = gaps_to_[right];
    const auto known = std::ranges::find(gaps, left, &Separation::from);
    if (known == gaps.end()) {
      gaps.push_back({left, right, least, costs});
    } else {
      *known = {left, right, std::max<std::int64_t>(known->least, least), known->costs || costs};
    }
  }

  void keep_apart(const std::vector<LaneSpan>& row) {
    for (std::size_t i = 1; i < row.size(); ++i) {
      keep_apart(row[i - 1].lane, row[i].lane, row[i - 1].right - row[i].left + 1);
    }
  }

  void space_mixers(int level) {
    std::vector<LaneSpan> top;
    std::vector<LaneSpan> bottom;
    for (const std::uint32_t index : sweep_.levels[level].above) {
      const Lane& lane = sweep_.lanes[index];
      if (lane.junction_offset == 0 || lane.ended != level) {
        top.push_back({index});
        bottom.push_back({index});
        continue;
      }
      const int first = lane.junction_offset;
      const int last = first + tiles_.body.columns - 1;
      const auto [top_left, bottom_left, bottom_right, top_right] = lane.below;
      top.insert(top.end(), {{top_left}, {index, top_left == none ? 0 : first, last}, {top_right}});
      bottom.insert(bottom.end(),
                    {{top_left}, {bottom_left}, {index, last, last}, {bottom_right}, {top_right}});
      if (top_left != none) keep_apart(top_left, index, 1 - first, true);
      keep_apart(bottom_left, index, 1 - last, true);
      keep_apart(index, bottom_right, last + 1, true);
      if (top_right != none) keep_apart(index, top_right, last + 1, true);
    }
    for (std::vector<LaneSpan>* row : {&top, &bottom}) {
      std::erase_if(*row, [](const LaneSpan& span) { return span.lane == none; });
      keep_apart(*row);
    }
  }

  [[nodiscard]] double room_of(std::uint32_t index, int level) const {
    const Lane& lane = sweep_.lanes[index];
    return lane.born == level && sweep_.first_lanes[lane.end.net] == index
               ? rooms_.lengths[lane.end.net]
               : 0;
  }

  /// Returns the turns that each may make.
  int space_meanders(int level) {
    const std::vector<std::uint32_t>& lanes = sweep_.levels[level].below;
    const auto pitch = static_cast<double>(tiles_.pitch);
    double total = 0;
    for (const std::uint32_t lane : lanes) total += room_of(lane, level);
    const auto turns = static_cast<int>(std::ceil(std::sqrt(total / pitch / rooms_.aspect) / 2));
    std::vector<LaneSpan> row;
    for (const std::uint32_t lane : lanes) {
      row.push_back({lane});
      const double room = room_of(lane, level);
      if (room == 0) continue;
      const double depth = std::ceil((room / turns + 4 * tiles_.bend_saving()) / 2 / pitch);
      row.back().right = std::max(2, static_cast<int>(depth));
      places_.meander_depths[sweep_.lanes[lane].end.net] = row.back().right;
    }
    keep_apart(row);
    return turns;
  }

  void space_ends(int number) {
    const Level& level = sweep_.levels[number];
    std::vector<LaneSpan> ports;
    std::vector<LaneSpan> vias;
    for (const std::uint32_t index : level.below) {
      const Lane& lane = sweep_.lanes[index];
      const int port = std::ranges::binary_search(level.ports, index) ? tiles_.port_reach : 0;
      ports.push_back({index, -port, port});
      const int via = lane.crosses && lane.ended == number ? tiles_.via_reach : 0;
      vias.push_back({index, -via, via});
      if (lane.partner < index && lane.ended == number) {
        keep_apart(lane.partner, index, lane.crosses ? 2 * via + 2 : 1, true);
      }
    }
    keep_apart(ports);
    keep_apart(vias);
    for (std::size_t i = 1; i < level.ports.size(); ++i) {
      keep_apart(level.ports[i - 1], level.ports[i], tiles_.port_spacing());
    }
  }

  /// Returns the next level's first row.
  int add_bands(const Level& level, int row, int turns) {
    Bands bands = {.mixers = row, .meanders = row + tiles_.body.rows + 2, .turns = turns};
    bands.ports = bands.meanders + 2 * turns;
    if (!places_.bands.empty()) {
      bands.ports = std::max(bands.ports, places_.bands.back().ports + tiles_.port_spacing());
    }
    row = bands.ports + (level.ports.empty() ? 0 : tiles_.port_length);
    bands.crossings = row + tiles_.via_reach;
    bands.chords = level.crossing_tracks == 0
                       ? row
                       : bands.crossings + level.crossing_tracks * (tiles_.via_reach + 1);
    places_.bands.push_back(bands);
    return bands.chords + level.chord_tracks;
  }

  void solve_columns() {
    std::vector<Separation> gaps;
    for (const std::vector<Separation>& some : gaps_to_) {
      gaps.insert(gaps.end(), some.begin(), some.end());
    }
    const std::vector<std::int64_t> columns =
        potentials_for(sweep_.lanes.size(), gaps, column_work);
    places_.columns.assign(columns.begin(), columns.end());
  }

  const Tiles& tiles_;
  const LaneSweep& sweep_;
  const Rooms& rooms_;
  /// For each lane, those from lanes to its left.
  std::vector<std::vector<Separation>> gaps_to_;
  LanePlaces places_;
};

}  // namespace

LanePlaces place_lanes(const Tiles& tiles, const LaneSweep& sweep, const Rooms& rooms) {
  return LanePlacer(tiles, sweep, rooms).run();
}

}  // namespace netlist::routing
