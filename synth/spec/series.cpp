// The points of a series.
#include "synth/limits.h"
#include "synth/spec/scale.h"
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

/// Each `steps` steps multiply by `ratio`.
struct Growth {
  Rational ratio;
  std::size_t steps = 1;
};

Growth in_fewest_steps(Growth growth) {
  for (std::size_t degree = 2; degree <= growth.steps; ++degree) {
    while (growth.steps % degree == 0) {
      const std::optional<Rational> root = exact_root(growth.ratio, degree);
      if (!root) break;
      growth = {*root, growth.steps / degree};
    }
  }
  return growth;
}

/// Those of the first `count` points that are rational; nothing if one has too many digits.
std::optional<std::vector<Rational>> exact_points(Rational point, const Growth& growth,
                                                  std::size_t count) {
  std::vector<Rational> points;
  for (std::size_t i = 0; i < count; i += growth.steps, point *= growth.ratio) {
    if (!has_few_digits(point)) return std::nullopt;
    points.push_back(point);
  }
  return points;
}

std::vector<Rational> geometric(const Rational& first, const Growth& stated, std::size_t count,
                                const Node& node) {
  const Growth growth = in_fewest_steps(stated);
  const std::optional<std::vector<Rational>> exact = exact_points(first, growth, count);
  if (!exact) {
    node.place.notice("rounded series", "The points of a long series were rounded to 12 digits.");
  }
  const mpf_class step = close_root(growth.ratio, growth.steps);
  mpf_class close(first, working_bits);
  std::vector<Rational> points = {first};
  for (std::size_t i = 1; i < count; ++i) {
    close *= step;
    points.push_back(exact && i % growth.steps == 0 ? (*exact)[i / growth.steps]
                                                    : to_twelve_digits(close));
    require_few_digits(points.back(), node);
  }
  return points;
}

/// A number, or what labs say for it: 2-fold, 1:2 or 1 in 2.
Rational read_divisor(Node factor) {
  const std::string text = lower(factor.text);
  if (text.find(':') != std::string::npos || text.find(" in ") != std::string::npos) {
    const Quantity step = read_quantity(factor, "factor");
    if (step.form == Quantity::Form::dilution && step.value > 0) return 1 / step.value;
  }
  if (text.ends_with("fold")) {
    factor.text.resize(text.find_last_not_of("- ", text.size() - 5) + 1);
  }
  return read_number(factor, "factor");
}

Growth read_factor(const Node& factor) {
  const std::string word = key_form(text_of(factor, "factor"));
  if (word == "half_log" || word == "halflog") return {Rational(1, 10), 2};
  if (is_letter(word[0])) factor.refuse("a 'factor' is a number such as 2, or half-log");
  const Rational divisor = read_divisor(factor);
  if (divisor == 0) {
    factor.refuse("each step divides by the 'factor', so it cannot be zero; write one such as 2");
  }
  return {1 / divisor, 1};
}

/// The digits of a decimal as one whole number, as 6 for "0.06 mM"; zero for a fraction or a ratio.
Integer written_digits(const Node& node) {
  const std::string text = plain_spelling(node.text);
  const std::size_t end = leading(text, "0123456789.,' ");
  if (text.find_first_of("/:+^", end) == end || lower(text).find("in", end) == end) return 0;
  std::string digits = "0" + text.substr(0, end);
  std::erase_if(digits, [](char c) { return !is_digit(c); });
  return Integer(digits, 10);
}

/// True if `point` is `end` when rounded to the digits written, or cut to them if they are several,
/// as 0.015 stands for 1/64 in tables of antibiotics.
bool is_written_as(const Rational& point, const Rational& end, const Integer& digits) {
  if (digits == 0) return point == end;
  const Rational last_places = (point - end) * digits / end;
  return abs(last_places) <= Rational(1, 2) || (digits >= 10 && last_places > 0 && last_places < 1);
}

class SeriesReader {
 public:
  SeriesReader(const Node& node, const Scale& scale) : node_(node), scale_(scale) {}

  std::vector<Rational> read() {
    from_ = scale_.read(fields_.at("from", "1 mg/mL"));
    for (const std::string_view key : {"to", "factor", "step", "count"}) {
      if (fields_.is_excused(key)) throw Refusal::already_reported();
    }
    if (to_ != nullptr) end_ = scale_.read(*to_);
    const Node* spacing = fields_.find("spacing");
    const bool logarithmic =
        spacing != nullptr && choice(*spacing, "spacing", {"linear", "log", "logarithmic"}) > 0;
    if (const Node* step = fields_.find("step")) {
      if (fields_.find("factor") != nullptr) {
        step->refuse("a series has a 'step' or a 'factor', not both; remove one");
      }
      if (logarithmic) {
        spacing->refuse("a series with a 'step' is linear; give a 'factor' in its place");
      }
      return by_step(*step);
    }
    if (to_ == nullptr || fields_.find("factor") != nullptr) {
      const Node& factor = fields_.at("factor", "2', or else 'to: 10 ug/mL");
      if (spacing != nullptr && !logarithmic) {
        spacing->refuse("a series with a 'factor' is not linear; give a 'step' in its place");
      }
      return by_factor(factor);
    }
    return by_count(logarithmic);
  }

 private:
  [[nodiscard]] std::size_t stated_count() const {
    return read_whole(fields_.at("count", to_ != nullptr ? "8', or else 'factor: 2"
                                                         : "8', or else 'to: 10 ug/mL"),
                      "count", 1, most_droplets);
  }

  [[nodiscard]] std::vector<Rational> linear(const Rational& step, std::size_t count) const {
    std::vector<Rational> points;
    for (std::size_t i = 0; i < count; ++i) {
      points.emplace_back(from_ + step * i);
      require_few_digits(points.back(), node_);
    }
    return points;
  }

