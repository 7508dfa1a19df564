#include "synth/cli/text.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using netlist::width_of;

constexpr std::size_t paragraph_columns = 100;

/// C0 and C1 controls, and those that reverse the direction of what follows them.
bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x202A && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

std::string visible(std::string_view text) {
  return netlist::rewritten(text,
                            [](char32_t c) { return is_control(c) ? netlist::escape_of(c) : ""; });
}

std::string line(std::string_view text) { return visible(text) + '\n'; }

std::string paragraph(std::string_view text) {
  const std::string shown = visible(text);
  std::string lines;
  std::size_t used = 0;
  for (const std::string_view word : split(shown, ' ')) {
    const bool fits = used + 1 + width_of(word) <= paragraph_columns;
    if (used > 0) lines += fits ? ' ' : '\n';
    used = (used > 0 && fits ? used + 1 : 0) + width_of(word);
    lines += word;
  }
  return lines + '\n';
}

std::string paragraphs(const std::vector<std::string>& texts) {
  return netlist::joined(texts, "", paragraph);
}

std::string table_text(Rows rows) {
  std::vector<std::size_t> widths;
  for (auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) {
      row[c] = visible(row[c]);
      if (c + 1 < row.size()) widths[c] = std::max(widths[c], width_of(row[c]));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string cells;
    for (std::size_t c = 0; c < row.size(); ++c) {
      cells +=
          "  " + row[c] + std::string(c + 1 < row.size() ? widths[c] - width_of(row[c]) : 0, ' ');
    }
    text += cells.substr(0, cells.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

bool has_room(Rows& rows, std::size_t left, std::string_view option) {
  if (rows.size() <= most_rows) return true;
  rows.push_back({fmt::format("and {} more; {} lists them all", left, option)});
  return false;
}

std::string error_text(const Diagnostic& error) {
  const std::string file = error.file.empty() ? "mixsynth" : error.file;
  if (error.excerpt.empty()) return visible(fmt::format("{}: error: {}", file, error.message));
  std::string text =
      visible(fmt::format("{}:{}:{}: error: {}", file, error.line, error.column, error.message));
  // The mark under the line counts characters, so here each control becomes one space.
  for (std::string_view rest = error.excerpt; !rest.empty();) {
    const std::string_view shown = rest.substr(0, rest.find('\n'));
    text += "\n    " + netlist::printable(shown);
    rest.remove_prefix(std::min(rest.size(), shown.size() + 1));
  }
  return text;
}

}  // namespace synth
