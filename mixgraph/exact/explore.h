// Goes through every graph that a pool allows, up to a number of mixers.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_set>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/exact/space.h"

namespace mixgraph {

/// The most droplets that a pool may have here.
inline constexpr std::size_t max_explored_droplets = 256;

/// The droplets to start from, of which a graph may use some.
struct Start {
  /// Of each fluid.
  std::vector<std::int64_t> droplets;
  std::int64_t max_used = 0;
  std::optional<std::int64_t> max_reactant = std::nullopt;
};

struct Explored {
  std::optional<MixingGraph> graph;
  /// Without a graph: why there might still be one.
  bool needs_work = false;
  bool needs_mixers = false;
  bool needs_bits = false;
  /// A graph was passed over for its crossings. Another wiring of the same mixes might have none.
  bool needs_crossing = false;
};

/// The problem and the grid must outlive it.
template <class Value>
class Explorer {
 public:
  Explorer(const Problem& problem, const Grid& grid, int max_depth)
      : problem_(problem), grid_(grid), space_(problem, grid, max_depth) {
    for (std::uint32_t t = 0; t < problem.targets.size(); ++t) {
      wanted_.insert(wanted_.end(), problem.targets[t].droplets,
                     {t, Value::of(grid.targets[t].low), Value::of(grid.targets[t].high)});
    }
  }

  /// Depth first. What fails is remembered, so it pays to raise `max_mixers` one at a time.
  Explored exhaust(const Start& start, int max_mixers, Budget& budget) {
    const Pool pool = begin(start, budget);
    Explored explored;
    const int needed = space_.mixers_needed(pool);
    if (needed <= max_mixers && descend(pool, needed, max_mixers, explored.needs_mixers)) {
      explored.graph = graph();
    } else {
      explored.needs_work = budget.exhausted();
      explored.needs_mixers |= max_mixers < needed && needed < endless;
      explored.needs_bits = off_grid_;
      explored.needs_crossing = crossings_ > 0;
    }
    return explored;
  }

  /// A beam, for where that is too slow. It proves nothing, and may give an empty graph.
  MixingGraph probe(const Start& start, int max_mixers, std::size_t width, Budget& budget) {
    struct State {
      double score;
      std::size_t parent;
      Step step;
      Pool pool;
    };
    std::vector<std::vector<State>> generations = {{{0, 0, {}, begin(start, budget)}}};
    std::unordered_set<std::uint64_t> seen;
    std::vector<Mix> mixes;
    Pool child;
    for (int left = max_mixers; left > 0 && !generations.back().empty() && !budget.exhausted();
         --left) {
      std::vector<State> next;
      double bar = HUGE_VAL;
      const auto trim = [&] {
        sort_by(next, &State::score);
        if (next.size() > width) bar = next[width].score;
        next.resize(std::min(width, next.size()));
      };
      for (std::size_t parent = 0; parent < generations.back().size() && !budget.exhausted();
           ++parent) {
        const Pool pool = std::move(generations.back()[parent].pool);
        list_mixes(pool, left, mixes);
        for (const Mix mix : mixes) {
          const int needed = try_mix(pool, mix, child);
          if (needed >= left) continue;
          const Step step{pool[mix.a], pool[mix.b]};
          if (needed == 0 && deliver(child)) {
            path_ = {step};
            for (std::size_t l = generations.size() - 1, at = parent; l > 0;
                 at = generations[l--][at].parent) {
              path_.insert(path_.begin(), generations[l][at].step);
            }
            return graph();
          }
          budget.spend(std::ssize(child) * std::ssize(problem_.targets) * lane_work / 8 + 10);
          const double score = 4 * needed + space_.distance(child);
          if (score >= bar || !seen.insert(key_of(child).first).second) continue;
          next.push_back({score, parent, step, child});
          if (next.size() == 2 * width) trim();
        }
      }
      trim();
      seen.clear();
      generations.push_back(std::move(next));
    }
    return {};
  }

 private:
  using Pool = typename Space<Value>::Pool;
  using Step = std::array<Droplet<Value>, 2>;

  static constexpr std::int64_t lane_work = 1 + sizeof(Value) / 16;

  struct Wanted {
    std::uint32_t target;
    Value low;
    Value high;
  };

