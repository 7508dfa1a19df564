// An exact replay of every droplet, and the summary's counts and claims.
#include <fmt/core.h>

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

std::uint32_t source_of(const Wiring& chip, const Topology& topology, std::uint32_t component,
                        std::size_t port) {
  return chip.channels[topology.channel_at[component][port]].from.component;
}

/// Keeps only the droplets that differ from what the netlist states, so it takes little memory.
class ExactReplay {
 public:
  ExactReplay(const Wiring& chip, const Topology& topology, Findings& findings)
      : topology_(topology), chip_(chip), findings_(findings) {}

  void run() {
    std::vector<bool> is_collected(chip_.targets.size());
    for (const std::uint32_t c : topology_.order) {
      const Component& part = chip_.components[c];
      make_droplet(c);
      compare(c);
      if (part.kind != Kind::reservoir) continue;
      is_collected[part.label] = true;
      check_tolerance(part, chip_.targets[part.label]);
    }
    for (std::size_t t = 0; t < is_collected.size(); ++t) {
      if (is_collected[t]) continue;
      findings_.fault("tolerance", fmt::format("target {} gets no droplet", chip_.targets[t].name));
    }
  }

 private:
  [[nodiscard]] const Mixture& taken(std::uint32_t component, std::size_t port) const {
    const std::uint32_t source = source_of(chip_, topology_, component, port);
    const auto found = corrected_.find(source);
    return found == corrected_.end() ? chip_.components[source].holds : found->second;
  }

  void make_droplet(std::uint32_t c) {
    const Component& part = chip_.components[c];
    if (part.kind == Kind::dispenser && chip_.in_shares) {
      droplet_.assign(chip_.fluids.size(), 0);
      droplet_[part.label] = 1;
    } else if (part.kind == Kind::dispenser) {
      droplet_.assign(1, *chip_.fluids[part.label].concentration);
    } else {
      droplet_ = taken(c, 0);
    }
    if (part.kind != Kind::mixer) return;
    const Mixture& other = taken(c, 1);
    for (std::size_t i = 0; i < other.size(); ++i) {
      droplet_[i] += other[i];
      droplet_[i] >>= 1;
    }
  }

  void compare(std::uint32_t c) {
    const Component& part = chip_.components[c];
    const auto [stated, found] = std::ranges::mismatch(part.holds, droplet_);
    if (stated == part.holds.end()) return;
    corrected_[c] = droplet_;
    if (part.kind == Kind::waste) return;  // a file does not say what it holds
    const auto index = static_cast<std::size_t>(found - droplet_.begin());
    findings_.fault("contents", part,
                    fmt::format("states {}{}, but holds {}", short_text(*stated),
                                of_fluid(chip_, index), short_text(*found)));
  }

  void check_tolerance(const Component& reservoir, const Target& target) {
    for (std::size_t i = 0; i < target.low.size(); ++i) {
      if (target.low[i] <= droplet_[i] && droplet_[i] <= target.high[i]) continue;
      findings_.fault("tolerance", reservoir,
                      fmt::format("holds {}{}, but target {} allows {} to {}",
                                  short_text(droplet_[i]), of_fluid(chip_, i), target.name,
                                  short_text(target.low[i]), short_text(target.high[i])));
      return;
    }
  }

  const Topology& topology_;
  const Wiring& chip_;
  Findings& findings_;
  Mixture droplet_;
  std::unordered_map<std::uint32_t, Mixture> corrected_;
};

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
    findings.fault("figure",
                   fmt::format("the summary has reactant {}, but the chip has {}{}",
                               summary.counts.reactant, has_costs ? "" : "at most ", droplets));
  }
  if (has_costs && summary.reactant_cost && differ(*summary.reactant_cost, cost)) {
    findings.fault("figure", fmt::format("the summary has reactant_cost {}, but the chip has {}",
                                         short_text(*summary.reactant_cost), short_text(cost)));
  }
}

void check_bound(const Summary& summary, Findings& findings) {
  const Cost cost = summary.minimize.empty() ? Cost::components : summary.minimize[0];
  const Rational found = cost == Cost::reactant
                             ? summary.reactant_cost.value_or(summary.counts.reactant)
                             : Rational(summary.counts.of(cost));
  const bool is_optimal = summary.status == mixgraph::Status::optimal && !summary.minimize.empty();
  if (is_optimal && std::ranges::max(summary.minimize) >= Cost::area) {
    findings.fault("figure",
                   "the summary says optimal, but nothing proves an area or a load the least");
  }
  if (!differ(summary.lower_bound, found)) return;
  if (!is_optimal && 0 <= summary.lower_bound && summary.lower_bound < found) return;
  findings.fault("figure",
                 fmt::format("the summary {} lower_bound {}, but the chip has {} {}",
                             is_optimal ? "says optimal with" : "has",
                             short_text(summary.lower_bound), name_of(cost), short_text(found)));
}

void check_counts(const Wiring& chip, const Topology& topology, Findings& findings) {
  mixgraph::Counts counts;
  counts.components = chip.components.size();
  counts.waste = std::ranges::count(chip.components, Kind::waste, &Component::kind);
  counts.mixers = topology.mixers.size();
  std::vector<std::size_t> depths(chip.components.size());
  for (const std::uint32_t c : topology.mixers) {
    depths[c] = 1 + std::max(depths[source_of(chip, topology, c, 0)],
                             depths[source_of(chip, topology, c, 1)]);
    counts.depth = std::max(counts.depth, depths[c]);
  }
  for (const Cost cost : {Cost::components, Cost::waste, Cost::mixers, Cost::depth}) {
    if (chip.summary.counts.of(cost) == counts.of(cost)) continue;
    findings.fault("figure",
                   fmt::format("the summary has {} {}, but the chip has {}", name_of(cost),
                               chip.summary.counts.of(cost), counts.of(cost)));
  }
  check_reactant(chip, findings);
  check_bound(chip.summary, findings);
}

}  // namespace

void check_contents(const Wiring& chip, const Topology& topology, Findings& findings) {
  ExactReplay(chip, topology, findings).run();
  check_counts(chip, topology, findings);
}

}  // namespace netlist
