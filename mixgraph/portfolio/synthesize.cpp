#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "mixgraph/checker.h"
#include "mixgraph/core/search.h"
#include "mixgraph/core/validate.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/margins/solve.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/proofs/proofs.h"
#include "mixgraph/published/published.h"
#include "mixgraph/synthesize.h"

namespace mixgraph {
namespace {

constexpr auto job_names = std::to_array<std::string_view>({"mix", "dilute", "blend", "reach"});

std::string_view name_of(Job job) { return job_names[static_cast<std::size_t>(job)]; }

void solve_any(Search& search) {
  if (search.problem.demanded().any()) return solve_with_margins(search);
  if (!search.problem.steps.empty()) return solve_steps(search);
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
    {"min-mix", "dilute and blend", [](Search& search) { make_one_at_a_time(search, min_mix); }},
    {"dmrw", "dilute", [](Search& search) { make_one_at_a_time(search, dmrw); }},
    {"remia", "dilute", [](Search& search) { make_one_at_a_time(search, remia); }},
    {"gorma", "dilute", [](Search& search) { make_one_at_a_time(search, gorma(search)); }},
    {"wara", "dilute", run_wara},
    {"mitra", "dilute", run_mitra},
    {"dinh", "dilute", run_dinh},
});

std::string fault_text(const MixingGraph& graph, const Problem& problem, const Fault& fault) {
  if (!fault.node) return fault.message;
  const Node& node = graph.nodes[*fault.node];
  return node.kind == Kind::reservoir && node.label < problem.targets.size()
             ? fmt::format("a droplet for {} {}", problem.targets[node.label].name, fault.message)
             : fmt::format("node {} {}", *fault.node, fault.message);
}

std::string why_undecided(const Search& search) {
  std::string reason = search.control.stopped()
                           ? "The search was stopped before it found a graph or a proof."
                           : "The search found neither a graph nor a proof that there is none.";
  if (search.has_graph()) {
    if (const std::vector<Fault> faults = check_graph(search.graph(), search.problem);
        !faults.empty()) {
      reason += fmt::format(" In the nearest graph {}.",
                            fault_text(search.graph(), search.problem, faults[0]));
    }
  }
  for (const std::string& remark : search.remarks) reason += " " + remark;
  return reason;
}

std::string why_invalid(const MixingGraph& graph, const Problem& problem,
                        const std::vector<Fault>& faults) {
  constexpr std::size_t max_listed = 5;
  std::string reason = "The given graph does not do the job";
  for (std::size_t i = 0; i < std::min(faults.size(), max_listed); ++i) {
    reason += (i == 0 ? ": " : "; ") + fault_text(graph, problem, faults[i]);
  }
  if (faults.size() > max_listed) {
    reason += fmt::format("; and {} more", faults.size() - max_listed);
  }
  return reason + ".";
}

Outcome outcome_of(const Search& search) {
  Outcome outcome;
  outcome.statistics = search.statistics();
  if (!search.solved()) {
    outcome.status = search.proved.refutation ? Status::impossible : Status::undecided;
    outcome.reason = search.proved.refutation ? *search.proved.refutation : why_undecided(search);
    outcome.tolerance_to_try = search.tolerance_to_try;
    return outcome;
  }
  const std::vector<Fault> faults = check_graph(search.graph(), search.problem);
  if (!faults.empty()) {
    // The published methods know nothing of uneven splits.
    const Problem even = with_even_splits(search.problem);
    if (!check_graph(search.graph(), even).empty()) {
      throw std::logic_error("the graph fails its check: " + faults[0].message);
    }
    outcome.reason = fmt::format("The graph that was found does not bear the stated errors: {}.",
                                 fault_text(search.graph(), even, faults[0]));
    return outcome;
  }
  // Under `tightest` the costs come second to a tolerance, of which nothing is proved.
  const bool is_optimal = search.optimal() && !search.problem.tightest;
  const Cost first = search.problem.minimize[0];
  const std::int64_t found = search.counts().of(first);
  if (search.proved.refutation || search.proved.bounds[first] > found) {
    throw std::logic_error("a graph contradicts a proof");
  }
  outcome = {is_optimal ? Status::optimal : Status::feasible,
             search.graph(),
             search.counts(),
             "",
             search.settled_costs() > 0 ? found : search.proved.bounds[first],
             search.remarks,
             search.statistics()};
  if (const auto& capped = search.proved.capped_optimum;
      capped && capped->first == found && outcome.lower_bound < found) {
    outcome.remarks.push_back(
        fmt::format("No graph does better in the first cost unless a droplet has over {} more bits "
                    "than the inputs.",
                    capped->second));
  }
  if (is_optimal) outcome.remarks.clear();
  if (!is_optimal && search.control.stopped()) outcome.remarks.emplace_back(stopped_remark);
  return outcome;
}

/// False if the problem is refuted without any search.
bool start(Search& search) {
  search.proved.refutation = refute(search.problem);
  if (search.proved.refutation) return false;
  // The bounds of a very large job take seconds, which a search that must stop does not have.
  constexpr std::size_t many_targets = 10'000;
  if (search.control.stopped() && search.problem.targets.size() > many_targets) return true;
  search.proved.bounds = lower_bounds(search.problem);
  search.proved.refutation = refute_limits(search.problem, search.proved.bounds);
  return !search.proved.refutation;
}

}  // namespace