  struct Frame {
    std::vector<Mix> mixes;
    Pool child;
  };

  Pool begin(const Start& start, Budget& budget) {
    budget_ = &budget;
    max_used_ = start.max_used;
    max_reactant_ = start.max_reactant;
    start_.clear();
    fluids_.clear();
    path_.clear();
    for (std::uint32_t f = 0; f < start.droplets.size(); ++f) {
      // Inputs that are alike in value and weight are one to the search.
      std::uint32_t first = 0;
      while (grid_.fluids[first] != grid_.fluids[f] ||
             problem_.fluids[first].weight != problem_.fluids[f].weight) {
        ++first;
      }
      start_.insert(start_.end(), static_cast<std::size_t>(start.droplets[f]),
                    {Value::of(grid_.fluids[f]), -1 - static_cast<int>(first)});
      fluids_.resize(start_.size(), f);
    }
    counts_inputs_ = max_used_ < std::ssize(start_) || max_reactant_;
    total_weight_ = 0;
    for (Droplet<Value>& droplet : start_) {
      total_weight_ += weight(droplet);
      if (!counts_inputs_) droplet.tag = 0;
    }
    Pool pool = start_;
    sort_by(pool, std::identity());
    budget.spend(20 + std::ssize(pool) * 4);
    return pool;
  }

  [[nodiscard]] std::int64_t weight(const Droplet<Value>& droplet) const {
    return droplet.tag < 0 ? problem_.fluids[static_cast<std::size_t>(-1 - droplet.tag)].weight : 0;
  }

  /// The inputs that have been mixed, and those that `kept` picks, keep the caps.
  template <class Kept>
  [[nodiscard]] bool within_caps(const Pool& pool, const Kept& kept) const {
    if (!counts_inputs_) return true;
    std::int64_t used = std::ssize(pool);
    std::int64_t reactant = total_weight_;
    for (std::size_t i = 0; i < pool.size(); ++i) {
      if (pool[i].tag >= 0 || kept(i)) continue;
      --used;
      reactant -= weight(pool[i]);
    }
    return used <= max_used_ && reactant <= max_reactant_.value_or(reactant);
  }

  [[nodiscard]] TranspositionTable::Key key_of(const Pool& pool) const {
    const auto salt = static_cast<std::uint64_t>(counts_inputs_ ? max_used_ : 0);
    TranspositionTable::Key key{salt, ~salt};
    for (const Droplet<Value>& droplet : pool) {
      auto hash = static_cast<std::uint64_t>(droplet.tag) * 0x9E3779B97F4A7C15;
      for (const auto lane : droplet.value.at) {
        hash = scramble(hash + static_cast<std::uint64_t>(lane) + 1);
      }
      key = {key.first + hash, key.second + hash * (hash >> 29 | 1)};
    }
    return key;
  }

  bool list_mixes(const Pool& pool, int left, std::vector<Mix>& mixes) {
    const bool cut = space_.list_mixes(pool, left, mixes);
    budget_->spend(10 + space_.pairs_listed() *
                            (2 + std::ssize(pool) / 4 + std::ssize(problem_.targets) / 6) *
                            lane_work);
    return cut;
  }

  /// The mixers that are needed after a mix; `endless` if it cannot be made or leads nowhere.
  int try_mix(const Pool& pool, Mix mix, Pool& child) {
    if (!pool[mix.a].value.has_mean(pool[mix.b].value)) {
      off_grid_ = true;
      return endless;
    }
    budget_->spend(
        (3 + std::ssize(pool) * (Value::size > 1 ? std::ssize(problem_.targets) : 2) / 3) *
        lane_work);
    space_.mix(pool, mix, child);
    return within_caps(child, [](std::size_t) { return false; }) ? space_.mixers_needed(child)
                                                                 : endless;
  }

  /// Whether the path's graph must be planar, and is not.
  bool crosses() {
    if (!problem_.limits.planar) return false;
    budget_->spend(100 + 40 * std::ssize(path_));
    if (is_planar(graph())) return false;
    ++crossings_;
    return true;
  }

