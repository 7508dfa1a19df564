#include "netlist/retime.h"

#include <algorithm>
#include <functional>

#include "netlist/model/cells.h"
#include "netlist/physics/releases.h"
#include "netlist/place/lengths.h"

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

bool lengths_can_mend(const Fault& fault) {
  return pumps_can_mend(fault) || fault.rule == "length" || fault.rule == "balance" ||
         fault.rule == "width";
}

std::vector<Lengthened> retime_placed(Netlist& chip) {
  const Technology& technology = chip.technology();
  Faults faults = check(chip).faults;
  std::erase_if(faults, std::not_fn(lengths_can_mend));
  if (faults.empty() && mixer_resistance(chip)) return {};
  if (!can_meet_window(technology.timing)) {
    throw CannotRetime(
        "at this speed, channels of whole micrometres cannot bring two droplets within "
        "'window_ms'; widen the window",
        std::move(faults));
  }
  auto& placed = std::get<Placed>(chip.form);
  placed.mixer_resistance = mixer_resistance(chip).value_or(own_mixer_resistance(technology));
  std::vector<Lengthened> changes;
  const Length widest = std::max(technology.min_width, widest_link(technology));
  for (std::uint32_t c = 0; c < chip.channels.size(); ++c) {
    Length& length = chip.channels[c].length;
    Track& track = placed.tracks[c];
    changes.push_back({c, -length, track.width});
    length = std::max({Length{1}, length, shortest_length(track)});
    track.width = std::clamp(track.width, technology.min_width, widest);
  }
  const Topology topology = topology_of(chip);
  set_releases(chip, topology, balance_lengths(chip, topology));
  for (Lengthened& change : changes) change.added += chip.channels[change.channel].length;
  std::erase_if(changes, [&](const Lengthened& change) {
    return change.added == 0 && change.old_width == placed.tracks[change.channel].width;
  });
  return changes;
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
