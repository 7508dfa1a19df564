#include "netlist/io/report/tables.h"

#include <algorithm>
#include <map>

#include "netlist/io/boards/instructions.h"
#include "netlist/io/pictures/captions.h"
#include "netlist/io/report/html.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/loading.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/runs.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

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

/// Reservoirs that are collected together.
struct Collection {
  /// Counted from 1; zero if the target has just one.
  std::size_t replicate = 0;
  Parts parts;
};

/// Each replicate apart, and within one the droplets that differ.
std::vector<Collection> collections_of(const Netlist& chip, const Target& target,
                                       const Delivery& delivery) {
  const auto replicates = static_cast<std::size_t>(target.replicates);
  const bool is_parted = replicates > 1 && delivery.reservoirs.size() % replicates == 0;
  std::map<std::pair<std::size_t, Mixture>, Parts> groups;
  for (std::size_t r = 0; r < delivery.reservoirs.size(); ++r) {
    const Component* reservoir = delivery.reservoirs[r];
    groups[{is_parted ? 1 + r * replicates / delivery.reservoirs.size() : 0, reservoir->holds}]
        .push_back(static_cast<std::uint32_t>(reservoir - chip.components.data()));
  }
  std::vector<Collection> collections;
  collections.reserve(groups.size());
  for (auto& [key, parts] : groups) collections.push_back({key.first, std::move(parts)});
  return collections;
}

/// How each value of each target stands to its tolerance. A solvent counts as a whole.
class FluidMargins {
 public:
  FluidMargins(const Netlist& chip, const Margins& margins) : chip_(chip), margins_(margins) {
    for (std::size_t f = 0; chip.in_shares && f < chip.fluids.size(); ++f) {
      if (std::ranges::count(chip.fluids, chip.fluids[f].name, &Fluid::solvent) == 0) continue;
      if (!chip.fluids[f].is_buffer) solvents_[f] = solvent_margins(chip, f, margins.split_error);
    }
  }

  [[nodiscard]] bool has_solvents() const { return !solvents_.empty(); }
  [[nodiscard]] const Margin& of(std::size_t target) const { return margins_.targets[target]; }

  [[nodiscard]] std::optional<Margin> of(std::size_t target, const Reading& reading) const {
    if (reading.is_buffer) return std::nullopt;
    if (solvents_.contains(reading.index)) return solvents_.at(reading.index)[target];
    const auto spreads = std::ranges::equal_range(margins_.spreads, target, {}, &Spread::target);
    const auto spread = std::ranges::find(spreads, reading.index, &Spread::fluid);
    if (spread == spreads.end()) return std::nullopt;
    Margin margin = margin_of(chip_, *spread);
    margin.loose = of(target).loose;
    return margin;
  }

 private:
  const Netlist& chip_;
  const Margins& margins_;
  std::map<std::size_t, std::vector<Margin>> solvents_;
};

std::string buffer_name(const Netlist& chip) {
  const auto buffer = std::ranges::find(chip.fluids, true, &Fluid::is_buffer);
  return buffer == chip.fluids.end() ? "buffer" : buffer->name;
}

std::string concentration_text(const Netlist& chip, const Fluid& fluid, const Rational& value) {
  const std::string& unit = chip.in_shares ? fluid.unit : chip.unit;
  return decimal_text(value) + (unit.empty() ? "" : " " + unit);
}

Html places_of(const Netlist& chip, const Parts& parts, const std::vector<Electrode>& cells) {
  if (!chip.run) return ports(chip, parts);
  Html list;
  for (const std::uint32_t part : parts) {
    list = list + Html::styled("port cell", cell_text(cells[part])) + " ";
  }
  return list;
}

/// A row for each fluid of a collection. Each says all that its reader needs, since a filter may
/// leave it alone.
void add_collection(const Netlist& chip, const Palette& palette, const FluidMargins& margins,
                    const Collection& collection, const Html& places, Table& table) {
  const Component& first = chip.components[collection.parts[0]];
  const Margin& whole = margins.of(first.label);
  Html name = chip.targets[first.label].name +
              (collection.replicate > 0 ? fmt::format(", replicate {}", collection.replicate) : "");
  if (chip.in_shares && whole.holds == false) name = name + " " + Html::styled("bad", "at risk");
  const Html volume = microlitres(volume_ul(chip, std::ssize(collection.parts))) +
                      (collection.parts.size() > 1 ? ", pooled" : "");
  for (bool is_first = true; const Reading& reading : readings(chip, first)) {
    const auto again = [&](const Html& cell) {
      return is_first ? cell : Html::styled("again", cell);
    };
    const std::optional<Margin> margin = margins.of(first.label, reading);
    const Html tolerance =
        !whole.tolerance ? "not known" : figure(margin ? margin_text(*margin).tolerance : "");
    table.add(chip.run ? Parts() : collection.parts,
              {is_first ? Html::swatch(palette.of(first.holds)) + name : again(name), again(places),
               again(volume), reading.fluid,
               reading.is_buffer ? "the rest" : figure(reading.text(reading.requested)),
               figure(reading.text(reading.achieved)), figure(reading.error_text()), tolerance,
               margin ? verdict_of(*margin) : Html()});
    is_first = false;
  }
}

}  // namespace

