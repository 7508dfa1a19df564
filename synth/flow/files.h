// Which files a chip gets, under which names.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/analysis.h"
#include "netlist/io/writers.h"
#include "netlist/netlist.h"
#include "synth/flow.h"
#include "synth/flow/output.h"
#include "synth/spec.h"

namespace synth {

/// Throws `BadInput` if, by an estimate of its graph, the chip would not fit in memory, its files
/// would be too large, or its netlist could not be read back.
void require_workable_size(const Spec& spec, std::span<const netlist::Writer> writers = {});

/// The same for memory, once the graph is known.
void require_workable_graph(const Spec& spec, const mixgraph::Counts& counts);

/// Throws `BadInput` if it is proved that every graph has more parts than the router takes.
void require_routable_size(const Spec& spec);

inline constexpr std::string_view netlist_ending = ".netlist.json";

/// The first of `formats` that needs a routed chip; empty if none does.
std::string_view routed_format_in(const std::vector<std::string>& formats);

/// One of `formats` is of a chip with channels, and of no run on a board.
bool needs_channels(const std::vector<std::string>& formats);

/// What decides which formats a chip has.
struct ChipForm {
  bool is_routed = false;
  const netlist::Board* board = nullptr;
  bool has_cells = false;
};

/// False if a file of this name would lie outside its folder, or could not be made or typed.
bool can_start_file_name(std::string_view name);

std::filesystem::path path_in(const std::filesystem::path& folder, const std::string& file);
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// `name`, or "chip" if that cannot start a file's.
std::string stem_of(const std::string& name);

/// Throws if files plainly cannot go there, so that no work is done in vain.
void check_destination(const Destination& destination, ChipForm form);

/// The same, and if the files of this spec would be too large or replace one of its own.
void check_files_of(const Spec& spec, const Destination& destination, bool routed);

struct FilePlan {
  /// Starts each file's name.
  std::string stem;
  /// They are never moved away.
  std::vector<std::filesystem::path> inputs = {};
  /// The chip comes from the first of `inputs`. A netlist or an input that is replaced is then kept
  /// as a backup.
  bool is_saved = false;
  /// It has since been routed, retimed or put on another board.
  bool is_changed = false;
  /// The netlist, if it is text already.
  std::optional<std::string_view> text = std::nullopt;
};

/// Writes `outputs` to the destination's stream, or else as `write_all` does.
Written deliver(const std::vector<Output>& outputs, const std::vector<std::filesystem::path>& stale,
                const Destination& destination);

/// `chip` must have passed its checks.
Written write_checked(const netlist::Netlist& chip, const netlist::Figures& figures,
                      const Destination& destination, const FilePlan& plan);

/// The files of the chip's name that were written for another netlist, and that `outputs` do not
/// replace. A file is of this one if the folder's netlist is, or in a folder with none, if it has
/// the very bytes that it would be written with now.
std::vector<std::filesystem::path> leftovers_of(const netlist::Netlist& chip,
                                                const netlist::Figures& figures,
                                                const Destination& destination,
                                                const FilePlan& plan,
                                                const std::vector<Output>& outputs);

}  // namespace synth
