#include "netlist/formats/formats.h"

#include <array>

namespace netlist {

std::span<const Writer> writers() {
  static constexpr std::array table = {
      Writer{"netlist", ".netlist.json", write_native, 800},
      Writer{"parchmint", ".parchmint.json", write_parchmint, 8000},
      Writer{"mint", ".mint", write_mint, 1200},
      Writer{"mfsim", ".mfsim.txt", write_mfsim_assay, 120},
      Writer{"mfsim", ".mfsim-arch.txt", write_mfsim_architecture, 10},
      Writer{"dot", ".dot", write_dot, 150},
      Writer{"svg", ".svg", write_svg, 800},
      Writer{"html", ".html", write_html, 1500},
      Writer{"csv", ".csv", write_csv, 20},
  };
  return table;
}

}  // namespace netlist
