#include "synth/spec/series.h"

#include <fmt/core.h>

#include "synth/limits.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using mixgraph::Integer;
using mixgraph::power;

/// GMP's floats are made of integers, so every machine gets the same digits.
constexpr mp_bitcnt_t working_bits = 256;

std::optional<Rational> exact_root(const Rational& value, std::size_t degree) {
  Rational root;
  if (mpz_root(root.get_num_mpz_t(), value.get_num_mpz_t(), degree) == 0) return std::nullopt;
  if (mpz_root(root.get_den_mpz_t(), value.get_den_mpz_t(), degree) == 0) return std::nullopt;
  return root;
}

/// Multiplies the repeated square roots that the binary digits of 1/degree pick.
mpf_class close_root(const Rational& value, std::size_t degree) {
  mpf_class root(1, working_bits);
  mpf_class factor(value, working_bits);
  for (std::size_t digit = 0, rest = 1; digit < 200; ++digit, rest *= 2) {
    if (rest >= degree) root *= factor;
    rest %= degree;
    factor = sqrt(factor);
  }
  return root;
}

Rational to_twelve_digits(const mpf_class& value) {
  mp_exp_t exponent = 0;
  const std::string digits = value.get_str(exponent, 10, 12);
  return Integer(digits, 10) * power(10, exponent - std::ssize(digits));
}

/// `count` points from `first`, which change by `ratio` in each `steps` steps.
std::vector<Rational> geometric(const Rational& first, Rational ratio, std::size_t steps,
                                std::size_t count, const Node& node) {
  for (std::size_t degree = 2; degree <= steps; ++degree) {
    while (steps % degree == 0) {
      const std::optional<Rational> root = exact_root(ratio, degree);
      if (!root) break;
      ratio = *root;
      steps /= degree;
    }
  }
  const mpf_class step = close_root(ratio, steps);
  mpf_class close(first, working_bits);
  Rational exact = first;
  std::vector<Rational> points;
  for (std::size_t i = 0; i < count; ++i) {
    points.push_back(i % steps == 0 ? exact : to_twelve_digits(close));
    require_few_digits(points.back(), node);
    if (i % steps == 0) exact *= ratio;
    close *= step;
  }
  return points;
}

/// A number, or what labs say for it: 2-fold, 1:2 or 1 in 2.
Rational read_divisor(Node factor, Diagnostics& diagnostics) {
  const std::string text = lower(factor.text);
  if (text.find(':') != std::string::npos || text.find(" in ") != std::string::npos) {
    const Quantity step = read_quantity(factor, "factor", diagnostics);
    if (step.form == Quantity::Form::dilution && step.value > 0) return 1 / step.value;
  }
  if (text.ends_with("fold")) {
    factor.text.resize(text.find_last_not_of("- ", text.size() - 5) + 1);
  }
  return read_number(factor, "factor", diagnostics);
}

std::vector<Rational> by_factor(const Rational& from, const Node& factor, std::size_t count,
                                Diagnostics& diagnostics) {
  const std::string word = key_form(text_of(factor, "factor"));
  if (word == "half_log" || word == "halflog") {
    return geometric(from, Rational(1, 10), 2, count, factor);
  }
  if (is_letter(word[0])) factor.refuse("a 'factor' is a number such as 2, or half-log");
  const Rational divisor = read_divisor(factor, diagnostics);
  if (divisor == 0) {
    factor.refuse("each step divides by the 'factor', so it cannot be zero; write one such as 2");
  }
  if (divisor < 1) {
    diagnostics.notice(
        "factor", fmt::format("Each step of a series divides by its factor, so that of {} rises.",
                              quote(factor.text)));
  }
  return geometric(from, 1 / divisor, 1, count, factor);
}

}  // namespace

std::vector<Rational> read_series(const Node& node, const Scale& scale, Diagnostics& diagnostics) {
  const Fields series(node, "a series", {"from", "to", "factor", "count", "spacing"}, diagnostics);
  const Node& counted = series.at("count", "8");
  const std::size_t count = read_whole(counted, "count", 1, most_droplets, diagnostics);
  const Rational from = scale.read(series.at("from", "1 mg/mL"), diagnostics);
  const Node* spacing = series.find("spacing");
  const bool logarithmic =
      spacing != nullptr && choice(*spacing, "spacing", {"linear", "log", "logarithmic"}) > 0;
  if (series.find("to") == nullptr) {
    const Node& factor = series.at("factor", "2', or else 'to: 10 ug/mL");
    if (spacing != nullptr && !logarithmic) {
      spacing->refuse("a series with a 'factor' is not linear; give 'to' in its place");
    }
    if (from == 0) {
      node.refuse("a series from 0 stays 0 whatever its 'factor'; start from its strongest point");
    }
    return by_factor(from, factor, count, diagnostics);
  }
  if (const Node* factor = series.find("factor")) {
    factor->refuse("a series has 'to' or a 'factor', not both; remove one");
  }
  const Rational to = scale.read(series.at("to", "1"), diagnostics);
  if (count == 1 && from != to) {
    counted.refuse("a series from one value to another needs a 'count' of 2 or more");
  }
  const std::size_t steps = std::max<std::size_t>(1, count - 1);
  if (logarithmic) {
    if (from == 0 || to == 0) {
      node.refuse("a log series cannot reach 0; end it above zero, and list the blank on its own");
    }
    return geometric(from, to / from, steps, count, node);
  }
  std::vector<Rational> points;
  for (std::size_t i = 0; i < count; ++i) {
    points.emplace_back(from + (to - from) * i / steps);
    require_few_digits(points.back(), node);
  }
  return points;
}

std::vector<Rational> read_points(const Node& node, const Scale& scale, Diagnostics& diagnostics) {
  if (!node.is_map()) return {scale.read(node, diagnostics)};
  const Fields fields(node, "a concentration", {"series"}, diagnostics);
  if (fields.find("series") == nullptr && !node.entries.empty()) throw Refusal::already_reported();
  return read_series(fields.at("series", "{from: 1, factor: 2, count: 4}"), scale, diagnostics);
}

}  // namespace synth
