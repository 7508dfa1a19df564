// Runs tests/data/tables.txt and protocols.txt, whose first lines give their form.
#include <fmt/core.h>

#include "synth/spec.h"
#include "synth/text/words.h"
#include "tests/support/support.h"

using namespace support;

namespace {

struct Case {
  std::string name;
  std::string spec;
  std::string table;
  std::vector<std::string> expected;
};

std::vector<Case> cases_in(const std::string& file) {
  const std::string text = contents_of(std::filesystem::path(SOURCE_DIR) / "tests/data" / file);
  std::vector<Case> cases;
  bool in_table = false;
  for (std::string_view rest = std::string_view(text).substr(text.find("\n=== ") + 1);
       !rest.empty();) {
    std::string_view line = rest.substr(0, rest.find('\n') + 1);
    rest.remove_prefix(line.size());
    if (synth::eat(line, "=== ")) {
      cases.push_back({std::string(synth::trimmed(line)), "", "", {}});
      in_table = false;
    } else if (synth::eat(line, "-> ")) {
      cases.back().expected.emplace_back(synth::trimmed(line));
    } else if (line == "---\n") {
      in_table = true;
      if (cases.back().spec.empty()) cases.back().spec = cases[cases.size() - 2].spec;
    } else {
      (in_table ? cases.back().table : cases.back().spec) += line;
    }
  }
  return cases;
}

std::string targets_of(const mixgraph::Problem& problem) {
  std::string text;
  for (const mixgraph::Target& target : problem.targets) {
    std::string value = problem.in_shares ? "" : "," + target.ideal[0].get_str();
    for (std::size_t f = 0; problem.in_shares && f < problem.fluids.size(); ++f) {
      if (target.ideal[f] == 0 || problem.fluids[f].is_buffer) continue;
      value += fmt::format(",{}:{}", problem.fluids[f].name, target.ideal[f].get_str());
    }
    text += fmt::format(" {}={}{}", target.name, value.substr(value.empty() ? 0 : 1),
                        target.droplets > 1 ? fmt::format("*{}", target.droplets) : "");
  }
  return text;
}

/// A line for each thing that a case may expect.
std::string reading_of(const Case& one, const Scratch& scratch) {
  scratch.write("t.csv", one.table);
  std::string text;
  try {
    const synth::Spec spec = synth::parse_spec(one.spec, scratch.path / "job.yaml");
    text = fmt::format("targets{}\ncycles {}\n", targets_of(spec.problem), spec.cycles);
    for (const std::string& notice : spec.notices) text += "notice " + notice + "\n";
    if (spec.notices.empty()) text += "quiet\n";
    if (!spec.refutation.empty()) text += "impossible " + spec.refutation + "\n";
  } catch (const synth::BadInput& bad) {
    for (const synth::Diagnostic& error : bad.errors()) {
      text += fmt::format("error {}:{} {}\n", error.line, error.column, error.message);
    }
  }
  return text;
}

/// "..." in `expected` stands for any text.
bool matches(std::string_view line, std::string_view expected) {
  const std::size_t gap = expected.find("...");
  if (gap == std::string_view::npos) return line == expected;
  if (!synth::eat(line, expected.substr(0, gap))) return false;
  for (std::size_t skipped = 0; skipped <= line.size(); ++skipped) {
    if (matches(line.substr(skipped), expected.substr(gap + 3))) return true;
  }
  return false;
}

/// Whenever a refusal gives a `columns` map, the table must be read with it.
std::string reading_with_map(Case one, const std::string& refusal, const Scratch& scratch) {
  const std::size_t map = refusal.find(" columns: {");
  if (map == std::string::npos) return "";
  one.spec = synth::replaced(one.spec, "t.csv",
                             "t.csv," + refusal.substr(map, refusal.find('\n', map) - map));
  const std::string reading = reading_of(one, scratch);
  CHECK_MESSAGE(reading.starts_with("targets"), one.name, "\n", one.spec, reading);
  return "pasted " + reading.substr(0, reading.find('\n') + 1);
}

void check_cases(const std::string& file) {
  const Scratch scratch;
  for (const Case& one : cases_in(file)) {
    std::string reading = reading_of(one, scratch);
    reading += reading_with_map(one, reading, scratch);
    INFO(one.name, "\n", reading);
    REQUIRE(!one.expected.empty());
    for (const std::string& expected : one.expected) {
      CHECK_MESSAGE(
          std::ranges::any_of(synth::split(reading, '\n'),
                              [&](std::string_view line) { return matches(line, expected); }),
          expected);
    }
  }
}

}  // namespace

TEST_CASE("each table is read rightly, or refused by name") { check_cases("tables.txt"); }

TEST_CASE("each protocol's words are read rightly, or refused by name") {
  check_cases("protocols.txt");
}
