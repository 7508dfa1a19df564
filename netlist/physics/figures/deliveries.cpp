#include "netlist/physics/figures/deliveries.h"

namespace netlist {

using mixgraph::decimal_text;

Rational Reading::error() const { return requested == 0 ? Rational() : achieved / requested - 1; }

std::string Reading::error_text() const {
  if (is_buffer) return "";
  if (achieved == requested) return "exact";
  if (requested == 0) return "+" + text(achieved);
  return (achieved > requested ? "+" : "") + decimal_text(error() * 100, 2) + "%";
}

std::string Reading::text(const Rational& value) const {
  if (!asked.name.empty()) return decimal_text(value * asked.per_stock_unit) + " " + asked.name;
  return decimal_text(value) + (unit.empty() ? "" : " " + unit);
}

std::pair<Rational, std::string> measure_of(const Netlist& chip, std::size_t index) {
  if (!chip.in_shares) return {1, chip.unit};
  const Rational strength = chip.fluids[index].concentration.value_or(0);
  if (strength == 0) return {1, "of the volume"};
  return {strength, chip.fluids[index].unit};
}

Rational with_dissolved(const Netlist& chip, const Mixture& mixture, std::size_t index) {
  Rational share = mixture[index];
  for (std::size_t f = 0; chip.in_shares && f < mixture.size(); ++f) {
    const Fluid& stock = chip.fluids[f];
    if (stock.solvent.empty() || stock.solvent != chip.fluids[index].name) continue;
    share += mixture[f] * chip.fluids[index].predilution / stock.predilution;
  }
  return share;
}

std::vector<Reading> readings(const Netlist& chip, const Component& reservoir) {
  const Target& target = chip.targets[reservoir.label];
  std::vector<Reading> result;
  for (std::size_t f = 0; f < target.requested.size(); ++f) {
    const Rational requested = with_dissolved(chip, target.requested, f);
    const Rational achieved = with_dissolved(chip, reservoir.holds, f);
    if (chip.in_shares && requested == 0 && achieved == 0) continue;
    const auto [whole, unit] = measure_of(chip, f);
    result.push_back({chip.in_shares ? chip.fluids[f].name : "", requested * whole,
                      achieved * whole, unit, target.units.empty() ? AskedUnit() : target.units[f],
                      f, chip.in_shares && chip.fluids[f].is_buffer});
  }
  return result;
}

std::vector<Delivery> deliveries(const Netlist& chip) {
  std::vector<Delivery> result(chip.targets.size());
  std::vector<std::pair<Rational, const Component*>> furthest(result.size(), {-1, nullptr});
  for (const Component& part : chip.components) {
    if (part.kind != Kind::reservoir) continue;
    result[part.label].reservoirs.push_back(&part);
    const Mixture& requested = chip.targets[part.label].requested;
    for (std::size_t i = 0; i < requested.size(); ++i) {
      Rational off = abs(part.holds[i] - requested[i]);
      if (off != 0 && requested[i] != 0) off /= requested[i];
      if (off > furthest[part.label].first) furthest[part.label] = {off, &part};
    }
  }
  for (std::size_t t = 0; t < result.size(); ++t) {
    if (furthest[t].second != nullptr) result[t].readings = readings(chip, *furthest[t].second);
  }
  return result;
}

}  // namespace netlist
