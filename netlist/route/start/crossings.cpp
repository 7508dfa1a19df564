#include "netlist/route/start/start.h"

#include <algorithm>
#include <iterator>
#include <span>

#include "mixgraph/core/random.h"
#include "netlist/model/graphs.h"

namespace netlist::routing {
namespace {

/// Links passed to the planarity test in all, after which no other order is tried. It takes about
/// a microsecond for each.
constexpr std::int64_t testing_work = 300'000;

/// Adds each link in turn to `kept` if that stays planar, and returns the others. Whole runs of
/// links are tested at once, and halved when they fail, since few links do.
std::vector<std::uint32_t> sift(const NetGraph& graph, std::span<const std::uint32_t> nets,
                                std::vector<Link>& kept, std::int64_t& work) {
  for (const std::uint32_t net : nets) {
    kept.push_back({graph.nets[net].mixers[0], graph.nets[net].mixers[1]});
  }
  work += std::ssize(kept);
  if (is_planar(graph.mixers(), kept)) return {};
  kept.resize(kept.size() - nets.size());
  if (nets.size() == 1) return {nets[0]};
  std::vector<std::uint32_t> left_out = sift(graph, nets.first(nets.size() / 2), kept, work);
  std::ranges::copy(sift(graph, nets.subspan(nets.size() / 2), kept, work),
                    std::back_inserter(left_out));
  return left_out;
}

}  // namespace

std::vector<bool> crossing_links(const NetGraph& graph, const std::vector<bool>& lifted) {
  std::vector<std::uint32_t> order = graph.links();
  std::ranges::stable_partition(order, [&](std::uint32_t net) { return !lifted[net]; });
  std::vector<Link> kept;
  std::int64_t work = 0;
  std::vector<std::uint32_t> fewest = sift(graph, order, kept, work);
  // One link that was left out is put first, which pushes out others, and perhaps fewer.
  for (mixgraph::Random random(1); fewest.size() > 1 && work < testing_work;) {
    random.shuffle(order);
    const std::uint32_t favoured = fewest[random.below(fewest.size())];
    std::ranges::stable_partition(
        order, [&](std::uint32_t net) { return std::ranges::count(fewest, net) == 0; });
    std::ranges::stable_partition(order, [&](std::uint32_t net) { return net == favoured; });
    kept.clear();
    if (auto other = sift(graph, order, kept, work); other.size() <= fewest.size()) {
      fewest = std::move(other);
    }
  }
  std::vector<bool> crossing(graph.nets.size());
  for (const std::uint32_t net : fewest) crossing[net] = true;
  return crossing;
}

}  // namespace netlist::routing