  void require_end_above_zero() const {
    if (from_ != 0 && end_ != 0) return;
    node_.refuse("a log series cannot reach 0; end it above zero, and list the blank on its own");
  }

  [[nodiscard]] std::vector<Rational> by_count(bool logarithmic) const {
    const std::size_t count = stated_count();
    if (count == 1 && from_ != end_) {
      fields_.at("count", "")
          .refuse("a series from one value to another needs a 'count' of 2 or more");
    }
    const std::size_t steps = std::max<std::size_t>(1, count - 1);
    if (!logarithmic) return linear((end_ - from_) / steps, count);
    require_end_above_zero();
    return geometric(from_, {end_ / from_, steps}, count, node_);
  }

  [[nodiscard]] std::vector<Rational> by_step(Node step) const {
    const bool is_negative = text_of(step, "step").starts_with('-');
    step.text.erase(0, is_negative ? 1 : 0);
    Rational size = scale_.read_difference(step);
    if (size == 0) step.refuse("a 'step' of 0 goes nowhere; write one above zero");
    if (is_negative && to_ != nullptr && end_ > from_) {
      step.refuse("this series rises, and its 'step' is negative; remove the sign");
    }
    if (to_ != nullptr ? end_ < from_ : is_negative) size = -size;
    if (to_ == nullptr) {
      std::vector<Rational> points = linear(size, stated_count());
      if (points.back() < 0) {
        step.refuse("with this 'step' the series falls below 0; lower the 'count'");
      }
      return points;
    }
    const Integer steps = mixgraph::round_down((end_ - from_) / size);
    if (steps >= most_droplets) refuse_length(step);
    return ended(linear(size, steps.get_ui() + 2), "step");
  }

  [[nodiscard]] std::vector<Rational> by_factor(const Node& factor) const {
    if (from_ == 0) {
      node_.refuse("a series from 0 stays 0 whatever its 'factor'; start from its strongest point");
    }
    Growth growth = read_factor(factor);
    if (to_ == nullptr) {
      if (growth.ratio > 1) {
        node_.place.notice("factor",
                           "Each step of a series divides by its factor, so that of {} rises.",
                           quote(factor.text));
      }
      return geometric(from_, growth, stated_count(), factor);
    }
    require_end_above_zero();
    if (growth.ratio == 1) factor.refuse("a 'factor' of 1 goes nowhere; write one such as 2");
    const bool rises = end_ > from_;
    if (rises != (growth.ratio > 1)) growth.ratio = 1 / growth.ratio;
    const mpf_class step = close_root(growth.ratio, growth.steps);
    const mpf_class end(end_, working_bits);
    std::size_t count = 1;
    for (mpf_class close(from_, working_bits); rises ? close <= end : close >= end; close *= step) {
      if (++count > most_droplets + 1) refuse_length(factor);
    }
    return ended(geometric(from_, growth, std::max<std::size_t>(count, 2), factor), "factor");
  }

  [[noreturn]] static void refuse_length(const Node& blamed) {
    blamed.refuse("with this, the series passes the limit of {} points", most_droplets);
  }

  /// The last two of `points` lie on either side of `to`, which must be one of them.
  [[nodiscard]] std::vector<Rational> ended(std::vector<Rational> points,
                                            std::string_view key) const {
    const Rational past = points.back();
    const Rational before = points[points.size() - 2];
    const Integer digits = end_ == 0 ? 0 : written_digits(*to_);
    const bool fits_past = is_written_as(past, end_, digits);
    const bool fits_before = is_written_as(before, end_, digits);
    const netlist::AskedUnit asked = scale_.asked_unit(*to_);
    const std::string unit = asked.name.empty() && scale_.unit ? scale_.unit->symbol : asked.name;
    const auto shown = [&](const Rational& point) {
      return with_symbol(point * asked.per_stock_unit, unit);
    };
    if (!fits_past && !fits_before) {
      to_->refuse_text("is not a point of this series, which {}; end it at one, or change its '{}'",
                       past < 0 ? "stops at " + shown(before)
                                : "goes from " + shown(before) + " to " + shown(past),
                       key);
    }
    if (fits_before && (!fits_past || abs(before - end_) <= abs(past - end_))) points.pop_back();
    if (points.back() != end_) {
      node_.place.notice("end", "{} was taken to be the series' point {}.", quote(to_->text),
                         shown(points.back()));
    }
    if (fields_.find("count") != nullptr && stated_count() != points.size()) {
      fields_.at("count", "")
          .refuse("by its 'to' and its '{}' this series has {} points; remove 'count', or mend one",
                  key, points.size());
    }
    return points;
  }

  const Node& node_;
  const Scale& scale_;
  Fields fields_{node_, "a series", {"from", "to", "factor", "step", "count", "spacing"}};
  const Node* to_ = fields_.find("to");
  Rational from_;
  /// The value of `to_`.
  Rational end_;
};

}  // namespace

std::vector<Rational> read_series(const Node& node, const Scale& scale) {
  return SeriesReader(node, scale).read();
}

const Node* telling_end(const Node& series) {
  const Node* from = peek(series, "from");
  if (from == nullptr || (from->text != "0" && lower(from->text) != "blank")) return from;
  return peek(series, "to") != nullptr ? peek(series, "to") : peek(series, "step");
}

std::vector<Rational> read_points(const Node& node, const Scale& scale) {
  if (!node.is_map()) return {scale.read(node)};
  const Fields fields(node, "a concentration", {"series"});
  if (fields.find("series") == nullptr && !node.entries.empty()) throw Refusal::already_reported();
  return read_series(fields.at("series", "{from: 1, factor: 2, count: 4}"), scale);
}

}  // namespace synth
