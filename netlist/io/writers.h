// The files that a netlist can be written as. Adding a format is one writer and one line in the
// table of writers.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"
#include "netlist/write_options.h"

namespace netlist {

/// What a file is of.
enum class Needs : std::uint8_t {
  graph,   ///< Any netlist.
  layout,  ///< A chip with channels.
  routes,
  mould,     ///< Routes, and no cell of a flow's own.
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
  void (*function)(const Netlist&, const Figures&, const WriteOptions&, std::ostream&);
  /// Roughly, to refuse a file that would be too large before any work is done.
  std::size_t bytes_per_mixer;
  Needs needs = Needs::graph;
  /// Text near the start of the file, where users' own files have this ending too.
  std::string_view mark = {};

  [[nodiscard]] bool is_mould() const { return needs == Needs::mould || needs == Needs::vias; }
  [[nodiscard]] bool needs_routes() const { return needs == Needs::routes || is_mould(); }
  [[nodiscard]] bool needs_channels() const { return needs == Needs::layout || needs_routes(); }
  [[nodiscard]] bool needs_board() const { return needs >= Needs::run; }

  /// Of its file of this index.
  [[nodiscard]] std::string ending_of(std::size_t file) const;

  /// None if the chip has no such file. They refer to `chip` and to its `figures`. It must have
  /// passed its checks, and on a board have its run. Throws `std::invalid_argument` if an option is
  /// out of range, and `Unwritable`.
  [[nodiscard]] std::vector<ChipFile> files(const Netlist& chip, const Figures& figures,
                                            const WriteOptions& options = {}) const;
};

std::span<const Writer> writers();

/// Each format once, in the order of `writers`.
std::vector<std::string_view> format_names();

}  // namespace netlist
