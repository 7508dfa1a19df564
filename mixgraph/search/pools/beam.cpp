// A beam search for perfect mixing with few mixers.
//
// A move is one mix or one peel. Pools are compared only with those that have taken as many mixers
// and have as many droplets left, and among those by the bits that are left: the spread of the
// droplets over the finest step among them. Each is also finished by pairing, in case that is best.
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <memory>

#include "mixgraph/core/random.h"
#include "mixgraph/search/pools/peel.h"
#include "mixgraph/search/pools/pools.h"

namespace mixgraph {
namespace {

/// A pool of more droplets has peels enough, so single mixes and laggards are left out.
constexpr std::size_t ample_droplets = 24;
/// Past so many bits no small peel is likely, and for under `few_droplets` deep ones are tried.
constexpr double deep_bits = 25;
constexpr std::size_t few_droplets = 20;
/// The droplets among which single mixes are tried, and the peels that are kept of one look. Time
/// grows with both, and the best are among the first.
constexpr std::size_t max_hand = 32;
constexpr std::size_t max_peels = 500;

/// Sums over a pool's droplets, which one mix changes by a few terms.
struct Measure {
  double spread = 0;
  double fineness = 0;
  double height = 0;
  int twins = 0;
  std::uint64_t hash = 0;

  static double power_of_two(int exponent) {
    return std::bit_cast<double>(static_cast<std::uint64_t>(1023 + exponent) << 52);
  }

  explicit Measure(const UnmixedPool& rest) {
    Word unpaired = 0;
    for (const UnmixedPool::Droplet& droplet : rest.droplets()) {
      count(droplet, 1);
      twins += droplet.value == unpaired ? 1 : 0;
      unpaired = droplet.value == unpaired ? 0 : droplet.value;
      hash += scramble(static_cast<std::uint64_t>(droplet.value));
    }
  }

  void count(UnmixedPool::Droplet droplet, double times) {
    const auto value = static_cast<double>(droplet.value);
    spread += times * value * value;
    fineness +=
        times * power_of_two(-2 * std::countr_zero(static_cast<std::uint64_t>(droplet.value)));
    height += times * power_of_two(2 * std::min(droplet.depth, 400));
  }

  [[nodiscard]] double bits() const { return rough_log2(1 + std::max(0.0, spread * fineness)) / 2; }
};

class Beam {
 public:
  Beam(const PoolBeamOptions& options, Budget& budget)
      : options_(options),
        budget_(budget),
        random_(options.seed),
        to_beat_(options.mixers_to_beat),
        seen_(std::bit_ceil(static_cast<std::size_t>(
            std::clamp<std::int64_t>(options.width / 16, 1 << 10, 1 << 20)))) {}

  std::optional<Steps> run(const UnmixedPool& start) {
    fewest_.assign(start.size() + 2, 2 * to_beat_);
    child_ = start;
    offer({}, 0);
    while (!buckets_.empty() && !budget_.exhausted()) {
      auto bucket = buckets_.extract(buckets_.begin());
      const auto [spent, left] = bucket.key();
      std::vector<State>& states = bucket.mapped().states;
      std::ranges::sort(states, {}, &State::rank);
      const int behind = lag(spent, left);
      const std::int64_t stop = budget_.left() - (options_.width >> behind);
      for (const State& state : states) {
        if (budget_.left() < stop || budget_.exhausted()) break;
        if (spent + state.rest.min_mixers() >= to_beat_) continue;
        finish(state, spent);
        if (behind > max_lag(left)) break;
        expand(state, spent);
        if (&state == states.data() && left > 8 && left < few_droplets &&
            Measure(state.rest).bits() > deep_bits) {
          peel_deep(state, spent);
        }
      }
    }
    return std::move(best_);
  }

 private:
  /// The steps that led to a pool, last move first.
  struct Trail {
    std::shared_ptr<const Trail> before;
    Steps steps;
  };

