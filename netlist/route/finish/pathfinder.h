// Routes nets between fixed pins on two layers, by McMurchie and Ebeling's negotiated congestion.
// Every net takes its cheapest way by A*, even through other nets. Cells that are shared get
// dearer, for now and for good, until no two nets want the same one. Nothing promises that this
// ends.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "netlist/route/model/grid.h"

namespace netlist::routing {

/// Where a net ends: a junction with its two pins, or a port's last cell with the one before it.
struct Terminal {
  Site inner = 0;
  std::vector<Site> entries;
};

struct Connection {
  std::array<Terminal, 2> ends;
  /// What one step costs it, where a step of a net that holds nothing up costs 1.
  float step_cost = 1;
  /// A site that it must pass, or 0.
  Site waypoint = 0;
};

class PathFinder {
 public:
  /// Cells of `grid` that are not free are closed for good.
  PathFinder(const Grid& grid, int via_reach);

  /// Sets a path for each connection. One that has a path keeps it while nothing else wants its
  /// cells. False if they still share cells after the work.
  bool negotiate(const std::vector<Connection>& connections, std::vector<SitePath>& paths,
                 std::int64_t most_work);

  /// Extends a path to `goal` over cells that the grid now has free, or at a price over
  /// meanders. It takes about `most_steps` at most.
  bool extend(SitePath& path, Site goal, int most_steps);

  /// Calls `visit` with each site that a path takes, and those of its vias' tiles.
  template <class Each>
  void for_each_site(const SitePath& path, const Each& visit) const {
    for (std::size_t i = 0; i < path.size(); ++i) {
      if (changes_layer(path, i, grid_)) grid_.for_each(tile_at(path[i]), true, visit);
      if (!is_via(path, i, grid_)) visit(path[i]);
    }
  }

  /// States taken from the queue.
  std::int64_t work = 0;

 private:
  struct Visit {
    std::uint32_t search = 0;
    float cost = 0;
    Site from = 0;
    /// The step by which it was reached, and the via just before that, if any.
    Site heading = 0;
    Site via = 0;
    bool is_done = false;
  };
  struct Query {
    std::span<const Site> starts;
    /// The site from which the starts are reached, if they are.
    Site before = 0;
    std::span<const Site> goals;
    float step_cost = 1;
    std::int64_t most_expansions = 0;
  };

  [[nodiscard]] Block tile_at(Site via) const {
    return block_between(grid_.cell(via), grid_.cell(via)).grown(via_reach_);
  }
  /// What a site, and the tile of a via there, cost beside their steps. Negative if closed.
  [[nodiscard]] float toll(Site site) const;
  [[nodiscard]] float tile_toll(Site via) const;
  void add_users(const SitePath& path, int users);
  bool raise_history(const SitePath& path);

  bool connect(const Connection& connection, SitePath& path);
  bool search(const Query& query, SitePath& path);
  void offer(Site site, Visit visit);
  void offer_vias(Site site, const Visit& here);

  const Grid& grid_;
  int via_reach_;
  std::array<Site, 4> steps_;
  std::vector<Visit> visits_;
  std::vector<std::pair<float, Site>> queue_;
  std::uint32_t searches_ = 0;
  Query query_;
  Block goal_;

  // Of the negotiation. Outside one, the price of sharing is zero.
  float sharing_price_ = 0;
  std::vector<std::int16_t> users_;
  std::vector<float> history_;
};

}  // namespace netlist::routing
