// Which names in a blend's `parts` are other targets.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/spec/items.h"

namespace synth {

/// Some of the points that the items of `targets` stand for, in the order in which they were read.
struct Points {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// Reads each item once, and before any that has it in its parts, wherever it stands in the list.
class StepNames {
 public:
  StepNames(const std::vector<Item>& items, std::function<Points(const Item&)> read);

  Points points_of(const Item& item);

  /// Makes the names that an item without one has been given known to the items after it.
  void add_given_names(const Item& item, const std::vector<std::string>& names);

  /// The target that is called just so: all of an item, or as `std_2` one point of it. Refuses a
  /// circle. Nothing for the item that is being read.
  std::optional<Points> named(const Node& key);

  /// The earlier target that has been given this name.
  [[nodiscard]] std::optional<Points> given(const Node& key) const;

  /// Reads an item whose name differs only in letter case, if there is one.
  const Item* read_alike(const Node& key);

  /// Of the other items.
  [[nodiscard]] Words names() const;

 private:
  Points ingredient(const Item& item, const Node& key);

  std::function<Points(const Item&)> read_;
  std::map<std::string, const Item*, std::less<>> named_;
  std::map<std::string, const Item*> in_lower_case_;
  std::map<std::string, std::size_t> given_;
  /// An item with an error has nothing.
  std::map<const Item*, std::optional<Points>> known_;
  /// The items that are being read, each of which has the next in its parts.
  std::vector<const Item*> open_;
};

[[noreturn]] void refuse_long_chain(const Node& key);

}  // namespace synth