std::string predilution_text(const Netlist& chip, const Fluid& fluid, const Rational& needed_ul) {
  // Less than this is hard to pipette to a few percent.
  constexpr int least_pipetted_ul = 2;
  if (fluid.predilution == 1) return "";
  const Rational stock_ul = std::max<mixgraph::Integer>(
      least_pipetted_ul, mixgraph::round_up(needed_ul / fluid.predilution));
  std::string stock = fluid.name + " stock";
  if (fluid.concentration) {
    const auto buffer = std::ranges::find(chip.fluids, true, &Fluid::is_buffer);
    const Rational base =
        chip.in_shares || buffer == chip.fluids.end() ? 0 : buffer->concentration.value_or(0);
    stock += fmt::format(
        " ({}{})",
        concentration_text(chip, fluid, base + (*fluid.concentration - base) * fluid.predilution),
        fluid.solvent.empty() ? "" : " in " + fluid.solvent);
  }
  return fmt::format("Add {} µL of {} to {} µL of {}. That is 1 in {}.",
                     mixgraph::plain_text(stock_ul), stock,
                     mixgraph::plain_text(stock_ul * (fluid.predilution - 1)), buffer_name(chip),
                     fluid.predilution);
}

Html strength_of(const Netlist& chip, const Fluid& fluid) {
  const Html strength =
      figure(fluid.concentration ? concentration_text(chip, fluid, *fluid.concentration) : "");
  if (fluid.predilution == 1) {
    return strength + (fluid.solvent.empty() ? "" : " in " + fluid.solvent);
  }
  return strength + " in " + buffer_name(chip) +
         (fluid.solvent.empty()
              ? ""
              : fmt::format(", with {} {}", percent(mixgraph::fraction(1, fluid.predilution)),
                            fluid.solvent));
}

void write_collecting(const Netlist& chip, const Palette& palette, const Margins& margins,
                      Printer& out) {
  const bool splits_err = margins.split_error != 0;
  const FluidMargins by_fluid(chip, margins);
  std::string worst = fmt::format(
      " “At worst” is the furthest from what was asked, if each split is off by up to {}.",
      percent(margins.split_error));
  if (by_fluid.has_solvents()) {
    worst +=
        " A solvent's row counts what the stocks bring too, but a target is at risk as soon as one "
        "source of it can leave the tolerance.";
  }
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
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    for (const Collection& collection : collections_of(chip, chip.targets[t], delivered[t])) {
      add_collection(chip, palette, by_fluid, collection, places_of(chip, collection.parts, cells),
                     table);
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
    const Rational needed_ul = volume_ul(chip, std::ssize(inlets[f]));
    table.add(inlets[f],
              {fluid.name, strength_of(chip, fluid), predilution_text(chip, fluid, needed_ul),
               microlitres(needed_ul), ports(chip, inlets[f])});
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

void write_ports(const Netlist& chip, Printer& out) {
  const auto millimetres = [](const Rational& length) {
    return figure(mixgraph::plain_text(length / 1000));
  };
  Table table(
      "ports", "Where the ports are",
      fmt::format("The centre of each hole, from the top left corner of the picture, with y "
                  "downward. Each is {} mm wide.",
                  mixgraph::plain_text(mixgraph::fraction(2 * chip.technology.port_radius, 1000))),
      {{"Port"}, {"For"}, {"x in mm"}, {"y in mm"}}, out);
  for (const Kind kind : {Kind::dispenser, Kind::reservoir, Kind::waste}) {
    for (const std::uint32_t c : parts_of_kind(chip, kind)) {
      const Component& part = chip.components[c];
      table.add({c}, {ports(chip, {c}), title_of(chip, part), millimetres(part.box.centre().x),
                      millimetres(part.box.centre().y)});
    }
  }
}

void write_readings(const Netlist& chip, Printer& out) {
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
