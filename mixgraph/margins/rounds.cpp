// A construction that needs no luck: put the right fluids in one pool, and mix it round after
// round.
//
// Nothing leaves the pool, so its mean is right however the droplets split, and each round brings
// them all nearer to it. It takes some tens of mixers for each droplet of the pool, so it is for
// jobs that the annealer cannot start on.
#include "mixgraph/margins/solve.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "mixgraph/core/random.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/margins/annealing/gauge.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/range.h"

namespace mixgraph {
namespace {

/// Past this many droplets, the graph is larger than its range can be proved for.
constexpr std::size_t largest_pool = 256;
/// Each round takes about 30% off the spread that the splits cause.
constexpr std::size_t max_rounds = 64;
/// Rounds pair droplets by what they hold on one of so many chips with random splits.
constexpr std::size_t chips = 16;

class Pool {
 public:
  Pool(const Problem& problem, const std::vector<std::uint32_t>& fluids)
      : problem_(problem), goals_(problem) {
    for (const std::uint32_t fluid : fluids) {
      Droplet& droplet = droplets_.emplace_back(Droplet{graph_.dispense(fluid), fluid, {}, {}});
      droplet.volumes.fill(1);
      for (std::size_t chip = 0; chip < chips; ++chip) {
        for (std::size_t v = 0; v < goals_.width; ++v) {
          droplet.values.push_back(goals_.fluids[fluid * goals_.width + v]);
        }
      }
    }
  }

  std::optional<MixingGraph> run(Budget& budget) {
    const auto size = std::ssize(droplets_);
    for (std::size_t round = 0; round < max_rounds && goals_.is_usable && !budget.exhausted();
         ++round) {
      budget.spend(size * static_cast<std::int64_t>(50 + chips * goals_.width));
      if (std::optional<MixingGraph> graph = if_promising()) {
        const auto wanted = static_cast<std::int64_t>(problem_.target_droplets());
        budget.spend(
            std::min<std::int64_t>(100 * wanted * std::ssize(graph->nodes), ErrorOptions().work));
        if (check_margins(*graph, problem_).empty()) return graph;
      }
      const std::size_t key = round % chips * goals_.width + round % goals_.width;
      random_.shuffle(droplets_);
      std::ranges::stable_sort(droplets_, {}, [&](const Droplet& one) { return one.values[key]; });
      for (std::ptrdiff_t i = 0; i < size / 2; ++i) mix(droplets_[i], droplets_[size - 1 - i]);
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint32_t mixed = UINT32_MAX;

  struct Droplet {
    NodeId node = 0;
    /// Its fluid, or `mixed`.
    std::uint32_t fluid = mixed;
    std::array<double, chips> volumes;
    /// By chip and value.
    std::vector<double> values;
  };

  void mix(Droplet& a, Droplet& b) {
    if (a.node == b.node || (a.fluid == b.fluid && a.fluid != mixed)) return;
    a.node = b.node = graph_.mix(a.node, b.node);
    a.fluid = b.fluid = mixed;
    for (std::size_t chip = 0; chip < chips; ++chip) {
      const double volume = a.volumes[chip] + b.volumes[chip];
      for (std::size_t i = chip * goals_.width; i < (chip + 1) * goals_.width; ++i) {
        a.values[i] += (b.values[i] - a.values[i]) * b.volumes[chip] / volume;
      }
      const double error = (random_.percent(50) ? 1 : -1) * goals_.demanded.split;
      a.volumes[chip] = volume * (1 + error) / 2;
      b.volumes[chip] = volume * (1 - error) / 2;
    }
    b.values = a.values;
  }

  /// The graph so far, if enough droplets hold on every chip. The best of them are collected.
  [[nodiscard]] std::optional<MixingGraph> if_promising() const {
    std::vector<std::pair<double, NodeId>> ranked;
    for (const Droplet& droplet : droplets_) {
      double excess = -1;
      for (std::size_t i = 0; i < droplet.values.size(); ++i) {
        const robust::Window& window = goals_.windows[i % goals_.width];
        const double distance = std::abs(droplet.values[i] - window.centre);
        if (distance > 0) excess = std::max(excess, distance / window.radius - 1);
      }
      if (excess <= 0) ranked.emplace_back(excess, droplet.node);
    }
    const std::size_t wanted = problem_.target_droplets();
    if (ranked.size() < wanted) return std::nullopt;
    std::ranges::sort(ranked);
    MixingGraph graph = graph_;
    for (std::size_t i = 0; i < wanted; ++i) graph.collect(ranked[i].second, 0);
    graph.finish();
    return graph;
  }

  const Problem& problem_;
  robust::Goals goals_;
  Random random_{1};
  MixingGraph graph_;
  std::vector<Droplet> droplets_;
};

/// The fluid of each of `size` droplets, if their mean can be well within the target's tolerance.
std::optional<std::vector<std::uint32_t>> pool_of_size(const Problem& problem, std::size_t size) {
  const Target& target = problem.targets[0];
  const Mixture shares = window_of(target, problem).ideal;
  // Rounding the running total keeps the sum.
  std::vector<std::uint32_t> fluids;
  Rational total;
  Mixture mean(target.ideal.size());
  for (std::uint32_t f = 0; f < shares.size(); ++f) {
    total += shares[f];
    const std::size_t count =
        round_to_nearest(std::clamp<Rational>(total, 0, 1) * size).get_ui() - fluids.size();
    fluids.insert(fluids.end(), count, f);
    for (std::size_t v = 0; count > 0 && v < mean.size(); ++v) {
      mean[v] += problem.fluids[f].value[v] * count / size;
    }
  }
  // A third of the tolerance is left for the splits.
  for (std::size_t v = 0; v < mean.size(); ++v) mean[v] += (mean[v] - target.ideal[v]) / 2;
  return target.accepts(mean) ? std::optional(fluids) : std::nullopt;
}

}  // namespace

std::optional<MixingGraph> mix_in_rounds(const Problem& problem, Budget& budget) {
  if (problem.job == Job::mix) return Pool(problem, problem.supplied_droplets()).run(budget);
  // Three droplets mix in one pair a round, and only slowly.
  for (std::size_t size = std::max<std::size_t>(problem.target_droplets(), 4); size <= largest_pool;
       ++size) {
    if (const auto fluids = pool_of_size(problem, size)) return Pool(problem, *fluids).run(budget);
  }
  return std::nullopt;
}

}  // namespace mixgraph
