// A netlist that was saved, and that other tools may have edited: reading, checking, simulating,
// retiming, routing and exporting it. A path may be "-", for standard input. Each call throws
// `BadInput` for a file that is damaged, too large or of another version, and those that write,
// `WriteError`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/netlist.h"
#include "netlist/simulate.h"
#include "netlist/verify.h"
#include "synth/flow.h"
#include "synth/spec.h"

namespace synth {

/// What came of a netlist. With any fault, nothing was written.
struct Review {
  /// Of the input, as messages name it.
  std::string name;
  netlist::Faults faults;
  std::vector<std::string> notices;
  /// As it was read or written; nothing if its wiring is not sound.
  std::optional<netlist::Netlist> chip = std::nullopt;
  Written written = {};
  /// Of a chip that was written.
  std::shared_ptr<const netlist::Figures> figures = nullptr;
};

/// The chip, which has passed every check: a fault is `BadInput`. A netlist of release 1.0 takes
/// the keys that it lacks from `technology`.
netlist::Netlist read_chip(const std::filesystem::path& path,
                           const netlist::Technology& technology = default_technology());

/// A file of the routes that another tool drew for a placed chip: DEF, ParchMint, or a table of
/// `channel`, `length_um` and perhaps `width_um`.
using Routes = std::optional<std::filesystem::path>;

/// Gives a placed chip's channels the lengths and widths of such a file. Returns a notice of any
/// that it has no route for.
std::vector<std::string> take_routes(const std::filesystem::path& path, netlist::Netlist& chip);

/// Checks the chip, and every figure that the file states of it.
Review verify_netlist(const std::filesystem::path& path, const Routes& routes = std::nullopt);
/// Holds it to the spec too: its fluids, targets, limits, volume, technology, costs and bound.
Review verify_netlist(const std::filesystem::path& path, const Spec& spec,
                      const Routes& routes = std::nullopt);

/// Replays a frames file, and holds it to the netlist that `verify_netlist` has reviewed. A netlist
/// with a fault is returned as it is. If the run has none, the review gets it and its figures, with
/// what residue does to the wells.
Review verify_frames(const std::filesystem::path& frames, Review review);

/// NAME.netlist.json for NAME.frames.json; empty for any other name.
std::filesystem::path netlist_beside(const std::filesystem::path& frames);

struct Simulated {
  /// A chip with faults is simulated all the same, if it is well formed.
  Review review;
  std::optional<netlist::Simulation> run = std::nullopt;
};

/// Runs droplets through the chip. A run on a board is `BadInput`.
Simulated simulate_netlist(const std::filesystem::path& path,
                           const netlist::SimulateOptions& options = {},
                           const Routes& routes = std::nullopt);

// The calls below name their files after the chip. They keep a netlist that they replace as
// NAME.netlist.json.bak, and an earlier backup under the first free name of .bak.1, .bak.2 and so
// on.

/// Writes the chip in other formats. `technology` gives a netlist of release 1.0 its missing keys.
/// Masks and moulds of a placed chip route it. The graph is run on `board` if that is given, and
/// otherwise on any board that the netlist has.
Review export_netlist(const std::filesystem::path& path, const Destination& destination,
                      const std::optional<std::filesystem::path>& technology = std::nullopt,
                      const mixgraph::Control& control = {},
                      const std::optional<netlist::Board>& board = std::nullopt);

/// Places, routes and balances the chip anew. `technology` gives a netlist of release 1.0 its
/// missing keys, and overrides those of a later one.
Review route_netlist(const std::filesystem::path& path, const Destination& destination,
                     const mixgraph::Control& control = {},
                     const std::optional<std::filesystem::path>& technology = std::nullopt);

struct Lengthening {
  std::string channel;
  netlist::Length added_um = 0;
  netlist::Length length_um = 0;
  /// Only if it has changed.
  std::optional<netlist::Length> width_um = std::nullopt;
};

struct Retimed {
  Review review;
  std::vector<Lengthening> lengthened = {};
  netlist::Length added_um = 0;
};

/// Balances the chip again, and writes the netlist with every other byte as it was.
/// `destination.formats` must be the netlist alone.
Retimed retime_netlist(const std::filesystem::path& path, const Destination& destination,
                       const Routes& routes = std::nullopt);

}  // namespace synth
