// Refuses a job that would run away, before the work starts.
#pragma once

#include <cstddef>

#include "synth/spec.h"

namespace synth {

/// Throws `BadInput` if the chip would not fit in memory, or if files that take `bytes_per_mixer`
/// would be too large.
void require_workable_size(const Spec& spec, std::size_t bytes_per_mixer = 0);

}  // namespace synth
