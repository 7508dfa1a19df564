#include "synth/size.h"

#include <fmt/core.h>

#include "mixgraph/estimate.h"
#include "synth/limits.h"

namespace synth {

void require_workable_size(const Spec& spec, std::size_t bytes_per_mixer) {
  const mixgraph::Estimate size = mixgraph::estimate(spec.problem);
  // Each mixer's contents are held exactly, twice over while they are checked.
  const std::size_t values = spec.problem.in_shares ? spec.problem.fluids.size() : 1;
  const std::size_t memory_per_mixer = 600 + values * (140 + size.bits / 2);
  const std::size_t most = std::min(most_mixers, most_chip_bytes / memory_per_mixer);
  const std::size_t bytes = size.mixers * (bytes_per_mixer + values * size.bits * 2 / 3);
  Diagnostic error = spec.job_place;
  if (size.mixers > most) {
    error.message = fmt::format(
        "this job would take about {} mixers, and the limit for its numbers is {}; use fewer "
        "droplets, fewer digits or a wider tolerance",
        size.mixers, most);
  } else if (bytes > most_output_bytes) {
    error.message = fmt::format(
        "the files of this job would take about {} MB, over the limit of {} MB; ask for fewer "
        "formats",
        bytes >> 20, most_output_bytes >> 20);
  } else {
    return;
  }
  throw BadInput({error});
}

}  // namespace synth
