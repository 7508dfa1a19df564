// From a drawing to the grid: a pose for each mixer, and then the nets with their ports.
#include "netlist/route/start/start.h"

#include <algorithm>
#include <cmath>

namespace netlist::routing {
namespace {

/// A grid takes about 60 bytes for each cell of each layer, and its rows may be padded to twice
/// their length.
constexpr std::int64_t most_grid_cells = 3'000'000;
/// The frame may give way by half its side, up to so many cells.
constexpr int most_give = 24;
/// A mixer is tried within so many cells of its place, and further only if it has no room there.
constexpr int usual_shift = 2;
/// What a pose costs, in cells of a pin's way to its net, for each cell of another's line that it
/// covers; and for each cell that it stands off its place, squared.
constexpr double covered_price = 2;
constexpr double shift_price = 1;
/// A net may take this many times the steps of its line, and so many mixers' sides more.
constexpr int detour_factor = 2;
constexpr int detour_mixers = 8;

/// A net that was not lifted first tries for so many rounds to do without vias.
constexpr int rounds_before_rising = 12;

GridCell cell_of(Vec at) {
  return {static_cast<int>(std::floor(at.x + 0.5)), static_cast<int>(std::floor(at.y + 0.5))};
}

Vec place_of(GridCell cell) { return {1.0 * cell.x, 1.0 * cell.y}; }

/// Whether `a` comes before `b`, clockwise from `from`.
bool comes_first(Vec from, Vec a, Vec b) {
  const bool a_is_near = cross(from, a) > 0;
  return a_is_near != (cross(from, b) > 0) ? a_is_near : cross(a, b) > 0;
}

class Legaliser {
 public:
  /// The drawing's (0, 0) is at `corner` of the grid.
  Legaliser(const Job& job, const Drawing& drawing, Start& start, Vec corner)
      : start_(start),
        graph_(job.graph),
        tiles_(job.tiles),
        grid_(start.grid),
        lines_(graph_.nets.size()),
        lines_on_(grid_.plane(), none) {
    for (const Vec junction : drawing.junctions) junctions_.push_back(junction + corner);
    for (std::uint32_t net = 0; net < lines_.size(); ++net) {
      const Net& each = graph_.nets[net];
      if (each.mixers[0] != none) lines_[net].push_back(junctions_[junction_of(each, 0)]);
      for (const Vec point : drawing.points[net]) lines_[net].push_back(point + corner);
      if (each.mixers[1] != none) lines_[net].push_back(junctions_[junction_of(each, 1)]);
      trace(net, drawing);
    }
  }

  bool run(const std::vector<PortRule>& rules, std::int64_t work,
           const mixgraph::Control& control) {
    grid_.for_each(grid_.inside(), true, [&](Site site) {
      if (!start_.sites.is_open(grid_.cell(site))) grid_.set(site, {Use::edge});
    });
    for (const PortRule& rule : rules) {
      if (rule.centre && !open_way_in(rule.end)) return false;
    }
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      if (!place_mixer(mixer)) return false;
    }

    grid_.keep();
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
      const bool is_loose =
          graph_.nets[net].role == Role::direct && !start_.sites.is_given({net, 0});
      if (is_loose && !place_first_port(net)) return false;
    }
    const bool is_routed = negotiate(start_, ports_, tiles_, work, control);
    grid_.undo();
    return is_routed;
  }

 private:
  /// Others keep off the cells along a net's line until it is routed.
  void trace(std::uint32_t net, const Drawing& drawing) {
    Connection& connection = start_.nets[net];
    const std::vector<Vec>& line = lines_[net];
    const Vec mixer = mixer_size(tiles_);
    connection.most_steps =
        detour_mixers * static_cast<int>(std::max(mixer.x, mixer.y) + tiles_.port_spacing());
    if (drawing.lifted[net]) connection.rises_after = 0;
    connection.wish = cell_of(line.back());
    for (std::size_t i = 1; i < line.size(); ++i) {
      const int steps = 1 + distance(cell_of(line[i - 1]), cell_of(line[i]));
      connection.most_steps += detour_factor * steps;
      for (int step = 0; step <= steps && drawing.lies_flat(net, i); ++step) {
        const GridCell cell = cell_of(line[i - 1] + (line[i] - line[i - 1]) * (1.0 * step / steps));
        if (!grid_.inside().holds(cell) || lines_on_[grid_.site(cell)] == net) continue;
        lines_on_[grid_.site(cell)] = net;
        connection.taken.push_back(grid_.site(cell));
      }
    }
  }

