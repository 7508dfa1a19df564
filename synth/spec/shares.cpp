#include "synth/spec/shares.h"

namespace synth {
namespace {

struct Portion {
  Rational amount;
  bool is_volume = false;
};

Portion read_part(const Node& node) {
  const std::string text = plain_spelling(text_of(node, "number of parts"));
  if (!is_letter(text.back()) || is_letter(text[0]) || text[0] == '-') {
    return {read_number(node, "parts")};
  }
  const Quantity quantity = read_quantity(node, "parts");
  if (quantity.unit.kind != kinds::volume) {
    node.refuse(
        "'parts' are plain numbers or volumes, not {}; for a concentration, give the stock one and "
        "use 'concentrations'",
        quote(node.text));
  }
  return {quantity.value * quantity.unit.size, true};
}

}  // namespace

Shares read_parts(const Node& node, const std::function<std::size_t(const Node&)>& index_of) {
  Shares shares;
  Rational total;
  bool sound = true;
  std::optional<bool> in_volumes;
  const std::vector<Entry> entries = named_entries(node, "parts");
  for (const Entry& entry : entries) {
    sound &= attempt([&] {
      const std::size_t fluid = index_of(*entry.key);
      if (shares.contains(fluid)) {
        entry.key->refuse(quote(entry.key->text) + " is given twice; keep one");
      }
      const Portion part = read_part(*entry.value);
      if (part.amount != 0 && part.is_volume != in_volumes.value_or(part.is_volume)) {
        entry.value->refuse(
            "some of these parts are volumes and some are bare numbers; give each a unit, or none");
      }
      if (part.amount != 0) in_volumes = part.is_volume;
      total += shares[fluid] = part.amount;
      require_few_digits(total, *entry.value);
    });
  }
  if (!sound || entries.empty()) throw Refusal::already_reported();
  if (total == 0) node.refuse("these parts are all zero; give some fluid more");
  for (auto& [fluid, share] : shares) share /= total;
  return shares;
}

mixgraph::Mixture as_mixture(const Shares& shares, std::size_t fluids) {
  mixgraph::Mixture mixture(fluids);
  for (const auto& [fluid, share] : shares) mixture[fluid] = share;
  return mixture;
}

void make_fluids_pure(mixgraph::Problem& problem, const Node& blamed) {
  const std::size_t fluids = problem.fluids.size();
  if (fluids > netlist::most_blended_fluids) {
    blamed.refuse("this job blends {} fluids, over the limit of {}", fluids,
                  netlist::most_blended_fluids);
  }
  for (std::size_t f = 0; f < fluids; ++f) problem.fluids[f].value = as_mixture({{f, 1}}, fluids);
}

mixgraph::Target target_of_shares(std::string name, const mixgraph::Mixture& shares,
                                  const Tolerance& tolerance, const std::vector<Scale>& scales,
                                  std::optional<std::size_t> filler) {
  mixgraph::Target target = mixgraph::exact_target(std::move(name), shares);
  for (std::size_t f = 0; f < shares.size(); ++f) {
    if (shares[f] == 0 || f == filler) continue;
    const Rational strength =
        scales[f].stock.value_or(0) == 0 ? Rational(1) : scales[f].stock.value_or(1);
    const Rational width = tolerance.width(shares[f] * strength, scales[f]) / strength;
    target.low[f] -= width;
    target.high[f] += width;
  }
  if (filler) fill_up(target, *filler);
  return target;
}

void fill_up(mixgraph::Target& target, std::size_t filler) {
  const auto rest_of = [&](const mixgraph::Mixture& shares) {
    Rational rest = 1;
    for (std::size_t f = 0; f < shares.size(); ++f) {
      if (f != filler && shares[f] != 0) rest -= shares[f];
    }
    return rest;
  };
  target.ideal[filler] = rest_of(target.ideal);
  target.low[filler] = rest_of(target.high);
  target.high[filler] = rest_of(target.low);
}

}  // namespace synth
