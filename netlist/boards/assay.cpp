#include "netlist/boards/assay.h"

#include <algorithm>
#include <ranges>

#include "mixgraph/analysis.h"

namespace netlist::boards {
namespace {

Assay::Liquid liquid_in(const Wiring& chip, const Mixture& holds) {
  Assay::Liquid liquid;
  for (std::size_t v = 0; v < holds.size(); ++v) {
    if (!chip.in_shares || !chip.fluids[v].is_buffer) liquid.holds.push_back(holds[v].get_d());
  }
  liquid.weights.resize(liquid.holds.size());
  return liquid;
}

/// From the targets upstream. What is added to one droplet of a mix is halved in it.
void weigh_liquids(Assay& assay) {
  for (std::size_t d = 0; d < assay.droplets.size(); ++d) {
    if (!assay.droplets[d].target) continue;
    std::ranges::transform(assay.liquids[d].holds, assay.liquids[d].weights.begin(), [](double v) {
      return v == 0 ? Assay::foreign * Assay::foreign : 1 / std::abs(v);
    });
  }
  assay.liquids.resize(assay.droplets.size() + assay.mixes.size());
  for (const Assay::Mix& mix : assay.mixes | std::views::reverse) {
    Assay::Liquid& mixed = assay.liquids[assay.liquid_of(mix)] = assay.liquids[mix.halves[0]];
    for (std::size_t v = 0; v < mixed.weights.size(); ++v) {
      mixed.weights[v] = std::max(mixed.weights[v], assay.liquids[mix.halves[1]].weights[v]);
      for (const std::size_t input : mix.inputs) {
        assay.liquids[input].weights[v] = mixed.weights[v] / 2;
      }
    }
  }
}

}  // namespace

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

std::vector<Island> islands_of(const Board& board) {
  std::vector<Island> islands;
  CellSet left = sound_cells(board);
  for (const Electrode mouth : board.reservoirs) {
    if (!left.has(mouth)) continue;
    CellSet cells(board.rows);
    cells.add(mouth);
    for (CellSet before(board.rows); before != cells; cells = cells.spread() & left) before = cells;
    left -= cells;
    int count = 0;
    int joins = 0;
    cells.for_each([&](Electrode cell) {
      ++count;
      for (const int heading : {0, 1}) joins += cells.has(moved(cell, heading)) ? 1 : 0;
    });
    Island& island = islands.emplace_back(Island{{}, joins >= count || count > board.mix_moves});
    for (std::size_t r = 0; r < board.reservoirs.size(); ++r) {
      if (cells.has(board.reservoirs[r])) island.reservoirs.push_back(r);
    }
  }
  std::ranges::stable_sort(islands, std::greater(), [](const Island& island) {
    return std::pair(island.has_room_to_mix, island.reservoirs.size());
  });
  return islands;
}

Assay::Assay(const Wiring& chip, const Board& on)
    : board(on),
      carry_over(on.carry_over.get_d()),
      sound(sound_cells(on)),
      draws(chip.fluids.size()),
      wells(wells_of(chip)) {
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
  std::vector<std::size_t> well_of(chip.components.size());
  for (std::size_t w = 0; w < wells.size(); ++w) {
    for (const std::uint32_t outlet : wells[w].outlets) well_of[outlet] = w;
  }
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  std::vector<std::array<std::size_t, 2>> listed(mixes.size());
  for (const auto& [from, to] : edges) {
    const Component& source = chip.components[from];
    const Component& sink = chip.components[to];
    Droplet droplet;
    droplet.well = well_of[to];
    if (source.kind == Kind::dispenser) {
      ++draws[*(droplet.fluid = first_equal_fluid(chip, source.label))];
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
    liquids.push_back(liquid_in(chip, droplet.fluid ? fluids[source.label].value : source.holds));
  }
  weigh_liquids(*this);
  const std::vector<Island> islands = islands_of(board);
  const auto needed = std::ssize(draws) - std::ranges::count(draws, 0) +
                      (board.collect == Collect::reservoir ? 1 : 0);
  const bool fits_one = !islands.empty() && std::ssize(islands[0].reservoirs) >= needed;
  loadable_reservoirs = fits_one ? islands[0].reservoirs : usable_reservoirs;
  for (Mix& mix : mixes | std::views::reverse) {
    for (const std::size_t half : mix.halves) {
      if (const auto taker = droplets[half].taker) {
        mix.height = std::max(mix.height, mixes[*taker].height + 1);
      }
    }
  }
}

}  // namespace netlist::boards
