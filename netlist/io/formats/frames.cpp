#include "netlist/io/formats/frames.h"

#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

void write_cells(std::string_view key, const std::vector<Electrode>& cells, JsonWriter& out) {
  out.key(key).begin_list();
  for (const auto [x, y] : cells) out.tuple(x, y);
  out.end();
}

}  // namespace

void write_board(const Board& board, JsonWriter& out) {
  out.member("preset", board.preset.empty() ? std::nullopt : std::optional(board.preset));
  out.key("size").tuple(board.columns, board.rows);
  write_cells("reservoirs", board.reservoirs, out);
  write_cells("broken", board.broken, out);
  out.member("mix_moves", board.mix_moves).member("frame_ms", board.frame_ms);
  out.member("reservoir_droplets", board.reservoir_droplets);
  out.member("carry_over", percent_text(board.carry_over));
  out.member("droplet_ul", board.droplet_ul).member("reservoir_ul", board.reservoir_ul);
  out.member("collect", board.collect == Collect::array ? "array" : "reservoir");
}

void write_loading(const Netlist& chip, std::string_view holds, std::string_view targets,
                   JsonWriter& out) {
  out.key(holds).begin_list();
  for (const std::optional<std::uint32_t> fluid : chip.run().holds) {
    out.value(fluid ? std::optional(chip.fluids[*fluid].name) : std::nullopt);
  }
  out.end().key(targets).begin_list();
  for (const auto& [target, cell] : chip.run().targets) {
    out.begin_object()
        .member("name", chip.targets[target].name)
        .key("cell")
        .tuple(cell.x, cell.y)
        .end();
  }
  out.end();
}

void write_frames(const Netlist& chip, std::ostream& stream) {
  JsonWriter out(stream);
  out.begin_object(JsonWriter::Wrap::lines)
      .member("format", "mixsynth-frames")
      .member("version", 1);
  write_board(chip.board(), out.member("name", chip.name).key("board").begin_object());
  write_loading(chip, "holds", "targets", out.end());
  out.key("frames").begin_list(JsonWriter::Wrap::lines);
  for (const Frame& frame : chip.run().frames) {
    write_cells("on", frame.on, out.begin_object());
    for (const auto& [key, reservoirs] :
         {std::pair("dispense", &frame.dispense), std::pair("dispose", &frame.dispose),
          std::pair("refill", &frame.refill), std::pair("empty", &frame.empty)}) {
      if (!reservoirs->empty()) out.member(key, *reservoirs);
    }
    if (!frame.collect.empty()) {
      out.key("collect").begin_list();
      for (const auto& [reservoir, target, replicate] : frame.collect) {
        out.begin_object().member("reservoir", reservoir).member("name", chip.targets[target].name);
        if (chip.targets[target].replicates > 1) out.member("replicate", replicate);
        out.end();
      }
      out.end();
    }
    out.end();
  }
  out.end().end();
}

}  // namespace netlist
