// The tables by which to judge how far a chip may stray.
#include "netlist/io/report/tables.h"
#include "netlist/physics/figures/verdict.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/runs.h"

namespace netlist {

using mixgraph::decimal_text;

void write_simulated_run(const Netlist& chip, Printer& out) {
  if (!is_routed(chip) || chip.summary.counts.mixers == 0) return;
  const auto runs = runs_of(chip);
  std::string note =
      "Droplets resist the flow, and so shift the splits. A target is judged by all of its "
      "droplets pooled. " +
      run_text(chip, runs->own);
  for (const std::string& sentence : model_sentences(chip, *runs)) note += " " + sentence;
  Table table("simulation", "With droplets in the chip", note,
              {{"Target"},
               {"Collected"},
               {"Pooled error"},
               {"Worst droplet"},
               {"If only their ends resist", runs->by_ends.has_value()}},
              out);
  const auto judged = [](const Collected& collected) {
    Html error = figure(error_text(collected.error, true));
    if (!collected.holds) return error;
    return error + " " +
           (*collected.holds ? Html::styled("good", "holds") : Html::styled("bad", "fails"));
  };
  std::vector<Parts> outlets(chip.targets.size());
  for (const std::uint32_t c : parts_of_kind(chip, Kind::reservoir)) {
    outlets[chip.components[c].label].push_back(c);
  }
  for (std::size_t t = 0; t < outlets.size(); ++t) {
    const Collected& own = runs->own.targets[t];
    table.add(outlets[t], {chip.targets[t].name, microlitres(rounded(own.volume_ul, 9)),
                           judged(own), figure(error_text(own.worst_droplet, true)),
                           runs->by_ends ? judged(runs->by_ends->targets[t]) : Html()});
  }
}

void write_spreads(const Netlist& chip, const Margins& margins, Printer& out) {
  if (margins.split_error == 0) return;
  const bool is_judged = margins.share_holding.has_value();
  Table table(
      "splits", fmt::format("If each split is off by up to {}", percent(margins.split_error)),
      fmt::format("No choice of splits takes a target outside “Stays within”. The samples are {} "
                  "chips whose splits were drawn at random, which shows what is likely.",
                  margins.samples),
      {{"Target"},
       {"Fluid", chip.in_shares},
       {"Stays within"},
       {"At worst"},
       {"In the samples"},
       {"Samples in tolerance", is_judged},
       {"Mixers that matter most"}},
      out);
  for (const Spread& spread : margins.spreads) {
    if (chip.in_shares && chip.fluids[spread.fluid].is_buffer) continue;
    const Target& target = chip.targets[spread.target];
    const SpreadText text =
        spread_text(chip, spread, target.units.empty() ? AskedUnit() : target.units[spread.fluid]);
    const auto range = [&](const std::string& low, const std::string& high) {
      return figure(low == high ? low : fmt::format("{} to {}", low, high)) + " " +
             figure(text.unit);
    };
    table.add({spread.reservoir},
              {target.name, text.fluid, range(text.low, text.high), figure(text.worst),
               range(text.sampled_low, text.sampled_high),
               margin_text(margin_of(chip, spread)).share, ids_of(chip, spread.range.culprits)});
  }
}

void write_fragility(const Netlist& chip, Printer& out) {
  if (!is_routed(chip) || chip.summary.counts.mixers == 0) return;
  const auto [now, then] = fragility_of(chip);
  Table table(
      "fragility", "How fragile the balance is",
      fmt::format(
          "Estimates. A droplet adds resistance where it stands, and no channel is made exactly: "
          "“scatter” is {}% in each resistance, and its figures are typical of the worst place on "
          "a chip. "
          "Ballast is the resistance on the way out of each fork, now that of {} mm of channel.",
          scatter_percent,
          decimal_text(mixgraph::fraction(with_defaults(chip.technology).ballast, 1000))),
      {{"Effect"}, {"As routed"}, {"Worst at"}, {"With twice the ballast"}}, out);
  const auto shown = [](double value, std::string_view unit) {
    return figure(decimal_text(rounded(value, 6), 3) + std::string(unit));
  };
  const auto add = [&](const char* effect, const WeakSpot& spot, const WeakSpot& better,
                       double scale, std::string_view unit) {
    table.add(spot.components, {effect, shown(spot.value * scale, unit),
                                ids_of(chip, spot.components), shown(better.value * scale, unit)});
  };
  add("One droplet shifts a split by up to", now.droplet_split, then.droplet_split, 100, "%");
  add("One droplet shifts a last fork by up to", now.droplet_last_split, then.droplet_last_split,
      100, "%");
  add("Scatter shifts a split by", now.scatter_split, then.scatter_split, 100, "%");
  add("Scatter parts two droplets that should meet by", now.scatter_arrival_ms,
      then.scatter_arrival_ms, 1, " ms");
  add("Scatter moves a target by", now.scatter_target, then.scatter_target, 100, "%");
  add("The highest pressure with no droplets is", {now.pressure_pa, {}}, {then.pressure_pa, {}},
      0.01, " mbar");
}

}  // namespace netlist
