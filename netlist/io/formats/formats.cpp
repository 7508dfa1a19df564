#include "netlist/io/formats/formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "netlist/io/boards/frames.h"
#include "netlist/io/boards/opendrop.h"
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
  switch (needs) {
    case Needs::routes:
      return is_routed(chip);
    case Needs::vias:
      return is_routed(chip) && std::ranges::count(chip.channels, 1, &Channel::layer) > 0;
    case Needs::run:
      return chip.run.has_value();
    case Needs::opendrop:
      return chip.run && !chip.board->preset.empty();
    case Needs::device:
      return chip.run && !chip.board->device.empty();
    default:
      return true;
  }
}

std::string Writer::ending_of(std::size_t file) const {
  return fmt::format(fmt::runtime(ending), fmt::format("{:02}", file + 1));
}

std::vector<ChipFile> Writer::files(const Netlist& chip, const WriteOptions& options) const {
  validate(options);
  if (!applies_to(chip)) {
    throw std::invalid_argument(fmt::format("this chip has no file {}", ending_of(0)));
  }
  if (needs != Needs::opendrop) {
    return {
        [&chip, options, write = function](std::ostream& stream) { write(chip, options, stream); }};
  }
  std::vector<ChipFile> files(opendrop_file_ends(chip).size());
  for (std::size_t f = 0; f < files.size(); ++f) {
    files[f] = [&chip, f](std::ostream& stream) { write_opendrop(chip, f, stream); };
  }
  return files;
}

std::span<const Writer> writers() {
  static constexpr std::array table = {
      Writer{"netlist", ".netlist.json", plain<write_native>, 800},
      Writer{"parchmint", ".parchmint.json", plain<write_parchmint>, 8000, Needs::layout},
      Writer{"mint", ".mint", plain<write_mint>, 1200, Needs::layout},
      Writer{"mfsim", ".mfsim.txt", plain<write_mfsim_assay>, 120},
      Writer{"mfsim", ".mfsim-arch.txt", plain<write_mfsim_architecture>, 10},
      Writer{"dot", ".dot", plain<write_dot>, 150},
      Writer{"svg", ".svg", plain<write_svg>, 2000},
      Writer{"html", ".html", plain<write_html>, 3000},
      Writer{"csv", ".csv", plain<write_csv>, 20},
      Writer{"gds", ".gds", write_gds, 20'000, Needs::routes},
      Writer{"dxf", ".dxf", write_dxf, 100'000, Needs::routes},
      Writer{"stl", ".mould0.stl", write_lower_mould, 350'000, Needs::routes},
      Writer{"stl", ".mould1.stl", write_upper_mould, 10'000, Needs::vias},
      Writer{"spice", ".cir", plain<write_spice>, 200, Needs::routes},
      Writer{"frames", ".frames.json", plain<write_frames>, 2000, Needs::run},
      Writer{"opendrop", ".opendrop.{}.json", nullptr, 5000, Needs::opendrop},
      Writer{"microdrop", ".microdrop.json", plain<write_microdrop>, 8000, Needs::device},
  };
  return table;
}

}  // namespace netlist
