// What the user of a board must do, as the terminal shows it.

#include <fmt/core.h>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "synth/cli/text.h"

namespace synth {
namespace {

using netlist::Netlist;

Rows reservoir_rows(const Netlist& chip, const netlist::Bench& bench) {
  const auto volume = [](const mixgraph::Rational& ul) {
    return ul > 0 ? mixgraph::decimal_text(ul) + " µL" : "";
  };
  Rows rows = {{"reservoir", "for", "load", "refills", "droplets"}};
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const netlist::ReservoirUse& use = bench.reservoirs[r];
    rows.push_back({reservoir_text(chip.board(), r), use_text(chip, bench, r),
                    volume(use.load_ul.value_or(0)), volume(use.refills_ul),
                    use.droplets > 0 ? std::to_string(use.droplets) : ""});
  }
  return rows;
}

/// Every well is listed, since the run is of no use without its place.
Rows parked_rows(const Netlist& chip, const netlist::Figures& figures) {
  Rows rows = {{"well", "ends at [x, y], from 0 at the top left"}};
  for (const netlist::Well& well : figures.wells) {
    std::string cells;
    for (const std::uint32_t c : well.outlets) {
      cells += (cells.empty() ? "" : ", ") + netlist::ending_text(figures.run->endings[c]);
    }
    rows.push_back({name_of(chip, well), cells});
  }
  return rows;
}

}  // namespace

std::string board_text(const Netlist& chip, const netlist::Figures& figures) {
  std::string text = table_text(reservoir_rows(chip, *figures.run)) + '\n';
  for (const std::string& way : playing_text(chip, *figures.run)) text += paragraph(way);
  for (int number = 0; const netlist::Step& step : checklist(chip, *figures.run)) {
    text += paragraph(fmt::format("{}. {}", ++number, step.text));
  }
  return text + '\n' +
         (chip.run().targets.empty() ? "" : table_text(parked_rows(chip, figures)) + '\n');
}

}  // namespace synth
