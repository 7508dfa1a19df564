// The writers of a chip's files, which netlist/io/writers.h lists.
#pragma once

#include <ostream>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"
#include "netlist/text/json.h"
#include "netlist/write_options.h"

namespace netlist {

void write_native(const Netlist& chip, const Figures& figures, std::ostream& stream);
/// The value of its `technology`.
void write_technology(const Netlist& chip, JsonWriter& out);
/// Where `Wiring::added_keys` has those of an object, or of one item in it.
std::string added_keys_path(std::string_view path, std::string_view item);

void write_parchmint(const Netlist& chip, std::ostream& stream);
void write_mint(const Netlist& chip, std::ostream& stream);
void write_mfsim_assay(const Netlist& chip, std::ostream& stream);
void write_mfsim_architecture(const Netlist& chip, std::ostream& stream);
void write_csv(const Netlist& chip, const Figures& figures, std::ostream& stream);
/// A name as one cell of such a file.
std::string csv_cell(std::string_view name);

void write_lef(const Netlist& chip, std::ostream& stream);
void write_def(const Netlist& chip, std::ostream& stream);

// Of a routed chip.
void write_gds(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_dxf(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_mould(const Netlist& chip, Length layer, const WriteOptions& options,
                 std::ostream& stream);
void write_spice(const Netlist& chip, const Figures& figures, std::ostream& stream);

// Of a chip whose run on a board has passed its checks.
void write_frames(const Netlist& chip, std::ostream& stream);
/// The run has files, and this is the one that ends with its halt number `file`.
void write_opendrop(const Netlist& chip, const Bench& bench, std::size_t file,
                    std::ostream& stream);
/// Throws `Unwritable` if the board's device lacks an electrode that the run needs.
void write_microdrop(const Netlist& chip, const Figures& figures, std::ostream& stream);

/// OpenDrop's channels are a grid: the array, with a column of reservoirs' pads on each side. They
/// are numbered column by column.
inline constexpr int controller_columns = 16;
inline constexpr int controller_rows = 8;

/// Those that are on in each frame. The board is OpenDrop, or was read from its device.
std::vector<std::set<int>> channels_of(const Netlist& chip, const checks::Replay& replay);

}  // namespace netlist
