#include "mixgraph/synthesize.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "mixgraph/checker.h"
#include "mixgraph/dilution/solve.h"
#include "mixgraph/perfect/solve.h"
#include "mixgraph/proofs/bounds.h"
#include "mixgraph/proofs/refute.h"
#include "mixgraph/published/published.h"
#include "mixgraph/reach/solve.h"
#include "mixgraph/search.h"

namespace mixgraph {
namespace {

constexpr auto job_names = std::to_array<std::string_view>({"mix", "dilute", "blend", "reach"});

std::string_view name_of(Job job) { return job_names[static_cast<std::size_t>(job)]; }

void solve_any(Search& search) {
  constexpr auto solvers = std::to_array({solve_pool, solve_dilution, solve_dilution, solve_reach});
  solvers[static_cast<std::size_t>(search.problem.job)](search);
}

struct Algorithm {
  std::string_view name;
  /// The names of the jobs that it is for.
  std::string_view jobs;
  void (*run)(Search&);

  [[nodiscard]] bool is_for(Job job) const {
    return jobs.find(name_of(job)) != std::string_view::npos;
  }
};

constexpr auto algorithms = std::to_array<Algorithm>({
    {"auto", "mix, dilute, blend and reach", solve_any},
    {"safe-pairs", "mix", solve_by_safe_pairs},
    {"min-mix", "dilute and blend", run_min_mix},
    {"dmrw", "dilute", run_dmrw},
    {"remia", "dilute", run_remia},
    {"gorma", "dilute", run_gorma},
    {"wara", "dilute", run_wara},
    {"mitra", "dilute", run_mitra},
    {"dinh", "dilute", run_dinh},
});

/// A caller's mistakes, which no spec can lead to.
void require_well_formed(const Problem& problem) {
  const auto require = [](bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(fmt::format("a problem needs {}", what));
  };
  require(!problem.fluids.empty() && !problem.targets.empty() && !problem.minimize.empty(),
          "a fluid, a target and a cost");
  const std::size_t values = problem.in_shares ? problem.fluids.size() : 1;
  for (const Fluid& fluid : problem.fluids) {
    require(fluid.value.size() == values && fluid.weight >= 0,
            "mixtures of one size, and no negative weight");
    require(fluid.supply > 0U || problem.job == Job::dilute || problem.job == Job::blend,
            "a supply of each fluid of a pool");
  }
  for (const Target& target : problem.targets) {
    require(target.ideal.size() == values && target.low.size() == values &&
                target.high.size() == values,
            "mixtures of one size");
    require(target.droplets > 0 && target.accepts(target.ideal),
            "targets of at least one droplet, between their bounds");
  }
  require(problem.job == Job::reach || problem.in_shares == (problem.job == Job::blend),
          "shares for a blend, and concentrations otherwise");
  require(problem.job != Job::dilute ||
              (problem.fluids.size() == 2 && problem.fluids[0].value > problem.fluids[1].value),
          "a stock and a weaker buffer to dilute");
  require(problem.job != Job::mix ||
              (problem.targets.size() == 1 && problem.targets[0].ideal[0] == pool_mean(problem) &&
               problem.target_droplets() == problem.supplied_droplets().size()),
          "the whole pool at its mean as the target of a mix");
}

std::string why_undecided(const Search& search) {
  std::string reason = search.control.stopped()
                           ? "The search was stopped before it found a graph or a proof."
                           : "The search found neither a graph nor a proof that there is none.";
  if (search.has_graph()) {
    if (const std::vector<Fault> faults = check_graph(search.graph(), search.problem);
        !faults.empty()) {
      reason += fmt::format(" In the nearest graph {}.", faults[0].message);
    }
  }
  for (const std::string& remark : search.remarks) reason += " " + remark;
  return reason;
}

Outcome outcome_of(const Search& search) {
  Outcome outcome;
  if (!search.solved()) {
    outcome.status = search.proved.refutation ? Status::impossible : Status::undecided;
    outcome.reason = search.proved.refutation ? *search.proved.refutation : why_undecided(search);
    return outcome;
  }
  const std::vector<Fault> faults = check_graph(search.graph(), search.problem);
  if (!faults.empty()) throw std::logic_error("the graph fails its check: " + faults[0].message);
  const Cost first = search.problem.minimize[0];
  const std::int64_t found = search.counts().of(first);
  if (search.proved.refutation || search.proved.bounds[first] > found) {
    throw std::logic_error("a graph contradicts a proof");
  }
  outcome = {search.optimal() ? Status::optimal : Status::feasible,
             search.graph(),
             search.counts(),
             "",
             search.settled_costs() > 0 ? found : search.proved.bounds[first],
             search.remarks};
  if (const auto& capped = search.proved.capped_optimum;
      capped && capped->first == found && outcome.lower_bound < found) {
    outcome.remarks.push_back(
        fmt::format("No graph does better in the first cost unless a droplet has over {} more bits "
                    "than the inputs.",
                    capped->second));
  }
  if (search.optimal()) outcome.remarks.clear();
  if (!search.optimal() && search.control.stopped()) {
    outcome.remarks.emplace_back(
        "The search was stopped early; this is the best chip that it had.");
  }
  return outcome;
}

/// False if the problem is refuted without any search.
bool start(Search& search) {
  require_well_formed(search.problem);
  search.proved.refutation = refute(search.problem);
  if (search.proved.refutation) return false;
  search.proved.bounds = lower_bounds(search.problem);
  search.proved.refutation = refute_limits(search.problem, search.proved.bounds);
  return !search.proved.refutation;
}

}  // namespace

std::vector<std::string_view> algorithm_names() {
  std::vector<std::string_view> names;
  std::ranges::transform(algorithms, std::back_inserter(names), &Algorithm::name);
  return names;
}

std::vector<std::string_view> algorithm_names(Job job) {
  std::vector<std::string_view> names;
  for (const Algorithm& algorithm : algorithms) {
    if (algorithm.is_for(job)) names.push_back(algorithm.name);
  }
  return names;
}

Outcome synthesize(const Problem& problem, const Control& control, std::string_view algorithm) {
  const auto* const chosen = std::ranges::find(algorithms, algorithm, &Algorithm::name);
  if (chosen == algorithms.end()) {
    throw std::invalid_argument(fmt::format("there is no algorithm {}", algorithm));
  }
  if (!chosen->is_for(problem.job)) {
    throw NotApplicable(fmt::format("{} is for {} jobs, and this is a {} job", algorithm,
                                    chosen->jobs, name_of(problem.job)));
  }
  Search search(problem, control);
  if (start(search)) chosen->run(search);
  return outcome_of(search);
}

bool needs_search(const Problem& problem) {
  const Limits& limits = problem.limits;
  if (problem.job == Job::reach || limits.depth || limits.mixers) return true;
  return problem.job != Job::mix &&
         (limits.waste || std::ranges::any_of(problem.fluids, [](const Fluid& fluid) {
            return fluid.supply.has_value();
          }));
}

Outcome decide(const Problem& problem, const Control& control) {
  Search search(problem, control);
  search.first_will_do = true;
  const bool open = start(search);
  if (open && needs_search(problem)) solve_any(search);
  Outcome outcome = outcome_of(search);
  if (outcome.has_graph() || (open && !needs_search(problem))) {
    outcome = {Status::feasible, {}, {}, "", 0, {}};
  }
  return outcome;
}

}  // namespace mixgraph
