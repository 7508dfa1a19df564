// The tables to work from at the bench.
#include <algorithm>
#include <set>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/report/sections.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

Parts parts_of_kind(const Netlist& chip, Kind kind) {
  Parts parts;
  for (const Component& part : chip.components) {
    if (part.kind == kind) parts.push_back(chip.index_of(part));
  }
  return parts;
}

/// A list gets a wider column.
Html ports(const Netlist& chip, const Parts& parts) {
  return Html::styled(parts.size() > 2 ? "ports" : "port", ids_of(chip, parts));
}

Html grade_cell(Grade grade) {
  if (grade == Grade::unjudged) return {};
  return Html::styled(grade == Grade::fails ? "bad" : "good", name_of(grade));
}

std::string concentration_text(const Wiring& chip, const Fluid& fluid, const Rational& value) {
  return with_unit(decimal_text(value), chip.in_shares ? fluid.unit : chip.unit);
}

Html places_of(const Page& page, const Parts& parts) {
  if (!page.figures.run) return ports(page.chip, parts);
  Html list;
  for (std::set<std::string> said; const std::uint32_t part : parts) {
    const std::string place = ending_text(page.figures.run->endings[part]);
    if (said.insert(place).second) list = list + Html::styled("port cell", place) + " ";
  }
  return list;
}

/// A row for each fluid. Each says all that its reader needs, since a filter may leave it alone.
void add_well(const Page& page, const WellFigures& well, const Html& places, Table& table) {
  const auto& [chip, figures, palette, out] = page;
  // A board's picture has only the numbers of wells.
  const Html name = (figures.run ? fmt::format("{}. ", &well - figures.wells.data() + 1) : "") +
                    name_of(chip, well);
  const Rational& outlet_ul = figures.run ? chip.board().droplet_ul : figures.totals->port_ul;
  const Html volume =
      microlitres(outlet_ul * well.outlets.size()) + (well.outlets.size() > 1 ? ", pooled" : "");
  for (bool is_first = true; const Reading& reading : well.readings) {
    const auto again = [&](const Html& cell) {
      return is_first ? cell : Html::styled("again", cell);
    };
    const ReadingText text = text_of(chip, reading);
    table.add(well.outlets,
              {is_first ? Html::swatch(palette.of(chip.components[well.outlets[0]].holds)) + name
                        : again(name),
               again(places), again(volume), reading.fluid, figure(text.requested),
               figure(text.achieved), figure(text.error), figure(text.tolerance),
               figure(text.worst), figure(text.in_run), grade_cell(reading.grade)});
    is_first = false;
  }
}

/// A recipe for at least `needed_ul` of a fluid that is diluted by hand first. Empty for any other.
std::string recipe_text(const Wiring& chip, const Fluid& fluid, const Rational& needed_ul) {
  // Less than this is hard to pipette to a few percent.
  constexpr int least_pipetted_ul = 2;
  if (fluid.predilution == 1) return "";
  const Rational stock_ul = std::max<mixgraph::Integer>(
      least_pipetted_ul, mixgraph::round_up(needed_ul / fluid.predilution));
  std::string stock = fluid.name + " stock";
  if (fluid.concentration) {
    const Rational base = chip.in_shares ? 0 : diluent_of(chip).concentration.value_or(0);
    stock += fmt::format(
        " ({}{})",
        concentration_text(chip, fluid, base + (*fluid.concentration - base) * fluid.predilution),
        fluid.solvent.empty() ? "" : " in " + fluid.solvent);
  }
  return fmt::format("Add {} µL of {} to {} µL of {}. That is 1 in {}.",
                     mixgraph::plain_text(stock_ul), stock,
                     mixgraph::plain_text(stock_ul * (fluid.predilution - 1)),
                     diluent_of(chip).name, fluid.predilution);
}

Html strength_of(const Wiring& chip, const Fluid& fluid) {
  const Html strength =
      figure(fluid.concentration ? concentration_text(chip, fluid, *fluid.concentration) : "");
  if (fluid.predilution == 1) {
    return strength + (fluid.solvent.empty() ? "" : " in " + fluid.solvent);
  }
  return strength + " in " + diluent_of(chip).name +
         (fluid.solvent.empty()
              ? ""
              : fmt::format(", with {} {}", percent(mixgraph::fraction(1, fluid.predilution)),
                            fluid.solvent));
}

}  // namespace

