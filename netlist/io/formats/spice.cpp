// The flow network as a circuit, for ngspice. Volts are pascals, and amperes microlitres a minute.
#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/plain_ids.h"
#include "netlist/physics/network.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {

void write_spice(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  const HydraulicNetwork network = network_of(chip);
  const PlainIds ids(chip, {"gnd", "time", "temper"});
  const double rate = figures.totals->pump_ul_per_min.get_d();
  const auto name_of_node = [&](std::uint32_t node) -> std::string {
    const auto [role, c] = network.nodes[node];
    if (chip.components[c].kind != Kind::mixer) return ids.components[c];
    return ids.components[c] + (role == Node::Role::joint ? "_join" : "_split");
  };

  Printer out(stream);
  const auto write_duct = [&](const std::string& name, const Duct& duct) {
    out.print("R{} {} {} {:.9g}\n", name, name_of_node(duct.from), name_of_node(duct.to),
              duct.resistance / rate);
  };
  // The first line is the title, whatever it holds.
  out.print("* mixsynth chip {}\n* Volts are pascals, and amperes are microlitres a minute.\n",
            ascii_string(shortened(chip.name, 100)));
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const std::string& id = ids.components[c];
    if (id != part.id) out.print("* {} is {}\n", id, ascii_string(shortened(part.id, 100)));
    if (part.kind == Kind::dispenser) {
      out.print("I{0} 0 {0} {1:.9g}\n", id, rate);
    } else if (part.kind == Kind::mixer) {
      write_duct(id, network.ducts[network.body_of[c]]);
    } else {
      out.print("V{0} {0} 0 0\n", id);  // open to the air, and a meter of what leaves there
    }
  }
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    write_duct(ids.channels[c], network.ducts[c]);
  }
  out.write(".op\n.end\n");
}

}  // namespace netlist
