// Includes point one way, between the subfolders of all three libraries.
#include <fstream>
#include <map>
#include <set>

#include "tests/support/support.h"

namespace {

namespace fs = std::filesystem;

/// For each part of the tree, the parts that it includes, each with one file that does.
using Includes = std::map<std::string, std::map<std::string, std::string>>;

/// A subfolder is one part. A file at the top of a library is a part by itself, since it is the
/// library's interface or what stands behind that.
std::string part_of(const fs::path& file) {
  return std::distance(file.begin(), file.end()) > 2 ? file.parent_path() : file;
}

Includes read_includes() {
  const std::string opening = "#include \"";
  Includes includes;
  for (const char* library : {"mixgraph", "netlist", "synth"}) {
    for (const auto& entry : fs::recursive_directory_iterator(fs::path(SOURCE_DIR) / library)) {
      const fs::path file = entry.path().lexically_relative(SOURCE_DIR);
      if (file.extension() != ".h" && file.extension() != ".cpp") continue;
      std::ifstream text(entry.path());
      for (std::string line; std::getline(text, line);) {
        if (!line.starts_with(opening)) continue;
        const std::string other =
            part_of(line.substr(opening.size(), line.rfind('"') - opening.size()));
        if (other != part_of(file)) includes[part_of(file)].try_emplace(other, file);
      }
    }
  }
  return includes;
}

/// The files by which `from` leads to `goal`; empty if it does not.
std::string way_to(const Includes& includes, const std::string& from, const std::string& goal,
                   std::set<std::string>& seen) {
  if (!includes.contains(from) || !seen.insert(from).second) return "";
  for (const auto& [next, file] : includes.at(from)) {
    const std::string rest = next == goal ? goal : way_to(includes, next, goal, seen);
    if (!rest.empty()) return (file + " -> ").append(rest);
  }
  return "";
}

std::string cycle_through(const Includes& includes, const std::string& part) {
  std::set<std::string> seen;
  return way_to(includes, part, part, seen);
}

}  // namespace

TEST_CASE("a cycle of includes is found") {
  const Includes includes = {
      {"a", {{"b", "a/x.h"}}}, {"b", {{"a", "b/y.h"}}}, {"c", {{"a", "c/z.h"}}}};
  CHECK(cycle_through(includes, "a") == "a/x.h -> b/y.h -> a");
  CHECK(cycle_through(includes, "c").empty());
}

TEST_CASE("no includes form a cycle, and none points to a higher library") {
  const Includes includes = read_includes();
  REQUIRE(includes.contains("mixgraph/core"));
  for (const auto& [part, others] : includes) {
    const std::string cycle = cycle_through(includes, part);
    CHECK_MESSAGE(cycle.empty(), cycle);
    for (const auto& entry : others) {
      const bool points_up = (entry.first.starts_with("synth/") && !part.starts_with("synth/")) ||
                             (entry.first.starts_with("netlist/") && part.starts_with("mixgraph/"));
      CHECK_MESSAGE(!points_up, entry.second);
    }
  }
}
