#include "netlist/route/finish/wires.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace netlist::routing {
namespace {

/// What stays of a trunk has at least its junction or port, its pin, and one plain cell.
constexpr std::size_t shortest_stump = 3;
/// Saving a wire, in the grid's units of work, before its sites are copied.
constexpr int touch_work = 10;

}  // namespace

Wires::Wires(const Job& job, Start& start)
    : grid_(start.grid),
      graph_(job.graph),
      tiles_(job.tiles),
      sites_(start.sites),
      wires_(start.nets.size()),
      ports_(wires_.size(), {nowhere, nowhere}),
      changes_(wires_.size()),
      change_of_(wires_.size(), none),
      places_(grid_.size()) {
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    Wire& wire = wires_[net];
    wire.pins = {start.nets[net].ends[0].pin, start.nets[net].ends[1].pin};
    wire.path = wire.trunk = start.nets[net].path;
    if (!lay(net, whole(net))) throw std::logic_error("a drawing overlaps itself");
  }
}

std::vector<Route> Wires::routes() const {
  std::vector<Route> routes;
  routes.reserve(wires_.size());
  for (std::uint32_t net = 0; net < wires_.size(); ++net) {
    const Wire& wire = wires_[net];
    routes.push_back(
        {wire.pins, corners_of(wire.path, grid_), wire.tally.vias, std::max(0.0, -wire.lack)});
    for (const std::uint32_t end : {0, 1}) {
      if (graph_.nets[net].mixers[end] == none && sites_.is_off_grid({net, end})) {
        routes.back().ports[end] = ports_[net][end];
      }
    }
  }
  return routes;
}

bool Wires::may_punch(NetEnd end, GridCell before, GridCell mouth) const {
  const std::optional<Point> centre = sites_.centre(end, before, mouth);
  if (!centre) return false;
  // Probes this far apart miss no port's tile.
  const int stride = std::min(tiles_.port_length, 2 * tiles_.port_reach + 1);
  const Block near = tiles_.port_block(before, mouth).grown(tiles_.port_spacing() + stride / 2);
  for (int y = near.top; y <= near.bottom; y += stride) {
    for (int x = near.left; x <= near.right; x += stride) {
      ++grid_.work;
      if (!grid_.inside().holds({x, y})) continue;
      const Occupant occupant = grid_[grid_.site({x, y})];
      if (occupant.use == Use::channel && !keeps_pitch(tiles_, *centre, ports_[occupant.index])) {
        return false;
      }
    }
  }
  return true;
}

void Wires::note_ports(std::uint32_t net) {
  const SitePath& trunk = wires_[net].trunk;
  for (const std::uint32_t end : {0, 1}) {
    if (graph_.nets[net].mixers[end] != none) continue;
    const GridCell before = grid_.cell(end == 0 ? trunk[1] : trunk.end()[-2]);
    const GridCell mouth = grid_.cell(end == 0 ? trunk.front() : trunk.back());
    ports_[net][end] = sites_.centre({net, end}, before, mouth).value();
    if (sites_.is_off_grid({net, end})) {
      wires_[net].tail = tiles_.tail(before, mouth, ports_[net][end]);
    }
  }
}

Change& Wires::touch(std::uint32_t net) {
  if (change_of_[net] != none) return changes_[change_of_[net]];
  change_of_[net] = static_cast<std::uint32_t>(touched_);
  Change& change = changes_[touched_++];
  change.net = net;
  change.before = wires_[net];
  change.ripped = {};
  change.wish = grid_.cell(change.before.trunk.end()[-2]);
  grid_.work += touch_work + std::ssize(change.before.path) / 4;
  return change;
}

