// Checks a netlist as a chip, whoever wrote it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

struct Fault {
  /// The id of the component or channel at fault; empty if it is the whole netlist.
  std::string id;
  std::string message;
  /// The rule that is broken, in a word or two, such as "wall". docs/netlist.md lists them.
  std::string rule = {};
  /// Where on the chip, unless the fault is of the whole netlist.
  std::optional<Point> place = std::nullopt;
};

using Faults = std::vector<Fault>;

/// Every port has one channel, which leaves an outlet for an inlet, and there is no cycle.
/// The other checks need this one to pass.
Faults check_wiring(const Netlist& chip);

/// An exact replay gives what each component states, and the summary's counts.
Faults check_contents(const Netlist& chip);

/// Boxes and stubs lie on the chip and do not overlap, stubs point away from their ports, and no
/// channel is shorter than its shortest way.
Faults check_geometry(const Netlist& chip);

/// Layer 0 can be drawn without a crossing.
Faults check_layers(const Netlist& chip);

/// No release is before the start, and each mixer's droplets arrive within the window.
Faults check_timing(const Netlist& chip);

/// All of the above.
Faults verify(const Netlist& chip);

}  // namespace netlist
