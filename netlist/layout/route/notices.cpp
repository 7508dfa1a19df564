#include "netlist/layout/route/notices.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include <utility>

namespace netlist::routing {

void note(Netlist& chip, std::string sentence) {
  chip.summary.notices.push_back(sentence);
  chip.summary.routing_notices.push_back(std::move(sentence));
}

void note_narrow_outlets(Netlist& chip, std::string_view refusal) {
  note(chip, fmt::format("The chip has narrow outlets, which droplets unbalance, so heed the "
                         "simulated run. With timed outlets, {}.",
                         refusal));
}

void note_wide_beads(Netlist& chip) {
  const Technology& technology = chip.technology;
  // A hemisphere, as water stands on PDMS. A nanolitre is a thousandth of a cubic millimetre.
  const double microlitres =
      static_cast<double>(chip.cycles) * technology.droplet_nl.get_d() / 1000;
  const double bead_mm = std::cbrt(12 * microlitres / std::numbers::pi);
  const double pitch_mm = static_cast<double>(technology.port_pitch) / 1000;
  if (bead_mm <= pitch_mm) return;
  note(chip,
       fmt::format("Each outlet collects {:.3g} uL, which would stand as a bead {:.1f} mm wide, "
                   "and ports may be {:.3g} mm apart. Lead the outlets off through tubes, or "
                   "raise the ports' 'pitch' to {:.0f}.",
                   microlitres, bead_mm, pitch_mm, 500 * std::ceil(2 * bead_mm)));
}

void forget_routing(Summary& summary) {
  for (const std::string& notice : summary.routing_notices) std::erase(summary.notices, notice);
  summary.routing_notices.clear();
  summary.runs.reset();
}

}  // namespace netlist::routing
