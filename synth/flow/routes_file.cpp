// The file of `--routes`: DEF, ParchMint or a table.
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/reading/routes.h"
#include "synth/flow/netlist_file.h"
#include "synth/limits.h"
#include "synth/quantity/quantity.h"
#include "synth/saved.h"
#include "synth/tables/cells/sheet.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

void take_table(const Source& source, netlist::RouteTaker& taker) {
  const std::size_t first_separator = source.text.find_first_of(",;\t");
  const char separator = first_separator == std::string::npos ? ',' : source.text[first_separator];
  const Sheet sheet = read_delimited(source, separator, most_values);
  const auto column = [&](std::string_view heading) -> std::optional<std::size_t> {
    for (std::size_t c = 0; !sheet.rows.empty() && c < sheet.rows[0].size(); ++c) {
      if (key_form(sheet.rows[0][c].text) == heading) return c;
    }
    return std::nullopt;
  };
  const auto name = column("channel");
  const auto length = column("length_um");
  const auto width = column("width_um");
  if (!name || !length) {
    throw netlist::ReadError(0,
                             "routes are a DEF file, ParchMint, or a table that starts with the "
                             "headings 'channel,length_um' and perhaps 'width_um'");
  }
  for (const Cell& heading : sheet.rows[0]) {
    if (!key_form(heading.text).starts_with("width") || width) continue;
    throw netlist::ReadError(heading.place.offset, "a column of widths is headed 'width_um'");
  }
  for (const Row& row : std::span(sheet.rows).subspan(1)) {
    const auto measure = [&](std::optional<std::size_t> at) -> std::optional<double> {
      if (!at || *at >= row.size() || !row[*at].is_filled()) return std::nullopt;
      const Node node{Node::Type::text,
                      separator == ',' ? DecimalMark::point : DecimalMark::unknown, row[*at].place,
                      row[*at].text};
      return read_measure(node, sheet.rows[0][*at].text, Dimension::length_um).get_d();
    };
    attempt([&] {
      if (row.size() > sheet.rows[0].size()) row.back().refuse("{} stands under no heading");
      const std::optional<double> own = measure(length);
      if (!own || *name >= row.size()) {
        row[0].refuse("the row of {} needs a channel and its length");
      }
      const std::size_t offset = row[*name].place.offset;
      taker.take(taker.channel_named(row[*name].text, offset), offset, *own, measure(width));
    });
  }
  source.diagnostics->stop_on_errors();
}

/// DEF starts with a comment or one of these.
bool is_def(std::string_view text) {
  while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  return std::ranges::any_of(
      Words{"VERSION", "DESIGN", "DIVIDERCHAR", "BUSBITCHARS", "NAMESCASESENSITIVE", "UNITS"},
      [&](std::string_view word) { return text.starts_with(word); });
}

}  // namespace

std::vector<std::string> parse_routes(std::string name, std::string bytes, netlist::Netlist& chip) {
  Diagnostics diagnostics;
  const Source source{std::move(name), decode(std::move(bytes)).text, &diagnostics};
  if (!chip.is<netlist::Placed>()) {
    throw BadInput(source.name,
                   "routes are for a placed chip, and this netlist has its own, or is on a board");
  }
  netlist::RouteTaker taker(chip);
  read_within(source, [&] {
    if (trimmed(source.text).starts_with('{')) {
      taker.take_parchmint(source.text);
    } else if (is_def(trimmed(source.text))) {
      taker.take_def(source.text);
    } else {
      take_table(source, taker);
    }
  });
  const std::vector<std::string> left = taker.ids_left();
  if (left.size() == chip.channels.size()) {
    throw BadInput(source.name,
                   "this file has no route for any channel; give the one that the router wrote");
  }
  if (left.empty()) return {};
  return {
      fmt::format("{} has no route for {} of {} channels, which keep their planned lengths: {}.",
                  quote(source.name), left.size(), chip.channels.size(), netlist::some_of(left))};
}

std::vector<std::string> take_routes(const std::filesystem::path& path, netlist::Netlist& chip) {
  validate(chip);
  return parse_routes(input_name(path), read_input(path, most_netlist_bytes), chip);
}

}  // namespace synth