  /// Sets `cut` if more mixers might have helped.
  bool descend(const Pool& pool, int needed, int left, bool& cut) {
    const std::size_t crossings = crossings_;
    if (needed == 0 && deliver(pool)) return !crosses();
    cut |= left == 0;
    if (left == 0 || budget_->exhausted()) return false;
    const TranspositionTable::Key key = key_of(pool);
    const int failed_with = failed_.mixers(key);
    budget_->spend(6 + std::ssize(pool) * lane_work / 3);
    cut |= left <= failed_with && failed_with < endless;
    if (left <= failed_with) return false;
    if (frames_.size() == path_.size()) frames_.emplace_back();
    auto& [mixes, child] = frames_[path_.size()];
    bool cut_below = list_mixes(pool, left, mixes);
    for (const Mix mix : mixes) {
      const int after = try_mix(pool, mix, child);
      cut_below |= left <= after && after < endless;
      if (left <= after) continue;
      path_.push_back({pool[mix.a], pool[mix.b]});
      if (descend(child, after, left - 1, cut_below)) return true;
      path_.pop_back();
    }
    // A crossing depends on the way to a pool, so it says nothing against the pool.
    if (!budget_->exhausted() && crossings_ == crossings) {
      failed_.record(key, cut_below ? left : endless);
    }
    cut |= cut_below;
    return false;
  }

  bool augment(const Pool& pool, std::size_t droplet, std::vector<bool>& seen) {
    budget_->spend(std::ssize(wanted_) * lane_work / 2);
    for (const bool displace : {false, true}) {
      for (std::size_t w = 0; w < wanted_.size(); ++w) {
        if (seen[w] || (served_by_[w] < pool.size()) != displace ||
            !pool[droplet].value.within(wanted_[w].low, wanted_[w].high)) {
          continue;
        }
        seen[w] = true;
        if (displace && !augment(pool, served_by_[w], seen)) continue;
        served_by_[w] = droplet;
        return true;
      }
    }
    return false;
  }

  /// Matches droplets to targets: those that are mixed first, since they are paid for, then the
  /// cheapest.
  bool deliver(const Pool& pool) {
    const Indices order = order_by(
        pool.size(), [&](std::size_t i) { return pool[i].tag < 0 ? weight(pool[i]) : -1; });
    served_by_.assign(wanted_.size(), pool.size());
    budget_->spend(30);
    for (const std::size_t droplet : order) {
      std::vector<bool> seen(wanted_.size());
      augment(pool, droplet, seen);
    }
    const auto serves = [&](std::size_t i) { return std::ranges::count(served_by_, i) > 0; };
    if (serves(pool.size()) || !within_caps(pool, serves)) return false;
    last_ = pool;
    return true;
  }

  /// Replays the path on slots.
  [[nodiscard]] MixingGraph graph() const {
    Pool slots = start_;
    const auto slot_of = [&](const Droplet<Value>& droplet) {
      return static_cast<Slot>(std::ranges::find(slots, droplet) - slots.begin());
    };
    Plan plan;
    for (const auto& [a, b] : path_) {
      plan.push_back({slot_of(a), slot_of(b)});
      slots[plan.back().a] = slots[plan.back().b] = space_.product(a, b);
    }
    Delivery delivery(slots.size());
    for (std::size_t w = 0; w < wanted_.size(); ++w) {
      const Slot slot = slot_of(last_[served_by_[w]]);
      delivery[slot] = wanted_[w].target;
      slots[slot].tag = endless;
    }
    return graph_of(plan, fluids_, delivery);
  }

  const Problem& problem_;
  const Grid& grid_;

  Space<Value> space_;
  std::vector<Wanted> wanted_;
  TranspositionTable failed_;
  /// Some mix has been passed over for want of a bit. What failed since may rest on that.
  bool off_grid_ = false;
  std::size_t crossings_ = 0;

  Budget* budget_ = nullptr;
  Pool start_;
  std::vector<std::uint32_t> fluids_;
  std::int64_t max_used_ = 0;
  std::optional<std::int64_t> max_reactant_;
  std::int64_t total_weight_ = 0;
  bool counts_inputs_ = false;
  std::deque<Frame> frames_;
  std::vector<Step> path_;
  Pool last_;
  std::vector<std::size_t> served_by_;
};

}  // namespace mixgraph
