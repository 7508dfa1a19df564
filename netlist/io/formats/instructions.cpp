#include "netlist/io/formats/instructions.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "netlist/figures/phrases.h"
#include "netlist/model/topology.h"

namespace netlist {
namespace {

std::string seconds_text(const Board& board, std::size_t frames) {
  return mixgraph::decimal_text(board.frame_ms * frames / 1000, 4) + " s";
}

/// With the inputs that share its reservoir.
std::string loaded_fluid(const Netlist& chip, std::uint32_t fluid) {
  std::set<std::uint32_t> equals;
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser && first_equal_fluid(chip, part.label) == fluid &&
        (part.label == fluid || std::ranges::count(chip.run().holds, part.label) == 0)) {
      equals.insert(part.label);
    }
  }
  std::vector<std::string> names(equals.size());
  std::ranges::transform(equals, names.begin(), [&](auto f) { return chip.fluids[f].name; });
  if (names.size() > 1) return "the pooled " + some_of(names);
  return names.empty() ? chip.fluids[fluid].name : names[0];
}

}  // namespace

std::string cell_text(Electrode cell) { return fmt::format("[{}, {}]", cell.x, cell.y); }

std::string reservoir_letter(std::size_t reservoir) {
  constexpr std::size_t letters = 26;
  return (reservoir < letters ? "" : reservoir_letter(reservoir / letters - 1)) +
         static_cast<char>('A' + reservoir % letters);
}

std::string reservoir_text(const Board& board, std::size_t reservoir) {
  const Electrode cell = board.reservoirs[reservoir];
  const std::string letter = reservoir_letter(reservoir);
  if (board.preset.empty()) return fmt::format("{} (at {})", letter, cell_text(cell));
  return fmt::format("{} ({} {})", letter, 2 * cell.y < board.rows ? "top" : "bottom",
                     cell.x == 0 ? "left" : "right");
}

std::string use_text(const Netlist& chip, const Bench& bench, std::size_t reservoir) {
  if (const auto fluid = chip.run().holds[reservoir]) return loaded_fluid(chip, *fluid);
  const ReservoirUse& use = bench.reservoirs[reservoir];
  return use.takes_targets ? "targets" : use.droplets > 0 ? "waste" : "not used";
}

std::string ending_text(const checks::Ending& ending) {
  return ending.pickup ? "reservoir " + reservoir_letter(ending.pickup->reservoir)
                       : cell_text(ending.cell);
}

std::vector<std::string> loading_steps(const Netlist& chip, const Bench& bench) {
  std::vector<std::string> steps;
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const std::optional<std::uint32_t> fluid = chip.run().holds[r];
    if (!fluid) continue;
    const std::string by_hand = predilution_text(chip, chip.fluids[*fluid]);
    steps.push_back(fmt::format("Pipette {} of {} into reservoir {}{}.",
                                volume_text(*bench.reservoirs[r].load_ul),
                                loaded_fluid(chip, *fluid), reservoir_text(chip.board(), r),
                                by_hand.empty() ? "" : "; " + by_hand));
  }
  return steps;
}

std::vector<std::string> halt_steps(const Netlist& chip, const Halt& halt) {
  std::vector<std::string> steps;
  for (const auto& [r, volume_ul, pickup] : halt.chores) {
    const std::string place = reservoir_text(chip.board(), r);
    const std::string volume = volume_text(volume_ul);
    if (pickup) {
      steps.push_back(fmt::format("With a new tip, take {} from reservoir {} into the well {}.",
                                  volume, place,
                                  name_of(chip, Well{pickup->target, pickup->replicate})));
    } else if (const auto fluid = chip.run().holds[r]) {
      steps.push_back(
          fmt::format("Add {} of {} to reservoir {}.", volume, loaded_fluid(chip, *fluid), place));
    } else {
      steps.push_back(fmt::format("Take the {} of waste out of reservoir {}.", volume, place));
    }
  }
  if (halt.after == chip.run().frames.size() && !chip.run().targets.empty()) {
    steps.emplace_back(
        "The targets now stand on their cells, under the top plate. To get them where a pipette "
        "reaches, plan the run with 'collect: reservoir'.");
  }
  return steps;
}

std::vector<std::string> playing_text(const Netlist& chip, const Bench& bench) {
  const Board& board = chip.board();
  std::vector<std::string> ways;
  if (!board.preset.empty()) {
    ways.push_back(fmt::format(
        "Over a cable, 'mixsynth play {}.frames.json --port PORT' plays the whole run, and waits "
        "for you wherever there is something to pipette.",
        chip.name));
  }
  if (!board.device.empty()) {
    ways.push_back(fmt::format(
        "In the MicroDrop of Blue Ocean Technologies, open the board's device and load "
        "{}.microdrop.json, which '--format microdrop' writes. It waits with a message at each "
        "stop.{}",
        chip.name,
        board.preset.empty() ? ""
                             : " Set Routes to 0 under 'Column Ack Wait Times', since OpenDrop's "
                               "driver sends no acknowledgement."));
  }
  ways.push_back(bench.has_files
                     ? "These steps are for OpenDrop's own controller, with the files that "
                       "'--format opendrop' writes. It plays a file in a loop, which ruins the run "
                       "unless you halt it in time. Start with an empty board."
                     : fmt::format("Start with an empty board, and let each frame last {} ms.",
                                   mixgraph::decimal_text(board.frame_ms)));
  return ways;
}

std::vector<Step> checklist(const Netlist& chip, const Bench& bench) {
  const Board& board = chip.board();
  std::vector<Step> steps;
  std::size_t done = 0;
  const auto add = [&](std::string text) { steps.push_back({done, std::move(text)}); };
  const auto file = [&](std::size_t halt) {
    return fmt::format("{}.opendrop.{:02}.json", chip.name, halt + 1);
  };
  if (bench.has_files) {
    add(
        fmt::format("In the empty controller, switch 'play' on, turn the mouse wheel until "
                    "'frames/min' is {}, and switch 'play' off.",
                    *controller_rate(board)));
    add(fmt::format("With 'life' on, load {}.", file(0)));
  }
  for (std::string& text : loading_steps(chip, bench)) add(std::move(text));
  for (std::size_t h = 0; h < bench.halts.size(); ++h) {
    const Halt& halt = bench.halts[h];
    if (bench.has_files && h > 0) {
      add(fmt::format("Switch 'life' off, press 'clear all', load {}, and switch 'life' on.",
                      file(h)));
    }
    const std::string time = seconds_text(board, halt.after - done);
    done = halt.after;
    add(bench.has_files
            ? fmt::format("Switch 'play' on. After about {}, when 'frame_no' reaches {}, switch it "
                          "off. You have {}, until frame {}.",
                          time, halt.file_frame, seconds_text(board, pause_frames),
                          halt.file_frame + pause_frames)
            : fmt::format("Play up to frame {}, which takes {}.", halt.after, time));
    for (std::string& text : halt_steps(chip, halt)) add(std::move(text));
  }
  return steps;
}

}  // namespace netlist
