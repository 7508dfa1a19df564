// The annealer's moves. The main one cuts one or two inlets off their source, and feeds them anew.
#pragma once

#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/search/annealing/feeder.h"

namespace mixgraph {

template <std::size_t Lanes>
class Mover {
 public:
  /// With `stays_planar`, no move makes a crossing.
  Mover(LinkedGraph<Lanes>& graph, const RoughProblem& rough, const AnnealOptions& options,
        bool stays_planar)
      : graph_(graph), options_(options), cone_(graph, rough), stays_planar_(stays_planar) {}

  /// Returns whether it has changed a feed. `impatience` is what a try at relieving a part adds to
  /// its penalty, on average.
  bool move(double heat, double impatience, Budget& budget) {
    if (!random_.percent(options_.exchanges)) return feed_anew(heat, impatience, budget);
    exchange(budget);
    return false;
  }

 private:
  /// Percentages of the moves: those that relieve an overdrawn mixer, if there is one; that take
  /// any one inlet, which may be fed by a fluid; and that move only one of a mixer's two droplets.
  static constexpr int relieving = 22;
  static constexpr int by_inlet = 10;
  static constexpr int one_of_two = 10;
  /// Of the moves that relieve a mixer, those that re-derive one of its takers from other droplets.
  /// An exact value is seldom made a second way for less than a mixer.
  static constexpr int by_taker = 70;
  /// A larger cone takes longer and leaves less slack, so one of twice the size gets half the
  /// tries.
  static constexpr std::size_t small_cone = 24;
  /// The spares that a chain may add. Some moves get up to four, which allows a long chain.
  static constexpr std::size_t full_hand = 14;
  static constexpr int with_few_spares = 15;
  /// A spare that is stronger than so many times the need could only be added far up the chain.
  static constexpr double strongest_spare = 9;
  static constexpr std::size_t max_side_mixers = 4;
  static constexpr int with_side_mixer = 55;
  /// Of a step of the feeder, in tenths of a unit, as measured for each number of lanes.
  static constexpr std::int64_t step_work = Lanes <= 4 ? 4 + Lanes / 2 : 7 * Lanes / 4;
  /// Times the temperature: feeds that are closer in cost than this are chosen among by chance.
  static constexpr double noise = 4.5;

  bool feed_anew(double heat, double impatience, Budget& budget) {
    const std::int64_t max_cost = graph_.cost() + static_cast<int>(heat * random_.exponential());
    const bool relieves = graph_.overdrafts() > 0 && random_.percent(relieving);
    choose_inlets(relieves ? penalize_any(impatience) : forgive_any());
    const PartId former = graph_.source_of(inlets_[0]);
    const std::size_t max_cone =
        relieves ? graph_.capacity() : small_cone << std::countr_zero(random_.word() | 1 << 16);
    if (!cone_.survey(inlets_, max_cone)) {
      budget.spend(10 + std::ssize(cone_.mixers()));
      return false;
    }
    for (std::size_t i = 0; i < inlets_.size(); ++i) graph_.give_back(former);
    hand_.clear();
    others_.clear();
    unused_.clear();
    const std::int64_t funds = max_cost - graph_.cost() - graph_.prices().mixer;
    if (funds >= 0 && graph_.room() >= Feeder<Lanes>::longest + max_side_mixers) {
      deal_hand(former, funds);
    }
    const std::span<const PartId> chain = feeder_.find(
        {former, static_cast<int>(inlets_.size()), max_cost, static_cast<int>(noise * heat),
         options_.steps << random_.below(4), options_.max_depth - cone_.height(), hand_, others_});
    PartId source = chain.empty() ? former : chain.back();
    for (std::size_t i = chain.size(); i > 1; --i) {
      unused_.push_back(source = graph_.add_unused(chain[i - 2], source));
    }
    if (!chain.empty() && stays_planar_ && would_cross(source, budget)) source = former;
    for (std::size_t i = 0; i < inlets_.size(); ++i) graph_.take(source);
    if (source != former) {
      for (const Inlet inlet : inlets_) graph_.feed(inlet, source);
      for (const PartId id : cone_.mixers()) graph_.refresh(id);
      budget.spend(20 * std::ssize(chain) + std::ssize(cone_.mixers()));
    }
    graph_.drop_if_unused(former);
    for (const PartId id : unused_) graph_.drop_if_unused(id);
    const auto reads = static_cast<std::int64_t>(graph_.index().reads());
    budget.spend(25 + reads / 2 + 3 * std::ssize(cone_.mixers()) + std::ssize(hand_) +
                 std::ssize(others_) / 2 +
                 (feeder_.steps() * step_work + feeder_.lookups() * (10 + reads)) / 10);
    return source != former;
  }

