#include "netlist/route/finish/maze.h"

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
/// For each step between a port and where it is wished. Dearer than a step, which is then worth it.
constexpr int wish_price = 6;
/// For each step that is left. Dearer than a step, so paths are only nearly the cheapest, and are
/// found several times as fast.
constexpr int estimate_price = 5;
/// A search gives up after so many states, and so many more for each step that it may take.
constexpr int least_expansions = 20;
constexpr int maze_expansions_per_step = 6;
/// A path that may cross has a state for each site before it rises, above, and after it comes down.
constexpr int planes_of_states = 3;
/// The queue grows by more than it must, since the next estimates are only a little higher.
constexpr std::size_t spare_lists = 64;
/// Taking a state from the queue, in the grid's units of work.
constexpr int expansion_work = 10;

}  // namespace

Maze::Maze(Grid& grid, const Tiles& tiles)
    : grid_(grid),
      tiles_(tiles),
      steps_{1, grid.row(), -1, -grid.row()},
      visits_(static_cast<std::size_t>(grid.plane()) * (2 * grid.layers() - 1)) {}

void Maze::start(const MazeQuery& query, GridCell goal) {
  query_ = query;
  goal_ = goal;
  outside_price_ = static_cast<int>(query.outside * step_price);
  expansions_left_ = least_expansions + maze_expansions_per_step * query.most_steps;
  const Site heading = grid_.heading(query.before, query.first);
  visits_[query.first] = {++searches_, 0, query.first, 0, heading, 0};
  entries_.assign(1, {});
  heads_.clear();
  lowest_ = estimate_price * distance(goal_, grid_.cell(query.first));
  push(query.first, static_cast<int>(lowest_));
}

void Maze::push(State state, int estimate) {
  const auto list = static_cast<std::size_t>(estimate);
  if (list >= heads_.size()) heads_.resize(list + spare_lists);
  entries_.push_back({state, heads_[list]});
  heads_[list] = static_cast<std::int32_t>(entries_.size() - 1);
  lowest_ = std::min(lowest_, list);
}

Maze::State Maze::pop() {
  while (lowest_ < heads_.size() && expansions_left_ > 0) {
    if (heads_[lowest_] == 0) {
      ++lowest_;
      continue;
    }
    const Entry entry = entries_[heads_[lowest_]];
    heads_[lowest_] = entry.next;
    // A state that has been taken has a negative cost from then on, which nothing undercuts.
    if (visits_[entry.state].cost < 0) continue;
    grid_.work += expansion_work;
    --expansions_left_;
    return entry.state;
  }
  return 0;
}

void Maze::offer(State state, Visit visit) {
  const Site site = site_of(state);
  const Occupant occupant = grid_[site];
  if (!occupant.gives_way() && site != last_) return;
  const GridCell cell = grid_.cell(site);
  const int left = distance(goal_, cell);
  if (visit.steps + (last_ == 0 ? 0 : left) > query_.most_steps) return;
  if (occupant.use == Use::meander) visit.cost += maze_meander_price;
  if (!grid_.frame.holds(cell)) visit.cost += outside_price_;
  if (visits_[state].search == searches_ && visits_[state].cost <= visit.cost) return;
  visits_[state] = visit;
  push(state, visit.cost + estimate_price * left);
}

void Maze::step_from(State state) {
  const Visit here = visits_[state];
  visits_[state].cost = -1;
  for (const Site step : steps_) {
    if (step == -here.heading) continue;
    const int cost = here.cost + step_price + (step == here.heading ? 0 : maze_bend_price);
    offer(state + step, {searches_, cost, state, here.steps + 1, step, 0});
  }
}

void Maze::via_from(State state) {
  const Visit here = visits_[state];
  const int span = tiles_.via_reach + 1;
  for (const Site in : steps_) {
    if (in == -here.heading || !grid_[site_of(state) + in].gives_way()) continue;
    const GridCell from = grid_.cell(site_of(state));
    const GridCell next = grid_.cell(site_of(state) + in);
    const GridCell via = {from.x + span * (next.x - from.x), from.y + span * (next.y - from.y)};
    const Block tile = tiles_.via_block(via);
    const int price = price_of(tile);
    if (price < 0 || crosses_own_path(state, tile)) continue;
    const int cost = here.cost + maze_via_price + price + 2 * span * step_price;
    for (const Site out : steps_) {
      offer(state + grid_.plane() + span * (in + out),
            {searches_, cost, state, here.steps + 2 * span, out, grid_.site(via)});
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
        const Occupant occupant = grid_[grid_.site({x, y, layer})];
        if (!occupant.gives_way()) return -1;
        if (occupant.use == Use::meander) price += maze_meander_price;
      }
    }
  }
  return price + (outside_price_ == 0 ? 0 : outside_price_ * grid_.outside(tile));
}

bool Maze::crosses_own_path(State state, const Block& tile) const {
  // A cheap path that was in the tile before that would have stopped there.
  const int recent = 2 * (tile.width() + tile.height());
  for (int back = 0; back < recent && state != query_.first; ++back, state = visits_[state].from) {
    if (tile.holds(grid_.cell(site_of(state)))) return true;
    const Site via = visits_[state].via;
    if (via != 0 && tile.grown(tiles_.via_reach).holds(grid_.cell(via))) return true;
  }
  return false;
}

void Maze::trace(State last, SitePath& path) const {
  path.clear();
  for (State state = last; state != query_.first; state = visits_[state].from) {
    path.push_back(site_of(state));
    if (const Site via = visits_[state].via; via != 0) {
      const Site upper = via + grid_.plane();
      const bool rose = path.back() >= grid_.plane();
      path.insert(path.end(), {rose ? upper : via, rose ? via : upper});
    }
  }
  path.push_back(query_.first);
  std::ranges::reverse(path);
}

bool Maze::to_site(const MazeQuery& query, Site last, bool may_cross, SitePath& path) {
  last_ = last;
  start(query, grid_.cell(last));
  if (may_cross) expansions_left_ *= planes_of_states;
  for (State state = pop(); state != 0; state = pop()) {
    if (site_of(state) == last) {
      trace(state, path);
      return true;
    }
    if (may_cross && state < 2 * grid_.plane()) via_from(state);
    step_from(state);
  }
  return false;
}

bool Maze::to_port(const MazeQuery& query, GridCell wish,
                   const std::function<bool(const Block&)>& may_punch, SitePath& path) {
  last_ = 0;
  start(query, wish);
  int least = std::numeric_limits<int>::max();
  Site before = 0;
  Site mouth = 0;
  for (State state = pop(); state != 0 && std::cmp_less(lowest_, least); state = pop()) {
    const Visit& here = visits_[state];
    const GridCell cell = grid_.cell(state);
    const int way = here.cost + wish_price * distance(goal_, cell);
    for (const Site step : steps_) {
      if (step == -here.heading || !grid_[state + step].gives_way()) continue;
      const Block tile = tiles_.port_block(cell, grid_.cell(state + step));
      const int price = price_of(tile);
      const int cost = way + price + (step == here.heading ? 0 : maze_bend_price);
      if (price < 0 || cost >= least || crosses_own_path(state, tile) || !may_punch(tile)) {
        continue;
      }
      least = cost;
      before = state;
      mouth = state + step;
    }
    step_from(state);
  }
  if (mouth == 0) return false;
  trace(before, path);
  path.push_back(mouth);
  return true;
}

}  // namespace netlist::routing
