// What uneven splits and dispenses do to a graph's targets.
//
// A dispenser gives 1 + d of a droplet. A mixer joins its two droplets, whatever their volumes, and
// splits them into (1 + e) / 2 and (1 - e) / 2 of the whole. Each has its own d or e, of at most
// the device's error in size. docs/theory/proofs.md derives the range.
//
// A solvent's value is its total, as `with_dissolved` gives it, here and in its tolerance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/number.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// A graph is `likely` if its targets hold together on so many percent of sampled devices.
inline constexpr int likely_percent = 99;

inline bool is_likely(const Rational& share_holding) {
  return 100 * share_holding >= likely_percent;
}

/// One value of one reservoir.
struct ValueRange {
  std::uint32_t target = 0;
  /// In a blend, the fluid whose share this is.
  std::uint32_t fluid = 0;
  NodeId reservoir = 0;
  Rational nominal;
  /// These hold the value for every choice of errors.
  Rational low;
  Rational high;
  /// Some choice of errors goes this far. Where the range is exact, these are its ends.
  Rational reached_low;
  Rational reached_high;
  /// Over seeded samples in which each error is uniform.
  Rational sampled_low;
  Rational sampled_high;
  /// The root mean square of the distance from nominal.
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
  /// No choice of errors takes it further from what was asked, as a fraction of that.
  Rational worst_error;
  /// It provably stays within its tolerance. Nothing where that is 0 or not known.
  std::optional<bool> holds;
  /// The budget ran out, so the true worst may be well under `worst_error`.
  bool loose = false;
  /// Some choice of errors is known to take it out of its tolerance.
  bool can_fail = false;
  /// The share of the samples in which all of its droplets hold.
  std::optional<Rational> share_holding;
};

struct ErrorAnalysis {
  /// By target, then in a blend by each fluid that is asked for or present, then by reservoir.
  std::vector<ValueRange> ranges;
  /// For each target.
  std::vector<Margin> margins;
  std::size_t samples = 0;
  /// The share of the samples in which every target that has a tolerance holds it.
  std::optional<Rational> share_holding;
  /// The least relative tolerance that those targets would hold together in `likely_percent` of the
  /// samples. If no target has a tolerance, it is of all.
  Rational likely_tolerance;
};

struct ErrorOptions {
  enum class Scope : std::uint8_t {
    all,
    /// Draws no samples, leaves a blend's buffer out, and narrows only while a verdict is open.
    proof,
    /// Leaves a blend's buffer out, and narrows no range.
    samples,
  };

  DeviceErrors errors;
  /// To spend on verdicts, and again on narrowing the other ranges, in the units of a `Budget`.
  std::int64_t work = 20'000'000;
  Scope scope = Scope::all;
};

/// The graph's wiring must be sound. A target whose `low` and `high` are empty has no known
/// tolerance. Of the problem, only the fluids, the targets and `in_shares` count.
ErrorAnalysis analyse_errors(const MixingGraph& graph, const Problem& problem,
                             const ErrorOptions& options);

/// Makes `all` the envelope of itself and `one`, another reservoir's range of a value that is to be
/// `asked`. The reservoir, `nominal` and `culprits` are of the one that can be further off, and the
/// deviation and the share are the worse of the two.
void widen(ValueRange& all, ValueRange one, const Rational& asked);

/// The envelope of each value of each target, from the `ranges` of an analysis of `problem`.
std::vector<ValueRange> by_target(std::vector<ValueRange> ranges, const Problem& problem);

/// Where dispenses that are off by `error` take a share of the volume at most; at least, if `error`
/// is negative.
Rational dispensed_share(const Rational& share, const Rational& error);

/// The furthest that `low` or `high` is from `asked`, as a fraction of it; 0 if that is 0.
Rational relative_error(const Rational& low, const Rational& high, const Rational& asked);

/// `value` rounded up or down to so many significant digits.
Rational rounded_outward(const Rational& value, int digits, bool up);

}  // namespace mixgraph
