// The checker's own planarity test. The placer and the router use Boost's, which is another method.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace netlist {

/// True if the graph can be drawn with no crossing. No vertex may have more than three edges.
///
/// This is the left-right test of de Fraysseix and Rosenstiehl, without the embedding. A
/// depth-first search splits the edges into a tree and back edges. The graph is planar exactly if
/// each back edge can be put left or right of the tree so that no two on one side interlace. Time
/// and memory are linear, and there is no recursion.
bool passes_left_right_test(std::size_t vertices,
                            std::span<const std::array<std::uint32_t, 2>> edges);

}  // namespace netlist
