// The files that a placed chip can be written as. Adding a format is one writer and one line in the
// table of formats.cpp.
#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

#include "netlist/netlist.h"
#include "netlist/write_options.h"

namespace netlist {

struct Writer {
  /// The name that `--format` takes. A format may have several files.
  std::string_view format;
  /// What follows the chip's name in the file's.
  std::string_view ending;
  void (*function)(const Netlist&, const WriteOptions&, std::ostream&);
  /// Roughly, to refuse a file that would be too large before any work is done.
  std::size_t bytes_per_mixer;
  bool needs_routes = false;
  /// The mould of the upper layer, which a chip without vias does not have.
  bool needs_vias = false;

  /// False if `chip` has no such file.
  [[nodiscard]] bool applies_to(const Netlist& chip) const;

  /// `chip` must have passed its checks. Throws `std::invalid_argument` if it has no such file or
  /// an option is out of range, and `Unwritable` if the format cannot hold it.
  void write(const Netlist& chip, std::ostream& stream, const WriteOptions& options = {}) const;
};

std::span<const Writer> writers();

void write_parchmint(const Netlist& chip, std::ostream& stream);
void write_mint(const Netlist& chip, std::ostream& stream);
void write_mfsim_assay(const Netlist& chip, std::ostream& stream);
void write_mfsim_architecture(const Netlist& chip, std::ostream& stream);
void write_dot(const Netlist& chip, std::ostream& stream);
void write_svg(const Netlist& chip, std::ostream& stream);
void write_csv(const Netlist& chip, std::ostream& stream);

// Of a routed chip.
void write_gds(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_lower_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_upper_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_spice(const Netlist& chip, std::ostream& stream);

}  // namespace netlist
