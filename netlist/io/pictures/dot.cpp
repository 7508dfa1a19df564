// The mixing graph for Graphviz.
#include <array>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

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

/// As "313/1024", unless that is too long to read.
std::string exact_text(const Rational& value) {
  constexpr std::size_t longest = 17;
  const std::string text = value.get_str();
  return text.size() <= longest ? text : mixgraph::decimal_text(value, 5);
}

/// Lines that say what a droplet holds, as a paper would: in exact shares of the volume.
std::string contents_label(const Netlist& chip, const Mixture& holds, const ShortNames& names) {
  constexpr std::size_t most_lines = 8;
  if (!chip.in_shares) {
    if (chip.unit.empty()) return exact_text(holds[0]);
    std::string text = label(contents_text(chip, holds));
    if (chip.fluids.size() != 2 || chip.fluids[0].concentration == chip.fluids[1].concentration) {
      return text;
    }
    const Rational buffer = chip.fluids[1].concentration.value_or(0);
    return exact_text((holds[0] - buffer) / (chip.fluids[0].concentration.value_or(0) - buffer)) +
           "\\n" + text;
  }
  std::string text;
  std::size_t lines = 0;
  for (std::size_t f = 0; f < holds.size(); ++f) {
    if (holds[f] == 0 || ++lines > most_lines) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : "\\n", label(names(chip.fluids[f].name)),
                        exact_text(holds[f]));
  }
  return lines > most_lines ? fmt::format("{}\\nand {} more", text, lines - most_lines) : text;
}

}  // namespace

void write_dot(const Netlist& chip, std::ostream& stream) {
  constexpr std::array<std::string_view, 4> shapes = {"invhouse", "ellipse", "box", "octagon"};
  const Palette palette(chip);
  const PlainIds ids(chip, {"node", "edge", "graph", "digraph", "subgraph", "strict"});
  const ShortNames titles(chip, 32);
  const ShortNames names(chip, 14);
  Printer out(stream);
  out.print("digraph mixing {{\n  label=\"{}\";\n  labelloc=t;\n  fontname=\"sans-serif\";\n",
            label(chip.name));
  out.write("  node [style=filled, fontname=\"sans-serif\", fontsize=11];\n");
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const std::string_view title = part.kind == Kind::mixer ? part.id : title_of(chip, part);
    const Colour colour = palette.of(part.holds);
    out.print("  {} [label=\"{}\\n{}\", shape={}, fillcolor=\"{}\", fontcolor=\"{}\"];\n",
              ids.components[c], label(titles(title)), contents_label(chip, part.holds, names),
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
