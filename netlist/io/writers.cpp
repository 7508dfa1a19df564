#include "netlist/io/writers.h"

#include <fmt/core.h>

#include <array>
#include <type_traits>

#include "netlist/io/formats/formats.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/io/report/sections.h"

namespace netlist {
namespace {

/// Gives a writer what it takes.
template <auto write>
void by(const Netlist& chip, const Figures& figures, const WriteOptions& options,
        std::ostream& stream) {
  if constexpr (std::is_invocable_v<decltype(write), Netlist, Figures, std::ostream&>) {
    write(chip, figures, stream);
  } else if constexpr (std::is_invocable_v<decltype(write), Netlist, WriteOptions, std::ostream&>) {
    write(chip, options, stream);
  } else {
    write(chip, stream);
  }
}

template <Length layer>
void mould(const Netlist& chip, const WriteOptions& options, std::ostream& stream) {
  write_mould(chip, layer, options, stream);
}

bool has(const Netlist& chip, Needs needs) {
  switch (needs) {
    case Needs::layout:
      return !chip.is<OnBoard>();
    case Needs::routes:
    case Needs::mould:
      return chip.is<Routed>();
    case Needs::vias:
      return chip.is<Routed>() && chip.layout().upper_tracks() > 0;
    case Needs::run:
      return chip.is<OnBoard>();
    case Needs::opendrop:
      return chip.is<OnBoard>() && !chip.board().preset.empty() && controller_rate(chip.board());
    case Needs::device:
      return chip.is<OnBoard>() && !chip.board().device.empty();
    default:
      return true;
  }
}

}  // namespace

std::string Writer::ending_of(std::size_t file) const {
  return fmt::format(fmt::runtime(ending), fmt::format("{:02}", file + 1));
}

std::vector<ChipFile> Writer::files(const Netlist& chip, const Figures& figures,
                                    const WriteOptions& options) const {
  validate(options);
  if (!has(chip, needs)) return {};
  if (is_mould() && chip.technology().has_cells()) throw Unwritable("a mould cannot hold a cell");
  if (needs != Needs::opendrop) {
    return {[&chip, &figures, options, write = function](std::ostream& stream) {
      write(chip, figures, options, stream);
    }};
  }
  const Bench& bench = *figures.run;
  if (!bench.has_files) {
    throw Unwritable(
        "the board is never at rest for as long as OpenDrop's controller has frames; lower "
        "'reservoir_droplets', or use 'mixsynth play'");
  }
  std::vector<ChipFile> files(bench.halts.size());
  for (std::size_t f = 0; f < files.size(); ++f) {
    files[f] = [&chip, &bench, f](std::ostream& stream) { write_opendrop(chip, bench, f, stream); };
  }
  return files;
}

std::span<const Writer> writers() {
  static constexpr std::array table = {
      Writer{"netlist", ".netlist.json", by<write_native>, 800},
      Writer{"parchmint", ".parchmint.json", by<write_parchmint>, 8000, Needs::layout},
      Writer{"mint", ".mint", by<write_mint>, 1200, Needs::layout},
      Writer{"lef", ".lef", by<write_lef>, 1, Needs::layout, "# mixsynth"},
      Writer{"def", ".def", by<write_def>, 400, Needs::layout, "# mixsynth"},
      Writer{"mfsim", ".mfsim.txt", by<write_mfsim_assay>, 120},
      Writer{"mfsim", ".mfsim-arch.txt", by<write_mfsim_architecture>, 10},
      Writer{"dot", ".dot", by<write_dot>, 150, Needs::graph, "digraph mixing"},
      Writer{"svg", ".svg", by<write_svg>, 2000, Needs::graph, R"(2000/svg" class=")"},
      Writer{"html", ".html", by<write_html>, 3000, Needs::graph,
             R"(<html lang="en"><head><meta charset="utf-8">)"},
      Writer{"csv", ".csv", by<write_csv>, 20, Needs::graph, "reservoir,target,"},
      Writer{"gds", ".gds", by<write_gds>, 20'000, Needs::routes},
      Writer{"dxf", ".dxf", by<write_dxf>, 100'000, Needs::routes},
      Writer{"stl", ".mould0.stl", by<mould<0>>, 350'000, Needs::mould},
      Writer{"stl", ".mould1.stl", by<mould<1>>, 10'000, Needs::vias},
      Writer{"spice", ".cir", by<write_spice>, 200, Needs::routes, "* mixsynth"},
      Writer{"frames", ".frames.json", by<write_frames>, 2000, Needs::run},
      Writer{"opendrop", ".opendrop.{}.json", nullptr, 5000, Needs::opendrop},
      Writer{"microdrop", ".microdrop.json", by<write_microdrop>, 8000, Needs::device},
  };
  return table;
}

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names;
  for (const Writer& writer : writers()) {
    if (names.empty() || names.back() != writer.format) names.push_back(writer.format);
  }
  return names;
}

}  // namespace netlist
