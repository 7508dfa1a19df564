// A run as the channels of a board's controller, and as the files of OpenDrop's and of MicroDrop.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "netlist/checks/replay.h"
#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/text/json.h"
#include "netlist/write_options.h"

namespace netlist {
namespace {

constexpr int channel_at(int column, int row) { return controller_rows * column + row; }

int cell_channel(const Board& board, Electrode cell) {
  return board.preset.empty() ? board.cell_channels[cell.y * board.columns + cell.x]
                              : channel_at(cell.x + 1, cell.y);
}

/// Each channel of a reservoir, with the pads that it stands for.
std::vector<std::pair<int, int>> pads_of(const Board& board, std::size_t reservoir) {
  std::vector<std::pair<int, int>> pads;
  if (board.preset.empty()) {
    for (const int channel : board.reservoir_channels[reservoir]) {
      pads.emplace_back(channel, checks::sides | checks::neck);
    }
    pads.front().second = checks::gate;
    pads.back().second = checks::body;
    return pads;
  }
  // Gates are in the outermost rows, and bodies in the middle ones.
  constexpr int half = controller_rows / 2;
  const auto [x, y] = board.reservoirs[reservoir];
  for (int pad = 0; pad < half; ++pad) {
    pads.emplace_back(
        channel_at(x == 0 ? 0 : controller_columns - 1, y < half ? pad : controller_rows - 1 - pad),
        1 << pad);
  }
  return pads;
}

void write_microdrop_columns(JsonWriter& out) {
  out.key("columns").begin_list(JsonWriter::Wrap::lines);
  for (const auto& [id, model] :
       {std::pair("duration_s", "duration_column.DurationColumnModel"),
        std::pair("electrodes", "electrodes_column.ElectrodesColumnModel"),
        std::pair("message_prompt", "message_prompt_column.MsgPromptColumnModel")}) {
    out.begin_object().member("id", id);
    out.member("cls", fmt::format("pluggable_protocol_tree.builtins.{}", model)).end();
  }
  out.end().key("fields").tuple("depth", "uuid", "type", "name", "duration_s", "electrodes",
                                "message_prompt");
}

}  // namespace

std::vector<std::set<int>> channels_of(const Netlist& chip, const checks::Replay& replay) {
  const Board& board = chip.board();
  std::vector<std::set<int>> frames(replay.frames.size());
  for (std::size_t f = 0; f < frames.size(); ++f) {
    for (const Electrode cell : chip.run().frames[f].on) {
      frames[f].insert(cell_channel(board, cell));
    }
    for (std::size_t r = 0; r < board.reservoirs.size(); ++r) {
      for (const auto& [channel, pads] : pads_of(board, r)) {
        if ((replay.frames[f].pads[r] & pads) != 0) frames[f].insert(channel);
      }
    }
  }
  return frames;
}

void write_opendrop(const Netlist& chip, const Bench& bench, std::size_t file,
                    std::ostream& stream) {
  const auto frames = channels_of(chip, checks::replay(chip.board(), chip.run()));
  const std::size_t end = bench.halts[file].after;
  const std::size_t first = end - bench.halts[file].file_frame;
  JsonWriter out(stream);
  out.begin_list(JsonWriter::Wrap::lines);
  for (std::size_t f = first; f < end + pause_frames; ++f) {
    out.begin_object().member("frame", f - first + 1);
    for (int y = 0; y < controller_rows; ++y) {
      std::string row;
      for (int x = 0; x < controller_columns; ++x) {
        row += frames[std::min(f, end - 1)].contains(channel_at(x, y)) ? '1' : '0';
      }
      out.member(fmt::format("y{}", y), row);
    }
    out.end();
  }
  out.end();
}

void write_microdrop(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  const Board& board = chip.board();
  const auto frames = channels_of(chip, checks::replay(board, chip.run()));
  std::map<int, std::vector<std::string_view>> electrodes;
  for (const auto& [id, channel] : board.device) electrodes[channel].push_back(id);
  // A message waits for the user before its step.
  std::map<std::size_t, std::string> messages;
  for (const Halt& halt : figures.run->halts) {
    messages[halt.after] = joined(halt_steps(chip, halt), " ");
  }
  JsonWriter out(stream);
  out.begin_object(JsonWriter::Wrap::lines).member("schema_version", 1);
  out.key("row_flags").begin_object().end();
  out.key("protocol_metadata").begin_object().member("electrode_to_channel", board.device).end();
  write_microdrop_columns(out);
  out.key("rows").begin_list(JsonWriter::Wrap::lines);
  for (std::size_t f = 0; f < frames.size(); ++f) {
    std::vector<std::string_view> ids;
    for (const int channel : frames[f]) {
      if (!electrodes.contains(channel)) {
        throw Unwritable(fmt::format(
            "the board's 'device' has no electrode for channel {}, which the run needs", channel));
      }
      ids.insert(ids.end(), electrodes[channel].begin(), electrodes[channel].end());
    }
    out.tuple(0, fmt::format("{:032x}", f + 1), "step", fmt::format("Frame {}", f + 1),
              Rational(board.frame_ms / 1000), ids, messages[f]);
  }
  out.end().end();
}

}  // namespace netlist
