// Which graph a job gets on an electrowetting board, and its run.
#include "synth/flow/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "netlist/schedule.h"
#include "synth/flow/lay_out.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Control;
using mixgraph::Cost;
using mixgraph::Outcome;
using mixgraph::Rational;

/// Levels above the shallowest graph that are tried too. The shallowest may need so many more
/// droplets that its reservoirs take longer than a level would.
constexpr std::size_t deeper_tries = 2;
/// Of a `reach` job with more inputs than reservoirs: the most inputs to choose from, and the most
/// choices to search with.
constexpr std::size_t most_candidate_inputs = 12;
constexpr std::size_t most_input_choices = 24;

/// Sets of at most so many inputs that span the targets, those with the most droplets first.
std::vector<std::vector<std::uint32_t>> choices_of_inputs(const mixgraph::Problem& problem,
                                                          std::size_t most) {
  const auto value = [&](std::uint32_t f) { return problem.fluids[f].value[0]; };
  std::map<Rational, std::size_t> supplies;
  for (const mixgraph::Fluid& fluid : problem.fluids) supplies[fluid.value[0]] += *fluid.supply;
  std::vector<std::pair<Rational, std::size_t>> inputs(supplies.begin(), supplies.end());
  if (inputs.size() <= most) return {};
  // The two ends stay candidates, since no others can make what lies near them.
  std::swap(inputs[1], inputs.back());
  std::stable_sort(inputs.begin() + 2, inputs.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  inputs.resize(std::min(inputs.size(), most_candidate_inputs));
  std::multimap<std::size_t, std::vector<std::uint32_t>, std::greater<>> ranked;
  for (unsigned set = 1; set < 1U << inputs.size(); ++set) {
    if (std::cmp_greater(std::popcount(set), most)) continue;
    std::vector<std::uint32_t> fluids;
    std::size_t droplets = 0;
    for (std::uint32_t f = 0; f < problem.fluids.size(); ++f) {
      const auto input =
          std::ranges::find(inputs, value(f), [](const auto& each) { return each.first; });
      if ((set >> (input - inputs.begin()) & 1) == 0) continue;
      fluids.push_back(f);
      droplets += *problem.fluids[f].supply;
    }
    const auto [least, greatest] = std::ranges::minmax(fluids, {}, value);
    const auto is_between = [low = value(least),
                             high = value(greatest)](const mixgraph::Target& target) {
      return low <= target.high[0] && target.low[0] <= high;
    };
    if (std::ranges::all_of(problem.targets, is_between)) ranked.emplace(droplets, fluids);
  }
  std::vector<std::vector<std::uint32_t>> choices;
  for (auto& [droplets, fluids] : ranked) {
    if (choices.size() < most_input_choices) choices.push_back(std::move(fluids));
  }
  return choices;
}

class GraphChooser {
 public:
  GraphChooser(const Spec& spec, const Control& control) : spec_(spec), control_(control) {}

  /// Plans a run of this graph, unless its bound shows that it cannot win.
  void offer(Outcome outcome) {
    if (!outcome.has_graph() || std::ranges::count(tried_, outcome.graph) > 0) return;
    if (run_ && !holds_as_well(outcome, chosen_, spec_)) return;
    if (!tried_.empty() && control_.stopped()) return;
    tried_.push_back(outcome.graph);
    try {
      const netlist::Wiring wired = wiring_for(spec_, outcome, "");
      if (run_ && run_->dirt == 0 &&
          std::cmp_greater(least_frames(wired, *spec_.board), run_->frames.size())) {
        return;
      }
      if (control_.progress) {
        control_.progress(fmt::format("planning a run of {} mixers", outcome.counts.mixers));
      }
      netlist::BoardRun run = run_on_board(wired, *spec_.board, control_, !run_);
      const auto rank = [](const netlist::BoardRun& of, const Outcome& graph) {
        return std::tuple(of.dirt, of.frames.size(), of.stops(), graph.counts.components);
      };
      if (run_ && rank(*run_, chosen_) <= rank(run, outcome)) return;
      run_ = std::move(run);
      chosen_ = std::move(outcome);
    } catch (const netlist::DoesNotFitBoard& refusal) {
      if (refusal_.empty()) refusal_ = refusal.what();
    }
  }

  /// Depth decides the time. Each limit between the least and the smallest graph's trades it for
  /// droplets.
  void try_shallower(const Outcome& smallest) {
    const std::size_t least = least_depth(spec_, smallest.graph);
    if (least >= smallest.counts.depth || control_.stopped()) return;
    const Outcome shallowest = search(Cost::depth);
    offer(shallowest);
    const std::size_t first = shallowest.has_graph() ? shallowest.counts.depth : least;
    for (std::size_t depth = first; depth <= first + deeper_tries && depth < smallest.counts.depth;
         ++depth) {
      const std::size_t level = spec_.board->mix_moves + 3;
      if (control_.stopped() || (run_ && depth * level >= run_->frames.size())) break;
      if (depth > first || !shallowest.has_graph()) offer(solve_within(depth, spec_, control_));
    }
  }

  /// A `reach` job need not use all of its inputs, and each that it does takes a reservoir.
  void try_fewer_inputs() {
    const mixgraph::Problem& problem = spec_.problem;
    if (run_ || problem.job != mixgraph::Job::reach || problem.in_shares) return;
    for (const std::vector<std::uint32_t>& fluids :
         choices_of_inputs(problem, most_fluids(*spec_.board))) {
      if (run_ || control_.stopped()) return;
      Spec fewer = spec_;
      fewer.problem.fluids.clear();
      for (const std::uint32_t f : fluids) fewer.problem.fluids.push_back(problem.fluids[f]);
      Outcome found = solve(fewer, quickly(control_));
      if (!found.has_graph()) continue;
      for (mixgraph::Node& node : found.graph.nodes) {
        if (node.kind == mixgraph::Kind::dispenser) node.label = fluids[node.label];
      }
      offer(evaluate(found.graph, spec_));
    }
  }

  /// Waste takes room, and a tree has few droplets alive at once.
  void try_roomier() {
    for (const Cost cost : {Cost::waste, Cost::mixers}) {
      if (!run_ && !control_.stopped()) offer(search(cost));
    }
    try {
      if (!run_ && !control_.stopped()) offer(solve(spec_, control_, "min-mix"));
    } catch (const mixgraph::NotApplicable&) {
      return;  // only dilutions and blends have trees
    }
  }

  [[nodiscard]] bool has_run() const { return run_.has_value(); }

  Design finish(const Outcome& smallest, std::string_view algorithm) {
    if (!run_ && control_.stopped()) {
      return {bare_outcome(
          mixgraph::Status::undecided,
          "The search was stopped before it found a run on the board; give it more time.")};
    }
    if (!run_) {
      const std::string which =
          tried_.size() > 1 ? fmt::format("the first of {} graphs that were tried", tried_.size())
                            : "the one graph that was tried";
      if (!spec_.graph) {
        refusal_ += fmt::format(" (this is of {}, and another graph may fit)", which);
      }
      spec_.technology_places.refuse("board", refusal_);
    }
    if (chosen_.graph != smallest.graph) {
      chosen_ = in_place_of(smallest, std::move(chosen_), spec_.problem,
                            fmt::format("The smallest graph has {} mixers and depth {}; this one "
                                        "was chosen for its run on the board.",
                                        smallest.counts.mixers, smallest.counts.depth));
    }
    netlist::Netlist chip{wiring_for(spec_, chosen_, algorithm),
                          netlist::OnBoard{*spec_.board, std::move(run_)}};
    require_sound(chip);
    plan_and_check_run(chip, control_);
    return {std::move(chosen_), std::move(chip)};
  }

 private:
  [[nodiscard]] Outcome search(Cost cost) const {
    Spec other = spec_;
    other.problem.minimize = {cost};
    return solve(other, control_);
  }

  const Spec& spec_;
  const Control& control_;
  std::vector<mixgraph::MixingGraph> tried_;
  Outcome chosen_;
  std::optional<netlist::BoardRun> run_;
  /// Of the first graph that did not fit.
  std::string refusal_;
};

}  // namespace

