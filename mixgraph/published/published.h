// The published methods, as `--algorithm` offers them. Each says what it follows and where it
// departs. A target with a tolerance gets the ratio of fewest bits that is within it.
#pragma once

#include <vector>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/search.h"

namespace mixgraph {

void run_wara(Search& search);
void run_mitra(Search& search);
void run_dinh(Search& search);

RecipeId dmrw(const Ratio& ratio, Recipes& recipes);
RecipeId remia(const Ratio& ratio, Recipes& recipes);
/// With the work that each of the problem's targets gets at this effort.
Method gorma(Search& search);

/// Makes each ratio by itself, as a method for one target does. All droplets of a ratio share their
/// mixers, so that no twin is wasted that one of them could take.
void make_one_at_a_time(Search& search, const Method& method);

MixingGraph wara_graph(Search& search, const std::vector<Ratio>& ratios);

/// Empty if no number of bits brings every target within its tolerance.
MixingGraph mitra_graph(const Problem& problem, const std::vector<Ratio>& ratios);

}  // namespace mixgraph
