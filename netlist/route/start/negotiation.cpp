// Routes all nets by McMurchie and Ebeling's negotiated congestion. Every net takes its cheapest
// way, even through other nets. Cells that are shared get dearer, for now and for good, until no
// two nets want the same one. Nothing promises that this ends.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "netlist/route/model/maze.h"

namespace netlist::routing {
namespace {

// In the maze's prices, of which a step costs four.
/// The guides cross nowhere, so sharing is dear from the start.
constexpr int first_sharing_price = 16;
constexpr double sharing_growth = 1.2;
constexpr int dearest_sharing = 400;
/// Only history tells a net that it runs into itself, so it must keep up with the price of sharing.
constexpr int history_price = 2;
constexpr int sharing_per_history = 16;
/// For each cell outside the frame, in steps.
constexpr double outside_steps = 1;

constexpr int most_rounds = 400;
/// A net that has shared cells for so many rounds may have the wrong pin. With this chance in
/// percent, it takes its twin's.
constexpr int rounds_before_swaps = 15;
constexpr int swap_chance = 4;

class Negotiator {
 public:
  Negotiator(Start& start, std::vector<Point> ports, const Tiles& tiles)
      : nets_(start.nets),
        sites_(start.sites),
        grid_(start.grid),
        tiles_(tiles),
        tolls_(grid_),
        maze_(grid_, tiles, &tolls_),
        ports_(std::move(ports)) {
    ports_.insert(ports_.begin(), nets_.size(), nowhere);
    for (const Connection& net : nets_) add_users(net, 1);
  }

  bool run(std::int64_t work, const mixgraph::Control& control) {
    mixgraph::Random random(0);
    std::vector<std::uint32_t> sharing(nets_.size());
    std::iota(sharing.begin(), sharing.end(), 0);
    tolls_.sharing = first_sharing_price;
    for (int round = 0; round < most_rounds && !sharing.empty(); ++round) {
      for (const std::uint32_t net : std::exchange(sharing, {})) {
        if (grid_.work > work || control.stopped() || !connect(net)) return false;
      }
      for (std::uint32_t net = 0; net < nets_.size(); ++net) {
        if (!raise_history(nets_[net])) continue;
        sharing.push_back(net);
        if (++nets_[net].rounds_shared > rounds_before_swaps && random.percent(swap_chance)) {
          swap_pins(nets_[net].ends[random.below(2U)], sharing);
        }
      }
      tolls_.sharing = std::min(dearest_sharing, static_cast<int>(tolls_.sharing * sharing_growth));
    }
    return sharing.empty();
  }

 private:
  void add_users(const Connection& net, int users) {
    for (const Site site : net.taken) tolls_.users[site] += users;
  }

  /// False if it shares no site.
  bool raise_history(const Connection& net) {
    bool shares = false;
    for (const Site site : net.taken) {
      // A junction is the end of two nets, and closed to all others.
      if (tolls_.users[site] < 2 || grid_[site].use != Use::free) continue;
      tolls_.history[site] += history_price + tolls_.sharing / sharing_per_history;
      shares = true;
    }
    return shares;
  }

  void swap_pins(Terminal& own, std::vector<std::uint32_t>& to_route) {
    if (own.twin.net == none) return;
    Terminal& other = nets_[own.twin.net].ends[own.twin.end];
    std::swap(own, other);
    std::swap(own.twin, other.twin);
    to_route.push_back(own.twin.net);
  }

  bool connect(std::uint32_t net) {
    auto& [ends, wish, most_steps, rises_after, rounds_shared, path, taken] = nets_[net];
    add_users(nets_[net], -1);
    taken.clear();
    const auto take = [&](Site site) { nets_[net].taken.push_back(site); };
    const MazeQuery query = {ends[0].inner, ends[0].entry, most_steps + 2 * rounds_shared,
                             outside_steps, rounds_shared >= rises_after};
    if (ends[1].entry != 0) {
      if (!maze_.to_site(query, ends[1].entry, path)) return false;
      path.push_back(ends[1].inner);
    } else {
      const auto may_punch = [&](GridCell before, GridCell mouth) {
        const std::optional<Point> centre = sites_.centre({net, 1}, before, mouth);
        return centre && keeps_pitch(tiles_, *centre, ports_);
      };
      ports_[net] = nowhere;
      if (!maze_.to_port(query, wish, may_punch, path)) return false;
      const GridCell before = grid_.cell(path.end()[-2]);
      grid_.for_each(tiles_.port_block(before, grid_.cell(path.back())), true, take);
      ports_[net] = sites_.centre({net, 1}, before, grid_.cell(path.back())).value();
    }
    path.insert(path.begin(), ends[0].inner);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      if (changes_layer(path, i, grid_)) {
        grid_.for_each(tiles_.via_block(grid_.cell(path[i])), true, take);
      }
      if (!is_via(path, i, grid_)) take(path[i]);
    }
    add_users(nets_[net], 1);
    return true;
  }

  std::vector<Connection>& nets_;
  const PortSites& sites_;
  Grid& grid_;
  const Tiles& tiles_;
  Tolls tolls_;
  Maze maze_;
  /// The centre of each net's port, and then those that stood already.
  std::vector<Point> ports_;
};

}  // namespace

bool negotiate(Start& start, std::vector<Point> ports, const Tiles& tiles, std::int64_t work,
               const mixgraph::Control& control) {
  return Negotiator(start, std::move(ports), tiles).run(work, control);
}

}  // namespace netlist::routing
