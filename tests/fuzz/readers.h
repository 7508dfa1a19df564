// What each fuzzer does with its bytes. Anything thrown but `BadInput` is a finding.
#pragma once

#include <string>

namespace fuzz {

void spec(const std::string& bytes);
void quantity(const std::string& bytes);
void table(const std::string& bytes);
/// Packs the bytes as a workbook's parts, which form feeds separate: the sheet, its strings, its
/// styles and the list of sheets. Whole archives, whose sums few changes pass, go to `table`.
void workbook(const std::string& bytes);
void netlist(const std::string& bytes);

}  // namespace fuzz
