#include "netlist/figures.h"

#include <fmt/format.h>

#include <algorithm>

#include "netlist/timing.h"

namespace netlist {

using mixgraph::decimal_text;

Totals totals_of(const Netlist& chip) {
  Totals totals;
  for (const Channel& channel : chip.channels) {
    totals.channel_um += channel.length;
    totals.layer_one_channels += channel.layer == 1 ? 1 : 0;
  }
  totals.run_ms = mixgraph::fraction(mixgraph::round_up(run_time_ms(chip) * 1000), 1000);
  return totals;
}

std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip) {
  const Totals totals = totals_of(chip);
  const auto thousands = [](const Rational& value) { return decimal_text(value / 1000, 4); };
  std::vector<std::pair<std::string_view, std::string>> figures;
  const mixgraph::Counts& counts = chip.summary.counts;
  figures = {
      {"mixers", std::to_string(counts.mixers)},
      {"waste", std::to_string(counts.waste)},
      {"reactant", std::to_string(counts.reactant)},
      {"depth", std::to_string(counts.depth)},
      {"components", std::to_string(counts.components)},
      {"chip", fmt::format("{} x {} mm", thousands(chip.size.x), thousands(chip.size.y))},
      {"channels", thousands(totals.channel_um) + " mm"},
      {"on layer 1", fmt::format("{} of {}", totals.layer_one_channels, chip.channels.size())},
      {"one cycle", thousands(totals.run_ms) + " s"}};
  if (chip.cycles > 1) figures.emplace_back("cycles", std::to_string(chip.cycles));
  if (const auto& cost = chip.summary.reactant_cost) {
    figures.emplace_back("reactant cost", decimal_text(*cost));
  }
  return figures;
}

Rational Reading::error() const { return requested == 0 ? Rational() : achieved / requested - 1; }

std::string Reading::error_text() const {
  if (achieved == requested) return "exact";
  if (requested == 0) return "+" + text(achieved);
  return (achieved > requested ? "+" : "") + decimal_text(error() * 100, 2) + "%";
}

std::string Reading::text(const Rational& value) const {
  return decimal_text(value) + (unit.empty() ? "" : " " + unit);
}

std::pair<Rational, std::string> measure_of(const Netlist& chip, std::size_t index) {
  if (!chip.in_shares) return {1, chip.unit};
  const Rational strength = chip.fluids[index].concentration.value_or(0);
  if (strength == 0) return {1, "of the volume"};
  return {strength, chip.fluids[index].unit};
}

std::vector<Reading> readings(const Netlist& chip, const Component& reservoir) {
  const Mixture& requested = chip.targets[reservoir.label].requested;
  std::vector<Reading> result;
  for (std::size_t f = 0; f < requested.size(); ++f) {
    if (chip.in_shares && requested[f] == 0 && reservoir.holds[f] == 0) continue;
    const auto [whole, unit] = measure_of(chip, f);
    result.push_back({chip.in_shares ? chip.fluids[f].name : "", requested[f] * whole,
                      reservoir.holds[f] * whole, unit});
  }
  return result;
}

std::vector<Delivery> deliveries(const Netlist& chip) {
  std::vector<Delivery> result(chip.targets.size());
  std::vector<std::pair<Rational, const Component*>> furthest(result.size(), {-1, nullptr});
  for (const Component& part : chip.components) {
    if (part.kind != Kind::reservoir) continue;
    result[part.label].reservoirs.push_back(&part);
    const Mixture& requested = chip.targets[part.label].requested;
    for (std::size_t i = 0; i < requested.size(); ++i) {
      Rational off = abs(part.holds[i] - requested[i]);
      if (off != 0 && requested[i] != 0) off /= requested[i];
      if (off > furthest[part.label].first) furthest[part.label] = {off, &part};
    }
  }
  for (std::size_t t = 0; t < result.size(); ++t) {
    if (furthest[t].second != nullptr) result[t].readings = readings(chip, *furthest[t].second);
  }
  return result;
}

std::vector<std::int64_t> dispensed(const Netlist& chip) {
  std::vector<std::int64_t> droplets(chip.fluids.size());
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) ++droplets[part.label];
  }
  return droplets;
}

Rational volume_ul(const Netlist& chip, std::int64_t droplets) {
  return chip.technology.droplet_nl * droplets * chip.cycles / 1000;
}

std::string contents_text(const Netlist& chip, const Mixture& holds) {
  if (!chip.in_shares) {
    return decimal_text(holds[0], 5) + (chip.unit.empty() ? "" : " " + chip.unit);
  }
  std::vector<std::string> parts;
  for (std::size_t f = 0; f < holds.size(); ++f) {
    if (holds[f] != 0) {
      parts.push_back(chip.fluids[f].name + " " + decimal_text(holds[f] * 100, 3) + "%");
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string proof_text(const Summary& summary) {
  std::vector<std::string_view> costs;
  costs.reserve(summary.minimize.size());
  for (const mixgraph::Cost cost : summary.minimize) costs.push_back(name_of(cost));
  if (summary.status == mixgraph::Status::optimal) {
    return fmt::format("optimal: no chip does better in {}", fmt::join(costs, ", then "));
  }
  const bool first_is_least =
      costs.size() > 1 &&
      summary.lower_bound ==
          (summary.minimize[0] == mixgraph::Cost::reactant && summary.reactant_cost
               ? *summary.reactant_cost
               : Rational(summary.counts.of(summary.minimize[0])));
  if (first_is_least) {
    return fmt::format("feasible; no chip does better in {}, but one may in {}", costs[0],
                       fmt::join(costs.begin() + 1, costs.end(), " or "));
  }
  return fmt::format("feasible; the lower bound on {} is {}",
                     costs.empty() ? "components" : costs[0],
                     mixgraph::plain_text(summary.lower_bound));
}

}  // namespace netlist
