#include "netlist/io/report/tables.h"

#include <algorithm>
#include <map>

#include "netlist/io/boards/instructions.h"
#include "netlist/io/report/html.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/loading.h"
#include "netlist/physics/figures/verdict.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/runs.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

Parts parts_of_kind(const Netlist& chip, Kind kind) {
  Parts parts;
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind == kind) parts.push_back(c);
  }
  return parts;
}

/// A number is never broken across lines, as a long name may be.
Html figure(const std::string& text) {
  return text.empty() ? Html() : Html::styled("figure", text);
}

Html microlitres(const Rational& volume) { return figure(decimal_text(volume, 4) + " µL"); }

/// A list gets a wider column.
Html ports(const Netlist& chip, const Parts& parts) {
  return Html::styled(parts.size() > 2 ? "ports" : "port", ids_of(chip, parts));
}

Html verdict_of(const Margin& margin) {
  const MarginText text = margin_text(margin);
  Html worst = figure(margin.worst_error == 0 ? "±0%" : text.worst);
  if (!margin.holds) return worst;
  return worst + " " + Html::styled(*margin.holds ? "good" : "bad", text.verdict);
}

/// A target's reservoirs, grouped by what they hold.
std::map<Mixture, Parts> alike(const Netlist& chip, const Delivery& delivery) {
  std::map<Mixture, Parts> groups;
  for (const Component* reservoir : delivery.reservoirs) {
    groups[reservoir->holds].push_back(
        static_cast<std::uint32_t>(reservoir - chip.components.data()));
  }
  return groups;
}

std::string percent(const Rational& share) { return decimal_text(share * 100) + "%"; }

}  // namespace

std::string predilution_text(const Netlist& chip, const Fluid& fluid) {
  if (fluid.predilution == 1) return "";
  const auto buffer = std::ranges::find(chip.fluids, true, &Fluid::is_buffer);
  return fmt::format("Dilute 1 in {}: 1 part of stock and {} of {}", fluid.predilution,
                     fluid.predilution - 1, buffer == chip.fluids.end() ? "buffer" : buffer->name);
}

Html strength_of(const Netlist& chip, const Fluid& fluid) {
  const std::string& unit = chip.in_shares ? fluid.unit : chip.unit;
  const std::string strength =
      fluid.concentration ? decimal_text(*fluid.concentration) + " " + unit : "";
  return figure(strength) + (fluid.solvent.empty() ? "" : " in " + fluid.solvent);
}

void write_collecting(const Netlist& chip, const Palette& palette, const Margins& margins,
                      Printer& out) {
  const bool splits_err = margins.split_error != 0;
  const std::string worst = fmt::format(
      " “At worst” is the furthest from what was asked, if each split is off by up to {}.",
      percent(margins.split_error));
  Table table(
      "targets", "What to collect, and where",
      "“Made” is what a droplet holds when every split is even." + (splits_err ? worst : ""),
      {{"Target"},
       {chip.run ? "Cell" : "Outlet"},
       {"Volume", !chip.run},
       {"Fluid", chip.in_shares},
       {"Asked"},
       {"Made"},
       {"Error"},
       {"Tolerance"},
       {"At worst", splits_err}},
      out);
  const std::vector<Delivery> delivered = deliveries(chip);
  const std::vector<Electrode> cells = chip.run ? parked_cells(chip) : std::vector<Electrode>();
  const auto places = [&](const Parts& parts) {
    if (!chip.run) return ports(chip, parts);
    Html list;
    for (const std::uint32_t part : parts) {
      list = list + Html::styled("port cell", cell_text(cells[part])) + " ";
    }
    return list;
  };
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    const Margin& margin = margins.targets[t];
    const Html tolerance = margin.tolerance ? figure(margin_text(margin).tolerance) : "not known";
    for (const auto& [holds, parts] : alike(chip, delivered[t])) {
      for (bool is_first = true;
           const Reading& reading : readings(chip, chip.components[parts[0]])) {
        // A blend has a row for each fluid. What the rows share is said once, but for the name.
        const auto once = [&](const Html& cell) { return is_first ? cell : Html(); };
        const Html name = chip.targets[t].name;
        const bool fills_up = chip.in_shares && chip.fluids[reading.index].is_buffer;
        table.add(chip.run ? Parts() : parts,
                  {is_first ? Html::swatch(palette.of(holds)) + name : Html::styled("again", name),
                   once(places(parts)), once(microlitres(volume_ul(chip, std::ssize(parts)))),
                   reading.fluid, fills_up ? "the rest" : figure(reading.text(reading.requested)),
                   figure(reading.text(reading.achieved)), figure(reading.error_text()),
                   once(tolerance), once(verdict_of(margin))});
        is_first = false;
      }
    }
  }
  if (const Parts waste = parts_of_kind(chip, Kind::waste); !waste.empty() && !chip.run) {
    table.add(waste, {Html::styled("again", "to waste"),
                      ports(chip, waste),
                      microlitres(volume_ul(chip, std::ssize(waste))),
                      {},
                      {},
                      {},
                      {},
                      {},
                      {}});
  }
}

