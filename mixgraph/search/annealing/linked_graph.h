// A graph that is linked both ways, so that a change costs only as much as it touches.
//
// A mixer that nothing takes from is unused: it costs nothing, and comes back with its ingredients
// when it is taken from again. A mixer may be overdrawn, at a price.
#pragma once

#include <limits>
#include <vector>

#include "mixgraph/core/recipes.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/search/annealing/share_index.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

/// Of a fluid or a mixer. The fluids come first.
using PartId = std::uint32_t;
/// Mixer m has the inlets 2m and 2m + 1. Those of the reservoirs follow the mixers'.
using Inlet = std::uint32_t;
inline constexpr Inlet no_inlet = std::numeric_limits<Inlet>::max();

template <std::size_t Lanes>
class LinkedGraph {
 public:
  struct Part {
    Shares<Lanes> shares = {};
    int taken = 0;
    int supply = 2;
    int depth = 0;
    /// What an overdraft of it costs beyond the common price. As in a router that negotiates
    /// congestion, it grows while the part stays overdrawn.
    int penalty = 0;
    /// Of a mixer: the list of the inlets that it feeds.
    Inlet first_taker = no_inlet;
  };

  LinkedGraph(const MixingGraph& graph, const Problem& problem, const RoughProblem& rough,
              Prices prices)
      : fluids_(static_cast<PartId>(problem.fluids.size())),
        parts_(capacity_for(graph, fluids_)),
        sources_(2 * parts_.size()),
        next_takers_(2 * parts_.size() + problem.target_droplets()),
        prices_(std::move(prices)),
        index_(rough, parts_.size()),
        listed_(parts_.size()),
        spare_(parts_.size()),
        overdrawn_(parts_.size()) {
    std::ranges::fill(spare_.words, ~std::uint64_t{0});
    for (PartId f = 0; f < fluids_; ++f) {
      std::ranges::copy(rough.fluids[f], parts_[f].shares.begin());
      parts_[f].supply =
          static_cast<int>(std::min(problem.fluids[f].supply.value_or(plenty), plenty));
      if (parts_[f].supply == 0) spare_.flip(f);
      index_.move(f, parts_[f].shares);
      listed_.flip(f);
    }
    std::vector<PartId> part_of;
    part_of.reserve(graph.nodes.size());
    for (const Node& node : graph.nodes) {
      part_of.push_back(node.kind == Kind::mixer
                            ? add_unused(part_of[node.from[0]], part_of[node.from[1]])
                            : node.label);
      if (node.kind != Kind::reservoir) continue;
      targets_.push_back(node.label);
      sources_.push_back(part_of[node.from[0]]);
      take(sources_.back());
      attach(static_cast<Inlet>(sources_.size() - 1));
    }
  }

  [[nodiscard]] const Part& operator[](PartId id) const { return parts_[id]; }
  [[nodiscard]] std::size_t capacity() const { return parts_.size(); }
  [[nodiscard]] PartId fluids() const { return fluids_; }
  [[nodiscard]] bool is_fluid(PartId id) const { return id < fluids_; }
  [[nodiscard]] std::span<const PartId> mixers() const {
    return std::span(slots_).first(used_).subspan(fluids_);
  }
  /// How many more mixers it can hold.
  [[nodiscard]] std::size_t room() const { return parts_.size() - used_; }
  /// A mixer's place in `mixers`.
  [[nodiscard]] PartId place_of(PartId id) const { return places_[id] - fluids_; }

  [[nodiscard]] PartId source_of(Inlet inlet) const { return sources_[inlet]; }
  [[nodiscard]] Inlet next_taker(Inlet inlet) const { return next_takers_[inlet]; }
  [[nodiscard]] std::size_t reservoirs() const { return targets_.size(); }
  [[nodiscard]] Inlet reservoir(std::size_t number) const {
    return static_cast<Inlet>(2 * parts_.size() + number);
  }
  [[nodiscard]] bool is_reservoir(Inlet inlet) const { return inlet >= reservoir(0); }
  [[nodiscard]] std::uint32_t target_of(Inlet inlet) const {
    return targets_[inlet - reservoir(0)];
  }

  [[nodiscard]] int depth() const {
    int most = 0;
    for (const PartId source : std::span(sources_).subspan(reservoir(0))) {
      most = std::max(most, parts_[source].depth);
    }
    return most;
  }

  [[nodiscard]] const ShareIndex<Lanes>& index() const { return index_; }
  /// The parts that are in the index; that have a droplet left; and that are overdrawn.
  [[nodiscard]] const BitSet& listed() const { return listed_; }
  [[nodiscard]] const BitSet& spare() const { return spare_; }
  [[nodiscard]] const BitSet& overdrawn() const { return overdrawn_; }
  [[nodiscard]] int overdrafts() const { return overdrafts_; }

  /// Only its differences mean anything, between changes of the prices.
  [[nodiscard]] std::int64_t cost() const { return cost_; }
  [[nodiscard]] Prices& prices() { return prices_; }

  /// The least that one more droplet of a part costs, which for an unused mixer leaves out its
  /// ingredients.
  [[nodiscard]] int price(PartId id) const {
    const Part& part = parts_[id];
    const int overdraft = part.taken >= part.supply ? prices_.overdraft + part.penalty +
                                                          pile_up_price * (part.taken - part.supply)
                                                    : 0;
    if (is_fluid(id)) return prices_.fluids[id] + overdraft;
    return part.taken == 0 ? prices_.mixer : overdraft;
  }

