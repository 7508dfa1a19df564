// A spec, read and checked. docs/spec.md describes the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"
#include "synth/error.h"

namespace synth {

struct Spec {
  std::string name;
  /// Of the problem's concentrations; empty if they are bare numbers, or shares.
  std::string unit;
  mixgraph::Problem problem;
  netlist::Technology technology;
  std::int64_t cycles = 1;
  /// For each fluid of a blend, its concentration and unit.
  std::vector<netlist::Fluid> blended;
  /// What a weight of 1 in the problem costs, if any stock's `cost` is not 1.
  std::optional<mixgraph::Rational> cost_of_weight;
  /// Sentences on what was assumed.
  std::vector<std::string> notices;
  /// The files that were read, which no output may replace.
  std::vector<std::filesystem::path> files;
  /// Where to point if the job turns out too large, or the chip too wide or too high.
  Diagnostic job_place;
  Diagnostic width_place;
  Diagnostic height_place;
};

/// Reads a file, or standard input for "-". Throws `BadInput` with every error that it finds.
Spec read_spec(const std::filesystem::path& path);

/// The same for a spec in memory. `path` gives its default name, and the folder of files it names.
Spec parse_spec(std::string bytes, const std::filesystem::path& path = "-");

/// The technology of a spec that names none.
netlist::Technology default_technology();

}  // namespace synth
