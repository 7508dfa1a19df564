// The amounts of one target of a blend, as its `parts` or its `concentrations`.
#include <utility>

#include "synth/tables/apply.h"

namespace synth {
namespace {

/// Cells that were rounded for show may miss their total by this share of it.
const Rational total_slack(1, 200);
/// The volume in a heading, and one that is pipetted, are round numbers that may miss by more.
const Rational rough_slack(1, 10);

bool is_part(const Ingredient& one) {
  return one.measure == Measure::volume || (one.counts_parts && !one.fills);
}

bool gives_concentration(const Ingredient& one) {
  if (one.measure == Measure::bare) return !one.counts_parts && one.amount->text != "0";
  return one.measure == Measure::concentration || one.measure == Measure::ratio;
}

Quantity quantity_of(const Node& node) { return read_quantity(node, "amount"); }

bool is_volume(const Node* node) {
  return node != nullptr && measure_of(node->text) == Measure::volume;
}

class RecipeReader {
 public:
  RecipeReader(const Recipe& recipe, const Table& table)
      : recipe_(recipe), use_(table.use), documents_(table.documents) {
    for (const Ingredient& one : all_) {
      buffers_ += is_filler(one) ? 1 : 0;
      if (!one.fills) continue;
      if (std::exchange(filler_, &one) != nullptr) {
        one.label->refuse("two reagents fill this target up; give one of them its amount");
      }
      if (one.amount == nullptr) continue;
      if (total_ != nullptr) require_sum(size_of(*one.amount), *total_);
      total_ = one.amount;
    }
  }

  Entry run() {
    const bool are_percentages = use_.in_parts && filler_ == nullptr && percentages_are_whole();
    const bool in_parts = are_percentages || (std::ranges::none_of(all_, gives_concentration) &&
                                              std::ranges::any_of(all_, is_part));
    in_parts ? add_parts(are_percentages) : add_concentrations();
    return {&text_at(recipe_.place, in_parts ? "parts" : "concentrations"), &amounts_};
  }

 private:
  [[nodiscard]] bool is_filler(const Ingredient& one) const {
    return one.fluid == use_.buffer || one.heading->is_filler;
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
        "the parts of this target come to {}, and its total is {}; give the rest too, "
        "as 'water, to {}', or mend the total",
        mixgraph::short_text(sum), quote(total.text), total.text);
  }

  [[nodiscard]] bool percentages_are_whole() const {
    Rational sum;
    for (const Ingredient& one : all_) {
      if (one.measure == Measure::concentration && one.amount->is_text() &&
          quantity_of(*one.amount).unit.is_percentage()) {
        sum += quantity_of(*one.amount).value;
      } else if (use_.in_parts && one.amount != nullptr && one.amount->text != "0") {
        return false;
      }
    }
    return abs(sum - 100) <= 100 * total_slack;
  }

  void add_parts(bool are_percentages) {
    if (total_ == nullptr && (filler_ != nullptr || buffers_ == 0)) total_ = recipe_.nominal;
    Rational sum;
    bool has_units = false;
    bool may_be_dilutions = filler_ == nullptr;
    for (const Ingredient& one : all_) {
      if (one.fills) continue;
      const Node& part = are_percentages
                             ? text_at(one.amount->place, quantity_of(*one.amount).value.get_str())
                             : *one.amount;
      may_be_dilutions &= part.text.starts_with("1/") && one.measure == Measure::bare;
      if (total_ != nullptr || may_be_dilutions) sum += size_of(part);
      has_units |= one.measure == Measure::volume;
      add(*one.label, one.fluid, part);
    }
    if (sum != 1 && may_be_dilutions) {
      all_[0].amount->refuse(
          "these fractions may be parts or dilutions; write a dilution as 1:8, and parts as whole "
          "numbers");
    }
    const bool is_near = total_ == nullptr ||
                         (total_ == recipe_.nominal && sum >= size_of(*total_) * (1 - rough_slack));
    if (filler_ == nullptr) return is_near ? void() : require_sum(sum, *total_);
    if (total_ == nullptr) {
      filler_->label->refuse("{0} has no amount; give it one, or the total as in 'to 50 uL'");
    }
    const Quantity total = quantity_of(*total_);
    if (sum > total.value) {
      total_->refuse("the other parts already come to more than " + quote(total_->text));
    }
    add(*filler_->label, filler_->fluid,
        text_at(total_->place, Rational(total.value - sum).get_str() +
                                   (has_units ? " " + total.unit.symbol : "")));
  }

