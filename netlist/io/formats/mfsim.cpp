// An assay and an electrode array for MFSimStatic, which schedules and routes the graph itself.
#include <algorithm>
#include <cmath>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/model/topology.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// MFSim folds letter case and splits at brackets and commas, so names become identifiers.
struct Names {
  explicit Names(const Netlist& chip) : sinks(chip.components.size()) {
    Identifiers identifiers;
    for (const Fluid& fluid : chip.fluids) fluids.push_back(identifiers.make(fluid.name));
    for (std::size_t c = 0; c < sinks.size(); ++c) {
      const Component& part = chip.components[c];
      if (outlets(part.kind) == 0) sinks[c] = identifiers.make(title_of(chip, part));
    }
  }

  std::vector<std::string> fluids;
  /// For each component that takes a droplet away. Two that shared a port could collide there.
  std::vector<std::string> sinks;
};

}  // namespace

void write_mfsim_assay(const Netlist& chip, std::ostream& stream) {
  Printer out(stream);
  const Names names(chip);
  const PlainIds ids(chip);
  out.print("// name {}\n", ascii_string(chip.name));
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    out.print("// fluid {} is {}\n", names.fluids[f], ascii_string(chip.fluids[f].name));
  }
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    if (ids.components[c] != part.id) {
      out.print("// node {} is {}\n", ids.components[c], ascii_string(part.id));
    }
    if (part.kind == Kind::reservoir) {
      out.print("// target {} is {}\n", names.sinks[c],
                ascii_string(chip.targets[part.label].name));
    }
  }
  out.print("DAGNAME ({})\n", identifier_of(chip.name));
  const auto whole = [](const Rational& value) {
    return std::max(mixgraph::Integer(1), mixgraph::round_up(value)).get_str();
  };
  // The size of a board's droplets is not known, and MFSim only compares volumes.
  const bool on_board = chip.is<OnBoard>();
  const std::string volume = whole(on_board ? 1 : chip.technology().droplet_nl);
  const std::string seconds = whole((on_board ? chip.board().mix_moves * chip.board().frame_ms
                                              : chip.technology().timing.mixer_ms) /
                                    1000);
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    out.print("NODE ({}, ", c + 1);
    if (part.kind == Kind::dispenser) {
      out.print("DISPENSE, {}, {}", names.fluids[part.label], volume);
    } else if (part.kind == Kind::mixer) {
      out.print("DILUTE, 2, {}", seconds);
    } else {
      out.print("OUTPUT, {}", names.sinks[c]);
    }
    out.print(", {})\n", ids.components[c]);
  }
  std::size_t nodes = chip.components.size();
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    const Channel& channel = chip.channels[c];
    std::size_t from = channel.from.component + 1;
    // MFSim dispenses a droplet only for an operation, so one that needs none is mixed by itself.
    if (chip.components[channel.from.component].kind == Kind::dispenser &&
        chip.components[channel.to.component].kind != Kind::mixer) {
      out.print("NODE ({0}, MIX, 1, {1}, {2})\nEDGE ({3}, {0})\n", ++nodes, seconds,
                ids.channels[c], from);
      from = nodes;
    }
    out.print("EDGE ({}, {})\n", from, channel.to.component + 1);
  }
}

void write_mfsim_architecture(const Netlist& chip, std::ostream& stream) {
  const Names names(chip);
  std::vector<std::string> inputs(chip.fluids.size());
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) inputs[part.label] = names.fluids[part.label];
  }
  std::erase(inputs, "");
  std::vector<std::string> outputs = names.sinks;
  std::erase(outputs, "");

  // Inputs take the north and west edges, and outputs the south and east, three cells apart. The
  // array also has a tile for every two droplets, so that the scheduler can always store them all.
  constexpr std::size_t pitch = 3;
  constexpr std::size_t tile = 8;
  const std::size_t on_an_edge = (std::max(inputs.size(), outputs.size()) + 1) / 2;
  const auto all =
      static_cast<double>(std::ranges::count(chip.components, Kind::dispenser, &Component::kind));
  const std::size_t tiles = 1 + static_cast<std::size_t>(std::ceil(std::sqrt(all / 2)));
  const std::size_t side = std::max(pitch * (on_an_edge + 1), tile * tiles) + 3;

  Printer out(stream);
  out.print("ARCHNAME ({}_arch)\nDIM ({}, {})\n", identifier_of(chip.name), side, side);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    // A dispense that took longer than a mix could leave the array empty, which crashes MFSim.
    out.print("INPUT ({}, {}, 1, {})\n", i % 2 == 0 ? "north" : "west", 2 + i / 2 * pitch,
              inputs[i]);
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    out.print("OUTPUT ({}, {}, 0, {})\n", i % 2 == 0 ? "south" : "east", 2 + i / 2 * pitch,
              outputs[i]);
  }
  out.write("FREQ (100)\nTIMESTEP (1)\n");
}

}  // namespace netlist
