#include "netlist/io/reading/json_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <optional>

#include "netlist/text/unicode.h"

namespace netlist {
namespace {

using mixgraph::Integer;
using mixgraph::Rational;
using Type = JsonValue::Type;

constexpr std::size_t deepest = 32;

/// Builds the tree from events. The parser gives no places, but its input is known to be valid so
/// far, so each token is found by stepping over the one before.
class Builder : public nlohmann::json_sax<nlohmann::json> {
 public:
  Builder(std::string_view text, ItemFilter leave_out)
      : text_(text), leave_out_(std::move(leave_out)), open_(1) {}

  JsonValue parse(Span span, std::string_view key) {
    at_ = span.offset;
    open_[0].key = key;
    nlohmann::json::sax_parse(text_.substr(span.offset, span.size), this);
    return std::move(open_[0].items.at(0));
  }

  bool null() override { return word(Type::null); }
  bool boolean(bool /*value*/) override { return word(Type::boolean); }
  bool number_integer(number_integer_t /*value*/) override { return word(Type::number); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return word(Type::number); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
    return word(Type::number);
  }
  bool binary(binary_t& /*value*/) override { return false; }

  bool string(string_t& value) override {
    return add({Type::string, step_over_string(), next_key(), std::move(value), {}});
  }

  bool key(string_t& value) override {
    step_over_string();
    key_ = std::move(value);
    return true;
  }

  bool start_object(std::size_t /*size*/) override { return open(Type::object); }
  bool start_array(std::size_t /*size*/) override { return open(Type::list); }
  bool end_array() override { return close(); }

  bool end_object() override {
    sorted_.clear();
    for (const JsonValue& member : open_.back().items) sorted_.push_back(&member);
    std::ranges::stable_sort(sorted_, {}, &JsonValue::key);
    const auto twin = std::ranges::adjacent_find(sorted_, {}, &JsonValue::key);
    if (twin != sorted_.end()) {
      throw ReadError(twin[1]->span.offset,
                      fmt::format("the key \"{}\" is given twice", shortened(twin[1]->key, 40)));
    }
    return close();
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    if (position > text_.size()) {
      throw ReadError(text_.size(), "the file ends in the middle of the JSON; it may be cut off");
    }
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) {
      cause.remove_prefix(dash + 3);
    }
    throw ReadError(position - 1, "this is not JSON: " +
                                      shortened(cause.substr(0, cause.find("; last read")), 120));
  }

 private:
  std::size_t token_start() { return at_ = text_.find_first_not_of(" \t\r\n,:\xEF\xBB\xBF", at_); }

  Span step_over_string() {
    const std::size_t start = token_start();
    for (++at_; text_[at_] != '"'; ++at_) at_ += text_[at_] == '\\' ? 1 : 0;
    return {start, ++at_ - start};
  }

  [[nodiscard]] std::string next_key() const {
    return open_.back().type == Type::object ? key_ : open_.back().key;
  }

  bool word(Type type) {
    const std::size_t start = token_start();
    at_ = std::min(text_.find_first_of(" \t\r\n,]}", start), text_.size());
    const Span span{start, at_ - start};
    return add({type, span, next_key(), std::string(text_.substr(start, span.size)), {}});
  }

  bool open(Type type) {
    if (open_.size() > deepest) {
      throw ReadError(token_start(), fmt::format("the nesting is deeper than {}", deepest));
    }
    open_.push_back({type, {token_start(), 0}, next_key(), {}, {}});
    ++at_;
    return true;
  }

  bool close() {
    at_ = token_start() + 1;
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    value.span.size = at_ - value.span.offset;
    return add(std::move(value));
  }

  bool add(JsonValue value) {
    // The first of `open_` only holds the root.
    const bool in_section = open_.size() == 4 && open_[2].type == Type::object;
    const bool offered = leave_out_ && open_.back().type == Type::list &&
                         (open_.size() == 3 || (in_section && !open_[2].key.empty()));
    if (offered && leave_out_(in_section ? open_[2].key : std::string_view(), value)) return true;
    open_.back().items.push_back(std::move(value));
    return true;
  }

  std::string_view text_;
  ItemFilter leave_out_;
  std::size_t at_ = 0;
  std::string key_;
  std::vector<JsonValue> open_;
  std::vector<const JsonValue*> sorted_;
};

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

void JsonValue::refuse(std::string_view what_it_must_be) const {
  const std::string subject = key.empty() ? "a netlist" : '"' + shortened(key, 40) + '"';
  throw ReadError(span.offset, fmt::format("{} must be {}", subject, what_it_must_be));
}

const std::vector<JsonValue>& JsonValue::members() const {
  if (type != Type::object) refuse("a JSON object");
  return items;
}

const JsonValue* JsonValue::find(std::string_view name) const {
  const auto member = std::ranges::find(members(), name, &JsonValue::key);
  return member == items.end() ? nullptr : &*member;
}

const JsonValue& JsonValue::at(std::string_view name) const {
  const JsonValue* member = find(name);
  if (member == nullptr) {
    throw ReadError(span.offset, fmt::format("this object lacks the key \"{}\"", name));
  }
  return *member;
}

const std::vector<JsonValue>& JsonValue::list() const {
  if (type != Type::list) refuse("a list");
  return items;
}

const std::vector<JsonValue>& JsonValue::list(std::size_t size) const {
  if (list().size() != size) refuse(fmt::format("a list of {} items", size));
  return items;
}

const std::string& JsonValue::string() const {
  if (type != Type::string) refuse("a string");
  return text;
}

bool JsonValue::boolean() const {
  if (type != Type::boolean) refuse("true or false");
  return text == "true";
}

Rational JsonValue::number() const {
  if (type != Type::number) refuse("a number");
  return exact();
}

std::int64_t JsonValue::whole() const {
  const Rational value = number();
  if (value.get_den() != 1 || abs(value) > 1'000'000'000'000) {
    refuse("a whole number of at most 10^12");
  }
  return value.get_num().get_si();
}

Rational JsonValue::exact() const {
  const std::optional<Rational> value = read_exact(text);
  if (!value) refuse("an exact number, such as \"3/8\"");
  return *value;
}

JsonValue parse_json(std::string_view text, const ItemFilter& leave_out) {
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw ReadError(0, "the file is empty");
  }
  return Builder(text, leave_out).parse({0, text.size()}, "");
}

JsonValue parse_item(std::string_view text, Span span, std::string_view key) {
  return Builder(text, {}).parse(span, key);
}

}  // namespace netlist