  void add_penalty(PartId id, int more) {
    parts_[id].penalty = std::max(0, parts_[id].penalty + more);
  }

  /// Counts one more droplet as taken. The links stay as they are.
  void take(PartId id) {
    cost_ += price(id);
    recount(id, 1);
    if (parts_[id].taken > 1 || is_fluid(id)) return;
    for (const Inlet inlet : {2 * id, 2 * id + 1}) take(sources_[inlet]);
  }

  void give_back(PartId id) {
    recount(id, -1);
    cost_ -= price(id);
    if (parts_[id].taken > 0 || is_fluid(id)) return;
    for (const Inlet inlet : {2 * id, 2 * id + 1}) give_back(sources_[inlet]);
  }

  /// It has no links until an inlet is fed from it, and must be dropped if none is.
  PartId add_unused(PartId a, PartId b) {
    const PartId id = slots_[used_++];
    parts_[id].penalty = 0;
    sources_[2 * id] = a;
    sources_[2 * id + 1] = b;
    work_out(id);
    return id;
  }

  /// Links an inlet to another source. The caller keeps the counts, and the values below, right.
  void feed(Inlet inlet, PartId source) {
    detach(inlet);
    sources_[inlet] = source;
    attach(inlet);
  }

  /// Removes a mixer if it is unused, and the unused ones above it.
  void drop_if_unused(PartId id) {
    if (is_fluid(id) || parts_[id].taken > 0 || places_[id] >= used_) return;
    const PartId last = slots_[--used_];
    std::swap(slots_[places_[id]], slots_[used_]);
    std::swap(places_[id], places_[last]);
    if (!listed_.has(id)) return;
    listed_.flip(id);
    for (const Inlet inlet : {2 * id, 2 * id + 1}) {
      detach(inlet);
      drop_if_unused(sources_[inlet]);
    }
  }

  /// After a change above a mixer.
  void refresh(PartId id) {
    work_out(id);
    index_.move(id, parts_[id].shares);
  }

  /// An overdrawn mixer is built as often as it is needed.
  [[nodiscard]] MixingGraph graph() const {
    std::vector<PartId> order(mixers().begin(), mixers().end());
    sort_by(order, [&](PartId id) { return parts_[id].depth; });
    Recipes recipes(fluids_);
    std::vector<RecipeId> recipe_of = indices(parts_.size());
    for (const PartId id : order) {
      const RecipeId a = recipe_of[sources_[2 * id]];
      const RecipeId b = recipe_of[sources_[2 * id + 1]];
      recipe_of[id] = a == b ? a : recipes.mix_apart(a, b);
    }
    std::vector<Order> orders;
    orders.reserve(targets_.size());
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      orders.push_back({recipe_of[sources_[reservoir(i)]], targets_[i]});
    }
    return recipes.graph(orders);
  }

 private:
  /// What each overdraft of a part adds to the price of its next. Several on one part are hard to
  /// undo.
  static constexpr int pile_up_price = 30;
  static constexpr std::size_t plenty = 1 << 30;

  /// Moves need room to add mixers, and each word more slows the index.
  static std::size_t capacity_for(const MixingGraph& graph, std::size_t fluids) {
    const auto mixers =
        static_cast<std::size_t>(std::ranges::count(graph.nodes, Kind::mixer, &Node::kind));
    return (fluids + mixers + mixers / 8 + 24 + 63) / 64 * 64;
  }

  void recount(PartId id, int change) {
    Part& part = parts_[id];
    const int excess = std::max(part.taken, part.taken + change) - part.supply;
    part.taken += change;
    if (excess < 0) return;
    if (excess > 0) overdrafts_ += change;
    if (excess <= 1) (excess == 0 ? spare_ : overdrawn_).flip(id);
  }

  void work_out(PartId id) {
    const Part& a = parts_[sources_[2 * id]];
    const Part& b = parts_[sources_[2 * id + 1]];
    for (std::size_t i = 0; i < Lanes; ++i) parts_[id].shares[i] = (a.shares[i] + b.shares[i]) / 2;
    parts_[id].depth = 1 + std::max(a.depth, b.depth);
  }

  void attach(Inlet inlet) {
    const PartId id = sources_[inlet];
    if (is_fluid(id)) return;
    next_takers_[inlet] = std::exchange(parts_[id].first_taker, inlet);
    if (listed_.has(id)) return;
    listed_.flip(id);
    index_.move(id, parts_[id].shares);
    for (const Inlet own : {2 * id, 2 * id + 1}) attach(own);
  }

  void detach(Inlet inlet) {
    if (is_fluid(sources_[inlet])) return;
    Inlet* link = &parts_[sources_[inlet]].first_taker;
    while (*link != inlet) link = &next_takers_[*link];
    *link = next_takers_[inlet];
  }

  PartId fluids_;
  std::vector<Part> parts_;
  /// By inlet.
  std::vector<PartId> sources_;
  std::vector<Inlet> next_takers_;
  /// By reservoir.
  std::vector<std::uint32_t> targets_;
  /// Every id, those in use first; and where each stands there.
  std::vector<PartId> slots_ = indices(parts_.size());
  std::vector<PartId> places_ = slots_;
  PartId used_ = fluids_;
  Prices prices_;
  std::int64_t cost_ = 0;
  int overdrafts_ = 0;
  ShareIndex<Lanes> index_;
  BitSet listed_;
  BitSet spare_;
  BitSet overdrawn_;
};

}  // namespace mixgraph
