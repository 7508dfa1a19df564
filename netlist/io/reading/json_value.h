// JSON with the place and the exact text of every value, which nlohmann's own tree does not keep.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/number.h"

namespace netlist {

/// The file is not a netlist that this version can read.
class ReadError : public std::runtime_error {
 public:
  ReadError(std::size_t offset, const std::string& message)
      : std::runtime_error(message), offset_(offset) {}
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// Bytes of the file.
struct Span {
  std::size_t offset = 0;
  std::size_t size = 0;
};

/// Each accessor throws `ReadError` if the value is not of its kind.
struct JsonValue {
  enum class Type : std::uint8_t { null, boolean, number, string, list, object };

  Type type = Type::null;
  Span span;
  /// Its key, or that of the nearest container that has one.
  std::string key;
  std::string text;
  std::vector<JsonValue> items;

  [[nodiscard]] const JsonValue* find(std::string_view name) const;
  [[nodiscard]] const JsonValue& at(std::string_view name) const;
  [[nodiscard]] const std::vector<JsonValue>& members() const;
  [[nodiscard]] const std::vector<JsonValue>& list() const;
  [[nodiscard]] const std::vector<JsonValue>& list(std::size_t size) const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] mixgraph::Rational number() const;
  /// At most 10^12 in size, so that sums of lengths fit a word.
  [[nodiscard]] std::int64_t whole() const;
  /// A number, or a fraction or decimal in a string.
  [[nodiscard]] mixgraph::Rational exact() const;

  [[noreturn]] void refuse(std::string_view what_it_must_be) const;
};

/// Is offered each item of a long list, and returns true to leave it out of the tree, so that a
/// large file is never held twice. The list is a member of the root, and then `section` is empty;
/// or of the root's member of that name.
using ItemFilter = std::function<bool(std::string_view section, const JsonValue& item)>;

JsonValue parse_json(std::string_view text, const ItemFilter& leave_out = {});

/// An item that `parse_json` left out of the list `key`.
JsonValue parse_item(std::string_view text, Span span, std::string_view key);

/// Reads `3`, `-3/8`, `0.375` or `375e-3`.
std::optional<mixgraph::Rational> read_exact(std::string_view text);

}  // namespace netlist
