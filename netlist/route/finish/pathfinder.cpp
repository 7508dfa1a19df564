#include "netlist/route/finish/pathfinder.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace netlist::routing {
namespace {

// Prices, in steps of a net that holds nothing up.
/// Straight channels leave meanders long sides to grow from.
constexpr float bend_price = 0.4F;
/// A via is punched by hand, so a net goes far round to do without two.
constexpr float via_price = 20;
/// Layer 1 is for crossing, and a net that stays on it is in the way of the next one's.
constexpr float upper_price = 0.05F;
/// A meander that is cut must find other room.
constexpr float meander_price = 1.5F;
/// Sharing starts cheap, so that nets learn where others want to go, and gets dearer each round.
constexpr float first_sharing_price = 0.5F;
/// Among nets that have their ways already, a newcomer should disturb few.
constexpr float settled_sharing_price = 4;
constexpr float sharing_growth = 1.2F;
constexpr float dearest_sharing = 1000;
constexpr float history_price = 0.6F;
/// Only history tells a net that it runs into itself, so it must keep up with the price of sharing.
constexpr float history_share = 0.02F;
/// Over 1, so paths are only nearly the cheapest, and are found several times as fast.
constexpr float estimate_weight = 1.15F;

constexpr int most_rounds = 400;
/// Nets that share nothing are routed again in every so many rounds, to take ways that have come
/// free.
constexpr int rounds_between_all = 8;
constexpr int expansions_per_step = 60;

}  // namespace

PathFinder::PathFinder(const Grid& grid, int via_reach)
    : grid_(grid),
      via_reach_(via_reach),
      steps_{1, grid.row(), -1, -grid.row()},
      visits_(static_cast<std::size_t>(grid.plane()) * grid.layers()),
      users_(visits_.size()),
      history_(visits_.size()) {}

float PathFinder::toll(Site site) const {
  const Use use = grid_[site].use;
  if (use > Use::meander) return -1;
  if (sharing_price_ == 0) return use == Use::meander ? meander_price : 0;
  return history_[site] + sharing_price_ * static_cast<float>(users_[site]) * (1 + history_[site]);
}

float PathFinder::tile_toll(Site via) const {
  const Block tile = tile_at(via);
  if (!grid_.holds(tile)) return -1;
  float sum = 0;
  for (int y = tile.top; y <= tile.bottom; ++y) {
    for (Site site = grid_.site({tile.left, y}), last = site + tile.width(); site < last; ++site) {
      const float lower = toll(site);
      const float upper = toll(site + grid_.plane());
      if (lower < 0 || upper < 0) return -1;
      sum += lower + upper;
    }
  }
  return sum;
}

void PathFinder::offer(Site site, Visit visit) {
  const float price = toll(site);
  if (price < 0) return;
  visit.cost += price;
  Visit& known = visits_[site];
  if (known.search == searches_ && (known.is_done || known.cost <= visit.cost)) return;
  known = visit;
  const GridCell cell = grid_.cell(site);
  const int steps = goal_.steps_to(cell);
  const bool is_on_other_layer = cell.layer != grid_.cell(query_.goals[0]).layer;
  queue_.emplace_back(visit.cost + estimate_weight * query_.step_cost * static_cast<float>(steps) +
                          (is_on_other_layer ? via_price : 0),
                      site);
  std::ranges::push_heap(queue_, std::greater());
}

void PathFinder::offer_vias(Site site, const Visit& here) {
  const int span = via_reach_ + 1;
  const GridCell cell = grid_.cell(site);
  const Site across = cell.layer == 0 ? grid_.plane() : -grid_.plane();
  for (const Site in : steps_) {
    // Two vias in a row would overlap at a corner.
    if (in == -here.heading || (here.via != 0 && in != here.heading) || toll(site + in) < 0) {
      continue;
    }
    const GridCell next = grid_.cell(site + in);
    const GridCell centre = {cell.x + span * (next.x - cell.x), cell.y + span * (next.y - cell.y)};
    if (!grid_.inside().holds(centre)) continue;
    const Site via = site + span * in;
    const float least = here.cost + via_price + 2 * static_cast<float>(span) * query_.step_cost;
    const float price = tile_toll(via);
    for (const Site out : steps_) {
      if (price >= 0) offer(via + across + span * out, {searches_, least + price, site, out, via});
    }
  }
}

