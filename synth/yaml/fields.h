// Reads a map whose keys are known, and plain values.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "synth/text/words.h"
#include "synth/yaml/node.h"

namespace synth {

/// The form in which keys are compared: lower case, with `_` for a space or a hyphen.
std::string key_form(std::string_view key);

/// The value of `key` in any map, or null.
const Node* peek(const Node& map, std::string_view key);

class Fields {
 public:
  /// Reports each key that is unknown, given twice or without a value, and refuses a node that is
  /// no map. `what` names the map in messages, as in "a series".
  Fields(const Node& map, std::string what, const Words& known);

  [[nodiscard]] const Node* find(std::string_view key) const;
  /// Refuses the map if it lacks `key`, and shows `example` as its value.
  [[nodiscard]] const Node& at(std::string_view key, std::string_view example) const;

  /// The value of either of two keys that mean the same. Refuses both at once.
  [[nodiscard]] const Node* find_either(std::string_view key, std::string_view alias) const;

  /// True if `key` is absent, and an error already says why.
  [[nodiscard]] bool is_excused(std::string_view key) const;

  /// Calls `read` with the value of `key` if there is one, and records its refusal.
  template <class Read>
  void read(std::string_view key, const Read& read) const {
    if (const Node* value = find(key)) attempt([&] { read(*value); });
  }

  /// The same for a reader such as `read_whole`, which takes the value, its key and `more`.
  template <class Value, class Read, class... More>
  void set(std::string_view key, Value& value, Read* reader, More... more) const {
    read(key, [&](const Node& node) { value = static_cast<Value>(reader(node, key, more...)); });
  }

 private:
  const Node& map_;
  std::string what_;
  std::vector<std::pair<std::string_view, const Node*>> values_;
  Words excused_;
};

/// The entries of a map whose keys are names of the user's. Reports a name given twice.
std::vector<Entry> named_entries(const Node& map, std::string_view what);

/// Refuses a list, a map or nothing. `what` is the value's key.
const std::string& text_of(const Node& node, std::string_view what);

/// Text that is printable and not too long.
const std::string& name_in(const Node& node);

/// Nothing unless the node holds one of YAML's words for true and false.
std::optional<bool> truth_of(const Node& node, std::string_view what);

/// With the `suggestion` for a word that is none of `known`. `what` is what it should have named.
[[noreturn]] void refuse_unknown(const Node& node, std::string_view what, const Words& known,
                                 std::string_view remedy = "");

/// The index in `choices` of the word that `node` holds.
std::size_t choice(const Node& node, std::string_view what, const Words& choices);

/// Reads the argument `name` of a command or a function as a spec's value would be, with the same
/// messages. Throws `BadInput`.
template <class Read>
auto read_argument(const std::string& name, const std::string& text, const Read& read) {
  try {
    return read(Node{Node::Type::text, DecimalMark::unknown, {}, text});
  } catch (const Refusal& refusal) {
    throw BadInput("", name + ": " + refusal.what());
  }
}

}  // namespace synth
