#include "netlist/route/routers.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "mixgraph/core/random.h"
#include "mixgraph/core/tasks.h"
#include "netlist/route.h"
#include "netlist/route/finish/matching.h"
#include "netlist/route/model/balance.h"
#include "netlist/route/start/placement.h"

namespace netlist::routing {
namespace {

struct FramedBudget {
  /// Of the placer, for each item at each temperature.
  int moves;
  /// For each cell of the frame: states of the negotiation, and the grid's work in matching
  /// lengths.
  std::int64_t negotiation;
  std::int64_t matching;
  /// Frames that are tried at once. The smallest that works wins.
  std::size_t frames;
};

/// By effort.
constexpr std::array<FramedBudget, 3> budgets = {
    {{8, 300, 3000, 2}, {25, 600, 10'000, 2}, {60, 1500, 30'000, 4}}};
/// A small frame gets the work of this many cells.
constexpr std::int64_t fewest_cells = 10'000;
/// Takes about 130 MB for each frame that is tried at once.
constexpr double most_cells = 2e6;

/// The first frame has so many times the cells that its placement would fill. The nth after it
/// grows by the nth power of the second figure, since a job that fails often is far from fitting.
constexpr double first_room = 1.2;
constexpr double room_growth = 1.05;
constexpr std::size_t most_frames = 8;
/// No frame is routed that has less than this many times those cells.
constexpr double least_room = 1.1;
/// No frame has fewer places for a mixer, since the placer needs some to move them to.
constexpr double slots_per_mixer = 1.2;
/// In a floorplan of a set size, a layout spreads to this much more, so that it needs fewer vias.
constexpr double spare_room = 1.6;
/// A frame is about as oblong as a slide or a plate.
constexpr double frame_aspect = 1.3;
/// The lanes between mixers are so many cells wide, and get one wider after so many frames.
constexpr int first_lane = 2;
constexpr std::size_t frames_per_lane = 3;
/// A step of a net costs this much more for each droplet that it holds up.
constexpr double criticality_cost = 0.15;

/// Passes of negotiation and matching in one frame. With more nets stuck than a few and one in so
/// many, the frame is too small.
constexpr int most_passes = 8;
constexpr std::size_t few_stuck = 4;
constexpr std::size_t nets_per_stuck = 20;

class Attempt {
 public:
  Attempt(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
          const Technology& technology, Point size)
      : graph_(graph),
        tiles_(tiles),
        floor_(technology, tiles, size),
        rules_(port_rules(chip, graph, tiles, floor_)),
        map_(floor_, tiles),
        sites_(graph.nets.size()) {}

  /// False if there is no room for the mixers.
  bool place(const PlacementOptions& options) {
    for (const PortRule& rule : rules_) {
      if (rule.centre) map_.reserve(*rule.centre);
    }
    for (const PortRule& rule : rules_) {
      if (!rule.centre) continue;
      const std::optional<PortSite> site =
          map_.open(*rule.centre, {floor_.columns / 2, floor_.rows / 2});
      if (!site) return false;
      site_of(rule) = *site;
    }
    // A mixer in the strip along a side would leave its ports no room.
    PortMap slots = map_;
    for (const Side side : all_sides) {
      if (std::ranges::count(rules_, std::optional(side), &PortRule::side) > 0) {
        slots.keep(strip_at(side));
      }
    }
    placement_ = place_globally(graph_, tiles_, floor_, slots, rules_, options);
    return placement_.has_value();
  }

  [[nodiscard]] bool has_room() const {
    return least_room * placement_->cells <= 1.0 * floor_.columns * floor_.rows;
  }
  [[nodiscard]] double cells() const { return placement_->cells; }

  std::optional<Layout> route(const FramedBudget& budget, std::uint64_t seed) {
    for (const Pose& pose : placement_->poses) map_.keep(footprint(tiles_, pose).grown(1));
    if (!place_ports(seed)) return std::nullopt;
    std::optional<Layout> layout = wire_up(budget, seed);
    if (!layout) return std::nullopt;
    layout->poses = placement_->poses;
    layout->frame = floor_.frame;
    for (const PortRule& rule : rules_) {
      layout->routes[rule.end.net].ports[rule.end.end] = from_origin(site_of(rule).centre);
    }
    return layout;
  }

