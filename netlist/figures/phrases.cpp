#include "netlist/figures/phrases.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "netlist/physics/flows.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

std::string tolerance_text(const Target& target, const Margin& margin) {
  if (!margin.tolerance) return "not known";
  if (*margin.tolerance > 0) return "±" + bound_text(*margin.tolerance);
  return target.must_be_exact ? "0" : "none";
}

}  // namespace

std::pair<Rational, std::string> measure_of(const Wiring& chip, std::size_t index) {
  if (!chip.in_shares) return {1, chip.unit};
  const Rational strength = chip.fluids[index].concentration.value_or(0);
  if (strength == 0) return {1, "of the volume"};
  return {strength, chip.fluids[index].unit};
}

std::string with_unit(const std::string& number, const std::string& unit) {
  return unit.empty() ? number : number + " " + unit;
}

std::string percent(const Rational& share) { return decimal_text(share * 100) + "%"; }

std::string error_text(double fraction, bool with_sign) {
  const Rational hundredths = rounded(100 * fraction, 2);
  return (with_sign && hundredths > 0 ? "+" : "") + decimal_text(hundredths, 3) + "%";
}

std::string bound_text(const Rational& fraction) {
  return percent(mixgraph::rounded_outward(fraction, 3, true));
}

std::string share_text(const Rational& share) {
  return percent(Rational(mixgraph::round_down(share * 1000)) / 1000);
}

std::string volume_text(const Rational& ul, int digits) { return decimal_text(ul, digits) + " µL"; }

std::string used_text(const Load& load) {
  if (load.load_ul == 0) return volume_text(load.used_ul, 4);
  return fmt::format("{} ({}%)", volume_text(load.used_ul, 4),
                     decimal_text(100 * load.share_used(), 3));
}

std::string some_of(std::span<const std::string> names) {
  constexpr std::size_t most_named = 5;
  if (names.size() > most_named) {
    return fmt::format("{} and {} more", joined(names.first(most_named), ", "),
                       names.size() - most_named);
  }
  if (names.size() < 2) return joined(names, "");
  return joined(names.first(names.size() - 1), ", ") + " and " + names.back();
}

std::string errors_text(const mixgraph::DeviceErrors& errors) {
  return fmt::format("each split is off by up to {} and each dispense by up to {}",
                     percent(errors.split), percent(errors.dispense));
}

std::string name_of(const Wiring& chip, const Well& well) {
  const Target& target = chip.targets[well.target];
  return target.replicates == 1 ? target.name
                                : fmt::format("{} (replicate {})", target.name, well.replicate);
}

std::string ids_of(const Wiring& chip, std::span<const std::uint32_t> parts) {
  return joined(parts, ", ", [&](std::uint32_t part) { return chip.components[part].id; });
}

ReadingText text_of(const Wiring& chip, const Reading& reading) {
  const Rational& scale = reading.asked.per_stock_unit;
  const auto shown = [&](const Rational& value) {
    return with_unit(decimal_text(value * scale), reading.shown_unit());
  };
  const auto between = [&](const Rational& low, const Rational& high) {
    constexpr int digits = 4;
    if (low == high) return shown(low * reading.whole);
    return fmt::format(
        "{} to {}",
        decimal_text(mixgraph::rounded_outward(low * reading.whole * scale, digits, false)),
        shown(mixgraph::rounded_outward(high * reading.whole * scale, digits, true) / scale));
  };
  ReadingText text;
  text.requested = reading.is_buffer ? "the rest" : shown(reading.requested);
  text.achieved = shown(reading.achieved);
  if (reading.is_buffer) return text;

  const Margin& margin = reading.margin;
  const std::string sign = reading.achieved > reading.requested ? "+" : "";
  text.error = reading.achieved == reading.requested ? "exact"
               : reading.requested == 0              ? sign + text.achieved
                                        : sign + decimal_text(reading.error() * 100, 2) + "%";
  text.tolerance = tolerance_text(chip.targets[reading.range.target], margin);
  text.range = between(reading.range.low, reading.range.high);
  text.sampled = between(reading.range.sampled_low, reading.range.sampled_high);
  text.worst = "±" + bound_text(margin.worst_error) + (margin.loose ? " (loose)" : "");
  if (margin.share_holding) text.share = share_text(*margin.share_holding);
  if (reading.simulated) {
    text.in_run = error_text(reading.error(*reading.simulated).get_d(), true);
  }
  if (reading.shift) text.in_run = error_text(*reading.shift, true);
  if (reading.grade != Grade::unjudged) text.grade = name_of(reading.grade);
  return text;
}

