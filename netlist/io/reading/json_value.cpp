#include "netlist/io/reading/json_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

using mixgraph::Integer;
using Type = JsonValue::Type;

constexpr std::size_t deepest = 32;
constexpr std::string_view blanks = " \t\r\n";

/// Takes any JSON, and throws at the first thing that is none.
struct Validator : nlohmann::detail::json_sax_acceptor<nlohmann::json> {
  std::size_t file_size = 0;

  [[nodiscard]] bool parse_error(std::size_t position, const std::string& /*token*/,
                                 const std::exception& error) const {
    if (position > file_size) {
      throw ReadError(file_size, "the file ends in the middle of the JSON; it may be cut off");
    }
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) {
      cause.remove_prefix(dash + 3);
    }
    throw ReadError(position - 1, "this is not JSON: " +
                                      shortened(cause.substr(0, cause.find("; last read")), 120));
  }
};

/// In valid JSON: the comma, colon or bracket that follows the key or value at `at`.
std::size_t separator_after(std::string_view json, std::size_t at) {
  for (int depth = 0;; ++at) {
    const char c = json[at];
    if (c == '"') {
      for (++at; json[at] != '"'; ++at) at += json[at] == '\\' ? 1 : 0;
    }
    if (c == '[' || c == '{') ++depth;
    if (c == ']' || c == '}' ? depth-- == 0 : (c == ',' || c == ':') && depth == 0) return at;
  }
}

std::string unquoted(std::string_view json) {
  if (json.find('\\') != std::string_view::npos) {
    return nlohmann::json::parse(json).get<std::string>();
  }
  return std::string(json.substr(1, json.size() - 2));
}

std::optional<Integer> read_digits(std::string_view text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  return Integer(std::string(text), 10);
}

}  // namespace

std::optional<Rational> read_exact(std::string_view text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  text.remove_prefix(sign < 0 ? 1 : 0);
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto top = read_digits(text.substr(0, slash));
    const auto bottom = read_digits(text.substr(slash + 1));
    if (!top || !bottom || *bottom == 0) return std::nullopt;
    return mixgraph::fraction(sign * *top, *bottom);
  }
  long exponent = 0;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    const std::string_view tail = text.substr(e + 1);
    const auto size =
        read_digits(tail.substr(tail.starts_with('-') || tail.starts_with('+') ? 1 : 0));
    if (!size || *size > 1000) return std::nullopt;
    exponent = tail.starts_with('-') ? -size->get_si() : size->get_si();
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  const auto value = read_digits(digits);
  if (!value) return std::nullopt;
  return exponent == 0 ? Rational(sign * *value)
                       : Rational(sign * *value * mixgraph::power(10, exponent));
}

JsonValue::JsonValue(std::string_view file) {
  if (file.find_first_not_of(blanks) == std::string_view::npos) {
    throw ReadError(0, "the file is empty");
  }
  Validator validator{{}, file.size()};
  nlohmann::json::sax_parse(file, &validator);
  const std::size_t start = file.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  *this = JsonValue(file.substr(start), start, "");
  check_nesting(1);
}

JsonValue::JsonValue(std::string_view valid, std::size_t start, std::string name)
    : json(valid.substr(0, valid.find_last_not_of(blanks) + 1)),
      offset(start),
      key(std::move(name)) {
  if (json[0] == '{' || json[0] == '[') {
    type = json[0] == '{' ? Type::object : Type::list;
  } else if (json[0] == '"') {
    type = Type::string;
    text = unquoted(json);
  } else {
    type = json == "null"                      ? Type::null
           : json == "true" || json == "false" ? Type::boolean
                                               : Type::number;
    text = json;
  }
}

void JsonValue::take_apart(const std::function<void(JsonValue&&)>& visit) const {
  if (type < Type::list) return;
  std::size_t at = 0;
  const auto next = [&](std::string name) {
    const std::size_t start = json.find_first_not_of(blanks, at + 1);
    at = separator_after(json, start);
    return JsonValue(json.substr(start, at - start), offset + start, std::move(name));
  };
  const char first = json[json.find_first_not_of(blanks, 1)];
  for (bool has_more = first != ']' && first != '}'; has_more; has_more = json[at] == ',') {
    visit(next(type == Type::object ? next("").text : key));
  }
}

