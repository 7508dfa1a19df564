// When droplets arrive, in exact arithmetic.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/wiring.h"

namespace netlist {

/// For each channel, the millisecond at which its droplet arrives.
std::vector<Rational> arrival_times(const Netlist& chip, const Wiring& wiring);

/// When the last droplet of a cycle arrives.
Rational run_time_ms(const Netlist& chip);

/// True if whole micrometres, and release times in steps of 0.001 ms, can always meet the window.
bool can_meet_window(const Timing& timing);

/// Sets the release times so that each mixer's droplets arrive at `planned`, which gives for each
/// mixer the micrometres that a droplet has travelled by then. The channels' lengths must already
/// fit that plan but for rounding: a droplet that comes over `leeway_ms` early gets a longer
/// channel. Each connected part of the chip starts at time zero.
void schedule(Netlist& chip, const Wiring& wiring, const std::vector<Length>& planned,
              const Rational& leeway_ms);

}  // namespace netlist
