// The split error's model with nothing left out: every corner, in exact fractions.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace support {

/// Each node's value when bit i of `signs` says which way mixer i errs.
inline std::vector<mixgraph::Rational> replay(const mixgraph::MixingGraph& graph,
                                              const mixgraph::Problem& problem, std::size_t value,
                                              unsigned signs) {
  using mixgraph::Kind;
  using mixgraph::Rational;
  std::vector<Rational> held;
  std::vector<std::vector<Rational>> volumes;
  for (const mixgraph::Node& node : graph.nodes) {
    Rational volume = node.kind == Kind::dispenser ? 1 : 0;
    Rational amount = node.kind == Kind::dispenser ? problem.fluids[node.label].value[value] : 0;
    for (const mixgraph::NodeId source : node.sources()) {
      volume += volumes[source].back();
      amount += volumes[source].back() * held[source];
      volumes[source].pop_back();
    }
    held.emplace_back(amount / volume);
    volumes.push_back({volume});
    if (node.kind != Kind::mixer) continue;
    const Rational e = (signs & 1) != 0 ? *problem.split_error : -*problem.split_error;
    volumes.back() = {volume * (1 + e) / 2, volume * (1 - e) / 2};
    signs >>= 1;
  }
  return held;
}

/// Each node's least and greatest value. A value is monotone in each split alone, so these are
/// among the corners.
inline std::vector<std::pair<mixgraph::Rational, mixgraph::Rational>> corner_ranges(
    const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem, std::size_t value = 0) {
  const auto mixers = std::ranges::count(graph.nodes, mixgraph::Kind::mixer, &mixgraph::Node::kind);
  std::vector<std::pair<mixgraph::Rational, mixgraph::Rational>> ranges;
  for (unsigned signs = 0; signs < 1U << mixers; ++signs) {
    const std::vector<mixgraph::Rational> held = replay(graph, problem, value, signs);
    for (std::size_t n = 0; n < held.size(); ++n) {
      if (signs == 0) ranges.emplace_back(held[n], held[n]);
      if (held[n] < ranges[n].first) ranges[n].first = held[n];
      if (held[n] > ranges[n].second) ranges[n].second = held[n];
    }
  }
  return ranges;
}

inline bool holds_at_every_corner(const mixgraph::MixingGraph& graph,
                                  const mixgraph::Problem& problem) {
  for (std::size_t v = 0; v < problem.fluids[0].value.size(); ++v) {
    const auto ranges = corner_ranges(graph, problem, v);
    for (std::size_t n = 0; n < ranges.size(); ++n) {
      if (graph.nodes[n].kind != mixgraph::Kind::reservoir) continue;
      const mixgraph::Target& target = problem.targets[graph.nodes[n].label];
      if (ranges[n].first < target.low[v] || ranges[n].second > target.high[v]) return false;
    }
  }
  return true;
}

}  // namespace support
