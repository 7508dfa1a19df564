// Takes a large pool down to a size that the beam can handle, by greedy peels. The time is about
// linear in the pool.
#include <algorithm>
#include <set>

#include "mixgraph/core/sorting.h"
#include "mixgraph/search/pools/peel.h"
#include "mixgraph/search/pools/pools.h"

namespace mixgraph {
namespace {

class Stripper {
 public:
  Stripper(const std::vector<Word>& pool, Steps& steps, Random& random, Budget& budget)
      : steps_(steps), random_(random), budget_(budget) {
    for (const Word value : pool) add(value);
  }

  /// Gives the droplets that are still off the mean.
  std::vector<Word> run(std::size_t enough) {
    // Each rung finds more peels than the one before, but takes more time or more mixers.
    struct Rung {
      TreeShape shape;
      std::size_t leaves;
      /// The work to spend in vain before the next rung is tried.
      std::int64_t patience;
    };
    constexpr auto rungs = std::to_array<Rung>({{TreeShape::two, 32, 4000},
                                                {TreeShape::two, 64, 10'000},
                                                {TreeShape::two, 128, 30'000},
                                                {TreeShape::two, 256, 100'000},
                                                {TreeShape::two, 512, 300'000},
                                                {TreeShape::three, 48, 150'000},
                                                {TreeShape::four, 96, 1'500'000},
                                                {TreeShape::five, 36, 2'500'000},
                                                {TreeShape::six, 28, 30'000'000}});
    std::size_t rung = 0;
    std::int64_t since = budget_.left();
    for (int hits = 0; off_.size() > enough && rung < rungs.size() && !budget_.exhausted();) {
      const bool found = peel_some(rungs[rung].shape, rungs[rung].leaves, enough);
      hits = found ? hits + 1 : 0;
      // With every droplet among the leaves, another try would find the same.
      const bool tried_all =
          rungs[rung].shape < TreeShape::four && off_.size() <= rungs[rung].leaves;
      if (!found && !tried_all && since - budget_.left() < rungs[rung].patience) continue;
      since = budget_.left();
      rung += found ? 0 : 1;
      if (hits == 8 && rung > 0) {
        --rung;
        hits = 0;
      }
    }
    return {off_.begin(), off_.end()};
  }

 private:
  void add(Word value) {
    if (value == 0) return;
    budget_.spend(30);
    if (const auto mirror = off_.find(-value); mirror != off_.end()) {
      off_.erase(mirror);
      steps_.push_back({value, -value});
    } else {
      off_.insert(value);
    }
  }

  /// Half are outliers, so that what stays has fewer bits; the others are from anywhere.
  void choose_leaves(std::size_t count) {
    count = std::min(count, off_.size());
    leaves_.clear();
    std::vector<std::multiset<Word>::node_type> taken;
    while (taken.size() < count) {
      const Word low = *off_.begin();
      const Word high = *off_.rbegin();
      auto at = taken.size() % 4 == 0 ? off_.begin() : std::prev(off_.end());
      if (taken.size() % 4 >= 2) {
        at = off_.lower_bound(
            low + static_cast<Word>(random_.word() % static_cast<std::uint64_t>(high - low + 1)));
      }
      leaves_.push_back(*at);
      taken.push_back(off_.extract(at));
    }
    for (auto& node : taken) off_.insert(std::move(node));
    budget_.spend(30 * std::ssize(leaves_));
  }

  /// Applies the steps if every droplet that they take is there, and some reach the mean.
  bool apply(const Peel& peel) {
    std::vector<Word> group;
    for (const Tree& tree : peel) {
      for (std::size_t i = 0; i < tree.size(); ++i) group.push_back(leaves_[tree.leaves[i]]);
    }
    budget_.spend(100);
    const auto is_there = [&](Word value) {
      auto at = off_.lower_bound(value);
      for (auto need = std::ranges::count(group, value); need > 0; --need, ++at) {
        if (at == off_.end() || *at != value) return false;
      }
      return true;
    };
    if (!std::ranges::all_of(group, is_there)) return false;
    Steps mixes;
    list_steps(peel, leaves_, mixes);
    Steps done;
    UnmixedPool after(group, done);
    if (!std::ranges::all_of(mixes,
                             [&](const Step& step) { return after.mix(step.a, step.b, done); }) ||
        after.zeros() == 0) {
      return false;
    }
    steps_.insert(steps_.end(), done.begin(), done.end());
    for (const Word value : group) off_.erase(off_.find(value));
    for (const UnmixedPool::Droplet& droplet : after.droplets()) add(droplet.value);
    return true;
  }

  bool peel_some(TreeShape shape, std::size_t count, std::size_t enough) {
    choose_leaves(count);
    const bool halves = shape >= TreeShape::four;
    if (!halves) std::ranges::sort(leaves_);
    std::vector<Peel>& peels =
        finder_.find(leaves_, halves ? &random_ : nullptr, shape, 4 * count, budget_);
    sort_by(peels, [&](const Peel& peel) { return price(peel); });
    bool found = false;
    for (const Peel& peel : peels) found |= off_.size() > enough && apply(peel);
    return found;
  }

  /// The mixers that a peel takes beyond one for each droplet, and then how far out its droplets
  /// lie.
  [[nodiscard]] std::pair<int, Word> price(const Peel& peel) const {
    int mixers = 0;
    Word reach = 0;
    for (const Tree& tree : peel) {
      mixers += tree.shape == TreeShape::three ? 1 : 0;
      for (std::size_t i = 0; i < tree.size(); ++i) {
        reach += std::abs(leaves_[tree.leaves[i]]);
        mixers -= i > 0 && leaves_[tree.leaves[i]] == leaves_[tree.leaves[i - 1]] ? 1 : 0;
      }
    }
    return {mixers, -reach};
  }

  Steps& steps_;
  Random& random_;
  Budget& budget_;
  std::multiset<Word> off_;
  PeelFinder finder_;
  std::vector<Word> leaves_;
};

}  // namespace

void strip(std::vector<Word>& pool, std::size_t enough, Steps& steps, Random& random,
           Budget& budget) {
  if (pool.size() <= enough) return;
  const std::size_t size = pool.size();
  pool = Stripper(pool, steps, random, budget).run(enough);
  pool.resize(size);
}

}  // namespace mixgraph