  struct State {
    /// Its score, then its hash.
    std::pair<double, std::uint64_t> rank;
    UnmixedPool rest;
    std::shared_ptr<const Trail> trail;
  };

  struct Bucket {
    std::vector<State> states;
    double bar = HUGE_VAL;
  };

  /// By how many mixers a pool trails one with fewer droplets left, at one mixer for each droplet.
  [[nodiscard]] int lag(std::size_t spent, std::size_t left) const {
    std::ptrdiff_t most = 0;
    for (std::size_t gap = 1; gap <= std::min<std::size_t>(left, 16); ++gap) {
      most = std::max(most, static_cast<std::ptrdiff_t>(spent + gap) -
                                static_cast<std::ptrdiff_t>(fewest_[left - gap]));
    }
    return static_cast<int>(std::min<std::ptrdiff_t>(most, 30));
  }

  [[nodiscard]] int max_lag(std::size_t left) const {
    return options_.max_depth ? 4 : (left > ample_droplets ? 0 : 1);
  }

  /// Some droplet that is off the mean cannot go through so many more mixers.
  [[nodiscard]] bool too_deep(const UnmixedPool& rest, int more) const {
    return options_.max_depth && std::ranges::any_of(rest.droplets(), [&](const auto& droplet) {
             return droplet.depth + more > *options_.max_depth;
           });
  }

  [[nodiscard]] double score_of(const Measure& measure) const {
    return measure.bits() + measure.twins * options_.twin_price +
           (options_.max_depth ? rough_log2(1 + measure.height) : 0);
  }

  void finish(const State& state, std::size_t spent) {
    budget_.spend(10 + 6 * std::ssize(state.rest.droplets()));
    std::optional<Steps> steps = finish_by_pairing(state.rest, to_beat_ - spent);
    if (!steps) return;
    if (too_deep(state.rest, std::bit_width(state.rest.size() - 1))) return;
    for (const Trail* trail = state.trail.get(); trail != nullptr; trail = trail->before.get()) {
      steps->insert(steps->begin(), trail->steps.begin(), trail->steps.end());
    }
    to_beat_ = steps->size();
    best_ = std::move(steps);
  }

