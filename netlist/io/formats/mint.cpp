// MINT, as pyMINT parses it. It is ASCII with plain identifiers, so users' names go in comments.
//
// The grammar has `SET X 1 Y 2` for positions, but pyMINT throws on every such line. So a part's
// corner is given in parameters, or in a comment for a node or a via, which take none.
#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/formats/primitives.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

void write_primitive(const Primitive& part, Printer& out) {
  for (const auto& [name, text] : part.notes) out.print("# {} {}\n", name, ascii_string(text));
  out.print("{} {}", part.entity, part.id);
  for (const auto& [name, value] : part.parameters) out.print(" {}={}", name, value);
  if (part.rotation != 0) out.print(" rotation={}", part.rotation);
  if (part.entity == "NODE") {
    out.print(";\n# {} at {} {}\n", part.id, part.box.x, part.box.y);
  } else {
    out.print(" positionX={} positionY={};\n", part.box.x, part.box.y);
  }
}

void write_channels(const Netlist& chip, const PlainIds& ids, Length layer, Printer& out) {
  for_each_connection(chip, ids, [&](const Connection& connection) {
    if (connection.layer != layer) return;
    out.print("CHANNEL {} from {} {} to {} {} channelWidth={}", connection.id,
              connection.source.primitive, connection.source.label, connection.sink.primitive,
              connection.sink.label, connection.width);
    if (connection.length) out.print(" length={}", *connection.length);
    out.write(";\n");
  });
}

}  // namespace

void write_mint(const Netlist& chip, std::ostream& stream) {
  Printer out(stream);
  const PlainIds ids(chip, mint_words());
  out.print("DEVICE {}\n# name {}\n\n", Identifiers(mint_words()).make(chip.name),
            ascii_string(chip.name));
  std::string vias;
  for_each_primitive(chip, ids, [&](const Primitive& part) {
    if (part.entity != "VIA") return;
    vias += (vias.empty() ? "" : ", ") + part.id;
    out.print("# {} at {} {}\n", part.id, part.box.x, part.box.y);
  });
  // The grammar takes vias before the layers, and with no parameters.
  if (!vias.empty()) out.print("VIA {};\n\n", vias);
  out.write("LAYER FLOW\n\n");
  for_each_primitive(chip, ids, [&](const Primitive& part) {
    if (part.entity != "VIA") write_primitive(part, out);
  });
  out.write("\n");
  write_channels(chip, ids, 0, out);
  if (!vias.empty()) {
    out.write("\nEND LAYER\n\nLAYER FLOW\n\n");
    write_channels(chip, ids, 1, out);
  }
  out.write("\nEND LAYER");
}

}  // namespace netlist
