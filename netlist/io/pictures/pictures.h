// The pictures, as <svg> elements. Each component is a group whose `data-part` is its index,
// and what is drawn of a channel has its own as `data-channel`, and those of its ends as
// `data-from` and `data-to`.
#pragma once

#include <cstdint>
#include <map>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/model/topology.h"
#include "netlist/text/printer.h"

namespace netlist {

struct Colour {
  int red = 0;
  int green = 0;
  int blue = 0;

  [[nodiscard]] std::string hex() const;
  /// Black or white, whichever can be read on this colour.
  [[nodiscard]] std::string_view ink() const;
};

/// Concentrations run from pale yellow to dark blue, on a log scale if a target is over a
/// hundredfold dilution. In a blend each fluid has a hue, and droplets mix them.
class Palette {
 public:
  explicit Palette(const Netlist& chip);

  [[nodiscard]] Colour of(const Mixture& holds) const;
  [[nodiscard]] std::vector<std::pair<Colour, std::string>> legend() const;

 private:
  const Netlist& chip_;
  Rational low_;
  Rational span_;
  /// The halvings of the span down to the weakest droplet above `low_`; zero on a linear scale.
  long octaves_ = 0;
};

/// A picture that stands alone has its key beside it. A page can lay the key out itself.
enum class Key : std::uint8_t { beside, none };

/// The chip to scale, with a name beside each port and a scale bar. On a chip that is not routed,
/// the way between two stubs is a thin line.
void draw_chip(const Netlist& chip, Key key, Printer& out);

/// The board of a chip that has a run: what each reservoir holds, and where each droplet ends.
/// Reservoirs have letters, and the droplets of wells have numbers from 1.
void draw_board(const Netlist& chip, const Figures& figures, Key key, Printer& out);

/// The mixing graph for people to read, in rows from the dispensers down.
struct Diagram {
  /// Of the box of every component.
  static constexpr Length half_width = 42;
  static constexpr Length half_height = 16;

  Point size;
  /// For each component.
  std::vector<Point> centres;
  /// For each channel, where it passes between the boxes of each row that it crosses. Very large
  /// graphs have none, and their channels run behind the boxes.
  std::vector<std::vector<Point>> passes;
};

Diagram make_diagram(const Netlist& chip);
void draw_graph(const Netlist& chip, Printer& out);

/// The chip or its board as a file of its own, and the graph for Graphviz.
void write_svg(const Netlist& chip, const Figures& figures, std::ostream& stream);
void write_dot(const Netlist& chip, std::ostream& stream);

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