void Page::write_collecting() const {
  const bool on_board = chip.is<OnBoard>();
  std::string note = fmt::format(
      "“Made” is what a well holds with exact droplets. “At worst” is the furthest from what was "
      "asked, if {}.",
      errors_text(figures.errors));
  if (figures.runs) {
    note += " “Simulated” is its error with droplets in the chip, by the worse law of drag.";
  }
  if (on_board) note += " “Residue” is how far the trails of other droplets shift it.";
  if (figures.share_holding) {
    note += " It is “proved” if it holds at worst, and “likely” if on 99 of 100 devices.";
  }
  if (std::ranges::any_of(chip.fluids, [](const Fluid& fluid) { return !fluid.solvent.empty(); })) {
    note += " A solvent's row counts what the stocks bring too.";
  }
  Table table("targets", "What to collect, and where", note,
              {{"Well"},
               {on_board ? "From" : "Outlet"},
               {"Volume"},
               {"Fluid", chip.in_shares},
               {"Asked"},
               {"Made"},
               {"Error"},
               {"Tolerance"},
               {"At worst"},
               {on_board ? "Residue" : "Simulated", on_board || figures.runs},
               {"Grade", figures.share_holding.has_value()}},
              out);
  for (const WellFigures& well : figures.wells) {
    add_well(*this, well, places_of(*this, well.outlets), table);
  }
  if (const Parts waste = parts_of_kind(chip, Kind::waste); !waste.empty() && !on_board) {
    table.add(waste, {Html::styled("again", "to waste"), ports(chip, waste),
                      microlitres(figures.totals->port_ul * waste.size())});
  }
}

void Page::write_fluids() const {
  Table table("fluids", "What to prepare",
              fmt::format("“In all” has a dead volume of {} µL for each inlet, which its syringe "
                          "and tube hold back. Give your own as the spec's 'dead_volume'.",
                          decimal_text(chip.technology().dead_volume_ul)),
              {{"Fluid"},
               {"Concentration"},
               {"First, by hand", has_predilution(chip)},
               {"Enters the chip"},
               {"Ends in targets"},
               {"In all"},
               {"Inlets"}},
              out);
  Rational dead_ul;
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    const Fluid& fluid = chip.fluids[f];
    const Load& load = figures.loads[f];
    if (load.inlets.empty()) continue;
    table.add(load.inlets,
              {fluid.name, strength_of(chip, fluid), recipe_text(chip, fluid, load.prepare_ul),
               microlitres(load.load_ul), figure(used_text(load)), microlitres(load.prepare_ul),
               ports(chip, load.inlets)});
    dead_ul += load.prepare_ul - load.load_ul;
  }
  table.add({}, {"carrier (the oil between droplets)",
                 figure(decimal_text(chip.technology().viscosity_mpa_s) + " mPa·s"),
                 {},
                 microlitres(figures.totals->carrier_ul),
                 {},
                 microlitres(figures.totals->carrier_ul + dead_ul),
                 "all"});
}

void Page::write_reservoirs() const {
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  const Bench& bench = *figures.run;
  Table table("reservoirs", "What to prepare",
              fmt::format("A droplet is {} µL. All reservoirs that get no load start empty.",
                          mixgraph::decimal_text(chip.board().droplet_ul)),
              {{"Reservoir"},
               {"For"},
               {"Concentration"},
               {"First, by hand", has_predilution(chip)},
               {"Load"},
               {"Refills"},
               {"Droplets"}},
              out);
  std::vector<Rational> needed_ul(chip.fluids.size());
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const ReservoirUse& use = bench.reservoirs[r];
    if (const auto f = chip.run().holds[r]) needed_ul[*f] += *use.load_ul + use.refills_ul;
  }
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const ReservoirUse& use = bench.reservoirs[r];
    const std::string place = reservoir_text(chip.board(), r);
    const std::string droplets = std::to_string(use.droplets);
    if (const std::optional<std::uint32_t> f = chip.run().holds[r]) {
      const Fluid& fluid = chip.fluids[*f];
      table.add({}, {place, Html::swatch(palette.of(fluids[*f].value)) + use_text(chip, bench, r),
                     strength_of(chip, fluid), recipe_text(chip, fluid, needed_ul[*f]),
                     microlitres(*use.load_ul),
                     use.refills_ul > 0 ? microlitres(use.refills_ul) : Html(), droplets});
    } else if (use.droplets > 0) {
      table.add({},
                {place, Html::styled("again", use_text(chip, bench, r)), {}, {}, {}, {}, droplets});
    }
  }
}

