// A beam search for many targets of two fluids, which adds one mixer at a time.
//
// A state is the spare droplets that are available and the targets that are still open; a droplet
// that suits an open target goes there at once. States compete only with those of as many spares,
// so the small states that end with little waste survive. Weak on very dilute targets.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "mixgraph/core/grid.h"
#include "mixgraph/search/beams/beams.h"
#include "mixgraph/search/beams/shortlist.h"

namespace mixgraph {
namespace {

/// A state's promise counts so much for each goal that it has met, and for each bit of precision
/// that it has reached.
constexpr int goal_prize = 100;
constexpr int bit_prize = 100;

/// No one weighting suits every job, so each try draws its own from `least` to `least + spread`.
struct Weight {
  double least;
  double spread;

  double draw(Random& random) const { return least + spread * random.unit(); }
};
/// A goal's further prize for each halving toward a pure fluid, since such values seldom turn up
/// by chance; and the most that chance adds to it.
constexpr Weight rarity_prize = {28, 40};
constexpr Weight prize_noise = {8, 40};
/// What a state loses for each halving from its spares to the weakest or strongest open goal.
constexpr Weight gap_burden = {65, 70};
/// Goals are filed under so many leading bits, which leaves few in a cell and fits the cache.
constexpr int filed_bits = 12;

/// The target droplets that need mixing, in rising order, and which of them a value suits.
class Goals {
 public:
  struct Goal {
    Word high;
    Word low;
    std::uint32_t target;
    int prize = 0;
    auto operator<=>(const Goal&) const = default;
  };

  Goals(const Problem& problem, const Grid& grid, Random& random)
      : top_(grid.top), shift_(std::max(0, static_cast<int>(grid.bits) - filed_bits)) {
    for (std::uint32_t t = 0; t < grid.targets.size(); ++t) {
      const Goal goal{grid.targets[t].high[0], grid.targets[t].low[0], t};
      std::vector<Goal>& list = goal.low > 0 && goal.high < grid.top ? mixed : pure;
      list.insert(list.end(), problem.targets[t].droplets, goal);
    }
    std::ranges::sort(mixed);
    draw_prizes(random);
    near_.assign(static_cast<std::size_t>(grid.top >> shift_) + 1, {0, 0});
    for (std::uint32_t i = 0; i < mixed.size(); ++i) {
      for (auto cell = static_cast<std::size_t>(mixed[i].low >> shift_);
           cell <= static_cast<std::size_t>(mixed[i].high >> shift_); ++cell) {
        near_[cell] = {near_[cell].second == 0 ? i : near_[cell].first, i + 1};
      }
    }
  }

  void draw_prizes(Random& random) {
    const double rarity = rarity_prize.draw(random);
    const auto noise = static_cast<int>(prize_noise.draw(random));
    for (Goal& goal : mixed) {
      const Word edge = std::min(goal.high, top_ - goal.low);
      goal.prize = goal_prize + random.below(noise) +
                   static_cast<int>(rarity * rough_log2(0.5 * static_cast<double>(top_) /
                                                        static_cast<double>(edge)));
    }
  }

  /// Up to two goals that `value` suits and that are set in `open`. Returns how many.
  std::size_t suited(Word value, const std::uint64_t* open,
                     std::array<std::uint32_t, 2>& found) const {
    std::size_t count = 0;
    for (auto [i, end] = near_[static_cast<std::size_t>(value >> shift_)]; i < end && count < 2;
         ++i) {
      if ((open[i / 64] >> (i % 64) & 1) != 0 && mixed[i].low <= value && value <= mixed[i].high) {
        found[count++] = i;
      }
    }
    return count;
  }

  std::vector<Goal> mixed;
  /// Those that a fluid serves as it is.
  std::vector<Goal> pure;

