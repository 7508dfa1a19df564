#include "netlist/physics/runs.h"

#include <algorithm>

#include "netlist/physics/droplets.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"

namespace netlist {
namespace {

/// Work is events times ducts. The chip's own run gets about a second, which is enough for 250
/// cycles of 120 mixers. Each of the others, of which there may be 16, gets a tenth of that.
constexpr double own_work = 1.2e8;
constexpr double further_work = own_work / 10;
/// An event costs this many ducts more, whatever the chip.
constexpr double ducts_of_overhead = 30;
/// With fewer cycles, a run that was cut says too little about the whole.
constexpr std::int64_t fewest_telling_cycles = 10;
/// Odd, so that there is a middle one.
constexpr std::uint64_t scattered_chips = 7;
/// At 16 times its period, a run of minutes takes an hour.
constexpr int most_doublings = 4;

std::int64_t cycles_within(double work, const Netlist& chip, const HydraulicNetwork& network) {
  double events = 0;
  for (const Duct& duct : network.ducts) {
    const bool is_fed = network.nodes[duct.from].role == Node::Role::pump;
    events += static_cast<double>(duct.stretches.size()) + (is_fed ? 1 : 0);
  }
  const double each = events * (static_cast<double>(network.ducts.size()) + ducts_of_overhead);
  return std::min(static_cast<std::int64_t>(work / each), chip.cycles);
}

/// A run that was cut may never have filled the chip. Once it is full, droplets take the same share
/// of every duct, and so raise every pressure by one factor.
std::vector<double> full_pressures(const Netlist& chip, const Simulation& own) {
  std::vector<double> pressures = own.peak_pressures_pa;
  if (own.options.cycles == chip.cycles) return pressures;
  const Flows empty = solve_flows(chip);
  const double factor = 1 + own.options.drag * empty.network.droplet_ms / *own.options.period_ms;
  for (std::uint32_t c = 0; c < pressures.size(); ++c) {
    if (chip.components[c].kind != Kind::dispenser) continue;
    pressures[c] = std::max(pressures[c], factor * empty.pressure_leaving(c));
  }
  return pressures;
}

void find_holding_period(const Netlist& chip, const HydraulicNetwork& network,
                         SimulatedRuns& runs) {
  SimulateOptions options = runs.by_ends->options;
  const auto holds_by = [&](DragLaw law) {
    options.law = law;
    return run_droplets(chip, network, options).holds == true;
  };
  bool holds = runs.own.holds == true && runs.by_ends->holds == true;
  for (int doubling = 0; !holds && doubling < most_doublings; ++doubling) {
    *options.period_ms *= 2;
    holds = holds_by(DragLaw::ends) && holds_by(DragLaw::volume);
  }
  runs.longest_period_tried_ms = *options.period_ms;
  if (holds) runs.holding_period_ms = options.period_ms;
}

}  // namespace

SimulatedRuns runs_within_budget(const Netlist& chip) {
  const HydraulicNetwork network = network_of(chip);
  SimulatedRuns runs;
  runs.own = run_droplets(
      chip, network, {.cycles = std::max<std::int64_t>(1, cycles_within(own_work, chip, network))});
  runs.full_pressures_pa = full_pressures(chip, runs.own);
  const std::int64_t cycles = cycles_within(further_work, chip, network);
  if (cycles < std::min(chip.cycles, fewest_telling_cycles)) return runs;
  runs.by_ends = run_droplets(chip, network, {.cycles = cycles, .law = DragLaw::ends});
  for (std::uint64_t seed = 1; seed <= scattered_chips; ++seed) {
    runs.scattered.push_back(run_droplets(
        chip, network, {.cycles = cycles, .scatter = scatter_percent / 100.0, .seed = seed}));
  }
  std::ranges::stable_sort(runs.scattered, {}, &Simulation::worst_error);
  if (runs.own.holds) find_holding_period(chip, network, runs);
  return runs;
}

std::shared_ptr<const SimulatedRuns> runs_of(const Netlist& chip) {
  if (chip.summary.runs) return chip.summary.runs;
  return std::make_shared<SimulatedRuns>(runs_within_budget(chip));
}

void keep_runs(Netlist& chip) {
  chip.summary.runs.reset();
  if (is_routed(chip) && !chip.board) chip.summary.runs = runs_of(chip);
}

}  // namespace netlist
