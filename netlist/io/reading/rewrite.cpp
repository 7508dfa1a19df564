#include <map>
#include <utility>

#include "netlist/io/formats/formats.h"
#include "netlist/io/reading/reader.h"
#include "netlist/io/reading/sections.h"
#include "netlist/physics/droplets.h"

namespace netlist {

void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream) {
  const Netlist& chip = file.chip;
  const JsonValue root(text);
  // By where each starts: how many bytes go, and what takes their place.
  std::map<std::size_t, std::pair<std::size_t, std::string>> edits;
  const auto set = [&](const JsonValue& stated, const Rational& value) {
    if (stated.number() == value) return;
    edits[stated.offset] = {stated.json.size(), mixgraph::plain_text(value)};
  };
  std::size_t c = 0;
  root["components"].for_each([&](const JsonValue& item) {
    if (chip.components[c].kind == Kind::dispenser) {
      set(item["release_ms"], chip.layout().footprints[c].release_ms);
      if (chip.is<Routed>()) set(item["pressure_pa"], chip.routed().pressures_pa[c]);
    }
    ++c;
  });
  c = 0;
  root["channels"].for_each([&](const JsonValue& item) {
    set(item["length"], chip.channels[c].length);
    set(item["width"], chip.layout().tracks[c++].width);
  });
  const JsonValue& timing = root["timing"];
  if (const auto resistance = mixer_resistance(chip);
      resistance && !timing["mixer_resistance_um"]) {
    edits[timing.offset + 1].second = fmt::format("\"mixer_resistance_um\": {}, ", *resistance);
    // Balance rests on keys that the file did not state. They must make no other tool's key ours.
    if (!file.has_routes && !root["technology"] && !root["targets"] && !root["assumed"]) {
      edits[timing.offset + timing.json.size()].second =
          fmt::format(",\n\"technology\": {},\"assumed\": {}",
                      json_text([&](JsonWriter& out) { write_technology(chip, out); }),
                      json_text([&](JsonWriter& out) { out.value(assumed_keys(chip)); }));
    }
  }
  Figures figures;
  add_layout_figures(chip, figures);
  if (file.stated_summary && is_simulated(chip)) figures.runs = runs_within_budget(chip);
  for (auto& [stated, value] : stale_figures(root["summary"], chip, figures)) {
    edits[stated->offset] = {stated->json.size(), std::move(value)};
  }
  std::size_t done = 0;
  for (const auto& [offset, edit] : edits) {
    stream << text.substr(done, offset - done) << edit.second;
    done = offset + edit.first;
  }
  stream << text.substr(done);
}

}  // namespace netlist
