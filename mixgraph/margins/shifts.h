// What uneven splits do to every droplet of a graph, in passes that take linear time: bounds by
// interval arithmetic, and random draws. The bounds are nearly tight on a tree, but do not know
// that a mixer's two halves err in opposite ways.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/core/random.h"
#include "mixgraph/graph.h"
#include "mixgraph/number.h"

namespace mixgraph {

/// Where a droplet comes from.
struct Outlet {
  /// Of the mixer, or of a dispenser's fluid.
  std::uint32_t index = 0;
  bool is_mixer = false;
  /// Half 0 is (1 + e) / 2 of a mixer's contents, and half 1 is (1 - e) / 2.
  std::uint8_t half = 0;
};

/// A graph's mixers alone, numbered upstream first, with the outlet that feeds each inlet.
struct MixerList {
  struct Mixer {
    NodeId node = 0;
    std::array<Outlet, 2> from;
  };
  struct Reservoir {
    NodeId node = 0;
    std::uint32_t target = 0;
    Outlet from;
  };

  /// The graph's wiring must be sound.
  explicit MixerList(const MixingGraph& graph) {
    std::vector<Outlet> next(graph.nodes.size());
    const auto take = [&](NodeId source) {
      const Outlet outlet = next[source];
      next[source].half = 1;
      if (outlet.is_mixer) ++takers[outlet.index];
      return outlet;
    };
    for (NodeId id = 0; id < graph.nodes.size(); ++id) {
      const Node& node = graph.nodes[id];
      if (node.kind == Kind::dispenser) {
        next[id].index = node.label;
      } else if (node.kind == Kind::mixer) {
        next[id] = {static_cast<std::uint32_t>(mixers.size()), true};
        takers.push_back(0);
        mixers.push_back({id, {take(node.from[0]), take(node.from[1])}});
      } else if (node.kind == Kind::reservoir) {
        reservoirs.push_back({id, node.label, take(node.from[0])});
      }
    }
  }

  std::vector<Mixer> mixers;
  /// For each, the halves that do not go to waste.
  std::vector<std::uint8_t> takers;
  std::vector<Reservoir> reservoirs;
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// A mixer's tilt is its first droplet's share of its contents, less a half. These hold each tilt
/// whenever dispenses are even and no split is off by more than `error`. With `may_all_tilt`, none
/// is a single point, so that a `ShiftPass` follows every mixer.
std::vector<Interval> tilt_bounds(const MixerList& network, double error, bool may_all_tilt);

/// The tilts of one chip after another, each error drawn uniformly up to its size either way.
class TiltSampler {
 public:
  TiltSampler(const MixerList& network, double split_error, double dispense_error)
      : network_(network), split_error_(split_error), dispense_error_(dispense_error) {}
  const std::vector<double>& draw();

 private:
  const MixerList& network_;
  double split_error_;
  double dispense_error_;
  Random random_{1};
  std::vector<std::array<double, 2>> halves_{network_.mixers.size()};
  std::vector<double> tilts_ = std::vector<double>(halves_.size());
};

/// One value of every droplet: its concentration, or one fluid's share. A droplet's shift is how
/// far the value is from nominal. Each shift has its own unit, so that none underflows.
class ShiftPass {
 public:
  /// What a reservoir gets.
  struct Delivery {
    Rational nominal;
    /// Its place among the results of `shifts`. Zero if no choice of errors moves it.
    std::uint32_t step = 0;
    /// The shift is in units of two to this power.
    long unit = 0;
    Interval shift;
  };

  /// A dispenser of fluid f gives `values[f]`.
  ShiftPass(const MixerList& network, const std::vector<Rational>& values,
            const std::vector<Interval>& tilts);

  /// In the order of the network's reservoirs.
  [[nodiscard]] std::vector<Delivery> take_deliveries() { return std::move(deliveries_); }

  /// The number of mixers whose value the errors can move.
  [[nodiscard]] std::size_t size() const { return steps_.size() - 1; }

  /// Each step's shift at these tilts.
  void shifts(const std::vector<double>& tilts, std::vector<double>& result) const;

 private:
  struct Step {
    std::uint32_t mixer = 0;
    std::array<std::uint32_t, 2> from = {};
    /// The first droplet's nominal value less the second's.
    double gap = 0;
    /// The unit of each droplet's shift, in this step's.
    std::array<double, 2> scale = {};
  };

  /// Works out `mixed` from the two droplets of a mixer.
  void mix(std::uint32_t mixer, const Delivery& first, const Delivery& second, Interval tilt,
           Delivery& mixed);

  std::vector<Step> steps_ = {Step()};
  std::vector<Delivery> deliveries_;
  Rational gap_;
};

}  // namespace mixgraph