 private:
  Word top_;
  int shift_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> near_;
};

/// The last few goals are the hardest to meet and decide the waste, so they get many tries, each of
/// up to so many mixers. Once a graph is whole, more than a few further mixers save no waste.
constexpr std::size_t last_goals = 10;
constexpr std::size_t mixers_for_last_goals = 70;
constexpr std::size_t mixers_past_a_graph = 30;

class Forward {
 public:
  Forward(const Problem& problem, const Grid& grid, const ForwardOptions& options)
      : grid_(grid),
        options_(options),
        random_(options.seed),
        goals_(problem, grid, random_),
        words_((goals_.mixed.size() + 63) / 64),
        slope_(gap_burden.draw(random_)),
        salt_(random_.word()),
        shortlist_(widths(), options.work / 2) {}

  std::vector<MixingGraph> run(Budget& budget) {
    states_ = {{.available = {0, grid_.top}, .open = goals_.mixed.size(), .bits_seen = grid_.top}};
    for (const Goals::Goal& goal : goals_.mixed) {
      states_[0].owed[0] += grid_.top - goal.high;
      states_[0].owed[1] += goal.low;
    }
    open_.assign(words_, 0);
    for (std::size_t i = 0; i < goals_.mixed.size(); ++i) {
      open_[i / 64] |= std::uint64_t{1} << (i % 64);
    }
    if (goals_.mixed.empty()) return {};
    stop_ = options_.max_mixers;
    search(last_goals, budget);
    const std::tuple late{states_, open_, generations_.size()};
    do {
      std::size_t generations = 0;
      std::tie(states_, open_, generations) = late;
      generations_.resize(generations);
      budget.spend(1000 + 4 * std::ssize(states_));
      stop_ = std::min(options_.max_mixers, generations + mixers_for_last_goals);
      search(0, budget);
      goals_.draw_prizes(random_);
      tie_salt_ = random_.word();
    } while (!std::get<0>(late).empty() && budget.left() > options_.reserve && !budget.exhausted());
    return std::move(graphs_);
  }

 private:
  struct State {
    /// The weaker fluid, the spares in rising order, and the stronger fluid.
    std::array<Word, max_spares + 2> available = {};
    std::size_t spares = 0;
    std::size_t open = 0;
    Word bits_seen = 0;
    /// Of the weaker and the stronger fluid: the least that all goals hold, less what has been
    /// drawn.
    std::array<Word, 2> owed = {};
    std::uint64_t hash = 0;
    int prizes = 0;
  };

  /// A mix of the droplets at two places among those available.
  struct Move {
    std::uint32_t parent;
    std::uint8_t a;
    std::uint8_t b;
  };

  /// By number of spares: the work, over what it takes to expand and to keep such a state.
  [[nodiscard]] std::vector<std::size_t> widths() const {
    std::vector<std::size_t> result;
    const std::size_t largest = options_.spares + 2;
    for (std::size_t available = 2; available <= largest; ++available) {
      result.push_back(1 + options_.work /
                               (30 + words_ + available * available + largest * largest / 3));
    }
    return result;
  }

  [[nodiscard]] std::uint64_t hash_of(Word value) const {
    return scramble(static_cast<std::uint64_t>(value) + salt_);
  }
  [[nodiscard]] int log_of(Word value) const {
    return static_cast<int>(slope_ * rough_log2(static_cast<double>(value)));
  }

  /// The weakest and the strongest goal that are open.
  [[nodiscard]] std::pair<std::size_t, std::size_t> extremes(const std::uint64_t* open) const {
    std::size_t first = 0;
    std::size_t last = words_ - 1;
    while (open[first] == 0) ++first;
    while (open[last] == 0) --last;
    return {64 * first + static_cast<std::size_t>(std::countr_zero(open[first])),
            64 * last + 63 - static_cast<std::size_t>(std::countl_zero(open[last]))};
  }

  /// Goes on until some state has only so many goals open.
  void search(std::size_t open, Budget& budget) {
    while (generations_.size() < stop_ && !states_.empty() && !budget.exhausted() &&
           std::ranges::min(states_, {}, &State::open).open > open) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      advance();
    }
  }

  /// A mix, and what it does for the goals.
  struct Trial {
    Move move;
    Word mean;
    std::array<std::uint32_t, 2> served;
    std::size_t hits;
    std::size_t spares;
  };

