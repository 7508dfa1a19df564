// bench_layout SPEC ALGORITHM: places the spec's graph with and without ordering, and prints for
// each the micrometres of channel, the channels on layer 1, and the chip's width and height.
#include <fmt/core.h>

#include "mixgraph/synthesize.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/place.h"
#include "synth/spec.h"

int main(int argc, char** argv) try {
  const synth::Spec spec = synth::read_spec(argc > 1 ? argv[1] : "-");
  const mixgraph::Outcome outcome =
      synthesize(spec.problem, {mixgraph::Effort::fast}, argc > 2 ? argv[2] : "auto");
  for (const bool ordered : {false, true}) {
    const netlist::Netlist chip =
        netlist::place(outcome.graph, spec.problem, spec.technology, {.ordered = ordered});
    const netlist::Totals totals = totals_of(chip);
    fmt::print("{} {} {} {}\n", totals.channel_um, totals.layer_one_channels, chip.size.x,
               chip.size.y);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
