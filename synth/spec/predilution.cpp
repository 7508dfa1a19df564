// Stocks that the user dilutes in the buffer by hand, before they go on the chip.
//
// The factors are chosen by an estimate and not by a search, so that a spec always reads as the
// same problem. A target costs about as many mixers as its shares have binary ones, which is what
// Min-Mix would spend. Each stock in turn takes the factor that is best beside the others'.
#include "synth/spec/stock.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "synth/spec/shares.h"

namespace synth {
namespace {

using mixgraph::Integer;
using mixgraph::Target;

/// The estimate looks at this many targets of a stock, spread over the list.
constexpr std::size_t max_samples = 32;
/// Rounds over the stocks. The factors have all but always settled after two.
constexpr int max_rounds = 4;
/// Four halvings that each discard half of the stock are worth a step by hand.
constexpr std::int64_t min_advised_factor = 16;
/// Below this, halving a step could leave the range of a double.
constexpr double min_share = 1e-200;
/// Errors that differ by less are the same but for rounding.
constexpr double error_grain = 1e-9;
/// More mixers than any share of doubles could need.
constexpr int overfull_cost = 10'000;

/// The binary fraction of fewest digits from `low` to `high`, and within `room` if any is.
double simplest(double low, double high, double room) {
  if (low < min_share) return 0;
  if (room >= low) high = std::min(high, room);
  for (double step = 1;; step /= 2) {
    const double value = std::ceil(low / step) * step;
    if (value <= high) return value;
  }
}

int binary_ones(double value) {
  int ones = 0;
  while (value > 0) {
    ones += value >= 1 ? 1 : 0;
    value = 2 * (value - std::floor(value));
  }
  return ones;
}

class FactorChooser {
 public:
  /// `targets` are in shares. `most` has each fluid's largest factor.
  FactorChooser(const std::vector<Target>& targets, std::size_t buffer,
                std::vector<std::int64_t> most)
      : targets_(targets),
        buffer_(buffer),
        max_factors_(std::move(most)),
        factors_(max_factors_.size(), 1),
        steps_(factors_) {
    for (const Target& target : targets) free_.push_back(target.ideal[buffer]);
    for (std::size_t f = 0; f < max_factors_.size(); ++f) {
      if (max_factors_[f] > 1) open_.push_back(f);
    }
  }

  /// Nothing if no factors can serve every target.
  std::optional<std::vector<std::int64_t>> run() {
    const auto is_out_of_range = [](const Rational& share) { return share < 0 || share > 1; };
    if (std::ranges::any_of(free_, is_out_of_range)) return std::nullopt;
    for (const std::size_t f : open_) {
      if (!make_exact_targets_binary(f)) return std::nullopt;
    }
    // The first stock would take all of the buffer's room, so each starts with an equal part of it.
    for (std::size_t i = 0; i < open_.size(); ++i) {
      const std::size_t f = open_[i];
      const std::int64_t part =
          (largest(f) - factors_[f]) / static_cast<std::int64_t>(open_.size() - i);
      set(f, factors_[f] + part / steps_[f] * steps_[f]);
    }
    for (int round = 0; round < max_rounds; ++round) {
      const std::vector<std::int64_t> before = factors_;
      for (const std::size_t f : open_) improve(f);
      if (factors_ == before) break;
    }
    return factors_;
  }

  /// The largest factor at which every target still has room for fluid `f`.
  [[nodiscard]] std::int64_t largest(std::size_t f) const {
    Integer most = max_factors_[f];
    for (std::size_t t = 0; t < targets_.size() && most > 1; ++t) {
      const Rational& share = targets_[t].ideal[f];
      if (share > 0) {
        most = std::min<Integer>(most, factors_[f] + mixgraph::round_down(free_[t] / share));
      }
    }
    return std::max<Integer>(most, 1).get_si();
  }

 private:
  struct Sample {
    /// Of the stock at a factor of its step.
    double low, ideal, high;
    /// What the other stocks take and cost.
    double others = 0;
    int other_ones = 0;
  };

