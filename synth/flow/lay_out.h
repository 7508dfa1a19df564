// From one graph that does its job to a checked chip, placed or routed.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"
#include "synth/spec.h"

namespace synth {

/// The chip is larger than its technology allows.
struct Misfit {
  /// A size that is accepted as `max_width` and `max_height`.
  netlist::Point needs;
  Diagnostic error;
};

bool limits_size(const netlist::Technology& technology);

/// The graph's wiring, with all that the spec says of it.
netlist::Wiring wiring_for(const Spec& spec, const mixgraph::Outcome& outcome,
                           std::string_view algorithm);

/// Throws `BadInput` if the chip cannot be routed for another cause than its size.
std::variant<netlist::Netlist, Misfit> lay_out(const Spec& spec, const mixgraph::Outcome& outcome,
                                               std::string_view algorithm, bool route,
                                               const mixgraph::Control& control);

/// Throws `BadInput`, at the key to change, if no chip of this technology can be routed.
void require_routable(const netlist::Technology& technology, const KeyPlaces& places);

/// Throws `std::logic_error` if a chip of our own making has a fault.
void require_sound(const netlist::Netlist& chip);

/// "m3: its droplets arrive 40 ms apart", or the message alone for a fault of the whole.
std::string sentence_of(const netlist::Fault& fault);

}  // namespace synth
