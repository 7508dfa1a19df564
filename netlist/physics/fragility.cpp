#include "netlist/physics/fragility.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/random.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/releases.h"
#include "netlist/simulate.h"

namespace netlist {
namespace {

constexpr std::size_t named_components = 3;
/// Odd, so that there is a middle one. The median of 201 is good to a few percent of itself.
constexpr std::size_t max_samples = 201;
constexpr std::size_t min_samples = 11;
/// Ducts times samples, and ducts times places for the droplet: each about a tenth of a second.
constexpr std::size_t sample_work = 200'000;
constexpr std::size_t droplet_work = 4'000'000;

/// A score under this is only what floating point leaves of zero.
constexpr double rounding_noise = 1e-15;

/// Figures that differ only by rounding then rank by component, on every machine.
float ranked(double value) { return static_cast<float>(value); }

std::vector<std::uint32_t> worst_components(const std::vector<double>& scores) {
  std::vector<std::uint32_t> order;
  for (std::uint32_t c = 0; c < scores.size(); ++c) {
    if (scores[c] > rounding_noise) order.push_back(c);
  }
  std::ranges::stable_sort(order, {}, [&](std::uint32_t c) { return -ranked(scores[c]); });
  order.resize(std::min(order.size(), named_components));
  return order;
}

WeakSpot weak_spot_of(const std::vector<double>& scores) {
  return {std::ranges::max(scores), worst_components(scores)};
}

/// One figure for each component, over many samples.
struct Samples {
  std::vector<double> squares;
  /// Of each sample so far.
  std::vector<double> worsts = {};

  void add(std::uint32_t component, double value) {
    if (!std::isfinite(value)) return;
    squares[component] += value * value;
    worsts.back() = std::max(worsts.back(), std::abs(value));
  }

  WeakSpot result() {
    std::ranges::sort(worsts);
    return {worsts[worsts.size() / 2], worst_components(squares)};
  }
};

class Study {
 public:
  Study(const Netlist& chip, const Topology& topology, HydraulicNetwork network)
      : chip_(chip), topology_(topology), flows_(std::move(network)) {}

  Sensitivity run() {
    Sensitivity result;
    result.pressure_pa = flows_.highest_pressure();
    std::vector<double> shifts = droplet_shifts();
    result.droplet_split = weak_spot_of(shifts);
    for (const std::uint32_t mixer : topology_.mixers) {
      for (const std::uint32_t outlet : std::span(topology_.channel_at[mixer]).last(2)) {
        if (!flows_.network.ends_open(flows_.network.ducts[outlet])) shifts[mixer] = 0;
      }
    }
    result.droplet_last_split = weak_spot_of(shifts);
    scatter(result);
    return result;
  }

 private:
  /// At the flows that were last solved.
  [[nodiscard]] double split_of(std::uint32_t mixer) const {
    const double first = flows_.flow(topology_.channel_at[mixer][2]);
    const double second = flows_.flow(topology_.channel_at[mixer][3]);
    return (first - second) / (first + second);
  }

  /// For each mixer, the most that one droplet shifts its split.
  [[nodiscard]] std::vector<double> droplet_shifts() {
    const double extra = usual_drag * flows_.network.droplet_um * flows_.network.plain_resistance;
    std::vector<double> as_drawn(chip_.components.size());
    std::vector<std::uint32_t> places;  // a pump keeps its rate, so its own channel is harmless
    for (const std::uint32_t mixer : topology_.mixers) {
      as_drawn[mixer] = split_of(mixer);
      places.insert(places.end(), {topology_.channel_at[mixer][2], topology_.channel_at[mixer][3]});
    }
    std::ranges::stable_sort(places, {}, [&](std::uint32_t channel) {
      return ranked(flows_.pressure(flows_.network.ducts[channel].from));
    });
    places.resize(std::min(places.size(), 1 + droplet_work / flows_.network.ducts.size()));
    std::vector<double> shifts(chip_.components.size());
    for (const std::uint32_t channel : places) {
      const double drawn = flows_.network.ducts[channel].resistance;
      flows_.set_resistance(channel, drawn + extra);
      flows_.solve();
      for (const std::uint32_t mixer : topology_.mixers) {
        const double shift = split_of(mixer) - as_drawn[mixer];
        shifts[mixer] = std::max(shifts[mixer], std::abs(shift));
      }
      flows_.set_resistance(channel, drawn);
    }
    return shifts;
  }

