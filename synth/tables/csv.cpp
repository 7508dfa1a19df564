#include "synth/tables/csv.h"

#include <algorithm>

#include "synth/text/words.h"

namespace synth {
namespace {

/// A comment, or the fence around a table that was pasted from Markdown.
bool is_remark(std::string_view text) { return text.starts_with("# ") || text.starts_with("```"); }

/// The line under the header of a Markdown table.
bool is_rule(std::string_view line) {
  return line.find_first_not_of("|-:+ ") == std::string_view::npos &&
         line.find('-') != std::string_view::npos &&
         (line.starts_with('|') || line.find("--") != std::string_view::npos);
}

std::string_view line_at(std::string_view text, std::size_t at) {
  return trimmed(text.substr(at, text.find('\n', at) - at));
}

/// Markdown has a bar before the first cell, and marks bold and code around a cell.
void strip_markdown(Row& row) {
  if (!row.empty() && row[0].text.empty()) row.erase(row.begin());
  for (Cell& cell : row) {
    for (const std::string_view mark : {"**", "`"}) {
      if (cell.text.size() > 2 * mark.size() && cell.text.starts_with(mark) &&
          cell.text.ends_with(mark)) {
        cell.text = cell.text.substr(mark.size(), cell.text.size() - 2 * mark.size());
      }
    }
  }
}

}  // namespace

Cell RowReader::cell() {
  const std::string_view text = source_.text;
  const auto end_of_cell = [&] {
    return std::min(text.find_first_of(std::string{separator_, '\n'}, at_), text.size());
  };
  while (at_ < text.size() && text[at_] == ' ') ++at_;
  Cell cell{"", {&source_, at_}};
  const bool quoted = text.substr(at_).starts_with('"');
  bool broken = false;
  while (quoted && !broken && text.substr(at_).starts_with('"')) {
    const std::size_t close = text.find('"', at_ + 1);
    broken = close == std::string_view::npos;
    if (broken) break;
    if (at_ > cell.place.offset) cell.text += '"';
    cell.text += text.substr(at_ + 1, close - at_ - 1);
    at_ = close + 1;
  }
  const std::size_t end = end_of_cell();
  const std::string_view rest = trimmed(text.substr(at_, end - at_));
  if (broken || (quoted && !rest.empty())) {
    cell.fault = "the quotes of this cell do not pair up; close them, and double any within it";
  }
  cell.text = std::string(trimmed(cell.text)) + std::string(rest);
  std::ranges::replace_if(cell.text, is_blank, ' ');
  at_ = end;
  return cell;
}

Row RowReader::next() {
  constexpr std::size_t max_columns = 20'000;  // more than a spreadsheet has
  constexpr std::size_t max_remarks = 100;
  const std::string& text = source_.text;
  Row row;
  while (row.empty() && at_ < text.size()) {
    const std::string_view line = line_at(text, at_);
    for (bool more = true; more; ++at_) {
      Cell read = cell();
      if (row.size() < max_columns) {
        row.push_back(std::move(read));
      } else if (!read.text.empty()) {
        row.back() = std::move(read);
      }
      more = at_ < text.size() && text[at_] == separator_;
    }
    while (!row.empty() && row.back().text.empty()) row.pop_back();
    if (separator_ == '|' && is_rule(line)) row.clear();
    if (separator_ == '|' && at_ < text.size() && is_rule(line_at(text, at_))) is_markdown_ = true;
    if (is_markdown_ && line.starts_with('|')) strip_markdown(row);
    if (row.size() != 1 || !is_remark(row[0].text)) continue;
    if (remarks_.size() < max_remarks) remarks_.push_back(row);
    row.clear();
  }
  return row;
}

}  // namespace synth