bool PathFinder::search(const Query& query, SitePath& path) {
  query_ = query;
  goal_ = block_between(grid_.cell(query.goals.front()), grid_.cell(query.goals.back()));
  ++searches_;
  queue_.clear();
  for (const Site start : query.starts) {
    offer(start, {searches_, 0, 0, query.before == 0 ? 0 : grid_.heading(query.before, start)});
  }
  for (std::int64_t left = query.most_expansions; !queue_.empty() && left > 0;) {
    std::ranges::pop_heap(queue_, std::greater());
    Site site = queue_.back().second;
    queue_.pop_back();
    if (std::exchange(visits_[site].is_done, true)) continue;
    ++work;
    --left;
    if (std::ranges::count(query.goals, site) > 0) {
      const auto first = std::ssize(path);
      for (; site != 0; site = visits_[site].from) {
        path.push_back(site);
        const Site via = visits_[site].via;
        if (via != 0) {
          path.insert(path.end(),
                      {via + (via < grid_.plane() ? grid_.plane() : -grid_.plane()), via});
        }
      }
      std::reverse(path.begin() + first, path.end());
      return true;
    }
    const Visit here = visits_[site];
    const float step_cost = here.cost + query.step_cost + (site < grid_.plane() ? 0 : upper_price);
    for (const Site step : steps_) {
      if (step != -here.heading) {
        offer(site + step,
              {searches_, step_cost + (step == here.heading ? 0 : bend_price), site, step});
      }
    }
    if (grid_.layers() > 1) offer_vias(site, here);
  }
  return false;
}

bool PathFinder::extend(SitePath& path, Site goal, int most_steps) {
  const Site start = path.back();
  path.pop_back();
  return search(
      {{&start, 1}, path.back(), {&goal, 1}, 1, std::int64_t{expansions_per_step} * most_steps},
      path);
}

void PathFinder::add_users(const SitePath& path, int users) {
  for_each_site(path,
                [&](Site site) { users_[site] = static_cast<std::int16_t>(users_[site] + users); });
}

bool PathFinder::raise_history(const SitePath& path) {
  bool shares = false;
  // A junction is the end of two nets, and closed to all others.
  for_each_site(path, [&](Site site) {
    if (users_[site] < 2 || grid_[site].use != Use::free) return;
    history_[site] +=
        (history_price + history_share * sharing_price_) / static_cast<float>(users_[site]);
    shares = true;
  });
  return shares;
}

bool PathFinder::connect(const Connection& connection, SitePath& path) {
  const auto& [ends, step_cost, waypoint] = connection;
  path = {ends[0].inner};
  Query query = {ends[0].entries, ends[0].inner, ends[1].entries, step_cost, std::ssize(visits_)};
  SitePath first_leg;
  if (waypoint != 0) {
    query.goals = {&waypoint, 1};
    if (!search(query, path)) return false;
    first_leg = path;
    path.pop_back();
    query.starts = query.goals;
    query.before = path.back();
    query.goals = ends[1].entries;
  }
  add_users(first_leg, 1);
  const bool is_found = search(query, path);
  add_users(first_leg, -1);
  path.push_back(ends[1].inner);
  return is_found;
}

bool PathFinder::negotiate(const std::vector<Connection>& connections, std::vector<SitePath>& paths,
                           std::int64_t most_work) {
  most_work += work;
  const bool is_fresh = paths.empty();
  paths.resize(connections.size());
  std::ranges::fill(users_, 0);
  std::ranges::fill(history_, 0);
  std::vector<bool> shares;
  for (const SitePath& path : paths) {
    add_users(path, 1);
    shares.push_back(path.empty());
  }
  const auto is_settled = [&] { return std::ranges::count(shares, true) == 0; };
  sharing_price_ = is_fresh ? first_sharing_price : settled_sharing_price;
  for (int round = 0; round < most_rounds && work < most_work && !is_settled(); ++round) {
    const bool routes_all =
        is_fresh && round % rounds_between_all == 0 && sharing_price_ < dearest_sharing;
    for (std::size_t net = 0; net < connections.size(); ++net) {
      if (!shares[net] && !routes_all) continue;
      add_users(paths[net], -1);
      if (!connect(connections[net], paths[net])) return false;
      add_users(paths[net], 1);
    }
    for (std::size_t net = 0; net < connections.size(); ++net) {
      shares[net] = raise_history(paths[net]);
    }
    sharing_price_ = std::min(dearest_sharing, sharing_price_ * sharing_growth);
  }
  sharing_price_ = 0;
  return is_settled();
}

}  // namespace netlist::routing
