#include "mixgraph/margins/annealing/gauge.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/random.h"
#include "mixgraph/core/traits.h"

namespace mixgraph::robust {
namespace {

/// The penalty for being out of tolerance at all, so that just in is clearly better than just out.
constexpr double threshold_penalty = 0.15;
/// How much further off than now, or than its tolerance, a move may hope to leave a reservoir.
constexpr double slack_stretch = 1.2;
/// A window is lost in rounding if it is narrower than this share of its centre, or than
/// `smallest`.
constexpr double finest = 1e-13;
constexpr double smallest = 1e-260;
/// The chance that a value fails takes as long as so many visits.
constexpr std::int64_t tail_visits = 4;

/// Adds one value, which is nominally `made` and at worst `distance` from its window's centre.
void add_value(Reading& reading, double made, double distance, const Window& window) {
  if (distance <= window.radius) {
    if (distance > reading.usage * window.radius) reading.usage = distance / window.radius;
    return;
  }
  // A value that must be exact has no scale of its own. Most are of a fluid that must be absent.
  double usage = window.radius > 0 ? distance / window.radius : 4 + 16 * distance;
  // Far too little is as bad as far too much, though it is never more than 100% off.
  if (2 * made < window.centre) usage *= window.centre / (2 * made + window.centre / 1024);
  reading.usage = std::max(reading.usage, usage);
  reading.penalty += threshold_penalty + 0.693147 * rough_log2(usage);
}

/// Adds a value that is out of its tolerance on nearly every device.
void add_miss(Reading& reading) {
  reading.risk += 1;
  reading.blur += 1;
}

/// A sum of terms that are each uniform about zero.
class Scatter {
 public:
  void add(double size) {
    const double square = size * size;
    sum_ += std::abs(size);
    squares_ += square;
    fourths_ += square * square;
  }

  [[nodiscard]] double variance() const { return squares_ / 3; }

  /// The chance that it is over `room`. A normal tail is far too heavy for a few terms, so this
  /// takes the saddle point of as many equal ones, by Cohen's (1991) inverse Langevin function.
  [[nodiscard]] double chance_over(double room) const {
    constexpr double never = 6;
    if (room >= sum_ || room * room >= never * never * variance()) return 0;
    // Between the number that has the same kurtosis and the one that has the same ends.
    const double terms = sum_ * std::sqrt(squares_ / fourths_);
    const double filled = room * room / (terms * squares_);
    if (filled >= 1) return 0;
    const double rate = filled / 2 - ln_2 * rough_log2(1 - filled);
    const double deviations = std::sqrt(2 * terms * std::max(0.0, rate)) * (1 - 0.15 / terms);
    // Lin's (1989) normal tail, and its exponential as a power.
    double power = 1 + deviations * (0.717 + 0.416 * deviations) / 256;
    for (int squaring = 0; squaring < 8; ++squaring) power *= power;
    return 0.5 / power;
  }

 private:
  static constexpr double ln_2 = 0.693147;

