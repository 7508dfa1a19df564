#include "mixgraph/portfolio/axes.h"

#include <algorithm>

#include "mixgraph/construct/axes.h"
#include "mixgraph/portfolio/dilution.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/proofs/bounds.h"

namespace mixgraph {

bool build_from_axes(Search& search, Effort effort) {
  if (search.finished() || search.problem.limits.planar) return false;
  const std::optional<Axes> axes = axes_of(search.problem);
  if (!axes) return false;
  Control control = search.control;
  control.effort = std::min(control.effort, effort);
  Search halves(axes->halves, search, control);
  halves.work_percent = search.share_of_work(settings::halves_percent);
  halves.is_piece = true;
  halves.proved.bounds = lower_bounds(halves.problem);
  solve_dilution(halves);
  search.absorb(halves);
  if (!halves.has_graph()) return false;
  search.begin("axes");
  search.offer(axes->on_top_of(halves.graph()));
  return true;
}

}  // namespace mixgraph
