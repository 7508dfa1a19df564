#include "netlist/io/reading/frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace netlist {
namespace {

int read_small(const JsonValue& value) {
  if (value.whole() < 0 || value.whole() > std::numeric_limits<int>::max() / 2) {
    value.refuse("a small whole number, from 0");
  }
  return static_cast<int>(value.whole());
}

Electrode read_cell(const JsonValue& value) {
  return {read_small(value.list(2)[0]), read_small(value.items[1])};
}

std::vector<Electrode> read_cells(const JsonValue& value) {
  std::vector<Electrode> cells;
  for (const JsonValue& cell : value.list()) cells.push_back(read_cell(cell));
  return cells;
}

Frame read_frame(const JsonValue& value) {
  const auto reservoirs = [&](std::string_view key) {
    std::vector<std::size_t> indices;
    if (const JsonValue* list = value.find(key)) {
      for (const JsonValue& index : list->list()) indices.push_back(read_small(index));
    }
    return indices;
  };
  return {read_cells(value.at("on")), reservoirs("dispense"), reservoirs("dispose"),
          reservoirs("refill"), reservoirs("empty")};
}

template <class Named>
std::uint32_t index_of(const JsonValue& name, const std::vector<Named>& items,
                       std::string_view what, Faults& faults) {
  const auto found = std::ranges::find(items, name.string(), &Named::name);
  if (found == items.end()) {
    faults.push_back({"",
                      fmt::format("the run names the {} {}, which the netlist does not have", what,
                                  name.string()),
                      "names"});
  }
  return static_cast<std::uint32_t>(found - items.begin());
}

}  // namespace

bool is_board(const JsonValue& value) {
  return value.type == JsonValue::Type::object && value.find("mix_moves") != nullptr;
}

Board read_board(const JsonValue& value) {
  const JsonValue& preset = value.at("preset");
  const Electrode size = read_cell(value.at("size"));
  Board board{preset.type == JsonValue::Type::null ? "" : preset.string(),
              size.x,
              size.y,
              read_cells(value.at("reservoirs")),
              read_cells(value.at("broken")),
              read_small(value.at("mix_moves")),
              value.at("frame_ms").number(),
              read_small(value.at("reservoir_droplets"))};
  if (const JsonValue* device = value.find("device")) {
    for (const JsonValue& electrode : device->members()) {
      board.device[electrode.key] = read_small(electrode);
    }
  }
  if (const std::optional<BoardFault> fault = fault_of(board)) {
    throw ReadError(value.at(fault->key).span.offset, fault->message);
  }
  return board;
}

FramesFile read_frames(std::string_view text, const Wiring& chip) {
  const JsonValue root = parse_json(text);
  if (root.at("format").string() != "mixsynth-frames") {
    root.at("format").refuse(R"("mixsynth-frames")");
  }
  if (root.at("version").whole() != 1) {
    root.at("version").refuse("1, which is all that this mixsynth reads");
  }
  FramesFile file{read_board(root.at("board")), {}, {}};
  for (const JsonValue& fluid : root.at("holds").list()) {
    file.run.holds.emplace_back();
    if (fluid.type != JsonValue::Type::null) {
      file.run.holds.back() = index_of(fluid, chip.fluids, "fluid", file.faults);
    }
  }
  for (const JsonValue& target : root.at("targets").list()) {
    file.run.targets.push_back({index_of(target.at("name"), chip.targets, "target", file.faults),
                                read_cell(target.at("cell"))});
  }
  for (const JsonValue& frame : root.at("frames").list()) {
    file.run.frames.push_back(read_frame(frame));
  }
  return file;
}

}  // namespace netlist
