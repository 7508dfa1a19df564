// A run as OpenDrop's own controller and MicroDrop play it. The board must be the preset.
#pragma once

#include <iosfwd>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// A file repeats its last frame so many more times, in which the user must halt the controller.
inline constexpr std::size_t pause_frames = 10;

/// For each of the controller's files, the frames of the run that are done at its end. A file ends
/// at each stop, and otherwise at rest before the controller is full. Throws `Unwritable` if the
/// board is never at rest for that long.
std::vector<std::size_t> opendrop_file_ends(const Netlist& chip);

void write_opendrop(const Netlist& chip, std::size_t file, std::ostream& stream);

/// Throws `Unwritable` if the board's device lacks an electrode that the run needs.
void write_microdrop(const Netlist& chip, std::ostream& stream);

}  // namespace netlist
