// The lengths, widths and release times at which a placed chip is balanced and its droplets meet.
#pragma once

#include <vector>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"

namespace netlist {

/// The resistance of our own mixer, whose body keeps time and pressure as plain channel does.
Length own_mixer_resistance(const Technology& technology);

/// The width that keeps time and pressure most nearly as the mixers of a balanced chip do.
Length link_width(const Netlist& chip);

/// Lengthens channels until both ways out of each mixer take the same time and lose the same
/// pressure, at least the ballast. Widths change only where lengths alone cannot do both, or would
/// be far longer. Returns for each mixer how long its droplets take to the outside from where they
/// meet, in micrometres of plain channel.
///
/// One pass upstream gives each fork the least time that both of its ways allow. The channels'
/// total length grows with each of those times, so for channels of one width it is the least.
std::vector<double> balance_lengths(Netlist& chip, const Topology& topology);

/// Sets the release times at which droplets meet, from what `balance_lengths` returned. A droplet
/// that rounding has made earlier than the window gets a longer channel. Each connected part of the
/// chip starts at time zero.
void set_releases(Netlist& chip, const Topology& topology, const std::vector<double>& ahead);

}  // namespace netlist
