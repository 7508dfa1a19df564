// What a spreadsheet shows of the value that a workbook's cell stores, by its format and its fonts.
#pragma once

#include <map>
#include <pugixml.hpp>

#include "synth/tables/cells/sheet.h"

namespace synth {

/// Nothing unless all of `text` is a finite number.
std::optional<double> stored_number(std::string_view text);

/// With each `_xHHHH_` as its character.
std::string unescaped(std::string_view text);

/// One of the parts between a format's semicolons.
struct FormatSection {
  /// It shows a date or a time, which is what a spreadsheet makes of a typed 1/4 or 1:10.
  bool is_date = false;
  /// It shows another value than the cell holds, or has a code that is not known.
  bool is_obscure = false;
  bool is_percentage = false;
  bool shows_number = false;
  bool shows_text = false;
  /// What it shows around the value, such as a unit.
  std::string before = {};
  std::string after = {};
  /// As "<=" and 5. Empty if it has no condition.
  std::string comparison = {};
  std::optional<double> bound = {};
};

using NumberFormat = std::vector<FormatSection>;

/// From a code such as `0.0%` or `[=0]0;0 "nM"`.
NumberFormat read_format(std::string_view code);
/// One of those that ECMA-376 numbers, and that a workbook does not spell out.
NumberFormat built_in_format(std::size_t id);
FormatSection section_for_number(const NumberFormat& format, double value);
FormatSection section_for_text(const NumberFormat& format);

class StoredCells {
 public:
  StoredCells(pugi::xml_node book, pugi::xml_node styles, pugi::xml_node strings,
              Diagnostics& diagnostics);

  Cell shown(pugi::xml_node cell);

  /// Of all the text that was gone through. One shared string may fill every cell.
  std::size_t bytes = 0;

 private:
  struct Font {
    /// It shows Greek letters in place of Latin ones.
    bool is_symbol = false;
    bool is_struck = false;
    bool is_raised = false;
  };
  struct Run {
    std::string text;
    /// The cell's, unless it has its own.
    std::optional<Font> font = std::nullopt;
  };

  static Font font_of(pugi::xml_node properties);
  static std::vector<Run> runs_in(pugi::xml_node string);
  Cell joined(std::vector<Run> runs, const FormatSection& format, Font cell_font);

  Diagnostics& diagnostics_;
  bool awaits_calculation_;
  std::vector<std::vector<Run>> strings_;
  /// Each style's font, and the id of its format.
  std::vector<std::pair<Font, std::size_t>> styles_;
  std::map<std::size_t, NumberFormat> formats_;
};

}  // namespace synth
