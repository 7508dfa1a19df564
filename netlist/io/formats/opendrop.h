// A run as the channels of a board's controller, and as the files of OpenDrop's and of MicroDrop.
#pragma once

#include <iosfwd>
#include <set>
#include <vector>

#include "netlist/figures/figures.h"

namespace netlist {

/// OpenDrop's channels are a grid: the array, with a column of reservoirs' pads on each side. They
/// are numbered column by column.
inline constexpr int controller_columns = 16;
inline constexpr int controller_rows = 8;

/// Those that are on in each frame. The board is OpenDrop, or was read from its device.
std::vector<std::set<int>> channels_of(const Netlist& chip, const checks::Replay& replay);

/// The run has files, and this is the one that ends with its halt number `file`.
void write_opendrop(const Netlist& chip, const Bench& bench, std::size_t file,
                    std::ostream& stream);

/// Throws `Unwritable` if the board's device lacks an electrode that the run needs.
void write_microdrop(const Netlist& chip, const Figures& figures, std::ostream& stream);

}  // namespace netlist
