// Which layers the channels are on.
#include <fmt/core.h>

#include "netlist/checks/checks.h"
#include "netlist/checks/left_right.h"

namespace netlist {
namespace {

/// A mixer is two vertices with an edge between, because its inlets lie side by side and so do its
/// outlets. A channel to or from a well can never force a crossing.
void check_crossings(const Netlist& chip, Findings& findings) {
  std::vector<std::array<std::uint32_t, 2>> edges;
  std::vector<std::uint32_t> joint(chip.components.size());
  for (std::size_t c = 0; c < joint.size(); ++c) {
    if (chip.components[c].kind != Kind::mixer) continue;
    joint[c] = static_cast<std::uint32_t>(2 * edges.size());
    edges.push_back({joint[c], joint[c] + 1});
  }
  const std::size_t mixers = edges.size();
  const auto is_mixer = [&](End end) { return chip.components[end.component].kind == Kind::mixer; };
  std::vector<const Channel*> flat;
  for (const Channel& channel : chip.channels) {
    if (channel.layer != 0 || !is_mixer(channel.from) || !is_mixer(channel.to)) continue;
    edges.push_back({joint[channel.from.component] + 1, joint[channel.to.component]});
    flat.push_back(&channel);
  }
  const auto is_planar_up_to = [&](std::size_t count) {
    return passes_left_right_test(2 * mixers, std::span(edges).first(mixers + count));
  };
  if (is_planar_up_to(flat.size())) return;
  std::size_t planar = 0;  // bisect for the first channel that must cross an earlier one
  for (std::size_t crossed = flat.size(); planar + 1 < crossed;) {
    const std::size_t middle = (planar + crossed) / 2;
    (is_planar_up_to(middle) ? planar : crossed) = middle;
  }
  findings.fault("crossing", *flat[planar],
                 "cannot lie on layer 0 without crossing another channel");
}

}  // namespace

void check_layers(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  for (const Channel& channel : chip.channels) {
    if (channel.layer == 0 || channel.layer == 1) continue;
    findings.fault("layer", channel, fmt::format("is on layer {}, not 0 or 1", channel.layer));
  }
  findings.resting_on({"chip.layers"}, [&] {
    for (const Channel& channel : chip.channels) {
      if (channel.layer != 1 || subject.technology.layers > 1) continue;
      findings.fault("layer", channel, "is on layer 1, and the chip has one layer");
    }
  });
  // The walls of a routed chip show any crossing at its very place.
  if (!is_routed(chip)) check_crossings(chip, findings);
}

}  // namespace netlist
