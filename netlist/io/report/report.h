// The report: one page that needs no network, to read on a screen or to take to the bench.
#pragma once

#include <iosfwd>

#include "netlist/netlist.h"

namespace netlist {

void write_html(const Netlist& chip, std::ostream& stream);

}  // namespace netlist
