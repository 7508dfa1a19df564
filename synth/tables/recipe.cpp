#include "synth/tables/recipe.h"

#include <fmt/core.h>

#include <algorithm>

namespace synth {
namespace {

/// Cells that were rounded for show may miss their total by this share of it.
const Rational total_slack(1, 200);

class RecipeReader {
 public:
  RecipeReader(const Recipe& recipe, const Vocabulary& vocabulary, Documents& documents)
      : recipe_(recipe),
        all_(recipe.ingredients),
        vocabulary_(vocabulary),
        use_(vocabulary.use),
        documents_(documents),
        amounts_(documents.add(Node::Type::map, recipe.place)),
        total_(recipe.total) {
    for (const Ingredient& one : all_) {
      if (!one.fills) continue;
      if (std::exchange(filler_, &one) != nullptr)
        one.label->refuse("two reagents fill this target up; give one of them its amount");
      if (one.amount == nullptr) continue;
      if (total_ != nullptr) require_sum(size_of(*one.amount), *total_);
      total_ = one.amount;
    }
  }

  Entry run() {
    const bool are_percentages = use_.in_parts && filler_ == nullptr && percentages_are_whole();
    const bool in_parts = are_percentages || (count(&RecipeReader::is_concentration) == 0 &&
                                              count(&RecipeReader::is_part) > 0);
    in_parts ? add_parts(are_percentages) : add_concentrations();
    return {&documents_.add(Node::Type::text, recipe_.place, in_parts ? "parts" : "concentrations"),
            &amounts_};
  }

 private:
  using Test = bool (*)(const Ingredient&);

  static Measure measure(const Ingredient& one) {
    if (one.amount == nullptr || one.fills) return Measure::words;
    return one.amount->is_text() ? measure_of(one.amount->text) : Measure::concentration;
  }
  static bool is_part(const Ingredient& one) {
    const Measure its = measure(one);
    return its == Measure::volume ||
           (one.counts_parts && (its <= Measure::bare || its == Measure::mass) && !one.fills);
  }
  static bool is_concentration(const Ingredient& one) {
    const Measure its = measure(one);
    return its == Measure::concentration || its == Measure::ratio ||
           (its == Measure::bare && !one.counts_parts && one.amount->text != "0");
  }
  [[nodiscard]] std::ptrdiff_t count(Test test) const { return std::ranges::count_if(all_, test); }

  [[nodiscard]] bool is_filler(const Ingredient& one) const {
    return one.fluid == use_.buffer || vocabulary_.is_filler(*one.heading);
  }

  [[nodiscard]] Quantity quantity_of(const Node& node) const {
    return read_quantity(node, "amount", documents_.diagnostics);
  }

  /// Volumes are in the unit of the total, which a bare number is taken to have.
  [[nodiscard]] Rational size_of(const Node& node) const {
    const Quantity own = quantity_of(node);
    const Unit unit = total_ != nullptr ? quantity_of(*total_).unit : Unit();
    const bool converts =
        own.unit.kind == kinds::volume && (total_ == nullptr || unit.kind == kinds::volume);
    return converts ? Rational(own.value * own.unit.size / unit.size) : own.value;
  }

  void add(const Cell& label, const std::string& fluid, const Node& amount) {
    amounts_.entries.push_back({&documents_.add(Node::Type::text, label.place, fluid), &amount});
  }
  const Node& text_at(Place place, std::string text) {
    Node& node = documents_.add(Node::Type::text, place, std::move(text));
    node.mark = DecimalMark::point;
    return node;
  }

  void require_sum(const Rational& sum, const Node& total) const {
    if (abs(sum - size_of(total)) <= size_of(total) * total_slack) return;
    total.refuse(
        fmt::format("the parts of this target come to {}, and its total is {}; give the rest too, "
                    "as 'water, to {}', or mend the total",
                    mixgraph::short_text(sum), quote(total.text), total.text));
  }

  [[nodiscard]] bool percentages_are_whole() const {
    Rational sum;
    for (const Ingredient& one : all_) {
      if (measure(one) == Measure::concentration && one.amount->is_text() &&
          quantity_of(*one.amount).unit.is_percentage()) {
        sum += quantity_of(*one.amount).value;
      } else if (use_.in_parts && one.amount != nullptr && one.amount->text != "0") {
        return false;
      }
    }
    return abs(sum - 100) <= 100 * total_slack;
  }

