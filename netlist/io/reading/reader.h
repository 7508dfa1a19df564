// Reads a netlist file, which another tool may have edited.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/io/reading/json_value.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

struct NetlistFile {
  Netlist chip;
  /// Ids given twice, and names of things that do not exist. With any, `chip` must not be used.
  Faults faults;
  /// What only the file shows, as `chip` does not keep it. Faults are figures that do not follow
  /// from the chip. Notices are of keys that had to be assumed, and totals that a router left
  /// stale.
  Inspection stated;
  /// Where the file has each component's `release_ms` and `pressure_pa`, and each channel's
  /// `length` and `width`.
  std::vector<Span> releases;
  std::vector<Span> pressures;
  std::vector<Span> lengths;
  std::vector<Span> widths;
  Span timing;
  /// True if `timing` has no `mixer_resistance_um`; and if the file has no `technology`, nor any
  /// key of another tool's that one would make ours.
  bool lacks_resistance = false;
  bool may_get_technology = false;
  /// Without the items of its `targets`.
  JsonValue summary;
  /// If it has a simulation, which takes too long to check before someone asks.
  std::optional<JsonValue> stated_summary;
};

/// Throws `ReadError` if `text` is damaged or of another version. Unknown keys are kept. The
/// keys of the technology that the file does not state come from `fallback`.
///
/// A board's netlist of release 1.2 has a chip with channels too, which `wants_chip` gives.
NetlistFile read_netlist(std::string_view text, const Technology& fallback,
                         bool wants_chip = false);

/// Every check of the chip, with `file.faults` and `file.stated`.
Inspection check(const NetlistFile& file);

/// Writes `text` again with the lengths, widths, release times and pressures that `file.chip` now
/// has, and the totals that follow from them. A chip that has only now been balanced gets the keys
/// that say so. Every other byte stays as it was.
void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream);

}  // namespace netlist
