#include "synth/cli/answer.h"

#include <fmt/format.h>

#include <algorithm>

#include "netlist/formats/text.h"
#include "netlist/netlist.h"
#include "synth/text/words.h"

namespace synth {

using mixgraph::Status;
using netlist::json_string;

void Answer::add(std::string_view key, std::string_view json) {
  members += fmt::format("{}\"{}\": {}", members.empty() ? "" : ", ", key, json);
}

Answer make_answer(Exit exit, std::string_view status, const std::string& reason,
                   const std::vector<std::string>& notices) {
  Answer answer{exit, "", ""};
  answer.add("status", json_string(status));
  if (!reason.empty()) answer.add("reason", json_string(reason));
  answer.add("notices", netlist::json_strings(notices));
  return answer;
}

Answer answer_of(const mixgraph::Outcome& outcome, const std::string& name,
                 const std::vector<std::string>& notices) {
  const Exit otherwise = outcome.status == Status::impossible ? Exit::negative : Exit::undecided;
  const std::string_view status = netlist::name_of(outcome.status);
  Answer answer =
      make_answer(outcome.has_graph() ? Exit::done : otherwise, status, outcome.reason, notices);
  answer.text = fmt::format("{}: {}. {}\n", name, status,
                            outcome.has_graph() ? "A chip can make this." : outcome.reason);
  return answer;
}

Answer answer_of(Exit exit, const std::vector<Diagnostic>& errors) {
  Answer answer = make_answer(exit, "error", errors[0].message, {});
  std::vector<std::string> items;
  items.reserve(errors.size());
  for (const Diagnostic& error : errors) {
    items.push_back(fmt::format(R"({{"file": {}, "line": {}, "column": {}, "message": {}}})",
                                json_string(error.file), error.line, error.column,
                                json_string(error.message)));
  }
  answer.add("errors", fmt::format("[{}]", fmt::join(items, ", ")));
  return answer;
}

std::string error_text(const Diagnostic& error) {
  if (error.excerpt.empty()) {
    return fmt::format("{}: error: {}", error.file.empty() ? "mixsynth" : error.file,
                       error.message);
  }
  return fmt::format("{}:{}:{}: error: {}\n    {}", error.file, error.line, error.column,
                     error.message, replaced(error.excerpt, "\n", "\n    "));
}

std::string table_text(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c + 1 < row.size(); ++c) {
      widths[c] = std::max(widths[c], columns(row[c]));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      line +=
          "  " + row[c] + std::string(c + 1 < row.size() ? widths[c] - columns(row[c]) : 0, ' ');
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace synth
