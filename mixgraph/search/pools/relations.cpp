// Perfect mixing of a few droplets of many bits, by meeting in the middle.
//
// Such a pool is easy once two droplets are at the mean, and no small peel gets them there. So one
// side lists the weighted means of the pool that are exactly its mean, and the other looks for
// mixes that make one of those. What is left is paired off, or treated in the same way.
#include <algorithm>

#include "mixgraph/core/sorting.h"
#include "mixgraph/search/pools/lattice.h"
#include "mixgraph/search/pools/pools.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {
namespace {

/// Values are scaled to so many bits, which leaves room below for those that mixing adds.
constexpr std::size_t word_bits = 61;
constexpr std::size_t max_value_bits = 46;
/// Smaller pools are finished by pairing.
constexpr std::size_t min_droplets = 5;
constexpr int max_weight_bits = 14;
/// The work of one state of a beam, over all of its steps.
constexpr std::int64_t work_per_state = 4000;
/// Of the pools that pairing cannot finish, so many are searched in their turn.
constexpr std::size_t followed = 3;

struct Progress {
  UnmixedPool pool;
  Steps steps;
};

class RelationSearch {
 public:
  explicit RelationSearch(std::size_t mixers_to_beat) : to_beat_(mixers_to_beat) {}

  void search(const Progress& start, Budget budget) {
    if (start.pool.size() < min_droplets ||
        start.steps.size() + start.pool.min_mixers() >= to_beat_) {
      return;
    }
    std::vector<Word> values;
    for (const UnmixedPool::Droplet& droplet : start.pool.droplets()) {
      values.push_back(droplet.value);
    }
    const RelationLattice lattice(values, budget);
    const std::int64_t share = budget.left() / 8;
    const auto width = static_cast<std::size_t>(100 + share / work_per_state);
    std::vector<Progress> open;
    // Finer weights are more plentiful, but take more mixes, so only the first few precisions pay.
    for (int bits = 1; bits <= max_weight_bits && budget.left() > 3 * share; ++bits) {
      const std::size_t most = 4 * width;
      const std::vector<Weighting> goals = lattice.weightings(bits, most, budget);
      for (const Plan& plan :
           realize(goals, values.size(), width, to_beat_ - start.steps.size(), budget)) {
        budget.spend(100 + 20 * std::ssize(plan));
        if (std::optional<Progress> next = follow(start, values, plan); next && !finish(*next)) {
          open.push_back(std::move(*next));
        }
      }
      if (goals.size() == most && !(best.empty() && open.empty())) break;
    }
    sort_by(open, [](const Progress& next) { return next.steps.size() + 2 * next.pool.size(); });
    open.resize(std::min(open.size(), followed));
    for (const Progress& next : open) search(next, budget.with(budget.left() / std::ssize(open)));
  }

  Steps best;

 private:
  /// Nothing if a value would leave the words.
  static std::optional<Progress> follow(Progress progress, std::vector<Word> slots,
                                        const Plan& plan) {
    const std::size_t before = progress.pool.size();
    for (const auto [a, b] : plan) {
      if (!progress.pool.mix(slots[a], slots[b], progress.steps)) break;
      // The pool mixes mirror images by itself, which is the plan's last step.
      if (progress.pool.size() < before) return progress;
      slots[a] = slots[b] = (slots[a] + slots[b]) / 2;
    }
    return std::nullopt;
  }

  bool finish(const Progress& progress) {
    if (progress.steps.size() >= to_beat_) return true;
    const std::optional<Steps> last =
        finish_by_pairing(progress.pool, to_beat_ - progress.steps.size());
    if (!last ||
        !std::ranges::none_of(*last, [](const Step& step) { return is_odd(step.a + step.b); })) {
      return false;
    }
    best = progress.steps;
    best.insert(best.end(), last->begin(), last->end());
    to_beat_ = best.size();
    return true;
  }

  std::size_t to_beat_;
};

}  // namespace

bool suits_relations(const std::vector<Integer>& pool) {
  return pool.size() >= min_droplets && pool.size() <= max_related_droplets &&
         bit_length(pool) <= max_value_bits;
}

std::optional<Plan> mix_by_relations(const std::vector<Integer>& pool, std::size_t mixers_to_beat,
                                     Budget& budget) {
  std::vector<Word> words = as_words(pool);
  for (Word& word : words) word *= Word{1} << (word_bits - bit_length(pool));
  Progress start;
  start.pool = UnmixedPool(words, start.steps);
  RelationSearch relations(mixers_to_beat);
  relations.search(start, budget);
  return relations.best.empty() ? std::nullopt : std::optional(plan_of(relations.best, words));
}

}  // namespace mixgraph
