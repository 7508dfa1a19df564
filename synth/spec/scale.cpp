#include "synth/spec/scale.h"

#include <algorithm>

#include "synth/yaml/fields.h"

namespace synth {

using Form = Quantity::Form;
using mixgraph::short_text;

Rational Scale::read(const Node& node) const {
  if (node.is_list()) {
    node.refuse(
        "this concentration must be a single value, not a list; give each value an item of its "
        "own");
  }
  Quantity quantity = read_quantity(node, "concentration");
  const bool is_bare =
      quantity.form == Form::decimal || (quantity.form == Form::fraction && !stock);
  if (is_bare && bare) quantity = {Form::measured, quantity.value, *bare};
  Rational value = quantity.value;
  if (quantity.form == Form::measured) {
    value = measured(quantity, node);
  } else if (!is_bare) {
    value = share(quantity, node);
  } else if (unit && value != 0) {
    node.refuse_text(
        "has no unit, and other values have; write one, as '{} {}', or give the spec a 'unit'",
        short_text(value), unit->symbol);
  }
  require_few_digits(value, node);
  return value;
}

netlist::AskedUnit Scale::asked_unit(const Node& node) const {
  const Quantity quantity = quantity_in(node.text).value_or(Quantity());
  const bool takes_bare = bare && quantity.form == Form::decimal && quantity.value != 0;
  if (!unit || (quantity.form != Form::measured && !takes_bare)) return {};
  const Unit given = takes_bare ? bare.value_or(*unit) : quantity.unit;
  if (given.symbol == unit->symbol) return {};
  return {given.symbol, 1 / measured({Form::measured, 1, given}, node)};
}

Rational Scale::measured(const Quantity& quantity, const Node& node) const {
  const Unit& given = quantity.unit;
  require_concentration(given, node);
  if (given.kind == "X" && stock && (!unit || unit->kind != "X") && quantity.value > 0) {
    node.refuse_text(
        "is a strength, and the stock's is not in X; write '1 in {0}' for a {0}-fold dilution, "
        "or give the stock in X",
        short_text(quantity.value));
  }
  if (!unit) {
    if (given.kind == kinds::percent && stock) {
      return share({Form::of_stock, quantity.value / 100, {}}, node);
    }
    node.refuse_text(
        "has a unit, and the stock has none; give the stock's concentration with its unit");
  }
  const Rational amount = quantity.value * given.size;
  if (given.kind == unit->kind) return amount / unit->size;
  if (given.is_percentage() && unit->is_percentage() &&
      (given.kind == kinds::percent || unit->kind == kinds::percent)) {
    node.place.notice("percent", "{} and {} were taken to be the same kind of percentage.",
                      given.symbol, unit->symbol);
    return quantity.value;
  }
  const bool to_mass = given.kind == kinds::molar && unit->kind == kinds::mass;
  if (to_mass || (given.kind == kinds::mass && unit->kind == kinds::molar)) {
    if (molecular_weight) {
      return (to_mass ? Rational(amount * *molecular_weight)
                      : Rational(amount / *molecular_weight)) /
             unit->size;
    }
    node.refuse_text("does not convert to {} without the molecular weight; {}", unit->symbol,
                     stock ? "give the stock a 'molecular_weight', or use one kind of unit"
                           : "use one kind of unit");
  }
  if (unit->kind == kinds::percent && stock) {
    node.refuse_text(
        "does not convert to a plain %; say which percentage the stock is, as '{}% {}'{}",
        short_text(*stock),
        given.kind.ends_with("v)") || given.kind.ends_with("w)")
            ? given.kind.substr(given.kind.size() - 4, 3)
            : "w/v",
        given.kind == kinds::molar ? ", and give it a 'molecular_weight'" : "");
  }
  if (given.kind == kinds::percent) {
    node.refuse_text(
        "is ambiguous beside {0}; write '{1}% of stock' for a share, or say which percentage, "
        "as '{1}% w/v'",
        unit->symbol, short_text(quantity.value));
  }
  node.refuse_text("is in {}, which does not convert to {}; use one kind of unit for a fluid",
                   given.symbol, unit->symbol);
}

Rational Scale::share(const Quantity& quantity, const Node& node) const {
  if (!stock) {
    if (quantity.form == Form::dilution && !unit) return quantity.value;
    node.refuse_text("is a share of a stock, and there is none for it here; write a concentration");
  }
  if (quantity.form == Form::dilution) return buffer + quantity.value * (*stock - buffer);
  if (quantity.form == Form::fraction && bare) {
    node.refuse_text("is ambiguous, since the spec has a 'unit'; write '{0} of stock' or '{0} {1}'",
                     quantity.value.get_str().substr(0, 40), bare->symbol);
  }
  if ((quantity.form == Form::fraction && !unit && *stock != 1) || buffer != 0) {
    node.place.notice("share",
                      "{} was read as that share of the stock's concentration, which is {}.",
                      quote(node.text), short_text(quantity.value * *stock));
  }
  return quantity.value * *stock;
}

Rational Scale::read_difference(const Node& node) const {
  return Scale{unit, bare, stock, 0, molecular_weight}.read(node);
}

Rational Tolerance::width(const Rational& value, const Scale& scale) const {
  if (absolute == nullptr) return relative * value;
  return std::max<Rational>(scale.read_difference(*absolute), relative * value);
}

Tolerance read_tolerance(const Node& node) {
  if (!node.is_map()) {
    const std::string& text = text_of(node, "tolerance");
    if (lower(text) == "exact") return {};
    if (lower(text) == "tightest") return {Rational(99, 100), nullptr, true};
    if (is_letter(text[0])) {
      node.refuse_text("is not a tolerance; write one such as 1%, exact or tightest");
    }
    const bool has_unit =
        text.find('%') == std::string::npos && is_digit(text[0]) && is_letter(text.back());
    return has_unit ? Tolerance{0, &node} : Tolerance{read_percentage(node, "tolerance")};
  }
  const Fields fields(node, "a tolerance", {"absolute", "relative"});
  if (const Node* relative = fields.find("relative")) {
    if (fields.find("absolute") != nullptr) {
      node.refuse("a tolerance is 'absolute' or 'relative'; keep one");
    }
    return {read_percentage(*relative, "tolerance")};
  }
  const Node& absolute = fields.at("absolute", "5 ug/mL");
  if (absolute.text.starts_with('-')) {
    absolute.refuse("a tolerance cannot be negative; remove the sign");
  }
  read_quantity(absolute, "tolerance");
  return {0, &absolute};
}

mixgraph::Target target_around(std::string name, const Rational& value, const Rational& width) {
  return {std::move(name), {value}, {value - width}, {value + width}};
}

}  // namespace synth
