#include "synth/cli/answer.h"

#include "synth/cli/chip_text.h"
#include "synth/cli/terminal_text.h"

namespace synth {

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

Answer answer_of(netlist::Netlist chip, const netlist::Figures& figures, const Written& written,
                 const std::vector<std::string>& notices, bool json) {
  return {Exit::done, json ? chip_json(std::move(chip), figures, written, notices)
                           : chip_text(chip, figures) + paths_text(written)};
}

Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors, bool json) {
  return {exit, json ? errors_json(errors) : ""};
}

}  // namespace synth
