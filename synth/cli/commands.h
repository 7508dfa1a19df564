// The commands. Each throws `BadInput` or `WriteError`, and prints no result itself.
#pragma once

#include "synth/cli/answer.h"
#include "synth/cli/console.h"
#include "synth/cli/options.h"

namespace synth {

Answer run_synth(const Options& options, Console& console);
Answer run_check(const Options& options, Console& console);
Answer run_compare(const Options& options, Console& console);

Answer run_verify(const Options& options, Console& console);
Answer run_simulate(const Options& options, Console& console);
Answer run_retime(const Options& options, Console& console);
Answer run_route(const Options& options, Console& console);
Answer run_export(const Options& options, Console& console);

}  // namespace synth
