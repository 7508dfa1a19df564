// What a workbook's number format says of the value that was typed.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace synth {

struct NumberFormat {
  /// It shows a date or a time, which is what a spreadsheet makes of a typed 1/4 or 1:10.
  bool is_date = false;
  /// It shows words that depend on the value, or beside a scaled one.
  bool is_obscure = false;
  bool is_percentage = false;
  /// What it shows around the digits, such as a unit.
  std::string before;
  std::string after;

  /// With the 15 digits that a spreadsheet keeps of what is typed, however few it shows.
  [[nodiscard]] std::string typed(double value) const;
};

/// From a code such as `0.0%` or `0 "nM"`.
NumberFormat parse_number_format(std::string_view code);

/// One of those that ECMA-376 numbers, and that a workbook does not spell out.
NumberFormat built_in_number_format(std::size_t id);

}  // namespace synth
