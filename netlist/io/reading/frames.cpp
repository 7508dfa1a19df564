#include "netlist/io/reading/frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "netlist/io/reading/document.h"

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

std::vector<int> read_channels(const JsonValue& value) {
  std::vector<int> channels;
  for (const JsonValue& channel : value.list()) channels.push_back(read_small(channel));
  return channels;
}

/// The keys that a board of release 1.2 lacks.
void read_bench_keys(const JsonValue& value, Board& board) {
  if (const JsonValue* share = value.find("carry_over")) board.carry_over = read_percentage(*share);
  if (const JsonValue* volume = value.find("droplet_ul")) board.droplet_ul = volume->number();
  const JsonValue* volume = value.find("reservoir_ul");
  board.reservoir_ul =
      volume != nullptr
          ? volume->number()
          : std::max<Rational>(board.reservoir_ul, board.reservoir_droplets * board.droplet_ul);
  if (const JsonValue* collect = value.find("collect");
      collect != nullptr && collect->string() != "array") {
    if (collect->string() != "reservoir") collect->refuse("array or reservoir");
    board.collect = Collect::reservoir;
  }
  if (const JsonValue* cells = value.find("cell_channels")) {
    board.cell_channels = read_channels(*cells);
    for (const JsonValue& chain : value.at("reservoir_channels").list()) {
      board.reservoir_channels.push_back(read_channels(chain));
    }
  }
}

std::span<const JsonValue> pickups_of(const JsonValue& frame) {
  const JsonValue* collect = frame.find("collect");
  return collect != nullptr ? std::span(collect->list()) : std::span<const JsonValue>();
}

std::size_t replicate_of(const JsonValue& pickup) {
  const JsonValue* replicate = pickup.find("replicate");
  return replicate != nullptr ? read_small(*replicate) : 1;
}

JsonValue parse_frames(std::string_view text) {
  JsonValue root = parse_json(text);
  if (root.at("format").string() != "mixsynth-frames") {
    root.at("format").refuse(R"("mixsynth-frames")");
  }
  if (root.at("version").whole() != 1) {
    root.at("version").refuse("1, which is all that this mixsynth reads");
  }
  return root;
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
  read_bench_keys(value, board);
  if (const std::optional<BoardFault> fault = fault_of(board)) {
    throw ReadError(value.at(fault->key).span.offset, fault->message);
  }
  return board;
}

FramesFile read_frames(std::string_view text, const Wiring& chip) {
  const JsonValue root = parse_frames(text);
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
    for (const JsonValue& pickup : pickups_of(frame)) {
      file.run.frames.back().collect.push_back(
          {static_cast<std::size_t>(read_small(pickup.at("reservoir"))),
           index_of(pickup.at("name"), chip.targets, "target", file.faults), replicate_of(pickup)});
    }
  }
  return file;
}

Wiring names_in_frames(std::string_view text) {
  const JsonValue root = parse_frames(text);
  Wiring chip;
  for (const JsonValue& fluid : root.at("holds").list()) {
    if (fluid.type != JsonValue::Type::null) chip.fluids.emplace_back().name = fluid.string();
  }
  const auto add = [&](const JsonValue& item) {
    auto target = std::ranges::find(chip.targets, item.at("name").string(), &Target::name);
    if (target == chip.targets.end()) {
      target = chip.targets.insert(target, {item.at("name").string(), {}});
    }
    target->replicates =
        std::max(target->replicates, static_cast<std::int64_t>(replicate_of(item)));
  };
  std::ranges::for_each(root.at("targets").list(), add);
  for (const JsonValue& frame : root.at("frames").list()) {
    std::ranges::for_each(pickups_of(frame), add);
  }
  return chip;
}

}  // namespace netlist
