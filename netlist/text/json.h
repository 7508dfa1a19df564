// The one way that mixsynth writes JSON. Commas, quotes and escapes are its business.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/text/printer.h"

namespace netlist {

/// A JSON string with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

/// A number that is already written as JSON wants it, as by `mixgraph::decimal_text`.
struct JsonNumber {
  std::string text;
};

/// Streams one value, so that a large file is never held whole:
///
///     out.begin_object().member("id", id).key("size").tuple(width, height).end();
///
/// A key outside an object, or a value without one inside it, throws `std::logic_error`.
class JsonWriter {
 public:
  /// Whether a container stands on one line, or gives each item an indented line.
  enum class Wrap : std::uint8_t { none, lines };

  explicit JsonWriter(std::ostream& stream) : out_(stream) {}

  JsonWriter& begin_object(Wrap wrap = Wrap::none) { return begin('{', '}', wrap); }
  JsonWriter& begin_list(Wrap wrap = Wrap::none) { return begin('[', ']', wrap); }
  /// Closes the innermost container. An outermost one of `Wrap::lines` ends with a line break.
  JsonWriter& end();
  JsonWriter& key(std::string_view name);

  JsonWriter& value(std::string_view text) { return raw(json_string(text)); }
  JsonWriter& value(const char* text) { return value(std::string_view(text)); }
  JsonWriter& value(std::nullptr_t) { return raw("null"); }
  JsonWriter& value(const JsonNumber& number) { return raw(number.text); }
  /// As a number with every digit of a decimal fraction, and otherwise with 12 places.
  JsonWriter& value(const Rational& number) { return raw(mixgraph::plain_text(number)); }
  JsonWriter& value(Point point) { return tuple(point.x, point.y); }
  JsonWriter& value(Electrode cell) { return tuple(cell.x, cell.y); }
  JsonWriter& value(const Segment& line) { return tuple(line.start, line.end); }
  /// Round first, with `JsonNumber`.
  JsonWriter& value(double) = delete;

  template <std::integral Whole>
  JsonWriter& value(Whole number) {
    return raw(fmt::format("{}", number));
  }

  /// Nothing is written as null.
  template <class Value>
  JsonWriter& value(const std::optional<Value>& maybe) {
    return maybe ? value(*maybe) : value(nullptr);
  }

  template <std::ranges::range Items>
    requires(!std::convertible_to<Items, std::string_view>)
  JsonWriter& value(const Items& items) {
    begin_list();
    for (const auto& item : items) value(item);
    return end();
  }

  template <class Value>
  JsonWriter& value(const std::map<std::string, Value>& members) {
    begin_object();
    for (const auto& [name, item] : members) member(name, item);
    return end();
  }

  /// A list of these values on one line.
  template <class... Values>
  JsonWriter& tuple(const Values&... values) {
    begin_list();
    (value(values), ...);
    return end();
  }

  template <class Value>
  JsonWriter& member(std::string_view name, const Value& item) {
    return key(name).value(item);
  }

  /// A member that lists what `value_of` gives for each item.
  template <class Items, class ValueOf>
  JsonWriter& list(std::string_view name, const Items& items, const ValueOf& value_of) {
    return member(name, items | std::views::transform(value_of));
  }

  /// A member that lists an object for each item, whose members `write` gives.
  template <class Items, class Write>
  JsonWriter& objects(std::string_view name, const Items& items, const Write& write,
                      Wrap wrap = Wrap::none) {
    key(name).begin_list(wrap);
    for (const auto& item : items) {
      begin_object();
      write(item);
      end();
    }
    return end();
  }

  /// A whole value that is JSON already.
  JsonWriter& raw(std::string_view json);

 private:
  struct Container {
    char closer;
    Wrap wrap;
    bool is_empty = true;
  };

  JsonWriter& begin(char opener, char closer, Wrap wrap);
  void start_item();

  void break_line();

  Printer out_;
  std::vector<Container> open_;
  bool after_key_ = false;
};

/// What `write` writes.
std::string json_text(const std::function<void(JsonWriter&)>& write);

}  // namespace netlist