 private:
  /// A net that finds no room for its meander is sent over a waypoint, and the others make way.
  [[nodiscard]] std::optional<Layout> wire_up(const FramedBudget& budget,
                                              std::uint64_t seed) const {
    const Grid closed = closed_grid();
    Grid grid = closed;
    PathFinder finder(grid, tiles_.via_reach);
    const std::int64_t cells = std::max(fewest_cells, std::int64_t{floor_.columns} * floor_.rows);
    std::vector<Connection> wanted = connections(grid);
    std::vector<SitePath> paths;
    for (int pass = 0; pass < most_passes; ++pass, grid = closed) {
      if (!finder.negotiate(wanted, paths, budget.negotiation * cells)) break;
      std::vector<Wire> nets;
      nets.reserve(paths.size());
      for (std::uint32_t net = 0; net < paths.size(); ++net) {
        nets.push_back(routed(net, std::move(paths[net]), grid));
      }
      Matched matched = match_lengths(graph_, tiles_, std::move(nets), grid, finder,
                                      budget.matching * cells, seed * most_passes + pass);
      if (matched.layout) return std::move(matched.layout);
      if (matched.waypoints.size() > few_stuck + paths.size() / nets_per_stuck) break;
      paths = std::move(matched.trunks);
      for (const auto& [net, waypoint] : matched.waypoints) {
        wanted[net].waypoint = waypoint;
        paths[net].clear();
      }
    }
    return std::nullopt;
  }

  PortSite& site_of(const PortRule& rule) { return sites_[rule.end.net][rule.end.end]; }
  [[nodiscard]] Point from_origin(Point point) const {
    return {point.x - floor_.frame.origin.x, point.y - floor_.frame.origin.y};
  }

  [[nodiscard]] Block strip_at(Side side) const {
    const auto deep =
        static_cast<int>((2 * tiles_.port_halo + floor_.technology.port_edge.value_or(0) / 2) /
                         tiles_.pitch) +
        2;
    Block strip = {0, 0, floor_.columns - 1, floor_.rows - 1};
    if (side == Side::left) strip.right = deep;
    if (side == Side::right) strip.left = strip.right - deep;
    if (side == Side::top) strip.bottom = deep;
    if (side == Side::bottom) strip.top = strip.bottom - deep;
    return strip;
  }

  /// The junction of a port's mixer; or of a net that has none, its other port.
  [[nodiscard]] GridCell origin_of(const PortRule& rule) const {
    const Net& net = graph_.nets[rule.end.net];
    if (net.role == Role::direct) {
      return floor_.cell_at(sites_[rule.end.net][1 - rule.end.end].centre);
    }
    return placement_->poses[net.mixers[0]].at(tiles_.junction(net.at_fork(0) ? 2 : 0));
  }

  /// Ports that have their centres from one key trade them, until none is nearer to another's.
  void trade_centres() {
    for (bool traded = true; std::exchange(traded, false);) {
      for (const PortRule& a : rules_) {
        for (const PortRule& b : rules_) {
          if (!a.centre || a.key != b.key || graph_.nets[a.end.net].role == Role::direct ||
              graph_.nets[b.end.net].role == Role::direct) {
            continue;
          }
          const auto length = [&](const PortRule& from, const PortRule& to) {
            return distance(origin_of(from), site_of(to).entry);
          };
          if (length(a, b) + length(b, a) >= length(a, a) + length(b, b)) continue;
          std::swap(site_of(a), site_of(b));
          traded = true;
        }
      }
    }
  }

  /// An outlet ends in the far part of its mixer's room, so that it has the near part to meander
  /// in.
  [[nodiscard]] GridCell wish_of(const PortRule& rule, mixgraph::Random& random) const {
    const Net& net = graph_.nets[rule.end.net];
    GridCell wish = origin_of(rule);
    if (net.role == Role::direct && sites_[rule.end.net][1 - rule.end.end].centre == Point()) {
      wish = {random.below(floor_.columns), random.below(floor_.rows)};
    } else if (net.role == Role::outlet && !placement_->rooms[net.mixers[0]].empty()) {
      const std::vector<GridCell>& rooms = placement_->rooms[net.mixers[0]];
      wish = rooms[rooms.size() - 1 - random.below((rooms.size() + 1) / 2)];
    }
    if (rule.side == Side::left || rule.side == Side::right) {
      wish.x = rule.side == Side::left ? 0 : floor_.columns - 1;
    }
    if (rule.side == Side::top || rule.side == Side::bottom) {
      wish.y = rule.side == Side::top ? 0 : floor_.rows - 1;
    }
    return wish;
  }

