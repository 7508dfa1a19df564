#include "synth/tables/csv.h"

#include <algorithm>

#include "synth/text/words.h"

namespace synth {
namespace {

/// A comment, or the fence around a table that was pasted from Markdown.
bool is_remark(std::string_view text) { return text.starts_with("# ") || text.starts_with("```"); }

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
    if (row.size() != 1 || !is_remark(row[0].text)) continue;
    if (remarks_.size() < max_remarks) remarks_.push_back(row);
    row.clear();
  }
  return row;
}

}  // namespace synth
