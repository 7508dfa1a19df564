#include "synth/quantity/quantity.h"

#include "synth/limits.h"
#include "synth/text/words.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using Form = Quantity::Form;
using mixgraph::short_text;

/// Takes `sign` off the front of `rest` if a digit follows it.
bool eat_before_digit(std::string_view& rest, std::string_view sign) {
  if (lower(rest.substr(0, sign.size())) != sign) return false;
  const std::string_view after = trimmed(rest.substr(sign.size()));
  if (after.empty() || !is_digit(after[0])) return false;
  rest = after;
  return true;
}

std::optional<Rational> dilution(const Rational& part, std::string_view rest, const Node& node) {
  const bool colon = eat_before_digit(rest, ":");
  const bool plus = !colon && eat_before_digit(rest, "+");
  if (!colon && !plus && !eat_before_digit(rest, "in")) return std::nullopt;
  const Rational other = take_number(rest, node).value;
  const Rational whole = plus ? other + part : other;
  if (std::ranges::count(Words{"", "dilution", "v/v", "(v/v)"}, lower(rest)) == 0) {
    node.refuse_text("has more after its ratio; write just the ratio, as 1:10");
  }
  if (colon && part >= other) {
    node.refuse_text(
        "is ambiguous; write {0}+{1} for {0} of stock with {1} of buffer, or 'a in b' for a share "
        "of the whole",
        short_text(part), short_text(other));
  }
  if (whole == 0) node.refuse_text("divides by zero; mend its second number");
  if (colon) {
    node.place.notice(
        "ratio", "{0} was read as {1} in {2}, that is {1} of stock with {3} of buffer.",
        quote(node.text), short_text(part), short_text(whole), short_text(whole - part));
  }
  return part / whole;
}

bool eat_of_stock(std::string_view& rest) {
  for (const std::string_view ending : {"of stock", "of the stock"}) {
    if (!lower(rest).ends_with(ending)) continue;
    rest = trimmed(rest.substr(0, rest.size() - ending.size()));
    return true;
  }
  return false;
}

}  // namespace

Quantity read_quantity(const Node& node, std::string_view what) {
  if (text_of(node, what).size() > 4 * most_digits) {
    node.refuse("this {} is too long; a number may have {} digits", what, most_digits);
  }
  const std::string spelling = plain_spelling(node.text);
  if (lower(spelling) == "blank") return {Form::decimal, 0, {}};
  std::string_view rest = spelling;
  const Numeral number = take_number(rest, node);
  if (rest.empty()) return {number.is_fraction ? Form::fraction : Form::decimal, number.value, {}};
  if (const Unit* unit = common_unit(rest)) return {Form::measured, number.value, *unit};
  if (auto share = dilution(number.value, rest, node)) return {Form::dilution, *share, {}};
  if (eat_before_digit(rest, "-") || eat_before_digit(rest, "to") || eat_before_digit(rest, "..")) {
    node.refuse_text("is a range; give one value, or a 'series' with 'from', 'to' and 'count'");
  }
  if (rest.starts_with("±") || rest.starts_with("+/-") || rest.starts_with("+-")) {
    node.refuse_text("has a margin; give the value alone, and a 'tolerance'");
  }
  if (const std::string word = lower(rest); word.ends_with("fold") || word == "x dilution") {
    node.refuse_text("may be stronger or weaker; write '1 in {0}' for a dilution, or {0}X",
                     short_text(number.value));
  }
  if (eat_of_stock(rest)) {
    if (!rest.empty() && rest != "%") {
      node.refuse_text("is not a share; write one such as 25% of stock");
    }
    return {Form::of_stock, number.value / (rest.empty() ? 1 : 100), {}};
  }
  return {Form::measured, number.value, read_unit(rest, node)};
}

std::optional<Quantity> quantity_in(const std::string& text) {
  std::optional<Quantity> read;
  attempt([&] { read = read_quantity({Node::Type::text, DecimalMark::point, {}, text}, "value"); });
  return read;
}

std::string with_symbol(const Rational& value, const std::string& symbol) {
  return mixgraph::decimal_text(value) + (symbol.empty() || symbol[0] == '%' ? "" : " ") + symbol;
}

void require_concentration(const Unit& unit, const Node& node) {
  if (unit.kind != kinds::volume && unit.kind != kinds::molar_mass) return;
  node.refuse_text("is {}, not a concentration; use a unit such as mM or mg/mL", unit.kind);
}

Unit read_concentration_unit(const Node& node) {
  Unit unit = read_unit(plain_spelling(text_of(node, "unit")), node);
  require_concentration(unit, node);
  return unit;
}

Rational read_percentage(const Node& node, std::string_view what) {
  const std::string spelling = plain_spelling(text_of(node, what));
  std::string_view rest = spelling;
  static_cast<void>(eat(rest, "±") || eat(rest, "+/-") || eat(rest, "+-"));
  if (rest.starts_with('-')) {
    node.refuse("a {} cannot be negative; write one such as 1%", what);
  }
  const Rational value = take_number(rest, node).value;
  if (value == 0 && rest.empty()) return 0;
  if (rest != "%") {
    node.refuse("a {} needs a percent sign; write {}%", what,
                short_text(value < 1 && rest.empty() ? Rational(value * 100) : value));
  }
  if (value >= 100) node.refuse("a {} must be under 100%", what);
  return value / 100;
}

Rational read_volume(const Node& node) {
  const Quantity volume = read_quantity(node, "volume");
  if (volume.unit.kind != kinds::volume || volume.value == 0) {
    node.refuse_text("is not a volume; write one above zero with its unit, as 50 uL");
  }
  return volume.value * volume.unit.size * 1'000'000'000;
}

Rational read_molecular_weight(const Node& node) {
  const Quantity weight = read_quantity(node, "molecular_weight");
  if ((weight.form != Form::decimal && weight.unit.kind != kinds::molar_mass) ||
      weight.value == 0) {
    node.refuse_text("is not a molecular weight; write one such as 180.16 g/mol or 66.5 kDa");
  }
  return weight.value * weight.unit.size;
}

}  // namespace synth
