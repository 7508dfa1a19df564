// Finds cheap paths on the grid, by A* search. It may cut through meanders, at a price.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "netlist/route/model/grid.h"

namespace netlist::routing {

struct MazeQuery {
  /// Where the path starts, and the site from which it came there.
  Site before = 0;
  Site first = 0;
  int most_steps = 0;
  /// The price of a cell outside the frame, where one inside costs 1.
  double outside = 0;
};

class Maze {
 public:
  Maze(Grid& grid, const Tiles& tiles);

  /// To a site, which need not be free. A path that `may_cross` can rise to layer 1 once, or if it
  /// starts there, come down. Both ends are in `path`.
  bool to_site(const MazeQuery& query, Site last, bool may_cross, SitePath& path);

  /// To a place for a port, as near to `wish` as is worth the way. `may_punch` says whether a
  /// port's tile is far enough from other ports.
  bool to_port(const MazeQuery& query, GridCell wish,
               const std::function<bool(const Block&)>& may_punch, SitePath& path);

 private:
  /// A site before a path has risen, on layer 1, or after it has come down: each a plane further.
  using State = std::int32_t;

  struct Visit {
    std::uint32_t search = 0;
    int cost = 0;
    State from = 0;
    std::int32_t steps = 0;
    /// The step by which it was reached, and the via just before that, if any.
    Site heading = 0;
    Site via = 0;
  };

  /// States by their estimate, as lists that start at `heads_`.
  struct Entry {
    State state;
    std::int32_t next;
  };

  void start(const MazeQuery& query, GridCell goal);
  [[nodiscard]] Site site_of(State state) const {
    return state >= 2 * grid_.plane() ? state - 2 * grid_.plane() : state;
  }
  void push(State state, int estimate);
  /// Zero if there is none, or the search has gone on too long.
  State pop();
  void offer(State state, Visit visit);
  void step_from(State state);
  void via_from(State state);
  /// What it costs to take a tile from the meanders in it. Negative if anything else is there.
  [[nodiscard]] int price_of(const Block& tile);
  [[nodiscard]] bool crosses_own_path(State state, const Block& tile) const;
  void trace(State last, SitePath& path) const;

  Grid& grid_;
  const Tiles& tiles_;
  std::array<Site, 4> steps_;
  std::vector<Visit> visits_;
  std::vector<Entry> entries_;
  std::vector<std::int32_t> heads_;
  /// No list before this one has an entry.
  std::size_t lowest_ = 0;
  int expansions_left_ = 0;
  int outside_price_ = 0;
  std::uint32_t searches_ = 0;
  MazeQuery query_;
  GridCell goal_;
  /// The site at which the search ends, or else zero.
  Site last_ = 0;
};

}  // namespace netlist::routing
