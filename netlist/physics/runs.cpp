// The runs that a caller asks for, and those that a chip gets before it is written.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "netlist/physics/droplets.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

/// Work is events times ducts. A run that the verdict rests on gets about a second, which is enough
/// for 250 cycles of 120 mixers. Each chip with scattered resistances gets a tenth of that.
constexpr double own_work = 1.2e8;
constexpr double further_work = own_work / 10;
/// An event costs this many ducts more, whatever the chip.
constexpr double ducts_of_overhead = 30;
/// With fewer cycles, a run that was cut says too little about the whole.
constexpr std::int64_t fewest_telling_cycles = 10;
/// Odd, so that there is a middle one.
constexpr std::uint64_t scattered_chips = 7;
/// At 16 times its period, a run of minutes takes an hour.
constexpr std::int64_t longest_period_factor = 16;
/// Where no period holds, a longer run is not worth an error that is smaller by less than this.
constexpr double worthwhile_gain = 1.1;

std::int64_t cycles_within(double work, const Netlist& chip, const HydraulicNetwork& network) {
  double events = 0;
  for (const Duct& duct : network.ducts) {
    const bool is_fed = network.nodes[duct.from].role == Node::Role::pump;
    events += duct.stretches.size() + (is_fed ? 1 : 0);
  }
  const double each = events * (network.ducts.size() + ducts_of_overhead);
  return std::min(static_cast<std::int64_t>(work / each), chip.layout().cycles);
}

/// A run that was cut may never have filled the chip. Once it is full, droplets take the same share
/// of every duct, and so raise every pressure by one factor.
std::vector<double> full_pressures(const Netlist& chip, const Simulation& own) {
  std::vector<double> pressures = own.peak_pressures_pa;
  if (own.options.cycles == chip.layout().cycles) return pressures;
  const Flows empty = solve_flows(chip);
  const double factor = 1 + own.options.drag * empty.network.droplet_ms / *own.options.period_ms;
  for (std::uint32_t c = 0; c < pressures.size(); ++c) {
    if (chip.components[c].kind != Kind::dispenser) continue;
    pressures[c] = std::max(pressures[c], factor * empty.pressure_leaving(c));
  }
  return pressures;
}

SimulateOptions own_options(const Netlist& chip, const HydraulicNetwork& network) {
  return {.cycles = std::max<std::int64_t>(1, cycles_within(own_work, chip, network))};
}

double default_period_ms(Technology technology) {
  technology.period_ms = 0;
  return with_defaults(technology).period_ms.get_d();
}

/// The run by the law `ends`, which is mostly the harder to meet, unless that works; and then the
/// other.
Simulation telling_run(const Netlist& chip, const HydraulicNetwork& network, double period_ms) {
  SimulateOptions options = own_options(chip, network);
  options.period_ms = period_ms;
  options.law = DragLaw::ends;
  if (Simulation run = run_droplets(chip, network, options); !run.works()) return run;
  options.law = DragLaw::volume;
  return run_droplets(chip, network, options);
}

void find_holding_period(const Netlist& chip, const HydraulicNetwork& network,
                         SimulatedRuns& runs) {
  const Technology& technology = chip.technology();
  double period_ms = *runs.own.options.period_ms;
  runs.longest_period_tried_ms =
      longest_period_factor *
      std::max(default_period_ms(technology), technology.period_factor ? 0 : period_ms);
  bool works = runs.work();
  // A period over the default's was chosen from all of these.
  while (!works && technology.period_factor.value_or(1) == 1 &&
         period_ms < runs.longest_period_tried_ms) {
    period_ms *= 2;
    works = telling_run(chip, network, period_ms).works();
  }
  if (works) runs.holding_period_ms = period_ms;
}

void require(bool holds, const std::string& message) {
  if (!holds) throw std::invalid_argument(message);
}

void require_network(const Netlist& chip) {
  validate(chip);
  require(!chip.is<OnBoard>(), "a run on a board has no channels to simulate");
  require(has_network(chip), "a channel has no length or no width");
}

}  // namespace

std::string_view name_of(DragLaw law) { return law == DragLaw::volume ? "volume" : "ends"; }

double Simulation::worst_error() const {
  double worst = 0;
  for (const Collected& well : wells) worst = std::max(worst, std::abs(well.error));
  return worst;
}

Simulation simulate(const Netlist& chip, const SimulateOptions& options) {
  require_network(chip);
  const std::int64_t cycles = options.cycles.value_or(chip.layout().cycles);
  require(1 <= cycles && cycles <= most_simulated_cycles,
          fmt::format("a simulation takes from 1 to {} cycles", most_simulated_cycles));
  const double period = options.period_ms.value_or(1);
  require(period > 0 && std::isfinite(period), "the period must be above 0");
  require(0 <= options.drag && options.drag <= most_drag,
          fmt::format("the drag must be from 0 to {}", most_drag));
  require(0 <= options.scatter && options.scatter <= most_scatter,
          fmt::format("the scatter must be from 0 to {}", most_scatter));
  return run_droplets(chip, network_of(chip), options);
}

SimulatedRuns simulate_runs(const Netlist& chip) {
  require_network(chip);
  return runs_within_budget(chip);
}

bool is_simulated(const Netlist& chip) {
  if (!chip.is<Placed>()) return chip.is<Routed>();
  // Each duct of a placed chip is one stretch, and about two in three are channels.
  const double ducts = 1.5 * chip.channels.size();
  return mixer_resistance(chip) && ducts * ducts <= further_work && has_network(chip);
}

SimulatedRuns runs_within_budget(const Netlist& chip) {
  const HydraulicNetwork network = network_of(chip);
  SimulatedRuns runs;
  SimulateOptions options = own_options(chip, network);
  runs.own = run_droplets(chip, network, options);
  options.law = DragLaw::ends;
  runs.by_ends = run_droplets(chip, network, options);
  find_holding_period(chip, network, runs);
  runs.full_pressures_pa = full_pressures(chip, runs.own);
  const std::int64_t cycles = cycles_within(further_work, chip, network);
  if (cycles < std::min(chip.layout().cycles, fewest_telling_cycles)) return runs;
  for (std::uint64_t seed = 1; seed <= scattered_chips; ++seed) {
    runs.scattered.push_back(run_droplets(
        chip, network, {.cycles = cycles, .scatter = scatter_percent / 100.0, .seed = seed}));
  }
  std::ranges::stable_sort(runs.scattered, {}, &Simulation::worst_error);
  return runs;
}

void choose_period(Netlist& chip) {
  Technology& technology = chip.layout().technology;
  if (!technology.period_factor) return;
  const HydraulicNetwork network = network_of(chip);
  const Rational shortest = technology.period_ms / *technology.period_factor;
  std::pair<bool, double> nearest;
  for (std::int64_t factor = 1; factor <= longest_period_factor; factor *= 2) {
    const Simulation run = telling_run(chip, network, Rational(factor * shortest).get_d());
    if (factor == 1 || run.works() ||
        std::pair(run.is_astray(), worthwhile_gain * run.worst_error()) < nearest) {
      nearest = {run.is_astray(), run.worst_error()};
      technology.period_factor = factor;
    }
    if (run.works()) break;
  }
  technology.period_ms = *technology.period_factor * shortest;
}

}  // namespace netlist
