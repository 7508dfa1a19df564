// Cuts a large chip into parts that share no channel, and puts their layouts side by side.
// Annealing moves things a few cells at a time, so small parts come out far denser.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

struct Subchip {
  NetGraph graph;
  /// For each of its mixers and nets, that of the whole.
  std::vector<std::uint32_t> mixers;
  std::vector<std::uint32_t> nets;
};

/// Connected pieces share a part for as long as it has no more than `most_nets`.
std::vector<Subchip> subchips_of(const NetGraph& whole, std::size_t most_nets);

/// The parts' layouts on shelves, tallest first, in the least area that is not too thin.
Layout side_by_side(const NetGraph& whole, const Tiles& tiles, const std::vector<Subchip>& parts,
                    const std::vector<Layout>& layouts);

}  // namespace netlist::routing