  double sum_ = 0;
  double squares_ = 0;
  double fourths_ = 0;
};

RoughErrors rough_errors(const DeviceErrors& errors) {
  return {errors.split.get_d(), errors.dispense.get_d()};
}

/// The values of a blend that must be right without errors, though they are not judged under them.
bool is_only_nominal(const Problem& problem, std::size_t value) {
  const auto is_dissolved = [&](const Fluid& fluid) { return fluid.solvent == value; };
  if (!problem.fluids[value].is_buffer) return std::ranges::any_of(problem.fluids, is_dissolved);
  // An exact target that bars the buffer leaves no room for it anyway.
  return std::ranges::any_of(problem.targets, [&](const Target& target) {
    return target.high[value] == 0 && !target.is_exact();
  });
}

}  // namespace

Goals::Goals(const Problem& problem)
    : demanded(rough_errors(problem.demanded())),
      device(rough_errors(problem.device.value_or(DeviceErrors()))) {
  const Problem totals = with_solvent_totals(problem);
  std::vector<std::pair<const Problem*, std::size_t>> kept;
  for (std::size_t v = 0; v < problem.fluids[0].value.size(); ++v) {
    if (is_judged(problem, v)) kept.emplace_back(&totals, v);
  }
  judged = kept.size();
  for (std::size_t v = 0; problem.in_shares && v < problem.fluids.size(); ++v) {
    if (is_only_nominal(problem, v)) kept.emplace_back(&problem, v);
  }
  width = kept.size();
  fluids.resize(problem.fluids.size() * width);
  windows.resize(problem.targets.size() * width);
  for (std::size_t lane = 0; lane < width; ++lane) {
    const auto [source, v] = kept[lane];
    const auto value_of = [v](const Fluid& fluid) -> const Rational& { return fluid.value[v]; };
    const auto [weakest, strongest] = std::ranges::minmax_element(source->fluids, {}, value_of);
    const Rational& least = value_of(*weakest);
    const Rational range =
        value_of(*strongest) == least ? Rational(1) : value_of(*strongest) - least;
    for (std::size_t f = 0; f < problem.fluids.size(); ++f) {
      fluids[f * width + lane] = Rational((value_of(source->fluids[f]) - least) / range).get_d();
    }
    for (std::size_t t = 0; t < problem.targets.size(); ++t) {
      const Target& target = source->targets[t];
      const Rational centre = ((target.low[v] + target.high[v]) / 2 - least) / range;
      const Rational radius = (target.high[v] - target.low[v]) / 2 / range;
      windows[t * width + lane] = {centre.get_d(), radius.get_d()};
      is_usable &= radius == 0 || (radius > smallest && radius > finest * abs(centre));
    }
  }
  is_usable &= judged > 0;
}

Gauge::Gauge(const Circuit& circuit, Goals goals, std::uint32_t max_depth)
    : circuit_(circuit),
      goals_(std::move(goals)),
      max_depth_(max_depth),
      values_(goals_.fluids),
      depths_(circuit.parts()),
      readings_(circuit.first_mixer()),
      marks_(circuit.parts()),
      reaches_(circuit.parts()),
      levers_(circuit.parts()),
      contents_(circuit.parts()),
      slacks_(circuit.parts() * width()),
      slack_commits_(circuit.parts()) {
  values_.resize(circuit.parts() * width());
  propagate();
}

void Gauge::fill(PartId mixer) {
  const auto [first, second] = circuit_.sources(mixer);
  const std::size_t n = width();
  for (std::size_t v = 0; v < n; ++v) {
    values_[mixer * n + v] = (values_[first * n + v] + values_[second * n + v]) / 2;
  }
  depths_[mixer] = std::max(depths_[first], depths_[second]) + 1;
}

bool Gauge::visit_below(PartId part) {
  // A mixer has `walk_` while the walk is below it, and one more afterwards.
  if (marks_[part] >= walk_) return marks_[part] > walk_;
  if (circuit_.is_mixer(part)) {
    marks_[part] = walk_;
    for (const Port port : circuit_.takers(part)) {
      if (port != no_port && !visit_below(port / 2)) return false;
    }
    below_.push_back(part);
  } else {
    affected_.push_back(part);
  }
  marks_[part] = walk_ + 1;
  return true;
}

bool Gauge::propagate() {
  walk_ += 2;
  below_.clear();
  affected_.clear();
  for (const PartId part : circuit_.changed()) {
    if (circuit_.is_live(part) && !visit_below(part)) return false;
  }
  visits_ += std::ssize(below_) * static_cast<std::int64_t>(1 + width()) + std::ssize(affected_);
  for (auto mixer = below_.rbegin(); mixer != below_.rend(); ++mixer) {
    old_depths_.emplace_back(*mixer, depths_[*mixer]);
    for (std::size_t v = 0; v < width(); ++v) old_values_.push_back(values(*mixer)[v]);
    fill(*mixer);
  }
  return true;
}

void Gauge::undo() {
  for (; !old_depths_.empty(); old_depths_.pop_back()) {
    const auto [mixer, depth] = old_depths_.back();
    depths_[mixer] = depth;
    for (std::size_t v = width(); v-- > 0; old_values_.pop_back()) {
      values_[mixer * width() + v] = old_values_.back();
    }
  }
  for (; !old_readings_.empty(); old_readings_.pop_back()) {
    readings_[old_readings_.back().first] = old_readings_.back().second;
  }
}

void Gauge::commit() {
  old_depths_.clear();
  old_values_.clear();
  old_readings_.clear();
  ++commits_;
}

void Gauge::visit_above(PartId mixer) {
  marks_[mixer] = walk_;
  for (const PartId from : circuit_.sources(mixer)) {
    if (circuit_.is_mixer(from) && marks_[from] != walk_) visit_above(from);
  }
  cone_.push_back(mixer);
}

const std::vector<PartId>& Gauge::trace(PartId reservoir) {
  for (const PartId mixer : cone_) reaches_[mixer] = 0;
  reaches_[traced_] = 0;
  cone_.clear();
  traced_ = reservoir;
  reaches_[reservoir] = 1;
  lever_sum_ = 0;
  feeds_.clear();
  const PartId last = circuit_.source(2 * reservoir);
  if (!circuit_.is_mixer(last)) return cone_;
  walk_ += 2;
  visit_above(last);
  for (auto mixer = cone_.rbegin(); mixer != cone_.rend(); ++mixer) {
    const auto [one, two] = circuit_.takers(*mixer);
    reaches_[*mixer] = (reaches_[one / 2] + reaches_[two / 2]) / 2;
    lever_sum_ += levers_[*mixer] = std::abs(reaches_[one / 2] - reaches_[two / 2]);
    if (goals_.demanded.dispense == 0 && goals_.device.dispense == 0) continue;
    for (const PartId from : circuit_.sources(*mixer)) {
      if (circuit_.is_fluid(from)) feeds_.emplace_back(from, reaches_[*mixer]);
    }
  }
  visits_ += std::ssize(cone_) * static_cast<std::int64_t>(3 + width()) / 2;
  return cone_;
}

Reading Gauge::misbuilt(PartId reservoir) const {
  const PartId last = circuit_.source(2 * reservoir);
  Reading reading{0, depths_[last] > max_depth_ ? 0.5 * (depths_[last] - max_depth_) : 0};
  for (std::size_t v = 0; v < width() && !goals_.roundings.empty(); ++v) {
    const std::size_t w = circuit_.target_of(reservoir) * width() + v;
    const double made = values(last)[v];
    const double centre = goals_.windows[w].centre;
    add_value(reading, made, std::abs(made - centre), {centre, goals_.roundings[w]});
  }
  return {0, reading.penalty};
}

Reading Gauge::measure_nominal(PartId reservoir) const {
  Reading reading = misbuilt(reservoir);
  const double* made = values(circuit_.source(2 * reservoir));
  const Window* window = windows(reservoir);
  for (std::size_t v = 0; v < width(); ++v) {
    const double offset = std::abs(made[v] - window[v].centre);
    add_value(reading, made[v], offset, window[v]);
    if (offset > window[v].radius && goals_.device.any()) add_miss(reading);
  }
  return reading;
}

const Reading& Gauge::measure(PartId reservoir) {
  const PartId last = circuit_.source(2 * reservoir);
  Reading reading = misbuilt(reservoir);
  trace(reservoir);
  const Window* window = windows(reservoir);
  for (std::size_t v = 0; v < width(); ++v) {
    const double made = values(last)[v];
    const double offset = std::abs(made - window[v].centre);
    const bool bears_errors = v < goals_.judged;
    add_value(reading, made,
              bears_errors && goals_.demanded.any() ? distance(last, v, window[v]) : offset,
              window[v]);
    if (!goals_.device.any()) continue;
    if (offset > window[v].radius) {
      add_miss(reading);
    } else if (bears_errors && window[v].radius > 0) {
      add_scatter(reading, made, v, window[v]);
    }
  }
  old_readings_.emplace_back(reservoir, readings_[reservoir]);
  return readings_[reservoir] = reading;
}

void Gauge::add_scatter(Reading& reading, double made, std::size_t value, const Window& window) {
  const double split = goals_.device.split / window.radius;
  const double dispense = goals_.device.dispense / window.radius;
  Scatter scatter;
  for (const PartId mixer : cone_) {
    scatter.add(split * levers_[mixer] * (values(mixer)[value] - made));
  }
  for (const auto& [fluid, reach] : feeds_) {
    scatter.add(dispense * reach * (values(fluid)[value] - made));
  }
  visits_ += tail_visits + std::ssize(feeds_) / 2;
  const double offset = (made - window.centre) / window.radius;
  reading.risk += scatter.chance_over(1 - offset) + scatter.chance_over(1 + offset);
  reading.blur += std::min(1.0, offset * offset + scatter.variance());
}

double Gauge::distance(PartId last, std::size_t value, const Window& window) {
  const double made = values(last)[value];
  const double offset = made - window.centre;
  double net = 0;
  double gross = 0;
  for (const PartId mixer : cone_) {
    const double apart = std::abs(values(mixer)[value] - made);
    net += levers_[mixer] * apart;
    gross += reaches_[mixer] * apart;
  }
  double fed = 0;
  for (const auto& [fluid, reach] : feeds_) fed += reach * std::abs(values(fluid)[value] - made);
  // A second-order term is one error's effect on the lever or the contents of another.
  const auto [error, dispense] = goals_.demanded;
  const double spread = error * net + dispense * fed;
  const double doubt = error * (spread * (1 + static_cast<double>(cone_.size()) / 4) +
                                2 * error * gross * lever_sum_) +
                       2 * dispense * (spread + error * gross);
  double furthest = 0;
  const double outward = offset < 0 ? -1 : 1;
  for (const double direction : {outward, -outward}) {
    double end = direction * offset + spread;
    if (std::abs(end - window.radius) < doubt && furthest <= window.radius) {
      end = direction * (climb(value, direction) - window.centre);
    }
    furthest = std::max(furthest, end);
  }
  return std::max(furthest, std::abs(offset));
}

double Gauge::climb(std::size_t value, double direction) {
  constexpr int max_turns = 3;
  for (const PartId mixer : cone_) contents_[mixer] = {1, values(mixer)[value], 0, 0};
  const PartId last = cone_.back();
  double reached = values(last)[value];
  const auto reach_of = [&](Port port) {
    return reaches_[port / 2] == 0 ? 0 : contents_[port / 2].reach;
  };
  contents_[last].reach = 1;
  for (int turn = 0; turn < max_turns; ++turn) {
    bool turned = turn == 0;
    for (auto mixer = cone_.rbegin() + 1; mixer != cone_.rend(); ++mixer) {
      Contents& held = contents_[*mixer];
      const double one = reach_of(circuit_.takers(*mixer)[0]);
      const double two = reach_of(circuit_.takers(*mixer)[1]);
      const double pull = direction * (one - two) * (held.amount - reached * held.volume);
      const double error = std::copysign(goals_.demanded.split, pull);
      turned |= error != held.error;
      held.error = error;
      held.reach = (one + two + error * (one - two)) / 2;
    }
    visits_ += std::ssize(cone_);
    if (!turned) break;
    for (const PartId mixer : cone_) {
      double volume = 0;
      double amount = 0;
      for (const Port port : {2 * mixer, 2 * mixer + 1}) {
        const PartId from = circuit_.source(port);
        Contents held = contents_[from];
        if (circuit_.is_fluid(from)) {
          const double given = values(from)[value];
          held.volume = 1 + std::copysign(goals_.demanded.dispense, direction * (given - reached));
          held.amount = held.volume * given;
        }
        const double part = circuit_.takers(from)[0] == port ? 1 + held.error : 1 - held.error;
        volume += part * held.volume;
        amount += part * held.amount;
      }
      contents_[mixer].volume = volume / 2;
      contents_[mixer].amount = amount / 2;
    }
    visits_ += std::ssize(cone_);
    reached = contents_[last].amount / contents_[last].volume;
  }
  return reached;
}

const Window* Gauge::slack(PartId part) {
  Window* changes = &slacks_[part * width()];
  if (std::exchange(slack_commits_[part], commits_) == commits_) return changes;
  visits_ += static_cast<std::int64_t>(1 + width());
  if (!circuit_.is_mixer(part)) {
    const double* made = values(circuit_.source(2 * part));
    const double stretch = slack_stretch * std::max(1.0, readings_[part].usage);
    for (std::size_t v = 0; v < width(); ++v) {
      const Window& window = windows(part)[v];
      const double offset = made[v] - window.centre;
      const double radius = std::max(stretch * window.radius, std::abs(offset));
      changes[v] = {-offset, radius};
    }
    return changes;
  }
  const auto [one, two] = circuit_.takers(part);
  const Window* first = slack((one == no_port ? two : one) / 2);
  const Window* second = slack((two == no_port ? one : two) / 2);
  for (std::size_t v = 0; v < width(); ++v) {
    const double low =
        std::max(first[v].centre - first[v].radius, second[v].centre - second[v].radius);
    const double high =
        std::min(first[v].centre + first[v].radius, second[v].centre + second[v].radius);
    // An inlet may move twice as far as the mix.
    changes[v] = {high + low, high - low};
  }
  return changes;
}

void Gauge::scale_tolerance(std::uint32_t target, double factor) {
  for (std::size_t v = 0; v < width(); ++v) goals_.windows[target * width() + v].radius *= factor;
}

Reading read_whole(const MixingGraph& graph, const Goals& goals) {
  const Circuit circuit(graph, goals.fluids.size() / goals.width, 0);
  Gauge gauge(circuit, goals, UINT32_MAX);
  Reading whole;
  for (PartId r = circuit.first_reservoir(); r < circuit.first_mixer(); ++r) {
    const Reading& reading = gauge.measure(r);
    whole.risk += reading.risk;
    whole.blur += reading.blur;
  }
  return whole;
}

}  // namespace mixgraph::robust
