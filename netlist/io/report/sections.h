// The report: one page that needs no network. Each function writes its section, or nothing if the
// chip has none.
#pragma once

#include <ostream>
#include <string>

#include "netlist/figures/figures.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/io/report/html.h"
#include "netlist/netlist.h"

namespace netlist {

void write_html(const Netlist& chip, const Figures& figures, std::ostream& stream);

struct Page {
  const Netlist& chip;
  const Figures& figures;
  Palette palette;
  Printer& out;
};

/// As "36.2 s", "2 min 16 s" or "1 h 5 min".
std::string duration_text(const Rational& milliseconds);
/// A recipe for at least `needed_ul` of a fluid that is diluted by hand first. Empty for any other.
std::string recipe_text(const Wiring& chip, const Fluid& fluid, const Rational& needed_ul);
Html strength_of(const Wiring& chip, const Fluid& fluid);

/// What the page opens with: the verdict, whether the chip fits, and how long it runs.
void write_answers(const Page& page);

// To work from at the bench.
void write_collecting(const Page& page);
void write_fluids(const Page& page);
void write_inlets(const Page& page);
void write_ports(const Page& page);

// The same on a board. The player has the board's picture.
void write_board_player(const Page& page);
void write_reservoirs(const Page& page);
void write_checklist(const Page& page);

/// To see that the spec meant what its author did.
void write_readings(const Page& page);

// To judge how far the chip may stray. The first has what droplets.js plays on the picture.
void write_droplet_run(const Page& page);
void write_simulated_run(const Page& page);
void write_spreads(const Page& page);
void write_fragility(const Page& page);

}  // namespace netlist