void require_board_holds(const Spec& spec) {
  const mixgraph::Problem& problem = spec.problem;
  netlist::BoardNeeds needs{problem.target_droplets()};
  std::set<std::size_t> asked;
  for (const mixgraph::Target& target : problem.targets) {
    std::size_t own = 0;
    for (std::size_t f = 0; problem.in_shares && f < problem.fluids.size(); ++f) {
      if (target.low[f] <= 0) continue;
      asked.insert(f);
      ++own;
    }
    const auto serves = [&](const mixgraph::Fluid& fluid) { return target.accepts(fluid.value); };
    if (!problem.in_shares && std::ranges::none_of(problem.fluids, serves)) own = 2;
    needs.mixed_fluids = std::max(needs.mixed_fluids, own);
  }
  std::set<mixgraph::Mixture> pooled;
  for (const mixgraph::Fluid& fluid : problem.fluids) {
    if (problem.job == mixgraph::Job::mix) pooled.insert(fluid.value);
  }
  needs.fluids = std::max({asked.size(), pooled.size(), needs.mixed_fluids});
  try {
    netlist::require_board_holds(*spec.board, needs);
  } catch (const netlist::DoesNotFitBoard& refusal) {
    spec.technology_places.refuse("board", refusal.what());
  }
}

Design design_on_board(const Spec& spec, const Outcome& smallest, std::string_view algorithm,
                       bool may_search, const Control& control) {
  GraphChooser chooser(spec, control);
  chooser.offer(smallest);
  // A spec that says what to minimize keeps its graph, if that fits. So does one that fails.
  const bool has_own_aim = spec.problem.minimize != mixgraph::Problem().minimize ||
                           spec.problem.tightest ||
                           is_surely_likely(smallest.graph, spec.problem) == false;
  if (may_search && !(has_own_aim && chooser.has_run())) {
    chooser.try_fewer_inputs();
    chooser.try_shallower(smallest);
    chooser.try_roomier();
  }
  return chooser.finish(smallest, algorithm);
}

void plan_and_check_run(netlist::Netlist& chip, const Control& control) {
  auto& [board, run] = std::get<netlist::OnBoard>(chip.form);
  if (!run) run = run_on_board(chip, board, control);
  if (const netlist::Faults faults = check_run(chip, board, *run); !faults.empty()) {
    throw std::logic_error(fmt::format("the run on the board breaks the rule '{}': {}",
                                       faults[0].rule, sentence_of(faults[0])));
  }
}

}  // namespace synth