void JsonValue::check_nesting(std::size_t depth) const {
  if (type >= Type::list && depth > deepest) {
    throw ReadError(offset, fmt::format("the nesting is deeper than {}", deepest));
  }
  std::set<std::string> keys;
  take_apart([&](const JsonValue& item) {
    if (type == Type::object && !keys.insert(item.key).second) {
      throw ReadError(item.offset,
                      fmt::format("the key \"{}\" is given twice", shortened(item.key, 40)));
    }
    item.check_nesting(depth + 1);
  });
}

const std::vector<JsonValue>& JsonValue::items() const {
  if (items_.empty()) take_apart([&](JsonValue&& item) { items_.push_back(std::move(item)); });
  return items_;
}

void JsonValue::refuse(std::string_view what_it_must_be) const {
  const std::string subject = key.empty() ? "a netlist" : '"' + shortened(key, 40) + '"';
  throw ReadError(offset, fmt::format("{} must be {}", subject, what_it_must_be));
}

void JsonValue::require(Type wanted, std::string_view what_it_must_be) const {
  if (type != wanted && type != Type::absent) refuse(what_it_must_be);
}

bool JsonValue::has(std::string_view name) const { return type == Type::object && (*this)[name]; }

const JsonValue& JsonValue::operator[](std::string_view name) const {
  static const JsonValue absent;
  const auto member = std::ranges::find(members(), name, &JsonValue::key);
  return member == items_.end() ? absent : *member;
}

const JsonValue& JsonValue::at(std::string_view name) const {
  if (const JsonValue& member = (*this)[name]) return member;
  throw ReadError(offset, fmt::format("this object lacks the key \"{}\"", name));
}

const std::vector<JsonValue>& JsonValue::members() const {
  require(Type::object, "a JSON object");
  return items();
}

const std::vector<JsonValue>& JsonValue::list() const {
  require(Type::list, "a list");
  return items();
}

const std::vector<JsonValue>& JsonValue::list(std::size_t size) const {
  if (list().size() != size) refuse(fmt::format("a list of {} items", size));
  return items_;
}

void JsonValue::for_each(const std::function<void(const JsonValue&)>& visit) const {
  require(Type::list, "a list");
  take_apart(visit);
}

const std::string& JsonValue::string() const {
  require(Type::string, "a string");
  return text;
}

bool JsonValue::boolean() const {
  require(Type::boolean, "true or false");
  return text == "true";
}

Rational JsonValue::number() const {
  require(Type::number, "a number");
  return exact();
}

std::int64_t JsonValue::whole() const {
  const Rational value = number();
  if (value.get_den() != 1 || abs(value) > 1'000'000'000'000) {
    refuse("a whole number of at most 10^12");
  }
  return value.get_num().get_si();
}

std::array<Length, 2> JsonValue::pair() const { return {list(2)[0].whole(), items_[1].whole()}; }

Rational JsonValue::exact() const {
  const std::optional<Rational> value = read_exact(*this ? text : "0");
  if (!value) refuse("an exact number, such as \"3/8\"");
  return *value;
}

Rational JsonValue::percentage() const {
  if (type == Type::number) return number();
  const std::optional<Rational> percent =
      read_exact(string().substr(0, text.find_last_not_of("% ") + 1));
  if (!text.ends_with('%') || !percent) refuse(R"(a percentage, such as "1%")");
  return *percent / 100;
}

std::size_t JsonValue::index_among(const std::vector<std::string_view>& names) const {
  const auto found = std::ranges::find(names, string());
  if (found != names.end()) return found - names.begin();
  refuse(fmt::format("{} or {}", joined(std::span(names).first(names.size() - 1), ", "),
                     names.back()));
}

}  // namespace netlist
