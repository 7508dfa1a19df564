// The published methods, as `--algorithm` offers them. Each says what it follows and where it
// departs. A target with a tolerance gets the ratio of fewest bits that is within it.
#pragma once

#include <functional>
#include <optional>

#include "mixgraph/construct/min_mix.h"
#include "mixgraph/core/recipes.h"
#include "mixgraph/core/search.h"
#include "mixgraph/core/shares.h"

namespace mixgraph {

void run_min_mix(Search& search);
void run_dmrw(Search& search);
void run_remia(Search& search);
void run_gorma(Search& search);
void run_wara(Search& search);
void run_mitra(Search& search);
void run_dinh(Search& search);

RecipeId dmrw(const Ratio& ratio, Recipes& recipes);
RecipeId remia(const Ratio& ratio, Recipes& recipes);
/// With the work that each of the problem's targets gets at this effort.
Method gorma(Search& search);

/// The recipe for 2^-k of the stock, by halving.
RecipeId halved_stock(std::size_t k, Recipes& recipes);

/// Makes each ratio by itself, as a method for one target does. All droplets of a ratio share their
/// mixers, so that no twin is wasted that one of them could take.
void make_one_at_a_time(Search& search, const Method& method);

MixingGraph wara_graph(Search& search, const std::vector<Ratio>& ratios);

/// Nothing if no number of bits brings every target within its tolerance.
std::optional<MixingGraph> mitra_graph(const Problem& problem, const std::vector<Ratio>& ratios);

/// The most mixers that a published method may lay down.
inline constexpr std::size_t max_published_mixers = 500'000;

}  // namespace mixgraph
