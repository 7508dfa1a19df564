#include "synth/spec/items.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/limits.h"

namespace synth {

const Node* Item::first_concentration() const {
  const Node* value = fields ? find("concentration") : node;
  const Node* series =
      value != nullptr && value->is_map() ? peek(*value, "series") : find("series");
  return series != nullptr ? telling_end(*series) : value;
}

std::vector<Rational> Item::points(const Scale& scale) const {
  if (!fields) return {scale.read(*node)};
  const Node* series = find("series");
  if (series == nullptr) return read_points(fields->at("concentration", "0.25"), scale);
  if (find("concentration") != nullptr) {
    node->refuse("an item has a 'concentration' or a 'series', not both; remove one");
  }
  return read_series(*series, scale);
}

Items::Items(const Fields& job, TableUse use, Context& context)
    : key_(use.of_inputs ? "inputs" : "targets"),
      prefix_(use.of_inputs ? "in" : "t"),
      least_droplets_(use.of_blend ? 0 : 1) {
  const std::string_view example = use.of_blend ? "[{parts: {dye: 1, water: 3}}]" : "[1/4, 3/4]";
  const Node& list = job.at(key_, example);
  if (list.is_list() ? list.items.empty() : peek(list, "file") == nullptr) {
    list.refuse(
        "'{}' must be a list of at least one item, as {}, or a table, as {{file: plate.csv}}", key_,
        example);
  }
  use.has_unit = context.unit.has_value();
  use.keys.insert(use.keys.begin(), {"name", "droplets"});
  if (!use.of_inputs) use.keys.insert(use.keys.end(), {"replicates", "tolerance", "volume"});
  attempt_each(list.as_list(), [&](const Node* node) {
    if (peek(*node, "file") == nullptr) return add(*node, use.keys, context);
    const Fields table(*node, "a table", {"file", "sheet", "columns"});
    auto [name, bytes] = context.open(table.at("file", "plate.csv"), "file");
    ReadTable read = read_table(name, bytes, {table.find("sheet"), table.find("columns")}, use,
                                context.documents);
    context.spec.tables.push_back(std::move(read.reading));
    attempt_each(read.items, [&](const Node* row) { add(*row, use.keys, context); });
  });
}

void Items::add(const Node& node, const Words& keys, Context& context) {
  if (items_.size() == most_droplets) {
    node.place.fatal("'{}' has more than the limit of {} droplets", key_, most_droplets);
  }
  const std::size_t replicates = key_ == "targets" ? context.replicates : 1;
  Item item{&node, std::nullopt, nullptr, 1, replicates, context.tolerance};
  if (node.is_map()) {
    const Fields& fields = item.fields.emplace(node, fmt::format("an item of '{}'", key_), keys);
    fields.read("name", [&](const Node& name) {
      if (!names_.insert(name_in(name)).second) {
        name.refuse("two {} are named {}; rename one, or give one more 'droplets'", key_,
                    quote(name.text));
      }
      item.name = &name;
    });
    fields.set("droplets", item.droplets, read_whole, least_droplets_, most_droplets);
    fields.set("replicates", item.replicates, read_whole, 1, most_droplets);
    fields.read("tolerance", [&](const Node& own) {
      Tolerance read = read_tolerance(own);
      if (read.tightest) {
        own.refuse("'tightest' is one tolerance for all targets; give it to the job");
      }
      read.relative = std::max(read.relative, context.overrides.least_tolerance.value_or(0));
      item.tolerance = read;
    });
  } else if (node.is_list()) {
    node.refuse("an item of '{}' cannot be a list; give each value an item of its own", key_);
  } else {
    text_of(node, "item");
  }
  item.droplets *= item.replicates;
  items_.push_back(std::move(item));
}

std::vector<std::string> Items::admit(const Item& item, std::size_t count) {
  droplets_ += count * item.droplets;
  if (droplets_ > most_droplets) {
    item.node->place.fatal(
        "with this, '{}' has more than the limit of {} droplets; to collect more, give a 'volume'",
        key_, most_droplets);
  }
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= count; ++i) {
    ++points_;
    if (item.name != nullptr && count == 1) return {item.name->text};
    std::string name = item.name != nullptr ? fmt::format("{}_{}", item.name->text, i)
                                            : prefix_ + std::to_string(points_);
    while (!names_.insert(name).second) name += '_';
    names.push_back(std::move(name));
  }
  return names;
}

Tolerance Context::tolerance_of(const std::optional<Tolerance>& stated, const std::string& target,
                                const mixgraph::Mixture& shares) {
  if (stated) return *stated;
  const Rational one_percent(1, 100);
  if (spec.problem.split_error || spec.problem.dispense_error) {
    diagnostics.notice("tolerance",
                       "With a {} error, a target that states no tolerance gets one of 1%.",
                       spec.problem.split_error ? "split" : "dispense");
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

void add_target(mixgraph::Target target, const Item& item, Context& context) {
  Spec& spec = context.spec;
  target.droplets = item.replicates *
                    context.collect({item.replicates, item.tolerance && item.tolerance->is_zero()},
                                    item.find("volume"), item.droplets / item.replicates);
  target.tightest = item.tolerance && item.tolerance->tightest;
  if (item.replicates > 1) spec.replicated.push_back(spec.problem.targets.size());
  spec.problem.targets.push_back(std::move(target));
}

}  // namespace synth