  /// An exact share needs a factor that takes the odd part out of its denominator.
  bool make_exact_targets_binary(std::size_t f) {
    Integer step = 1;
    for (const Target& target : targets_) {
      if (target.low[f] == target.high[f]) {
        step = lcm(step, mixgraph::odd_part(target.ideal[f].get_den()));
      }
      if (step > max_factors_[f]) return false;
    }
    if (step > largest(f)) return false;
    steps_[f] = step.get_si();
    set(f, steps_[f]);
    return true;
  }

  void set(std::size_t f, std::int64_t factor) {
    for (std::size_t t = 0; t < targets_.size(); ++t) {
      if (targets_[t].ideal[f] != 0) free_[t] -= targets_[t].ideal[f] * (factor - factors_[f]);
    }
    factors_[f] = factor;
  }

  [[nodiscard]] std::vector<Sample> samples_of(std::size_t f) const {
    std::vector<const Target*> users;
    for (const Target& target : targets_) {
      if (target.ideal[f] > 0) users.push_back(&target);
    }
    const auto times = [](const Rational& share, std::int64_t factor) {
      return Rational(share * factor).get_d();
    };
    std::vector<Sample> samples;
    const std::size_t count = std::min(users.size(), max_samples);
    for (std::size_t i = 0; i < count; ++i) {
      const Target& target = *users[i * users.size() / count];
      Sample sample{times(target.low[f], steps_[f]), times(target.ideal[f], steps_[f]),
                    times(target.high[f], steps_[f])};
      for (std::size_t g = 0; g < factors_.size(); ++g) {
        if (g == f || g == buffer_ || target.ideal[g] == 0) continue;
        const double share =
            simplest(times(target.low[g], factors_[g]), times(target.high[g], factors_[g]),
                     1 - sample.others - times(target.low[f], factors_[f]));
        sample.others += share;
        sample.other_ones += binary_ones(share);
      }
      samples.push_back(sample);
    }
    return samples;
  }

  /// Fewest mixers; then nearest to what was asked; then least stock.
  void improve(std::size_t f) {
    const std::vector<Sample> samples = samples_of(f);
    const std::int64_t most = samples.empty() ? 1 : largest(f) / steps_[f];
    std::optional<std::tuple<int, double, std::int64_t>> best;
    for (std::int64_t multiple = 1; multiple <= most; ++multiple) {
      const auto times = static_cast<double>(multiple);
      int cost = 0;
      double error = 0;
      for (const Sample& sample : samples) {
        const double share = simplest(sample.low * times, sample.high * times, 1 - sample.others);
        const double rest = 1 - sample.others - share;
        cost +=
            binary_ones(share) + sample.other_ones + (rest < 0 ? overfull_cost : binary_ones(rest));
        if (sample.ideal > 0) error += std::abs(share / (sample.ideal * times) - 1);
      }
      const std::tuple rank(cost, std::floor(error / error_grain), -multiple);
      if (!best || rank < *best) best = rank;
    }
    if (best) set(f, -std::get<2>(*best) * steps_[f]);
  }

