// What a command has to say, for a person and for a program.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mixgraph/outcome.h"
#include "synth/error.h"
#include "synth/flow.h"
#include "synth/flow/answers.h"

namespace synth {

enum class Exit : std::uint8_t { done, negative, bad_input, undecided, failed };

struct Answer {
  Exit exit = Exit::done;
  /// All of standard output.
  std::string output;
};

/// A line for each file and each backup.
std::string paths_text(const Written& written);

Exit exit_of(const mixgraph::Outcome& outcome);

/// For a chip that has been written. `notices` are those that it does not hold itself.
Answer answer_of(netlist::Netlist chip, const netlist::Figures& figures, const Written& written,
                 const std::vector<std::string>& notices, bool json);

/// Errors go to standard error, so without `json` there is no output.
Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json);

}  // namespace synth
