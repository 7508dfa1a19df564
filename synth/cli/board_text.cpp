// What the user of a board must do, as the terminal shows it.

#include <fmt/core.h>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "synth/cli/text.h"

namespace synth {
namespace {

using netlist::Netlist;

Rows reservoir_rows(const Netlist& chip) {
  Rows rows = {{"reservoir", "load", "droplets in all", ""}};
  const std::vector<int> uses = reservoir_uses(chip);
  for (std::size_t r = 0; r < uses.size(); ++r) {
    const std::optional<std::uint32_t> fluid = chip.run().holds[r];
    rows.push_back({reservoir_text(chip.board(), r),
                    fluid         ? chip.fluids[*fluid].name
                    : uses[r] > 0 ? "nothing; it takes waste"
                                  : "nothing",
                    uses[r] > 0 ? std::to_string(uses[r]) : "",
                    fluid ? predilution_text(chip, chip.fluids[*fluid]) : ""});
  }
  return rows;
}

/// Every target is listed, since the run is of no use without its place.
Rows parked_rows(const Netlist& chip) {
  std::vector<std::vector<std::string>> cells(chip.targets.size());
  for (const auto& [target, cell] : chip.run().targets) cells[target].push_back(cell_text(cell));
  Rows rows = {{"target", "ends at [x, y], from 0 at the top left"}};
  for (std::size_t t = 0; t < cells.size(); ++t) {
    rows.push_back({chip.targets[t].name, listed(cells[t])});
  }
  return rows;
}

}  // namespace

std::string board_text(const Netlist& chip) {
  std::string text = table_text(reservoir_rows(chip)) + '\n' + paragraph(playing_text(chip));
  for (const auto& [after, action] : pauses_of(chip)) {
    text += paragraph(fmt::format("After frame {}: {}", after, action));
  }
  return text + '\n' + table_text(parked_rows(chip)) + '\n';
}

}  // namespace synth