void write_fluids(const Netlist& chip, const Totals& totals, Printer& out) {
  std::vector<Parts> inlets(chip.fluids.size());
  for (const std::uint32_t c : parts_of_kind(chip, Kind::dispenser)) {
    inlets[chip.components[c].label].push_back(c);
  }
  const bool by_hand =
      std::ranges::any_of(chip.fluids, [](const Fluid& f) { return f.predilution != 1; });
  Table table("fluids", "What to prepare",
              "These volumes enter the chip. Add what your syringes and tubes hold back.",
              {{"Fluid"}, {"Concentration"}, {"First, by hand", by_hand}, {"In all"}, {"Inlets"}},
              out);
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    const Fluid& fluid = chip.fluids[f];
    if (inlets[f].empty()) continue;
    table.add(inlets[f],
              {fluid.name, strength_of(chip, fluid), predilution_text(chip, fluid),
               microlitres(volume_ul(chip, std::ssize(inlets[f]))), ports(chip, inlets[f])});
  }
  table.add({}, {"carrier (the oil between droplets)",
                 figure(decimal_text(with_defaults(chip.technology).viscosity_mpa_s) + " mPa·s"),
                 {},
                 microlitres(totals.carrier_ul),
                 "all"});
}

void write_inlets(const Netlist& chip, const Palette& palette, const Totals& totals, Printer& out) {
  const auto runs = is_routed(chip) ? runs_of(chip) : nullptr;
  Parts inlets = parts_of_kind(chip, Kind::dispenser);
  std::ranges::stable_sort(inlets, {}, [&](std::uint32_t c) -> const Rational& {
    return chip.components[c].release_ms;
  });
  const std::string droplets =
      chip.cycles == 1
          ? fmt::format("one droplet of {} nL", decimal_text(chip.technology.droplet_nl))
          : fmt::format("{} droplets of {} nL, one every {} ms", chip.cycles,
                        decimal_text(chip.technology.droplet_nl),
                        decimal_text(with_defaults(chip.technology).period_ms));
  Table table(
      "inlets", "What to load, and where",
      fmt::format(
          "All pumps start together, and run at this rate for the whole run, droplets and "
          "carrier together. Each inlet gives {}. Outlets stay open to the air.{}",
          droplets,
          runs ? " The pressure is the most that a pump must give, with droplets in the chip."
               : " Route the chip to get pressures; its times will change too."),
      {{"Inlet"},
       {"Fluid"},
       {"Load"},
       {"Rate"},
       {"Pressure", runs != nullptr},
       {"First droplet at"}},
      out);
  for (const std::uint32_t c : inlets) {
    const Component& part = chip.components[c];
    table.add(
        {c},
        {ports(chip, {c}), Html::swatch(palette.of(part.holds)) + chip.fluids[part.label].name,
         microlitres(volume_ul(chip, 1)),
         figure(decimal_text(totals.pump_ul_per_min, 4) + " µL/min"),
         figure(decimal_text(rounded(runs ? runs->full_pressures_pa[c] / 100 : 0, 6), 4) + " mbar"),
         figure(mixgraph::plain_text(part.release_ms) + " ms")});
  }
}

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
    table.add({spread.reservoir}, {target.name, text.fluid, range(text.low, text.high),
                                   figure(text.worst), range(text.sampled_low, text.sampled_high),
                                   margin_text(margins.targets[spread.target]).share,
                                   ids_of(chip, spread.range.culprits)});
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