std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip,
                                                                       const Figures& all) {
  const auto thousands = [](const Rational& value) { return decimal_text(value / 1000, 4); };
  const mixgraph::Counts& counts = chip.summary.counts;
  std::vector<std::pair<std::string_view, std::string>> figures = {
      {"mixers", std::to_string(counts.mixers)},
      {"waste", std::to_string(counts.waste)},
      {"reactant", std::to_string(counts.reactant)},
      {"depth", std::to_string(counts.depth)},
      {"components", std::to_string(counts.components)}};
  if (chip.is<OnBoard>()) {
    figures.insert(figures.end(),
                   {{"frames", std::to_string(chip.run().frames.size())},
                    {"fewest possible", std::to_string(chip.run().lower_bound)},
                    {"stops", std::to_string(chip.run().stops())},
                    {"playing time", thousands(chip.run().playing_ms(chip.board())) + " s"}});
    return figures;
  }
  const Totals& totals = *all.totals;
  figures.insert(
      figures.end(),
      {{"chip", fmt::format("{} x {} mm", thousands(chip.layout().size.x),
                            thousands(chip.layout().size.y))},
       {"channels", thousands(totals.channel_um) + " mm"},
       {"on layer 1", fmt::format("{} of {}", chip.layout().upper_tracks(), chip.channels.size())},
       {"one cycle", thousands(totals.run_ms) + " s"}});
  if (chip.is<Routed>()) figures.emplace_back("vias", std::to_string(totals.vias));
  if (chip.layout().cycles > 1) {
    figures.emplace_back("cycles", std::to_string(chip.layout().cycles));
    figures.emplace_back("whole run", thousands(totals.total_ms) + " s");
  }
  if (chip.layout().cycles > 1 || all.runs) {
    figures.emplace_back("carrier", volume_text(totals.carrier_ul, 4));
  }
  if (const auto& cost = chip.summary.reactant_cost) {
    figures.emplace_back("reactant cost", decimal_text(*cost));
  }
  return figures;
}

std::string contents_text(const Wiring& chip, const Mixture& holds,
                          const std::vector<AskedUnit>& units) {
  if (!chip.in_shares) {
    const AskedUnit unit = units.empty() || units[0].name.empty() ? AskedUnit{chip.unit} : units[0];
    return with_unit(decimal_text(holds[0] * unit.per_stock_unit, 5), unit.name);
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
    parts.push_back(fluid.name + " " + with_unit(value, has_own_unit ? units[f].name : unit));
  }
  return joined(parts, ", ");
}

std::string proof_text(const Summary& summary) {
  const std::span costs(summary.minimize);
  const auto name = [](mixgraph::Cost cost) { return name_of(cost); };
  if (summary.status == mixgraph::Status::optimal) {
    return "optimal: no graph does better in " + joined(costs, ", then ", name);
  }
  const mixgraph::Cost first = costs.empty() ? mixgraph::Cost::components : costs[0];
  if (first >= mixgraph::Cost::area) {
    return fmt::format("feasible; of the graphs that were found, this one needs the least {}",
                       name(first));
  }
  const bool is_weighed = first == mixgraph::Cost::reactant && summary.reactant_cost;
  const Rational reached = is_weighed ? *summary.reactant_cost : Rational(summary.counts.of(first));
  if (costs.size() > 1 && summary.lower_bound == reached) {
    return fmt::format("feasible; no graph does better in {}, but one may in {}", name(first),
                       joined(costs.subspan(1), " or ", name));
  }
  return fmt::format("feasible; the lower bound on {} is {}", name(first),
                     mixgraph::plain_text(summary.lower_bound));
}

bool has_predilution(const Wiring& chip) {
  return std::ranges::any_of(chip.fluids, [](const Fluid& fluid) { return fluid.predilution > 1; });
}

const Fluid& diluent_of(const Wiring& chip) {
  // A dilution has its stock and then its buffer.
  const auto buffer = std::ranges::find(chip.fluids, true, &Fluid::is_buffer);
  return buffer != chip.fluids.end() ? *buffer : chip.fluids.back();
}

std::string predilution_text(const Wiring& chip, const Fluid& fluid) {
  if (fluid.predilution == 1) return "";
  return fmt::format("first dilute it {}-fold in {}", fluid.predilution, diluent_of(chip).name);
}

std::vector<FragilityText> text_of(const Fragility& fragility) {
  const auto row = [&](std::string effect, WeakSpot Sensitivity::* spot, const std::string& unit) {
    const auto shown = [&](const Sensitivity& of) {
      return decimal_text(rounded((of.*spot).value * (unit == "%" ? 100 : 1), 6), 3) + unit;
    };
    return FragilityText{std::move(effect), shown(fragility.as_routed),
                         (fragility.as_routed.*spot).components,
                         shown(fragility.with_double_ballast)};
  };
  const std::string scatter = fmt::format("{}% scatter in resistances ", scatter_percent);
  return {row("one droplet shifts a split by up to", &Sensitivity::droplet_split, "%"),
          row("one droplet shifts a last fork by up to", &Sensitivity::droplet_last_split, "%"),
          row(scatter + "shifts a split by", &Sensitivity::scatter_split, "%"),
          row(scatter + "parts two droplets by", &Sensitivity::scatter_arrival_ms, " ms"),
          row(scatter + "moves a target by", &Sensitivity::scatter_target, "%")};
}

}  // namespace netlist
