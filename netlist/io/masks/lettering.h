// Text as the strokes of a pen, since masks have no fonts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "netlist/model/plane.h"

namespace netlist {

/// In units of about the pen's width. Capitals are 7 high.
struct Lettering {
  static constexpr double pen_width = 0.9;

  /// From the origin. It holds all of the ink.
  Vec size;
  std::vector<std::vector<Vec>> strokes;
};

/// Each line is centred under the last. A character that the font lacks becomes a question mark.
Lettering lettering_of(const std::vector<std::string>& lines);

/// True if the font has every character: letters without accents, digits, µ and common signs.
bool can_letter(std::string_view text);

}  // namespace netlist
