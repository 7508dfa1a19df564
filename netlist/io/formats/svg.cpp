// The picture of the chip, or of its board, as a file of its own.
#include "netlist/io/formats/formats.h"
#include "netlist/io/pictures/pictures.h"

namespace netlist {

void write_svg(const Netlist& chip, std::ostream& stream) {
  Printer out(stream);
  out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  chip.is<OnBoard>() ? draw_board(chip, out) : draw_chip(chip, Key::beside, out);
}

}  // namespace netlist
