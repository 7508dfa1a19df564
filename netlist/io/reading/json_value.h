// JSON with the place and the exact text of every value, which nlohmann's own tree does not keep.
// A value is taken apart only when it is asked for, so a large file is never held twice.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "netlist/netlist.h"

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

/// Each accessor throws `ReadError` if the value is of another kind. One that is absent reads as
/// empty, zero or false.
class JsonValue {
 public:
  enum class Type : std::uint8_t { absent, null, boolean, number, string, list, object };

  JsonValue() = default;
  /// Throws `ReadError` unless `file`, which must outlive this, is JSON.
  explicit JsonValue(std::string_view file);

  Type type = Type::absent;
  /// As the file has it, and where.
  std::string_view json;
  std::size_t offset = 0;
  /// Its key, or that of the nearest container that has one.
  std::string key;
  /// A string's characters, or else the word or number as it stands.
  std::string text;

  explicit operator bool() const { return type != Type::absent; }
  [[nodiscard]] bool is_null() const { return type == Type::null; }
  /// False too if it is no object.
  [[nodiscard]] bool has(std::string_view name) const;
  /// A member that may be absent, and one that must not.
  const JsonValue& operator[](std::string_view name) const;
  [[nodiscard]] const JsonValue& at(std::string_view name) const;

  [[nodiscard]] const std::vector<JsonValue>& members() const;
  [[nodiscard]] const std::vector<JsonValue>& list() const;
  [[nodiscard]] const std::vector<JsonValue>& list(std::size_t size) const;
  /// Visits the items of a long list, and keeps none.
  void for_each(const std::function<void(const JsonValue&)>& visit) const;

  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] Rational number() const;
  /// At most 10^12 in size, so that sums of lengths fit a word.
  [[nodiscard]] std::int64_t whole() const;
  [[nodiscard]] std::array<Length, 2> pair() const;
  /// A number, or a fraction or decimal in a string.
  [[nodiscard]] Rational exact() const;
  /// A fraction, or a percentage in a string.
  [[nodiscard]] Rational percentage() const;
  [[nodiscard]] std::size_t index_among(const std::vector<std::string_view>& names) const;

  template <class Choice, std::size_t count>
  [[nodiscard]] Choice one_of(const std::array<Choice, count>& choices) const {
    std::vector<std::string_view> names(count);
    for (std::size_t i = 0; i < count; ++i) names[i] = name_of(choices[i]);
    return choices[index_among(names)];
  }

  /// What `read` makes of each item of a list.
  template <class Read>
  [[nodiscard]] auto each(const Read& read) const {
    std::vector<std::decay_t<std::invoke_result_t<Read, const JsonValue&>>> values;
    for_each([&](const JsonValue& item) { values.push_back(std::invoke(read, item)); });
    return values;
  }

  [[noreturn]] void refuse(std::string_view what_it_must_be) const;

 private:
  JsonValue(std::string_view valid, std::size_t start, std::string name);
  void require(Type wanted, std::string_view what_it_must_be) const;
  void take_apart(const std::function<void(JsonValue&&)>& visit) const;
  [[nodiscard]] const std::vector<JsonValue>& items() const;
  void check_nesting(std::size_t depth) const;

  mutable std::vector<JsonValue> items_;
};

/// Reads `3`, `-3/8`, `0.375` or `375e-3`.
std::optional<Rational> read_exact(std::string_view text);

}  // namespace netlist
