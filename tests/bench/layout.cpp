// What the benchmarks need of the library and cannot get from the command.
//
//   bench_layout NETLIST area     prints the least area of its graph, in square millimetres
//   bench_layout SPEC time        prints the least seconds in which a call designs its chip
#include <fmt/core.h>

#include <chrono>

#include "netlist/model/topology.h"
#include "netlist/route/least_area.h"
#include "synth/saved.h"

namespace {

void print_least_area(const std::string& path) {
  const netlist::Netlist chip = synth::read_chip(path);
  fmt::print("{}\n", netlist::routing::LeastArea(chip.layout().technology)
                         .square_mm(graph_of(chip, topology_of(chip))));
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
  const std::string_view what = argc > 2 ? argv[2] : "area";
  if (what == "area") {
    print_least_area(path);
  } else {
    print_time(path);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
