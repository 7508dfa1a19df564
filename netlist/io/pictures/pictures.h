// The pictures, as <svg> elements. Each component is a group whose `data-part` is its index,
// and what is drawn of a channel has its own as `data-channel`, and those of its ends as
// `data-from` and `data-to`.
#pragma once

#include <cstdint>

#include "netlist/netlist.h"
#include "netlist/text/printer.h"

namespace netlist {

/// A picture that stands alone has its key beside it. A page can lay the key out itself.
enum class Key : std::uint8_t { beside, none };

/// The chip to scale, with a name beside each port and a scale bar. On a chip that is not routed,
/// the way between two stubs is a thin line.
void draw_chip(const Netlist& chip, Key key, Printer& out);

/// The board of a chip that has a run: what each reservoir holds, and where each droplet ends.
void draw_board(const Netlist& chip, Printer& out);

/// The mixing graph, from the dispensers down.
void draw_graph(const Netlist& chip, Printer& out);

}  // namespace netlist
