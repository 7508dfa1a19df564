#include "synth/quantity/numeral.h"

#include <algorithm>

#include "synth/limits.h"
#include "synth/text/words.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using mixgraph::Integer;
using mixgraph::power;

std::size_t bits_of(const Rational& value) {
  return std::max(mixgraph::bit_length(value.get_num()), mixgraph::bit_length(value.get_den()));
}

class NumberReader {
 public:
  NumberReader(std::string_view& text, const Node& node) : text_(text), node_(node) {}

  Numeral read() {
    text_ = trimmed(text_);
    if (text_.starts_with('-') && text_.find_first_of("123456789") != std::string_view::npos) {
      node_.refuse_text("is negative; write a value of 0 or more");
    }
    eat(text_, "+");
    const bool whole = !text_.substr(leading(text_)).starts_with('.');
    Rational value = term();
    if (const auto part = whole && value.get_den() == 1 ? mixed_part() : std::nullopt) {
      return {value + *part, true};
    }
    const std::string_view after = trimmed(text_);
    if (!after.starts_with('/') || !starts_number(trimmed(after.substr(1)))) return {value, false};
    text_ = trimmed(after.substr(1));
    return {over(value, term()), true};
  }

 private:
  [[noreturn]] void refuse_size() const {
    node_.refuse_text("has more than the limit of {} digits when written out", most_digits);
  }

  static bool starts_number(std::string_view text) {
    return leading(text.substr(text.find_first_of(".,") == 0 ? 1 : 0)) > 0;
  }

  [[nodiscard]] Rational over(const Rational& top, const Rational& bottom) const {
    if (bottom == 0) node_.refuse_text("divides by zero; mend its denominator");
    return top / bottom;
  }

  /// The fraction of 1 1/2.
  std::optional<Rational> mixed_part() {
    const std::string_view before = text_;
    eat(text_, " ");
    const std::size_t top = leading(text_);
    if (top > 0 && text_.substr(top).starts_with('/')) {
      const Rational numerator = term();
      eat(text_, "/");
      if (Rational part = over(numerator, term()); part < 1) return part;
    }
    text_ = before;
    return std::nullopt;
  }

  std::optional<long> exponent(std::string_view lead) {
    std::string_view rest = text_;
    for (const char c : lead) {
      if (c != 'e' && c != '0') rest = trimmed(rest);
      if (rest.empty() || lower(rest.substr(0, 1))[0] != c) return std::nullopt;
      rest.remove_prefix(1);
    }
    const bool bracket = lead != "e" && eat(rest, "(");
    const bool negative = eat(rest, "-");
    if (!negative) eat(rest, "+");
    const std::size_t digits = leading(rest);
    if (digits == 0) return std::nullopt;
    if (digits > 5) refuse_size();
    const long size = std::stol(std::string(rest.substr(0, digits)));
    rest.remove_prefix(digits);
    if (bracket && !eat(rest, ")")) return std::nullopt;
    text_ = rest;
    return negative ? -size : size;
  }

  Rational term() {
    Rational value = decimal();
    if (text_.find_first_of("eExX*^") == std::string_view::npos) return value;
    for (const std::string_view lead : {"e", "x10^", "*10^"}) {
      const auto tens = exponent(lead);
      if (!tens) continue;
      if (std::labs(*tens) > 2 * static_cast<long>(most_digits)) refuse_size();
      return value * power(10, *tens);
    }
    if (exponent("x10") || exponent("*10")) {
      node_.refuse_text(
          "seems to have lost the superscript of its power of ten; write it as 2e5 or 2 x 10^5");
    }
    if (const auto times = exponent("^")) {
      if (bits_of(value) * std::labs(*times) > 2 * most_bits) refuse_size();
      return *times < 0 ? over(1, power(value, -*times)) : power(value, *times);
    }
    return value;
  }

  /// Runs of digits, and the one character between each and the next.
  void take_groups(Words& groups, std::string& marks) {
    if (!starts_number(text_)) {
      node_.refuse_text("is not a number; write one such as 0.25, 1/4 or 2.5e-1");
    }
    for (;;) {
      groups.push_back(text_.substr(0, leading(text_)));
      text_.remove_prefix(groups.back().size());
      const std::size_t next = text_.empty() ? 0 : leading(text_.substr(1));
      if (next == 0 || !is_any_of(text_[0], ".,' _")) break;
      if (text_[0] == ' ' && (next != 3 || text_.substr(4).starts_with('/'))) break;
      marks += text_[0];
      text_.remove_prefix(1);
    }
    if (marks.empty() && (text_ == "." || text_.starts_with(". ") || text_.starts_with(".e"))) {
      text_.remove_prefix(1);
    }
  }

