// The figures of a netlist file that follow from the rest of it. A `Netlist` does not keep them.
#pragma once

#include "netlist/io/reading/document.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// Works out each figure again. One that differs is a fault; but if a router's work changes it, it
/// is only stale, and gets a notice. A chip too broken to have figures is left to `check`.
void check_stated_figures(const Document& document, const Netlist& chip, Verdict& verdict);

/// The members of `write_layout_figures` that `summary` has with another value, as their new JSON.
/// The chip must pass `validate`.
std::vector<std::pair<std::string, std::string>> stale_figures(const JsonValue& summary,
                                                               const Netlist& chip);

}  // namespace netlist
