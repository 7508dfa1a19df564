#include "netlist/route/canvas.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "netlist/route/balance.h"
#include "netlist/route/meander.h"

namespace netlist::routing {
namespace {

/// For a step by which a spine is longer than its drop allows. It raises every pressure above it.
constexpr double critical_step = 2;
/// For any step of a link or outlet. With length to spare, it takes no more room than a meander.
constexpr double spare_step = 0.15;
/// A feed fills cells that are often of no other use.
constexpr double feed_step = 0.7;
/// Enough to straighten channels, and too little to decide anything else.
constexpr double bend_cost = 0.15;
/// Its tile, and a little more, so that a link drops its vias if it can.
constexpr double via_cost = 12;
/// A stretch of fewer sites could not save what two vias cost.
constexpr std::size_t shortest_new_crossing = 30;
/// What a meander counts as missing if it is long enough but cannot be made exact.
constexpr double inexact_cells = 0.7;
/// Above this, the price of leaving the frame would only make the maze search wider.
constexpr double dearest_way_outside = 2;

/// The steps by which a net that is routed again may grow, besides those that its end has moved.
constexpr int most_detour = 8;
/// Sites that are ripped up beside those in a mixer's way: at least, and at most so many more.
constexpr std::size_t least_margin = 2;
constexpr std::size_t extra_margin = 10;
/// An edit that would rip up more nets than this is hardly ever kept.
constexpr std::size_t most_ripped = 7;
/// A net heads for its spine's site so far from the mixer, which is past the mixer's own tile.
constexpr std::size_t look_ahead = 8;

/// Solving the pressures, in the board's units of work.
constexpr std::int64_t balance_work_per_net = 100;

int layers_of(const Layout& layout) {
  const auto rises = [](const Track& track) { return tally_of(track.corners).vias > 0; };
  return std::ranges::any_of(layout.tracks, rises) ? 2 : 1;
}

}  // namespace

Canvas::Canvas(const Network& network, const Tiles& tiles, const Layout& layout,
               const Block& extent, std::uint64_t seed)
    : board(extent.width(), extent.height(), layers_of(layout)),
      urgency(network.nets.size(), 1),
      random(seed),
      network_(network),
      tiles_(tiles),
      maze_(board, tiles),
      poses_(layout.poses),
      wires_(board, network, tiles, layout.tracks, {-extent.left, -extent.top}) {
  for (std::uint32_t mixer = 0; mixer < poses_.size(); ++mixer) {
    Cell& origin = poses_[mixer].origin;
    origin = {origin.x - extent.left, origin.y - extent.top};
    const Occupant self = {Use::mixer, static_cast<std::uint16_t>(mixer)};
    for (const Block& block : blocks_of(poses_[mixer])) {
      board.for_each(block, false, [&](Site site) { board.set(site, self); });
    }
  }
  board.keep();
}

std::array<Block, 3> Canvas::blocks_of(const Pose& pose) const {
  return {tiles_.body_block(pose), tiles_.junction_block(pose, 0), tiles_.junction_block(pose, 2)};
}

int Canvas::outside(const Pose& pose) const {
  int steps = 0;
  for (const Block& block : blocks_of(pose)) steps += board.outside(block);
  return steps;
}

bool Canvas::place_direct(const Change& change) {
  const Pose pose = {{change.wish.x, change.wish.y}, random.below(4)};
  const int between = std::max(1, tiles_.port_spacing() - tiles_.port_length);
  for (const int mouth : {-1, between}) {
    const Block tile = tiles_.port_block(pose.origin, pose.at({mouth, 0}));
    if (!board.holds(tile) || !wires_.may_punch(tile)) return false;
  }
  found_.clear();
  for (int x = -1; x <= between; ++x) found_.push_back(board.site(pose.at({x, 0})));
  return wires_.splice(change, found_);
}

bool Canvas::route(const Change& change, int detour) {
  const auto [role, mixers] = network_.nets[change.net];
  if (role == Role::direct) return place_direct(change);
  const Wire& wire = wires_[change.net];
  const auto pin = [&](int end) {
    return board.site(poses_[mixers[end]].at(tiles_.pin(wire.pins[end])));
  };
  const auto junction = [&](int end) {
    return board.site(poses_[mixers[end]].at(tiles_.junction(wire.pins[end])));
  };
  const auto [first, last] = change.ripped;
  int vias = 0;
  for (std::size_t i = first; wire.tally.vias > 0 && i <= last; ++i) {
    vias += changes_layer(wire.spine, i, board) ? 1 : 0;
  }
  const bool may_cross = vias > 0 || (role == Role::link && wire.tally.vias == 0 &&
                                      spare_crossings > 0 && last - first >= shortest_new_crossing);
  Search search = {junction(0), pin(0),
                   static_cast<int>(last - first) + 2 * vias * tiles_.via_reach + detour};
  if (first > 0) {
    std::tie(search.before, search.first) = std::pair(wire.spine[first - 2], wire.spine[first - 1]);
  }
  // While mixers are still on their way in, links follow them wherever they are.
  if (penalties.missing > 0 || role != Role::link) {
    search.outside = std::min(dearest_way_outside, penalties.outside);
  }

  if (last + 1 < wire.spine.size()) {
    if (!maze_.to_site(search, wire.spine[last + 1], may_cross, found_)) return false;
    found_.pop_back();
  } else if (role == Role::link) {
    if (!maze_.to_site(search, pin(1), may_cross, found_)) return false;
    found_.push_back(junction(1));
  } else {
    const auto may_punch = [&](const Block& tile) { return wires_.may_punch(tile); };
    if (!maze_.to_port(search, change.wish, may_punch, found_)) return false;
  }
  first == 0 ? found_.insert(found_.begin(), junction(0)) : found_.erase(found_.begin());
  return wires_.splice(change, found_);
}

double Canvas::lack_of(std::uint32_t net, const Tally& tally) const {
  const Role role = network_.nets[net].role;
  return (wires_[net].wanted - tiles_.drop(role, wires_[net].pins, tally)) /
         tiles_.drop_per_um(role);
}

void Canvas::grow(std::uint32_t net) {
  Wire& wire = wires_[net];
  wire.lack = wire.missing = 0;
  const auto has_meander = [&] { return wire.trail.size() > wire.spine.size(); };
  if (wire.wanted == 0 && has_meander()) wires_.strip(net);
  if (wire.wanted == 0 || penalties.missing == 0) return;
  const auto pitch = static_cast<double>(tiles_.pitch);
  const auto is_inexact = [&] {
    return wire.lack < -negligible_um && has_meander() &&
           (wire.lack < -2 * pitch || !can_be_trimmed(wire.trail, board));
  };
  const auto is_meander = [&](Site site) { return board[site].use == Use::meander; };
  while (true) {
    wire.lack = lack_of(net, tally_of(wire.trail, board, tiles_.via_reach));
    board.work += std::ssize(wire.trail);
    if (!is_inexact()) break;
    const auto later = std::find_if(wire.trail.begin() + random.below(wire.trail.size()),
                                    wire.trail.end(), is_meander);
    wires_.cut_meander(later != wire.trail.end() ? *later
                                                 : *std::ranges::find_if(wire.trail, is_meander));
  }
  if (wire.lack > negligible_um) {
    // A square meander, give or take half.
    const double side = std::sqrt(std::max(0.0, lack_of(net, wire.tally)) / pitch);
    const int deepest = 2 + static_cast<int>(side * (0.5 + random.unit()));
    wire.lack = grow_meander(board, tiles_, static_cast<std::uint16_t>(net), wire.lack, deepest,
                             wire.trail);
  }
  if (wire.lack > negligible_um || is_inexact()) {
    wire.missing = inexact_cells + std::max(0.0, wire.lack) / pitch;
  }
}

void Canvas::price(std::uint32_t net) {
  Wire& wire = wires_[net];
  const auto steps = static_cast<double>(wire.tally.steps);
  wire.cost = bend_cost * static_cast<double>(wire.tally.bends) + via_cost * wire.tally.vias;
  if (network_.nets[net].has_set_length()) {
    const double excess = tiles_.drop(network_.nets[net].role, wire.pins, wire.tally) - wire.wanted;
    wire.cost += spare_step * steps +
                 critical_step * std::max(0.0, excess) / static_cast<double>(tiles_.pitch);
  } else {
    wire.cost += feed_step * steps;
  }
  wire.outside = 0;
  wires_.for_each_tile(net, wires_.whole(net),
                       [&](const Block& tile) { wire.outside += board.outside(tile); });
  for (const Site site : wire.spine) wire.outside += board.frame.holds(board.cell(site)) ? 0 : 1;
  wire.cost += penalties.outside * wire.outside + penalties.missing * urgency[net] * wire.missing;
  board.work += std::ssize(wire.spine);
}

bool Canvas::mend(int detour, double allowance) {
  std::vector<const Change*> ripped;
  for (const Change& change : wires_.changes()) {
    if (change.is_ripped()) ripped.push_back(&change);
  }
  if (ripped.size() > most_ripped) return false;
  // Links go first, since a port can stand anywhere; and short stretches before long ones.
  std::ranges::sort(ripped, {}, [&](const Change* change) {
    return std::tuple(network_.nets[change->net].role != Role::link,
                      change->ripped.last - change->ripped.first, change->net);
  });
  // No net costs less than nothing, so the edit is lost as soon as the new ones cost too much.
  const auto exceeds = [&](double cost) {
    for (const Change& change : wires_.changes()) cost -= change.before.cost;
    return cost > allowance;
  };
  double cost = 0;
  for (const Change* change : ripped) {
    if (!route(*change, most_detour + detour)) return false;
    wires_[change->net].missing = 0;
    price(change->net);
    cost += wires_[change->net].cost;
    if (exceeds(cost)) return false;
  }
  cost = 0;
  for (const Change& change : wires_.changes()) {
    grow(change.net);
    price(change.net);
    cost += wires_[change.net].cost;
    if (exceeds(cost)) return false;
  }
  int risen = 0;
  for (const Change* change : ripped) {
    risen += (wires_[change->net].tally.vias - change->before.tally.vias) / 2;
  }
  if (risen > spare_crossings) return false;
  spare_crossings -= risen;
  return true;
}

bool Canvas::is_clear_of_mixers(std::uint32_t mixer, const Pose& pose) {
  bool clear = true;
  for (const Block& block : blocks_of(pose)) {
    board.work += 4 + block.area() / 4;
    if (!clear || !board.holds(block)) return false;
    board.for_each(block, false, [&](Site site) {
      clear = clear && (board[site].use != Use::mixer || board[site].index == mixer);
    });
  }
  return clear;
}

void Canvas::rip_ends(std::uint32_t mixer, std::size_t margin) {
  for (const auto [net, end] : network_.ends[mixer]) {
    // From the mixer's old place to where the spine is nearest its new one.
    const Trail& spine = wires_[net].spine;
    const Cell junction = poses_[mixer].at(tiles_.junction(wires_[net].pins[end]));
    const auto away = [&](Site site) { return distance(board.cell(site), junction); };
    const std::size_t nearest = std::ranges::min_element(spine, {}, away) - spine.begin();
    const std::size_t last = spine.size() - 1;
    const Role role = network_.nets[net].role;
    const bool follows = role == Role::feed || (role == Role::outlet && penalties.missing == 0);
    wires_.rip(net, end == 1 ? Stretch{nearest, last} : Stretch{0, follows ? last : nearest},
               margin);
    if (follows || away(spine[last]) > std::ssize(spine) + 2) wires_.touch(net).wish = junction;
  }
}

void Canvas::choose_pins(std::uint32_t mixer, int swaps) {
  for (const int first : {0, 2}) {
    const std::array ends = {network_.ends[mixer][first], network_.ends[mixer][first + 1]};
    // How much nearer the first pin is than the second, to where a net heads.
    const auto leaning = [&](NetEnd end) {
      const Trail& spine = wires_[end.net].spine;
      const std::size_t along = std::min(spine.size() - 2, look_ahead);
      const Cell ahead = board.cell(spine[end.end == 0 ? along : spine.size() - 1 - along]);
      return distance(ahead, poses_[mixer].at(tiles_.pin(first + 1))) -
             distance(ahead, poses_[mixer].at(tiles_.pin(first)));
    };
    const int gain = leaning(ends[0]) - leaning(ends[1]);
    bool straight = gain == 0 ? wires_[ends[0].net].pins[ends[0].end] == first : gain > 0;
    if ((swaps & (1 + first / 2)) != 0) straight = !straight;
    wires_[ends[0].net].pins[ends[0].end] = static_cast<std::uint8_t>(first + (straight ? 0 : 1));
    wires_[ends[1].net].pins[ends[1].end] = static_cast<std::uint8_t>(first + (straight ? 1 : 0));
  }
}

void Canvas::invite_neighbours(const Block& vacated) {
  if (penalties.missing == 0) return;
  board.for_each(vacated.grown(1), false, [&](Site site) {
    const Occupant near = board[site];
    const bool is_net = near.use == Use::channel || near.use == Use::meander;
    if (is_net && wires_[near.index].missing > 0) wires_.touch(near.index);
  });
}

void Canvas::move_mixer(std::uint32_t mixer, const Pose& pose, int swaps, double allowance) {
  if (!is_clear_of_mixers(mixer, pose)) return;
  const Pose before = std::exchange(poses_[mixer], pose);
  const std::size_t margin = least_margin + random.below(extra_margin);
  rip_ends(mixer, margin);
  for (const Block& block : blocks_of(before)) {
    board.for_each(block, false, [&](Site site) { board.set(site, {}); });
  }
  for (const Block& block : blocks_of(pose)) {
    board.for_each(block, false, [&](Site site) {
      wires_.evict(site, margin);
      board.set(site, {Use::mixer, static_cast<std::uint16_t>(mixer)});
    });
  }
  invite_neighbours(tiles_.body_block(before));
  choose_pins(mixer, swaps);
  allowance += penalties.outside * (outside(before) - outside(pose));
  const bool kept = mend(distance(before.origin, pose.origin), allowance);
  if (!kept) poses_[mixer] = before;
  wires_.finish(kept);
}

void Canvas::reroute(std::uint32_t net, Stretch stretch, Cell wish, double allowance) {
  wires_.for_each_tile(net, stretch, [&](const Block& tile) { invite_neighbours(tile); });
  wires_.rip(net, stretch, 0);
  const Cell before = std::exchange(wires_.touch(net).wish, wish);
  wires_.finish(mend(distance(before, wish), allowance));
}

void Canvas::regrow(std::uint32_t net, bool afresh, Site site, double allowance) {
  wires_.touch(net);
  if (afresh) wires_.strip(net);
  if (board[site].use == Use::meander) wires_.cut_meander(site);
  wires_.finish(mend(0, allowance));
}

void Canvas::rebalance() {
  const auto nets = static_cast<std::uint32_t>(network_.nets.size());
  std::vector<double> least(nets);
  for (std::uint32_t net = 0; net < nets; ++net) {
    least[net] = tiles_.drop(network_.nets[net].role, wires_[net].pins, wires_[net].tally);
  }
  Balance balanced = balance(network_, tiles_, least);
  pressures_ = std::move(balanced.pressures);
  board.work += balance_work_per_net * nets;
  for (std::uint32_t net = 0; net < nets; ++net) {
    if (!network_.nets[net].has_set_length()) continue;
    Wire& wire = wires_[net];
    const bool critical = balanced.drops[net] - least[net] < negligible_um;
    wire.wanted = critical && network_.nets[net].role == Role::link ? 0 : balanced.drops[net];
    for (const Site site : Trail(wire.trail)) {
      if (board[site].use == Use::meander && !board.frame.holds(board.cell(site))) {
        wires_.cut_meander(site);
      }
    }
  }
  for (std::uint32_t net = 0; net < nets; ++net) {
    grow(net);
    price(net);
  }
  wires_.finish(true);
}

Layout Canvas::layout(bool with_meanders) const {
  Layout layout = {poses_, pressures_, {}};
  for (std::uint32_t net = 0; net < network_.nets.size(); ++net) {
    const Wire& wire = wires_[net];
    std::vector<Cell> cells;
    for (const Site site : with_meanders ? wire.trail : wire.spine) {
      cells.push_back(board.cell(site));
    }
    layout.tracks.push_back({wire.pins, corners_of(cells), std::max(0.0, -wire.lack)});
  }
  return layout;
}

}  // namespace netlist::routing
