// The command line.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/simulate.h"
#include "synth/flow.h"

namespace synth {

struct Options {
  /// Empty if the help or the version was asked for, and has been printed.
  std::string command;
  /// The spec, or the netlist.
  std::string input;
  /// The other specs of `compare`.
  std::vector<std::string> more_inputs;
  /// With `-o -`, its stream is standard output.
  Destination destination;
  DesignOptions design;
  /// `verify` and `export` take its errors and its board for a netlist too.
  SpecOverrides overrides;
  mixgraph::Effort effort = mixgraph::Effort::standard;
  std::optional<double> time_limit;
  unsigned threads = 0;
  /// Of `verify`.
  std::optional<std::string> spec;
  std::optional<std::string> frames;
  /// Of `verify`, `simulate` and `retime`.
  std::optional<std::filesystem::path> routes;
  /// Of `play`.
  std::string port;
  std::size_t first_frame = 1;
  /// Of `route` and `export`.
  std::optional<std::filesystem::path> technology;
  netlist::SimulateOptions simulation;
  bool json = false;
  bool csv = false;
  bool verbose = false;
};

/// Throws `BadInput`.
Options parse_options(int argc, const char* const* argv);

}  // namespace synth
