#include "synth/yaml/node.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "synth/limits.h"
#include "synth/text/words.h"

namespace synth {
namespace {

/// True for a line that starts with "key:" or "- ", which a quote has hardly been meant to run
/// into.
bool looks_like_structure(std::string_view line) {
  line = trimmed(line);
  const auto word =
      std::ranges::find_if(line, [](char c) { return !is_letter(c) && c != '_' && c != '"'; });
  return line.starts_with("- ") || (word != line.end() && *word == ':');
}

class Proofreader {
 public:
  explicit Proofreader(Source& source)
      : source_(source), original_(std::exchange(source.text, {})), rest_(original_) {}

  std::optional<Place> run() {
    start_line();
    while (!rest_.empty()) step();
    for (const std::size_t tab : tabs_) {
      Place{&source_, tab}.report("YAML cannot be indented with a tab; use spaces");
    }
    source_.diagnostics->stop_on_errors();
    if (open_.empty()) return std::nullopt;
    return Place{&source_, open_.back()};
  }

 private:
  void copy(std::size_t size) {
    source_.text += rest_.substr(0, size);
    rest_.remove_prefix(std::min(size, rest_.size()));
  }

  [[nodiscard]] bool blank_at(std::size_t at) const {
    return at >= rest_.size() || is_blank(rest_[at]);
  }

  [[noreturn]] void refuse(std::size_t offset, std::string message) {
    copy(std::string_view::npos);
    source_.diagnostics->fatal({&source_, offset}, std::move(message));
  }

  void start_line() {
    const std::size_t indent = leading(rest_, " \t");
    const std::size_t tab = rest_.substr(0, indent).find('\t');
    if (tab != std::string_view::npos && open_.empty() && !blank_at(indent) &&
        rest_[indent] != '#') {
      tabs_.push_back(source_.text.size() + tab);
    }
    source_.text.append(indent, ' ');
    rest_.remove_prefix(indent);
    at_start_ |= open_.empty();
    // The fence around a spec that was pasted from Markdown.
    if (indent == 0 && eat(rest_, "```")) {
      source_.text += "###";
      copy(rest_.find('\n'));
    }
    if (eat(rest_, "– ") || eat(rest_, "— ") || eat(rest_, "• ")) source_.text += "- ";
  }

  void step() {
    const char c = rest_[0];
    const bool in_flow = !open_.empty();
    if (c == '\n') {
      copy(1);
      start_line();
    } else if (is_blank(c)) {
      copy(1);
    } else if (c == '#' && (source_.text.empty() || is_blank(source_.text.back()))) {
      copy(rest_.find('\n'));
    } else if (at_start_ && (c == '"' || c == '\'')) {
      quoted(c);
    } else if (at_start_ && (c == '&' || c == '!')) {
      copy(rest_.find_first_of(" \n,]}"));
    } else if (!at_start_ || !(curly({"“", "„", "”"}, '"') || curly({"‘", "‚", "’"}, '\''))) {
      punctuation(c, in_flow);
    }
  }

  void punctuation(char c, bool in_flow) {
    const bool opens = (c == '[' || c == '{') && (at_start_ || in_flow);
    const bool after_quote = !source_.text.empty() && source_.text.back() == '"';
    if (opens) open_.push_back(source_.text.size());
    if (in_flow && c == (source_.text[open_.back()] == '[' ? ']' : '}')) open_.pop_back();
    at_start_ = opens || (c == ',' && in_flow) ||
                (c == ':' && (blank_at(1) || (in_flow && after_quote))) ||
                (at_start_ && (c == '-' || c == '?') && blank_at(1));
    // The parser may hold every token of a bracketed document before it reports the first.
    if (at_start_ && ++tokens_ > most_values) {
      refuse(
          source_.text.size(),
          fmt::format("this file has more than the limit of {} values; a job may have {} droplets",
                      most_values, most_droplets));
    }
    if (open_.size() > most_nesting) {
      refuse(source_.text.size(),
             fmt::format("lists and maps are nested deeper than the limit of {}", most_nesting));
    }
    copy(1);
  }

  /// A value between two of `marks` on one line gets plain quotes.
  bool curly(const Words& marks, char plain) {
    const auto is_mark = [&](std::size_t at) {
      return std::ranges::count(marks, rest_.substr(at, 3)) > 0;
    };
    if (!is_mark(0)) return false;
    for (std::size_t at = 3; at < std::min(rest_.size(), 4 * most_digits) && rest_[at] != '\n';
         ++at) {
      if (!is_mark(at)) continue;
      const std::size_t next = rest_.find_first_not_of(' ', at + 3);
      if (next != std::string_view::npos && !is_any_of(rest_[next], "\n,]}:#")) continue;
      const std::string_view inner = rest_.substr(3, at - 3);
      source_.text += plain;
      source_.text += plain == '"' ? replaced(replaced(inner, "\\", "\\\\"), "\"", "\\\"")
                                   : replaced(inner, "'", "''");
      source_.text += plain;
      rest_.remove_prefix(at + 3);
      at_start_ = false;
      return true;
    }
    return false;
  }

  /// JSON escapes a character past U+FFFF as two halves, which YAML does not join.
  bool surrogate_pair() {
    const auto half = [&](std::size_t at) {
      unsigned value = 0;
      if (rest_.size() >= at + 6 && rest_.substr(at, 2) == "\\u") {
        std::from_chars(&rest_[at + 2], &rest_[at + 5] + 1, value, 16);
      }
      return value;
    };
    if (half(0) >> 10 != 0x36 || half(6) >> 10 != 0x37) return false;
    source_.text +=
        fmt::format("\\U{:08X}", 0x10000 + ((half(0) & 0x3FF) << 10 | (half(6) & 0x3FF)));
    rest_.remove_prefix(12);
    return true;
  }

  /// yaml-cpp turns this escape into a byte that is not UTF-8.
  bool no_break_space() {
    if (!eat(rest_, "\\_")) return false;
    source_.text += "\\ ";
    return true;
  }

  void quoted(char mark) {
    const std::size_t start = source_.text.size();
    copy(1);
    while (!rest_.starts_with(mark) || (mark == '\'' && rest_.starts_with("''"))) {
      if (rest_.empty() ||
          (rest_[0] == '\n' && looks_like_structure(rest_.substr(1, rest_.find('\n', 1) - 1)))) {
        refuse(start,
               fmt::format("this quote is not closed; add a {} at the end of the value", mark));
      }
      if (mark == '"' && (surrogate_pair() || no_break_space())) continue;
      copy(rest_[0] == (mark == '"' ? '\\' : '\'') ? 2 : 1);
    }
    copy(1);
    at_start_ = false;
  }

  Source& source_;
  std::string original_;
  std::string_view rest_;
  /// A key or a value may start here.
  bool at_start_ = true;
  std::size_t tokens_ = 0;
  std::vector<std::size_t> open_;
  std::vector<std::size_t> tabs_;
};

}  // namespace

std::optional<Place> proofread(Source& source) { return Proofreader(source).run(); }

}  // namespace synth
