#include "synth/flow/on_board.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "netlist/schedule.h"
#include "netlist/wire.h"
#include "synth/flow/lay_out.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Control;
using mixgraph::Cost;
using mixgraph::Outcome;

/// Levels above the shallowest graph that are tried too. The shallowest may need so many more
/// droplets that its reservoirs take longer than a level would.
constexpr std::size_t deeper_tries = 2;

class GraphChooser {
 public:
  GraphChooser(const Spec& spec, const Control& control) : spec_(spec), control_(control) {}

  /// Plans a run of this graph, unless its bound shows that it cannot win.
  void offer(Outcome outcome) {
    if (!outcome.has_graph() || std::ranges::count(tried_, outcome.graph) > 0) return;
    if (run_ && !holds_as_well(outcome, chosen_, spec_)) return;
    tried_.push_back(outcome.graph);
    try {
      const netlist::Wiring wired = netlist::wire(outcome.graph, spec_.problem);
      if (run_ && std::cmp_greater(least_frames(wired, *spec_.board), run_->frames.size())) return;
      if (control_.progress) {
        control_.progress(fmt::format("planning a run of {} mixers", outcome.counts.mixers));
      }
      netlist::BoardRun run = run_on_board(wired, *spec_.board, control_, !run_);
      const auto rank = [](const netlist::BoardRun& of, const Outcome& graph) {
        return std::tuple(of.frames.size(), of.stops(), graph.counts.components);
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
    const Outcome shallowest = search({Cost::depth}, std::nullopt);
    offer(shallowest);
    const std::size_t first = shallowest.has_graph() ? shallowest.counts.depth : least;
    for (std::size_t depth = first; depth <= first + deeper_tries && depth < smallest.counts.depth;
         ++depth) {
      const std::size_t level = spec_.board->mix_moves + 3;
      if (run_ && depth * level >= run_->frames.size()) break;
      if (depth > first || !shallowest.has_graph()) offer(search(spec_.problem.minimize, depth));
    }
  }

  /// Waste takes room, and a tree has few droplets alive at once.
  void try_roomier() {
    for (const Cost cost : {Cost::waste, Cost::mixers}) {
      if (!run_) offer(search({cost}, std::nullopt));
    }
    try {
      if (!run_) offer(solve(spec_, control_, "min-mix"));
    } catch (const mixgraph::NotApplicable&) {
      return;  // only dilutions and blends have trees
    }
  }

  [[nodiscard]] bool has_run() const { return run_.has_value(); }

  Design finish(const Outcome& smallest, std::string_view algorithm) {
    if (!run_) {
      const std::string others =
          tried_.size() > 1
              ? fmt::format(" (of {} graphs that were tried, none fits)", tried_.size())
              : "";
      throw BadInput({spec_.technology_places.error_at("board", refusal_ + others)});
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
  [[nodiscard]] Outcome search(std::vector<Cost> minimize, std::optional<std::size_t> depth) const {
    Spec other = spec_;
    other.problem.minimize = std::move(minimize);
    if (depth) other.problem.limits.depth = depth;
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
  std::size_t fluids = problem.job == mixgraph::Job::mix ? problem.fluids.size() : 0;
  for (std::size_t f = 0; problem.in_shares && f < problem.fluids.size(); ++f) {
    fluids += std::ranges::any_of(problem.targets,
                                  [&](const mixgraph::Target& target) { return target.low[f] > 0; })
                  ? 1
                  : 0;
  }
  try {
    netlist::require_board_holds(*spec.board, problem.target_droplets(), fluids, 0);
  } catch (const netlist::DoesNotFitBoard& refusal) {
    throw BadInput({spec.technology_places.error_at("board", refusal.what())});
  }
}

Design design_on_board(const Spec& spec, Outcome smallest, std::string_view algorithm,
                       bool may_search, const Control& control) {
  if (!smallest.has_graph()) return {std::move(smallest), std::nullopt};
  GraphChooser chooser(spec, control);
  chooser.offer(smallest);
  // A spec that says what to minimize keeps its graph, if that fits. So does one that fails.
  const bool has_own_aim = spec.problem.minimize != mixgraph::Problem().minimize ||
                           spec.problem.tightest ||
                           is_surely_likely(smallest.graph, spec.problem) == false;
  if (may_search && !(has_own_aim && chooser.has_run())) {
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
