#include "netlist/io/formats/opendrop.h"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <utility>

#include "netlist/checks/replay.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/text/json.h"
#include "netlist/write_options.h"

namespace netlist {
namespace {

constexpr std::size_t controller_frames = 200;
/// The controller's grid is the array with a column of reservoirs' pads on each side.
constexpr int controller_columns = 16;
constexpr int controller_rows = 8;
constexpr int pads = 4;

using Channels = std::bitset<controller_columns * controller_rows>;

constexpr int channel_at(int column, int row) { return controller_rows * column + row; }

/// For each frame.
std::vector<Channels> channels_of(const Netlist& chip) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  std::vector<Channels> frames(replay.frames.size());
  for (std::size_t f = 0; f < frames.size(); ++f) {
    for (const auto [x, y] : chip.run().frames[f].on) frames[f].set(channel_at(x + 1, y));
    for (std::size_t r = 0; r < chip.board().reservoirs.size(); ++r) {
      // Gates are in the outermost rows, and bodies in the middle ones.
      const auto [x, y] = chip.board().reservoirs[r];
      for (int pad = 0; pad < pads; ++pad) {
        frames[f].set(channel_at(x == 0 ? 0 : controller_columns - 1,
                                 y < pads ? pad : controller_rows - 1 - pad),
                      (replay.frames[f].pads[r] >> pad & 1) != 0);
      }
    }
  }
  return frames;
}

void write_microdrop_columns(JsonWriter& out) {
  out.key("columns").begin_list(JsonWriter::Wrap::lines);
  for (const auto& [id, model] :
       {std::pair("duration_s", "duration_column.DurationColumnModel"),
        std::pair("electrodes", "electrodes_column.ElectrodesColumnModel"),
        std::pair("message_prompt", "message_prompt_column.MsgPromptColumnModel")}) {
    out.begin_object()
        .member("id", id)
        .member("cls", fmt::format("pluggable_protocol_tree.builtins.{}", model))
        .end();
  }
  out.end().key("fields").tuple("depth", "uuid", "type", "name", "duration_s", "electrodes",
                                "message_prompt");
}

}  // namespace

std::vector<std::size_t> opendrop_file_ends(const Netlist& chip) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  std::vector<std::size_t> ends;
  for (std::size_t done = 0; done < replay.frames.size(); done = ends.back()) {
    // Each file but the first starts with the last frame of the one before.
    const std::size_t most = std::min(replay.frames.size(),
                                      done + controller_frames - pause_frames - (done > 0 ? 1 : 0));
    ends.push_back(done);
    for (std::size_t f = done; f < most; ++f) {
      if (replay.frames[f].is_at_rest) ends.back() = f + 1;
      if (chip.run().frames[f].is_stop()) break;
    }
    if (ends.back() == done) {
      throw Unwritable(
          "the board is never at rest for as long as OpenDrop's controller has frames; lower "
          "'reservoir_droplets', or use the format microdrop");
    }
  }
  return ends;
}

void write_opendrop(const Netlist& chip, std::size_t file, std::ostream& stream) {
  const std::vector<std::size_t> ends = opendrop_file_ends(chip);
  const std::vector<Channels> frames = channels_of(chip);
  const std::size_t first = file == 0 ? 0 : ends[file - 1] - 1;
  JsonWriter out(stream);
  out.begin_list(JsonWriter::Wrap::lines);
  for (std::size_t f = first; f < ends[file] + pause_frames; ++f) {
    out.begin_object().member("frame", f - first + 1);
    for (int y = 0; y < controller_rows; ++y) {
      std::string row;
      for (int x = 0; x < controller_columns; ++x) {
        row += frames[std::min(f, ends[file] - 1)][channel_at(x, y)] ? '1' : '0';
      }
      out.member(fmt::format("y{}", y), row);
    }
    out.end();
  }
  out.end();
}

void write_microdrop(const Netlist& chip, std::ostream& stream) {
  const Board& board = chip.board();
  const std::vector<Channels> frames = channels_of(chip);
  JsonWriter out(stream);
  out.begin_object(JsonWriter::Wrap::lines)
      .member("schema_version", 1)
      .key("row_flags")
      .begin_object()
      .end();
  out.key("protocol_metadata").begin_object().key("electrode_to_channel").begin_object();
  for (const auto& [id, channel] : board.device) out.member(id, channel);
  write_microdrop_columns(out.end().end());
  out.key("rows").begin_list(JsonWriter::Wrap::lines);
  for (std::size_t f = 0; f < frames.size(); ++f) {
    std::vector<std::string_view> ids;
    Channels missing = frames[f];
    for (const auto& [id, channel] : board.device) {
      if (channel < 0 || std::cmp_greater_equal(channel, missing.size()) || !frames[f][channel]) {
        continue;
      }
      ids.push_back(id);
      missing.reset(channel);
    }
    if (missing.any()) {
      std::size_t channel = 0;
      while (!missing[channel]) ++channel;
      throw Unwritable(fmt::format(
          "the board's 'device' has no electrode for channel {}, which the run needs", channel));
    }
    // A message waits for the user before its step.
    const std::string message = f > 0 ? stop_text(chip, chip.run().frames[f - 1]) : "";
    out.tuple(0, fmt::format("{:032x}", f + 1), "step", fmt::format("Frame {}", f + 1),
              Rational(board.frame_ms / 1000), ids, message);
  }
  out.end().end();
}

}  // namespace netlist
