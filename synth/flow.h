// From a spec to a checked chip, and from a chip to its files.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/graph.h"
#include "mixgraph/outcome.h"
#include "netlist/netlist.h"
#include "netlist/verdict.h"
#include "netlist/write_options.h"
#include "synth/spec.h"

namespace netlist {
struct Figures;
}

namespace synth {

struct DesignOptions {
  /// A spec that gives its own graph takes only "auto".
  std::string algorithm = "auto";
  /// False gives a placed chip, whose channels are stubs and lengths.
  bool route = false;
};

struct Design {
  mixgraph::Outcome outcome;
  /// If the outcome has a graph.
  std::optional<netlist::Netlist> chip = std::nullopt;
  /// Sentences on how another graph would serve better. The netlist does not keep them.
  std::vector<std::string> advice = {};
  /// Of the chip as it was designed. `netlist::verdict_on` gives a program its verdict.
  std::shared_ptr<const netlist::Figures> figures = nullptr;
};

/// Searches, or takes the spec's own graph; then places, routes or runs it on the spec's board, and
/// checks. If the smallest graph does not fit the technology's size, it tries shallower ones.
/// Throws `BadInput` if the algorithm does not apply, the job or the chip is too large, or the
/// technology cannot be routed.
Design design_chip(const Spec& spec, const mixgraph::Control& control = {},
                   const DesignOptions& options = {});

/// The same for a graph of the caller's own, whose labels index the spec's fluids and targets. One
/// that does not do the job gets the status `invalid`, and no chip.
Design design_from_graph(const mixgraph::MixingGraph& graph, const Spec& spec,
                         const mixgraph::Control& control = {}, bool route = false);

/// Whether `design_chip` gives a chip, with as little work as settles that. It throws what that
/// would. The outcome is never `optimal`, and holds no graph.
mixgraph::Outcome check_spec(const Spec& spec, const mixgraph::Control& control = {},
                             const DesignOptions& options = {});

/// One way to do a job, with the figures that `design_chip` gives for its `spec`.
struct Choice {
  mixgraph::Counts counts;
  /// On a board.
  std::optional<std::size_t> frames;
  /// Of the worst target, at the device's errors.
  mixgraph::Rational worst_error;
  std::optional<mixgraph::Rational> share_holding;
  netlist::Grade grade = netlist::Grade::unjudged;
  /// All stocks that the whole run loads, and what that is before any is diluted by hand.
  mixgraph::Rational stock_ul;
  mixgraph::Rational undiluted_ul;
  /// Each dilution by hand that the job's own spec does not have, as "dntp 1 in 12".
  std::vector<std::string> predilutions;
  /// A whole spec as JSON, which has this chip's graph.
  std::string spec;
};

struct Choices {
  /// `feasible` if there are any, and else why there are none. It holds no graph.
  mixgraph::Outcome outcome;
  /// By size, and those that are prediluted last.
  std::vector<Choice> choices;
  std::vector<std::string> notices;
};

/// The command `choices`: up to 12 chips that trade components for accuracy or for stock, whatever
/// the spec minimizes. The spec must have been read, and an overriding board must have its
/// `board_name`. Throws as `design_chip` does.
Choices find_choices(const Spec& spec, const mixgraph::Control& control = {});

/// Which files to write, and where.
struct Destination {
  std::filesystem::path folder = ".";
  /// "default" is the netlist, and on a board its frames too.
  std::vector<std::string> formats = {"netlist"};
  netlist::WriteOptions options = {};
  /// Takes the one file that `formats` must then come to, in place of the folder.
  std::ostream* stream = nullptr;
};

struct Written {
  std::vector<std::filesystem::path> files;
  /// Where files that were replaced, or were of another netlist, have been kept.
  std::vector<std::filesystem::path> backups;
  std::vector<std::string> notices;
};

/// Checks the chip, then writes all of the files or none. They are named after the chip, or "chip"
/// if its name cannot start a file's. Files of that name that were written for another netlist are
/// moved to .bak. Throws `std::invalid_argument` for a chip that has a fault or
/// lacks the routes that a format needs, `BadInput` for one too large for a format, and
/// `WriteError`.
Written write_files(const netlist::Netlist& chip, const Destination& destination);
std::vector<std::filesystem::path> write_chip(const netlist::Netlist& chip,
                                              const std::vector<std::string>& formats,
                                              const std::filesystem::path& folder);

/// The format "html" is a page that plots the choices, and "spec" a file for each.
Written write_choices(const Choices& choices, const Spec& spec, const Destination& destination);

struct Made {
  Design design;
  Written written;
};

/// The command `synth`: `design_chip` and, if that gives a chip, its files. Output that is too
/// large, would replace one of the spec's files or has no place to go is refused before the search.
/// A format that needs routes implies `options.route`.
Made make_chip(const Spec& spec, const Destination& destination,
               const mixgraph::Control& control = {}, DesignOptions options = {});

}  // namespace synth
