#include "mixgraph/margins/annealing/gauge.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/random.h"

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

}  // namespace

Goals::Goals(const Problem& problem) : split_error(problem.split_error->get_d()) {
  std::vector<std::size_t> kept;
  for (std::size_t v = 0; v < problem.fluids[0].value.size(); ++v) {
    if (!problem.in_shares || !problem.fluids[v].is_buffer) kept.push_back(v);
  }
  width = kept.size();
  Rational least = 0;
  Rational range = 1;
  if (!problem.in_shares) {
    const auto [weakest, strongest] =
        std::ranges::minmax_element(problem.fluids, {}, &Fluid::value);
    least = weakest->value[0];
    if (strongest->value[0] != least) range = strongest->value[0] - least;
  }
  for (const Fluid& fluid : problem.fluids) {
    for (const std::size_t v : kept) {
      fluids.push_back(Rational((fluid.value[v] - least) / range).get_d());
    }
  }
  for (const Target& target : problem.targets) {
    for (const std::size_t v : kept) {
      const Rational centre = ((target.low[v] + target.high[v]) / 2 - least) / range;
      const Rational radius = (target.high[v] - target.low[v]) / 2 / range;
      windows.push_back({centre.get_d(), radius.get_d()});
      is_usable &= radius == 0 || (radius > smallest && radius > finest * abs(centre));
    }
  }
  is_usable &= width > 0;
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
  const PartId last = circuit_.source(2 * reservoir);
  if (!circuit_.is_mixer(last)) return cone_;
  walk_ += 2;
  visit_above(last);
  for (auto mixer = cone_.rbegin(); mixer != cone_.rend(); ++mixer) {
    const auto [one, two] = circuit_.takers(*mixer);
    reaches_[*mixer] = (reaches_[one / 2] + reaches_[two / 2]) / 2;
    lever_sum_ += levers_[*mixer] = std::abs(reaches_[one / 2] - reaches_[two / 2]);
  }
  visits_ += std::ssize(cone_) * static_cast<std::int64_t>(3 + width()) / 2;
  return cone_;
}

Reading Gauge::too_deep(PartId reservoir) const {
  const std::uint32_t depth = depths_[circuit_.source(2 * reservoir)];
  return {0, depth > max_depth_ ? 0.5 * (depth - max_depth_) : 0};
}

Reading Gauge::measure_nominal(PartId reservoir) const {
  Reading reading = too_deep(reservoir);
  const double* made = values(circuit_.source(2 * reservoir));
  const Window* window = windows(reservoir);
  for (std::size_t v = 0; v < width(); ++v) {
    add_value(reading, made[v], std::abs(made[v] - window[v].centre), window[v]);
  }
  return reading;
}

const Reading& Gauge::measure(PartId reservoir) {
  const PartId last = circuit_.source(2 * reservoir);
  Reading reading = too_deep(reservoir);
  trace(reservoir);
  const Window* window = windows(reservoir);
  for (std::size_t v = 0; v < width(); ++v) {
    add_value(reading, values(last)[v], distance(last, v, window[v]), window[v]);
  }
  old_readings_.emplace_back(reservoir, readings_[reservoir]);
  return readings_[reservoir] = reading;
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
  // A second-order term is one split's effect on the lever or the contents of another.
  const double error = goals_.split_error;
  const double spread = error * net;
  const double doubt = error * (spread * (1 + static_cast<double>(cone_.size()) / 4) +
                                2 * error * gross * lever_sum_);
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
    bool turned = false;
    for (auto mixer = cone_.rbegin() + 1; mixer != cone_.rend(); ++mixer) {
      Contents& held = contents_[*mixer];
      const double one = reach_of(circuit_.takers(*mixer)[0]);
      const double two = reach_of(circuit_.takers(*mixer)[1]);
      const double pull = direction * (one - two) * (held.amount - reached * held.volume);
      const double error = std::copysign(goals_.split_error, pull);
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
        const Contents held =
            circuit_.is_mixer(from) ? contents_[from] : Contents{1, values(from)[value], 0, 0};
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

}  // namespace mixgraph::robust
