#include "netlist/route/start/forest.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "mixgraph/core/random.h"
#include "netlist/model/graphs.h"

namespace netlist::routing {
namespace {

/// The pin that follows each, clockwise around a mixer.
constexpr std::array<std::uint8_t, 4> next_pin = {1, 3, 0, 2};
/// Steps of the linear program that gives levels: enough for any chip that is routed.
constexpr std::int64_t level_work = 2'000'000;

/// Each end takes the pin of its place in `NetGraph::ends`.
std::vector<Pins> pins_in_order(const NetGraph& graph) {
  std::vector<Pins> pins(graph.nets.size());
  for (const std::array<NetEnd, 4>& ends : graph.ends) {
    for (std::uint8_t pin = 0; pin < 4; ++pin) pins[ends[pin].net][ends[pin].end] = pin;
  }
  return pins;
}

/// A plane drawing of the links that do not cross, given by which net lies at each pin.
class Embedding {
 public:
  Embedding(const NetGraph& graph, const std::vector<bool>& crossing, mixgraph::Random& random)
      : graph_(graph), crossing_(crossing), at_pins_(graph.ends), pins_(pins_in_order(graph)) {
    std::vector<std::uint32_t> nets;
    for (std::uint32_t net = 0; net < graph.nets.size(); ++net) {
      if (is_flat(net)) nets.push_back(net);
    }
    random.shuffle(nets);
    std::vector<Link> links;
    links.reserve(nets.size());
    for (const std::uint32_t net : nets) {
      links.push_back({graph.nets[net].mixers[0], graph.nets[net].mixers[1]});
    }
    const std::vector<RightPorts> ports = planar_embedding(graph.mixers(), links);
    for (std::size_t i = 0; i < nets.size(); ++i) {
      for (const std::size_t end : {0U, 1U}) {
        const int pin = pins_[nets[i]][end];
        if ((pin % 2 == 1) != ports[i][end]) swap_pins(graph.nets[nets[i]].mixers[end], pin);
      }
    }
    turn_leaves_outward();
  }

  [[nodiscard]] bool is_flat(std::uint32_t net) const {
    return graph_.nets[net].role == Role::link && !crossing_[net];
  }
  [[nodiscard]] const std::vector<Pins>& pins() const { return pins_; }

  /// For each mixer and pin, the links around the face that lies just before the pin, clockwise.
  [[nodiscard]] std::vector<std::array<int, 4>> face_lengths() const {
    std::vector<std::array<int, 4>> lengths(graph_.mixers(), {-1, -1, -1, -1});
    for (std::uint32_t start = 0; start < 4 * graph_.mixers(); ++start) {
      std::vector<int*> corners;
      int links = 0;
      for (std::uint32_t mixer = start / 4, pin = start % 4; lengths[mixer][pin] < 0;) {
        corners.push_back(&lengths[mixer][pin]);
        lengths[mixer][pin] = 0;
        if (const NetEnd end = at_pins_[mixer][pin]; is_flat(end.net)) {
          mixer = graph_.across(end);
          pin = pins_[end.net][1 - end.end];
          ++links;
        }
        pin = next_pin[pin];
      }
      for (int* corner : corners) *corner = links;
    }
    return lengths;
  }

 private:
  void swap_pins(std::uint32_t mixer, int pin) {
    std::swap(at_pins_[mixer][pin], at_pins_[mixer][pin ^ 1]);
    for (const int each : {pin, pin ^ 1}) {
      const NetEnd end = at_pins_[mixer][each];
      pins_[end.net][end.end] = static_cast<std::uint8_t>(each);
    }
  }

  /// A channel to a port may leave on either side of the link beside it. The longer face has more
  /// room.
  void turn_leaves_outward() {
    const std::vector<std::array<int, 4>> lengths = face_lengths();
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      for (const int first : {0, 3}) {
        const int second = next_pin[first];
        const bool first_is_link = is_flat(at_pins_[mixer][first].net);
        if (first_is_link == is_flat(at_pins_[mixer][second].net)) continue;
        const int before = lengths[mixer][first];
        const int after = lengths[mixer][next_pin[second]];
        if (first_is_link ? before > after : after > before) swap_pins(mixer, first);
      }
    }
  }

