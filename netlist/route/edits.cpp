#include "netlist/route/edits.h"

#include <algorithm>

namespace netlist::routing {
namespace {

// Chances in percent. They are round figures, since area hardly depends on them.
/// For a meander that lacks room: that it tries to make some, and then that it starts afresh.
constexpr int makes_room = 50;
constexpr int starts_afresh = 20;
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
/// Of a stretch that is routed again, to each side.
constexpr std::size_t stretch_reach = 16;
/// A mixer may leap this share of a long link, which is how a first drawing comes together.
constexpr int leaps_in_a_link = 4;

class Editor {
 public:
  Editor(Canvas& canvas, const Network& network, const Tiles& tiles, double allowance)
      : canvas_(canvas),
        board_(canvas.board),
        random_(canvas.random),
        network_(network),
        tiles_(tiles),
        allowance_(allowance) {}

  void edit(std::uint32_t net) {
    const auto [role, mixers] = network_.nets[net];
    if (canvas_.wire(net).missing > 0 && random_.percent(makes_room)) return make_room(net);
    if (role == Role::direct || random_.percent(reroutes)) return reroute(net);
    const std::uint32_t end = role == Role::link ? random_.below(2U) : 0;
    if (random_.percent(shifts)) {
      return shift(mixers[end], static_cast<int>(canvas_.wire(net).tally.steps) / leaps_in_a_link);
    }
    if (role != Role::link || random_.percent(turns)) return turn(mixers[end]);
    slide({net, end});
  }

 private:
  Cell near(Cell cell, int reach) {
    cell.x += random_.below(2 * reach + 1) - reach;
    cell.y += random_.below(2 * reach + 1) - reach;
    return cell;
  }

  Cell somewhere_on(const Trail& trail) { return board_.cell(trail[random_.below(trail.size())]); }

  int some_swaps(bool surely = false) {
    return surely || random_.percent(swaps_pins) ? 1 + random_.below(3) : 0;
  }

  void make_room(std::uint32_t net) {
    const Cell cell = near(somewhere_on(canvas_.wire(net).trail), nearby);
    if (!board_.inside().holds(cell)) return;
    const Occupant rival = board_[board_.site(cell)];
    if (rival.use == Use::mixer) return shift(rival.index, 0);
    if (rival.use == Use::channel) return reroute(rival.index);
    canvas_.regrow(net, random_.percent(starts_afresh), board_.site(cell), allowance_);
  }

  Cell wish_for(std::uint32_t net) {
    const Trail& spine = canvas_.wire(net).spine;
    const Role role = network_.nets[net].role;
    const Cell now = board_.cell(spine.end()[-2]);
    if (role == Role::link) return now;
    const bool stays = random_.percent(50);
    if (role == Role::direct && !stays) {
      const Block& frame = board_.frame;
      return {frame.left + random_.below(frame.width()), frame.top + random_.below(frame.height())};
    }
    const int reach = nearby + random_.below(role == Role::outlet ? port_reach : further);
    return near(stays ? now : somewhere_on(spine), reach);
  }

  void reroute(std::uint32_t net) {
    const Role role = network_.nets[net].role;
    Stretch stretch = {0, canvas_.wire(net).spine.size() - 1};
    if (network_.nets[net].has_set_length() && !random_.percent(reroutes_whole)) {
      const std::size_t middle = random_.below(stretch.last);
      const std::size_t reach = role == Role::link ? nearby + random_.below(stretch_reach) : 0;
      stretch.first = middle - std::min(middle, reach);
      if (role == Role::link) stretch.last = std::min(stretch.last, middle + reach);
    }
    canvas_.reroute(net, stretch, wish_for(net), allowance_);
  }

  void shift(std::uint32_t mixer, int leap) {
    Pose pose = canvas_.pose(mixer);
    pose.origin =
        near(pose.origin, random_.percent(shifts_by_one) ? 1 : further + random_.below(leap + 1));
    canvas_.move_mixer(mixer, pose, some_swaps(pose.origin == canvas_.pose(mixer).origin),
                       allowance_);
  }

  /// Lays a mixer down any way round, with `local` of its tile at `cell`.
  void lay_down(std::uint32_t mixer, Cell local, Cell cell) {
    Pose pose = {{}, random_.below(4), random_.percent(50)};
    const Cell offset = pose.turn(local);
    pose.origin = {cell.x - offset.x, cell.y - offset.y};
    canvas_.move_mixer(mixer, pose, some_swaps(), allowance_);
  }

  void turn(std::uint32_t mixer) {
    const Cell middle = {tiles_.body.columns / 2, tiles_.body.rows / 2};
    lay_down(mixer, middle, near(canvas_.pose(mixer).at(middle), nearby));
  }

  void slide(NetEnd end) {
    const Wire& wire = canvas_.wire(end.net);
    const std::size_t along = random_.below(1 + random_.below(wire.spine.size()));
    const Site site = wire.spine[end.end == 0 ? along : wire.spine.size() - 1 - along];
    lay_down(network_.nets[end.net].mixers[end.end], tiles_.junction(wire.pins[end.end]),
             near(board_.cell(site), further));
  }

  Canvas& canvas_;
  const Board& board_;
  mixgraph::Random& random_;
  const Network& network_;
  const Tiles& tiles_;
  double allowance_;
};

}  // namespace

void try_edit(Canvas& canvas, const Network& network, const Tiles& tiles, std::uint32_t net,
              double allowance) {
  Editor(canvas, network, tiles, allowance).edit(net);
}

}  // namespace netlist::routing
