// One sheet of an .xlsx workbook. Formulas are not worked out: their saved results are read.
#pragma once

#include <string>

#include "synth/tables/cells/sheet.h"
#include "synth/yaml/node.h"

namespace synth {

/// True for a zip archive, and for the format of .xls, which `read_workbook` refuses.
bool is_workbook(std::string_view bytes);

/// `choice` holds the sheet's name or number. If it is null, the first that shows any cell is read.
/// The cells' source is the sheet as text, with a line for each row and tabs between cells.
Sheet read_workbook(std::string name, const std::string& bytes, const Node* choice,
                    Documents& documents);

}  // namespace synth
