// The figures of a netlist file that follow from the rest of it. A `Netlist` does not keep them.
#pragma once

#include "netlist/figures/figures.h"
#include "netlist/io/reading/document.h"
#include "netlist/netlist.h"
#include "netlist/text/json.h"
#include "netlist/verify.h"

namespace netlist {

/// Works out each figure again. One that differs is a fault; but if a router's work changes it, it
/// is only stale, and gets a notice. A chip too broken to have figures is left to `check`.
void check_stated_figures(const Document& document, const Netlist& chip, Inspection& verdict);

/// Keys of a summary, each with the JSON that it should now have.
using Stale = std::vector<std::pair<std::string, std::string>>;
using WriteFigures = void (*)(const Netlist&, const Figures&, JsonWriter&);

/// Those of the members that `write` gives which `summary` states otherwise.
Stale stale_figures(const JsonValue& summary, const Netlist& chip, const Figures& figures,
                    WriteFigures write);

/// A stale figure gets a notice, and is no fault.
void note_stale(const Stale& stale, Inspection& verdict);

}  // namespace netlist
