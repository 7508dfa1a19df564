#include "synth/flow.h"

#include <fmt/format.h>

#include <map>

#include "synth/audit.h"
#include "synth/output.h"
#include "tests/fuzz/readers.h"
#include "tests/support/support.h"

using namespace support;
namespace fs = std::filesystem;

namespace {

std::string random_spec(mixgraph::Random& random, int kind) {
  const auto pick = [&](std::initializer_list<const char*> words) {
    return words.begin()[random.below(words.size())];
  };
  std::vector<std::string> items(1 + random.below(3U));
  for (std::string& item : items) {
    const std::string amount = kind == 0 ? fmt::format("concentration: {} uM", random.below(1000))
                                         : fmt::format("parts: {{a: {}, b: {}, water: 5}}",
                                                       random.below(9), 1 + random.below(9));
    item = fmt::format("{{{}, droplets: {}}}", amount, 1 + random.below(3));
  }
  const std::string rest =
      fmt::format("minimize: {}\n",
                  pick({"waste", "[depth, mixers]", "reactant", "components", "[mixers, depth]"}));
  if (kind == 0) {
    return fmt::format("job: dilute\nstock: 1 mM\ntargets: [{}]\ntolerance: {}\n{}",
                       fmt::join(items, ", "), pick({"5%", "{absolute: 3 uM}"}), rest);
  }
  if (kind == 1) {
    return fmt::format("job: blend\nbuffer: water\ntargets: [{}]\ntolerance: 5%\nvolume: 3 uL\n{}",
                       fmt::join(items, ", "), rest);
  }
  items.clear();
  for (const Rational& value : mixable_pool(random, 4 + random.below(20U), 8)) {
    items.push_back(value.get_str());
  }
  return fmt::format("job: mix\ninputs: [{}]\ntolerance: {}\n{}", fmt::join(items, ", "),
                     pick({"0", "2%"}), rest);
}

std::map<std::string, std::string> files_in(const fs::path& folder) {
  std::map<std::string, std::string> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    files[entry.path().filename()] = contents_of(entry.path());
  }
  return files;
}

}  // namespace

TEST_CASE(
    "any valid spec gives a netlist that verifies, and the same bytes on one thread and on four") {
  mixgraph::Random random(1);
  for (int round = 0; round < 12; ++round) {
    const std::string text = random_spec(random, round % 3);
    CAPTURE(text);
    const synth::Spec spec = synth::parse_spec(text);
    const Scratch scratch;
    for (const unsigned threads : {1U, 4U}) {
      const synth::Design design = design_chip(spec, {mixgraph::Effort::fast, threads});
      REQUIRE(design.chip);
      synth::write_chip(design.chip.value_or(netlist::Netlist()), {"all"},
                        scratch.path / std::to_string(threads));
    }
    CHECK(files_in(scratch.path / "1").size() == 9);
    CHECK(files_in(scratch.path / "1") == files_in(scratch.path / "4"));
    const synth::ReadNetlist read = synth::read_netlist(scratch.path / "4/chip.netlist.json");
    CHECK(verify(read.file.chip).empty());
    CHECK(check_against(read.file.chip, spec).empty());
  }
}

TEST_CASE("a failed run leaves earlier output as it was, and nothing else") {
  const Scratch scratch;
  scratch.write("a", "earlier");
  const auto partly = [](std::ostream& stream) {
    stream << "half";
    throw synth::WriteError("disk full");
  };
  CHECK_THROWS_AS(
      synth::write_all({{scratch.path / "a", [](std::ostream& stream) { stream << "new"; }},
                        {scratch.path / "b", partly}}),
      synth::WriteError);
  CHECK(files_in(scratch.path) == std::map<std::string, std::string>{{"a", "earlier"}});
}

TEST_CASE("a chip that does not fit is reported with the size that it needs") {
  const Scratch scratch;
  scratch.write("t.yaml", "version: 1\nchip: {max_width: 1000}\n");
  const synth::Spec spec = synth::parse_spec("job: mix\ninputs: [0, 1]\ntechnology: t.yaml\n",
                                             scratch.path / "job.yaml");
  CHECK_THROWS_WITH_AS(design_chip(spec, fast), doctest::Contains("it needs "), synth::BadInput);
}

TEST_CASE("no output replaces an input, and none is too large to write") {
  const Scratch scratch;
  scratch.write("plate.csv", "concentration\n0.5\n");
  const synth::Spec spec =
      synth::parse_spec("job: dilute\ntargets: {file: plate.csv}\n", scratch.path / "plate.yaml");
  CHECK_THROWS_AS(check_output(spec, {"all"}, scratch.path), synth::BadInput);
  CHECK_NOTHROW(check_output(spec, {"netlist"}, scratch.path));
  const synth::Spec huge = synth::parse_spec(
      "job: dilute\ntolerance: 1e-900%\ntargets: [{series: {from: 0.1, to: 0.9, count: 500}}]\n");
  CHECK_THROWS_WITH_AS(check_output(huge, {"netlist"}, scratch.path),
                       doctest::Contains("would take about"), synth::BadInput);
}

TEST_CASE("the fuzzers' seeds, among them all that they have found, do no harm") {
  for (const auto& [name, read] :
       std::map<std::string, void (*)(const std::string&)>{{"spec", fuzz::spec},
                                                           {"quantity", fuzz::quantity},
                                                           {"table", fuzz::table},
                                                           {"netlist", fuzz::netlist}}) {
    for (const auto& seed : files_in(fs::path(SOURCE_DIR) / "tests/fuzz/seeds" / name)) {
      CAPTURE(seed.first);
      const auto run = [&, reader = read] { reader(seed.second); };
      CHECK_NOTHROW(run());
    }
  }
}
