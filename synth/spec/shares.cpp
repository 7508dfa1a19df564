#include "synth/spec/shares.h"

#include <algorithm>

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
  std::optional<bool> in_volumes;
  const std::vector<Entry> entries = named_entries(node, "parts");
  const bool sound = attempt_each(entries, [&](const Entry& entry) {
    const std::size_t fluid = index_of(*entry.key);
    if (shares.contains(fluid)) entry.key->refuse_twice();
    const Portion part = read_part(*entry.value);
    if (part.amount != 0 && part.is_volume != in_volumes.value_or(part.is_volume)) {
      entry.value->refuse(
          "some of these parts are volumes and some are bare numbers; give each a unit, or none");
    }
    if (part.amount != 0) in_volumes = part.is_volume;
    total += shares[fluid] = part.amount;
    require_few_digits(total, *entry.value);
  });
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

Rational Solvent::brought(const mixgraph::Mixture& shares) const {
  Rational sum;
  for (const std::size_t solute : solutes) sum += shares[solute];
  return sum;
}

bool Solvent::share_out(mixgraph::Target& target) const {
  const Rational total = target.ideal[fluid];
  const Rational width = target.high[fluid] - total;
  const Rational own = total - brought(target.ideal);
  if (brought(target.low) > total + width) return false;
  if (own < 0) {
    // The solutes bring a little more than was asked, so each keeps the low end of its range.
    const Rational spread = brought(target.high) - brought(target.low);
    const Rational room = total + width - brought(target.low);
    const Rational lack = total - width - brought(target.low);
    for (const std::size_t f : solutes) {
      const Rational range = target.high[f] - target.low[f];
      if (room < spread) target.high[f] = target.low[f] + range * room / spread;
      if (lack > 0) target.low[f] += range * lack / spread;
      target.ideal[f] = std::clamp(target.ideal[f], target.low[f], target.high[f]);
    }
    target.ideal[fluid] = target.low[fluid] = target.high[fluid] = 0;
    return true;
  }
  // A relative tolerance always leaves the solvent some room. An absolute one may not.
  Rational taken = brought(target.high) - brought(target.ideal);
  if (own > 0 ? taken >= width && taken > 0 : taken > width) {
    const Rational allowed = own > 0 ? Rational(width / 2) : width;
    for (const std::size_t f : solutes) {
      const Rational narrow = (target.high[f] - target.ideal[f]) * allowed / taken;
      target.low[f] = target.ideal[f] - narrow;
      target.high[f] = target.ideal[f] + narrow;
    }
    taken = allowed;
  }
  const Rational left = own > 0 ? Rational(width - taken) : Rational(0);
  target.ideal[fluid] = own;
  target.low[fluid] = own - left;
  target.high[fluid] = own + left;
  return true;
}

}  // namespace synth