  bool place_ports(std::uint64_t seed) {
    trade_centres();
    mixgraph::Random random(seed);
    std::vector<PortRule> order = rules_;
    std::ranges::stable_sort(order, {}, [&](const PortRule& rule) {
      return std::pair(!rule.side, graph_.nets[rule.end.net].role);
    });
    return std::ranges::all_of(order, [&](const PortRule& rule) {
      if (rule.centre) return true;
      const GridCell wish = wish_of(rule, random);
      GridCell toward = origin_of(rule);
      // From a side, the way in heads straight across the chip.
      if (rule.side == Side::left || rule.side == Side::right) {
        toward = {floor_.columns * (floor_.columns / 2 - wish.x), 0};
      } else if (rule.side) {
        toward = {0, floor_.rows * (floor_.rows / 2 - wish.y)};
      }
      const std::optional<PortSite> site = map_.place(wish, toward, rule.side);
      if (site) site_of(rule) = *site;
      return site.has_value();
    });
  }

  [[nodiscard]] Grid closed_grid() const {
    Grid grid(floor_.columns, floor_.rows, static_cast<int>(floor_.technology.layers));
    grid.frame = grid.inside();
    grid.for_each(grid.inside(), true, [&](Site site) {
      if (!map_.is_open(grid.cell(site))) grid.set(site, {Use::edge});
    });
    const auto close = [&](Site site) { grid.set(site, {Use::mixer}); };
    for (const Pose& pose : placement_->poses) {
      grid.for_each(tiles_.body_block(pose), false, close);
      for (const int pin : {0, 2}) close(grid.site(pose.at(tiles_.junction(pin))));
    }
    grid.keep();
    return grid;
  }

  [[nodiscard]] Terminal terminal_of(std::uint32_t net, std::size_t end, const Grid& grid) const {
    const std::uint32_t mixer = graph_.nets[net].mixers[end];
    if (mixer == none) {
      return {grid.site(sites_[net][end].last), {grid.site(sites_[net][end].entry)}};
    }
    const Pose& pose = placement_->poses[mixer];
    const int pin = graph_.nets[net].at_fork(end) ? 2 : 0;
    return {grid.site(pose.at(tiles_.junction(pin))),
            {grid.site(pose.at(tiles_.pin(pin))), grid.site(pose.at(tiles_.pin(pin + 1)))}};
  }

  [[nodiscard]] std::vector<Connection> connections(const Grid& grid) const {
    std::vector<Connection> all;
    std::vector<int> steps;
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
      const auto& [from, to] =
          all.emplace_back(Connection{{terminal_of(net, 0, grid), terminal_of(net, 1, grid)}, 1})
              .ends;
      steps.push_back(distance(grid.cell(from.inner), grid.cell(to.inner)));
    }
    const std::vector<double> critical = criticalities(graph_, tiles_, steps);
    for (std::size_t net = 0; net < all.size(); ++net) {
      all[net].step_cost += static_cast<float>(criticality_cost * critical[net]);
    }
    return all;
  }

