// Which files a chip gets, under which names.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "synth/flow.h"
#include "synth/flow/size.h"

namespace synth {

inline constexpr std::string_view netlist_ending = ".netlist.json";

/// The first of `formats` that needs a routed chip; empty if none does.
std::string_view routed_format_in(const std::vector<std::string>& formats);

/// What decides which formats a chip has.
struct ChipForm {
  bool is_routed = false;
  const netlist::Board* board = nullptr;
};

ChipForm form_of(const netlist::Netlist& chip);

FileSizes sizes_of(const std::vector<std::string>& formats, ChipForm form);

/// False if a file of this name would lie outside its folder, or could not be made or typed.
bool can_start_file_name(std::string_view name);

/// `name`, or "chip" if that cannot start a file's.
std::string stem_of(const std::string& name);

/// Throws if files plainly cannot go there, so that no work is done in vain.
void check_destination(const Destination& destination, ChipForm form);

/// The same, and if the files of this spec would be too large or replace one of its own.
void check_files_of(const Spec& spec, const Destination& destination, bool routed);

struct FilePlan {
  /// Starts each file's name.
  std::string stem;
  /// Keeps a replaced netlist, and any of `inputs` that is replaced, as a backup.
  bool backs_up = false;
  std::vector<std::filesystem::path> inputs = {};
};

/// `chip` must have passed its checks.
Written write_checked(const netlist::Netlist& chip, const Destination& destination,
                      const FilePlan& plan);

/// Writes a netlist that is text already, and keeps one that it replaces.
Written write_netlist_text(std::string_view text, const Destination& destination,
                           const std::string& file_name);

}  // namespace synth
