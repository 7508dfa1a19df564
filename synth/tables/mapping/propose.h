// Proposes what each column of a table holds. This is the only step that guesses.
#pragma once

#include <optional>
#include <string>

#include "synth/tables/mapping/mapping.h"

namespace synth {

/// Why a mapping may not be what the table's author meant.
struct Doubt {
  Place place;
  std::string cause;
};

struct Proposal {
  /// The likeliest. It may be taken without asking only if there is no doubt.
  Mapping mapping;
  std::optional<Doubt> doubt = std::nullopt;
};

/// There is no doubt only if each column of numbers or units has a role by every word of its
/// heading, or is on the closed list of what is never read. Sums may raise a doubt, and choose
/// nothing.
Proposal propose_mapping(const Table& table, const Vocabulary& vocabulary);

}  // namespace synth
