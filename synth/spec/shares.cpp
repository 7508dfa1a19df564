#include "synth/spec/shares.h"

#include <fmt/core.h>

namespace synth {

Shares read_parts(const Node& node, const std::function<std::size_t(const Node&)>& index_of,
                  Diagnostics& diagnostics) {
  Shares shares;
  Rational total;
  bool sound = true;
  const std::vector<Entry> entries = named_entries(node, "parts", diagnostics);
  for (const Entry& entry : entries) {
    sound &= diagnostics.attempt([&] {
      const std::size_t fluid = index_of(*entry.key);
      if (shares.contains(fluid)) {
        entry.key->refuse(quote(entry.key->text) + " is given twice; keep one");
      }
      total += shares[fluid] = read_number(*entry.value, "parts", diagnostics);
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
    blamed.refuse(fmt::format("this job blends {} fluids, over the limit of {}", fluids,
                              netlist::most_blended_fluids));
  }
  for (std::size_t f = 0; f < fluids; ++f) problem.fluids[f].value = as_mixture({{f, 1}}, fluids);
}

mixgraph::Target target_of_shares(std::string name, const mixgraph::Mixture& shares,
                                  const Tolerance& tolerance, const std::vector<Scale>& scales,
                                  std::optional<std::size_t> filler, Diagnostics& diagnostics) {
  mixgraph::Target target = mixgraph::exact_target(std::move(name), shares);
  target.tightest = tolerance.tightest;
  Rational slack;
  for (std::size_t f = 0; f < shares.size(); ++f) {
    if (shares[f] == 0 || f == filler) continue;
    const Rational strength =
        scales[f].stock.value_or(0) == 0 ? Rational(1) : scales[f].stock.value_or(1);
    const Rational width = tolerance.width(shares[f] * strength, scales[f], diagnostics) / strength;
    target.low[f] -= width;
    target.high[f] += width;
    slack += width;
  }
  if (filler) {
    target.low[*filler] -= slack;
    target.high[*filler] += slack;
  }
  return target;
}

}  // namespace synth
