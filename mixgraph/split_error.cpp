#include "mixgraph/split_error.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "mixgraph/analysis.h"
#include "mixgraph/core/random.h"

namespace mixgraph {
namespace {

/// Nominal values are exact. Departures from them are doubles, in units of the greatest value, and
/// each bound is widened by this share of the terms in it, which is far more than they can round
/// by.
constexpr double margin = 1e-9;

struct Interval {
  double low = 0;
  double high = 0;

  [[nodiscard]] Interval widened() const {
    return {low - margin * std::abs(low), high + margin * std::abs(high)};
  }
  void narrow(Interval other) { *this = {std::max(low, other.low), std::min(high, other.high)}; }
};

class Splits {
 public:
  Splits(const MixingGraph& graph, const std::vector<Rational>& values, const SplitOptions& options)
      : nodes_(graph.nodes),
        error_(options.error.get_d() * (1 + margin)),
        work_(options.work),
        states_(nodes_.size()) {
    std::vector<Fluid> fluids;
    for (const Rational& value : values) {
      fluids.push_back({"", {value}});
      unit_ = std::max(unit_, Rational(abs(value)));
    }
    if (unit_ == 0) unit_ = 1;
    exact_ = contents(graph, fluids);
    std::vector<std::uint8_t> taken(nodes_.size());
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      State& state = states_[id];
      state.nominal = Rational(exact_[id][0] / unit_).get_d();
      for (std::size_t side = 0; side < inlets(nodes_[id].kind); ++side) {
        state.outlet[side] = taken[nodes_[id].from[side]]++;
      }
      if (is_mixer(id)) {
        state.gap =
            Rational((exact_[nodes_[id].from[0]][0] - exact_[nodes_[id].from[1]][0]) / unit_)
                .get_d();
      }
    }
  }

  std::vector<SplitRange> run() {
    // Narrowing every mixer's range narrows those below it too, but takes quadratic time.
    const bool narrow_all = nodes_.size() * nodes_.size() <= work_ / 8;
    std::vector<SplitRange> ranges;
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      if (is_mixer(id)) bound_by_inlets(id);
      if (is_mixer(id) && narrow_all) bound_by_influence(id);
      if (nodes_[id].kind != Kind::reservoir) continue;
      const NodeId source = nodes_[id].from[0];
      if (is_mixer(source) && !states_[source].narrowed && spent_ < work_) {
        bound_by_influence(source);
      }
      const State& state = states_[source];
      const Rational& nominal = exact_[id][0];
      ranges.push_back({id, nominal, nominal + unit_ * state.shift.low,
                        nominal + unit_ * state.shift.high, nominal, nominal, 0, state.culprits});
    }
    sample(ranges);
    return ranges;
  }

 private:
  struct State {
    double nominal = 0;
    /// The first inlet's nominal value less the second's.
    double gap = 0;
    /// Which outlet of its source feeds each inlet.
    std::array<std::uint8_t, 2> outlet = {};
    /// Of half of a mixer's contents, in droplets.
    Interval volume = {1, 1};
    /// The concentration less the nominal one.
    Interval shift;
    /// The share of each outlet's droplet that reaches the mixer under study.
    std::array<double, 2> reach = {};
    bool narrowed = false;
    std::vector<NodeId> culprits;
  };

  [[nodiscard]] bool is_mixer(NodeId id) const { return nodes_[id].kind == Kind::mixer; }

  [[nodiscard]] Interval droplet_of(NodeId source) const {
    const double error = is_mixer(source) ? error_ : 0;
    return {states_[source].volume.low * std::max(0.0, 1 - error),
            std::min(states_[source].volume.high * (1 + error), 1e100)};
  }

  /// Plain interval arithmetic, which is tight on a tree.
  void bound_by_inlets(NodeId id) {
    State& state = states_[id];
    const auto [first, second] = nodes_[id].from;
    const Interval a = droplet_of(first);
    const Interval b = droplet_of(second);
    state.volume = Interval{(a.low + b.low) / 2, (a.high + b.high) / 2}.widened();
    state.shift = {HUGE_VAL, -HUGE_VAL};
    for (const double share : {a.low / (a.low + b.high), a.high / (a.high + b.low)}) {
      const Interval& x = states_[first].shift;
      const Interval& y = states_[second].shift;
      const double tilt = (share - 0.5) * state.gap;
      const double slack = margin * (std::abs(tilt) + x.high - x.low + y.high - y.low);
      state.shift.low =
          std::min(state.shift.low, tilt + share * x.low + (1 - share) * y.low - slack);
      state.shift.high =
          std::max(state.shift.high, tilt + share * x.high + (1 - share) * y.high + slack);
    }
  }

