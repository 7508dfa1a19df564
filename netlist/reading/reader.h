// Reads a netlist file, which another tool may have edited.
#pragma once

#include <iosfwd>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/reading/json_value.h"
#include "netlist/verify.h"

namespace netlist {

struct NetlistFile {
  Netlist chip;
  /// Ids given twice, and names of things that do not exist. With any, `chip` must not be used.
  Faults faults;
  /// Where the file has each component's `release_ms`, each channel's `length`, and the summary's
  /// keys.
  std::vector<Span> releases;
  std::vector<Span> lengths;
  std::map<std::string, Span, std::less<>> summary;
  Span timing;
};

/// Throws `ReadError` if `text` is damaged or of another version. Unknown keys are ignored.
NetlistFile read_netlist(std::string_view text);

/// Writes `text` again with the lengths and release times that `file.chip` now has, and the totals
/// that follow from them. Every other byte stays as it was.
void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream);

}  // namespace netlist