  void add_parts(bool are_percentages) {
    if (total_ == nullptr &&
        std::ranges::none_of(all_, [&](const Ingredient& one) { return is_filler(one); }))
      total_ = recipe_.nominal;
    Rational sum;
    for (const Ingredient& one : all_) {
      if (one.fills) continue;
      const Node& part = are_percentages
                             ? text_at(one.amount->place, quantity_of(*one.amount).value.get_str())
                             : *one.amount;
      if (total_ != nullptr || part.text.starts_with("1/")) sum += size_of(part);
      add(*one.label, one.fluid, part);
    }
    if (sum != 1 && std::ranges::all_of(all_, [](const Ingredient& one) {
          return !one.fills && one.amount->text.starts_with("1/") && lacks_unit(one.amount->text);
        })) {
      all_[0].amount->refuse(
          "these fractions may be parts or dilutions; write a dilution as 1:8, and parts as whole "
          "numbers");
    }
    if (filler_ == nullptr) return total_ != nullptr ? require_sum(sum, *total_) : void();
    if (total_ == nullptr)
      filler_->label->refuse(
          fmt::format("{} has no amount; give it one, or the total as in 'to 50 uL'",
                      quote(filler_->label->text)));
    const Quantity total = quantity_of(*total_);
    if (sum > total.value)
      total_->refuse(
          fmt::format("the other parts already come to more than {}", quote(total_->text)));
    const bool has_units = std::ranges::any_of(
        all_, [](const Ingredient& one) { return measure(one) == Measure::volume; });
    add(*filler_->label, filler_->fluid,
        text_at(total_->place, Rational(total.value - sum).get_str() +
                                   (has_units ? " " + total.unit.symbol : "")));
  }

  /// What the volumes among concentrations are shares of: the total, or their sum with the
  /// buffer's.
  Rational whole_volume(const Ingredient& blamed) {
    if (total_ == nullptr) total_ = recipe_.nominal;
    Rational sum;
    bool has_all = true;
    for (const Ingredient& one : all_) {
      const Node* volume = measure(one) == Measure::volume ? one.amount : one.volume;
      const bool has_volume = volume != nullptr && measure_of(volume->text) == Measure::volume;
      if (has_volume) sum += size_of(*volume);
      has_all &= has_volume;
    }
    has_all &= std::ranges::any_of(all_, [&](const Ingredient& one) { return is_filler(one); });
    if (total_ == nullptr ? !has_all || sum == 0
                          : measure_of(total_->text) != Measure::volume || size_of(*total_) == 0) {
      blamed.amount->refuse(
          fmt::format("{} has only a volume, and others have a concentration; give it one too, or "
                      "add a row 'Total' with the whole volume",
                      quote(blamed.label->text)));
    }
    if (total_ == nullptr) return sum;
    if (sum > size_of(*total_) || (has_all && total_ != recipe_.nominal)) require_sum(sum, *total_);
    return size_of(*total_);
  }

  void add_concentrations() {
    std::optional<Rational> whole;
    for (const Ingredient& one : all_) {
      const bool is_listed = std::ranges::count(use_.fluids, one.fluid) > 0;
      const bool is_plain =
          !is_concentration(one) ||
          is_one_of(lower(replaced(plain_spelling(one.amount->text), " ", "")), "1x") ||
          percentages_are_whole();
      if ((is_filler(one) && is_plain) || (one.fills && !is_listed && use_.buffer.empty())) {
        if (one.amount != nullptr || !is_listed)
          documents_.diagnostics.notice(
              "buffer",
              fmt::format(
                  "The table's {} was taken to be the buffer, which fills what the stocks leave.",
                  quote(one.label->text)));
      } else if (one.fills) {
        one.label->refuse(fmt::format(
            "{0} fills up, and is not the spec's buffer; make it that, as 'buffer: {1}'",
            quote(one.label->text), one.fluid));
      } else if (!is_listed) {
        const Words known(use_.fluids.begin(), use_.fluids.end());
        if (const auto none = quantity_in(one.amount->text); none && none->value == 0) continue;
        one.label->refuse(fmt::format(
            "the reagent {} is not a stock; {}", quote(one.fluid),
            nearest(one.fluid, known) ? suggestion(one.fluid, known) : "list it under 'stocks'"));
      } else if (measure(one) == Measure::volume) {
        if (!whole) whole = whole_volume(one);
        add(*one.label, one.fluid,
            text_at(one.amount->place,
                    Rational(size_of(*one.amount) / *whole).get_str() + " of stock"));
      } else if (one.counts_parts && measure(one) == Measure::bare && one.amount->text != "0") {
        one.amount->refuse(
            fmt::format("{} has no unit, and stands among concentrations; give it one",
                        quote(one.amount->text)));
      } else {
        add(*one.label, one.fluid, *one.amount);
      }
    }
    if (!amounts_.entries.empty()) return;
    // A control has none of any stock.
    const auto stock = std::ranges::find_if(
        use_.fluids, [&](const std::string& fluid) { return fluid != use_.buffer; });
    if (stock == use_.fluids.end())
      throw Refusal(recipe_.place,
                    "this target has no amount of any fluid; give it one, or remove it");
    add({"", recipe_.place}, *stock, text_at(recipe_.place, "0"));
  }

  const Recipe& recipe_;
  const std::vector<Ingredient>& all_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Documents& documents_;
  Node& amounts_;
  const Node* total_;
  const Ingredient* filler_ = nullptr;
};

}  // namespace

Entry amounts_of(const Recipe& recipe, const Vocabulary& vocabulary, Documents& documents) {
  return RecipeReader(recipe, vocabulary, documents).run();
}

}  // namespace synth
