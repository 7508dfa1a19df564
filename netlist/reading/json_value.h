// JSON with the place and the exact text of every value, which nlohmann's own tree does not keep.
#pragma once

#include <cstdint>
#include <functional>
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
  enum class Type : std::uint8_t { other, number, string, list, object };

  Type type = Type::other;
  /// A container's has only its start.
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
  [[nodiscard]] mixgraph::Rational number() const;
  /// At most 10^12 in size, so that sums of lengths fit a word.
  [[nodiscard]] std::int64_t whole() const;
  /// A number, or a fraction or decimal in a string.
  [[nodiscard]] mixgraph::Rational exact() const;

  [[noreturn]] void refuse(std::string_view what_it_must_be) const;
};

/// Offers each item of a list that is a member of the root to `take`. One that it takes is left out
/// of the tree, so that a large file is never held twice.
JsonValue parse_json(std::string_view text, const std::function<bool(const JsonValue&)>& take);

}  // namespace netlist
