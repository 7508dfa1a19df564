// A netlist as a file: its text, kept for places in errors, and the chip that it holds.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/io/reading/reader.h"
#include "synth/spec.h"
#include "synth/text/diagnostics.h"

namespace synth {

/// What `read` makes of the text of `source`. Its `netlist::ReadError` becomes `BadInput`.
template <class Read>
auto read_within(const Source& source, const Read& read) {
  try {
    return read();
  } catch (const netlist::ReadError& error) {
    throw BadInput({diagnostic_at({&source, error.offset()}, error.what())});
  }
}

struct ReadNetlist {
  Source source;
  netlist::NetlistFile file;
  /// Of the keys that a technology file gave it.
  KeyPlaces given = {};

  /// False if the chip is too broken for anything but `check`.
  [[nodiscard]] bool is_well_formed() const;

  /// An error at a key of the technology, in whichever file states it.
  [[nodiscard]] Diagnostic error_at(std::string_view key, std::string message) const;
};

/// Both throw `BadInput` for a file that is damaged, or of another version. Keys of the technology
/// that the file lacks come from `fallback`. `wants_chip` is that of `netlist::read_netlist`.
ReadNetlist parse_netlist(std::string name, std::string bytes,
                          const netlist::Technology& fallback = default_technology(),
                          bool wants_chip = false);
ReadNetlist read_netlist(const std::filesystem::path& path,
                         const netlist::Technology& fallback = default_technology(),
                         bool wants_chip = false);

/// `take_routes`, from a file's name and bytes. The chip must be well formed.
std::vector<std::string> parse_routes(std::string name, std::string bytes, netlist::Netlist& chip);

/// The netlist is of a chip with channels. Gives one of release 1.0 its missing keys from a
/// technology file; and if `overrides`, a later one every key of that file. Returns notices of what
/// was changed or passed over.
std::vector<std::string> apply_technology(ReadNetlist& read, const std::filesystem::path& path,
                                          bool overrides);

}  // namespace synth
