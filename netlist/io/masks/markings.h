// What a mask carries beside its channels: alignment marks, the chip's name and the ports' labels.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/netlist.h"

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

/// Strokes of a round pen, on the chip.
struct Marking {
  double pen_width = 0;
  std::vector<std::vector<Vec>> strokes;
};

/// The two bars of each of three crosses in the rim. With three, a layer that is turned or flipped
/// does not match.
std::vector<Rect> alignment_marks(const Netlist& chip);

/// `title` in the lower rim, and then for each port its id, above its fluid or target if there is
/// room. A label shrinks until it is clear of the channels on both layers, the marks and the rest.
std::vector<Marking> labels_of(const Netlist& chip, const std::string& title);

}  // namespace netlist
