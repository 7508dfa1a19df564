// A value of a spec with its place, and YAML as such values. Tables become them too.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/text/diagnostics.h"
#include "synth/text/words.h"

namespace synth {

/// What the rest of a file shows of how it writes numbers.
enum class DecimalMark : std::uint8_t { unknown, point, comma };

struct Node;

struct Entry {
  const Node* key = nullptr;
  const Node* value = nullptr;
  /// It came through a merge key, so an earlier entry overrides it.
  bool inherited = false;
};

struct Node {
  enum class Type : std::uint8_t { empty, text, list, map };

  Type type = Type::empty;
  DecimalMark mark = DecimalMark::unknown;
  Place place;
  std::string text;
  std::vector<const Node*> items = {};
  std::vector<Entry> entries = {};

  [[nodiscard]] bool is_text() const { return type == Type::text; }
  [[nodiscard]] bool is_list() const { return type == Type::list; }
  [[nodiscard]] bool is_map() const { return type == Type::map; }
  /// A list's items, or else the value itself.
  [[nodiscard]] std::vector<const Node*> as_list() const {
    return is_list() ? items : std::vector{this};
  }
  [[noreturn]] void refuse(const std::string& message) const { throw Refusal(place, message); }
  template <class First, class... More>
  [[noreturn]] void refuse(fmt::format_string<const First&, const More&...> message,
                           const First& first, const More&... more) const {
    refuse(fmt::format(message, first, more...));
  }
  /// The message is its text in quotes, and then `cause`.
  template <class... Args>
  [[noreturn]] void refuse_text(fmt::format_string<const Args&...> cause,
                                const Args&... args) const {
    refuse(quote(text) + " " + fmt::format(cause, args...));
  }
  [[noreturn]] void refuse_twice() const { refuse_text("is given twice; keep one"); }
};

/// Owns the sources and nodes of one spec and the files that it names.
struct Documents {
  std::deque<Source> sources;
  std::deque<Node> nodes;
  Diagnostics diagnostics;
  /// The first spelling that was seen of each text that is not ASCII, by its normal form.
  std::map<std::string, std::string> spellings;

  /// Text that differs from earlier text only in Unicode normal form gets the earlier spelling.
  Node& add(Node::Type type, Place place, std::string text = "");
};

/// The one document of a file, which is an empty node if there is none. Throws `BadInput`.
#if __has_cpp_attribute(gnu::no_dangling)
[[gnu::no_dangling]]
#endif
const Node& parse_yaml(std::string name, std::string bytes, Documents& documents);

/// A pass before the parser's, which moves no line. It undoes what word processors do to
/// punctuation, and finds the slips that yaml-cpp passes over or reports far from their cause.
/// Returns the place of a bracket that is never closed.
std::optional<Place> proofread(Source& source);

}  // namespace synth