  /// Two mixers that send the same share to every reservoir can trade an ingredient. That saves
  /// nothing, but gives the chains new values to meet, without which exact blends hardly move.
  void exchange(Budget& budget) {
    const std::span<const PartId> mixers = graph_.mixers();
    budget.spend(10 + 2 * std::ssize(mixers));
    if (mixers.empty() || stays_planar_) return;
    weights_.assign(graph_.capacity(), 0);
    const PartId first = mixers[random_.below(mixers.size())];
    others_.clear();
    for (const PartId id : mixers) {
      if (id != first && weight_of(id) == weight_of(first)) others_.push_back(id);
    }
    if (others_.empty()) return;
    const PartId second = others_[random_.below(others_.size())];
    const std::array inlets = {2 * first + random_.below(2U), 2 * second + random_.below(2U)};
    const std::array sources = {graph_.source_of(inlets[1]), graph_.source_of(inlets[0])};
    for (const std::size_t side : {0, 1}) {
      cone_.survey({&inlets[side], 1}, graph_.capacity());
      budget.spend(5 + 3 * std::ssize(cone_.mixers()));
      if (cone_.members().has(sources[side]) ||
          graph_[sources[side]].depth + cone_.height() > options_.max_depth) {
        return;
      }
    }
    for (const std::size_t side : {0, 1}) graph_.feed(inlets[side], sources[side]);
    cone_.survey(inlets, graph_.capacity());
    for (const PartId id : cone_.mixers()) graph_.refresh(id);
    budget.spend(10 + 4 * std::ssize(cone_.mixers()));
  }

  /// A mixer's shares in the reservoirs, each times a number that stands for its reservoir.
  double weight_of(PartId id) {
    if (weights_[id] > 0) return weights_[id];
    double sum = 0;
    for (Inlet inlet = graph_[id].first_taker; inlet != no_inlet;
         inlet = graph_.next_taker(inlet)) {
      sum += graph_.is_reservoir(inlet) ? static_cast<double>(1 + scramble(inlet) % (1 << 20))
                                        : weight_of(inlet / 2) / 2;
    }
    return weights_[id] = sum;
  }

  /// Picks an overdrawn part, or a mixer that it feeds.
  PartId penalize_any(double impatience) {
    others_.clear();
    for (std::size_t w = 0; w < graph_.overdrawn().words.size(); ++w) {
      BitSet::for_each(w, graph_.overdrawn().words[w], [&](PartId id) { others_.push_back(id); });
    }
    const PartId id = others_[random_.below(others_.size())];
    graph_.add_penalty(id, static_cast<int>(impatience + random_.unit()));
    if (graph_.is_fluid(id) || !random_.percent(by_taker)) return id;
    Inlet inlet = graph_[id].first_taker;
    for (int skipped = random_.below(graph_[id].taken); skipped > 0; --skipped) {
      inlet = graph_.next_taker(inlet);
    }
    return graph_.is_reservoir(inlet) ? id : inlet / 2;
  }

  /// Picks any mixer, or a fluid if there is none.
  PartId forgive_any() {
    const std::span<const PartId> mixers = graph_.mixers();
    const PartId id = mixers.empty() ? 0 : mixers[random_.below(mixers.size())];
    if (!graph_.overdrawn().has(id)) graph_.add_penalty(id, -1);
    return id;
  }

