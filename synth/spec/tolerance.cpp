#include "synth/spec/tolerance.h"

#include <algorithm>

#include "synth/yaml/fields.h"

namespace synth {

Rational Tolerance::width(const Rational& value, const Scale& scale) const {
  if (absolute == nullptr) return relative * value;
  Scale difference = scale;
  difference.buffer = 0;
  return std::max<Rational>(difference.read(*absolute), relative * value);
}

bool is_tightest(const Node& node) { return lower(node.text) == "tightest"; }

Tolerance tightest_tolerance() { return {Rational(99, 100), nullptr, true}; }

Tolerance read_tolerance(const Node& node) {
  if (is_tightest(node)) {
    node.refuse("'tightest' is one tolerance for all targets; give it to the job");
  }
  if (!node.is_map()) {
    const std::string& text = text_of(node, "tolerance");
    if (lower(text) == "exact") return {};
    if (is_letter(text[0])) {
      node.refuse("{} is not a tolerance; write one such as 1%, exact or tightest", quote(text));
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

Tolerance assumed_tolerance(const std::string& target, const mixgraph::Mixture& shares,
                            const mixgraph::Problem& problem, Diagnostics& diagnostics) {
  const Rational one_percent(1, 100);
  if (problem.split_error || problem.dispense_error) {
    diagnostics.notice("tolerance",
                       "With a {} error, a target that states no tolerance gets one of 1%.",
                       problem.split_error ? "split" : "dispense");
    return {one_percent};
  }
  const auto out_of_range = [](const Rational& share) { return share < 0 || share > 1; };
  if (std::ranges::all_of(shares, mixgraph::is_binary) ||
      std::ranges::any_of(shares, out_of_range)) {
    return {};
  }
  diagnostics.notice("tolerance",
                     "1:1 mixing cannot make {} exactly, so it gets a tolerance of 1%.", target);
  return {one_percent};
}

mixgraph::Target target_around(std::string name, const Rational& value, const Rational& width) {
  return {std::move(name), {value}, {value - width}, {value + width}};
}

}  // namespace synth
