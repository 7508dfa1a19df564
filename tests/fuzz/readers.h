// What each fuzzer does with its bytes. Anything thrown but `BadInput` is a finding.
#pragma once

#include <map>
#include <string>

namespace fuzz {

void spec(const std::string& bytes);
void quantity(const std::string& bytes);
void table(const std::string& bytes);
/// Packs the bytes as a workbook's parts, which form feeds separate: the sheet, its strings, its
/// styles and the list of sheets. Whole archives, whose sums few changes pass, go to `table`.
void workbook(const std::string& bytes);
void netlist(const std::string& bytes);
/// DEF, ParchMint or a table, for the placed chip of `seeds/netlist/placed`.
void routes(const std::string& bytes);
/// For a cell named merge_split, of 5 by 3 mm.
void gds(const std::string& bytes);

inline const std::map<std::string, void (*)(const std::string&)> readers = {
    {"spec", spec},       {"quantity", quantity}, {"table", table}, {"workbook", workbook},
    {"netlist", netlist}, {"routes", routes},     {"gds", gds}};

}  // namespace fuzz
