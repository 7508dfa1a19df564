// The two pictures, as <svg> elements. Each component is a group whose `data-part` is its index,
// and each channel a path whose `data-from` and `data-to` are those of its ends.
#pragma once

#include <string>

#include "netlist/formats/text.h"
#include "netlist/netlist.h"

namespace netlist {

/// The placed chip, with a legend and a scale bar. Stubs are drawn to scale, and the way between
/// them, which is the router's to find, as a thin line.
void draw_chip(const Netlist& chip, Text& out);

/// The mixing graph, from the dispensers down.
void draw_graph(const Netlist& chip, Text& out);

/// A component's id, its fluid or target, and what it holds.
std::string tooltip(const Netlist& chip, const Component& part);

/// The fluid of a dispenser, the target of a reservoir, and otherwise the kind.
std::string_view title_of(const Netlist& chip, const Component& part);

}  // namespace netlist
