// Ways to divide the targets of a blend.
#include "mixgraph/portfolio/portfolio.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "mixgraph/core/sorting.h"
#include "mixgraph/core/subproblem.h"

namespace mixgraph {
namespace {

/// Groups of wells with the same fluids are solved apart if they have so many targets on average.
/// Smaller ones lose more by making their own dilutions than they gain by sharing a search.
constexpr std::size_t min_block_targets = 8;
/// The most fluids, such as a buffer, a solvent and an anchor drug, that parts may have in common.
constexpr std::size_t max_common_fluids = 3;

/// Targets that share a fluid which is not `common` are in one group. Those that have no such fluid
/// are a group too. Empty unless two groups have fluids of their own.
std::vector<Indices> groups_without(const std::vector<Indices>& supports,
                                    const std::vector<bool>& common) {
  boost::disjoint_sets_with_storage<> linked(common.size() + 1);
  std::vector<std::size_t> own(supports.size(), common.size());
  for (std::size_t t = 0; t < supports.size(); ++t) {
    for (const std::size_t f : supports[t]) {
      if (common[f]) continue;
      if (own[t] < common.size()) linked.union_set(own[t], f);
      own[t] = f;
    }
  }
  std::map<std::size_t, std::size_t> group_of;
  std::vector<Indices> groups;
  for (std::uint32_t t = 0; t < supports.size(); ++t) {
    const std::size_t group =
        group_of.try_emplace(linked.find_set(own[t]), groups.size()).first->second;
    groups.resize(group_of.size());
    groups[group].push_back(t);
  }
  if (groups.size() - group_of.count(common.size()) < 2) groups.clear();
  return groups;
}

/// Groups with the same fluids, such as the dose matrix of each pair of compounds. Empty if they
/// are small, or one has most of the targets.
std::vector<Indices> blocks_of(const std::vector<Indices>& supports) {
  std::map<Indices, Indices> by_fluids;
  for (std::uint32_t t = 0; t < supports.size(); ++t) by_fluids[supports[t]].push_back(t);
  if (by_fluids.size() * min_block_targets > supports.size()) return {};
  std::vector<Indices> blocks;
  for (auto& [fluids, block] : by_fluids) {
    if (2 * block.size() > supports.size()) return {};
    blocks.push_back(std::move(block));
  }
  return blocks;
}

}  // namespace

Indices fluids_of(const Problem& problem, const Indices& targets) {
  return indices_where(problem.fluids.size(), [&](std::uint32_t f) {
    return std::ranges::any_of(targets, [&](auto t) { return problem.targets[t].high[f] > 0; });
  });
}

Partition partition_of(const Problem& problem) {
  const Indices all = indices(problem.targets.size());
  std::vector<Indices> supports;
  supports.reserve(all.size());
  // By the targets that may hold it, and then by how much they hold.
  std::vector<std::pair<int, double>> uses(problem.fluids.size());
  for (const std::uint32_t t : all) {
    for (const std::uint32_t f : supports.emplace_back(fluids_of(problem, {t}))) {
      uses[f] = {uses[f].first + 1, uses[f].second + problem.targets[t].ideal[f].get_d()};
    }
  }
  Indices commonest = fluids_of(problem, all);
  sort_by(commonest, [&](std::uint32_t f) { return std::pair(-uses[f].first, -uses[f].second); });
  std::vector<bool> common(problem.fluids.size());
  for (std::size_t i = 0; i < std::min(max_common_fluids, commonest.size()); ++i) {
    common[commonest[i]] = true;
    if (std::vector<Indices> groups = groups_without(supports, common); !groups.empty()) {
      return {std::move(groups), i == 0};
    }
  }
  const bool has_few_fluids = commonest.size() <= max_plate_fluids;
  if (commonest.size() <= 2 || (has_few_fluids && all.size() <= max_region_targets)) {
    return {{all}, true};
  }
  if (std::vector<Indices> blocks = blocks_of(supports); !blocks.empty()) {
    return {std::move(blocks), false};
  }
  if (!has_few_fluids) return {{all}, true};
  return {regions_of(problem, {commonest.begin() + 1, commonest.end()}, max_region_targets), false};
}

}  // namespace mixgraph
