#include "netlist/route/finish/editor.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// For a step by which a trunk is longer than its drop allows, and for each droplet that it then
/// holds up. It raises every pressure above it.
constexpr double critical_step = 2;
constexpr double held_up_step = 0.5;
/// For any step of a link or outlet. With length to spare, it takes no more room than a meander.
constexpr double spare_step = 0.15;
/// A feed fills cells that are often of no other use.
constexpr double feed_step = 0.7;
/// Enough to straighten channels, and too little to decide anything else.
constexpr double bend_cost = 0.15;
/// Its tile, and a little more, so that a link drops its vias if it can.
constexpr double via_cost = 40;

/// Above this, the price of leaving the frame would only make the maze search wider.
constexpr double dearest_way_outside = 2;

/// The steps by which a net that is routed again may grow, besides those that its end has moved.
constexpr int most_detour = 8;
/// And so many more for each via that it could do without.
constexpr int via_detour = 10;
/// Sites that are ripped up beside those in a mixer's way: at least, and at most so many more.
constexpr std::size_t least_extra = 2;
constexpr std::size_t most_extra = 10;
/// An edit that would rip up more nets than this is hardly ever kept.
constexpr std::size_t most_ripped = 7;
/// A net heads for its trunk's site so far from the mixer, which is past the mixer's own tile.
constexpr std::size_t look_ahead = 8;

/// Solving the pressures, in the grid's units of work.
constexpr std::int64_t balance_work_per_net = 100;

}  // namespace

LayoutEditor::LayoutEditor(const Job& job, Start& start, std::uint64_t seed)
    : graph(job.graph),
      tiles(job.tiles),
      sites(start.sites),
      grid(start.grid),
      poses(start.poses),
      wires(job, start),
      urgency(graph.nets.size(), 1),
      random(seed),
      maze_(grid, tiles) {
  grid.keep();
}

int LayoutEditor::outside(const Pose& pose) const {
  int steps = 0;
  for (const Block& block : blocks_of(tiles, pose)) steps += grid.outside(block);
  return steps;
}

bool LayoutEditor::place_direct(const Change& change) {
  const Pose pose = {{change.wish.x, change.wish.y}, random.below(4)};
  const int between = std::max(
      1, tiles.port_spacing() - tiles.port_length + (sites.is_off_grid({change.net, 0}) ? 1 : 0));
  for (const std::uint32_t end : {0, 1}) {
    const GridCell mouth = pose.at({end == 0 ? -1 : between, 0});
    if (!wires.has_free_port(change.net, end) ||
        !grid.holds(tiles.port_block(pose.origin, mouth)) ||
        !wires.may_punch({change.net, end}, pose.origin, mouth)) {
      return false;
    }
  }
  found_.clear();
  for (int x = -1; x <= between; ++x) found_.push_back(grid.site(pose.at({x, 0})));
  return wires.splice(change, found_);
}

bool LayoutEditor::route(const Change& change, int detour) {
  if (wires.has_free_port(change.net, 0)) return place_direct(change);
  const Wire& wire = wires[change.net];
  const Net& net = graph.nets[change.net];
  // The site at an end of the net, and the one beside it.
  const auto terminal = [&](std::size_t end) {
    const SitePath& trunk = wire.trunk;
    if (net.mixers[end] == none) {
      return end == 0 ? std::pair(trunk[0], trunk[1]) : std::pair(trunk.back(), trunk.end()[-2]);
    }
    const Pose& pose = poses[net.mixers[end]];
    return std::pair(grid.site(pose.at(tiles.junction(wire.pins[end]))),
                     grid.site(pose.at(tiles.pin(wire.pins[end]))));
  };
  const auto [first, last] = change.ripped;
  int vias = 0;
  for (std::size_t i = first; wire.tally.vias > 0 && i <= last; ++i) {
    vias += changes_layer(wire.trunk, i, grid) ? 1 : 0;
  }
  const auto [before, start] =
      first == 0 ? terminal(0) : std::pair(wire.trunk[first - 2], wire.trunk[first - 1]);
  const MazeQuery query = {
      before, start,
      static_cast<int>(last - first) + vias * (2 * tiles.via_reach + via_detour) + detour,
      std::min(dearest_way_outside, penalties.outside), vias > 0 || change.net == escaping_};
  if (last + 1 < wire.trunk.size()) {
    if (!maze_.to_site(query, wire.trunk[last + 1], found_)) return false;
    found_.pop_back();
  } else if (wires.has_free_port(change.net, 1)) {
    const auto may_punch = [&](GridCell from, GridCell mouth) {
      return wires.may_punch({change.net, 1}, from, mouth);
    };
    if (!maze_.to_port(query, change.wish, may_punch, found_)) return false;
  } else {
    const auto [inner, entry] = terminal(1);
    if (!maze_.to_site(query, entry, found_)) return false;
    found_.push_back(inner);
  }
  first == 0 ? found_.insert(found_.begin(), before) : found_.erase(found_.begin());
  return wires.splice(change, found_);
}

