#include "synth/solve/aims.h"

#include <algorithm>

#include "mixgraph/margins/check.h"
#include "mixgraph/margins/population.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/portfolio/settings.h"
#include "synth/solve/solve.h"

namespace synth {

void tighten(const Spec& spec, const mixgraph::MixingGraph& start,
             const std::vector<std::size_t>& sizes, const mixgraph::Control& control,
             const std::function<void(const mixgraph::MixingGraph&)>& take) {
  using mixgraph::Rational;
  const Rational widest(99, 100);
  const mixgraph::DeviceErrors errors = spec.board ? spec.board->errors : spec.technology.errors;
  mixgraph::Problem problem = with_even_splits(spec.problem);
  problem.split_error = errors.split;
  problem.dispense_error = errors.dispense;
  problem.tightest = true;
  mixgraph::Aim aim{spec.replicated};
  for (mixgraph::Target& target : problem.targets) {
    Rational own;
    for (std::size_t v = 0; v < target.ideal.size(); ++v) {
      if (problem.in_shares && problem.fluids[v].is_buffer) continue;
      own = std::max(own, mixgraph::relative_error(target.low[v], target.high[v], target.ideal[v]));
    }
    aim.rounding_shares.push_back(Rational(own / widest).get_d());
    set_tolerance(target, problem, widest);
    target.tightest = true;
  }
  mixgraph::Search search(problem, control);
  mixgraph::Population graphs(problem, search, aim);
  Spec finer = spec;
  finer.problem = with_even_splits(spec.problem);
  for (const std::size_t size : sizes) {
    if (control.stopped()) return;
    aim.most_components = size;
    graphs.aim_for(aim);
    graphs.add_start(start);
    // A run seldom leaves the family of its start, so each size gets one that is rounded more
    // finely.
    narrow_tolerances(finer.problem, Rational(1, 2));
    graphs.add_start(solve(finer, {mixgraph::Effort::fast, control.threads, control.stop}).graph);
    graphs.anneal(mixgraph::settings::tightening_work.at(control.effort), control.effort,
                  [&] { return control.stopped(); });
    if (graphs.best() != nullptr) take(graphs.best()->graph);
  }
}

}  // namespace synth
