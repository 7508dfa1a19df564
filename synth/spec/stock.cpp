#include "synth/spec/stock.h"

#include <algorithm>

namespace synth {
namespace {

/// "150 mM" is a concentration. "pbs", "2xYT" and "10X PBS" are names.
bool states_concentration(const Node& node, bool may_be_name) {
  const std::string text = plain_spelling(node.text);
  if (is_letter(text[0])) return false;
  if (quantity_in(node.text)) return true;
  // A slip in a unit, as "150 mN", or a concentration with a name, must not pass for a name.
  const bool has_digit = std::ranges::any_of(text, is_digit);
  const std::size_t times = text.find_first_of("xX");
  return has_digit &&
         (!may_be_name || times <= 0 || times != text.find_first_not_of("0123456789."));
}

Rational read_cost(const Node& node) {
  const Rational cost = read_number(node, "cost");
  if (cost == 0 || cost > 1'000'000 || Rational(cost * 1'000'000).get_den() != 1) {
    node.refuse("a 'cost' must be above 0 and at most 1000000, with at most six decimal places");
  }
  return cost;
}

std::int64_t read_predilution(const Node& node, Context& context) {
  const std::optional<bool> truth = truth_of(node, "predilute");
  if (truth == false) return 1;
  if (context.has_graph) {
    node.refuse(
        "a 'graph' is made for one strength of each stock; give the factor under the "
        "graph's 'predilution', or the concentration that the stock is loaded at");
  }
  if (truth) return default_max_predilution;
  if (node.text.find_first_not_of("0123456789.,eE") != std::string::npos) {
    node.refuse("'predilute' is true, or the most times that you will dilute the stock, as 100");
  }
  return static_cast<std::int64_t>(read_whole(node, "predilute", 1, most_predilution));
}

}  // namespace

Stock read_buffer(const Fields& job, Context& context) {
  return read_stock(job.find_either("buffer", "diluent"), StockUse::buffer, context);
}

Stock read_stock(const Node* node, StockUse use, Context& context) {
  const bool is_buffer = use == StockUse::buffer;
  Stock stock;
  stock.node = node;
  if (use != StockUse::blend) stock.name = is_buffer ? "buffer" : "stock";
  if (node == nullptr) return stock;
  if (!node->is_map()) {
    if (node->is_list() && use == StockUse::dilute) {
      node->refuse(
          "a dilution has one stock, not a list; for several, use 'job: blend' with 'stocks'");
    }
    text_of(*node, is_buffer ? "buffer" : "stock");
    if (states_concentration(*node, is_buffer)) {
      stock.concentration = node;
    } else {
      stock.name = name_in(*node);
    }
    return stock;
  }
  Words keys = {"name", "concentration", "supply"};
  if (!is_buffer) keys.insert(keys.end(), {"cost", "molecular_weight", "predilute", "solvent"});
  const Fields fields(*node, is_buffer ? "a buffer" : "a stock", keys);
  if (use == StockUse::blend) static_cast<void>(fields.at("name", "dntp"));
  fields.read("name", [&](const Node& name) { stock.name = name_in(name); });
  fields.set("supply", stock.supply, read_whole, 0, 1'000'000'000);
  fields.read("cost", [&](const Node& cost) { stock.cost = read_cost(cost); });
  fields.read("predilute", [&](const Node& most) {
    stock.max_predilution = read_predilution(most, context);
    stock.states_predilution = true;
  });
  fields.read("solvent", [&](const Node& solvent) {
    if (use != StockUse::blend) {
      solvent.refuse(
          "to count a solvent, use 'job: blend' and list it under 'stocks' too; or else remove "
          "this key");
    }
    name_in(solvent);
    stock.solvent = &solvent;
  });
  if (const Node* weight = fields.find("molecular_weight")) {
    stock.molecular_weight = read_molecular_weight(*weight);
  }
  if (fields.is_excused("concentration")) throw Refusal::already_reported();
  stock.concentration = fields.find("concentration");
  return stock;
}

Scale scale_of(const Stock& stock, const Context& context) {
  Scale scale{context.unit, context.unit, std::nullopt, 0, stock.molecular_weight};
  if (stock.concentration == nullptr) {
    scale.stock = 1;
    return scale;
  }
  const Quantity own = read_quantity(*stock.concentration, "concentration");
  // The stocks of a blend each keep their own unit.
  if (own.form == Quantity::Form::measured && (!scale.unit || context.spec.problem.in_shares)) {
    scale.unit = own.unit;
  }
  scale.stock = scale.read(*stock.concentration);
  return scale;
}

void set_weights(const std::vector<Rational>& costs, Spec& spec) {
  Rational unit;
  for (const Rational& cost : costs) unit = mixgraph::common_measure(unit, cost);
  for (std::size_t f = 0; f < costs.size(); ++f) {
    spec.problem.fluids[f].weight =
        costs[f] == 0 ? 0 : Rational(costs[f] / unit).get_num().get_si();
    if (costs[f] != 0 && costs[f] != 1) spec.cost_of_weight = unit;
  }
}

}  // namespace synth
