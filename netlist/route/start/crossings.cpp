#include "netlist/route/start/start.h"

#include <algorithm>
#include <span>

#include "mixgraph/core/random.h"
#include "netlist/model/graphs.h"

namespace netlist::routing {
namespace {

/// Links passed to the planarity test in all, after which no other order is tried. It takes about
/// a microsecond for each.
constexpr std::int64_t testing_work = 300'000;

/// Keeps each link in turn if the graph stays planar. Whole runs of links are tested at once, and
/// halved when they fail, since few links do.
class Sieve {
 public:
  explicit Sieve(const NetGraph& graph) : graph_(graph) {}

  std::vector<std::uint32_t> left_out(std::span<const std::uint32_t> nets) {
    kept_.clear();
    left_out_.clear();
    add(nets);
    return left_out_;
  }

  std::int64_t work = 0;

 private:
  void add(std::span<const std::uint32_t> nets) {
    for (const std::uint32_t net : nets) {
      kept_.push_back({graph_.nets[net].mixers[0], graph_.nets[net].mixers[1]});
    }
    work += std::ssize(kept_);
    if (is_planar(graph_.mixers(), kept_)) return;
    kept_.resize(kept_.size() - nets.size());
    if (nets.size() == 1) return left_out_.push_back(nets[0]);
    add(nets.first(nets.size() / 2));
    add(nets.subspan(nets.size() / 2));
  }

  const NetGraph& graph_;
  std::vector<Link> kept_;
  std::vector<std::uint32_t> left_out_;
};

}  // namespace

std::vector<bool> crossing_links(const NetGraph& graph, const std::vector<bool>& lifted) {
  std::vector<std::uint32_t> order = graph.links();
  std::ranges::stable_partition(order, [&](std::uint32_t net) { return !lifted[net]; });
  Sieve sieve(graph);
  std::vector<std::uint32_t> fewest = sieve.left_out(order);
  // One link that was left out is put first, which pushes out others, and perhaps fewer.
  for (mixgraph::Random random(1); fewest.size() > 1 && sieve.work < testing_work;) {
    random.shuffle(order);
    const std::uint32_t favoured = fewest[random.below(fewest.size())];
    std::ranges::stable_partition(
        order, [&](std::uint32_t net) { return std::ranges::count(fewest, net) == 0; });
    std::ranges::stable_partition(order, [&](std::uint32_t net) { return net == favoured; });
    if (auto other = sieve.left_out(order); other.size() <= fewest.size()) {
      fewest = std::move(other);
    }
  }
  std::vector<bool> crossing(graph.nets.size());
  for (const std::uint32_t net : fewest) crossing[net] = true;
  return crossing;
}

}  // namespace netlist::routing