  /// Files `child_`, which `moves_` have made of `parent`, if it is among the best of its bucket.
  void offer(const State& parent, std::size_t spent) {
    const std::size_t left = child_.size();
    spent += moves_.size();
    budget_.spend(10 + std::ssize(child_.droplets()) / 2);
    if (spent + (3 * left + 3) / 4 >= to_beat_ || left >= fewest_.size() ||
        child_.depth() > options_.max_depth.value_or(child_.depth()) || too_deep(child_, 1)) {
      return;
    }
    Bucket& bucket = buckets_[{spent, left}];
    const Measure measure(child_);
    const std::pair rank(score_of(measure), measure.hash);
    if (rank.first >= bucket.bar || spent + child_.min_mixers() >= to_beat_) return;
    const std::uint64_t mark = rank.second + spent + 1;
    if (std::exchange(seen_[mark & (seen_.size() - 1)], mark) == mark || !child_.is_mixable()) {
      return;
    }
    budget_.spend(30 + std::ssize(child_.droplets()) / 2);
    fewest_[left] = std::min(fewest_[left], spent);
    bucket.states.push_back(
        {rank, child_, std::make_shared<const Trail>(Trail{parent.trail, moves_})});
    const std::size_t capped = std::min<std::size_t>(left, 40);
    const std::size_t width = std::min<std::size_t>(
        1 + static_cast<std::size_t>(options_.width) / (200 + 3 * capped * capped), 20'000);
    if (bucket.states.size() < 2 * width) return;
    std::ranges::nth_element(bucket.states, bucket.states.begin() + static_cast<long>(width), {},
                             &State::rank);
    bucket.bar = bucket.states[width].rank.first;
    bucket.states.resize(width);
  }

  /// Mostly outliers, so that what stays has fewer bits. A zero may be among them.
  void choose_leaves(const UnmixedPool& rest, std::size_t count) {
    leaves_.clear();
    const std::vector<UnmixedPool::Droplet>& droplets = rest.droplets();
    const std::size_t edge = count * 3 / 8;
    std::size_t wanted = std::min(count, droplets.size()) - std::min(2 * edge, droplets.size());
    for (std::size_t i = 0; i < droplets.size(); ++i) {
      const bool outlier = i < edge || i + edge >= droplets.size();
      if (!outlier && random_.below(droplets.size() - edge - i) >= wanted) continue;
      wanted -= outlier ? 0 : 1;
      leaves_.push_back(droplets[i].value);
    }
    if (rest.zeros() > 0 && droplets.size() <= 16) leaves_.push_back(0);
  }

  /// The most leaves over which a shape has no more trees than a state's share of the work.
  [[nodiscard]] std::size_t leaves_for(TreeShape shape, std::int64_t work) {
    std::size_t& count = max_leaves_[static_cast<std::size_t>(shape)];
    if (count > 0) return count;
    for (count = 6; count < 200 && count_trees(shape, count + 1) < static_cast<double>(work);) {
      ++count;
    }
    return count;
  }

  /// Returns how many peels there were.
  std::size_t peel(const State& state, std::size_t spent, TreeShape shape, std::size_t leaves,
                   bool halves) {
    choose_leaves(state.rest, leaves * (halves ? 2 : 1));
    std::size_t found = 0;
    for (const Peel& one :
         finder_.find(leaves_, halves ? &random_ : nullptr, shape, max_peels, budget_)) {
      steps_.clear();
      list_steps(one, leaves_, steps_);
      if (!apply(state.rest) || child_.size() >= state.rest.size()) continue;
      offer(state, spent);
      ++found;
    }
    return found;
  }

  bool apply(const UnmixedPool& rest) {
    child_ = rest;
    moves_.clear();
    budget_.spend(std::ssize(steps_) * (6 + std::ssize(rest.droplets()) / 8));
    return std::ranges::all_of(
        steps_, [&](const Step& step) { return child_.mix(step.a, step.b, moves_); });
  }

  /// Tries ever dearer shapes until there are a few peels, but none that is all but sure to fail.
  std::size_t peel_any(const State& state, std::size_t spent, double bits) {
    const std::size_t left = state.rest.size();
    std::size_t found = 0;
    for (const TreeShape shape :
         {TreeShape::two, TreeShape::three, TreeShape::four, TreeShape::five, TreeShape::six}) {
      const std::int64_t work =
          std::max<std::int64_t>(options_.width / 4, shape == TreeShape::two ? 5000 : 0);
      const bool fits =
          shape <= TreeShape::three ? left > 4 : left > (shape == TreeShape::four ? 8 : 14);
      if (!fits || found >= (shape > TreeShape::four ? 1 : 2)) break;
      const bool halves =
          shape > TreeShape::four || (shape == TreeShape::four && left > few_droplets);
      const std::size_t leaves = std::min(leaves_for(shape, work), halves ? left / 2 : left + 1);
      const double chances = 2 * rough_log2(1 + count_trees(shape, leaves));
      const bool covered = shape == TreeShape::three && left > 8 && left <= few_droplets &&
                           leaves_for(TreeShape::four, work) >= left;
      if (covered || chances < bits - 6 - (shape > TreeShape::four ? 2 : 0) ||
          (shape > TreeShape::four && bits < 22)) {
        continue;
      }
      found += peel(state, spent, shape, leaves, halves);
    }
    return found;
  }

  void peel_deep(const State& state, std::size_t spent) {
    // These are worth most at once, before other mixes have added to the count.
    const auto delay =
        static_cast<std::int64_t>(spent - std::min(spent, fewest_[state.rest.size()]));
    const std::int64_t work = 32 * options_.width / ((1 + delay) * (1 + delay));
    const std::int64_t stop = budget_.left() - work;
    while (budget_.left() > stop && !budget_.exhausted()) {
      choose_leaves(state.rest, state.rest.size());
      std::erase(leaves_, 0);
      random_.shuffle(leaves_);
      leaves_.resize(std::min(max_deep_leaves, leaves_.size() / 2 * 2));
      for (Steps& steps :
           find_deep_peels(leaves_, 100 + static_cast<std::size_t>(work) / 4, budget_)) {
        steps_ = std::move(steps);
        if (apply(state.rest)) offer(state, spent);
      }
    }
  }

  /// Most mixes are turned down on a score that is worked out without making them.
  void mix_any(const State& state, std::size_t spent, const Measure& measure) {
    const std::size_t left = state.rest.size();
    choose_leaves(state.rest, max_hand);
    hand_.clear();
    for (auto at = state.rest.droplets().begin(); const Word value : leaves_) {
      if (!hand_.empty() && hand_.back().first.value == value) continue;
      while (value != 0 && at->value != value) ++at;
      const auto end =
          std::find_if(at, state.rest.droplets().end(),
                       [&](const UnmixedPool::Droplet& droplet) { return droplet.value != value; });
      hand_.emplace_back(value == 0 ? UnmixedPool::Droplet() : *at,
                         value != 0 && (end - at) % 2 == 0);
    }
    budget_.spend(10 + std::ssize(hand_) * std::ssize(hand_) * 2 / 3);
    const double& bar = buckets_[{spent + 1, left}].bar;
    for (std::size_t a = 0; a < hand_.size(); ++a) {
      Measure without = measure;
      without.count(hand_[a].first, -1);
      for (std::size_t b = a + 1; b < hand_.size(); ++b) {
        const auto& [first, first_paired] = hand_[a];
        const auto& [second, second_paired] = hand_[b];
        Measure after = without;
        after.count(second, -1);
        after.count({(first.value + second.value) / 2, 1 + std::max(first.depth, second.depth)}, 2);
        after.twins += 1 - (first_paired ? 1 : 0) - (second_paired ? 1 : 0);
        if (second.value != 0 && score_of(after) >= bar) continue;
        steps_.assign(1, {first.value, second.value});
        if ((second.value != 0 || lag(spent + 1, left + 1) <= max_lag(left)) && apply(state.rest)) {
          offer(state, spent);
        }
      }
    }
  }

  void expand(const State& state, std::size_t spent) {
    const std::size_t left = state.rest.size();
    const Measure measure(state.rest);
    const std::size_t found =
        peel_any(state, spent, measure.bits() - rough_log2(static_cast<double>(left)));
    if ((found == 0 || left <= ample_droplets) && lag(spent + 1, left) <= max_lag(left)) {
      mix_any(state, spent, measure);
    }
  }

  const PoolBeamOptions& options_;
  Budget& budget_;
  Random random_;
  std::size_t to_beat_;
  std::optional<Steps> best_;
  /// By mixers spent and droplets left.
  std::map<std::pair<std::size_t, std::size_t>, Bucket> buckets_;
  /// For each number of droplets left, the fewest mixers that have led there.
  std::vector<std::size_t> fewest_;
  std::vector<std::uint64_t> seen_;
  PeelFinder finder_;
  std::vector<Word> leaves_;
  std::array<std::size_t, 6> max_leaves_ = {};
  /// Droplets of distinct values, and whether each is half of a pair of twins.
  std::vector<std::pair<UnmixedPool::Droplet, bool>> hand_;
  Steps steps_;
  UnmixedPool child_;
  Steps moves_;
};

}  // namespace

std::optional<Steps> mix_by_beam(const UnmixedPool& start, const PoolBeamOptions& options,
                                 Budget& budget) {
  return Beam(options, budget).run(start);
}

}  // namespace mixgraph
