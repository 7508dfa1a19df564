// GORMA: Chiang, Liu and Huang, "Graph-based optimal reactant minimization for sample preparation
// on digital microfluidic biochips", VLSI-DAT 2013. Written from an outline, not from the paper.
//
// Enumerates the ways to split each value into two of lower precision, shares equal droplets, and
// bounds on reactant and then on waste. Departures: the enumeration has a budget, and starts from
// REMIA's tree, which is one of those that it covers. Past 55 bits that tree stands.
#include <algorithm>
#include <map>

#include "mixgraph/core/word.h"
#include "mixgraph/published/published.h"

namespace mixgraph {
namespace {

class Gorma {
 public:
  Gorma(std::size_t bits, std::pair<Word, Word> to_beat, const Budget& budget)
      : one_(Word{1} << bits), best_(to_beat), budget_(budget) {}

  /// Each value of the best graph and its smaller half, finest first; none if REMIA's is as good.
  std::vector<std::pair<Word, Word>> run(Word target) {
    open_ = {{target, 1}};
    // Few distinct values are tried first, since sharing is what saves reactant.
    for (max_open_ = 1; max_open_ <= 8 && !budget_.exhausted(); ++max_open_) split(target);
    return found_;
  }

  [[nodiscard]] bool ran_out() const { return budget_.exhausted(); }

 private:
  struct Need {
    Word value;
    Word droplets;
  };

  static Word step(Word value) { return value & -value; }

  void need(Word value, Word droplets) {
    if (value == 0 || value == one_) {
      (value == 0 ? buffer_ : stock_) += droplets;
      return;
    }
    const auto same = std::ranges::find(open_, value, &Need::value);
    if (same == open_.end()) {
      open_.push_back({value, droplets});
      return;
    }
    same->droplets += droplets;
    if (same->droplets == 0) open_.erase(same);
  }

  /// `stock` is what the targets and the waste so far hold, in units of the last bit.
  void split(Word stock) {
    if (open_.empty()) {
      if (std::pair(stock_, buffer_) < best_) {
        best_ = {stock_, buffer_};
        found_ = path_;
      }
      return;
    }
    // The finest value is needed by no other, so its count is final.
    const Need next = *std::ranges::min_element(
        open_, {}, [](const Need& n) { return std::pair(step(n.value), n.value); });
    const Word mixers = (next.droplets + 1) / 2;
    stock += next.droplets % 2 * next.value;
    const Word min_stock = (stock + one_ - 1) / one_;
    need(next.value, -next.droplets);
    const Word grain = 2 * step(next.value);
    for (Word low = std::max<Word>(0, 2 * next.value - one_); low < next.value; low += grain) {
      if (std::pair(min_stock, buffer_) >= best_ || budget_.exhausted()) break;
      budget_.spend(4);
      const Word high = 2 * next.value - low;
      need(low, mixers);
      need(high, mixers);
      path_.emplace_back(next.value, low);
      if (open_.size() <= max_open_) split(stock);
      path_.pop_back();
      need(low, -mixers);
      need(high, -mixers);
    }
    need(next.value, next.droplets);
  }

  Word one_;
  /// Droplets of stock, then of buffer.
  std::pair<Word, Word> best_;
  Budget budget_;
  std::size_t max_open_ = 0;
  std::vector<Need> open_;
  Word stock_ = 0;
  Word buffer_ = 0;
  std::vector<std::pair<Word, Word>> path_;
  std::vector<std::pair<Word, Word>> found_;
};

}  // namespace

Method gorma(Search& search) {
  const std::int64_t work = PerEffort{100'000, 3'000'000, 300'000'000}.at(search.effort) /
                            std::ssize(search.problem.targets);
  return [&search, budget = search.budget(work)](const Ratio& ratio, Recipes& recipes) {
    if (ratio.bits > 55) {
      search.out_of_budget = true;
      return remia(ratio, recipes);
    }
    Recipes trial(2);
    const std::vector<std::size_t> taken = trial.demand({{remia(ratio, trial)}});
    const Word target = ratio.parts[0].get_si();
    Gorma enumeration(ratio.bits, {taken[0], taken[1]}, budget);
    const auto halves = enumeration.run(target);
    search.out_of_budget |= enumeration.ran_out();
    if (halves.empty()) return remia(ratio, recipes);
    std::map<Word, RecipeId> made = {{Word{1} << ratio.bits, 0}, {0, 1}};
    for (auto half = halves.rbegin(); half != halves.rend(); ++half) {
      const auto [value, low] = *half;
      made[value] = recipes.mix(made.at(low), made.at(2 * value - low));
    }
    return made[target];
  };
}

}  // namespace mixgraph
