#include "synth/cli/program.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <map>
#include <span>
#include <system_error>
#include <utility>

// The headers above define this.
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "synth/cli/commands.h"
#include "synth/cli/text.h"
#include "synth/flow/answers.h"

namespace synth {
namespace {

using Command = Answer (*)(const Options&, Console&);

Answer run(const Options& options) {
  const std::map<std::string, Command> commands = {
      {"synth", run_synth},    {"check", run_check},       {"compare", run_compare},
      {"verify", run_verify},  {"retime", run_retime},     {"route", run_route},
      {"export", run_export},  {"simulate", run_simulate}, {"play", run_play},
      {"choices", run_choices}};
  Console console(options);
  Answer answer = commands.at(options.command)(options, console);
  // Standard output is the file's alone.
  if (options.destination.stream != nullptr) console.say(std::exchange(answer.output, ""));
  return answer;
}

Answer answer_to(int argc, const char* const* argv) {
  // An error in the options is JSON too, so this flag cannot wait for them to be parsed.
  const bool json = std::ranges::count(std::span(argv, static_cast<std::size_t>(argc)),
                                       std::string_view("--json")) > 0;
  const auto report = [&](Exit exit, const std::vector<Diagnostic>& errors) {
    for (const Diagnostic& error : errors) log_error(error_text(error));
    return answer_of(exit, errors, json);
  };
  const auto failure = [&](const std::string& message) {
    return report(Exit::failed, {{"", 1, 1, message, ""}});
  };
  try {
    const Options options = parse_options(argc, argv);
    return options.command.empty() ? Answer() : run(options);
  } catch (const BadInput& bad) {
    return report(Exit::bad_input, bad.errors());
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

std::string paths_text(const Written& written) {
  std::string text;
  for (const auto& path : written.backups) {
    text += line("kept the earlier file as " + path.string());
  }
  for (const auto& path : written.files) text += line("wrote " + path.string());
  return text;
}

Exit exit_of(const mixgraph::Outcome& outcome) {
  if (outcome.is_solvable()) return Exit::done;
  return outcome.status == mixgraph::Status::undecided ? Exit::undecided : Exit::negative;
}

Answer answer_of(const netlist::Netlist& chip, const netlist::Figures& figures,
                 const Written& written, const std::vector<std::string>& notices, bool json) {
  return {Exit::done, json ? chip_json(chip, figures, written, notices)
                           : chip_text(chip, figures) + paths_text(written)};
}

Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json) {
  return {exit, json ? errors_json(errors) : ""};
}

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
