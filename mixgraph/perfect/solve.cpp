#include "mixgraph/perfect/solve.h"
#include "mixgraph/perfect/pool.h"
#include "mixgraph/perfect/safe_pairs.h"
#include "mixgraph/reach/solve.h"
namespace mixgraph {
void solve_by_safe_pairs(Search& search) {
 auto pool=pool_of(search.problem);
 search.offer(graph_of(mix_by_safe_pairs(centred(pool)), search.problem.supplied_droplets(), Delivery(pool.size(), 0)));
}
void solve_pool(Search& search) { solve_by_safe_pairs(search); }
void solve_reach(Search&) {}
}
