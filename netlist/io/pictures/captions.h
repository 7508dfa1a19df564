// The words and symbols with which pictures explain themselves.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// The fluid of a dispenser, the target of a reservoir, and otherwise the kind.
std::string_view title_of(const Netlist& chip, const Component& part);

/// The names of a chip's fluids and targets in so many characters, with no two alike.
class ShortNames {
 public:
  ShortNames(const Netlist& chip, std::size_t most);
  /// Any other text is cut in its middle.
  [[nodiscard]] std::string operator()(std::string_view name) const;

 private:
  std::size_t most_;
  std::map<std::string, std::string, std::less<>> short_;
};

/// A component's id, its fluid or target, and what it holds.
std::string tooltip(const Netlist& chip, const Component& part);

inline constexpr std::string_view keep_out_style = R"(fill="#fbe9e7" stroke="#c0564a")";

struct KeyEntry {
  /// SVG within 26 by 20 units.
  std::string symbol;
  std::string text;
};

/// The colours of the chip's picture, and then the symbols that it uses.
std::vector<KeyEntry> key_of(const Netlist& chip);

/// The colour of walls, and that of the upper layer's.
inline constexpr std::string_view wall_colour = "#2b3445";
inline constexpr std::string_view upper_colour = "#b0268f";

}  // namespace netlist