  [[nodiscard]] Wire routed(std::uint32_t net, SitePath path, const Grid& grid) const {
    Wire result;
    for (const std::size_t end : {0, 1}) {
      const bool takes_second =
          (end == 0 ? path[1] : path.end()[-2]) != terminal_of(net, end, grid).entries[0];
      result.pins[end] = static_cast<std::uint8_t>((graph_.nets[net].at_fork(end) ? 2 : 0) +
                                                   (takes_second ? 1 : 0));
    }
    if (const PortSite& port = sites_[net][1]; graph_.nets[net].role == Role::outlet) {
      result.tail = tiles_.tail(port.entry, port.last, from_origin(port.centre));
    }
    result.tally = tally_of(path, grid, tiles_.via_reach);
    result.path = result.trunk = std::move(path);
    return result;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  Floor floor_;
  std::vector<PortRule> rules_;
  PortMap map_;
  std::optional<Placement> placement_;
  /// For each end of each net that has a port there.
  std::vector<std::array<PortSite, 2>> sites_;
};

/// The size that positions on the chip rest on, if any do.
std::optional<std::array<Length, 2>> fixed_size(const Technology& technology) {
  const bool is_fixed =
      technology.substrate || !technology.port_places.empty() || !technology.keep_outs.empty();
  return is_fixed ? exact_size(technology) : std::nullopt;
}

/// Of a chip with about so many cells. Nothing if it has too many to route.
std::optional<Point> frame_size(const Technology& technology, const Tiles& tiles, double cells) {
  const auto pitch = static_cast<double>(tiles.pitch);
  if (const auto fixed = fixed_size(technology)) {
    const Point size = {(*fixed)[0], (*fixed)[1]};
    return 1.0 * size.x * size.y / pitch / pitch > most_cells ? std::nullopt : std::optional(size);
  }
  const auto most = [&](std::optional<Length> side) {
    const Length border = 2 * (technology.margin + tiles.overhang);
    return side ? std::floor(static_cast<double>(*side - border) / pitch) + 1 : HUGE_VAL;
  };
  // Ports that keep off the edge need a rim of their own.
  const Length off_edge = std::max<Length>(0, technology.port_edge.value_or(0) - technology.margin);
  const double rim = 2 * std::ceil(static_cast<double>(off_edge) / pitch / 2);
  const double widest = most(technology.max_width);
  double across = std::min(std::ceil(std::sqrt(cells * frame_aspect)) + rim, widest);
  const double down =
      std::min(std::ceil(cells / std::max(1.0, across - rim)) + rim, most(technology.max_height));
  across = std::min(std::max(across, std::ceil(cells / std::max(1.0, down))), widest);
  if (std::min(across, down) < 1 || across * down > most_cells) return std::nullopt;
  const Point drawn = tiles.drawn_size(static_cast<int>(across), static_cast<int>(down));
  return Point{drawn.x + 2 * technology.margin, drawn.y + 2 * technology.margin};
}

}  // namespace

std::optional<Layout> framed_layout(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                    bool is_limited, const mixgraph::Control& control) {
  Technology technology = chip.technology();
  if (!is_limited) {
    technology.substrate.reset();
    technology.max_width = technology.max_height = std::nullopt;
  }
  const auto attempt_with = [&](double cells, int lane, int moves,
                                std::uint64_t seed) -> std::unique_ptr<Attempt> {
    const std::optional<Point> size = frame_size(technology, tiles, cells);
    if (!size) return nullptr;
    auto attempt = std::make_unique<Attempt>(chip, graph, tiles, technology, *size);
    return attempt->place({cells, lane, moves, seed}) ? std::move(attempt) : nullptr;
  };
  // A larger frame has longer links, and those need more room again. Quick placements find where
  // that ends.
  const Block mixer = footprint(tiles, {}).grown(1);
  const int side = std::max(mixer.width(), mixer.height());
  const int margin = side + 2 * tiles.port_spacing();
  const double least = std::pow(std::sqrt(slots_per_mixer * graph.mixers()) * side + margin, 2);
  double cells = std::max(least, first_room * estimated_cells(graph, tiles));
  for (int round = 0; round < 2; ++round) {
    const auto attempt = attempt_with(cells, first_lane, budgets[0].moves, 0);
    if (attempt) {
      cells = std::max({least, estimated_cells(graph, tiles), first_room * attempt->cells()});
    }
  }
  if (fixed_size(technology) && has_floorplan(chip.technology())) cells *= spare_room;
  for (std::size_t first = 0; first < most_frames;) {
    const FramedBudget budget =
        budgets[control.stopped() ? 0 : static_cast<std::size_t>(control.effort)];
    std::vector<std::optional<Layout>> layouts(budget.frames);
    mixgraph::run_tasks(layouts.size(), control, [&](std::size_t task) {
      const std::size_t frame = first + task;
      double room = cells;
      for (std::size_t i = 0; i < frame * (frame + 1) / 2; ++i) room *= room_growth;
      const auto attempt = attempt_with(
          room, first_lane + static_cast<int>(frame / frames_per_lane), budget.moves, frame);
      if (attempt && attempt->has_room()) layouts[task] = attempt->route(budget, frame);
    });
    for (std::optional<Layout>& layout : layouts) {
      if (layout) return std::move(layout);
    }
    first += layouts.size();
  }
  return std::nullopt;
}

}  // namespace netlist::routing
