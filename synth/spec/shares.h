// Targets that are mixtures of several fluids, for `blend` and for the linear maps of `reach`.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/spec/items.h"

namespace synth {

/// By the fluid's index. Fluids that are absent have no share.
using Shares = std::map<std::size_t, Rational>;

/// The value of a `parts` key, scaled to sum to one. `index_of` gives the fluid that a key names.
Shares read_parts(const Node& node, const std::function<std::size_t(const Node&)>& index_of);

mixgraph::Mixture as_mixture(const Shares& shares, std::size_t fluids);

/// Makes each fluid of the problem a pure one. Refuses too many, at `blamed`.
void make_fluids_pure(mixgraph::Problem& problem, const Node& blamed);

/// A target whose tolerance holds for each fluid that it has, but for `filler`. An absolute one is
/// read on each fluid's scale, whose stock is the pure fluid.
mixgraph::Target target_of_shares(std::string name, const mixgraph::Mixture& shares,
                                  const Tolerance& tolerance, const std::vector<Scale>& scales,
                                  std::optional<std::size_t> filler);

/// Gives `filler` what the other fluids leave, whichever values they take within their ranges.
void fill_up(mixgraph::Target& target, std::size_t filler);

/// A stock that others are dissolved in, as a drug is in DMSO. A target states all of it that it
/// has. The problem counts what is dispensed, so its own share is that less those of its solutes.
struct Solvent {
  std::size_t fluid = 0;
  /// The fluids that are dissolved in it.
  std::vector<std::size_t> solutes;

  /// The share of the volume that its solutes bring.
  [[nodiscard]] Rational brought(const mixgraph::Mixture& shares) const;

  /// Turns the solvent's range in `target` from that of the total into that of its own share. The
  /// ranges are narrowed until any choice within them keeps the total in its range. False if the
  /// solutes alone bring too much.
  bool share_out(mixgraph::Target& target) const;
};

}  // namespace synth