void LayoutEditor::price(std::uint32_t net) {
  Wire& wire = wires[net];
  const auto steps = static_cast<double>(wire.tally.steps);
  wire.cost = bend_cost * static_cast<double>(wire.tally.bends) + via_cost * wire.tally.vias;
  if (graph.nets[net].has_set_length()) {
    const double excess = tiles.drop(graph.nets[net].role, wire.pins, wire.tally) - wire.wanted;
    wire.cost += spare_step * steps + (critical_step + held_up_step * criticalities_[net]) *
                                          std::max(0.0, excess) / static_cast<double>(tiles.pitch);
  } else {
    wire.cost += feed_step * steps;
  }
  wire.outside = 0;
  wires.for_each_tile(net, wires.whole(net),
                      [&](const Block& tile) { wire.outside += grid.outside(tile); });
  for (const Site site : wire.trunk) wire.outside += grid.frame.holds(grid.cell(site)) ? 0 : 1;
  wire.cost += penalties.outside * wire.outside + penalties.missing * urgency[net] * wire.missing;
  grid.work += std::ssize(wire.trunk);
}

bool LayoutEditor::mend(int detour, double allowance) {
  std::vector<const Change*> ripped;
  for (const Change& change : wires.changes()) {
    if (change.is_ripped()) ripped.push_back(&change);
  }
  if (ripped.size() > most_ripped) return false;
  // Links go first, since a port can stand anywhere; and short stretches before long ones.
  std::ranges::sort(ripped, {}, [&](const Change* change) {
    return std::tuple(wires.has_free_port(change->net, 1),
                      change->ripped.last - change->ripped.first, change->net);
  });
  // No net costs less than nothing, so the edit is lost as soon as the new ones cost too much.
  const auto exceeds = [&](double cost) {
    for (const Change& change : wires.changes()) cost -= change.before.cost;
    return cost > allowance;
  };
  double cost = 0;
  for (const Change* change : ripped) {
    if (!route(*change, most_detour + detour)) return false;
    if (wires[change->net].tally.vias > change->before.tally.vias && change->net != escaping_) {
      return false;
    }
    wires[change->net].missing = 0;
    price(change->net);
    cost += wires[change->net].cost;
    if (exceeds(cost)) return false;
  }
  cost = 0;
  for (const Change& change : wires.changes()) {
    wires.fit_meander(change.net, random);
    price(change.net);
    cost += wires[change.net].cost;
    if (exceeds(cost)) return false;
  }
  return true;
}

bool LayoutEditor::is_clear_of_mixers(std::uint32_t mixer, const Pose& pose) {
  bool clear = true;
  for (const Block& block : blocks_of(tiles, pose)) {
    grid.work += 4 + block.area() / 4;
    if (!clear || !grid.holds(block)) return false;
    grid.for_each(block, false, [&](Site site) {
      clear = clear && (grid[site].use < Use::mixer ||
                        grid[site] == Occupant{Use::mixer, static_cast<std::uint16_t>(mixer)});
    });
  }
  return clear;
}

void LayoutEditor::rip_ends(std::uint32_t mixer, std::size_t extra) {
  for (const auto [net, end] : graph.ends[mixer]) {
    // From the mixer's old place to where the trunk is nearest its new one.
    const SitePath& trunk = wires[net].trunk;
    const GridCell junction = poses[mixer].at(tiles.junction(wires[net].pins[end]));
    const auto away = [&](Site site) { return distance(grid.cell(site), junction); };
    const std::size_t nearest = std::ranges::min_element(trunk, {}, away) - trunk.begin();
    const std::size_t last = trunk.size() - 1;
    const bool follows = graph.nets[net].role == Role::feed && wires.has_free_port(net, 1);
    wires.rip(net, end == 1 ? SiteRange{nearest, last} : SiteRange{0, follows ? last : nearest},
              extra);
    if (follows || away(trunk[last]) > std::ssize(trunk) + 2) wires.touch(net).wish = junction;
  }
}

void LayoutEditor::choose_pins(std::uint32_t mixer, int swaps) {
  for (const int first : {0, 2}) {
    const std::array ends = {graph.ends[mixer][first], graph.ends[mixer][first + 1]};
    // How much nearer the first pin is than the second, to where a net heads.
    const auto leaning = [&](NetEnd end) {
      const SitePath& trunk = wires[end.net].trunk;
      const std::size_t along = std::min(trunk.size() - 2, look_ahead);
      const GridCell ahead = grid.cell(trunk[end.end == 0 ? along : trunk.size() - 1 - along]);
      return distance(ahead, poses[mixer].at(tiles.pin(first + 1))) -
             distance(ahead, poses[mixer].at(tiles.pin(first)));
    };
    const int gain = leaning(ends[0]) - leaning(ends[1]);
    bool straight = gain == 0 ? wires[ends[0].net].pins[ends[0].end] == first : gain > 0;
    if ((swaps & (1 + first / 2)) != 0) straight = !straight;
    wires[ends[0].net].pins[ends[0].end] = static_cast<std::uint8_t>(first + (straight ? 0 : 1));
    wires[ends[1].net].pins[ends[1].end] = static_cast<std::uint8_t>(first + (straight ? 1 : 0));
  }
}