void Wires::rip(std::uint32_t net, SiteRange range, std::size_t extra) {
  Change& change = touch(net);
  const SitePath& trunk = wires_[net].trunk;
  const std::size_t end = trunk.size() - 1;
  auto& [first, last] = range;
  first -= std::min(first, extra);
  last += extra;
  while (first > 0 && (first < shortest_stump || is_via(trunk, first - 1, grid_))) --first;
  while (last < end && (last + shortest_stump > end || is_via(trunk, last + 1, grid_))) ++last;
  last = std::min(last, end);
  if (has_free_port(net, 0)) range = whole(net);
  if (change.is_ripped()) {
    if (first >= change.ripped.first && last <= change.ripped.last) return;
    range = {std::min(first, change.ripped.first), std::max(last, change.ripped.last)};
  }
  change.ripped = range;

  const auto clear = [&](Site site) {
    const Occupant occupant = grid_[site];
    if (occupant.index == net && occupant.use < Use::mixer) grid_.set(site, {});
  };
  SitePath& path = wires_[net].path;
  const auto begin = first == 0 ? path.begin() : std::ranges::find(path, trunk[first - 1]) + 1;
  const auto stop = last == end ? path.end() : std::find(begin, path.end(), trunk[last + 1]);
  std::for_each(begin, stop, clear);
  path.erase(begin, stop);
  for_each_tile(net, range, [&](const Block& tile) { grid_.for_each(tile, true, clear); });
  if (last == end) ports_[net] = {nowhere, nowhere};
}

void Wires::evict(Site site, std::size_t extra) {
  const Occupant occupant = grid_[site];
  if (occupant.use == Use::meander) cut_meander(site);
  if (occupant.use != Use::channel) return;
  const SitePath& trunk = wires_[occupant.index].trunk;
  for (std::size_t i = 0; i < trunk.size(); ++i) {
    bool has_site = trunk[i] == site;
    for_each_tile(occupant.index, {i, i},
                  [&](const Block& tile) { has_site |= tile.holds(grid_.cell(site)); });
    if (has_site) return rip(occupant.index, {i, i}, extra);
  }
}

bool Wires::splice(const Change& change, const SitePath& sites) {
  // The net's own meander may be in the way, and must be gone before the path has a site twice.
  for (const Site site : sites) {
    if (grid_[site].use == Use::meander) cut_meander(site);
  }
  const auto [first, last] = change.ripped;
  SitePath& trunk = wires_[change.net].trunk;
  SitePath& path = wires_[change.net].path;
  const auto gap = first == 0 ? path.begin() : std::ranges::find(path, trunk[first - 1]) + 1;
  path.insert(gap, sites.begin(), sites.end());
  const auto kept = trunk.erase(trunk.begin() + first, trunk.begin() + last + 1);
  trunk.insert(kept, sites.begin(), sites.end());
  return lay(change.net, {first, first + sites.size() - 1});
}

bool Wires::lay(std::uint32_t net, SiteRange range) {
  const SitePath& trunk = wires_[net].trunk;
  wires_[net].tally = tally_of(trunk, grid_, tiles_.via_reach);
  bool fits = true;
  const auto claim = [&](Site site) {
    if (grid_[site].use == Use::meander) cut_meander(site);
    fits = fits && grid_[site].use == Use::free;
    grid_.set(site, {Use::channel, static_cast<std::uint16_t>(net)});
  };
  for_each_tile(net, range, [&](const Block& tile) { grid_.for_each(tile, true, claim); });
  // Junctions and pins are their mixers', and the mouths of ports and centres of vias are claimed.
  const auto others = [&](std::uint32_t end) { return has_free_port(net, end) ? 1UL : 2UL; };
  for (std::size_t i = std::max(range.first, others(0));
       i <= range.last && i + others(1) < trunk.size(); ++i) {
    if (!is_via(trunk, i, grid_)) claim(trunk[i]);
  }
  note_ports(net);
  return fits;
}

void Wires::finish(bool kept) {
  kept ? grid_.keep() : grid_.undo();
  for (Change& change : std::span(changes_).first(touched_)) {
    if (!kept) std::swap(wires_[change.net], change.before);
    if (!kept && change.is_ripped()) note_ports(change.net);
    change_of_[change.net] = none;
  }
  touched_ = 0;
}

}  // namespace netlist::routing
