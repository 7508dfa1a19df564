#include <algorithm>
#include <utility>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/summary.h"
#include "netlist/io/reading/document.h"
#include "netlist/io/reading/reader.h"
#include "netlist/physics/droplets.h"
#include "netlist/text/printer.h"

namespace netlist {

void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream) {
  const Netlist& chip = file.chip;
  std::vector<std::pair<Span, std::string>> edits;
  const auto set = [&](Span span, const Rational& value) {
    if (read_exact(text.substr(span.offset, span.size)) == value) return;
    edits.emplace_back(span, mixgraph::plain_text(value));
  };
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    if (part.kind != Kind::dispenser) continue;
    set(file.releases.at(c), chip.footprint(part).release_ms);
    if (chip.is<Routed>()) set(file.pressures.at(c), chip.routed().pressures_pa[c]);
  }
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    set(file.lengths.at(c), chip.channels[c].length);
    set(file.widths.at(c), chip.layout().tracks[c].width);
  }
  if (const auto resistance = mixer_resistance(chip); resistance && file.lacks_resistance) {
    edits.emplace_back(Span{file.timing.offset + 1, 0},
                       "\"mixer_resistance_um\": " + std::to_string(*resistance) + ", ");
    if (file.may_get_technology) {
      // Balance rests on keys that the file did not state.
      edits.emplace_back(Span{file.timing.offset + file.timing.size, 0},
                         ",\n\"technology\": " + json_text([&](JsonWriter& out) {
                           write_technology(chip, out);
                         }) + ",\"assumed\": " +
                             json_text([&](JsonWriter& out) { out.value(assumed_keys(chip)); }));
    }
  }
  Figures figures;
  add_layout_figures(chip, figures);
  if (file.stated_summary && is_simulated(chip)) figures.runs = runs_within_budget(chip);
  for (const WriteFigures write : {write_layout_figures, write_simulated_figures}) {
    for (auto& [key, value] : stale_figures(file.summary, chip, figures, write)) {
      edits.emplace_back(file.summary.at(key).span, std::move(value));
    }
  }
  std::ranges::sort(edits, {}, [](const auto& edit) { return edit.first.offset; });
  Printer out(stream);
  std::size_t done = 0;
  for (const auto& [span, value] : edits) {
    out.write(text.substr(done, span.offset - done));
    out.write(value);
    done = span.offset + span.size;
  }
  out.write(text.substr(done));
}

}  // namespace netlist
