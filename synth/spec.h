// A spec, read and checked. docs/spec.md describes the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"
#include "synth/error.h"

namespace synth {

/// Where the keys of a technology stand, by dotted names such as "channel.min_width".
struct KeyPlaces {
  /// Each key and section that is stated. "" stands for the whole, and is always there.
  std::map<std::string, Diagnostic, std::less<>> stated;

  [[nodiscard]] bool states(std::string_view key) const { return stated.contains(key); }
  /// An error at `key` if it is stated, or else at its section, or else at the whole.
  [[nodiscard]] Diagnostic error_at(std::string_view key, std::string message) const;
  /// Throws that as `BadInput`.
  [[noreturn]] void refuse(std::string_view key, std::string message) const;
};

/// The value of a spec's `graph`. It is well formed, but need not do the job.
struct GivenGraph {
  mixgraph::MixingGraph graph;
  /// For each node, the name of its mixer, fluid or target. Waste has that of its mixer.
  std::vector<std::string> names;
  /// For each node, where the spec names it. The messages are empty.
  std::vector<Diagnostic> places;
  /// Of the whole graph.
  Diagnostic place;
};

/// What a caller may state in place of the spec's keys of the same names.
struct SpecOverrides {
  /// A fraction from 0 to under 1.
  std::optional<mixgraph::Rational> split_error = std::nullopt;
  std::optional<netlist::Board> board = std::nullopt;
  /// A fraction. It becomes the job's tolerance, and that of each target whose own is narrower.
  std::optional<mixgraph::Rational> least_tolerance = std::nullopt;
  /// A fraction from 0 to under 1.
  std::optional<mixgraph::Rational> dispense_error = std::nullopt;
  /// The search heeds only the errors that are stated, and not the device's.
  bool ideal = false;
  /// Each stock that says nothing of it has `predilute: true`, if the job has a buffer.
  bool predilute = false;
  /// What `read_board` took to give `board`, so that the spec can be written out with it.
  std::string board_name = {};
  /// Empty leaves the spec's.
  std::vector<mixgraph::Cost> minimize = {};
};

/// What a spec was read from, so that it can be read again with a change.
struct SpecSource {
  std::string bytes;
  std::filesystem::path path;
  SpecOverrides overrides;
};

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
  /// Where to point if the job turns out too large.
  Diagnostic job_place;

  KeyPlaces technology_places = {};
  /// To be checked and placed as it is, with no search.
  std::optional<GivenGraph> graph = std::nullopt;
  /// The targets, by index, whose droplets must all be exactly equal.
  std::vector<std::size_t> replicated = {};
  /// In a dilution, how many times the user first dilutes the stock. The problem has the result.
  std::int64_t predilution = 1;
  /// If not empty, why no chip can do the job, for a cause that the problem cannot express.
  std::string refutation = {};
  /// If not empty, the problem is one of several that would serve, so its proofs are not the
  /// spec's. It says which, as "with the stocks diluted as chosen".
  std::string narrowing = {};
  /// For each target and each value of a mixture, the unit that it was asked in. A target's list is
  /// empty if all are the stocks' own. The whole is empty for pools.
  std::vector<std::vector<netlist::AskedUnit>> asked_units = {};
  /// To run the job on, in place of a chip with channels.
  std::optional<netlist::Board> board = std::nullopt;
  /// Before the costs of `problem`, which then only steer the searches.
  bool minimizes_area = false;
  /// Before them too. The search may then make more droplets in a cycle than `problem` has.
  bool minimizes_load = false;
  std::vector<netlist::TableReading> tables = {};
  /// What a netlist keeps of a target beside its values.
  struct Order {
    std::size_t replicates = 1;
    bool must_be_exact = false;
    /// For each replicate; 0 if none is asked for.
    mixgraph::Rational volume_nl = 0;
  };
  /// For each target that the spec lists.
  std::vector<Order> orders = {};
  std::shared_ptr<const SpecSource> source = nullptr;
};

struct TechnologyFile {
  netlist::Technology technology;
  KeyPlaces places;
  std::vector<std::string> notices;
};

/// Reads a file, or standard input for "-". Throws `BadInput` with every error that it finds.
Spec read_spec(const std::filesystem::path& path, const SpecOverrides& overrides = {});

/// The same for a spec in memory. `path` gives its default name, and the folder of files it names.
Spec parse_spec(std::string bytes, const std::filesystem::path& path = "-",
                const SpecOverrides& overrides = {});

/// The problem's fluids as a netlist lists them.
std::vector<netlist::Fluid> fluids_of(const Spec& spec);

/// The preset "opendrop", or a file that has the keys of a spec's `board`. Throws `BadInput`.
netlist::Board read_board(const std::string& preset_or_file);

/// The technology of a spec that names none.
netlist::Technology default_technology();

/// Reads a technology file, whose keys override those of `base`. Throws `BadInput`.
TechnologyFile read_technology(const std::filesystem::path& path,
                               const netlist::Technology& base = default_technology());

}  // namespace synth
