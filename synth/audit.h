// A netlist that comes back from other tools: reading it, and holding it to its spec.
#pragma once

#include <filesystem>
#include <string>

#include "netlist/reading/reader.h"
#include "netlist/spread.h"
#include "synth/spec.h"
#include "synth/text/source.h"

namespace synth {

struct ReadNetlist {
  Source source;
  netlist::NetlistFile file;
};

/// Both throw `BadInput` for a file that is damaged, or of another version.
ReadNetlist parse_netlist(std::string name, std::string bytes);
ReadNetlist read_netlist(const std::filesystem::path& path);

/// Where a chip with sound wiring departs from the spec's fluids, targets, limits or largest size.
/// Fluids and targets are matched by name.
netlist::Faults check_against(const netlist::Netlist& chip, const Spec& spec);

/// The targets whose range under uneven splits leaves the spec's tolerance.
netlist::Faults check_spreads(const netlist::Netlist& chip,
                              const std::vector<netlist::Spread>& spreads, const Spec& spec);

}  // namespace synth
