#include "netlist/route/canvas.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <tuple>

#include "netlist/route/balance.h"
#include "netlist/route/meander.h"

namespace netlist::routing {
namespace {

/// Of a step of a link that sets the pressures. It also lengthens every outlet above it.
const double critical_step = 2;
/// Of a step of a spine that has length to spare, which takes no more room than its meander would.
const double spare_step = 0.15;
const double feed_step = 0.7;
const double bend_cost = 0.15;
constexpr double via_cost = 12;
/// A channel outside the frame is less of a worry than a mixer or port, as it follows them in.
constexpr double channel_outside = 1;
/// What a meander counts as lacking if it is long enough but cannot be made exact.
constexpr double untrimmed_cells = 0.7;
/// The steps by which a net that is routed again may grow, besides those that its mixer moved.
const int most_detour = static_cast<int>(8);
/// An edit that would rip up more nets than this is hardly ever kept.
const std::size_t most_ripped = static_cast<std::size_t>(7);
/// Ports are compared in pairs, and this is further than any pitch.
constexpr Point nowhere = {-1'000'000'000, -1'000'000'000};

int distance(Cell a, Cell b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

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
      wires_(network.nets.size()),
      ports_(2 * network.nets.size(), nowhere),
      changes_(network.nets.size()),
      change_of_(network.nets.size(), none) {
  const Cell shift = {-extent.left, -extent.top};
  for (std::uint16_t mixer = 0; mixer < poses_.size(); ++mixer) {
    Cell& origin = poses_[mixer].origin;
    origin = {origin.x + shift.x, origin.y + shift.y};
    for (const Block& block : blocks_of(poses_[mixer])) {
      board.for_each(block, false, [&](Site site) { board.set(site, {Use::mixer, mixer}); });
    }
  }
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    wires_[net].pins = layout.tracks[net].pins;
    wires_[net].spine = trail_of(layout.tracks[net], shift, tiles.via_reach, board);
    wires_[net].trail = wires_[net].spine;
    if (!lay(net, 0, wires_[net].spine.size() - 1)) {
      throw std::logic_error("the first drawing overlaps itself");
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

template <class Visit>
void Canvas::for_each_tile(std::uint32_t net, std::size_t first, std::size_t last,
                           const Visit& visit) const {
  const Trail& spine = wires_[net].spine;
  const auto [role, mixers] = network_.nets[net];
  const auto port = [&](Site before, Site mouth) {
    visit(tiles_.port_block(board.cell(before), board.cell(mouth)));
  };
  if (mixers[0] == none && first == 0) port(spine[1], spine[0]);
  if (mixers[1] == none && last + 1 >= spine.size()) port(spine.end()[-2], spine.back());
  for (std::size_t i = first; wires_[net].tally.vias > 0 && i <= last; ++i) {
    if (changes_layer(spine, i, board)) visit(tiles_.via_block(board.cell(spine[i])));
  }
}

bool Canvas::may_punch(const Block& tile) const {
  const Point centre = tiles_.centre(tile);
  return std::ranges::none_of(ports_, [&](Point other) {
    const Point apart = {other.x - centre.x, other.y - centre.y};
    return apart.x * apart.x + apart.y * apart.y < tiles_.port_pitch * tiles_.port_pitch;
  });
}

void Canvas::note_ports(std::uint32_t net) {
  if (network_.nets[net].role == Role::link) return;
  std::size_t index = network_.nets[net].role == Role::direct ? wires_.size() + net : net;
  for_each_tile(net, 0, wires_[net].spine.size() - 1, [&](const Block& tile) {
    ports_[std::exchange(index, net)] = tiles_.centre(tile);
  });
}

Canvas::Change& Canvas::touch(std::uint32_t net) {
  if (change_of_[net] != none) return changes_[change_of_[net]];
  change_of_[net] = static_cast<std::uint32_t>(touched_);
  Change& change = changes_[touched_++];
  change.net = net;
  change.before = wires_[net];
  change.first = change.last = 0;
  change.wish = board.cell(change.before.spine.end()[-2]);
  board.work += 10 + std::ssize(change.before.trail) / 4;
  return change;
}

void Canvas::cut_meander(Site site) {
  const Occupant meander = board[site];
  touch(meander.index);
  Trail& trail = wires_[meander.index].trail;
  const auto is_spine = [&](Site each) { return board[each] != meander; };
  const auto at = std::ranges::find(trail, site);
  const auto begin = std::find_if(std::reverse_iterator(at), trail.rend(), is_spine).base();
  const auto end = std::find_if(at, trail.end(), is_spine);
  std::for_each(begin, end, [&](Site each) { board.set(each, {}); });
  trail.erase(begin, end);
}

void Canvas::strip(std::uint32_t net) {
  touch(net);
  Wire& wire = wires_[net];
  for (const Site site : wire.trail) {
    if (board[site].use == Use::meander) board.set(site, {});
  }
  wire.trail = wire.spine;
}

void Canvas::rip(std::uint32_t net, std::size_t first, std::size_t last) {
  Change& change = touch(net);
  Wire& wire = wires_[net];
  const std::size_t end = wire.spine.size() - 1;
  // What stays must end in a plain cell, and a pin is no place to stop.
  first = first < margin_ + 3 ? 0 : first - margin_;
  last = last + margin_ + 3 > end ? end : last + margin_;
  while (first > 0 && is_via(wire.spine, first - 1, board)) first = first < 4 ? 0 : first - 1;
  while (last < end && is_via(wire.spine, last + 1, board)) last = last + 4 > end ? end : last + 1;
  if (network_.nets[net].role == Role::direct) std::tie(first, last) = std::pair(0, end);
  if (change.last > 0) {
    first = std::min(first, change.first);
    last = std::max(last, change.last);
    if (first == change.first && last == change.last) return;
  }
  change.first = first;
  change.last = last;

  const auto clear = [&](Site site) {
    const Occupant occupant = board[site];
    if (occupant.index == net && occupant.use != Use::mixer) board.set(site, {});
  };
  Trail& trail = wire.trail;
  const auto begin =
      first == 0 ? trail.begin() : std::ranges::find(trail, wire.spine[first - 1]) + 1;
  const auto stop = last == end ? trail.end() : std::find(begin, trail.end(), wire.spine[last + 1]);
  std::for_each(begin, stop, clear);
  trail.erase(begin, stop);
  for_each_tile(net, first, last, [&](const Block& tile) { board.for_each(tile, true, clear); });
  if (last == end) ports_[net] = ports_[wires_.size() + net] = nowhere;
}

void Canvas::evict(Site site) {
  const Occupant occupant = board[site];
  if (occupant.use == Use::meander) cut_meander(site);
  if (occupant.use != Use::channel) return;
  // A cell of a port's or a via's tile is nearest to that port or via.
  const Trail& spine = wires_[occupant.index].spine;
  auto at = std::ranges::find(spine, site);
  if (at != spine.end()) return rip(occupant.index, at - spine.begin(), at - spine.begin());
  for (std::size_t i = 0; i < spine.size(); ++i) {
    for_each_tile(occupant.index, i, i, [&](const Block& tile) {
      if (tile.holds(board.cell(site))) rip(occupant.index, i == 0 ? 0 : i - 1, i);
    });
  }
}

bool Canvas::lay(std::uint32_t net, std::size_t first, std::size_t last) {
  Wire& wire = wires_[net];
  wire.tally = tally_of(wire.spine, board, tiles_.via_reach);
  bool fits = true;
  const auto claim = [&](Site site) {
    if (board[site].use == Use::meander) cut_meander(site);
    fits = fits && board[site].use == Use::free;
    board.set(site, {Use::channel, static_cast<std::uint16_t>(net)});
  };
  for_each_tile(net, first, last, [&](const Block& tile) { board.for_each(tile, true, claim); });
  // Pins are their mixers', and the centres of vias have just been claimed.
  const auto own = [&](std::size_t end) {
    return network_.nets[net].mixers[end] == none ? 1UL : 2UL;
  };
  for (std::size_t i = std::max(first, own(0)); i <= last && i + own(1) < wire.spine.size(); ++i) {
    if (!is_via(wire.spine, i, board)) claim(wire.spine[i]);
  }
  note_ports(net);
  return fits;
}

bool Canvas::place_direct(std::uint32_t net, Cell wish) {
  const Pose pose = {wish, random.below(4)};
  const auto apart = static_cast<int>((tiles_.port_pitch + tiles_.pitch - 1) / tiles_.pitch);
  const int between = std::max(1, apart - tiles_.port_length);
  for (const Block& tile : {tiles_.port_block(wish, pose.at({-1, 0})),
                            tiles_.port_block(wish, pose.at({between, 0}))}) {
    if (!board.holds(tile) || !may_punch(tile)) return false;
  }
  wires_[net].spine.clear();
  for (int x = -1; x <= between; ++x) wires_[net].spine.push_back(board.site(pose.at({x, 0})));
  wires_[net].trail = wires_[net].spine;
  return lay(net, 0, between + 1);
}

bool Canvas::route(const Change& change) {
  const auto [role, mixers] = network_.nets[change.net];
  if (role == Role::direct) return place_direct(change.net, change.wish);
  Wire& wire = wires_[change.net];
  Trail& spine = wire.spine;
  const auto pin = [&](std::size_t end) {
    return board.site(poses_[mixers[end]].at(tiles_.pin(wire.pins[end])));
  };
  const auto junction = [&](std::size_t end) {
    return board.site(poses_[mixers[end]].at(tiles_.junction(wire.pins[end])));
  };
  const bool from_start = change.first == 0;
  const bool to_end = change.last + 1 == spine.size();
  int vias = 0;
  for (std::size_t i = change.first; wire.tally.vias > 0 && i <= change.last; ++i) {
    vias += changes_layer(spine, i, board) ? 1 : 0;
  }
  const Search search = {
      from_start ? junction(0) : spine[change.first - 2],
      from_start ? pin(0) : spine[change.first - 1],
      static_cast<int>(change.last - change.first) + 2 * vias * tiles_.via_reach + detour_,
      pressure.missing == 0 && role == Role::link ? 0 : std::min(2.0, pressure.outside)};
  if (to_end && role != Role::link) {
    const auto apart = [&](const Block& tile) { return may_punch(tile); };
    if (!maze_.to_port(search, change.wish, apart, found_)) return false;
  } else {
    if (!maze_.to_site(search, to_end ? pin(1) : spine[change.last + 1], vias > 0, found_))
      return false;
    to_end ? found_.push_back(junction(1)) : found_.pop_back();
  }
  from_start ? found_.insert(found_.begin(), junction(0)) : found_.erase(found_.begin());

  // Its own meander may be in the way, and must be gone before the trail has a site twice.
  for (const Site site : found_) {
    if (board[site].use == Use::meander) cut_meander(site);
  }
  const auto gap =
      from_start ? wire.trail.begin() : std::ranges::find(wire.trail, search.first) + 1;
  wire.trail.insert(gap, found_.begin(), found_.end());
  const auto kept = spine.erase(spine.begin() + change.first, spine.begin() + change.last + 1);
  spine.insert(kept, found_.begin(), found_.end());
  return lay(change.net, change.first, change.first + found_.size() - 1);
}

void Canvas::grow(std::uint32_t net) {
  Wire& wire = wires_[net];
  wire.lack = wire.missing = 0;
  if (pressure.missing == 0) return;
  if (wire.wanted == 0) {
    if (wire.trail.size() > wire.spine.size()) strip(net);
    return;
  }
  const Role role = network_.nets[net].role;
  const auto pitch = static_cast<double>(tiles_.pitch);
  const auto is_inexact = [&] {
    return wire.lack < -negligible_um && wire.trail.size() > wire.spine.size() &&
           (wire.lack < -2 * pitch || !can_be_trimmed(wire.trail, board));
  };
  const auto is_meander = [&](Site site) { return board[site].use == Use::meander; };
  while (true) {
    const double drop = tiles_.drop(role, wire.pins, tally_of(wire.trail, board, tiles_.via_reach));
    wire.lack = (wire.wanted - drop) / tiles_.drop_per_um(role);
    board.work += std::ssize(wire.trail);
    if (!is_inexact()) break;
    const auto later = std::find_if(wire.trail.begin() + random.below(wire.trail.size()),
                                    wire.trail.end(), is_meander);
    cut_meander(later != wire.trail.end() ? *later : *std::ranges::find_if(wire.trail, is_meander));
  }
  if (wire.lack > negligible_um) {
    // A square meander, give or take.
    const double cells =
        (wire.wanted - tiles_.drop(role, wire.pins, wire.tally)) / tiles_.drop_per_um(role) / pitch;
    const int deepest =
        2 + static_cast<int>(std::sqrt(std::max(0.0, cells)) * (0.5 + random.unit()));
    wire.lack = grow_meander(board, tiles_, static_cast<std::uint16_t>(net), wire.lack, deepest,
                             wire.trail);
  }
  if (wire.lack > negligible_um || is_inexact()) {
    wire.missing = untrimmed_cells + std::max(0.0, wire.lack) / pitch;
  }
}

void Canvas::price(std::uint32_t net) {
  Wire& wire = wires_[net];
  const Role role = network_.nets[net].role;
  const auto steps = static_cast<double>(wire.tally.steps);
  wire.cost = bend_cost * static_cast<double>(wire.tally.bends) + via_cost * wire.tally.vias;
  if (!network_.nets[net].has_set_length()) {
    wire.cost += feed_step * steps;
  } else {
    const double excess = std::max(0.0, tiles_.drop(role, wire.pins, wire.tally) - wire.wanted);
    wire.cost += spare_step * steps + critical_step * excess / static_cast<double>(tiles_.pitch);
  }
  wire.outside = 0;
  for_each_tile(net, 0, wire.spine.size() - 1,
                [&](const Block& block) { wire.outside += board.outside(block); });
  for (const Site site : wire.spine) wire.outside += board.frame.holds(board.cell(site)) ? 0 : 1;
  wire.cost += pressure.outside * wire.outside + pressure.missing * urgency[net] * wire.missing;
  board.work += std::ssize(wire.spine);
}

void Canvas::choose_pins(std::uint32_t mixer, int swaps) {
  for (const int first : {0, 2}) {
    const std::array ends = {network_.ends[mixer][first], network_.ends[mixer][first + 1]};
    // How much nearer the first pin is than the second, to where each net heads.
    const auto leaning = [&](NetEnd end) {
      const Trail& spine = wires_[end.net].spine;
      const std::size_t along = std::min<std::size_t>(spine.size() - 2, 8);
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
  if (pressure.missing == 0) return;
  board.for_each(vacated.grown(1), false, [&](Site site) {
    const Occupant near = board[site];
    const bool is_net = near.use == Use::channel || near.use == Use::meander;
    if (is_net && wires_[near.index].missing > 0) touch(near.index);
  });
}

bool Canvas::mend(double allowance) {
  // Links go first, since a port can stand anywhere; and short stretches before long ones.
  std::vector<const Change*> ripped;
  for (std::size_t i = 0; i < touched_; ++i) {
    if (changes_[i].last > 0) ripped.push_back(&changes_[i]);
  }
  if (ripped.size() > most_ripped) return false;
  std::ranges::sort(ripped, {}, [&](const Change* change) {
    return std::tuple(network_.nets[change->net].role != Role::link, change->last - change->first,
                      change->net);
  });
  // No net costs less than nothing, so the edit is lost once the allowance is spent.
  for (std::size_t i = 0; i < touched_; ++i) allowance += changes_[i].before.cost;
  for (const Change* change : ripped) {
    const std::size_t known = touched_;
    if (!route(*change)) return false;
    for (std::size_t cut = known; cut < touched_; ++cut) allowance += changes_[cut].before.cost;
    wires_[change->net].missing = 0;
    price(change->net);
    allowance -= wires_[change->net].cost;
    if (allowance < 0) return false;
  }
  for (const Change* change : ripped) allowance += wires_[change->net].cost;
  for (std::size_t i = 0; i < touched_ && allowance >= 0; ++i) {
    grow(changes_[i].net);
    price(changes_[i].net);
    allowance -= wires_[changes_[i].net].cost;
  }
  return allowance >= 0;
}

bool Canvas::finish(bool kept) {
  kept ? board.keep() : board.undo();
  for (Change& change : std::span(changes_).first(touched_)) {
    if (!kept) std::swap(wires_[change.net], change.before);
    if (!kept && change.last > 0) note_ports(change.net);
    change_of_[change.net] = none;
  }
  touched_ = 0;
  return kept;
}

bool Canvas::move_mixer(std::uint32_t mixer, const Pose& pose, int swaps, double allowance) {
  const Occupant self = {Use::mixer, static_cast<std::uint16_t>(mixer)};
  const std::array<Block, 3> blocks = blocks_of(pose);
  bool clear = true;
  for (const Block& block : blocks) {
    board.work += 4 + block.area() / 4;
    if (!clear || !board.holds(block)) return false;
    board.for_each(block, false, [&](Site site) {
      clear = clear && (board[site].use != Use::mixer || board[site] == self);
    });
  }
  if (!clear) return false;

  const Pose before = std::exchange(poses_[mixer], pose);
  margin_ = 2 + random.below(static_cast<std::size_t>(10));
  for (const NetEnd end : network_.ends[mixer]) {
    // From the mixer's old place to where the spine is nearest its new one.
    const Trail& spine = wires_[end.net].spine;
    const Cell junction = pose.at(tiles_.junction(wires_[end.net].pins[end.end]));
    const auto away = [&](Site site) { return distance(board.cell(site), junction); };
    const std::size_t nearest = std::ranges::min_element(spine, {}, away) - spine.begin();
    const std::size_t last = spine.size() - 1;
    const bool follows = network_.nets[end.net].role == Role::feed ||
                         (network_.nets[end.net].role == Role::outlet && pressure.missing == 0);
    end.end == 1 ? rip(end.net, nearest, last) : rip(end.net, 0, follows ? last : nearest);
    if (follows || away(spine[last]) > std::ssize(spine) + 2) touch(end.net).wish = junction;
  }
  for (const Block& block : blocks_of(before)) {
    board.for_each(block, false, [&](Site site) { board.set(site, {}); });
  }
  for (const Block& block : blocks) {
    board.for_each(block, false, [&](Site site) {
      evict(site);
      board.set(site, self);
    });
  }
  invite_neighbours(tiles_.body_block(before));
  choose_pins(mixer, swaps);
  detour_ = most_detour + distance(before.origin, pose.origin);
  const bool kept = mend(allowance + pressure.outside * (outside(before) - outside(pose)));
  if (!kept) poses_[mixer] = before;
  return finish(kept);
}

bool Canvas::reroute(std::uint32_t net, std::size_t first, std::size_t last, Cell wish,
                     double allowance) {
  for_each_tile(net, first, last, [&](const Block& tile) { invite_neighbours(tile); });
  margin_ = 0;
  rip(net, first, last);
  detour_ = most_detour + distance(std::exchange(touch(net).wish, wish), wish);
  return finish(mend(allowance));
}

bool Canvas::regrow(std::uint32_t net, bool afresh, Site site, double allowance) {
  touch(net);
  if (afresh) strip(net);
  if (board[site].use == Use::meander) cut_meander(site);
  return finish(mend(allowance));
}

void Canvas::rebalance() {
  std::vector<double> least(wires_.size());
  for (std::size_t net = 0; net < wires_.size(); ++net) {
    least[net] = tiles_.drop(network_.nets[net].role, wires_[net].pins, wires_[net].tally);
  }
  Balance balanced = balance(network_, tiles_, least);
  pressures_ = std::move(balanced.pressures);
  board.work += 100 * std::ssize(wires_);
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    if (!network_.nets[net].has_set_length()) continue;
    Wire& wire = wires_[net];
    const bool critical = balanced.drops[net] - least[net] < negligible_um;
    wire.wanted = critical && network_.nets[net].role == Role::link ? 0 : balanced.drops[net];
    const auto strays = [&](Site site) {
      return board[site].use == Use::meander && !board.frame.holds(board.cell(site));
    };
    for (auto stray = wire.trail.begin();
         (stray = std::ranges::find_if(wire.trail, strays)) != wire.trail.end();) {
      cut_meander(*stray);
    }
  }
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    grow(net);
    price(net);
  }
  finish(true);
}

std::optional<Layout> Canvas::balanced_layout() const {
  if (std::ranges::any_of(wires_, [](const Wire& wire) { return wire.missing > 0; })) return {};
  Layout layout = {poses_, pressures_, {}};
  for (const Wire& wire : wires_) {
    std::vector<Cell> cells;
    for (const Site site : wire.trail) cells.push_back(board.cell(site));
    layout.tracks.push_back({wire.pins, corners_of(cells), std::max(0.0, -wire.lack)});
  }
  return layout;
}

}  // namespace netlist::routing
