// The algorithms side by side, for a terminal or a spreadsheet.
#pragma once

#include <string>
#include <vector>

#include "synth/flow/compare.h"

namespace synth {

std::string comparison_text(const std::vector<Contender>& contenders);

/// A table for each spec, and one of totals.
std::string comparisons_text(const std::vector<Comparison>& comparisons);

/// A row for each spec and algorithm, and one for each algorithm's total, whose spec is empty.
std::string comparisons_csv(const std::vector<Comparison>& comparisons);

}  // namespace synth