  /// Replays one cycle with each droplet divided as the flow is.
  void tally_targets(Samples& tally) const {
    struct Droplet {
      double volume = 1;
      double value = 0;
    };
    std::vector<Droplet> droplets(chip_.channels.size());
    std::vector<double> furthest(chip_.components.size());
    for (std::size_t v = 0; v < (chip_.in_shares ? chip_.fluids.size() : 1); ++v) {
      for (const std::uint32_t c : topology_.order) {
        const Component& part = chip_.components[c];
        const auto& at = topology_.channel_at[c];
        if (part.kind == Kind::dispenser) {
          droplets[at[0]] = {1, part.holds[v].get_d()};
        } else if (part.kind == Kind::mixer) {
          const Droplet a = droplets[at[0]];
          const Droplet b = droplets[at[1]];
          const double volume = a.volume + b.volume;
          const double value = (a.volume * a.value + b.volume * b.value) / volume;
          const double split = split_of(c);
          droplets[at[2]] = {volume * (1 + split) / 2, value};
          droplets[at[3]] = {volume * (1 - split) / 2, value};
        } else if (part.kind == Kind::reservoir && std::isnormal(part.holds[v].get_d())) {
          const double off = droplets[at[0]].value / part.holds[v].get_d() - 1;
          furthest[c] = std::max(furthest[c], std::abs(off));
        }
      }
    }
    for (std::uint32_t c = 0; c < furthest.size(); ++c) tally.add(c, furthest[c]);
  }

  void scatter(Sensitivity& result) {
    const std::vector<Duct>& drawn = flows_.network.ducts;
    const std::size_t samples =
        std::clamp(sample_work / drawn.size(), min_samples, max_samples) | 1;
    Samples splits{std::vector<double>(chip_.components.size())};
    Samples gaps = splits;
    Samples targets = splits;
    mixgraph::Random random(1);
    for (std::size_t sample = 0; sample < samples; ++sample) {
      for (std::size_t d = 0; d < drawn.size(); ++d) {
        flows_.set_resistance(
            d, drawn[d].resistance * scatter_factor(scatter_percent / 100.0, random));
      }
      flows_.solve();
      for (Samples* tally : {&splits, &gaps, &targets}) tally->worsts.push_back(0);
      const std::vector<double> arrivals = arrival_times(chip_, topology_, flows_);
      for (const std::uint32_t mixer : topology_.mixers) {
        const auto& at = topology_.channel_at[mixer];
        splits.add(mixer, split_of(mixer));
        gaps.add(mixer, arrivals[at[0]] - arrivals[at[1]]);
      }
      tally_targets(targets);
    }
    result.scatter_split = splits.result();
    result.scatter_arrival_ms = gaps.result();
    result.scatter_target = targets.result();
  }

  const Netlist& chip_;
  const Topology& topology_;
  Flows flows_;
};

}  // namespace

Fragility fragility_of(const Netlist& chip) {
  const Topology topology = topology_of(chip);
  HydraulicNetwork network = network_of(chip);
  Sensitivity as_routed = Study(chip, topology, network).run();
  // The same resistance on every outlet raises every pressure alike, so the balance stays.
  const double ballast = chip.technology().ballast * network.plain_resistance;
  for (Duct& duct : network.ducts) {
    if (network.ends_open(duct) && network.nodes[duct.from].role == Node::Role::fork) {
      duct.resistance += ballast;
    }
  }
  return {std::move(as_routed), Study(chip, topology, std::move(network)).run()};
}

}  // namespace netlist
