// The errors' model with nothing left out: every corner, in exact fractions.
#pragma once

#include <algorithm>
#include <random>
#include <utility>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace support {

/// Each node's value, where `error(kind)` is that of the next dispenser or mixer.
template <class Number, class Error>
std::vector<Number> replay(const mixgraph::MixingGraph& graph, const std::vector<Number>& fluids,
                           Error error) {
  using mixgraph::Kind;
  std::vector<Number> held;
  std::vector<std::vector<Number>> volumes;
  for (const mixgraph::Node& node : graph.nodes) {
    Number volume = 0;
    Number amount = 0;
    if (node.kind == Kind::dispenser) {
      volume = 1 + error(node.kind);
      amount = volume * fluids[node.label];
    }
    for (const mixgraph::NodeId source : node.sources()) {
      volume += volumes[source].back();
      amount += volumes[source].back() * held[source];
      volumes[source].pop_back();
    }
    held.emplace_back(amount / volume);
    volumes.push_back({volume});
    if (node.kind != Kind::mixer) continue;
    const Number e = error(node.kind);
    volumes.back() = {volume * (1 + e) / 2, volume * (1 - e) / 2};
  }
  return held;
}

/// The share of so many random devices on which every reservoir of a dilution holds.
inline double share_holding(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
                            const mixgraph::DeviceErrors& errors, int devices) {
  std::vector<double> fluids;
  fluids.reserve(problem.fluids.size());
  for (const mixgraph::Fluid& fluid : problem.fluids) fluids.push_back(fluid.value[0].get_d());
  std::mt19937 generator(static_cast<unsigned>(devices));
  const auto draw = [&](mixgraph::Kind kind) {
    const mixgraph::Rational& size = kind == mixgraph::Kind::mixer ? errors.split : errors.dispense;
    return size.get_d() * (static_cast<double>(generator()) * 0x1p-31 - 1);
  };
  int holding = 0;
  for (int device = 0; device < devices; ++device) {
    const std::vector<double> held = replay(graph, fluids, draw);
    bool holds = true;
    for (std::size_t n = 0; n < held.size(); ++n) {
      if (graph.nodes[n].kind != mixgraph::Kind::reservoir) continue;
      const mixgraph::Target& target = problem.targets[graph.nodes[n].label];
      holds &= target.low[0] <= held[n] && held[n] <= target.high[0];
    }
    holding += holds ? 1 : 0;
  }
  return static_cast<double>(holding) / devices;
}

/// Each node's least and greatest value. A value is monotone in each error alone, so these are
/// among the corners.
inline std::vector<std::pair<mixgraph::Rational, mixgraph::Rational>> corner_ranges(
    const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem, std::size_t value = 0) {
  const mixgraph::DeviceErrors errors = problem.demanded();
  const auto size_of = [&](mixgraph::Kind kind) -> mixgraph::Rational {
    if (kind == mixgraph::Kind::mixer) return errors.split;
    return kind == mixgraph::Kind::dispenser ? errors.dispense : 0;
  };
  const auto bits = std::ranges::count_if(
      graph.nodes, [&](const mixgraph::Node& node) { return size_of(node.kind) > 0; });
  std::vector<mixgraph::Rational> fluids;
  fluids.reserve(problem.fluids.size());
  for (const mixgraph::Fluid& fluid : problem.fluids) fluids.push_back(fluid.value[value]);
  std::vector<std::pair<mixgraph::Rational, mixgraph::Rational>> ranges;
  for (unsigned signs = 0; signs < 1U << bits; ++signs) {
    int bit = 0;
    const auto held = replay(graph, fluids, [&](mixgraph::Kind kind) {
      const mixgraph::Rational size = size_of(kind);
      return size > 0 && (signs >> bit++ & 1) != 0 ? size : mixgraph::Rational(-size);
    });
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
