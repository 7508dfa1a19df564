#pragma once

namespace synth {

/// Returns the exit status. It takes over the process's signals and streams.
int run_program(int argc, const char* const* argv);

}  // namespace synth
