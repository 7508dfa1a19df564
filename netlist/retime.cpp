#include "netlist/retime.h"

#include "netlist/physics/releases.h"
#include "netlist/place/timing.h"

namespace netlist {
namespace {

bool pumps_can_mend(const Fault& fault) {
  return fault.rule == "arrival" || fault.rule == "release" || fault.rule == "pressure";
}

void retime_routed(Netlist& chip) {
  Faults faults = check(chip).faults;
  if (faults.empty()) return;
  std::erase_if(faults, pumps_can_mend);
  if (!faults.empty()) {
    throw CannotRetime(
        "retime does not redraw the routes of a routed chip, and these break a rule; route it "
        "again",
        std::move(faults));
  }
  Netlist retimed = chip;
  set_pumps(retimed);
  faults = check(retimed).faults;
  if (!faults.empty()) {
    throw CannotRetime(
        "no release times were found at which droplets meet on these routes; route the chip again, "
        "or widen 'window_ms'",
        std::move(faults));
  }

  chip = std::move(retimed);
}

std::vector<Lengthened> retime_placed(Netlist& chip) {
  if (!can_meet_window(chip.technology().timing)) {
    Faults faults = check(chip).faults;
    std::erase_if(faults, [](const Fault& fault) {
      return !pumps_can_mend(fault) && fault.rule != "length";
    });
    if (faults.empty()) return {};
    throw CannotRetime(
        "at this speed, channels of whole micrometres cannot bring two droplets within "
        "'window_ms'; widen the window",
        std::move(faults));
  }
  std::vector<Length> before;
  before.reserve(chip.channels.size());
  for (const Channel& channel : chip.channels) before.push_back(channel.length);
  lengthen_until_droplets_meet(chip);
  std::vector<Lengthened> lengthened;
  for (std::uint32_t c = 0; c < before.size(); ++c) {
    const Length added = chip.channels[c].length - before[c];
    if (added > 0) lengthened.push_back({c, added});
  }
  return lengthened;
}

}  // namespace

std::vector<Lengthened> retime(Netlist& chip) {
  validate(chip);
  if (chip.is<OnBoard>()) throw std::invalid_argument("a run on a board has no channels to retime");
  if (chip.is<Placed>()) return retime_placed(chip);
  retime_routed(chip);
  return {};
}

}  // namespace netlist
