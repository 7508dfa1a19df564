#include "netlist/io/formats/formats.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "netlist/io/formats/native.h"
#include "netlist/io/report/report.h"

namespace netlist {
namespace {

/// A writer that has no options.
template <void (*write)(const Netlist&, std::ostream&)>
void plain(const Netlist& chip, const WriteOptions& /*options*/, std::ostream& stream) {
  write(chip, stream);
}

}  // namespace

bool Writer::applies_to(const Netlist& chip) const {
  if (needs_routes && !is_routed(chip)) return false;
  return !needs_vias || std::ranges::count(chip.channels, 1, &Channel::layer) > 0;
}

void Writer::write(const Netlist& chip, std::ostream& stream, const WriteOptions& options) const {
  validate(options);
  if (!applies_to(chip)) {
    throw std::invalid_argument(std::string(ending) + " needs a routed chip" +
                                (needs_vias ? " with vias" : ""));
  }
  function(chip, options, stream);
}

std::span<const Writer> writers() {
  static constexpr std::array table = {
      Writer{"netlist", ".netlist.json", plain<write_native>, 800},
      Writer{"parchmint", ".parchmint.json", plain<write_parchmint>, 8000},
      Writer{"mint", ".mint", plain<write_mint>, 1200},
      Writer{"mfsim", ".mfsim.txt", plain<write_mfsim_assay>, 120},
      Writer{"mfsim", ".mfsim-arch.txt", plain<write_mfsim_architecture>, 10},
      Writer{"dot", ".dot", plain<write_dot>, 150},
      Writer{"svg", ".svg", plain<write_svg>, 2000},
      Writer{"html", ".html", plain<write_html>, 3000},
      Writer{"csv", ".csv", plain<write_csv>, 20},
      Writer{"gds", ".gds", write_gds, 20'000, true},
      Writer{"dxf", ".dxf", write_dxf, 100'000, true},
      Writer{"stl", ".mould0.stl", write_lower_mould, 350'000, true},
      Writer{"stl", ".mould1.stl", write_upper_mould, 10'000, true, true},
      Writer{"spice", ".cir", plain<write_spice>, 200, true},
  };
  return table;
}

}  // namespace netlist
