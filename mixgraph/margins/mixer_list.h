// A graph's mixers alone, numbered upstream first, with the outlet that feeds each inlet.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"

namespace mixgraph {

/// Where a droplet comes from.
struct Outlet {
  /// Of the mixer, or of a dispenser's fluid.
  std::uint32_t index = 0;
  bool is_mixer = false;
  /// Half 0 is (1 + e) / 2 of a mixer's contents, and half 1 is (1 - e) / 2.
  std::uint8_t half = 0;
};

struct MixerList {
  struct Mixer {
    NodeId node = 0;
    std::array<Outlet, 2> from;
  };
  struct Reservoir {
    NodeId node = 0;
    std::uint32_t target = 0;
    Outlet from;
  };

  /// The graph's wiring must be sound.
  explicit MixerList(const MixingGraph& graph) {
    std::vector<Outlet> next(graph.nodes.size());
    const auto take = [&](NodeId source) {
      const Outlet outlet = next[source];
      next[source].half = 1;
      return outlet;
    };
    for (NodeId id = 0; id < graph.nodes.size(); ++id) {
      const Node& node = graph.nodes[id];
      if (node.kind == Kind::dispenser) {
        next[id].index = node.label;
      } else if (node.kind == Kind::mixer) {
        next[id] = {static_cast<std::uint32_t>(mixers.size()), true};
        mixers.push_back({id, {take(node.from[0]), take(node.from[1])}});
      } else if (node.kind == Kind::reservoir) {
        reservoirs.push_back({id, node.label, take(node.from[0])});
      }
    }
  }

  std::vector<Mixer> mixers;
  std::vector<Reservoir> reservoirs;
};

}  // namespace mixgraph