  /// Returns its work.
  std::int64_t expand(std::uint32_t parent) {
    const State& state = states_[parent];
    const std::uint64_t* open = &open_[parent * words_];
    const std::size_t last = state.spares + 1;
    const auto ends = extremes(open);
    for (std::size_t i = 0; i <= last; ++i) {
      hashes_[i] = i == 0 || i == last ? 0 : hash_of(state.available[i]);
    }
    std::int64_t work = 12;
    for (std::size_t a = 0; a < last; ++a) {
      if (a > 0 && state.available[a] == state.available[a - 1]) continue;
      for (std::size_t b = a + 1; b <= last; ++b) {
        ++work;
        if (state.available[b] == state.available[b - 1] ||
            is_odd(state.available[a] + state.available[b])) {
          continue;
        }
        const Move move{parent, static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b)};
        Trial trial{move, (state.available[a] + state.available[b]) / 2, {}, 0, 0};
        trial.hits = goals_.suited(trial.mean, open, trial.served);
        trial.spares = state.spares + 2 - trial.hits - (a > 0 ? 1 : 0) - (b < last ? 1 : 0);
        if (trial.spares > options_.spares ||
            trial.spares >= min_waste_ + state.open - trial.hits) {
          continue;
        }
        if (trial.hits == state.open) {
          finish(trial.move, trial.spares);
        } else {
          work += weigh(state, trial, ends);
        }
      }
    }
    return work;
  }

  /// Keeps a mix if it is promising: by the prizes won and the precision reached, less the way from
  /// the spares to the extreme goals. Returns its work.
  int weigh(const State& state, const Trial& trial, std::pair<std::size_t, std::size_t> ends) {
    const auto& [move, mean, served, hits, spares] = trial;
    int promise = state.prizes -
                  bit_prize * std::countr_zero(static_cast<std::uint64_t>(state.bits_seen | mean));
    for (std::size_t h = 0; h < hits; ++h) promise += goals_.mixed[served[h]].prize;
    if (!shortlist_.may_keep(spares, promise)) return 0;
    const Word top = grid_.top;
    const auto [low, high] = span_without(state, move.a, move.b);
    const Word down =
        hits > 0 && served[0] == ends.first ? 0 : std::min(low, hits < 2 ? mean : low);
    const Word up = hits > 0 && served[hits - 1] == ends.second
                        ? 0
                        : top - std::max(high, hits < 2 ? mean : high);
    const Word lowest = goals_.mixed[ends.first].high;
    const Word highest = top - goals_.mixed[ends.second].low;
    // The inputs that are still needed, by volume and by reach, must not be too many.
    const Word inputs =
        std::max(droplets_for(state.owed[0] - (move.a == 0 ? top : 0)), halvings(down, lowest)) +
        std::max(droplets_for(state.owed[1] - (move.b > state.spares ? top : 0)),
                 halvings(up, highest));
    if (spares + static_cast<std::size_t>(inputs) >= min_waste_ + state.open - hits) return 4;
    promise -= gap(down, lowest) + gap(up, highest);
    std::uint64_t hash =
        state.hash - hashes_[move.a] - hashes_[move.b] + (2 - hits) * hash_of(mean);
    for (std::size_t h = 0; h < hits; ++h) hash += hash_of(~Word{served[h]});
    return shortlist_.keep(spares, promise, hash + tie_salt_, move) ? 8 : 4;
  }

  [[nodiscard]] Word droplets_for(Word amount) const { return -(-amount >> grid_.bits); }

  static Word halvings(Word have, Word need) {
    Word count = 0;
    while (have > need << count) ++count;
    return count;
  }

  [[nodiscard]] int gap(Word have, Word need) const {
    return have > need ? log_of(have) - log_of(need) : 0;
  }

  /// The weakest and the strongest spare that a mix leaves available; or else the far fluid.
  [[nodiscard]] static std::pair<Word, Word> span_without(const State& state, std::size_t a,
                                                          std::size_t b) {
    std::size_t low = 1;
    std::size_t high = state.spares;
    while (low <= state.spares && (low == a || low == b)) ++low;
    while (high > 0 && (high == a || high == b)) --high;
    return {state.available[low], state.available[high]};
  }