  /// Sums what each mixer above can do, given that its two halves err in opposite ways.
  void bound_by_influence(NodeId id) {
    State& state = states_[id];
    std::vector<std::pair<double, NodeId>> influences;
    double amount = 0;
    double volume = 0;
    std::priority_queue<NodeId> above;
    const auto pass_up = [&](NodeId mixer, double share) {
      for (std::size_t side = 0; side < 2; ++side) {
        const NodeId source = nodes_[mixer].from[side];
        std::array<double, 2>& reach = states_[source].reach;
        if (!is_mixer(source) || share == 0) continue;
        if (reach[0] + reach[1] == 0) above.push(source);
        reach[states_[mixer].outlet[side]] = share;
      }
    };
    pass_up(id, 0.5);
    for (; !above.empty(); spent_ += 8) {
      const NodeId mixer = above.top();
      above.pop();
      State& other = states_[mixer];
      const auto [one, two] = std::exchange(other.reach, {});
      const double lever =
          error_ * other.volume.high * (std::abs(one - two) + margin * (one + two));
      const double apart = other.nominal - state.nominal;
      volume += lever;
      amount +=
          lever * (std::max(std::abs(apart + other.shift.low), std::abs(apart + other.shift.high)) +
                   margin * std::abs(other.nominal));
      if (one != two && apart != 0) influences.emplace_back(-std::abs((one - two) * apart), mixer);
      pass_up(mixer, (one + two) / 2);
    }
    state.volume.narrow(Interval{1 - volume, 1 + volume}.widened());
    if (state.volume.low > 0) {
      state.shift.narrow(Interval{-amount / state.volume.low, amount / state.volume.low}.widened());
    }
    std::ranges::sort(influences);
    for (std::size_t i = 0; i < std::min<std::size_t>(3, influences.size()); ++i) {
      state.culprits.push_back(influences[i].second);
    }
    state.narrowed = true;
  }

  void sample(std::vector<SplitRange>& ranges) const {
    struct Contents {
      std::array<double, 2> volumes = {1, 1};
      double shift = 0;
    };
    const std::size_t samples = std::clamp<std::size_t>(work_ / 8 / nodes_.size(), 20, 2000);
    std::vector<Contents> held(nodes_.size());
    std::vector<Interval> seen(ranges.size());
    std::vector<double> squares(ranges.size());
    Random random(1);
    for (std::size_t s = 0; s < samples; ++s) {
      for (NodeId id = 0; id < nodes_.size(); ++id) {
        if (!is_mixer(id)) continue;
        const Contents& first = held[nodes_[id].from[0]];
        const Contents& second = held[nodes_[id].from[1]];
        const double a = first.volumes[states_[id].outlet[0]];
        const double b = second.volumes[states_[id].outlet[1]];
        const double e = error_ * (2 * random.unit() - 1);
        held[id] = {{(a + b) * (1 + e) / 2, (a + b) * (1 - e) / 2},
                    ((a - b) / 2 * states_[id].gap + a * first.shift + b * second.shift) / (a + b)};
      }
      for (std::size_t r = 0; r < ranges.size(); ++r) {
        const double shift = held[nodes_[ranges[r].reservoir].from[0]].shift;
        seen[r] = {std::min(seen[r].low, shift), std::max(seen[r].high, shift)};
        squares[r] += shift * shift;
      }
    }
    for (std::size_t r = 0; r < ranges.size(); ++r) {
      ranges[r].sampled_low += unit_ * seen[r].low;
      ranges[r].sampled_high += unit_ * seen[r].high;
      ranges[r].deviation = unit_ * std::sqrt(squares[r] / static_cast<double>(samples));
    }
  }

  const std::vector<Node>& nodes_;
  double error_;
  std::size_t work_;
  std::size_t spent_ = 0;
  Rational unit_;
  std::vector<Mixture> exact_;
  std::vector<State> states_;
};

}  // namespace

std::vector<SplitRange> split_ranges(const MixingGraph& graph, const std::vector<Rational>& values,
                                     const SplitOptions& options) {
  if (graph.nodes.empty()) return {};
  std::vector<SplitRange> ranges = Splits(graph, values, options).run();
  const auto [least, most] = std::ranges::minmax(values);
  for (SplitRange& range : ranges) {
    range.low = std::max(range.low, least);
    range.high = std::min(range.high, most);
  }
  return ranges;
}

}  // namespace mixgraph
