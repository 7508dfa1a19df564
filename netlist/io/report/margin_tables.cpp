// The tables by which to judge how far a chip may stray.
#include "netlist/figures/phrases.h"
#include "netlist/io/report/sections.h"
#include "netlist/physics/flows.h"

namespace netlist {

using mixgraph::decimal_text;

void Page::write_simulated_run() const {
  if (!figures.runs || chip.summary.counts.mixers == 0) return;
  const SimulatedRuns& runs = *figures.runs;
  Table table(
      "simulation", "With droplets in the chip",
      fmt::format("Droplets resist the flow, and so shift the splits. A well is judged by all of "
                  "its droplets pooled. {} {}",
                  run_text(chip, runs.own), scatter_text(runs)),
      {{"Well"}, {"Collected"}, {"Pooled error"}, {"Worst droplet"}, {"If only their ends resist"}},
      out);
  const auto judged = [](const Collected& collected) {
    Html error = figure(error_text(collected.error, true));
    if (!collected.holds) return error;
    return error + " " +
           (*collected.holds ? Html::styled("good", "holds") : Html::styled("bad", "fails"));
  };
  for (std::size_t w = 0; w < figures.wells.size(); ++w) {
    const Collected& own = runs.own.wells[w];
    table.add(figures.wells[w].outlets,
              {name_of(chip, figures.wells[w]), microlitres(rounded(own.volume_ul, 9)), judged(own),
               figure(error_text(own.worst_droplet, true)), judged(runs.by_ends.wells[w])});
  }
}

void Page::write_spreads() const {
  if (!figures.errors.any()) return;
  Table table(
      "splits", "If " + errors_text(figures.errors),
      fmt::format("No choice of errors takes a well outside “Stays within”. The samples are {} "
                  "devices whose errors were drawn at random, which shows what is likely.",
                  figures.samples),
      {{"Well"},
       {"Fluid", chip.in_shares},
       {"Stays within"},
       {"At worst"},
       {"In the samples"},
       {"Samples in tolerance", figures.share_holding.has_value()},
       {"Mixers that matter most"}},
      out);
  for (const WellFigures& well : figures.wells) {
    for (const Reading& reading : well.readings) {
      if (reading.is_buffer) continue;
      const ReadingText text = text_of(chip, reading);
      table.add(well.outlets, {name_of(chip, well), reading.fluid, text.range, figure(text.worst),
                               text.sampled, text.share, ids_of(chip, reading.range.culprits)});
    }
  }
}

void Page::write_fragility() const {
  if (!figures.balance || chip.summary.counts.mixers == 0) return;
  const auto& [now, then] = figures.balance->fragility;
  Table table(
      "fragility", "How fragile the balance is",
      fmt::format(
          "Estimates. A droplet adds resistance where it stands, and no channel is made exactly. "
          "The figures for scatter are typical of the worst place on a chip. Ballast is the "
          "resistance on the way out of each fork, now that of {} mm of channel.",
          decimal_text(mixgraph::fraction(chip.technology().ballast, 1000))),
      {{"Effect"},
       {chip.is<Routed>() ? "As routed" : "As planned"},
       {"Worst at"},
       {"With twice the ballast"}},
      out);
  for (const auto& [effect, routed, parts, better] : text_of(figures.balance->fragility)) {
    table.add(parts, {effect, figure(routed), ids_of(chip, parts), figure(better)});
  }
  table.add({}, {"the highest pressure with no droplets is",
                 millibars(now.pressure_pa),
                 {},
                 millibars(then.pressure_pa)});
}

}  // namespace netlist
