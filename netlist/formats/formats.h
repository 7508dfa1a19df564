// The files that a placed chip can be written as. Adding a format is one writer and one line in the
// table of formats.cpp.
#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

#include "netlist/netlist.h"

namespace netlist {

struct Writer {
  /// The name that `--format` takes. A format may have several files.
  std::string_view format;
  /// What follows the chip's name in the file's.
  std::string_view ending;
  void (*write)(const Netlist&, std::ostream&);
  /// Roughly, to refuse a file that would be too large before any work is done.
  std::size_t bytes_per_mixer;
};

std::span<const Writer> writers();

void write_native(const Netlist& chip, std::ostream& stream);
void write_parchmint(const Netlist& chip, std::ostream& stream);
void write_mint(const Netlist& chip, std::ostream& stream);
void write_mfsim_assay(const Netlist& chip, std::ostream& stream);
void write_mfsim_architecture(const Netlist& chip, std::ostream& stream);
void write_dot(const Netlist& chip, std::ostream& stream);
void write_svg(const Netlist& chip, std::ostream& stream);
void write_html(const Netlist& chip, std::ostream& stream);
void write_csv(const Netlist& chip, std::ostream& stream);

/// The members of the netlist's `summary` object, without its braces.
std::string summary_members(const Netlist& chip);

}  // namespace netlist
