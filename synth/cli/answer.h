// What a command has to say, for a person and for a program.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/outcome.h"
#include "synth/error.h"

namespace synth {

enum class Exit : std::uint8_t { done, negative, bad_input, undecided, failed };

struct Answer {
  Exit exit = Exit::done;
  /// For standard output without `--json`.
  std::string text;
  /// The members of the JSON object, without its braces.
  std::string members;

  /// Adds a member whose value is JSON already.
  void add(std::string_view key, std::string_view json);
};

/// An answer with the keys `status`, `notices` and, unless it is empty, `reason`.
Answer make_answer(Exit exit, std::string_view status, const std::string& reason,
                   const std::vector<std::string>& notices);

/// For an outcome without a chip.
Answer answer_of(const mixgraph::Outcome& outcome, const std::string& name,
                 const std::vector<std::string>& notices);

Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors);

/// "file:line:column: error: message", and the line under it.
std::string error_text(const Diagnostic& error);

/// Columns that line up. The last cell of a row that is short runs on.
std::string table_text(const std::vector<std::vector<std::string>>& rows);

}  // namespace synth
