#include "synth/cli/program.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <span>
#include <system_error>

// The headers above define this.
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "netlist/route.h"
#include "synth/cli/console.h"
#include "synth/cli/text.h"
#include "synth/flow/answers.h"

namespace synth {
namespace {

Answer answer_to(int argc, const char* const* argv) {
  // An error in the options is JSON too, so this flag cannot wait for them to be parsed.
  const bool json = std::ranges::count(std::span(argv, static_cast<std::size_t>(argc)),
                                       std::string_view("--json")) > 0;
  const auto report = [&](Exit exit, const std::vector<Diagnostic>& errors) {
    for (const Diagnostic& error : errors) log_error(error_text(error));
    return Answer{exit, json ? errors_json(errors) : ""};
  };
  const auto failure = [&](const std::string& message) {
    return report(Exit::failed, {{"", 1, 1, message, ""}});
  };
  try {
    const Options options = parse_options(argc, argv);
    return options.command.empty() ? Answer() : run_command(options);
  } catch (const BadInput& bad) {
    return report(Exit::bad_input, bad.errors());
  } catch (const netlist::RoutingStopped& stop) {
    return {Exit::undecided,
            json ? undecided_json(stop.what()) : line(std::string("undecided. ") + stop.what())};
  } catch (const WriteError& error) {
    return failure(error.what());
  } catch (const std::bad_alloc&) {
    return failure("out of memory; allow more, or use a smaller job");
  } catch (const std::exception& error) {
    return failure(std::string("an internal check failed, which is a bug in mixsynth: ") +
                   error.what());
  }
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  // A closed pipe or a size limit becomes a failed write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 3);  // each arena takes 64 MB of a job's cap on address space
#endif
  const Answer answer = answer_to(argc, argv);
  const std::string& output = answer.output;
  if (std::fwrite(output.data(), 1, output.size(), stdout) == output.size() &&
      std::fflush(stdout) == 0) {
    return static_cast<int>(answer.exit);
  }
  log_error("mixsynth: error: cannot write to standard output: " +
            std::generic_category().message(errno));
  return static_cast<int>(Exit::failed);
}

}  // namespace synth
