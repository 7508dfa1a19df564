// What the benchmarks need of the library and cannot get from the command.
//
//   bench_layout SPEC ALGORITHM   places the spec's graph with and without ordering, and prints for
//                                 each the micrometres of channel, the channels on layer 1, and the
//                                 chip's width and height
//   bench_layout NETLIST area     prints the least area of its graph, in square millimetres
//   bench_layout SPEC time        prints the least seconds in which a call designs its chip
#include <fmt/core.h>

#include <chrono>

#include "mixgraph/synthesize.h"
#include "netlist/core/wiring.h"
#include "netlist/layout/route/least_area.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/place.h"
#include "synth/saved.h"

namespace {

void print_placements(const std::string& path, std::string_view algorithm) {
  const synth::Spec spec = synth::read_spec(path);
  const mixgraph::Outcome outcome = synthesize(spec.problem, {mixgraph::Effort::fast}, algorithm);
  for (const bool ordered : {false, true}) {
    const netlist::Netlist chip =
        netlist::place(outcome.graph, spec.problem, spec.technology, {.ordered = ordered});
    const netlist::Totals totals = totals_of(chip);
    fmt::print("{} {} {} {}\n", totals.channel_um, totals.layer_one_channels, chip.size.x,
               chip.size.y);
  }
}

void print_least_area(const std::string& path) {
  const netlist::Netlist chip = synth::read_chip(path);
  fmt::print(
      "{}\n",
      netlist::routing::LeastArea(chip.technology).square_mm(graph_of(chip, wiring_of(chip))));
}

void print_time(const std::string& path) {
  using Clock = std::chrono::steady_clock;
  constexpr int calls = 200;
  std::chrono::duration<double> least = Clock::duration::max();
  for (int call = 0; call < calls; ++call) {
    const Clock::time_point start = Clock::now();
    design_chip(synth::read_spec(path), {mixgraph::Effort::fast});
    least = std::min<std::chrono::duration<double>>(least, Clock::now() - start);
  }
  fmt::print("{}\n", least.count());
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string path = argc > 1 ? argv[1] : "-";
  const std::string_view what = argc > 2 ? argv[2] : "auto";
  if (what == "area") {
    print_least_area(path);
  } else if (what == "time") {
    print_time(path);
  } else {
    print_placements(path, what);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