  const NetGraph& graph_;
  const std::vector<bool>& crossing_;
  std::vector<std::array<NetEnd, 4>> at_pins_;
  std::vector<Pins> pins_;
};

/// Hangs all that `root` reaches from it, breadth first.
void grow_tree(std::uint32_t root, const NetGraph& graph, const Embedding& embedding,
               std::vector<bool>& reached, Forest& forest) {
  forest.roots.push_back(root);
  reached[root] = true;
  std::vector<std::uint32_t> queue = {root};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const NetEnd end : graph.ends[queue[i]]) {
      const std::uint32_t next = graph.across(end);
      if (!embedding.is_flat(end.net) || reached[next]) continue;
      forest.nodes[next] = {end.net, forest.nodes[queue[i]].level + 1, end.end == 1};
      reached[next] = true;
      queue.push_back(next);
    }
  }
}

/// The fewest that links span in all, from zero.
std::vector<std::int64_t> levels_of(const NetGraph& graph) {
  std::vector<Separation> steps;
  for (const Net& net : graph.nets) {
    if (net.role == Role::link) steps.push_back({net.mixers[0], net.mixers[1], 1});
  }
  std::vector<std::int64_t> levels = potentials_for(graph.mixers(), std::move(steps), level_work);
  const std::int64_t top = levels.empty() ? 0 : std::ranges::min(levels);
  for (std::int64_t& level : levels) level -= top;
  return levels;
}

/// Depth first along links either way, so that roots which are joined stand near each other.
std::vector<std::uint32_t> roots_by_nearness(const NetGraph& graph, const Forest& forest) {
  std::vector<std::uint32_t> roots;
  std::vector<bool> reached(graph.mixers());
  std::vector<std::uint32_t> pending(graph.mixers());
  std::iota(pending.rbegin(), pending.rend(), 0);
  while (!pending.empty()) {
    const std::uint32_t mixer = pending.back();
    pending.pop_back();
    if (mixer == none || reached[mixer]) continue;
    reached[mixer] = true;
    if (forest.nodes[mixer].parent == none) roots.push_back(mixer);
    for (const int pin : {3, 2, 1, 0}) pending.push_back(graph.across(graph.ends[mixer][pin]));
  }
  return roots;
}

}  // namespace

Forest planar_forest(const NetGraph& graph, const std::vector<bool>& crossing, std::uint64_t seed) {
  mixgraph::Random random(seed);
  const Embedding embedding(graph, crossing, random);
  Forest forest = {std::vector<Forest::Node>(graph.mixers()), {}, embedding.pins(), crossing};
  // The face between the two pins at the top of a root is the outer one.
  const std::vector<std::array<int, 4>> faces = embedding.face_lengths();
  const auto above = [&](std::uint32_t junction) { return faces[junction / 2][1 + junction % 2]; };
  std::vector<std::uint32_t> junctions(2UL * graph.mixers());
  std::iota(junctions.begin(), junctions.end(), 0);
  random.shuffle(junctions);
  std::ranges::stable_sort(junctions, std::greater(), above);
  std::vector<bool> reached(graph.mixers());
  for (const std::uint32_t junction : junctions) {
    if (reached[junction / 2]) continue;
    forest.nodes[junction / 2].upside_down = junction % 2 == 1;
    grow_tree(junction / 2, graph, embedding, reached, forest);
  }
  return forest;
}

Forest downstream_forest(const NetGraph& graph) {
  Forest forest = {{}, {}, pins_in_order(graph), std::vector<bool>(graph.nets.size(), true)};
  const std::vector<std::int64_t> levels = levels_of(graph);
  for (std::uint32_t mixer = 0; mixer < graph.mixers(); ++mixer) {
    Forest::Node& node = forest.nodes.emplace_back();
    node.level = static_cast<int>(levels[mixer]);
    std::int64_t nearest = -1;
    for (const int inlet : {0, 1}) {
      const NetEnd end = graph.ends[mixer][inlet];
      if (graph.across(end) == none || levels[graph.across(end)] <= nearest) continue;
      nearest = levels[graph.across(end)];
      node.parent = end.net;
    }
  }
  forest.roots = roots_by_nearness(graph, forest);
  return forest;
}

}  // namespace netlist::routing