void LayoutEditor::invite_neighbours(const Block& vacated) {
  grid.for_each(vacated.grown(1), false, [&](Site site) {
    const Occupant near = grid[site];
    const bool is_net = near.use == Use::channel || near.use == Use::meander;
    if (is_net && wires[near.index].missing > 0) wires.touch(near.index);
  });
}

void LayoutEditor::move_mixer(std::uint32_t mixer, const Pose& pose, int swaps, double allowance) {
  if (!is_clear_of_mixers(mixer, pose)) return;
  const Pose before = std::exchange(poses[mixer], pose);
  const std::size_t extra = least_extra + random.below(most_extra);
  rip_ends(mixer, extra);
  for (const Block& block : blocks_of(tiles, before)) {
    grid.for_each(block, false, [&](Site site) { grid.set(site, {}); });
  }
  for (const Block& block : blocks_of(tiles, pose)) {
    grid.for_each(block, false, [&](Site site) {
      wires.evict(site, extra);
      grid.set(site, {Use::mixer, static_cast<std::uint16_t>(mixer)});
    });
  }
  invite_neighbours(tiles.body_block(before));
  choose_pins(mixer, swaps);
  allowance += penalties.outside * (outside(before) - outside(pose));
  const bool kept = mend(distance(before.origin, pose.origin), allowance);
  if (!kept) poses[mixer] = before;
  wires.finish(kept);
}

void LayoutEditor::reroute(std::uint32_t net, SiteRange range, GridCell wish, double allowance) {
  wires.for_each_tile(net, range, [&](const Block& tile) { invite_neighbours(tile); });
  wires.rip(net, range, 0);
  const GridCell before = std::exchange(wires.touch(net).wish, wish);
  wires.finish(mend(distance(before, wish), allowance));
}

void LayoutEditor::escape(std::uint32_t net, GridCell wish, double allowance) {
  escaping_ = may_add_vias ? net : none;
  reroute(net, wires.whole(net), wish, allowance);
  escaping_ = none;
}

void LayoutEditor::regrow(std::uint32_t net, bool afresh, Site site, double allowance) {
  wires.touch(net);
  if (afresh) wires.strip(net);
  if (grid[site].use == Use::meander) wires.cut_meander(site);
  wires.finish(mend(0, allowance));
}

void LayoutEditor::rebalance() {
  const auto nets = static_cast<std::uint32_t>(graph.nets.size());
  std::vector<double> least(nets);
  std::vector<double> steps(nets);
  for (std::uint32_t net = 0; net < nets; ++net) {
    least[net] = wires.drop_of(net, wires[net].tally);
    steps[net] = static_cast<double>(wires[net].tally.steps);
  }
  Balance balanced = balance(graph, tiles, least);
  pressures_ = std::move(balanced.pressures);
  criticalities_ = criticalities(graph, steps, tiles.delays());
  grid.work += balance_work_per_net * nets;
  for (std::uint32_t net = 0; net < nets; ++net) {
    if (!graph.nets[net].has_set_length()) continue;
    Wire& wire = wires[net];
    const bool critical = balanced.drops[net] - least[net] < negligible_um;
    wire.wanted = critical && graph.nets[net].role == Role::link ? 0 : balanced.drops[net];
    for (const Site site : SitePath(wire.path)) {
      if (grid[site].use == Use::meander && !grid.frame.holds(grid.cell(site))) {
        wires.cut_meander(site);
      }
    }
  }
  for (std::uint32_t net = 0; net < nets; ++net) {
    wires.fit_meander(net, random);
    price(net);
  }
  wires.finish(true);
}

Layout LayoutEditor::layout() const {
  Block all;
  for (const Pose& pose : poses) all.take(tiles.body_block(pose));
  for (std::uint32_t net = 0; net < graph.nets.size(); ++net) {
    for (const Site site : wires[net].path) {
      all.take(block_between(grid.cell(site), grid.cell(site)));
    }
    wires.for_each_tile(net, wires.whole(net), [&](const Block& tile) { all.take(tile); });
  }
  const auto frame = sites.floor ? std::optional(sites.floor->frame) : std::nullopt;
  return {poses, pressures_, wires.routes(), all, frame};
}

}  // namespace netlist::routing
