// The writers of a chip's files, which netlist/io/writers.h lists.
#pragma once

#include <ostream>
#include <string>
#include <string_view>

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
void write_lower_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_upper_mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream);
void write_spice(const Netlist& chip, const Figures& figures, std::ostream& stream);

}  // namespace netlist
