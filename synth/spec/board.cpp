// The key `board`: an electrowetting board, and the MicroDrop device that names its electrodes.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "synth/limits.h"
#include "synth/quantity/quantity.h"
#include "synth/spec/context.h"

namespace synth {
namespace {

using netlist::Board;
using netlist::Electrode;

Board read_preset(const Node& node) {
  choice(node, "preset", {"opendrop"});
  return netlist::opendrop_board();
}

Electrode read_pair(const Node& node, std::string_view what) {
  if (!node.is_list() || node.items.size() != 2) node.refuse("write {}", what);
  const auto read = [&](const Node* item) {
    return static_cast<int>(
        read_whole(*item, "a number of electrodes", 0, netlist::longest_board_side));
  };
  return {read(node.items[0]), read(node.items[1])};
}

std::vector<Electrode> read_cells(const Node& node) {
  if (!node.is_list()) node.refuse("write a list of cells, as [[0, 1], [0, 6]]");
  std::vector<Electrode> cells;
  cells.reserve(node.items.size());
  for (const Node* item : node.items) {
    cells.push_back(read_pair(*item, "each cell as [x, y], in a list such as [[0, 1], [0, 6]]"));
  }
  return cells;
}

void read_device_key(const Node& node, Context& context, Board& board) {
  const auto [name, bytes] = context.open(node, "device");
  try {
    read_device(bytes, board);
  } catch (const std::runtime_error& fault) {
    node.refuse("{} {}", quote(name), fault.what());
  }
}

/// Beside a device that gave the board, they must agree with it, but may be in another order.
void read_reservoirs(const Node& node, Board& board) {
  const std::vector<Electrode> cells = read_cells(node);
  if (!board.cell_channels.empty()) {
    if (!std::ranges::is_permutation(cells, board.reservoirs)) {
      std::string own;
      for (const auto [x, y] : board.reservoirs) own += fmt::format("[{}, {}], ", x, y);
      node.refuse("the 'device' has its reservoirs at {}so leave this key out", own);
    }
    const auto chains = board.reservoir_channels;
    std::ranges::transform(cells, board.reservoir_channels.begin(), [&](Electrode cell) {
      return chains[std::ranges::find(board.reservoirs, cell) - board.reservoirs.begin()];
    });
  }
  board.reservoirs = cells;
}

/// Of a reservoir's volume and its droplets, the one that is left out follows from the other.
void read_volumes(const Fields& fields, Board& board) {
  for (const auto& [key, volume] : {std::pair("droplet_ul", &board.droplet_ul),
                                    std::pair("reservoir_ul", &board.reservoir_ul)}) {
    fields.read(key, [&, key = key, volume = volume](const Node& value) {
      const Rational ul = std::ranges::any_of(text_of(value, key), is_letter)
                              ? Rational(read_measure(value, key, Dimension::volume_nl) / 1000)
                              : read_number(value, key);
      if (ul <= 0 || Rational(ul * 1'000'000).get_den() != 1) {
        value.refuse("'{}' must be above 0, with at most six decimal places", key);
      }
      *volume = ul;
    });
  }
  const bool has_volume = fields.find("reservoir_ul") != nullptr;
  board.reservoir_droplets =
      static_cast<int>(std::clamp<mixgraph::Integer>(
                           mixgraph::round_down(board.reservoir_ul / board.droplet_ul), 1,
                           has_volume ? netlist::most_reservoir_droplets : board.reservoir_droplets)
                           .get_si());
  fields.set("reservoir_droplets", board.reservoir_droplets, read_whole, 1,
             netlist::most_reservoir_droplets);
  if (has_volume) return;
  board.reservoir_ul =
      std::max<Rational>(board.reservoir_ul, board.reservoir_droplets * board.droplet_ul);
}

}  // namespace

Board read_board(const Node& node, Context& context) {
  if (node.is_text()) return read_preset(node);
  const Fields fields(node, "'board'",
                      {"preset", "size", "reservoirs", "broken", "mix_moves", "frame_ms",
                       "reservoir_droplets", "split_error", "dispense_error", "carry_over",
                       "droplet_ul", "reservoir_ul", "collect", "device"});
  Board board;
  if (const Node* preset = fields.find("preset")) {
    board = read_preset(*preset);
  } else if (fields.find("device") == nullptr) {
    static_cast<void>(fields.at("size", "[14, 8]"));
    static_cast<void>(fields.at("reservoirs", "[[0, 1], [0, 6]]"));
  }
  fields.read("device", [&](const Node& value) { read_device_key(value, context, board); });
  fields.read("size", [&](const Node& value) {
    const Electrode size = read_pair(value, "the size as [columns, rows]");
    if (!board.cell_channels.empty() && size != Electrode{board.columns, board.rows}) {
      value.refuse("the 'device' has an array of [{}, {}], so leave this key out", board.columns,
                   board.rows);
    }
    board.columns = size.x;
    board.rows = size.y;
  });
  fields.read("reservoirs", [&](const Node& value) { read_reservoirs(value, board); });
  fields.read("broken", [&](const Node& value) { board.broken = read_cells(value); });
  fields.read("mix_moves", [&](const Node& value) {
    context.spec.technology_places.stated["board.mix_moves"] = diagnostic_at(value.place);
    board.mix_moves = static_cast<int>(read_whole(value, "mix_moves", 0, netlist::most_mix_moves));
  });
  read_volumes(fields, board);
  fields.read("frame_ms", [&](const Node& value) {
    board.frame_ms = read_measure(value, "frame_ms", Dimension::time_ms);
    if (Rational(board.frame_ms * 1000).get_den() != 1) {
      value.refuse("'frame_ms' can have at most three decimal places");
    }
  });
  fields.set("split_error", board.errors.split, read_percentage);
  fields.set("dispense_error", board.errors.dispense, read_percentage);
  fields.set("carry_over", board.carry_over, read_percentage);
  fields.read("collect", [&](const Node& value) {
    board.collect =
        static_cast<netlist::Collect>(choice(value, "place to collect", {"array", "reservoir"}));
  });
  if (context.diagnostics.has_errors()) throw Refusal::already_reported();
  if (const auto fault = fault_of(board)) {
    (fields.find(fault->key) != nullptr ? *fields.find(fault->key) : node).refuse(fault->message);
  }
  return board;
}

Board read_board(const std::string& preset_or_file) {
  if (key_form(preset_or_file) == "opendrop") return netlist::opendrop_board();
  const std::filesystem::path path = preset_or_file;
  if (std::error_code ignored; !exists(path, ignored)) {
    throw BadInput(
        "",
        fmt::format("there is no board {}; name the preset opendrop, or a file with a board's keys",
                    quote(preset_or_file)));
  }
  Documents documents;
  Spec spec;
  Context context{documents, documents.diagnostics, spec, path.parent_path()};
  const Node& root = parse_yaml(path.string(), read_input(path, most_spec_bytes), documents);
  Board board;
  attempt([&] { board = read_board(root, context); });
  documents.diagnostics.stop_on_errors();
  return board;
}

}  // namespace synth
