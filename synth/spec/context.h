// What the readers of the four jobs share.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "synth/quantity/quantity.h"
#include "synth/spec.h"
#include "synth/spec/scale.h"
#include "synth/yaml/fields.h"

namespace synth {

struct Context {
  Documents& documents;
  Diagnostics& diagnostics;
  Spec& spec;
  /// The spec's.
  std::filesystem::path folder;
  SpecOverrides overrides = {};
  /// The job's keys, which an item may override.
  std::optional<Unit> unit = std::nullopt;
  std::optional<Tolerance> tolerance = std::nullopt;
  const Node* volume = nullptr;
  std::size_t replicates = 1;

  bool has_graph = false;
  /// That of the spec's graph, until it has been applied.
  const Node* predilution = nullptr;

  struct File {
    std::string name;
    std::string bytes;
  };

  /// The file that `node` names, relative to the spec.
  File open(const Node& node, std::string_view what);

  /// The `stated` tolerance of a target. Failing that it is 1%, with a notice, if the problem has a
  /// split error, or if `shares` of the volume could be met closely but not exactly; and otherwise
  /// 0. A pool's targets have no shares.
  Tolerance tolerance_of(const std::optional<Tolerance>& stated, const std::string& target = "",
                         const mixgraph::Mixture& shares = {});

  /// Adds the order of a target, and raises the cycles until the `droplets` of each replicate come
  /// to its volume. A board has one cycle, so this returns how many it must make in their place.
  std::size_t collect(Spec::Order order, const Node* own_volume, std::size_t droplets);
};

void read_mix(const Fields& job, Context& context);
void read_reach(const Fields& job, Context& context);
void read_dilute(const Fields& job, Context& context);
void read_blend(const Fields& job, Context& context);

/// The value of `graph`, once the problem has its fluids and targets.
GivenGraph read_graph(const Node& node, const mixgraph::Problem& problem);

/// Overrides `technology` with what `root`, a technology file or a map in a spec, gives.
/// The files of its cells are relative to `folder`, and join `files`.
KeyPlaces read_technology(const Node& root, netlist::Technology& technology,
                          const std::filesystem::path& folder,
                          std::vector<std::filesystem::path>& files);

/// In microlitres.
Rational read_dead_volume(const Node& node);

/// The value of `board`.
netlist::Board read_board(const Node& node, Context& context);

/// Gives `board` the channel of each electrode in MicroDrop's drawing. If it is no preset, it also
/// gets its size and its reservoirs. Throws `std::runtime_error` with what is wrong with the file.
void read_device(const std::string& svg, netlist::Board& board);

/// Refuses any version but 1, before the keys of a later one can be called unknown.
void require_version(const Node& root);

}  // namespace synth
