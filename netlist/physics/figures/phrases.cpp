#include "netlist/physics/figures/phrases.h"

#include <fmt/core.h>

#include <span>

#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/totals.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

std::string joined(std::span<const std::string> parts, std::string_view between) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : between).append(part);
  return text;
}

}  // namespace

std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip) {
  const auto thousands = [](const Rational& value) { return decimal_text(value / 1000, 4); };
  std::vector<std::pair<std::string_view, std::string>> figures;
  const mixgraph::Counts& counts = chip.summary.counts;
  figures = {{"mixers", std::to_string(counts.mixers)},
             {"waste", std::to_string(counts.waste)},
             {"reactant", std::to_string(counts.reactant)},
             {"depth", std::to_string(counts.depth)},
             {"components", std::to_string(counts.components)}};
  if (chip.run) {
    figures.insert(figures.end(), {{"frames", std::to_string(chip.run->frames.size())},
                                   {"fewest possible", std::to_string(chip.run->lower_bound)},
                                   {"stops", std::to_string(chip.run->stops())},
                                   {"playing time", thousands(run_ms(chip)) + " s"}});
    return figures;
  }
  const Totals totals = totals_of(chip);
  figures.insert(
      figures.end(),
      {{"chip", fmt::format("{} x {} mm", thousands(chip.size.x), thousands(chip.size.y))},
       {"channels", thousands(totals.channel_um) + " mm"},
       {"on layer 1", fmt::format("{} of {}", totals.layer_one_channels, chip.channels.size())},
       {"one cycle", thousands(totals.run_ms) + " s"}});
  if (is_routed(chip)) figures.emplace_back("vias", std::to_string(totals.vias));
  if (chip.cycles > 1) {
    figures.emplace_back("cycles", std::to_string(chip.cycles));
    figures.emplace_back("whole run", thousands(totals.total_ms) + " s");
  }
  if (chip.cycles > 1 || is_routed(chip)) {
    figures.emplace_back("carrier", decimal_text(totals.carrier_ul, 4) + " µL");
  }
  if (const auto& cost = chip.summary.reactant_cost) {
    figures.emplace_back("reactant cost", decimal_text(*cost));
  }
  return figures;
}

std::string contents_text(const Netlist& chip, const Mixture& holds,
                          const std::vector<AskedUnit>& units) {
  if (!chip.in_shares) {
    return decimal_text(holds[0], 5) + (chip.unit.empty() ? "" : " " + chip.unit);
  }
  std::vector<std::string> parts;
  for (std::size_t f = 0; f < holds.size(); ++f) {
    const Fluid& fluid = chip.fluids[f];
    const Rational share = with_dissolved(chip, holds, f);
    if (share == 0) continue;
    const auto [whole, unit] = measure_of(chip, f);
    const bool has_own_unit = f < units.size() && !units[f].name.empty();
    const std::string value =
        fluid.concentration.value_or(0) == 0
            ? decimal_text(share * 100, 3) + "%"
            : decimal_text(share * whole * (has_own_unit ? units[f].per_stock_unit : 1), 4);
    const std::string& shown = has_own_unit ? units[f].name : unit;
    parts.push_back(fmt::format("{} {}{}{}", fluid.name, value, shown.empty() ? "" : " ", shown));
  }
  return joined(parts, ", ");
}

std::string proof_text(const Summary& summary) {
  std::vector<std::string> costs;
  costs.reserve(summary.minimize.size());
  for (const mixgraph::Cost cost : summary.minimize) costs.emplace_back(name_of(cost));
  if (summary.status == mixgraph::Status::optimal) {
    return fmt::format("optimal: no chip does better in {}", joined(costs, ", then "));
  }
  if (!costs.empty() && summary.minimize[0] == mixgraph::Cost::area) {
    return "feasible; of the graphs that were found, this one needs the least area";
  }
  const bool first_is_least =
      costs.size() > 1 &&
      summary.lower_bound ==
          (summary.minimize[0] == mixgraph::Cost::reactant && summary.reactant_cost
               ? *summary.reactant_cost
               : Rational(summary.counts.of(summary.minimize[0])));
  if (first_is_least) {
    return fmt::format("feasible; no chip does better in {}, but one may in {}", costs[0],
                       joined(std::span(costs).subspan(1), " or "));
  }
  return fmt::format("feasible; the lower bound on {} is {}",
                     costs.empty() ? "components" : costs[0],
                     mixgraph::plain_text(summary.lower_bound));
}

}  // namespace netlist