  const std::vector<Target>& targets_;
  std::size_t buffer_;
  std::vector<std::int64_t> max_factors_;
  std::vector<std::int64_t> factors_;
  /// Each factor is a multiple of its fluid's.
  std::vector<std::int64_t> steps_;
  /// The fluids that may be diluted.
  std::vector<std::size_t> open_;
  /// For each target, the buffer's share at these factors.
  std::vector<Rational> free_;
};

/// The targets of a dilution as shares of its stock and its buffer.
std::vector<Target> in_shares(const mixgraph::Problem& problem) {
  const Rational& buffer = problem.fluids[1].value[0];
  const Rational span = problem.fluids[0].value[0] - buffer;
  const auto shares = [&](const mixgraph::Mixture& value) {
    const Rational share = (value[0] - buffer) / span;
    return mixgraph::Mixture{share, 1 - share};
  };
  std::vector<Target> targets;
  targets.reserve(problem.targets.size());
  for (const Target& target : problem.targets) {
    targets.push_back(
        {"", shares(target.ideal), shares(target.low), shares(target.high), target.droplets});
  }
  return targets;
}

/// `tightest` starts from a tolerance within which any factor would do. It will end at a few times
/// the stated errors, so rounding may take about as much as they are.
std::vector<Target> as_tight_as_errors(std::vector<Target> targets,
                                       const mixgraph::Problem& problem) {
  const Rational room = problem.demanded().split + problem.demanded().dispense;
  for (std::size_t t = 0; t < targets.size(); ++t) {
    if (!problem.targets[t].tightest || room == 0) continue;
    Target& target = targets[t];
    for (std::size_t f = 0; f < target.ideal.size(); ++f) {
      target.low[f] = std::max<Rational>(target.low[f], target.ideal[f] * (1 - room));
      target.high[f] = std::min<Rational>(target.high[f], target.ideal[f] * (1 + room));
    }
  }
  return targets;
}

/// The shares that each target and each step mixes by itself. A diluted stock takes its room from
/// the buffer that joins with it, and not from that of a step before.
std::vector<Target> own_parts(const mixgraph::Problem& problem) {
  if (!problem.in_shares) return in_shares(problem);
  std::vector<Target> parts = problem.targets;
  parts.insert(parts.end(), problem.steps.begin(), problem.steps.end());
  for (Target& part : parts) {
    if (part.made_from.empty()) continue;
    const mixgraph::Mixture added = problem.added_to(part);
    for (std::size_t f = 0; f < added.size(); ++f) {
      const Rational own =
          added[f] == 0 || part.ideal[f] == 0 ? Rational(0) : Rational(added[f] / part.ideal[f]);
      part.low[f] *= own;
      part.high[f] *= own;
    }
    part.ideal = added;
  }
  return parts;
}

/// A supply counts droplets of the diluted stock, of which the targets then need more.
std::int64_t within_supply(const Stock& stock, std::size_t f, const std::vector<Target>& targets,
                           mixgraph::Mixture Target::* share) {
  if (!stock.supply) return stock.max_predilution;
  Rational needed;
  for (const Target& target : targets) needed += (target.*share)[f] * target.droplets;
  if (needed <= 0) return stock.max_predilution;
  return std::clamp<Integer>(mixgraph::round_down(*stock.supply / needed), 1, stock.max_predilution)
      .get_si();
}

/// A supply that the factors leave room for does not change them.
std::optional<std::vector<std::int64_t>> choose_factors(const std::vector<Stock>& stocks,
                                                        std::size_t buffer,
                                                        const std::vector<Target>& targets,
                                                        const std::vector<Target>& collected) {
  std::vector<std::int64_t> most(stocks.size());
  std::ranges::transform(stocks, most.begin(), &Stock::max_predilution);
  auto factors = FactorChooser(targets, buffer, most).run();
  bool is_kept = true;
  for (std::size_t f = 0; factors && f < stocks.size(); ++f) {
    is_kept = is_kept && (*factors)[f] <= within_supply(stocks[f], f, collected, &Target::low);
    most[f] = within_supply(stocks[f], f, collected, &Target::ideal);
  }
  return is_kept ? factors : FactorChooser(targets, buffer, most).run();
}

void advise(const std::vector<Stock>& stocks, std::size_t buffer,
            const std::vector<Target>& targets, Diagnostics& diagnostics) {
  const FactorChooser room(targets, buffer, std::vector(stocks.size(), default_max_predilution));
  for (std::size_t f = 0; f < stocks.size(); ++f) {
    const auto uses = [&](const Target& target) { return target.ideal[f] > 0; };
    if (f == buffer || stocks[f].states_predilution || std::ranges::none_of(targets, uses)) {
      continue;
    }
    const std::int64_t factor = room.largest(f);
    if (factor < min_advised_factor) continue;
    diagnostics.notice(
        "advice",
        "{} is at least {} times as strong as any target needs; with 'predilute: true' "
        "you dilute it by hand first, which saves mixers and stock.",
        quote(stocks[f].name), factor);
  }
}

void dilute(std::size_t f, std::int64_t factor, std::size_t buffer, Spec& spec) {
  mixgraph::Problem& problem = spec.problem;
  if (!problem.in_shares) {
    const Rational& base = problem.fluids[buffer].value[0];
    Rational& strength = problem.fluids[f].value[0];
    strength = base + (strength - base) / factor;
    spec.predilution = factor;
    return;
  }
  for (std::vector<Target>* products : {&problem.targets, &problem.steps}) {
    for (Target& target : *products) {
      if (target.ideal[f] == 0) continue;
      for (mixgraph::Mixture* shares : {&target.ideal, &target.low, &target.high}) {
        (*shares)[f] *= factor;
      }
      fill_up(target, buffer);
    }
  }
  problem.fluids[f].solvent_brought /= factor;
  for (mixgraph::Fluid& solute : problem.fluids) {
    if (solute.solvent == f) solute.solvent_brought *= factor;
  }
  netlist::Fluid& fluid = spec.blended[f];
  fluid.predilution = factor;
  if (fluid.concentration) *fluid.concentration /= factor;
}

void dilute_by_hand(const std::vector<Stock>& stocks, std::size_t f, std::int64_t factor,
                    std::size_t buffer, Context& context) {
  Spec& spec = context.spec;
  const std::string name = quote(stocks[f].name);
  // Each is a kind of its own, since no step of the protocol may be cut from the list.
  const std::string kind = "predilution of " + stocks[f].name;
  if (factor == 1) {
    return context.diagnostics.notice(kind, "Load {} as it is, since diluting it would not help.",
                                      name);
  }
  dilute(f, factor, buffer, spec);
  const netlist::Fluid fluid = fluids_of(spec)[f];
  const std::string& unit = spec.problem.in_shares ? fluid.unit : spec.unit;
  context.diagnostics.notice(
      kind, "Dilute {} 1 in {} in {} first{}.", name, factor, quote(stocks[buffer].name),
      fluid.concentration ? ", to " + with_symbol(*fluid.concentration, unit) : "");
}

/// The factors that the spec's own graph was made for.
void dilute_as_given(const std::vector<Stock>& stocks, std::size_t buffer, Context& context) {
  const Node& factors = *std::exchange(context.predilution, nullptr);
  const mixgraph::Problem& problem = context.spec.problem;
  for (const Entry& entry : named_entries(factors, "predilution")) {
    const std::size_t f = std::ranges::find(stocks, entry.key->text, &Stock::name) - stocks.begin();
    if (f == stocks.size() || f == buffer) {
      entry.key->refuse("there is no stock {} to dilute", quote(entry.key->text));
    }
    const std::vector<Target> targets = own_parts(problem);
    const FactorChooser room(targets, buffer, std::vector(stocks.size(), most_predilution));
    const auto factor = static_cast<std::int64_t>(
        read_whole(*entry.value, "predilution", 1, static_cast<std::size_t>(room.largest(f))));
    if (factor > 1) dilute_by_hand(stocks, f, factor, buffer, context);
  }
}

}  // namespace

void predilute(std::vector<Stock> stocks, std::size_t buffer, Context& context) {
  Spec& spec = context.spec;
  if (context.diagnostics.has_errors()) return;
  if (context.predilution != nullptr) dilute_as_given(stocks, buffer, context);
  if (context.has_graph) return;
  for (std::size_t f = 0; context.overrides.predilute && f < stocks.size(); ++f) {
    if (f != buffer && !stocks[f].states_predilution) {
      stocks[f].max_predilution = default_max_predilution;
    }
  }
  const mixgraph::Problem& problem = spec.problem;
  const std::vector<Target> targets = own_parts(problem);
  const std::vector<Target>& collected = problem.in_shares ? problem.targets : targets;
  if (std::ranges::max(stocks, {}, &Stock::max_predilution).max_predilution > 1) {
    const auto factors =
        spec.problem.tightest
            ? choose_factors(stocks, buffer, as_tight_as_errors(targets, problem), collected)
            : choose_factors(stocks, buffer, targets, collected);
    if (!factors) return;
    spec.narrowing += spec.narrowing.empty() ? "with the stocks diluted as chosen"
                                             : ", and the stocks diluted as chosen";
    for (std::size_t f = 0; f < stocks.size(); ++f) {
      if (stocks[f].max_predilution > 1) dilute_by_hand(stocks, f, (*factors)[f], buffer, context);
    }
  }
  advise(stocks, buffer, problem.in_shares ? own_parts(problem) : targets, context.diagnostics);
}

}  // namespace synth
