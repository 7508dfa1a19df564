// The mixing graph for Graphviz.
#include <array>

#include "netlist/core/text/printer.h"
#include "netlist/core/text/unicode.h"
#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/pictures/captions.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/physics/figures/phrases.h"

namespace netlist {
namespace {

/// Graphviz reads backslash escapes and HTML entities in a quoted label.
std::string label(std::string_view text) {
  std::string result;
  for (const char c : printable(abridged(text, 200))) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
    if (c == '&') result += "amp;";
  }
  return result;
}

}  // namespace

void write_dot(const Netlist& chip, std::ostream& stream) {
  constexpr std::array<std::string_view, 4> shapes = {"invhouse", "ellipse", "box", "octagon"};
  const Palette palette(chip);
  const PlainIds ids(chip, {"node", "edge", "graph", "digraph", "subgraph", "strict"});
  Printer out(stream);
  out.print("digraph mixing {{\n  label=\"{}\";\n  labelloc=t;\n  fontname=\"sans-serif\";\n",
            label(chip.name));
  out.write("  node [style=filled, fontname=\"sans-serif\", fontsize=11];\n");
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const std::string_view title = part.kind == Kind::mixer ? part.id : title_of(chip, part);
    const Colour colour = palette.of(part.holds);
    out.print("  {} [label=\"{}\\n{}\", shape={}, fillcolor=\"{}\", fontcolor=\"{}\"];\n",
              ids.components[c], label(title), label(contents_text(chip, part.holds)),
              shapes[static_cast<std::size_t>(part.kind)], colour.hex(), colour.ink());
  }
  for (const Channel& channel : chip.channels) {
    out.print("  {} -> {};\n", ids.components[channel.from.component],
              ids.components[channel.to.component]);
  }
  out.write("  subgraph cluster_legend {\n    label=\"legend\";\n    color=gray;\n");
  const auto legend = palette.legend();
  for (std::size_t i = 0; i < legend.size(); ++i) {
    const auto& [colour, text] = legend[i];
    out.print(
        "    \"key {}\" [label=\"{}\", shape=plaintext, fillcolor=\"{}\", fontcolor=\"{}\"];\n", i,
        label(text), colour.hex(), colour.ink());
  }
  out.write("  }\n}\n");
}

}  // namespace netlist
