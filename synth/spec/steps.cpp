#include "synth/spec/steps.h"

#include <algorithm>
#include <charconv>

#include "synth/limits.h"

namespace synth {

StepNames::StepNames(const std::vector<Item>& items, std::function<Points(const Item&)> read)
    : read_(std::move(read)) {
  for (const Item& item : items) {
    if (item.name == nullptr) continue;
    named_.emplace(item.name->text, &item);
    in_lower_case_.emplace(lower(item.name->text), &item);
  }
}

Points StepNames::points_of(const Item& item) {
  const auto [entry, is_new] = known_.try_emplace(&item);
  std::optional<Points>& points = entry->second;
  if (is_new) {
    open_.push_back(&item);
    attempt([&] { points = read_(item); });
    open_.pop_back();
  }
  if (!points) throw Refusal::already_reported();
  return *points;
}

void StepNames::add_given_names(const Item& item, const std::vector<std::string>& names) {
  for (std::size_t i = 0; item.name == nullptr && i < names.size(); ++i) {
    given_.emplace(names[i], points_of(item).first + i);
  }
}

Points StepNames::ingredient(const Item& item, const Node& key) {
  if (const auto start = std::ranges::find(open_, &item); start != open_.end()) {
    std::string circle = quote(item.name->text) + " is made from ";
    for (auto next = start + 1; next != open_.end(); ++next) {
      circle += quote((*next)->name->text) + ", which is made from ";
    }
    key.refuse(circle + quote(item.name->text) +
               ", in a circle; make one of them from stocks alone");
  }
  if (open_.size() > most_steps_in_a_row) refuse_long_chain(key);
  return points_of(item);
}

std::optional<Points> StepNames::named(const Node& key) {
  const std::string_view name = key.text;
  if (const auto whole = named_.find(name); whole != named_.end()) {
    if (whole->second == open_.back()) return std::nullopt;
    return ingredient(*whole->second, key);
  }
  const std::size_t bar = name.rfind('_');
  const auto series =
      bar == std::string_view::npos ? named_.end() : named_.find(name.substr(0, bar));
  std::size_t number = 0;
  if (series == named_.end() || series->second == open_.back()) return std::nullopt;
  std::from_chars(name.data() + bar + 1, name.data() + name.size(), number);
  if (std::to_string(number) != name.substr(bar + 1)) return std::nullopt;
  const Points all = ingredient(*series->second, key);
  if (all.count == 1) return std::nullopt;
  if (number < 1 || number > all.count) {
    key.refuse("there is no target {0}; the series runs from {1}_1 to {1}_{2}", quote(name),
               series->first, all.count);
  }
  return Points{all.first + number - 1, 1};
}

std::optional<Points> StepNames::given(const Node& key) const {
  const auto found = given_.find(key.text);
  return found == given_.end() ? std::nullopt : std::optional(Points{found->second, 1});
}

const Item* StepNames::read_alike(const Node& key) {
  const auto alike = in_lower_case_.find(lower(key.text));
  if (alike == in_lower_case_.end() || std::ranges::count(open_, alike->second) > 0) return nullptr;
  ingredient(*alike->second, key);
  return alike->second;
}

Words StepNames::names() const {
  Words all;
  for (const auto& [name, item] : named_) {
    if (item != open_.back()) all.push_back(name);
  }
  return all;
}

void refuse_long_chain(const Node& key) {
  key.refuse("with this, more than the limit of {} steps follow each other; make some from stocks",
             most_steps_in_a_row);
}

}  // namespace synth
