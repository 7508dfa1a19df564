// Finds cheap paths on the grid, by A* search. It may cut through meanders, at a price.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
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
  /// Whether it may pass through vias.
  bool may_cross = false;
};

/// What a free site costs beside its step, while nets may still share it.
struct Tolls {
  explicit Tolls(const Grid& grid) : users(grid.size()), history(users.size()) {}

  [[nodiscard]] int at(Site site) const { return history[site] + sharing * users[site]; }

  /// For each user.
  int sharing = 0;
  std::vector<int> users;
  std::vector<int> history;
};

class Maze {
 public:
  /// With `tolls`, it searches for as long as any way is left. With none, it soon gives up.
  Maze(Grid& grid, const Tiles& tiles, const Tolls* tolls = nullptr);

  /// To a site, which need not be free. Both ends are in `path`.
  bool to_site(const MazeQuery& query, Site last, SitePath& path);

  /// To a place for a port, as near to `wish` as is worth the way. `may_punch` says whether
  /// one may stand where a path steps from one cell into another.
  bool to_port(const MazeQuery& query, GridCell wish,
               const std::function<bool(GridCell, GridCell)>& may_punch, SitePath& path);

 private:
  struct Visit {
    std::uint32_t search = 0;
    int cost = 0;
    Site from = 0;
    std::int32_t steps = 0;
    /// The step by which it was reached, and the via just before that, if any.
    Site heading = 0;
    Site via = 0;
  };

  /// Sites by their estimate, as lists that start at `heads_`.
  struct Entry {
    Site site;
    std::int32_t next;
  };

  void start(const MazeQuery& query, GridCell goal);
  void push(Site site, int estimate);
  /// Zero if there is none, or the search has gone on too long.
  Site pop();
  void offer(Site site, Visit visit);
  void step_from(Site site);
  void via_from(Site site);
  [[nodiscard]] int toll(Site site) const;
  /// What it costs to take a tile. Negative if anything but meanders is there.
  [[nodiscard]] int price_of(const Block& tile);
  [[nodiscard]] bool crosses_own_path(Site site, const Block& tile) const;
  void trace(Site last, SitePath& path) const;

  Grid& grid_;
  const Tiles& tiles_;
  const Tolls* tolls_;
  std::array<Site, 4> steps_;
  std::vector<Visit> visits_;
  /// For each site, the last search that asked what a via there costs, and the answer.
  std::vector<std::pair<std::uint32_t, int>> via_prices_;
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