void Page::write_shares_used() const {
  Table table("fluids", "What each fluid gives", "The rest of what is dispensed is waste.",
              {{"Fluid"}, {"Is dispensed"}, {"Ends in targets"}}, out);
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    const Load& load = figures.loads[f];
    if (load.inlets.empty()) continue;
    table.add(load.inlets,
              {chip.fluids[f].name, microlitres(load.load_ul), figure(used_text(load))});
  }
}

void Page::write_inlets() const {
  const Totals& totals = *figures.totals;
  const std::optional<SimulatedRuns>& runs = figures.runs;
  Parts inlets = parts_of_kind(chip, Kind::dispenser);
  std::ranges::stable_sort(inlets, {}, [&](std::uint32_t c) -> const Rational& {
    return chip.layout().footprints[c].release_ms;
  });
  const std::string droplets =
      chip.layout().cycles == 1
          ? fmt::format("one droplet of {} nL", decimal_text(chip.technology().droplet_nl))
          : fmt::format("{} droplets of {} nL, one every {} ms", chip.layout().cycles,
                        decimal_text(chip.technology().droplet_nl),
                        decimal_text(chip.technology().period_ms));
  Table table(
      "inlets", "What to load, and where",
      fmt::format(
          "All pumps start together, and run at this rate for the whole run, droplets and "
          "carrier together. Each inlet gives {}, and its load has {} µL more as dead volume. "
          "Outlets stay open to the air.{}",
          droplets, decimal_text(chip.technology().dead_volume_ul),
          runs ? " The pressure is the most that a pump must give, with droplets in the chip."
               : ""),
      {{"Inlet"},
       {"Fluid"},
       {"Load"},
       {"Rate"},
       {"Pressure", runs.has_value()},
       {"First droplet at"}},
      out);
  for (const std::uint32_t c : inlets) {
    const Component& part = chip.components[c];
    const Fluid& fluid = chip.fluids[part.label];
    const std::string by_hand = predilution_text(chip, fluid);
    table.add({c}, {ports(chip, {c}),
                    Html::swatch(palette.of(part.holds)) + fluid.name +
                        (by_hand.empty() ? Html() : ": " + by_hand),
                    microlitres(totals.port_ul + chip.technology().dead_volume_ul),
                    figure(decimal_text(totals.pump_ul_per_min, 4) + " µL/min"),
                    millibars(runs ? runs->full_pressures_pa[c] : 0),
                    figure(mixgraph::plain_text(chip.footprint(part).release_ms) + " ms")});
  }
}

void Page::write_ports() const {
  if (!chip.is<Routed>()) return;
  const auto in_mm = [](const Rational& length) {
    return figure(mixgraph::plain_text(length / 1000));
  };
  Table table(
      "ports", "Where the ports are",
      fmt::format("The centre of each hole, from the top left corner of the picture, with y "
                  "downward. Each is {} mm wide{}.",
                  mixgraph::plain_text(mixgraph::fraction(2 * chip.technology().port_radius, 1000)),
                  chip.technology().has_cells()
                      ? ", unless it is one of your cells, whose centre is given"
                      : ""),
      {{"Port"}, {"For"}, {"x in mm"}, {"y in mm"}}, out);
  for (const Kind kind : {Kind::dispenser, Kind::reservoir, Kind::waste}) {
    for (const std::uint32_t c : parts_of_kind(chip, kind)) {
      const Component& part = chip.components[c];
      table.add({c},
                {ports(chip, {c}), title_of(chip, part), in_mm(chip.footprint(part).box.centre().x),
                 in_mm(chip.footprint(part).box.centre().y)});
    }
  }
}

void Page::write_readings() const {
  for (int number = 0; const TableReading& reading : chip.summary.tables) {
    std::string note =
        fmt::format("It was read as {}, and gave {}. The first:", reading.shape, reading.items);
    for (const std::string& item : reading.first_items) note += " “" + item + "”.";
    Table table(fmt::format("reading-{}", ++number), "How " + reading.file + " was read", note,
                {{"Heading"}, {"Read as"}, {"Unit"}}, out);
    for (const auto& [heading, role, unit] : reading.columns) table.add({}, {heading, role, unit});
  }
}

}  // namespace netlist
