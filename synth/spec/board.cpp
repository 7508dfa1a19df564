// The key `board`: an electrowetting board, and the MicroDrop device that names its electrodes.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <pugixml.hpp>
#include <utility>

#include "synth/limits.h"
#include "synth/quantity/measure.h"
#include "synth/spec/context.h"
#include "synth/spec/tolerance.h"
#include "synth/yaml/parse.h"

namespace synth {
namespace {

using netlist::Board;
using netlist::Electrode;

Board read_preset(const Node& node) {
  choice(node, "preset", {"opendrop"});
  return netlist::opendrop_board();
}

Electrode read_pair(const Node& node, std::string_view what, Diagnostics& diagnostics) {
  if (!node.is_list() || node.items.size() != 2) node.refuse(fmt::format("write {}", what));
  const auto read = [&](const Node* item) {
    return static_cast<int>(
        read_whole(*item, "a number of electrodes", 0, netlist::longest_board_side, diagnostics));
  };
  return {read(node.items[0]), read(node.items[1])};
}

std::vector<Electrode> read_cells(const Node& node, Diagnostics& diagnostics) {
  if (!node.is_list()) node.refuse("write a list of cells, as [[0, 1], [0, 6]]");
  std::vector<Electrode> cells;
  cells.reserve(node.items.size());
  for (const Node* item : node.items) {
    cells.push_back(
        read_pair(*item, "each cell as [x, y], in a list such as [[0, 1], [0, 6]]", diagnostics));
  }
  return cells;
}

std::map<std::string, int> read_device(const Node& node, Context& context) {
  const auto [name, bytes] = context.open(node, "device");
  if (std::cmp_greater(std::ranges::count(bytes, '<') + std::ranges::count(bytes, '='),
                       most_values)) {
    node.refuse(
        fmt::format("{} has over the limit of {} tags and attributes", quote(name), most_values));
  }
  pugi::xml_document document;
  if (const auto parsed = document.load_buffer(bytes.data(), bytes.size()); !parsed) {
    node.refuse(fmt::format("{} is not an SVG file: {}, at byte {}", quote(name),
                            parsed.description(), parsed.offset));
  }
  std::map<std::string, int> device;
  // The walk keeps no stack, however deep the groups are nested.
  document.find_node([&, &file = name](pugi::xml_node path) {
    const std::string_view number = path.attribute("data-channels").value();
    if (std::string_view(path.name()) != "path" || number.empty()) return false;
    const std::string id = path.attribute("id").value();
    int channel = 0;
    const auto [end, error] =
        std::from_chars(number.data(), number.data() + number.size(), channel);
    if (error != std::errc() || end != number.data() + number.size() || channel < 0 || id.empty() ||
        !device.emplace(id, channel).second) {
      node.refuse(
          fmt::format("in {}, the path at byte {} needs an id of its own, and one whole number as "
                      "its 'data-channels'",
                      quote(file), path.offset_debug()));
    }
    return false;
  });
  if (device.empty()) {
    node.refuse(fmt::format(
        "{} is no MicroDrop device, since none of its paths has 'data-channels'", quote(name)));
  }
  return device;
}

}  // namespace

Board read_board(const Node& node, Context& context) {
  if (node.is_text()) return read_preset(node);
  Diagnostics& diagnostics = context.diagnostics;
  const Fields fields(node, "'board'",
                      {"preset", "size", "reservoirs", "broken", "mix_moves", "frame_ms",
                       "reservoir_droplets", "split_error", "dispense_error", "device"},
                      diagnostics);
  Board board;
  if (const Node* preset = fields.find("preset")) {
    board = read_preset(*preset);
  } else {
    static_cast<void>(fields.at("size", "[14, 8]"));
    static_cast<void>(fields.at("reservoirs", "[[0, 1], [0, 6]]"));
  }
  fields.read("size", [&](const Node& value) {
    const Electrode size = read_pair(value, "the size as [columns, rows]", diagnostics);
    board.columns = size.x;
    board.rows = size.y;
  });
  fields.read("reservoirs",
              [&](const Node& value) { board.reservoirs = read_cells(value, diagnostics); });
  fields.read("broken", [&](const Node& value) { board.broken = read_cells(value, diagnostics); });
  fields.read("mix_moves", [&](const Node& value) {
    board.mix_moves =
        static_cast<int>(read_whole(value, "mix_moves", 0, netlist::most_mix_moves, diagnostics));
  });
  fields.read("reservoir_droplets", [&](const Node& value) {
    board.reservoir_droplets = static_cast<int>(
        read_whole(value, "reservoir_droplets", 1, netlist::most_reservoir_droplets, diagnostics));
  });
  fields.read("frame_ms", [&](const Node& value) {
    board.frame_ms = read_measure(value, "frame_ms", Dimension::time_ms, diagnostics);
    if (Rational(board.frame_ms * 1000).get_den() != 1) {
      value.refuse("'frame_ms' can have at most three decimal places");
    }
  });
  fields.read("split_error", [&](const Node& value) {
    board.errors.split = read_percentage(value, "split error", diagnostics);
  });
  fields.read("dispense_error", [&](const Node& value) {
    board.errors.dispense = read_percentage(value, "dispense error", diagnostics);
  });
  fields.read("device", [&](const Node& value) { board.device = read_device(value, context); });
  if (diagnostics.has_errors()) throw Refusal::already_reported();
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
  documents.diagnostics.attempt([&] { board = read_board(root, context); });
  documents.diagnostics.stop_on_errors();
  return board;
}

}  // namespace synth
