// The annealer's estimate of how far each reservoir can be off, kept up to date edit by edit.
//
// It sums what each stated error does to first order. Where higher orders could tip the verdict, it
// goes to the corner that those terms point to. For a device, the same terms give the chance that
// a droplet fails. All are in floating point and none is a bound, so every graph that the annealer
// finds still has to be proved, or sampled.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/margins/annealing/circuit.h"
#include "mixgraph/problem.h"

namespace mixgraph::robust {

/// Values within `radius` of `centre`.
struct Window {
  double centre = 0;
  double radius = 0;
};

struct Reading {
  /// The most of its tolerance that any value uses. It holds up to 1.
  double usage = 0;
  /// Zero if it holds and is not too deep. It grows with the logarithm of each value's usage, as
  /// the number of mixers that would mend it does.
  double penalty = 0;
  /// On a device, the sum over its values of the chance that one fails, and of the mean square of
  /// the share of its tolerance that it uses.
  double risk = 0;
  double blur = 0;
};

/// `DeviceErrors` in floating point.
struct RoughErrors {
  double split = 0;
  double dispense = 0;

  [[nodiscard]] bool any() const { return split > 0 || dispense > 0; }
};

/// A problem in floating point, with values from 0 to 1.
struct Goals {
  explicit Goals(const Problem& problem);

  /// The number of values of a droplet.
  std::size_t width = 0;
  /// So many must bear the errors: each solvent's total, and all else but the buffer. The others, a
  /// solvent's own share or a buffer that must be absent, need only be right without errors.
  std::size_t judged = 0;
  RoughErrors demanded;
  RoughErrors device;
  /// By fluid and value.
  std::vector<double> fluids;
  /// By target and value.
  std::vector<Window> windows;
  /// If not empty, how far from the centre of each window a value may be without errors.
  std::vector<double> roundings;
  /// False if a double cannot tell some target from a pure fluid.
  bool is_usable = true;
};

class Gauge {
 public:
  /// The circuit's first edit must not be committed yet.
  Gauge(const Circuit& circuit, Goals goals, std::uint32_t max_depth);

  [[nodiscard]] std::size_t width() const { return goals_.width; }
  /// Of a fluid or a mixer, when splits are even.
  [[nodiscard]] const double* values(PartId part) const { return &values_[part * width()]; }
  [[nodiscard]] std::uint32_t depth(PartId part) const { return depths_[part]; }
  [[nodiscard]] const Window* windows(PartId reservoir) const {
    return &goals_.windows[circuit_.target_of(reservoir) * width()];
  }
  [[nodiscard]] const Reading& reading(PartId reservoir) const { return readings_[reservoir]; }

  /// Works out a mixer's values from its sources'.
  void fill(PartId mixer);
  /// Works out the values below the circuit's edits. False if they have made a cycle.
  bool propagate();
  /// The reservoirs below the edits.
  [[nodiscard]] const std::vector<PartId>& affected() const { return affected_; }

  /// As if splits were even, which is quick and never more than `measure` gives.
  [[nodiscard]] Reading measure_nominal(PartId reservoir) const;
  /// Replaces the reservoir's reading.
  const Reading& measure(PartId reservoir);

  void undo();
  void commit();

  /// The mixers above a reservoir, upstream first. Until the next call, `reach` is of this one.
  const std::vector<PartId>& trace(PartId reservoir);
  /// The share of a reservoir's droplet that is each droplet which the part takes.
  [[nodiscard]] double reach(PartId part) const { return reaches_[part]; }

  /// For each value, about how far one inlet of a part can move before some reservoir below it is
  /// worse off than it need be. It counts only the heaviest path, so it errs on the wide side.
  /// No edit may have been settled.
  const Window* slack(PartId part);

  /// Both leave the readings stale.
  void scale_tolerance(std::uint32_t target, double factor);
  void set_max_depth(std::uint32_t depth) { max_depth_ = depth; }

  /// The parts visited since the last call.
  std::int64_t take_visits() { return std::exchange(visits_, 0); }

 private:
  /// A mixer's contents at one corner of the splits.
  struct Contents {
    double volume = 0;
    double amount = 0;
    double error = 0;
    /// The share of it that reaches the reservoir.
    double reach = 0;
  };

  bool visit_below(PartId part);
  void visit_above(PartId mixer);
  /// The penalties that do not depend on the errors: for depth, and for coarse rounding.
  [[nodiscard]] Reading misbuilt(PartId reservoir) const;
  /// Adds what the device's errors do to one value of the traced reservoir.
  void add_scatter(Reading& reading, double made, std::size_t value, const Window& window);
  /// The most that one value of the traced reservoir can be from the centre of its window.
  double distance(PartId last, std::size_t value, const Window& window);
  /// The value at the corner that takes it furthest up (1) or down (-1).
  double climb(std::size_t value, double direction);

  const Circuit& circuit_;
  Goals goals_;
  std::uint32_t max_depth_;
  std::vector<double> values_;
  std::vector<std::uint32_t> depths_;
  std::vector<Reading> readings_;

  /// What `undo` puts back.
  std::vector<std::pair<PartId, std::uint32_t>> old_depths_;
  std::vector<double> old_values_;
  std::vector<std::pair<PartId, Reading>> old_readings_;

  /// A walk marks the parts that it has met with a number of its own.
  std::vector<std::uint64_t> marks_;
  std::uint64_t walk_ = 0;
  std::vector<PartId> below_;
  std::vector<PartId> affected_;

  PartId traced_ = 0;
  std::vector<PartId> cone_;
  std::vector<double> reaches_;
  /// For each mixer of the cone, the difference between the reaches of its halves.
  std::vector<double> levers_;
  double lever_sum_ = 0;
  /// The fluid and the reach of each dispenser of the cone, if dispenses are uneven.
  std::vector<std::pair<PartId, double>> feeds_;
  std::vector<Contents> contents_;

  std::vector<Window> slacks_;
  /// The commit for which each part's slack was worked out.
  std::vector<std::uint64_t> slack_commits_;
  std::uint64_t commits_ = 1;
  std::int64_t visits_ = 0;
};

/// The sums of the risk and the blur of a graph's reservoirs.
Reading read_whole(const MixingGraph& graph, const Goals& goals);

}  // namespace mixgraph::robust