  /// The point after its end.
  [[nodiscard]] Vec ahead_of(NetEnd end) const {
    return end.end == 0 ? lines_[end.net][1] : lines_[end.net].end()[-2];
  }

  void set_terminal(NetEnd end, GridCell inner, GridCell entry, std::uint8_t pin = 0,
                    NetEnd twin = {}) {
    start_.nets[end.net].ends[end.end] = {grid_.site(inner), grid_.site(entry), pin, twin};
  }

  /// The net at each pin, such that they leave in the order that they have in the drawing.
  [[nodiscard]] std::array<NetEnd, 4> nets_at_pins(std::uint32_t mixer, const Pose& pose) const {
    std::array<NetEnd, 4> ends = graph_.ends[mixer];
    const Vec middle = place_of(pose.at({tiles_.body.columns / 2, tiles_.body.rows / 2}));
    for (const int pin : {0, 2}) {
      const Vec junction = junctions_[2 * mixer + pin / 2];
      const bool is_first =
          comes_first(junctions_[2 * mixer + 1 - pin / 2] - junction,
                      ahead_of(ends[pin]) - junction, ahead_of(ends[pin + 1]) - junction);
      const Vec one = place_of(pose.at(tiles_.pin(pin)));
      const Vec other = place_of(pose.at(tiles_.pin(pin + 1)));
      if (is_first != (cross(one - middle, other - middle) > 0)) {
        std::swap(ends[pin], ends[pin + 1]);
      }
    }
    return ends;
  }

  /// Infinite if the mixer would touch another, or anything that is closed.
  [[nodiscard]] double cost_of(std::uint32_t mixer, const Pose& pose,
                               const std::array<NetEnd, 4>& ends) const {
    double cost = 0;
    for (const Block& block : blocks_of(tiles_, pose)) {
      if (!grid_.holds(block.grown(1))) return HUGE_VAL;
      grid_.for_each(block.grown(1), false, [&](Site site) {
        const std::uint32_t net = lines_on_[site];
        if (grid_[site].use != Use::free) cost = HUGE_VAL;
        if (net != none && block.holds(grid_.cell(site)) &&
            std::ranges::count(graph_.nets[net].mixers, mixer) == 0) {
          cost += covered_price;
        }
      });
    }
    for (int pin = 0; pin < 4; ++pin) {
      cost += (ahead_of(ends[pin]) - place_of(pose.at(tiles_.pin(pin)))).length();
    }
    return cost;
  }

  bool place_mixer(std::uint32_t mixer) {
    const Vec centre = (junctions_[2UL * mixer] + junctions_[2 * mixer + 1]) * 0.5;
    const Vec middle = Vec{tiles_.body.columns - 1.0, tiles_.body.rows - 1.0} * 0.5;
    Pose best;
    double least = HUGE_VAL;
    for (int searched = -1, reach = usual_shift; least == HUGE_VAL; searched = reach, reach *= 2) {
      if (reach > 2 * grid_.inside().width()) return false;
      for (int way = 0; way < 8; ++way) {
        Pose pose = {{}, way % 4, way >= 4};
        const Vec origin = centre - pose.turn(middle);
        const std::array<NetEnd, 4> ends = nets_at_pins(mixer, pose);
        for (int i = 0; i < (2 * reach + 1) * (2 * reach + 1); ++i) {
          const GridCell offset = {i % (2 * reach + 1) - reach, i / (2 * reach + 1) - reach};
          if (std::max(std::abs(offset.x), std::abs(offset.y)) <= searched) continue;
          pose.origin = cell_of(origin + place_of(offset));
          const Vec shift = place_of(pose.origin) - origin;
          const double cost = shift_price * dot(shift, shift) + cost_of(mixer, pose, ends);
          if (cost < least) std::tie(least, best) = std::pair(cost, pose);
        }
      }
    }
    start_.poses.push_back(best);
    for (const Block& block : blocks_of(tiles_, best)) {
      grid_.for_each(block, false, [&](Site site) {
        grid_.set(site, {Use::mixer, static_cast<std::uint16_t>(mixer)});
      });
    }
    const std::array<NetEnd, 4> ends = nets_at_pins(mixer, best);
    for (std::uint8_t pin = 0; pin < 4; ++pin) {
      set_terminal(ends[pin], best.at(tiles_.junction(pin)), best.at(tiles_.pin(pin)), pin,
                   ends[pin ^ 1]);
    }
    return true;
  }

