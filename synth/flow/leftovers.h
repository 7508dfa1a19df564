// Keeps an output folder from mixing two runs, in which a user could order the wrong mask.
#pragma once

#include <filesystem>
#include <vector>

#include "netlist/netlist.h"
#include "synth/flow.h"
#include "synth/flow/files.h"
#include "synth/flow/output.h"

namespace synth {

/// The files of the chip's name that were written for another netlist, and that `outputs` do not
/// replace. A file is of this one if the folder's netlist is, or else if it has the very bytes that
/// it would be written with now.
std::vector<std::filesystem::path> leftovers_of(const netlist::Netlist& chip,
                                                const netlist::Figures& figures,
                                                const Destination& destination,
                                                const FilePlan& plan,
                                                const std::vector<Output>& outputs);

}  // namespace synth
