// What the annealers for ideal and for uneven droplets share. Each has its own graph and moves.
#pragma once

#include <utility>

#include "mixgraph/core/budget.h"

namespace mixgraph {

/// Makes moves until the work is spent. Time is the share of that work which is done, from 0 to 1.
///
/// - `annealer.move(time, budget)` tries a move, or a few, and keeps any graph that is a record.
/// - `annealer.steer(time, elapsed)` then sets the temperature and the prices for the next.
template <class Annealer>
void run_annealing(Annealer& annealer, Budget& budget) {
  const auto work = static_cast<double>(budget.left());
  for (double time = 0; !budget.exhausted();) {
    annealer.move(time, budget);
    const double before = std::exchange(time, 1 - static_cast<double>(budget.left()) / work);
    annealer.steer(time, time - before);
  }
}

}  // namespace mixgraph