  /// What the volumes among concentrations are shares of: the total, or their sum with the
  /// buffer's.
  Rational whole_volume(const Ingredient& blamed) {
    if (total_ == nullptr) total_ = recipe_.nominal;
    Rational sum;
    bool has_all = buffers_ > 0;
    for (const Ingredient& one : all_) {
      const Node* volume = one.measure == Measure::volume ? one.amount : one.volume;
      if (is_volume(volume)) sum += size_of(*volume);
      has_all &= is_volume(volume);
    }
    if (total_ == nullptr ? !has_all || sum == 0 : !is_volume(total_) || size_of(*total_) == 0) {
      blamed.amount->refuse(quote(blamed.label->text) +
                            " has only a volume, and others have a concentration; give it one too, "
                            "or add a row 'Total' with the whole volume");
    }
    if (total_ == nullptr) return sum;
    if (sum > size_of(*total_) || (has_all && total_ != recipe_.nominal)) require_sum(sum, *total_);
    return size_of(*total_);
  }

  /// A master mix may list the concentrations of the later reaction, which has another volume.
  void require_agreement(const Ingredient& one) const {
    if (!is_volume(one.volume) || !use_.strengths.contains(one.fluid)) return;
    const Quantity stock = use_.strength_of(one.fluid);
    const std::optional<Quantity> own = quantity_in(one.amount->text);
    if (!own || own->unit.kind != stock.unit.kind) return;
    const Rational stated = own->value * own->unit.size;
    const Rational brought = stock.value * stock.unit.size * size_of(*one.volume) / *whole_;
    if (abs(brought - stated) <= stated * rough_slack) return;
    one.volume->refuse_text(
        "of this stock do not give {} in the whole volume; mend one, or give every reagent a "
        "concentration",
        quote(one.amount->text));
  }

  /// The buffer's own amount says nothing more, unless it is a concentration that could be missed.
  [[nodiscard]] bool is_rest(const Ingredient& one) const {
    if (one.fluid != use_.buffer && buffers_ > 1) return false;
    if (one.fills && one.heading->fluid.empty() && use_.buffer.empty()) return true;
    if (!is_filler(one) || !gives_concentration(one)) return is_filler(one);
    const std::string strength = lower(replaced(plain_spelling(one.amount->text), " ", ""));
    return (one.fluid == use_.buffer && strength == "1x") || percentages_are_whole();
  }

  void add_concentration(const Ingredient& one) {
    const Cell& label = *one.label;
    if (one.fills) {
      label.refuse("{0} fills up, and is not the spec's buffer; write 'buffer: {1}'", one.fluid);
    }
    if (!use_.lists(one.fluid)) {
      if (is_zero(one.amount->text)) return;
      const Words known(use_.fluids.begin(), use_.fluids.end());
      label.refuse("the reagent {0} is not a stock; {1}",
                   suggestion(one.fluid, known, "list it under 'stocks'"));
    }
    if (one.counts_parts && one.measure == Measure::bare && one.amount->text != "0") {
      one.amount->refuse(quote(label.text) +
                         " has no unit, and stands among concentrations; give it one");
    }
    if (one.measure != Measure::volume) return add(*one.label, one.fluid, *one.amount);
    if (!whole_) whole_ = whole_volume(one);
    const Rational share = size_of(*one.amount) / *whole_;
    add(*one.label, one.fluid, text_at(one.amount->place, share.get_str() + " of stock"));
  }

  void add_concentrations() {
    for (const Ingredient& one : all_) {
      if (!is_rest(one)) {
        add_concentration(one);
      } else if (one.fluid != use_.buffer || one.measure != Measure::words) {
        recipe_.place.notice("buffer", "The table's {} was taken to fill what the stocks leave.",
                             quote(one.label->text));
      }
    }
    if (whole_) std::ranges::for_each(all_, [&](const Ingredient& one) { require_agreement(one); });
    if (!amounts_.entries.empty()) return;
    // A control has none of any stock.
    if (use_.in_parts ? use_.buffer.empty() || use_.fluids.size() < 2 : use_.fluids.empty()) {
      throw Refusal(recipe_.place, "this target has no amount of any fluid; give it one");
    }
    add({"", recipe_.place}, use_.fluids[0], text_at(recipe_.place, "0"));
  }

  const Recipe& recipe_;
  const std::vector<Ingredient>& all_ = recipe_.ingredients;
  const TableUse& use_;
  Documents& documents_;
  Node& amounts_ = documents_.add(Node::Type::map, recipe_.place);
  const Node* total_ = recipe_.total;
  std::optional<Rational> whole_;
  const Ingredient* filler_ = nullptr;
  /// The ingredients that are named as a buffer is.
  std::size_t buffers_ = 0;
};

}  // namespace

Entry amounts_of(const Recipe& recipe, const Table& table) {
  return RecipeReader(recipe, table).run();
}

}  // namespace synth
