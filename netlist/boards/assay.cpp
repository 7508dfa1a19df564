#include "netlist/boards/assay.h"

#include <algorithm>
#include <ranges>

#include "mixgraph/analysis.h"

namespace netlist::boards {

CellSet sound_cells(const Board& board) {
  CellSet sound(board.rows);
  for (int y = 0; y < board.rows; ++y) {
    for (int x = 0; x < board.columns; ++x) sound.add({x, y});
  }
  for (const Electrode cell : board.broken) {
    if (sound.has(cell)) sound.toggle(cell);
  }
  return sound;
}

Assay::Assay(const Wiring& chip, const Board& on)
    : board(on), sound(sound_cells(on)), draws(chip.fluids.size()) {
  for (std::size_t r = 0; r < board.reservoirs.size(); ++r) {
    if (sound.has(board.reservoirs[r])) usable_reservoirs.push_back(r);
  }
  std::vector<std::pair<mixgraph::NodeId, mixgraph::NodeId>> edges;
  edges.reserve(chip.channels.size());
  for (const Channel& channel : chip.channels) {
    edges.emplace_back(channel.from.component, channel.to.component);
  }
  std::ranges::sort(edges);
  const auto order = mixgraph::topological_order(chip.components.size(), edges);
  std::vector<std::size_t> mix_of(chip.components.size());
  for (const mixgraph::NodeId c : order.value()) {
    if (chip.components[c].kind != Kind::mixer) continue;
    mix_of[c] = mixes.size();
    mixes.emplace_back();
  }
  std::vector<std::array<std::size_t, 2>> listed(mixes.size());
  for (const auto& [from, to] : edges) {
    const Component& source = chip.components[from];
    const Component& sink = chip.components[to];
    Droplet droplet;
    if (source.kind == Kind::dispenser) {
      ++draws[*(droplet.fluid = source.label)];
    } else {
      droplet.source = mix_of[from];
      mixes[mix_of[from]].halves[listed[mix_of[from]][0]++] = droplets.size();
    }
    if (sink.kind == Kind::reservoir) droplet.target = sink.label;
    if (sink.kind == Kind::mixer) {
      droplet.taker = mix_of[to];
      mixes[mix_of[to]].inputs[listed[mix_of[to]][1]++] = droplets.size();
    }
    droplets.push_back(droplet);
  }
  for (Mix& mix : mixes | std::views::reverse) {
    for (const std::size_t half : mix.halves) {
      if (const auto taker = droplets[half].taker) {
        mix.height = std::max(mix.height, mixes[*taker].height + 1);
      }
    }
  }
}

}  // namespace netlist::boards
