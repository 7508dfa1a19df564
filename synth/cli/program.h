// The program, and what its commands answer.
#pragma once

#include <cstdint>
#include <string>

namespace synth {

struct Options;

enum class Exit : std::uint8_t { done, negative, bad_input, undecided, failed };

struct Answer {
  Exit exit = Exit::done;
  /// All of standard output.
  std::string output;
};

Answer run_command(const Options& options);

/// Returns the exit status. It takes over the process's signals and streams.
int run_program(int argc, const char* const* argv);

}  // namespace synth
