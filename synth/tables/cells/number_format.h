// What a workbook's number format shows of the value that was typed. A format is understood wholly,
// or the cell is refused.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace synth {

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
  double bound = 0;

  /// With the 15 digits that a spreadsheet keeps of what is typed, however few it shows.
  [[nodiscard]] std::string digits_of(double value) const;
};

class NumberFormat {
 public:
  /// From a code such as `0.0%` or `[=0]0;0 "nM"`.
  explicit NumberFormat(std::string_view code);
  /// One of those that ECMA-376 numbers, and that a workbook does not spell out.
  explicit NumberFormat(std::size_t id);

  [[nodiscard]] FormatSection for_number(double value) const;
  [[nodiscard]] FormatSection for_text() const;

 private:
  std::vector<FormatSection> sections_;
};

}  // namespace synth
