// Reads a netlist file or a frames file, which another tool may have edited.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#include "netlist/figures/figures.h"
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
  /// Where the file has its `timing`.
  std::size_t timing_offset = 0;
  /// True if a channel's `route` is a list of pieces, even where `chip` ignores them.
  bool has_routes = false;
  /// As JSON, if it has a simulation, which takes too long to check before someone asks.
  std::optional<std::string> stated_summary;
};

/// Throws `ReadError` if `text` is damaged or of another version. Unknown keys are kept. The
/// keys of the technology that the file does not state come from `fallback`.
///
/// A board's netlist of release 1.2 has a chip with channels too, which `wants_chip` gives.
NetlistFile read_netlist(std::string_view text, const Technology& fallback,
                         bool wants_chip = false);

/// Every check of the chip, with `file.faults` and `file.stated`.
Inspection check(const NetlistFile& file);

/// Adds a notice for each simulated figure of `file.stated_summary` that is not that of `figures`.
void note_stale_runs(const NetlistFile& file, const Figures& figures, Inspection& inspection);

/// Writes `text` again with the lengths, widths, release times and pressures that `file.chip` now
/// has, and the totals that follow from them. A chip that has only now been balanced gets the keys
/// that say so. Every other byte stays as it was.
void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream);

struct FramesFile {
  Board board;
  BoardRun run = {};
  /// The netlist's fluids and targets, and then those that only the file names.
  Wiring names = {};
  /// One for each of the latter. With any, `run` is not of the netlist.
  Faults faults = {};
};

/// Throws `ReadError` if `text` is damaged or of another version.
FramesFile read_frames(std::string_view text, const Wiring& chip);

}  // namespace netlist
