// The jobs `mix` and `reach`, which start from a pool of droplets.
#include <algorithm>

#include "synth/limits.h"
#include "synth/spec/shares.h"

namespace synth {
namespace {

/// The spec's unit, or else that of the first input that has one.
Scale scale_of(const Items& inputs, Context& context) {
  Scale scale{context.unit, context.unit};
  inputs.each([&](const Item& item) {
    const Node* node = scale.unit ? nullptr : item.first_concentration();
    if (node == nullptr || leading(node->text, "0123456789./") == node->text.size()) return;
    const Quantity quantity = read_quantity(*node, "concentration");
    require_concentration(quantity.unit, *node);
    if (quantity.form == Quantity::Form::measured) scale.unit = quantity.unit;
  });
  if (scale.unit) context.spec.unit = scale.unit->symbol;
  return scale;
}

void read_droplets(Items& inputs, const Scale& scale, Context& context) {
  mixgraph::Integer denominator = 1;
  inputs.each([&](const Item& item) {
    const std::vector<Rational> points = item.points(scale);
    std::vector<std::string> names = inputs.admit(item, points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      denominator = lcm(denominator, points[i].get_den());
      if (mixgraph::bit_length(denominator) > most_bits) {
        item.node->place.fatal(
            "with this, the inputs' common denominator passes the limit of {} digits; round them "
            "to decimals",
            most_digits);
      }
      context.spec.problem.fluids.push_back(
          {std::move(names[i]), {points[i]}, item.droplets, points[i] == 0 ? 0 : 1});
    }
  });
}

/// The inputs of a linear map, which need no concentration.
void read_named_inputs(Items& inputs, Context& context) {
  inputs.each([&](const Item& item) {
    netlist::Fluid fluid{inputs.admit(item, 1)[0], std::nullopt, ""};
    if (const Node* series = item.find("series")) {
      series->refuse("the inputs of a linear map are named one by one; write this series out");
    }
    if (!item.fields && is_letter(item.node->text[0])) {
      fluid.name = name_in(*item.node);
    } else if (const Node* node = item.first_concentration()) {
      const Quantity quantity = read_quantity(*node, "concentration");
      const Scale scale{quantity.form == Quantity::Form::measured ? quantity.unit : context.unit,
                        context.unit};
      fluid.concentration = scale.read(*node);
      if (scale.unit) fluid.unit = scale.unit->symbol;
    }
    if (context.spec.blended.size() <= netlist::most_blended_fluids &&
        std::ranges::count(context.spec.blended, fluid.name, &netlist::Fluid::name) > 0) {
      item.node->refuse("two inputs are named {}; rename one", quote(fluid.name));
    }
    context.spec.problem.fluids.push_back(
        {fluid.name, {}, item.droplets, fluid.concentration == 0 ? 0 : 1});
    context.spec.blended.push_back(std::move(fluid));
  });
}

void read_map(Items& inputs, Items& targets, const Node& blamed, Context& context) {
  mixgraph::Problem& problem = context.spec.problem;
  problem.in_shares = true;
  read_named_inputs(inputs, context);
  make_fluids_pure(problem, blamed);
  if (targets.all().size() * problem.fluids.size() > most_values) {
    blamed.refuse("the targets times the inputs pass the limit of {} values", most_values);
  }
  const Words names = names_of(problem.fluids);
  const auto input_named = [&](const Node& key) {
    const auto found = std::ranges::find(names, key.text);
    if (found == names.end()) refuse_unknown(key, "input", names);
    return static_cast<std::size_t>(found - names.begin());
  };
  const std::vector<Scale> scales(names.size(), Scale{std::nullopt, std::nullopt, 1});
  targets.each([&](const Item& item) {
    const Node* parts = item.find("parts");
    if (parts == nullptr || item.first_concentration() != nullptr) {
      item.node->refuse(
          "if one target has 'parts', all must, and none has a concentration; give this one "
          "'parts'");
    }
    const mixgraph::Mixture shares = as_mixture(read_parts(*parts, input_named), names.size());
    add_target(target_of_shares(targets.admit(item, 1)[0], shares,
                                context.tolerance_of(item.tolerance), scales, std::nullopt),
               item, context);
  });
}

}  // namespace

void read_mix(const Fields& job, Context& context) {
  Items inputs(job, {{"concentration", "series"}, true}, context);
  const Scale scale = scale_of(inputs, context);
  read_droplets(inputs, scale, context);
  mixgraph::Problem& problem = context.spec.problem;
  if (problem.fluids.empty()) return;
  const Rational mean = pool_mean(problem);
  const std::size_t droplets = problem.supplied_droplets().size();
  const Rational width = context.tolerance_of(context.tolerance).width(mean, scale);
  problem.targets.push_back(target_around("t1", mean, width));
  problem.targets.back().droplets = droplets;
  problem.targets.back().tightest = problem.tightest;
  const Spec::Order order{1, context.tolerance && context.tolerance->is_zero()};
  // On a board, the whole pool is taken as often as the volume needs.
  const std::size_t times = (context.collect(order, nullptr, droplets) + droplets - 1) / droplets;
  for (mixgraph::Fluid& fluid : problem.fluids) *fluid.supply *= times;
  problem.targets.back().droplets *= times;
}

void read_reach(const Fields& job, Context& context) {
  std::optional<Items> asked;
  attempt([&] { asked.emplace(job, TableUse{{"concentration", "series", "parts"}}, context); });
  const bool is_map = asked && std::ranges::any_of(asked->all(), [](const Item& item) {
                        return item.find("parts") != nullptr;
                      });
  Items inputs(job, {{"concentration", "series"}, true, !is_map}, context);
  if (!asked) return;
  Items& targets = *asked;
  if (is_map) return read_map(inputs, targets, job.at("inputs", ""), context);
  const Scale scale = scale_of(inputs, context);
  read_droplets(inputs, scale, context);
  targets.each([&](const Item& item) {
    const std::vector<Rational> points = item.points(scale);
    std::vector<std::string> names = targets.admit(item, points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Rational width = context.tolerance_of(item.tolerance).width(points[i], scale);
      add_target(target_around(std::move(names[i]), points[i], points[i] == 0 ? 0 : width), item,
                 context);
    }
  });
}

}  // namespace synth
