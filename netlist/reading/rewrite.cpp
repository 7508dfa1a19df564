#include <algorithm>
#include <utility>

#include "netlist/figures.h"
#include "netlist/formats/text.h"
#include "netlist/reading/reader.h"

namespace netlist {

void write_retimed(std::string_view text, const NetlistFile& file, std::ostream& stream) {
  const Netlist& chip = file.chip;
  std::vector<std::pair<Span, std::string>> edits;
  const auto set = [&](Span span, const Rational& value) {
    const JsonValue old{
        JsonValue::Type::number, span, "", std::string(text.substr(span.offset, span.size)), {}};
    if (old.number() != value) edits.emplace_back(span, mixgraph::plain_text(value));
  };
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind == Kind::dispenser) {
      set(file.releases[c], chip.components[c].release_ms);
    }
  }
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    set(file.lengths[c], chip.channels[c].length);
  }
  const Totals totals = totals_of(chip);
  for (const auto& [key, span] : file.summary) {
    if (key == "channel_um") set(span, totals.channel_um);
    if (key == "layer_1_channels") set(span, totals.layer_one_channels);
    if (key == "run_ms") set(span, totals.run_ms);
  }
  std::ranges::sort(edits, {}, [](const auto& edit) { return edit.first.offset; });
  Text out(stream);
  std::size_t done = 0;
  for (const auto& [span, value] : edits) {
    out.print("{}{}", text.substr(done, span.offset - done), value);
    done = span.offset + span.size;
  }
  out.write(text.substr(done));
}

}  // namespace netlist