std::vector<std::string_view> algorithm_names(std::optional<Job> job) {
  std::vector<std::string_view> names;
  for (const Algorithm& algorithm : algorithms) {
    if (!job || algorithm.is_for(*job)) names.push_back(algorithm.name);
  }
  return names;
}

Outcome synthesize(const Problem& problem, const Control& control, std::string_view algorithm) {
  const auto* const chosen = std::ranges::find(algorithms, algorithm, &Algorithm::name);
  if (chosen == algorithms.end()) {
    throw std::invalid_argument(fmt::format("there is no algorithm {}", algorithm));
  }
  require_well_formed(problem);
  if (!chosen->is_for(problem.job)) {
    throw NotApplicable(fmt::format("{} is for {} jobs, and this is a {} job", algorithm,
                                    chosen->jobs, name_of(problem.job)));
  }
  if (problem.device && chosen == algorithms.begin()) {
    return solve_likely(problem, control, [](const Problem& ideal, const Control& how) {
      return synthesize(ideal, how);
    });
  }
  Search search(problem, control);
  const bool is_published = chosen != algorithms.begin();
  if (start(search)) {
    if (is_published) search.begin(chosen->name);
    is_published && !problem.steps.empty() ? make_in_steps(search, chosen->run)
                                           : chosen->run(search);
  }
  Outcome outcome = outcome_of(search);
  outcome.out_of_budget = is_published && search.out_of_budget;
  if (outcome.out_of_budget && outcome.status == Status::feasible && outcome.remarks.empty()) {
    outcome.remarks.push_back(fmt::format(
        "{} ran out of its budget here, and might do better with more effort.", algorithm));
  }
  return outcome;
}

Outcome evaluate(const MixingGraph& graph, const Problem& problem) {
  require_well_formed(problem);
  Outcome outcome;
  outcome.faults = check_graph(graph, problem);
  if (!outcome.faults.empty()) {
    outcome.status = Status::invalid;
    outcome.reason = why_invalid(graph, problem, outcome.faults);
    return outcome;
  }
  Search search(problem, Control());
  start(search);
  search.offer(graph);
  return outcome_of(search);
}

bool needs_search(const Problem& problem) {
  const Limits& limits = problem.limits;
  if (problem.job == Job::reach || limits.depth || limits.mixers) return true;
  if (problem.demanded().any()) return true;
  if (!problem.steps.empty()) return true;
  // Min-Mix trees are planar, but a pool may have no planar graph.
  if (limits.planar && problem.job == Job::mix) return true;
  return problem.job != Job::mix && (limits.waste || traits_of(problem).has_supply);
}

Outcome decide(const Problem& problem, const Control& control) {
  require_well_formed(problem);
  Problem ideal = problem;
  ideal.device.reset();
  Search search(ideal, control);
  search.first_will_do = true;
  const bool open = start(search);
  if (open && needs_search(problem)) solve_any(search);
  Outcome outcome = outcome_of(search);
  if (outcome.has_graph() || (open && !needs_search(problem))) {
    outcome = {Status::feasible, {}, {}, "", 0, {}, search.statistics()};
  }
  return outcome;
}

}  // namespace mixgraph
