// The items of `inputs` and `targets`: their forms, counts and names.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "synth/spec/context.h"
#include "synth/tables/table.h"

namespace synth {

struct Item {
  const Node* node = nullptr;
  /// Nothing if the item is just a concentration.
  std::optional<Fields> fields;
  const Node* name = nullptr;
  /// Of all its replicates together.
  std::size_t droplets = 1;
  std::size_t replicates = 1;
  /// Its own, or else the job's.
  std::optional<Tolerance> tolerance;

  [[nodiscard]] const Node* find(std::string_view key) const {
    return fields ? fields->find(key) : nullptr;
  }
  /// The first concentration that it states, if any.
  [[nodiscard]] const Node* first_concentration() const;
  /// Its concentration, or the points of its series.
  [[nodiscard]] std::vector<Rational> points(const Scale& scale) const;
};

class Items {
 public:
  /// Reads the job's `inputs` or `targets`, which may be or hold `{file: ...}`. Items that are maps
  /// have `name`, `droplets` and the keys of `use`.
  Items(const Fields& job, TableUse use, Context& context);

  [[nodiscard]] const std::vector<Item>& all() const { return items_; }

  /// Calls `read` with each item, and records its refusal.
  template <class Read>
  void each(const Read& read) const {
    attempt_each(items_, read);
  }

  /// Names the `count` points of an item, and counts their droplets against the limit.
  std::vector<std::string> admit(const Item& item, std::size_t count);

 private:
  void add(const Node& node, const Words& keys, Context& context);

  std::string key_;
  std::string prefix_;
  /// A blend may have steps, of which none is collected.
  std::size_t least_droplets_;
  std::vector<Item> items_;
  std::set<std::string> names_;
  std::size_t points_ = 0;
  std::size_t droplets_ = 0;
};

/// Adds a target of `item` to the spec, and raises the cycles until it has its volume.
void add_target(mixgraph::Target target, const Item& item, Context& context);

}  // namespace synth
