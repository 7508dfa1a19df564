// What a command has to say, for a person and for a program.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/outcome.h"
#include "netlist/core/text/json.h"
#include "synth/error.h"
#include "synth/flow.h"

namespace synth {

using netlist::JsonWriter;

enum class Exit : std::uint8_t { done, negative, bad_input, undecided, failed };

struct Answer {
  Exit exit = Exit::done;
  /// All of standard output.
  std::string output;
};

/// Writes members into an object that is open.
using Members = std::function<void(JsonWriter&)>;

/// One JSON object, on a line.
std::string json_line(const Members& members);

/// The members `status`, `notices` and, unless it is empty, `reason`.
void write_status(JsonWriter& out, std::string_view status, const std::string& reason,
                  const std::vector<std::string>& notices);

/// The member `files`, and `backups` if there are any.
void write_paths(JsonWriter& out, const Written& written);

/// The figures of a run on a board, what to load, and where the targets end.
void write_run(JsonWriter& out, const netlist::Netlist& chip);

/// A line for each file and each backup.
std::string paths_text(const Written& written);

Exit exit_of(const mixgraph::Outcome& outcome);

/// For a chip that has been written. `notices` are those that it does not hold itself.
Answer answer_of(netlist::Netlist chip, const Written& written,
                 const std::vector<std::string>& notices, bool json);

/// Errors go to standard error, so without `json` there is no output.
Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json);

}  // namespace synth
