// Reads a board, and a frames file.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "netlist/io/reading/reader.h"
#include "netlist/io/reading/sections.h"

namespace netlist {
namespace {

int read_small(const JsonValue& value) {
  if (value.whole() < 0 || value.whole() > std::numeric_limits<int>::max() / 2) {
    value.refuse("a small whole number, from 0");
  }
  return static_cast<int>(value.whole());
}

std::size_t read_index(const JsonValue& value) { return read_small(value); }

Electrode read_electrode(const JsonValue& value) {
  return {read_small(value.list(2)[0]), read_small(value.list(2)[1])};
}

/// One that `items` lacks is added.
template <class Named>
std::uint32_t index_of(const JsonValue& name, std::vector<Named>& items, std::string_view what,
                       Faults& faults) {
  const auto index = std::ranges::find(items, name.string(), &Named::name) - items.begin();
  if (index == std::ssize(items)) {
    items.emplace_back().name = name.text;
    faults.push_back(
        {"",
         fmt::format("the run names the {} {}, which the netlist does not have", what, name.text),
         "names"});
  }
  return static_cast<std::uint32_t>(index);
}

}  // namespace

Board read_board(const JsonValue& value) {
  const JsonValue& preset = value.at("preset");
  const Electrode size = read_electrode(value.at("size"));
  Board board{preset.is_null() ? "" : preset.string(),
              size.x,
              size.y,
              value.at("reservoirs").each(read_electrode),
              value.at("broken").each(read_electrode),
              read_small(value.at("mix_moves")),
              value.at("frame_ms").number(),
              read_small(value.at("reservoir_droplets"))};
  for (const JsonValue& electrode : value["device"].members()) {
    board.device[electrode.key] = read_small(electrode);
  }
  // A board of release 1.2 lacks the rest.
  if (const JsonValue& share = value["carry_over"]) board.carry_over = share.percentage();
  if (const JsonValue& volume = value["droplet_ul"]) board.droplet_ul = volume.number();
  board.reservoir_ul =
      std::max<Rational>(board.reservoir_ul, board.reservoir_droplets * board.droplet_ul);
  if (const JsonValue& volume = value["reservoir_ul"]) board.reservoir_ul = volume.number();
  if (const JsonValue& collect = value["collect"]) {
    board.collect = static_cast<Collect>(collect.index_among({"array", "reservoir"}));
  }
  if (const JsonValue& cells = value["cell_channels"]) {
    const auto channels = [](const JsonValue& list) { return list.each(read_small); };
    board.cell_channels = channels(cells);
    board.reservoir_channels = value.at("reservoir_channels").each(channels);
  }
  if (const std::optional<BoardFault> fault = fault_of(board)) {
    throw ReadError(value.at(fault->key).offset, fault->message);
  }
  return board;
}

FramesFile read_frames(std::string_view text, const Wiring& chip) {
  const JsonValue root(text);
  if (root.at("format").string() != "mixsynth-frames") {
    root.at("format").refuse(R"("mixsynth-frames")");
  }
  if (root.at("version").whole() != 1) {
    root.at("version").refuse("1, which is all that this mixsynth reads");
  }
  FramesFile file{read_board(root.at("board"))};
  file.names.fluids = chip.fluids;
  file.names.targets = chip.targets;
  const auto target_of = [&](const JsonValue& item) {
    return index_of(item.at("name"), file.names.targets, "target", file.faults);
  };
  const auto read_pickup = [&](const JsonValue& item) {
    const Pickup pickup{read_index(item.at("reservoir")), target_of(item),
                        item["replicate"] ? read_index(item["replicate"]) : 1};
    std::int64_t& replicates = file.names.targets[pickup.target].replicates;
    replicates = std::max(replicates, static_cast<std::int64_t>(pickup.replicate));
    return pickup;
  };
  file.run.holds = root.at("holds").each([&](const JsonValue& fluid) {
    return fluid.is_null()
               ? std::nullopt
               : std::optional(index_of(fluid, file.names.fluids, "fluid", file.faults));
  });
  file.run.targets = root.at("targets").each([&](const JsonValue& item) {
    return ParkedTarget{target_of(item), read_electrode(item.at("cell"))};
  });
  file.run.frames = root.at("frames").each([&](const JsonValue& frame) {
    return Frame{frame.at("on").each(read_electrode), frame["dispense"].each(read_index),
                 frame["dispose"].each(read_index),   frame["refill"].each(read_index),
                 frame["empty"].each(read_index),     frame["collect"].each(read_pickup)};
  });
  return file;
}

}  // namespace netlist
