// The least and the most that one droplet can hold, by branch and bound over the splits above it.
//
// A value is monotone in each split alone, so its extremes lie at corners, where every split is off
// by the whole error. Most splits push it one way whatever the others do, and are fixed without
// branching. A dispense is too large if its fluid is beyond the extreme, and else too small.
// docs/theory/proofs.md derives the bound. The worst case is exponential, so there is a budget,
// past which the result still holds but is not exact.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/margins/scaled.h"
#include "mixgraph/margins/shifts.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// The mixers above one droplet, upstream first. The last is the droplet's own.
class Cone {
 public:
  struct Mixer {
    NodeId node = 0;
    /// Mixers are numbered within the cone.
    std::array<Outlet, 2> from;
    /// The mixer that takes each half. A half that leaves the cone has no share, and any taker.
    std::array<std::uint32_t, 2> to = {};
    /// Of what reaches the droplet from this mixer, the share that goes through each half.
    std::array<double, 2> share = {};
    /// The share of its contents that reaches the droplet when splits are even.
    Scaled reach;
    /// Its split can move the droplet.
    bool matters = true;
  };

  explicit Cone(const MixerList& network)
      : network_(network), place_(network.mixers.size(), none) {}

  /// Becomes the cone of a mixer of the network, unless that has more than `most` mixers.
  bool gather(std::uint32_t last, std::size_t most);

  [[nodiscard]] const std::vector<Mixer>& mixers() const { return mixers_; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  const MixerList& network_;
  std::vector<std::uint32_t> place_;
  std::vector<Mixer> mixers_;
};

struct Extreme {
  /// No choice of errors goes beyond it.
  Rational bound;
  /// Some choice goes this far. It equals `bound` if that is exact.
  Rational reached;
};

struct Extremes {
  Extreme low;
  Extreme high;
  /// Up to three mixers, those first whose split moves the droplet most.
  std::vector<NodeId> culprits;
  /// In the units of a `Budget`.
  std::int64_t work = 0;
};

/// For the droplet of `cone`, whose value is `nominal` without errors, and where a dispenser of
/// fluid f gives `values[f]`. Branches for about `work` at most. Nothing if the cone is so deep,
/// and the error so large, that volumes pass the range of a double.
std::optional<Extremes> extremes_of(const Cone& cone, const std::vector<Rational>& values,
                                    const Rational& nominal, const DeviceErrors& errors,
                                    std::int64_t work);

}  // namespace mixgraph
