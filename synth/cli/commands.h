// The commands, and what each answers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mixgraph/outcome.h"
#include "synth/cli/console.h"
#include "synth/cli/options.h"
#include "synth/error.h"
#include "synth/flow.h"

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
Answer answer_of(const netlist::Netlist& chip, const netlist::Figures& figures,
                 const Written& written, const std::vector<std::string>& notices, bool json);

/// Errors go to standard error, so without `json` there is no output.
Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json);

Answer run_synth(const Options& options, Console& console);
Answer run_check(const Options& options, Console& console);
Answer run_choices(const Options& options, Console& console);
Answer run_compare(const Options& options, Console& console);

Answer run_verify(const Options& options, Console& console);
Answer run_simulate(const Options& options, Console& console);
Answer run_retime(const Options& options, Console& console);
Answer run_route(const Options& options, Console& console);
Answer run_export(const Options& options, Console& console);
Answer run_play(const Options& options, Console& console);

}  // namespace synth
