// The files that a placed chip can be written as. Adding a format is one writer and one line in the
// table of formats.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/write_options.h"

namespace netlist {

/// What a file is of.
enum class Needs : std::uint8_t {
  graph,   ///< Any chip, with or without a board.
  layout,  ///< The same, though it shows channels, which a board does not have.
  routes,
  vias,      ///< The mould of the upper layer.
  run,       ///< On a board.
  opendrop,  ///< On that preset.
  device,    ///< The same with MicroDrop's names for its electrodes.
};

/// Writes one file of a chip. Throws `Unwritable` if the format cannot hold it.
using ChipFile = std::function<void(std::ostream&)>;

struct Writer {
  /// The name that `--format` takes. A format may have several writers.
  std::string_view format;
  /// What follows the chip's name in the file's. It has {} for a number, if there is a file for
  /// each part of a run.
  std::string_view ending;
  void (*function)(const Netlist&, const WriteOptions&, std::ostream&);
  /// Roughly, to refuse a file that would be too large before any work is done.
  std::size_t bytes_per_mixer;
  Needs needs = Needs::graph;

  [[nodiscard]] bool needs_routes() const { return needs == Needs::routes || needs == Needs::vias; }
  [[nodiscard]] bool needs_board() const { return needs >= Needs::run; }
  /// False if `chip` has no such file.
  [[nodiscard]] bool applies_to(const Netlist& chip) const;
  /// Of its file of this index.
  [[nodiscard]] std::string ending_of(std::size_t file) const;

  /// They refer to `chip`, which must have passed its checks. Throws `std::invalid_argument` if it
  /// has no such file or an option is out of range, and `Unwritable`.
  [[nodiscard]] std::vector<ChipFile> files(const Netlist& chip,
                                            const WriteOptions& options = {}) const;
  /// The same, and writes the first.
  void write(const Netlist& chip, std::ostream& stream, const WriteOptions& options = {}) const {
    files(chip, options)[0](stream);
  }
};

std::span<const Writer> writers();

void write_parchmint(const Netlist& chip, std::ostream& stream);
void write_mint(const Netlist& chip, std::ostream& stream);
void write_mfsim_assay(const Netlist& chip, std::ostream& stream);
void write_mfsim_architecture(const Netlist& chip, std::ostream& stream);
void write_dot(const Netlist& chip, std::ostream& stream);
void write_svg(const Netlist& chip, std::ostream& stream);
void write_csv(const Netlist& chip, std::ostream& stream);
/// A name as one cell of such a file.
std::string csv_cell(std::string_view name);

// Of a routed chip.
void write_gds(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_lower_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_upper_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_spice(const Netlist& chip, std::ostream& stream);

}  // namespace netlist
