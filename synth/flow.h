// From a spec to a checked chip, and from a chip to its files.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "netlist/netlist.h"
#include "synth/spec.h"

namespace synth {

struct Design {
  mixgraph::Outcome outcome;
  /// If the outcome has a graph.
  std::optional<netlist::Netlist> chip;
};

/// Searches, places and checks. Throws `BadInput` if the algorithm does not apply, or if the job or
/// the chip is too large.
Design design_chip(const Spec& spec, const mixgraph::Control& control = {},
                   std::string_view algorithm = "auto");

/// The names that `write_chip` takes, without "all".
std::vector<std::string_view> format_names();

/// Throws what `write_chip` would for output that is too large, would replace one of the spec's
/// files, or has no place to go.
void check_output(const Spec& spec, const std::vector<std::string>& formats,
                  const std::filesystem::path& folder);

/// Writes all of the files or none, and returns their paths. Throws `WriteError`.
std::vector<std::filesystem::path> write_chip(const netlist::Netlist& chip,
                                              const std::vector<std::string>& formats,
                                              const std::filesystem::path& folder);

}  // namespace synth
