// An exact replay of every droplet, and the summary's counts and claims.
#include <algorithm>
#include <unordered_map>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

using mixgraph::Cost;
using mixgraph::short_text;

/// Costs are written to twelve places.
bool differ(const Rational& a, const Rational& b) { return abs(a - b) * 1'000'000'000 > 1; }

std::string of_fluid(const Wiring& chip, std::size_t index) {
  return chip.in_shares ? " of " + chip.fluids[index].name : "";
}

void check_tolerance(const Wiring& chip, const Component& reservoir, const Mixture& droplet,
                     Findings& findings) {
  const Target& target = chip.targets[reservoir.label];
  for (std::size_t i = 0; i < target.low.size(); ++i) {
    if (target.low[i] <= droplet[i] && droplet[i] <= target.high[i]) continue;
    return findings.fault("tolerance", reservoir, "holds {}{}, but target {} allows {} to {}",
                          short_text(droplet[i]), of_fluid(chip, i), target.name,
                          short_text(target.low[i]), short_text(target.high[i]));
  }
}

void check_droplets(const Wiring& chip, const Topology& topology, Findings& findings) {
  // Only the droplets that differ from what the netlist states are kept, which saves memory.
  std::unordered_map<std::uint32_t, Mixture> corrected;
  const auto carried = [&](std::uint32_t channel) -> const Mixture& {
    const std::uint32_t source = chip.channels[channel].from.component;
    return corrected.contains(source) ? corrected[source] : chip.components[source].holds;
  };
  std::vector<bool> is_collected(chip.targets.size());
  for (Mixture droplet; const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    if (part.kind != Kind::dispenser) {
      droplet = carried(topology.channel_at[c][0]);
    } else if (chip.in_shares) {
      droplet.assign(chip.fluids.size(), 0);
      droplet[part.label] = 1;
    } else {
      droplet.assign(1, *chip.fluids[part.label].concentration);
    }
    if (part.kind == Kind::mixer) {
      const Mixture& other = carried(topology.channel_at[c][1]);
      for (std::size_t i = 0; i < other.size(); ++i) (droplet[i] += other[i]) >>= 1;
    }
    // A file does not say what waste holds.
    const auto [stated, found] = std::ranges::mismatch(part.holds, droplet);
    if (found != droplet.end() && part.kind != Kind::waste) {
      corrected[c] = droplet;
      findings.fault("contents", part, "states {}{}, but holds {}", short_text(*stated),
                     of_fluid(chip, found - droplet.begin()), short_text(*found));
    }
    if (part.kind != Kind::reservoir) continue;
    is_collected[part.label] = true;
    check_tolerance(chip, part, droplet, findings);
  }
  for (std::size_t t = 0; t < is_collected.size(); ++t) {
    findings.require(is_collected[t], "tolerance", {}, "target {} gets no droplet",
                     chip.targets[t].name);
  }
}

void check_counts(const Wiring& chip, const Topology& topology, Findings& findings) {
  mixgraph::Counts counts;
  counts.components = chip.components.size();
  counts.waste = std::ranges::count(chip.components, Kind::waste, &Component::kind);
  counts.mixers = topology.mixers.size();
  std::vector<std::size_t> depths(chip.channels.size());
  for (const std::uint32_t c : topology.mixers) {
    const auto [in1, in2, out1, out2] = topology.channel_at[c];
    depths[out1] = depths[out2] = 1 + std::max(depths[in1], depths[in2]);
  }
  counts.depth = std::ranges::max(depths);
  for (const Cost cost : {Cost::components, Cost::waste, Cost::mixers, Cost::depth}) {
    if (chip.summary.counts.of(cost) == counts.of(cost)) continue;
    findings.fault("figure", {}, "the summary has {} {}, but the chip has {}", name_of(cost),
                   chip.summary.counts.of(cost), counts.of(cost));
  }
}

/// A netlist of release 1.0 does not say which fluids are reactants, which leaves only a bound.
void check_reactant(const Wiring& chip, Findings& findings) {
  const Summary& summary = chip.summary;
  const bool has_costs =
      std::ranges::all_of(chip.fluids, [](const Fluid& fluid) { return fluid.cost.has_value(); });
  std::size_t droplets = 0;
  Rational cost;
  for (const Component& part : chip.components) {
    if (part.kind != Kind::dispenser) continue;
    const Fluid& fluid = chip.fluids[part.label];
    droplets +=
        (has_costs ? *fluid.cost != 0 : chip.in_shares || *fluid.concentration != 0) ? 1 : 0;
    cost += fluid.cost.value_or(0);
  }
  if (has_costs ? summary.counts.reactant != droplets : summary.counts.reactant > droplets) {
    findings.fault("figure", {}, "the summary has reactant {}, but the chip has {}{}",
                   summary.counts.reactant, has_costs ? "" : "at most ", droplets);
  }
  if (has_costs && summary.reactant_cost && differ(*summary.reactant_cost, cost)) {
    findings.fault("figure", {}, "the summary has reactant_cost {}, but the chip has {}",
                   short_text(*summary.reactant_cost), short_text(cost));
  }
}

void check_bound(const Summary& summary, Findings& findings) {
  const Cost cost = summary.minimize.empty() ? Cost::components : summary.minimize[0];
  const Rational found = cost == Cost::reactant
                             ? summary.reactant_cost.value_or(summary.counts.reactant)
                             : Rational(summary.counts.of(cost));
  const bool is_optimal = summary.status == mixgraph::Status::optimal && !summary.minimize.empty();
  if (is_optimal && std::ranges::max(summary.minimize) >= Cost::area) {
    findings.fault("figure", {},
                   "the summary says optimal, but nothing proves an area or a load the least");
  }
  if (!differ(summary.lower_bound, found)) return;
  if (!is_optimal && 0 <= summary.lower_bound && summary.lower_bound < found) return;
  findings.fault("figure", {}, "the summary {} lower_bound {}, but the chip has {} {}",
                 is_optimal ? "says optimal with" : "has", short_text(summary.lower_bound),
                 name_of(cost), short_text(found));
}

}  // namespace

void check_contents(const Wiring& chip, const Topology& topology, Findings& findings) {
  check_droplets(chip, topology, findings);
  check_counts(chip, topology, findings);
  check_reactant(chip, findings);
  check_bound(chip.summary, findings);
}

}  // namespace netlist
