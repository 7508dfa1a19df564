#include "mixgraph/search/pools/opening.h"

#include <algorithm>
#include <array>
#include <set>

namespace mixgraph {

Steps spread_fraction(std::vector<Word>& pool, Word group, std::size_t percent) {
  Word differences = 0;
  for (const Word value : pool) differences |= value - pool[0];
  const Word grid = differences & -differences;
  const Word offset = grid == 0 ? 0 : pool[0] & (grid - 1);
  // So many inputs have a sum on the grid.
  Word period = offset == 0 ? 1 : grid / (offset & -offset);
  if (period <= group) return {};
  // The trees use up outliers, which leaves the rest with fewer bits.
  std::ranges::sort(pool, {}, [](Word value) { return std::pair(-std::abs(value), value); });
  std::vector<Word> carriers(pool.begin(), pool.begin() + std::ssize(pool) / period);
  std::array<std::multiset<Word>, 2> inputs;
  const auto parity = [&](Word value) { return (value & grid) != 0 ? 1U : 0U; };
  for (std::size_t i = carriers.size(); i < pool.size(); ++i) {
    inputs[parity(pool[i])].insert(pool[i]);
  }
  Steps steps;
  for (period /= 2; period >= group; period /= 2) {
    std::size_t doublings = period == group ? carriers.size() * percent / 100 : carriers.size();
    for (const Word carrier : std::exchange(carriers, {})) {
      const bool even_fits = (((carrier + offset) / 2 + offset * (period - 1)) & (grid - 1)) == 0;
      auto& fitting = inputs[even_fits ? 0 : 1];
      if (fitting.empty() || doublings == 0) {
        carriers.push_back(carrier);
        continue;
      }
      --doublings;
      const bool lowest = -*fitting.begin() > *fitting.rbegin();
      const Word partner =
          fitting.extract(lowest ? fitting.begin() : std::prev(fitting.end())).value();
      if (partner != carrier) steps.push_back({carrier, partner});
      carriers.insert(carriers.end(), 2, (carrier + partner) / 2);
    }
  }
  pool = std::move(carriers);
  for (const auto& side : inputs) pool.insert(pool.end(), side.begin(), side.end());
  return steps;
}

}  // namespace mixgraph
