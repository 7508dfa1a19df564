#include "netlist/model/graphs.h"
#include "netlist/place/placer.h"

#include <algorithm>
#include <array>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>

namespace netlist {
namespace {

/// Up to this many channels, none on layer 1 could move to layer 0. That takes a planarity test for
/// each, so a larger chip has a faster rule.
constexpr std::size_t most_channels_lowered = 2000;

/// A channel's two ports. A mixer's four are numbered around it.
std::array<std::size_t, 2> ports_of(const Channel& link) {
  return {4UL * link.from.component + (link.from.port ^ 1U),
          4UL * link.to.component + link.to.port};
}

/// The place of each port on a walk around the forest. `across` leads along the forest's links, and
/// from every other port to itself.
std::vector<std::size_t> walk_around(const std::vector<std::size_t>& across) {
  const std::size_t unseen = across.size();
  std::vector<std::size_t> place(across.size(), unseen);
  std::size_t step = 0;
  for (std::size_t start = 0; start < across.size(); ++start) {
    for (std::size_t port = start; place[port] == unseen;) {
      place[port] = step++;
      port = across[port] / 4 * 4 + (across[port] + 1) % 4;
    }
  }
  return place;
}

struct Chord {
  std::size_t low;
  std::size_t high;
  std::size_t link;
};

/// A chord covers the places between its ends, and no longer chord can start at a covered place.
void add_chords(std::vector<Chord> chords, std::size_t places, std::vector<Track>& tracks) {
  std::ranges::stable_sort(chords, {}, [](const Chord& chord) { return chord.high - chord.low; });
  std::vector<std::size_t> next(places);
  std::iota(next.begin(), next.end(), 1);
  std::vector<bool> covered(places);
  for (const auto& [low, high, link] : chords) {
    if (covered[low] || covered[high]) continue;
    tracks[link].layer = 0;
    for (std::size_t place = next[low]; place != high; place = next[place]) covered[place] = true;
    next[low] = high;
  }
}

/// Tests each lifted link within its part, which is all that can stand in its way.
void lower_what_fits(Netlist& chip, const std::vector<std::size_t>& links) {
  const std::vector<std::uint32_t> parts = connected_parts(chip);
  std::vector<std::uint32_t> members(parts.size());
  std::vector<std::uint32_t> number(parts.size());
  for (std::size_t c = 0; c < parts.size(); ++c) {
    if (chip.components[c].kind == Kind::mixer) number[c] = members[parts[c]]++;
  }
  std::vector<std::vector<Link>> flat(parts.size());
  for (const Length layer : {0, 1}) {
    for (const std::size_t i : links) {
      Track& track = chip.layout().tracks[i];
      if (track.layer != layer) continue;
      const Channel& link = chip.channels[i];
      const std::uint32_t part = parts[link.from.component];
      flat[part].push_back({number[link.from.component], number[link.to.component]});
      if (layer == 1 && is_planar(members[part], flat[part])) track.layer = 0;
      if (track.layer == 1) flat[part].pop_back();
    }
  }
}

}  // namespace

void assign_layers(Netlist& chip) {
  std::vector<Track>& tracks = chip.layout().tracks;
  const auto is_mixer = [&](End end) { return chip.components[end.component].kind == Kind::mixer; };
  std::vector<std::size_t> links;
  for (const Channel& channel : chip.channels) {
    if (is_mixer(channel.from) && is_mixer(channel.to)) links.push_back(chip.index_of(channel));
  }
  std::ranges::stable_sort(links, {}, [&](std::size_t i) { return shortest_length(tracks[i]); });
  std::vector<std::size_t> across(4 * chip.components.size());
  std::iota(across.begin(), across.end(), 0);
  boost::disjoint_sets_with_storage<> forest(chip.components.size());
  for (const std::size_t i : links) {
    const Channel& link = chip.channels[i];
    tracks[i].layer =
        forest.find_set(link.from.component) == forest.find_set(link.to.component) ? 1 : 0;
    if (tracks[i].layer == 1) continue;
    forest.union_set(link.from.component, link.to.component);
    const auto [a, b] = ports_of(link);
    std::swap(across[a], across[b]);
  }
  const std::vector<std::size_t> place = walk_around(across);
  std::vector<Chord> chords;
  for (const std::size_t i : links) {
    const auto [a, b] = ports_of(chip.channels[i]);
    if (tracks[i].layer == 1) {
      chords.push_back({std::min(place[a], place[b]), std::max(place[a], place[b]), i});
    }
  }
  add_chords(std::move(chords), place.size(), tracks);
  if (chip.channels.size() <= most_channels_lowered) lower_what_fits(chip, links);
}

}  // namespace netlist
