// Which layers the channels are on.
#include <fmt/core.h>

#include "mixgraph/core/planarity.h"
#include "netlist/checks/checks.h"

namespace netlist {

/// A channel to or from a well can never force a crossing. The placer and the router use Boost's
/// planarity test, which is another method than this.
void check_crossings(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  std::vector<std::uint32_t> mixer_of(chip.components.size());
  for (std::uint32_t next = 0; const std::uint32_t c : subject.topology.mixers) {
    mixer_of[c] = next++;
  }
  const auto is_mixer = [&](End end) { return chip.components[end.component].kind == Kind::mixer; };
  std::vector<const Channel*> flat;
  for (const Channel& channel : chip.channels) {
    if (chip.track(channel).layer == 0 && is_mixer(channel.from) && is_mixer(channel.to)) {
      flat.push_back(&channel);
    }
  }
  mixgraph::PlanarityTest test;
  const auto is_planar_up_to = [&](std::size_t count) {
    test.start(subject.topology.mixers.size());
    for (const Channel* channel : std::span(flat).first(count)) {
      test.link(mixer_of[channel->from.component], mixer_of[channel->to.component]);
    }
    return test.is_planar();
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

void check_layers(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  for (const Channel& channel : chip.channels) {
    if (chip.track(channel).layer == 0 || chip.track(channel).layer == 1) continue;
    findings.fault("layer", channel,
                   fmt::format("is on layer {}, not 0 or 1", chip.track(channel).layer));
  }
  findings.resting_on({"chip.layers"}, [&] {
    for (const Channel& channel : chip.channels) {
      if (chip.track(channel).layer != 1 || subject.technology.layers > 1) continue;
      findings.fault("layer", channel, "is on layer 1, and the chip has one layer");
    }
  });
}

}  // namespace netlist
