#include "synth/text/diagnostics.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "netlist/text/unicode.h"
#include "synth/limits.h"
#include "synth/text/words.h"

namespace synth {
namespace {

/// The bytes that are shown on each side of a place, so that an excerpt fits a wide terminal.
constexpr std::size_t excerpt_reach = 70;

/// The part of a line around byte `at`, over a mark.
std::string excerpt(std::string_view line, std::size_t at) {
  std::size_t first = at > excerpt_reach ? at - excerpt_reach : 0;
  std::size_t last = std::min(line.size(), at + excerpt_reach);
  while (first < at && is_continuation(line[first])) ++first;
  while (last < line.size() && is_continuation(line[last])) ++last;
  const std::string before = (first > 0 ? "…" : "") + std::string(line.substr(first, at - first));
  std::string shown =
      before + std::string(line.substr(at, last - at)) + (last < line.size() ? "…" : "");
  std::ranges::replace_if(shown, is_unprintable, ' ');
  return shown + "\n" + std::string(netlist::width_of(before), ' ') + "^";
}

/// As a spreadsheet names a column that is counted from 1.
std::string column_letters(std::size_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  }
  return letters;
}

/// Counts lines and columns as it moves forward through a source.
class Cursor {
 public:
  /// `place` must not be before the last one.
  Diagnostic move_to(Place place) {
    const std::string_view text = place.source->text;
    std::size_t offset = std::min(place.offset, text.size());
    if (offset == text.size() && text.ends_with('\n')) --offset;
    while (offset > 0 && offset < text.size() && is_continuation(text[offset])) --offset;
    std::string_view passed = text.substr(offset_, offset - offset_);
    if (const std::size_t last = passed.rfind('\n'); last != std::string_view::npos) {
      line_ += static_cast<std::size_t>(std::ranges::count(passed, '\n'));
      line_start_ = offset_ + last + 1;
      column_ = 1;
      passed.remove_prefix(last + 1);
    }
    column_ +=
        passed.size() - static_cast<std::size_t>(std::ranges::count_if(passed, is_continuation));
    offset_ = offset;
    const std::size_t ahead = text.substr(offset, 2 * excerpt_reach).find('\n');
    const std::size_t at = offset - line_start_;
    const std::string_view line = text.substr(line_start_, at + std::min(ahead, 2 * excerpt_reach));
    return {place.source->name, line_, column_, "", excerpt(line, at)};
  }

 private:
  std::size_t offset_ = 0;
  std::size_t line_start_ = 0;
  std::size_t line_ = 1;
  std::size_t column_ = 1;
};

}  // namespace

Diagnostic diagnostic_at(Place place, std::string message) {
  Diagnostic found = Cursor().move_to(place);
  found.message = std::move(message);
  if (place.source->sheet.empty()) return found;
  const std::string_view before = std::string_view(place.source->text).substr(0, place.offset);
  found.column =
      1 + static_cast<std::size_t>(std::ranges::count(before.substr(before.rfind('\n') + 1), '\t'));
  found.message = fmt::format("cell {}{} of sheet {}: {}", column_letters(found.column), found.line,
                              quote(place.source->sheet), found.message);
  return found;
}

std::vector<Diagnostic> diagnostics_at(const std::vector<Place>& places) {
  std::vector<std::size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return places[i].offset; });
  std::vector<Diagnostic> found(places.size());
  Cursor cursor;
  for (const std::size_t i : order) found[i] = cursor.move_to(places[i]);
  return found;
}

void Diagnostics::error(Place place, std::string message) {
  Diagnostic found = diagnostic_at(place, std::move(message));
  const auto key = [](const Diagnostic& d) {
    return std::tie(d.file, d.line, d.column, d.message);
  };
  // A value behind an alias, or a tolerance that many targets share, is read many times.
  if (std::ranges::any_of(errors_, [&](const Diagnostic& d) { return key(d) == key(found); })) {
    if (++repeats_ == 10 * most_errors) stop_on_errors();
    return;
  }
  if (errors_.size() + 1 == most_errors) {
    found.message += fmt::format(" (stopped after {} errors)", most_errors);
  }
  errors_.push_back(std::move(found));
  if (errors_.size() == most_errors) stop_on_errors();
}

void Diagnostics::fatal(Place place, std::string message) {
  errors_.push_back(diagnostic_at(place, std::move(message)));
  raise();
}

void Diagnostics::stop_on_errors() {
  if (has_errors()) raise();
}

void Diagnostics::raise() {
  std::ranges::stable_sort(errors_, {},
                           [](const Diagnostic& d) { return std::tie(d.file, d.line, d.column); });
  throw BadInput(std::move(errors_));
}

void Diagnostics::notice(const std::string& kind, std::string sentence) {
  auto same = std::ranges::find(notices_, kind, &Kind::name);
  if (same == notices_.end()) same = notices_.insert(same, {kind, {}, 0});
  if (std::ranges::count(same->sentences, sentence) > 0) return;
  if (same->sentences.size() < 3) {
    same->sentences.push_back(std::move(sentence));
  } else {
    ++same->others;
  }
}

std::vector<std::string> Diagnostics::notices() const {
  std::vector<std::string> all;
  for (const Kind& kind : notices_) {
    all.insert(all.end(), kind.sentences.begin(), kind.sentences.end());
    if (kind.others > 0) all.back() += fmt::format(" The same goes for {} more.", kind.others);
  }
  return all;
}

Source text_source(std::string name, std::string bytes, Diagnostics& diagnostics) {
  const bool workbook = is_workbook(bytes);
  Decoded decoded = decode(std::move(bytes));
  Source source{std::move(name), with_plain_spaces(std::move(decoded.text)), &diagnostics};
  if (workbook) {
    source.text.clear();
    diagnostics.fatal({&source, 0},
                      "this is a workbook or another packed file, and not text; a spec may name a "
                      "workbook, as 'targets: {file: plate.xlsx}'");
  }
  const auto control = std::ranges::find_if(
      source.text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; });
  if (control != source.text.end()) {
    diagnostics.fatal({&source, static_cast<std::size_t>(control - source.text.begin())},
                      fmt::format("this is not text: it has the control character {:#04x}; save it "
                                  "as plain text in UTF-8",
                                  static_cast<int>(*control)));
  }
  if (decoded.guessed) {
    diagnostics.notice("encoding", "{} is not UTF-8, and was read as Windows-1252.",
                       quote(std::filesystem::path(source.name).filename().string()));
  }
  return source;
}

}  // namespace synth
