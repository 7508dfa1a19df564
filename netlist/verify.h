// Checks a netlist, whoever placed or routed it. docs/checks.md lists the rules.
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
  /// Where on the chip, if the fault has a place.
  std::optional<Point> place = std::nullopt;
};

using Faults = std::vector<Fault>;

struct Inspection {
  /// The netlist is valid if there are none.
  Faults faults;
  /// Whole sentences, about what is worth knowing but no fault.
  std::vector<std::string> notices;
};

/// Every check. The netlist may be broken in any way.
Inspection check(const Netlist& chip);

/// Those that need no layout: the wiring is sound, and an exact replay gives what each component
/// states, what each target allows, and the summary's counts.
Faults check_wiring(const Wiring& wiring);

/// Throws `std::invalid_argument` unless every index is in range, no two ids are the same, every
/// port has one channel, which leaves an outlet for an inlet, and there is no cycle.
void validate(const Wiring& wiring);

/// The same, and unless its technology or board is in range and any routes run from port to port.
void validate(const Netlist& chip);

/// A placed or routed chip, its channels' widths and their area suit `technology`, which need not
/// be its own.
Faults check_fit(const Netlist& chip, const Technology& technology);

}  // namespace netlist
