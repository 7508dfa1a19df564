#include "netlist/route/start/negotiation.h"

#include <algorithm>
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
  Negotiator(std::vector<Connection>& connections, const PortSites& sites, std::vector<Point> ports,
             Grid& grid, const Tiles& tiles)
      : paths(connections.size()),
        connections_(connections),
        sites_(sites),
        grid_(grid),
        tiles_(tiles),
        tolls_(grid),
        maze_(grid, tiles, &tolls_),
        taken_(connections.size()),
        rounds_shared_(connections.size()),
        ports_(std::move(ports)) {
    ports_.insert(ports_.begin(), connections.size(), nowhere);
    for (std::uint32_t net = 0; net < connections.size(); ++net) {
      taken_[net] = connections[net].guide;
      add_users(net, 1);
    }
  }

  bool run(std::int64_t work, const mixgraph::Control& control) {
    std::vector<std::uint32_t> sharing(connections_.size());
    for (std::uint32_t net = 0; net < sharing.size(); ++net) sharing[net] = net;
    tolls_.sharing = first_sharing_price;
    for (int round = 0; round < most_rounds && !sharing.empty(); ++round) {
      for (const std::uint32_t net : sharing) {
        if (grid_.work > work || control.stopped() || !connect(net)) return false;
      }
      sharing.clear();
      for (std::uint32_t net = 0; net < connections_.size(); ++net) {
        if (!raise_history(net)) continue;
        sharing.push_back(net);
        if (rounds_shared_[net] > rounds_before_swaps && random_.percent(swap_chance)) {
          swap_pins({net, random_.below(2U)}, sharing);
        }
      }
      tolls_.sharing = std::min(dearest_sharing, static_cast<int>(tolls_.sharing * sharing_growth));
    }
    return sharing.empty();
  }

  std::vector<SitePath> paths;

 private:
  void add_users(std::uint32_t net, int users) {
    for (const Site site : taken_[net]) tolls_.users[site] += users;
  }

  bool raise_history(std::uint32_t net) {
    bool shares = false;
    for (const Site site : taken_[net]) {
      // A junction is the end of two nets, and closed to all others.
      if (tolls_.users[site] < 2 || grid_[site].use != Use::free) continue;
      tolls_.history[site] += history_price + tolls_.sharing / sharing_per_history;
      shares = true;
    }
    rounds_shared_[net] += shares ? 1 : 0;
    return shares;
  }

  void swap_pins(NetEnd end, std::vector<std::uint32_t>& to_route) {
    std::optional<Terminal>& own = connections_[end.net].ends[end.end];
    if (!own || own->twin.net == none) return;
    const NetEnd twin = own->twin;
    std::optional<Terminal>& other = connections_[twin.net].ends[twin.end];
    std::swap(own, other);
    std::swap(own->twin, other->twin);
    to_route.push_back(twin.net);
  }

  bool search(std::uint32_t net, SitePath& path) {
    const auto& [ends, wish, guide, most_steps, rises_after] = connections_[net];
    const MazeQuery query = {ends[0]->inner, ends[0]->entry, most_steps + 2 * rounds_shared_[net],
                             outside_steps, rounds_shared_[net] >= rises_after};
    if (ends[1]) return maze_.to_site(query, ends[1]->entry, path);
    const auto may_punch = [&](GridCell before, GridCell mouth) {
      const std::optional<Point> centre = sites_.centre({net, 1}, before, mouth);
      const auto is_near = [&](Point other) { return are_too_near(tiles_, *centre, other); };
      return centre && std::ranges::none_of(ports_, is_near);
    };
    return maze_.to_port(query, wish, may_punch, path);
  }

  bool connect(std::uint32_t net) {
    const Connection& connection = connections_[net];
    SitePath& path = paths[net];
    add_users(net, -1);
    ports_[net] = nowhere;
    if (!search(net, path)) return false;
    path.insert(path.begin(), connection.ends[0]->inner);
    taken_[net].clear();
    const auto take = [&](Site site) { taken_[net].push_back(site); };
    if (connection.ends[1]) {
      path.push_back(connection.ends[1]->inner);
    } else {
      const GridCell before = grid_.cell(path.end()[-2]);
      grid_.for_each(tiles_.port_block(before, grid_.cell(path.back())), true, take);
      ports_[net] = sites_.centre({net, 1}, before, grid_.cell(path.back())).value();
    }
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      if (changes_layer(path, i, grid_)) {
        grid_.for_each(tiles_.via_block(grid_.cell(path[i])), true, take);
      }
      if (!is_via(path, i, grid_)) take(path[i]);
    }
    add_users(net, 1);
    return true;
  }

  std::vector<Connection>& connections_;
  const PortSites& sites_;
  Grid& grid_;
  const Tiles& tiles_;
  Tolls tolls_;
  Maze maze_;
  mixgraph::Random random_{0};
  // For each net.
  std::vector<SitePath> taken_;
  std::vector<int> rounds_shared_;
  /// The centre of each net's port, and then those that stood already.
  std::vector<Point> ports_;
};

}  // namespace

std::optional<std::vector<SitePath>> negotiate(std::vector<Connection>& connections,
                                               const PortSites& sites, std::vector<Point> ports,
                                               Grid& grid, const Tiles& tiles, std::int64_t work,
                                               const mixgraph::Control& control) {
  Negotiator negotiator(connections, sites, std::move(ports), grid, tiles);
  if (!negotiator.run(work, control)) return std::nullopt;
  return std::move(negotiator.paths);
}

}  // namespace netlist::routing
