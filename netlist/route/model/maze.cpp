#include "netlist/route/model/maze.h"

#include <algorithm>
#include <limits>

namespace netlist::routing {
namespace {

constexpr int step_price = 4;
/// Straight channels look planned, and leave meanders long sides to grow from.
constexpr int maze_bend_price = 2;
/// A meander that is cut must find other room.
constexpr int maze_meander_price = 4;
/// Longer than most detours on a compact chip, so that a link stays on layer 0 if it can.
constexpr int maze_via_price = 12 * step_price;
/// A net that must cross stays above for as long as it can, where its meander has room.
constexpr int upper_discount = 1;
/// For each step between a port and where it is wished. Dearer than a step, which is then worth it.
constexpr int wish_price = 6;
/// For each step that is left. Dearer than a step, so paths are only nearly the cheapest, and are
/// found several times as fast.
constexpr int estimate_price = 5;
/// A search gives up after so many sites, and so many more for each step that it may take.
constexpr int least_expansions = 20;
constexpr int maze_expansions_per_step = 6;
/// A path that may cross has two layers to search, and its vias' ways in and out.
constexpr int crossing_expansions = 3;
/// The queue grows by more than it must, since the next estimates are only a little higher.
constexpr std::size_t spare_lists = 64;
/// Taking a site from the queue, in the grid's units of work.
constexpr int expansion_work = 10;

}  // namespace

Maze::Maze(Grid& grid, const Tiles& tiles, const Tolls* tolls)
    : grid_(grid),
      tiles_(tiles),
      tolls_(tolls),
      steps_{1, grid.row(), -1, -grid.row()},
      visits_(grid.size()),
      via_prices_(grid.layers() > 1 ? grid.plane() : 0) {}

void Maze::start(const MazeQuery& query, GridCell goal) {
  query_ = query;
  goal_ = goal;
  outside_price_ = static_cast<int>(query.outside * step_price);
  expansions_left_ = least_expansions + maze_expansions_per_step * query.most_steps;
  if (query.may_cross) expansions_left_ *= crossing_expansions;
  if (tolls_ != nullptr) expansions_left_ = std::numeric_limits<int>::max();
  const Site heading = grid_.heading(query.before, query.first);
  visits_[query.first] = {++searches_, 0, query.first, 0, heading, 0};
  entries_.assign(1, {});
  heads_.clear();
  lowest_ = estimate_price * distance(goal_, grid_.cell(query.first));
  push(query.first, static_cast<int>(lowest_));
}

void Maze::push(Site site, int estimate) {
  const auto list = static_cast<std::size_t>(estimate);
  if (list >= heads_.size()) heads_.resize(list + spare_lists);
  entries_.push_back({site, heads_[list]});
  heads_[list] = static_cast<std::int32_t>(entries_.size() - 1);
  lowest_ = std::min(lowest_, list);
}

Site Maze::pop() {
  while (lowest_ < heads_.size() && expansions_left_ > 0) {
    if (heads_[lowest_] == 0) {
      ++lowest_;
      continue;
    }
    const Entry entry = entries_[heads_[lowest_]];
    heads_[lowest_] = entry.next;
    // A site that has been taken has a negative cost from then on, which nothing undercuts.
    if (visits_[entry.site].cost < 0) continue;
    grid_.work += expansion_work;
    --expansions_left_;
    return entry.site;
  }
  return 0;
}

int Maze::toll(Site site) const {
  if (tolls_ != nullptr) return tolls_->at(site);
  return grid_[site].use == Use::meander ? maze_meander_price : 0;
}

void Maze::offer(Site site, Visit visit) {
  if (!grid_[site].gives_way() && site != last_) return;
  const GridCell cell = grid_.cell(site);
  const int left = distance(goal_, cell);
  if (visit.steps + (last_ == 0 ? 0 : left) > query_.most_steps) return;
  visit.cost += toll(site);
  if (!grid_.frame.holds(cell)) visit.cost += outside_price_;
  if (cell.layer > 0) visit.cost -= upper_discount;
  if (visits_[site].search == searches_ && visits_[site].cost <= visit.cost) return;
  visits_[site] = visit;
  push(site, visit.cost + estimate_price * left + (cell.layer == goal_.layer ? 0 : maze_via_price));
}

void Maze::step_from(Site site) {
  if (query_.may_cross) via_from(site);
  const Visit here = visits_[site];
  visits_[site].cost = -1;
  for (const Site step : steps_) {
    if (step == -here.heading) continue;
    const int cost = here.cost + step_price + (step == here.heading ? 0 : maze_bend_price);
    offer(site + step, {searches_, cost, site, here.steps + 1, step, 0});
  }
}

void Maze::via_from(Site site) {
  const Visit here = visits_[site];
  const int span = tiles_.via_reach + 1;
  for (const Site in : steps_) {
    if (in == -here.heading || !grid_[site + in].gives_way()) continue;
    const GridCell from = grid_.cell(site);
    const GridCell next = grid_.cell(site + in);
    const GridCell via = {from.x + span * (next.x - from.x), from.y + span * (next.y - from.y)};
    const Block tile = tiles_.via_block(via);
    if (!grid_.holds(tile)) continue;
    auto& [search, price] = via_prices_[grid_.site(via)];
    if (std::exchange(search, searches_) != searches_) price = price_of(tile);
    if (price < 0) continue;
    const int cost = here.cost + maze_via_price + price + 2 * span * step_price;
    const Site beyond = site + (from.layer == 0 ? grid_.plane() : -grid_.plane()) + span * in;
    const auto gains = [&](Site out) {
      const Visit& known = visits_[beyond + span * out];
      return known.search != searches_ || known.cost > cost;
    };
    if (std::ranges::none_of(steps_, gains) || crosses_own_path(site, tile)) continue;
    for (const Site out : steps_) {
      offer(beyond + span * out,
            {searches_, cost, site, here.steps + 2 * span, out, grid_.site(via)});
    }
  }
}

int Maze::price_of(const Block& tile) {
  if (!grid_.holds(tile)) return -1;
  int price = 0;
  for (int layer = 0; layer < grid_.layers(); ++layer) {
    for (int y = tile.top; y <= tile.bottom; ++y) {
      grid_.work += 1;
      for (int x = tile.left; x <= tile.right; ++x) {
        const Site site = grid_.site({x, y, layer});
        if (!grid_[site].gives_way()) return -1;
        price += toll(site);
      }
    }
  }
  return price + (outside_price_ == 0 ? 0 : outside_price_ * grid_.outside(tile));
}

bool Maze::crosses_own_path(Site site, const Block& tile) const {
  // A cheap path that was in the tile before that would have stopped there.
  const int recent = 2 * (tile.width() + tile.height());
  for (int back = 0; back < recent && site != query_.first; ++back, site = visits_[site].from) {
    if (tile.holds(grid_.cell(site))) return true;
    const Site via = visits_[site].via;
    if (via != 0 && tile.grown(tiles_.via_reach).holds(grid_.cell(via))) return true;
  }
  return false;
}

void Maze::trace(Site last, SitePath& path) const {
  path.clear();
  for (Site site = last; site != query_.first; site = visits_[site].from) {
    path.push_back(site);
    if (const Site via = visits_[site].via; via != 0) {
      const Site upper = via + grid_.plane();
      const bool rose = path.back() >= grid_.plane();
      path.insert(path.end(), {rose ? upper : via, rose ? via : upper});
    }
  }
  path.push_back(query_.first);
  std::ranges::reverse(path);
}

bool Maze::to_site(const MazeQuery& query, Site last, SitePath& path) {
  last_ = last;
  start(query, grid_.cell(last));

  Site site = pop();
  for (; site != 0 && site != last; site = pop()) step_from(site);
  if (site != 0) trace(site, path);
  return site != 0;
}

bool Maze::to_port(const MazeQuery& query, GridCell wish,
                   const std::function<bool(GridCell, GridCell)>& may_punch, SitePath& path) {
  last_ = 0;
  start(query, wish);
  int least = std::numeric_limits<int>::max();
  Site before = 0;
  Site mouth = 0;
  for (Site site = pop(); site != 0 && std::cmp_less(lowest_, least); site = pop()) {
    const Visit& here = visits_[site];
    const GridCell cell = grid_.cell(site);
    const int way = here.cost + wish_price * distance(goal_, cell);
    for (const Site step : steps_) {
      if (cell.layer > 0 || step == -here.heading || !grid_[site + step].gives_way()) continue;
      const Block tile = tiles_.port_block(cell, grid_.cell(site + step));
      const int price = price_of(tile);
      const int cost = way + price + (step == here.heading ? 0 : maze_bend_price);
      if (price < 0 || cost >= least || crosses_own_path(site, tile) ||
          !may_punch(cell, grid_.cell(site + step))) {
        continue;
      }
      least = cost;
      before = site;
      mouth = site + step;
    }
    step_from(site);
  }
  if (mouth == 0) return false;
  trace(before, path);
  path.push_back(mouth);
  return true;
}

}  // namespace netlist::routing
