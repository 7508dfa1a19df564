// A workbook's text as the spreadsheet shows it, which its fonts may change.
#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "synth/tables/cells/sheet.h"

namespace synth {

struct Font {
  /// It shows Greek letters in place of Latin ones.
  bool is_symbol = false;
  bool is_struck = false;
  bool is_raised = false;
};

/// Of a `font` of the styles, or a run's `rPr`.
Font font_of(pugi::xml_node properties);

struct Run {
  std::string text;
  /// The cell's, unless it has its own.
  std::optional<Font> font = std::nullopt;
};

std::vector<Run> runs_in(pugi::xml_node string);

/// With each `_xHHHH_` as its character.
std::string unescaped(std::string_view text);

/// Struck runs are left out, and raised ones are an exponent, as in 10^5.
Cell shown(const std::vector<Run>& runs, Font cell_font);

}  // namespace synth