  /// To a given centre, from as near as can be to where its line comes from.
  bool open_way_in(NetEnd end) {
    const Vec way =
        ahead_of(end) - (end.end == 0 ? lines_[end.net].front() : lines_[end.net].back());
    std::array<GridCell, 4> headings = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    std::ranges::stable_sort(headings, {},
                             [&](GridCell heading) { return -dot(place_of(heading), way); });
    for (const GridCell heading : headings) {
      const std::vector<GridCell> cells = start_.sites.way_in(end, heading);
      const auto is_taken = [&](GridCell cell) {
        return start_.sites.is_open(cell) && grid_[grid_.site(cell)].use != Use::free;
      };
      if (cells.empty() || std::ranges::any_of(cells, is_taken)) continue;
      for (const GridCell cell : cells) {
        grid_.for_each(block_between(cell, cell), true,
                       [&](Site site) { grid_.set(site, {Use::edge}); });
      }
      set_terminal(end, cells.end()[-2], cells.back());
      return true;
    }
    return false;
  }

  /// Of a net between two ports. Its tile is closed while the nets negotiate.
  bool place_first_port(std::uint32_t net) {
    const GridCell wish = cell_of(lines_[net].front());
    for (int away = 0; away < grid_.inside().width(); ++away) {
      for (int turn = 0; turn < 4 * away; ++turn) {
        const Pose pose = {Pose{wish, turn % 4}.at({away - turn / 4, turn / 4}), turn % 4};
        const Block tile = tiles_.port_block(pose.origin, pose.at({-1, 0}));
        const std::optional<Point> centre =
            start_.sites.centre({net, 0}, pose.origin, pose.at({-1, 0}));
        if (!centre || !grid_.holds(tile.grown(2)) || !keeps_pitch(tiles_, *centre, ports_)) {
          continue;
        }
        bool is_free = true;
        grid_.for_each(tile.grown(2), false,
                       [&](Site site) { is_free &= grid_[site].use == Use::free; });
        if (!is_free) continue;
        grid_.for_each(tile, true, [&](Site site) { grid_.set(site, {Use::edge}); });
        grid_.set(grid_.site(pose.origin), {Use::edge});
        ports_.push_back(*centre);
        set_terminal({net, 0}, pose.at({-1, 0}), pose.origin);
        return true;
      }
    }
    return false;
  }

  Start& start_;
  const NetGraph& graph_;
  const Tiles& tiles_;
  Grid& grid_;

  std::vector<Vec> junctions_;
  /// For each net, from end to end.
  std::vector<std::vector<Vec>> lines_;
  /// For each site of layer 0, a net whose line passes it, or `none`.
  std::vector<std::uint32_t> lines_on_;
  /// The centres of the first ports of nets that have two.
  std::vector<Point> ports_;
};

}  // namespace

std::optional<Start> lay_on_grid(const Job& job, const Drawing& drawing, bool any_may_rise,
                                 std::int64_t work, const mixgraph::Control& control) {
  const Tiles& tiles = job.tiles;
  const GridCell size = cell_of(drawing.size);
  std::optional<Floor> floor = job.floor;
  if (!floor && needs_floor(job.technology)) floor.emplace(job.technology, tiles, size);
  const int rim = 2 * tiles.port_spacing() + tiles.port_length +
                  std::min(most_give, std::min(size.x, size.y) / 2);
  const GridCell whole =
      floor ? GridCell{floor->columns, floor->rows} : GridCell{size.x + 2 * rim, size.y + 2 * rim};
  if (std::int64_t{whole.x} * whole.y > most_grid_cells) return std::nullopt;
  Grid grid(whole.x, whole.y, any_may_rise || std::ranges::count(drawing.lifted, true) > 0 ? 2 : 1);
  grid.frame = floor ? grid.inside() : grid.inside().grown(1 - rim);
  const Vec corner = (place_of({whole.x - 1, whole.y - 1}) - drawing.size) * 0.5;
  Start start = {std::move(grid),
                 {tiles, job.graph.nets.size(), floor, drawing.rules},
                 std::vector<Connection>(job.graph.nets.size())};
  if (any_may_rise) {
    for (Connection& net : start.nets) net.rises_after = rounds_before_rising;
  }
  if (!Legaliser(job, drawing, start, corner).run(job.rules, work, control)) return std::nullopt;
  return start;
}

}  // namespace netlist::routing