  /// Mixes, and serves what can be served. Returns the goals that were.
  std::span<const std::uint32_t> apply(State& state, std::uint64_t* open, Move move) {
    const Word mean = (state.available[move.a] + state.available[move.b]) / 2;
    const std::size_t hits = goals_.suited(mean, open, served_);
    const std::size_t last = state.spares + 1;
    for (const std::size_t place : {move.b, move.a}) {
      if (place == 0 || place == last) {
        state.owed[place == 0 ? 0 : 1] -= grid_.top;
        continue;
      }
      state.hash -= hash_of(state.available[place]);
      std::shift_left(state.available.begin() + place, state.available.begin() + state.spares-- + 2,
                      1);
    }
    for (std::size_t h = 0; h < hits; ++h) {
      open[served_[h] / 64] ^= std::uint64_t{1} << (served_[h] % 64);
      state.prizes += goals_.mixed[served_[h]].prize;
      state.hash += hash_of(~Word{served_[h]});
    }
    for (std::size_t left = hits; left < 2; ++left) {
      std::size_t place = ++state.spares + 1;
      for (; state.available[place - 1] > mean; --place) {
        state.available[place] = state.available[place - 1];
      }
      state.available[place] = mean;
      state.hash += hash_of(mean);
    }
    state.open -= hits;
    state.bits_seen |= mean;
    return std::span(served_).first(hits);
  }

  void advance() {
    next_states_.clear();
    next_open_.clear();
    for (const Move& move : generations_.emplace_back(shortlist_.take())) {
      const auto open = std::span(open_).subspan(move.parent * words_, words_);
      next_open_.insert(next_open_.end(), open.begin(), open.end());
      apply(next_states_.emplace_back(states_[move.parent]),
            &next_open_[next_open_.size() - words_], move);
    }
    states_.swap(next_states_);
    open_.swap(next_open_);
  }

  void finish(Move last, std::size_t waste) {
    min_waste_ = waste;
    stop_ = std::min(stop_, generations_.size() + mixers_past_a_graph);
    const std::vector<Move> moves = trail_to(last, generations_);
    ValueWiring wiring(grid_);
    State state{.available = {0, grid_.top}};
    std::vector<std::uint64_t> open(words_, ~std::uint64_t{0});
    for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
      const Word mean = (state.available[move->a] + state.available[move->b]) / 2;
      wiring.mix(state.available[move->a], state.available[move->b]);
      for (const std::uint32_t goal : apply(state, open.data(), *move)) {
        wiring.collect(mean, goals_.mixed[goal].target);
      }
    }
    for (const Goals::Goal& goal : goals_.pure) {
      wiring.collect(goal.low == 0 ? 0 : grid_.top, goal.target);
    }
    graphs_.push_back(wiring.finish());
  }

  const Grid& grid_;
  const ForwardOptions& options_;
  Random random_;
  Goals goals_;
  /// Each state has so many words of `open_`, with a bit for each goal.
  std::size_t words_;
  double slope_;
  std::uint64_t salt_;
  std::uint64_t tie_salt_ = 0;
  std::vector<State> states_;
  std::vector<State> next_states_;
  std::vector<std::uint64_t> open_;
  std::vector<std::uint64_t> next_open_;
  Shortlist<Move> shortlist_;
  /// Of each droplet of the state that is being expanded.
  std::array<std::uint64_t, max_spares + 2> hashes_ = {};
  /// The move that made each state of each generation.
  std::vector<std::vector<Move>> generations_;
  std::array<std::uint32_t, 2> served_ = {};
  std::size_t min_waste_ = std::min(options_.waste_to_beat, max_spares + 1);
  std::size_t stop_ = 0;
  std::vector<MixingGraph> graphs_;
};

}  // namespace

std::vector<MixingGraph> serve_forward(const Problem& problem, const Grid& grid,
                                       const ForwardOptions& options, Budget& budget) {
  return Forward(problem, grid, options).run(budget);
}

}  // namespace mixgraph