  /// Mostly of those that `id` feeds.
  void choose_inlets(PartId id) {
    inlets_.clear();
    const std::span<const PartId> mixers = graph_.mixers();
    if (graph_.is_fluid(id) || random_.percent(by_inlet)) {
      const std::size_t pick = random_.below(2 * mixers.size() + graph_.reservoirs());
      inlets_.push_back(pick < 2 * mixers.size()
                            ? 2 * mixers[pick / 2] + static_cast<Inlet>(pick % 2)
                            : graph_.reservoir(pick - 2 * mixers.size()));
      return;
    }
    for (Inlet inlet = graph_[id].first_taker; inlet != no_inlet;
         inlet = graph_.next_taker(inlet)) {
      inlets_.push_back(inlet);
    }
    if (inlets_.size() == 1) return;
    random_.shuffle(inlets_);
    inlets_.resize(random_.percent(one_of_two) ? 1 : 2);
  }

  /// Chooses what a chain may add. It can afford `funds` beyond its first mixer.
  void deal_hand(PartId former, std::int64_t funds) {
    const auto among = [&](std::uint64_t spent) {
      return [this, spent](std::size_t w) {
        return graph_.listed().words[w] & ~cone_.members().words[w] &
               (graph_.spare().words[w] ^ spent);
      };
    };
    Box<Lanes> reach;
    for (std::size_t i = 0; i < Lanes; ++i) reach.high[i] = strongest_spare * cone_.box().high[i];
    graph_.index().find(reach, among(0), [&](PartId id) {
      if (id != former && !graph_.is_fluid(id)) hand_.push_back(id);
    });
    const bool is_few = random_.percent(with_few_spares);
    const std::size_t kept =
        std::min(hand_.size(), is_few ? 1 + random_.below(std::size_t{4}) : full_hand);
    for (std::size_t i = 0; i < kept; ++i) {
      std::swap(hand_[i], hand_[i + random_.below(hand_.size() - i)]);
    }
    if (!is_few) others_.assign(hand_.begin() + static_cast<long>(kept), hand_.end());
    hand_.resize(kept);
    for (PartId f = 0; f < graph_.fluids(); ++f) make_available(f);
    // A chain cannot use both halves of its own mixers, nor branch, but it can with these.
    while (unused_.size() < max_side_mixers && random_.percent(with_side_mixer)) {
      const PartId a = hand_[random_.below(hand_.size())];
      const PartId b = hand_[random_.below(hand_.size())];
      if (a != b) make_available(unused_.emplace_back(graph_.add_unused(a, b)));
    }
    if (is_few || funds < graph_.prices().overdraft) return;
    for (std::size_t i = 0; i < Lanes; ++i) reach.high[i] = 2 * cone_.box().high[i];
    graph_.index().find(reach, among(~std::uint64_t{0}), [&](PartId id) {
      if (id != former) others_.push_back(id);
    });
    if (!others_.empty()) {
      std::ranges::rotate(others_, others_.begin() + random_.below(std::ssize(others_)));
    }
  }

  void make_available(PartId id) {
    hand_.push_back(id);
    std::swap(hand_.back(), hand_[random_.below(hand_.size())]);
  }

  bool would_cross(PartId source, Budget& budget) {
    if (graph_.is_fluid(source)) return false;
    budget.spend(20 + 12 * std::ssize(graph_.mixers()));
    graph_.take(source);
    planarity_.start(graph_.mixers().size());
    for (const PartId id : graph_.mixers()) {
      for (const Inlet inlet : {2 * id, 2 * id + 1}) {
        const PartId from =
            std::ranges::count(inlets_, inlet) > 0 ? source : graph_.source_of(inlet);
        if (graph_[id].taken > 0 && !graph_.is_fluid(from)) {
          planarity_.link(graph_.place_of(from), graph_.place_of(id));
        }
      }
    }
    graph_.give_back(source);
    return !planarity_.is_planar();
  }

  LinkedGraph<Lanes>& graph_;
  const AnnealOptions& options_;
  Random random_{options_.seed};
  Cone<Lanes> cone_;
  Feeder<Lanes> feeder_{graph_, cone_, random_};
  PlanarityTest planarity_;
  bool stays_planar_;
  std::vector<Inlet> inlets_;
  std::vector<PartId> hand_;
  std::vector<PartId> others_;
  /// The mixers that this move has added.
  std::vector<PartId> unused_;
  std::vector<double> weights_;
};

}  // namespace mixgraph
