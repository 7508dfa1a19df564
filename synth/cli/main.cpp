#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <span>
#include <system_error>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "synth/cli/commands.h"

namespace synth {
namespace {

Answer failure(Exit exit, const std::vector<Diagnostic>& errors) {
  for (const Diagnostic& error : errors) log_error(error_text(error));
  return answer_of(exit, errors);
}

Answer failure(const std::string& message) {
  return failure(Exit::failed, {{"", 1, 1, message, ""}});
}

Answer answer_to(int argc, const char* const* argv) {
  try {
    const Options options = parse_options(argc, argv);
    if (options.command.empty()) return {};
    Console console(options);
    if (options.command == "synth") return run_synth(options, console);
    if (options.command == "check") return run_check(options, console);
    if (options.command == "verify") return run_verify(options, console);
    if (options.command == "retime") return run_retime(options, console);
    return run_compare(options, console);
  } catch (const BadInput& bad) {
    return failure(Exit::bad_input, bad.errors());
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
}  // namespace synth

int main(int argc, char** argv) {
  // A closed pipe or a size limit becomes a failed write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 3);  // each arena takes 64 MB of a job's cap on address space
#endif
  // An error in the options is JSON too, so this flag cannot wait for them to be parsed.
  const bool json = std::ranges::count(std::span(argv, static_cast<std::size_t>(argc)),
                                       std::string_view("--json")) > 0;
  const synth::Answer answer = synth::answer_to(argc, argv);
  const std::string output =
      json && !answer.members.empty() ? '{' + answer.members + "}\n" : answer.text;
  if (std::fwrite(output.data(), 1, output.size(), stdout) == output.size() &&
      std::fflush(stdout) == 0) {
    return static_cast<int>(answer.exit);
  }
  synth::log_error("mixsynth: error: cannot write to standard output: " +
                   std::generic_category().message(errno));
  return static_cast<int>(synth::Exit::failed);
}
