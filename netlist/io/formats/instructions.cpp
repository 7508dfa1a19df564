#include "netlist/io/formats/instructions.h"

#include <fmt/core.h>

#include <map>

#include "mixgraph/analysis.h"
#include "netlist/checks/replay.h"
#include "netlist/io/formats/opendrop.h"
#include "netlist/model/topology.h"
#include "netlist/write_options.h"

namespace netlist {

std::string cell_text(Electrode cell) { return fmt::format("[{}, {}]", cell.x, cell.y); }

std::string reservoir_text(const Board& board, std::size_t reservoir) {
  const Electrode cell = board.reservoirs[reservoir];
  if (board.preset.empty()) return "at " + cell_text(cell);
  return fmt::format("{} {}", 2 * cell.y < board.rows ? "top" : "bottom",
                     cell.x == 0 ? "left" : "right");
}

std::vector<int> reservoir_uses(const Netlist& chip) {
  std::vector<int> uses(chip.run().holds.size());
  for (const Frame& frame : chip.run().frames) {
    for (const std::size_t r : frame.dispense) ++uses[r];
    for (const std::size_t r : frame.dispose) ++uses[r];
  }
  return uses;
}

std::string stop_text(const Netlist& chip, const Frame& frame) {
  std::string text;
  const auto named = [&](std::size_t r) {
    const std::string place = reservoir_text(chip.board(), r);
    return chip.board().preset.empty() ? "reservoir " + place : place + " reservoir";
  };
  for (const std::size_t r : frame.refill) {
    text +=
        fmt::format("Fill the {} up with {}. ", named(r), chip.fluids[*chip.run().holds[r]].name);
  }
  for (const std::size_t r : frame.empty) text += fmt::format("Empty the {}. ", named(r));
  if (!text.empty()) text.pop_back();
  return text;
}

std::vector<Electrode> parked_cells(const Netlist& chip) {
  const mixgraph::MixingGraph made = checks::replay(chip.board(), chip.run()).graph;
  const std::vector<Mixture> holds = contents(made, pure_fluids(chip));
  std::multimap<std::pair<std::uint32_t, Mixture>, Electrode> parked;
  for (std::size_t id = 0, next = 0; id < made.nodes.size(); ++id) {
    if (made.nodes[id].kind == Kind::reservoir) {
      parked.insert({{made.nodes[id].label, holds[id]}, chip.run().targets[next++].cell});
    }
  }
  std::vector<Electrode> cells(chip.components.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Component& part = chip.components[c];
    if (part.kind == Kind::reservoir) {
      cells[c] = parked.extract(parked.lower_bound({part.label, part.holds})).mapped();
    }
  }
  return cells;
}

std::vector<Pause> pauses_of(const Netlist& chip) {
  const std::vector<Frame>& frames = chip.run().frames;
  std::vector<std::size_t> file_ends;
  try {
    if (!chip.board().preset.empty()) file_ends = opendrop_file_ends(chip);
  } catch (const Unwritable&) {
    file_ends.clear();  // the run has no such files, which is said when they are asked for
  }
  std::vector<Pause> pauses;
  for (std::size_t done = 1, file = 0; done < frames.size(); ++done) {
    std::string action = stop_text(chip, frames[done - 1]);
    if (file < file_ends.size() && file_ends[file] == done) {
      action += fmt::format("{}With OpenDrop's controller, load file {:02}.",
                            action.empty() ? "" : " ", ++file + 1);
    }
    if (!action.empty()) pauses.push_back({done, std::move(action)});
  }
  return pauses;
}

std::string playing_text(const Netlist& chip) {
  const Rational& frame_ms = chip.board().frame_ms;
  std::string rate =
      fmt::format("Set the rate to {} ms a frame.", mixgraph::decimal_text(frame_ms));
  if (chip.board().preset.empty()) return rate;
  return fmt::format(
      "{} OpenDrop's controller plays the files of '--format opendrop' one at a time, in a loop. "
      "Each ends by holding its "
      "last frame for {} s. Halt the controller then, and clear it before you load the next file.",
      rate, mixgraph::decimal_text(frame_ms * pause_frames / 1000));
}

}  // namespace netlist
