// Checks a netlist as a chip, whoever placed or routed it. docs/netlist.md lists the rules.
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
  /// The rule that is broken, in a word such as "wall".
  std::string rule = {};
  /// Where on the chip, unless the fault is of the whole netlist.
  std::optional<Point> place = std::nullopt;
};

using Faults = std::vector<Fault>;

struct Verdict {
  /// The chip is valid if there are none.
  Faults faults;
  /// Whole sentences, about what is worth knowing but no fault.
  std::vector<std::string> notices;
};

/// Every check. The netlist may be broken in any way.
Verdict check(const Netlist& chip);

/// The faults of `check`.
Faults verify(const Netlist& chip);

/// Throws `std::invalid_argument` unless the chip is well formed: its technology is in range,
/// `check_wiring` passes, and any routes run unbroken from port to port.
void validate(const Netlist& chip);

/// Every index is in range, no two ids are the same, every port has one channel, which leaves an
/// outlet for an inlet, and there is no cycle. The netlist may be broken in any way.
Faults check_wiring(const Netlist& chip);

// The other parts of `check`, which first `validate` the chip.

/// An exact replay gives what each component states, what each target allows, and the summary's
/// counts.
Faults check_contents(const Netlist& chip);

/// On a placed chip, boxes and stubs lie on the chip and do not overlap, stubs point away from
/// their ports, and no channel is shorter than its shortest way. On a routed chip, the drawing
/// keeps every design rule.
Faults check_geometry(const Netlist& chip);

/// Each channel is on a layer that the chip has, and layer 0 can be drawn without a crossing.
Faults check_layers(const Netlist& chip);

/// No release is before the start, and each mixer's droplets arrive within the window. On a routed
/// chip that is at the solved flows, which must be balanced.
Faults check_timing(const Netlist& chip);

/// The chip, its channels' widths and their area suit `technology`, which need not be its own.
Faults check_fit(const Netlist& chip, const Technology& technology);

}  // namespace netlist
