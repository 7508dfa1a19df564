// A pass over YAML text before the parser's. It undoes what word processors do to punctuation, and
// finds the slips that yaml-cpp passes over or reports far from their cause.
#pragma once

#include <optional>

#include "synth/text/diagnostics.h"

namespace synth {

/// Rewrites `source` without moving a line. Returns the place of a bracket that is never closed.
std::optional<Place> proofread(Source& source, Diagnostics& diagnostics);

}  // namespace synth
