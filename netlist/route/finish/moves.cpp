#include "netlist/route/finish/editor.h"

#include <algorithm>

namespace netlist::routing {
namespace {

// Chances in percent. They are round figures, since area hardly depends on them.
/// For a meander that lacks room: that it tries to make some, and then that it starts afresh.
constexpr int makes_room = 50;
constexpr int starts_afresh = 20;
/// That an outlet which makes room takes its port far off for it.
constexpr int escapes = 5;
/// That a net is routed again with its mixers left alone, and then that all of it is.
constexpr int reroutes = 20;
constexpr int reroutes_whole = 30;
/// That a mixer is shifted; and otherwise, that it is turned in place and not slid along a link.
constexpr int shifts = 35;
constexpr int turns = 50;
/// That a shift is by one cell, and that a mixer's nets take the pins that look worse.
constexpr int shifts_by_one = 65;
constexpr int swaps_pins = 20;

// Reaches, in cells or sites.
constexpr int nearby = 2;
constexpr int further = 3;
/// Of an outlet's port, which may have to look for room for its meander.
constexpr int port_reach = 8;
/// Of a range that is routed again, to each side.
constexpr std::size_t range_reach = 16;
/// An outlet that looks for room far off compares so many places, each by so many cells around it.
constexpr int places_compared = 12;
constexpr int probes = 8;
/// A mixer may leap this share of a long link.
constexpr int leaps_in_a_link = 4;

class MoveMaker {
 public:
  MoveMaker(LayoutEditor& editor, double allowance)
      : editor_(editor), grid_(editor.grid), random_(editor.random), allowance_(allowance) {}

  void edit(std::uint32_t net) {
    const auto [role, mixers] = editor_.graph.nets[net];
    if (editor_.wires[net].missing > 0 && random_.percent(makes_room)) return make_room(net);
    if (role == Role::direct || random_.percent(reroutes)) return reroute(net);
    const std::uint32_t end = role == Role::link ? random_.below(2U) : 0;
    if (random_.percent(shifts)) {
      return shift(mixers[end], static_cast<int>(editor_.wires[net].tally.steps) / leaps_in_a_link);
    }
    if (role != Role::link || random_.percent(turns)) return turn(mixers[end]);
    slide({net, end});
  }

 private:
  GridCell near(GridCell cell, int reach) { return cell_near(cell, reach, random_); }

  GridCell somewhere_on(const SitePath& path) {
    return grid_.cell(path[random_.below(path.size())]);
  }

  int some_swaps(bool surely = false) {
    return surely || random_.percent(swaps_pins) ? 1 + random_.below(3) : 0;
  }

  /// To where it is emptiest, within the length that the outlet has.
  void escape(std::uint32_t net) {
    const Wire& wire = editor_.wires[net];
    const int reach =
        1 + random_.below(1 + static_cast<int>(std::min(wire.missing + std::ssize(wire.path),
                                                        4 * wire.missing)) /
                                  2);
    const auto is_free = [&](GridCell cell) {
      return grid_.frame.holds(cell) && grid_[grid_.site(cell)].use == Use::free;
    };
    GridCell best;
    int most = 0;
    for (int i = 0; i < places_compared; ++i) {
      const GridCell cell = near(grid_.cell(wire.trunk[0]), reach);
      int room = 0;
      for (int probe = 0; probe < probes && is_free(cell); ++probe) {
        room += is_free(near(cell, further)) ? 1 : 0;
      }
      if (room > most) std::tie(most, best) = std::pair(room, cell);
    }
    if (most > 0) editor_.escape(net, best, allowance_);
  }

  void make_room(std::uint32_t net) {
    if (editor_.wires.has_free_port(net, 1) && random_.percent(escapes)) return escape(net);
    const GridCell cell = near(somewhere_on(editor_.wires[net].path), nearby);
    if (!grid_.inside().holds(cell)) return;
    const Occupant rival = grid_[grid_.site(cell)];
    if (rival.use == Use::mixer) return shift(rival.index, 0);
    if (rival.use == Use::channel) return reroute(rival.index);
    editor_.regrow(net, random_.percent(starts_afresh), grid_.site(cell), allowance_);
  }

  GridCell wish_for(std::uint32_t net) {
    const SitePath& trunk = editor_.wires[net].trunk;
    const Role role = editor_.graph.nets[net].role;
    const GridCell now = grid_.cell(trunk.end()[-2]);
    if (!editor_.wires.has_free_port(net, 1)) return now;
    const bool stays = random_.percent(50);
    if (role == Role::direct && !stays) {
      const Block& frame = grid_.frame;
      return {frame.left + random_.below(frame.width()), frame.top + random_.below(frame.height())};
    }
    const int reach = nearby + random_.below(role == Role::outlet ? port_reach : further);
    return near(stays ? now : somewhere_on(trunk), reach);
  }

  void reroute(std::uint32_t net) {
    const bool is_fixed = !editor_.wires.has_free_port(net, 1);
    SiteRange range = {0, editor_.wires[net].trunk.size() - 1};
    if (editor_.graph.nets[net].has_set_length() && !random_.percent(reroutes_whole)) {
      const std::size_t middle = random_.below(range.last);
      const std::size_t reach = is_fixed ? nearby + random_.below(range_reach) : 0;
      range.first = middle - std::min(middle, reach);
      if (is_fixed) range.last = std::min(range.last, middle + reach);
    }
    editor_.reroute(net, range, wish_for(net), allowance_);
  }

  void shift(std::uint32_t mixer, int leap) {
    Pose pose = editor_.poses[mixer];
    pose.origin =
        near(pose.origin, random_.percent(shifts_by_one) ? 1 : further + random_.below(leap + 1));
    editor_.move_mixer(mixer, pose, some_swaps(pose.origin == editor_.poses[mixer].origin),
                       allowance_);
  }

  /// Lays a mixer down any way round, with `local` of its tile at `cell`.
  void lay_down(std::uint32_t mixer, GridCell local, GridCell cell) {
    Pose pose = {{}, random_.below(4), random_.percent(50)};
    const GridCell offset = pose.turn(local);
    pose.origin = {cell.x - offset.x, cell.y - offset.y};
    editor_.move_mixer(mixer, pose, some_swaps(), allowance_);
  }

  void turn(std::uint32_t mixer) {
    const GridCell middle = {editor_.tiles.body.columns / 2, editor_.tiles.body.rows / 2};
    lay_down(mixer, middle, near(editor_.poses[mixer].at(middle), nearby));
  }

  void slide(NetEnd end) {
    const Wire& wire = editor_.wires[end.net];
    const std::size_t along = random_.below(1 + random_.below(wire.trunk.size()));
    const Site site = wire.trunk[end.end == 0 ? along : wire.trunk.size() - 1 - along];
    lay_down(editor_.graph.nets[end.net].mixers[end.end],
             editor_.tiles.junction(wire.pins[end.end]), near(grid_.cell(site), further));
  }

  LayoutEditor& editor_;
  const Grid& grid_;
  mixgraph::Random& random_;
  double allowance_;
};

}  // namespace

void try_move(LayoutEditor& editor, std::uint32_t net, double allowance) {
  MoveMaker(editor, allowance).edit(net);
}

}  // namespace netlist::routing
