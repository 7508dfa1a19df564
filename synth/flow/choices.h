// A job's choices as people read them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "synth/flow.h"

namespace synth {

inline constexpr std::size_t most_choices = 12;

/// The headings, and then a row for each choice. There must be one.
std::vector<std::vector<std::string>> choice_rows(const std::vector<Choice>& choices);

inline constexpr const char* choices_note =
    "The worst error is the furthest that the device's errors can take any target. The weakest "
    "target holds its tolerance on the given share of sampled devices. Stock is all that the whole "
    "run loads, without the buffer.";

}  // namespace synth
