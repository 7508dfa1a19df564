// Cuts delimited text, or a Markdown table, into cells.
#include <algorithm>
#include <array>
#include <utility>

#include "synth/tables/cells/sheet.h"

namespace synth {
namespace {

/// What Markdown shows for its marks and tags.
constexpr auto markup = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"`", ""},      {"<b>", ""},      {"</b>", ""},    {"<i>", ""},    {"</i>", ""},
     {"<sub>", ""},  {"</sub>", ""},   {"<sup>", "^"},  {"</sup>", ""}, {"<br>", " "},
     {"<br/>", " "}, {"<br />", " "},  {"&nbsp;", " "}, {"&amp;", "&"}, {"&micro;", "µ"},
     {"&mu;", "µ"},  {"&times;", "×"}, {"\\_", "_"},    {"\\*", "*"},   {"\\%", "%"}});

/// The line under the header of a Markdown table.
bool is_rule(std::string_view line) {
  return line.find_first_not_of("|-:+= ") == std::string_view::npos &&
         line.find('-') != std::string_view::npos &&
         (line.starts_with('|') || line.find("--") != std::string_view::npos);
}

std::string_view line_at(std::string_view text, std::size_t at) {
  return at < text.size() ? trimmed(text.substr(at, text.find('\n', at) - at)) : "";
}

std::string without_markup(std::string text) {
  for (const auto& [mark, plain] : markup) text = replaced(text, mark, plain);
  if (text.find("**") != text.rfind("**")) text = replaced(text, "**", "");
  if (text.size() > 2 && text.find_first_of("*_") == 0 && text.back() == text[0]) {
    text = text.substr(1, text.size() - 2);
  }
  const std::size_t link = text.starts_with('[') ? text.find("](") : std::string::npos;
  if (link != std::string::npos) text.erase(link, text.find(')', link) + 1 - link).erase(0, 1);
  // Stars after a cell point to a footnote.
  return std::string(trimmed(text.substr(0, text.find_last_not_of('*') + 1)));
}

/// Moves `at` to the end of the cell that starts there.
Cell take_cell(const Source& source, char separator, std::size_t& at) {
  const std::string_view text = source.text;
  while (at < text.size() && text[at] == ' ') ++at;
  Cell cell{"", {&source, at}};
  const bool quoted = text.substr(at).starts_with('"');
  bool broken = false;
  while (quoted && text.substr(at).starts_with('"')) {
    const std::size_t close = text.find('"', at + 1);
    broken = close == std::string_view::npos;
    if (broken) break;
    if (at > cell.place.offset) cell.text += '"';
    cell.text += text.substr(at + 1, close - at - 1);
    at = close + 1;
  }
  const std::size_t end =
      std::min(text.find_first_of(std::string{separator, '\n'}, at), text.size());
  const std::string_view rest = trimmed(text.substr(at, end - at));
  if (broken || (quoted && !rest.empty())) {
    cell.fault = "the quotes of this cell do not pair up; close them, and double any within it";
  }
  cell.text = std::string(trimmed(cell.text)) + std::string(rest);
  std::ranges::replace_if(cell.text, is_blank, ' ');
  at = end;
  return cell;
}

Row take_row(const Source& source, char separator, std::size_t& at) {
  constexpr std::size_t most_cells = 20'000;  // more than a spreadsheet's row has
  Row row;
  do {
    Cell cell = take_cell(source, separator, at);
    if (row.size() < most_cells) row.emplace_back();
    if (row.size() < most_cells || cell.is_filled()) row.back() = std::move(cell);
  } while (source.text[at++] == separator);
  return row;
}

}  // namespace

Sheet read_delimited(const Source& source, char separator, std::size_t most_rows) {
  constexpr std::size_t most_remarks = 100;
  Sheet sheet{{}, {}, separator};
  std::size_t cells = 0;
  std::size_t width = 0;
  for (std::size_t at = 0; at < source.text.size() && sheet.rows.size() < most_rows;) {
    const std::string_view line = line_at(source.text, at);
    Row row = take_row(source, separator, at);
    const bool has_bars = separator == '|' && row.size() > 1;
    const std::size_t all_cells = row.size();
    // A drawn grid has a rule such as "+--+" under every row.
    const std::string_view next = has_bars ? line_at(source.text, at) : "";
    const bool is_header = is_rule(next) && !next.starts_with("+-") && !is_rule(line);
    const bool is_markdown = is_header || !sheet.headers.empty();
    if (is_markdown && line.starts_with('|')) row.erase(row.begin());
    for (Cell& cell : row) {
      if (is_markdown) cell.text = without_markup(cell.text);
    }
    while (!row.empty() && row.back().text.empty()) row.pop_back();
    if (row.empty() || (separator == '|' && is_rule(line))) continue;
    const bool is_comment = row[0].text.starts_with("# ") || row[0].text.starts_with("```");
    if (is_markdown ? !has_bars : row.size() == 1 && is_comment) {
      if (sheet.remarks.size() < most_remarks) sheet.remarks.push_back(std::move(row));
      continue;
    }
    require_table_size(sheet.rows.size(), cells += row.size(), row[0].place);
    sheet.is_even &= !has_bars && (sheet.rows.empty() || all_cells == width);
    width = all_cells;
    if (is_header) sheet.headers.push_back(sheet.rows.size());
    sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

}  // namespace synth
