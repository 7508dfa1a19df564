#include "netlist/route/wires.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace netlist::routing {
namespace {

/// Further from every port than any pitch.
constexpr Point nowhere = {-1'000'000'000, -1'000'000'000};
/// What stays of a spine has at least its junction or port, its pin, and one plain cell.
constexpr std::size_t shortest_stump = 3;

}  // namespace

Wires::Wires(Board& board, const Network& network, const Tiles& tiles,
             const std::vector<Track>& tracks, Cell shift)
    : board_(board),
      network_(network),
      tiles_(tiles),
      wires_(tracks.size()),
      ports_(tracks.size(), {nowhere, nowhere}),
      changes_(tracks.size()),
      change_of_(tracks.size(), none) {
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    wires_[net].pins = tracks[net].pins;
    wires_[net].trail = wires_[net].spine = trail_of(tracks[net], shift, tiles.via_reach, board);
    if (!lay(net, whole(net))) throw std::logic_error("a drawing overlaps itself");
  }
}

bool Wires::may_punch(const Block& tile) const {
  const Point centre = tiles_.centre(tile);
  const auto too_near = [&](Point other) {
    const Point apart = {other.x - centre.x, other.y - centre.y};
    return apart.x * apart.x + apart.y * apart.y < tiles_.port_pitch * tiles_.port_pitch;
  };
  // Probes this far apart miss no port's tile.
  const int stride = std::min(tiles_.port_length, 2 * tiles_.port_reach + 1);
  const Block near = tile.grown(tiles_.port_spacing() + stride / 2);
  for (int y = near.top; y <= near.bottom; y += stride) {
    for (int x = near.left; x <= near.right; x += stride) {
      ++board_.work;
      if (!board_.inside().holds({x, y})) continue;
      const Occupant occupant = board_[board_.site({x, y})];
      if (occupant.use == Use::channel && std::ranges::any_of(ports_[occupant.index], too_near)) {
        return false;
      }
    }
  }
  return true;
}

void Wires::note_ports(std::uint32_t net) {
  if (network_.nets[net].role == Role::link) return;
  std::size_t port = 0;
  for_each_tile(net, whole(net),
                [&](const Block& tile) { ports_[net][port++] = tiles_.centre(tile); });
}

Change& Wires::touch(std::uint32_t net) {
  if (change_of_[net] != none) return changes_[change_of_[net]];
  change_of_[net] = static_cast<std::uint32_t>(touched_);
  Change& change = changes_[touched_++];
  change.net = net;
  change.before = wires_[net];
  change.ripped = {};
  change.wish = board_.cell(change.before.spine.end()[-2]);
  board_.work += 10 + std::ssize(change.before.trail) / 4;
  return change;
}

void Wires::cut_meander(Site site) {
  const Occupant meander = board_[site];
  touch(meander.index);
  Trail& trail = wires_[meander.index].trail;
  const auto is_spine = [&](Site each) { return board_[each] != meander; };
  const auto at = std::ranges::find(trail, site);
  const auto begin = std::find_if(std::reverse_iterator(at), trail.rend(), is_spine).base();
  const auto end = std::find_if(at, trail.end(), is_spine);
  std::for_each(begin, end, [&](Site each) { board_.set(each, {}); });
  trail.erase(begin, end);
}

void Wires::strip(std::uint32_t net) {
  touch(net);
  Wire& wire = wires_[net];
  for (const Site site : wire.trail) {
    if (board_[site].use == Use::meander) board_.set(site, {});
  }
  wire.trail = wire.spine;
}

