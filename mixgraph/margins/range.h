// What uneven splits do to a graph's targets.
//
// Dispensers give equal droplets. A mixer joins its two droplets, whatever their volumes, and
// splits them into (1 + e) / 2 and (1 - e) / 2 of the whole, where each mixer has its own e of at
// most the split error in size. docs/theory/proofs.md derives the range.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/number.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// One value of one target, over all of its droplets.
struct SplitRange {
  std::uint32_t target = 0;
  /// In a blend, the fluid whose share this is.
  std::uint32_t fluid = 0;
  /// The one that can be furthest from what was asked. `nominal` and `culprits` are of it.
  NodeId reservoir = 0;
  Rational nominal;
  /// These hold the value for every choice of the splits.
  Rational low;
  Rational high;
  /// Some choice of the splits goes this far. Where the range is exact, these are its ends.
  Rational reached_low;
  Rational reached_high;
  /// Over seeded samples in which each e is uniform.
  Rational sampled_low;
  Rational sampled_high;
  /// The root mean square of the distance from nominal, of the droplet for which it is largest.
  Rational deviation;
  /// Up to three mixers, those first whose split moves the value most.
  std::vector<NodeId> culprits;
  /// The share of the samples in which this value is within its tolerance, if it has one.
  std::optional<Rational> share_holding = std::nullopt;
};

/// How a target stands to its tolerance. In a blend, the two fractions are of the fluid that uses
/// most of its tolerance, and the buffer does not count.
struct Margin {
  /// As a fraction of what was asked. Nothing if it is not known.
  std::optional<Rational> tolerance;
  /// No choice of splits takes it further from what was asked, as a fraction of that.
  Rational worst_error;
  /// It provably stays within its tolerance. Nothing where that is 0 or not known.
  std::optional<bool> holds;
  /// The budget ran out, so the true worst may be well under `worst_error`.
  bool loose = false;
  /// Some choice of splits is known to take it out of its tolerance.
  bool can_fail = false;
  /// The share of the samples in which it holds.
  std::optional<Rational> share_holding;
};

struct SplitAnalysis {
  /// By target, and in a blend by each fluid that is asked for or present.
  std::vector<SplitRange> ranges;
  /// For each target.
  std::vector<Margin> margins;
  std::size_t samples = 0;
  /// The share of the samples in which every target that has a tolerance holds it.
  std::optional<Rational> share_holding;
};

struct SplitOptions {
  /// Under 1.
  Rational error;
  /// To spend on verdicts, and again on narrowing the other ranges, in the units of a `Budget`.
  std::int64_t work = 20'000'000;
  /// Draws no samples, leaves a blend's buffer out, and narrows only while a verdict is open.
  bool verdict_only = false;
};

/// The graph's wiring must be sound. A target whose `low` and `high` are empty has no known
/// tolerance. Of the problem, only the fluids, the targets and `in_shares` count.
SplitAnalysis analyse_splits(const MixingGraph& graph, const Problem& problem,
                             const SplitOptions& options);

/// The furthest that `low` or `high` is from `asked`, as a fraction of it; 0 if that is 0.
Rational relative_error(const Rational& low, const Rational& high, const Rational& asked);

/// `value` rounded up or down to so many significant digits.
Rational rounded_outward(const Rational& value, int digits, bool up);

}  // namespace mixgraph
