// Finds a graph whose targets hold their tolerances at every choice of the stated errors.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Solves a problem that states no error.
using EvenSolver = Outcome (*)(const Problem&, const Control&);

/// The problem's split or dispense error must be over 0. Every graph that it offers has been proved
/// to hold. If there is none, a remark says which targets fail in the nearest, and the search gets
/// a tolerance to try.
void solve_with_margins(Search& search, EvenSolver solve_even);

}  // namespace mixgraph
