// Finds mixes after which one droplet is a given weighted mean of the pool, with no droplet wasted.
//
// The two halves of a mix are alike, so a mean whose weights on two slots are equal can be had by
// mixing those first, and then sharing their weight between them in any way. A beam does so until
// all the weight lies on one slot. It proves nothing.
#include <algorithm>
#include <bit>
#include <numeric>

#include "mixgraph/search/beams/shortlist.h"
#include "mixgraph/search/pools/lattice.h"

namespace mixgraph {
namespace {

/// What a state's promise loses for each slot with a weight, each of its binary places and each of
/// its set bits; and what it gains for two equal weights, without which there is no move.
constexpr int slot_burden = 20;
constexpr int place_burden = 10;
constexpr int bit_burden = 3;
constexpr int twin_bonus = 25;
/// A plan of one mix more may leave a pool that is easier to finish.
constexpr std::size_t extra_mixes = 2;
constexpr std::size_t max_plans = 2000;

class Realizer {
 public:
  Realizer(const std::vector<Weighting>& goals, std::size_t slots, std::size_t width)
      : slots_(slots),
        whole_(std::reduce(goals[0].begin(), goals[0].end())),
        states_(goals),
        shortlist_({width}, 8 * width) {}

  std::vector<Plan> run(std::size_t max_mixes, Budget& budget) {
    while (!states_.empty() && generations_.size() + 1 < max_mixes && !budget.exhausted()) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      if (!plans_.empty()) max_mixes = std::min(max_mixes, plans_[0].size() + extra_mixes + 1);
      std::vector<Weighting> next;
      for (const Move& move : generations_.emplace_back(shortlist_.take())) {
        next.push_back(after(move));
      }
      states_ = std::move(next);
      budget.spend(15 * std::ssize(states_));
    }
    return std::move(plans_);
  }

 private:
  /// Slots `a` and `b` are mixed, and `a` keeps so much of their weight.
  struct Move {
    std::uint32_t parent;
    std::uint8_t a;
    std::uint8_t b;
    std::int16_t kept;
  };

  [[nodiscard]] Weighting after(const Move& move) const {
    Weighting state = states_[move.parent];
    state[move.b] = static_cast<std::int16_t>(2 * state[move.b] - move.kept);
    state[move.a] = move.kept;
    return state;
  }

  /// Returns its work.
  std::int64_t expand(std::uint32_t parent) {
    const Weighting& state = states_[parent];
    std::int64_t work = 5;
    for (std::size_t a = 0; a < slots_; ++a) {
      const auto* const end = state.begin() + slots_;
      const auto* const twin = std::find(state.begin() + a + 1, end, state[a]);
      if (state[a] == 0 || twin == end || std::find(twin + 1, end, state[a]) != end) continue;
      const int weight = state[a];
      const auto attempt = [&](int kept) {
        if (kept < 0 || kept == weight || kept > 2 * weight) return;
        weigh({parent, static_cast<std::uint8_t>(a),
               static_cast<std::uint8_t>(twin - state.begin()), static_cast<std::int16_t>(kept)});
        work += 2 + static_cast<std::int64_t>(slots_) / 2;
      };
      // A new weight is of use if it is zero, equal to another, twice another, or round.
      attempt(0);
      for (std::size_t i = 0; i < slots_; ++i) {
        if (state[i] == 0) continue;
        attempt(state[i]);
        attempt(2 * state[i]);
      }
      for (int step = 2 * (weight & -weight); step <= weight; step *= 2) {
        attempt(weight & -step);
        attempt((weight & -step) + step);
      }
    }
    return work;
  }

  void weigh(const Move& move) {
    const Weighting state = after(move);
    int promise = 0;
    int twins = 0;
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < slots_; ++i) {
      if (state[i] == whole_) return finish(move);
      if (state[i] == 0) continue;
      const auto weight = static_cast<unsigned>(state[i]);
      promise -= slot_burden + bit_burden * std::popcount(weight) +
                 place_burden *
                     (std::countr_zero(static_cast<unsigned>(whole_)) - std::countr_zero(weight));
      twins += static_cast<int>(std::count(state.begin(), state.begin() + i, state[i]) % 2);
      hash += scramble(weight);
    }
    if (twins > 0) shortlist_.keep(0, promise + twin_bonus * twins, hash, move);
  }

  void finish(const Move& last) {
    if (plans_.size() == max_plans) return;
    Plan& plan = plans_.emplace_back();
    for (const Move& move : trail_to(last, generations_)) plan.push_back({move.a, move.b});
    std::ranges::reverse(plan);
  }

  std::size_t slots_;
  int whole_;
  std::vector<Weighting> states_;
  Shortlist<Move> shortlist_;
  std::vector<std::vector<Move>> generations_;
  std::vector<Plan> plans_;
};

}  // namespace

std::vector<Plan> realize(const std::vector<Weighting>& goals, std::size_t slots, std::size_t width,
                          std::size_t max_mixes, Budget& budget) {
  return goals.empty() ? std::vector<Plan>() : Realizer(goals, slots, width).run(max_mixes, budget);
}

}  // namespace mixgraph
