// The netlist format, version 1, as docs/netlist.md describes it.
#pragma once

#include <cstddef>
#include <iosfwd>

#include "netlist/netlist.h"

namespace netlist {

/// The chip must pass `validate`.
void write_native(const Netlist& chip, std::ostream& stream);

/// Exactly how many bytes `write_native` gives. It takes as long, but keeps none of them.
std::size_t netlist_bytes(const Netlist& chip);

}  // namespace netlist