  /// Whether the last of `marks` is a decimal mark, and not one between thousands.
  bool ends_in_decimals(const Words& groups, const std::string& marks) {
    const char last = marks.back();
    if (last != '.' && last != ',') return false;
    if (marks.size() > 1) return last != marks[0];
    const bool could_be_thousands =
        groups[1].size() == 3 && !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0';
    if (!could_be_thousands) return true;
    if (last == '.' && node_.mark != DecimalMark::comma) {
      if (node_.mark == DecimalMark::unknown && groups[1].ends_with("00")) {
        node_.place.notice("point", "The point in {} was taken to mark decimals.",
                           quote(node_.text));
      }
      return true;
    }
    if (node_.mark == DecimalMark::unknown && groups[1] == "000") {
      node_.place.notice("comma", "The comma in {} was taken to mark thousands.",
                         quote(node_.text));
      return false;
    }
    if (last == '.' || node_.mark == DecimalMark::unknown) {
      node_.refuse_text(
          "has two readings, since its {0} may mark decimals or thousands; write {1}{2} or {3}",
          last == '.' ? "point" : "comma", groups[0], groups[1],
          last == '.' ? fmt::format("{},{}", groups[0], groups[1])
                      : mixgraph::plain_text(mixgraph::fraction(
                            Integer(fmt::format("{}{}", groups[0], groups[1]), 10), 1000)));
    }
    const bool decimals = node_.mark == DecimalMark::comma;
    node_.place.notice("comma",
                       "The comma in {} was taken to mark {}, as the rest of its table suggests.",
                       quote(node_.text), decimals ? "decimals" : "thousands");
    return decimals;
  }

  /// A program prints 0.1 + 0.2 as 0.30000000000000004: 16 or 17 digits, nearly all 0 or 9.
  void notice_binary_noise(std::string_view digits) {
    digits.remove_prefix(leading(digits, "0"));
    if (digits.size() < 16 || digits.size() > 17 || digits.ends_with('0')) return;
    const std::string_view run = digits.substr(8, 6);
    if (run != "000000" && run != "999999") return;
    node_.place.notice(
        "noise", "{} seems to carry a program's rounding error, and was read with every digit.",
        quote(node_.text));
  }

  Rational decimal() {
    Words groups;
    std::string marks;
    take_groups(groups, marks);
    const bool decimals = !marks.empty() && ends_in_decimals(groups, marks);
    std::string digits(groups[0]);
    for (std::size_t i = 1; i < groups.size(); ++i) {
      const bool thousands = i + (decimals ? 1 : 0) < groups.size();
      if (thousands && (groups[i].size() != 3 || marks[i - 1] != marks[0] || groups[0].empty() ||
                        groups[0].size() > 3 || groups[0][0] == '0')) {
        node_.refuse_text(
            "is not one number; write its digits with at most one decimal point, and several "
            "values as a list");
      }
      digits += groups[i];
    }
    if (digits.size() > most_digits + 1) refuse_size();
    if (marks.starts_with(' ')) {
      node_.place.notice("space", "The space in {} was taken to mark thousands.",
                         quote(node_.text));
    }
    if (decimals) notice_binary_noise(digits);
    const Rational whole{Integer(digits, 10)};
    return decimals ? whole * power(10, -std::ssize(groups.back())) : whole;
  }

  std::string_view& text_;
  const Node& node_;
};

}  // namespace

Numeral take_number(std::string_view& text, const Node& node) {
  Numeral number = NumberReader(text, node).read();
  require_few_digits(number.value, node);
  text = trimmed(text);
  return number;
}

Rational read_number(const Node& node, std::string_view what) {
  const std::string spelling = plain_spelling(text_of(node, what));
  std::string_view rest = spelling;
  if (rest.starts_with('-')) node.refuse("'{}' cannot be negative; remove the sign", what);
  if (!is_letter(rest[0])) {
    Rational value = take_number(rest, node).value;
    if (rest.empty()) return value;
  }
  node.refuse("'{}' must be a plain number, not {}", what, quote(node.text));
}

std::size_t read_whole(const Node& node, std::string_view what, std::size_t least,
                       std::size_t most) {
  const Rational value = read_number(node, what);
  if (value.get_den() != 1 || value < least || value > most) {
    node.refuse("'{}' must be a whole number from {} to {}, not {}", what, least, most,
                quote(node.text));
  }
  return value.get_num().get_ui();
}

bool has_few_digits(const Rational& value) { return bits_of(value) <= most_bits; }

void require_few_digits(const Rational& value, const Node& node) {
  if (has_few_digits(value)) return;
  node.refuse("this comes to a number of more than the limit of {} digits; use a shorter one",
              most_digits);
}

}  // namespace synth
