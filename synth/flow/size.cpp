#include "synth/flow/files.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/estimate.h"
#include "mixgraph/proofs/proofs.h"
#include "netlist/route.h"
#include "synth/limits.h"

namespace synth {
namespace {

/// Peak memory while a chip is placed and checked, as measured on long dilutions and on pools.
constexpr std::size_t bytes_per_component = 700;
constexpr std::size_t bytes_per_channel = 280;
/// Each value of a droplet is held exactly, twice over while it is checked.
constexpr std::size_t bytes_per_value = 140;

std::size_t values_in_droplet(const Spec& spec) {
  return spec.problem.in_shares ? spec.problem.fluids.size() : 1;
}

/// `ports` are the dispensers, reservoirs and wastes.
void require_memory(const Spec& spec, std::size_t mixers, std::size_t ports, std::size_t bits) {
  const std::size_t channels = 2 * mixers + ports / 2;
  const std::size_t memory = (mixers + ports) * bytes_per_component + channels * bytes_per_channel +
                             mixers * values_in_droplet(spec) * (bytes_per_value + bits / 2);
  if (mixers <= most_mixers && memory <= most_chip_bytes) return;
  throw BadInput(
      spec.job_place,
      fmt::format("this job would take about {} mixers, and the limit for its numbers is "
                  "{}; use fewer droplets, fewer digits or a wider tolerance",
                  mixers, std::min(most_mixers, mixers * most_chip_bytes / memory)));
}

}  // namespace

void require_workable_size(const Spec& spec, std::span<const netlist::Writer> writers) {
  const mixgraph::Problem& problem = spec.problem;
  mixgraph::Estimate size = mixgraph::estimate(problem);
  if (spec.graph) size.mixers = count(spec.graph->graph, problem).mixers;
  // Each droplet goes in and comes out. A long dilution also discards one at every other mixer.
  const bool is_pool = problem.job == mixgraph::Job::mix || problem.job == mixgraph::Job::reach;
  const std::size_t droplets = std::max(problem.target_droplets(), is_pool ? 0 : size.mixers / 2);
  require_memory(spec, size.mixers, 2 * droplets, size.bits);

  // A fraction of n bits is two numbers of n / 3 digits.
  const std::size_t digits = values_in_droplet(spec) * size.bits * 2 / 3;
  std::size_t all = size.mixers * digits;
  for (const netlist::Writer& writer : writers) {
    all += size.mixers * writer.bytes_per_mixer;
    const std::size_t bytes = size.mixers * (writer.bytes_per_mixer + digits);
    if (writer.ending != netlist_ending || bytes <= most_netlist_bytes) continue;
    throw BadInput(
        spec.job_place,
        fmt::format("the netlist of this job would take about {} MB, and none over {} MB "
                    "can be read back; use fewer droplets or a wider tolerance",
                    bytes >> 20, most_netlist_bytes >> 20));
  }
  if (all > most_output_bytes) {
    throw BadInput(spec.job_place,
                   fmt::format("the files of this job would take about {} MB, over the limit of {} "
                               "MB; ask for fewer formats",
                               all >> 20, most_output_bytes >> 20));
  }
}

void require_workable_graph(const Spec& spec, const mixgraph::Counts& counts) {
  require_memory(spec, counts.mixers, counts.components - counts.mixers,
                 mixgraph::estimate(spec.problem).bits);
}

void require_routable_size(const Spec& spec) {
  if (refute(spec.problem)) return;
  const auto bounds = lower_bounds(spec.problem);
  const auto require = [&](std::size_t least, std::size_t most, std::string_view parts) {
    if (least <= most) return;
    throw BadInput(spec.job_place,
                   fmt::format("this job needs at least {} {}, and the router takes at most {}; "
                               "split it into several chips, or do without routing",
                               least, parts, most));
  };
  require(static_cast<std::size_t>(bounds[mixgraph::Cost::mixers]), netlist::most_routed_mixers,
          "mixers");
  const auto waste = static_cast<std::size_t>(bounds[mixgraph::Cost::waste]);
  require(2 * (spec.problem.target_droplets() + waste), netlist::most_routed_ports, "ports");
}

}  // namespace synth