void Wires::rip(std::uint32_t net, Stretch stretch, std::size_t margin) {
  Change& change = touch(net);
  const Trail& spine = wires_[net].spine;
  const std::size_t end = spine.size() - 1;
  auto& [first, last] = stretch;
  first -= std::min(first, margin);
  last += margin;
  while (first > 0 && (first < shortest_stump || is_via(spine, first - 1, board_))) --first;
  while (last < end && (last + shortest_stump > end || is_via(spine, last + 1, board_))) ++last;
  last = std::min(last, end);
  if (network_.nets[net].role == Role::direct) stretch = whole(net);
  if (change.is_ripped()) {
    if (first >= change.ripped.first && last <= change.ripped.last) return;
    stretch = {std::min(first, change.ripped.first), std::max(last, change.ripped.last)};
  }
  change.ripped = stretch;

  const auto clear = [&](Site site) {
    const Occupant occupant = board_[site];
    if (occupant.index == net && occupant.use != Use::mixer) board_.set(site, {});
  };
  Trail& trail = wires_[net].trail;
  const auto begin = first == 0 ? trail.begin() : std::ranges::find(trail, spine[first - 1]) + 1;
  const auto stop = last == end ? trail.end() : std::find(begin, trail.end(), spine[last + 1]);
  std::for_each(begin, stop, clear);
  trail.erase(begin, stop);
  for_each_tile(net, stretch, [&](const Block& tile) { board_.for_each(tile, true, clear); });
  if (last == end) ports_[net] = {nowhere, nowhere};
}

void Wires::evict(Site site, std::size_t margin) {
  const Occupant occupant = board_[site];
  if (occupant.use == Use::meander) cut_meander(site);
  if (occupant.use != Use::channel) return;
  const Trail& spine = wires_[occupant.index].spine;
  for (std::size_t i = 0; i < spine.size(); ++i) {
    bool has_site = spine[i] == site;
    for_each_tile(occupant.index, {i, i},
                  [&](const Block& tile) { has_site |= tile.holds(board_.cell(site)); });
    if (has_site) return rip(occupant.index, {i, i}, margin);
  }
}

bool Wires::splice(const Change& change, const Trail& sites) {
  // The net's own meander may be in the way, and must be gone before the trail has a site twice.
  for (const Site site : sites) {
    if (board_[site].use == Use::meander) cut_meander(site);
  }
  const auto [first, last] = change.ripped;
  Trail& spine = wires_[change.net].spine;
  Trail& trail = wires_[change.net].trail;
  const auto gap = first == 0 ? trail.begin() : std::ranges::find(trail, spine[first - 1]) + 1;
  trail.insert(gap, sites.begin(), sites.end());
  const auto kept = spine.erase(spine.begin() + first, spine.begin() + last + 1);
  spine.insert(kept, sites.begin(), sites.end());
  return lay(change.net, {first, first + sites.size() - 1});
}

bool Wires::lay(std::uint32_t net, Stretch stretch) {
  const Trail& spine = wires_[net].spine;
  wires_[net].tally = tally_of(spine, board_, tiles_.via_reach);
  bool fits = true;
  const auto claim = [&](Site site) {
    if (board_[site].use == Use::meander) cut_meander(site);
    fits = fits && board_[site].use == Use::free;
    board_.set(site, {Use::channel, static_cast<std::uint16_t>(net)});
  };
  for_each_tile(net, stretch, [&](const Block& tile) { board_.for_each(tile, true, claim); });
  // Junctions and pins are their mixers', and the mouths of ports and centres of vias are claimed.
  const auto others = [&](std::size_t end) {
    return network_.nets[net].mixers[end] == none ? 1UL : 2UL;
  };
  for (std::size_t i = std::max(stretch.first, others(0));
       i <= stretch.last && i + others(1) < spine.size(); ++i) {
    if (!is_via(spine, i, board_)) claim(spine[i]);
  }
  note_ports(net);
  return fits;
}

void Wires::finish(bool kept) {
  kept ? board_.keep() : board_.undo();
  for (Change& change : std::span(changes_).first(touched_)) {
    if (!kept) std::swap(wires_[change.net], change.before);
    if (!kept && change.is_ripped()) note_ports(change.net);
    change_of_[change.net] = none;
  }
  touched_ = 0;
}

}  // namespace netlist::routing
