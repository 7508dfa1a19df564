#include "synth/flow.h"

#include <fmt/ranges.h>

#include <map>

#include "synth/flow/files.h"
#include "synth/flow/output.h"
#include "synth/saved.h"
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
    CHECK(files_in(scratch.path / "1").size() == 11);
    CHECK(files_in(scratch.path / "1") == files_in(scratch.path / "4"));
    const fs::path saved = scratch.path / "4/chip.netlist.json";
    CHECK(synth::verify_netlist(saved, spec).faults.empty());
    synth::export_netlist(saved, {scratch.path / "again", {"all"}});
    CHECK(files_in(scratch.path / "again") == files_in(scratch.path / "4"));
  }
}

TEST_CASE("installed calls refuse what is not well formed, and write no chip that has a fault") {
  const Scratch scratch;
  synth::Spec spec = synth::parse_spec("job: dilute\ntargets: [1/4]\n");
  CHECK_THROWS_AS(synth::design_chip({}), std::invalid_argument);
  CHECK_THROWS_AS(synth::check_spec({}), std::invalid_argument);
  CHECK_THROWS_AS(synth::write_chip({}, {"netlist"}, scratch.path), std::invalid_argument);
  CHECK(design_from_graph({}, spec).outcome.status == mixgraph::Status::invalid);
  const mixgraph::MixingGraph dangling{{{mixgraph::Kind::reservoir, 7, {9, 0}}}};
  CHECK_FALSE(design_from_graph(dangling, spec).chip);

  netlist::Netlist chip = design_chip(spec, fast).chip.value_or(netlist::Netlist());
  CHECK_THROWS_AS(synth::write_chip(chip, {"gif"}, scratch.path), std::invalid_argument);
  chip.layout().tracks.at(0).layer = 7;
  CHECK_THROWS_AS(synth::write_chip(chip, {"netlist"}, scratch.path), std::invalid_argument);
  CHECK(files_in(scratch.path).empty());
  chip.layout().tracks[0].layer = 0;
  chip.name = "../outside";
  CHECK(synth::write_chip(chip, {"svg"}, scratch.path) == std::vector{scratch.path / "chip.svg"});
  spec.technology = {};
  CHECK_THROWS_AS(design_chip(spec, fast), std::invalid_argument);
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

TEST_CASE("a file that could not be read back is not written") {
  const Scratch scratch;
  const auto five = [](std::ostream& stream) { stream << "12345"; };
  CHECK_THROWS_AS(synth::write_all({{scratch.path / "a", five, false, 4}}), synth::BadInput);
  CHECK(files_in(scratch.path).empty());
  CHECK_NOTHROW(synth::write_all({{scratch.path / "a", five, false, 5}}));
}

TEST_CASE("backups lose no version, and repeat none") {
  const Scratch scratch;
  for (const std::string_view version : {"1", "2", "2", "3", "4"}) {
    synth::write_all(
        {{scratch.path / "a", [&](std::ostream& stream) { stream << version; }, true}});
  }
  CHECK(files_in(scratch.path) ==
        std::map<std::string, std::string>{
            {"a", "4"}, {"a.bak", "3"}, {"a.bak.1", "1"}, {"a.bak.2", "2"}});
}

TEST_CASE("no output replaces an input, and none is too large to write") {
  const Scratch scratch;
  scratch.write("plate.csv", "concentration\n0.5\n");
  const synth::Spec spec =
      synth::parse_spec("job: dilute\ntargets: {file: plate.csv}\n", scratch.path / "plate.yaml");
  const auto check_output = [&](const synth::Spec& job, const std::vector<std::string>& formats) {
    check_files_of(job, {scratch.path, formats}, false);
  };
  CHECK_THROWS_AS(check_output(spec, {"all"}), synth::BadInput);
  CHECK_NOTHROW(check_output(spec, {"netlist"}));
  const auto series = [](int count) {
    return synth::parse_spec(
        fmt::format("job: dilute\ntolerance: 1e-15%\ntargets: [{{series: {{from: 0.1, to: 0.9, "
                    "count: {}}}}}]\n",
                    count));
  };
  const synth::Spec large = series(3500);
  CHECK_NOTHROW(check_output(large, {"netlist"}));
  CHECK_THROWS_WITH_AS(check_output(large, {"all"}), doctest::Contains("ask for fewer formats"),
                       synth::BadInput);
  const synth::Spec huge = series(16'500);
  CHECK_THROWS_AS(check_output(huge, {"netlist"}), synth::BadInput);
  CHECK_THROWS_AS(synth::check_spec(huge), synth::BadInput);
}

TEST_CASE("the fuzzers' seeds, among them all that they have found, do no harm") {
  for (const auto& [name, read] : fuzz::readers) {
    for (const auto& seed : files_in(fs::path(SOURCE_DIR) / "tests/fuzz/seeds" / name)) {
      CAPTURE(seed.first);
      const auto run = [&, reader = read] { reader(seed.second); };
      CHECK_NOTHROW(run());
    }
  }
}

TEST_CASE("damaged routes and cells are read or refused") {
  mixgraph::Random random(7);
  for (const char* name : {"routes", "gds"}) {
    for (const auto& seed : files_in(fs::path(SOURCE_DIR) / "tests/fuzz/seeds" / name)) {
      for (int round = 0; round < 1500; ++round) {
        std::string bytes = seed.second;
        for (int edits = 1 + random.below(3); edits > 0 && !bytes.empty(); --edits) {
          const std::size_t at = random.below(bytes.size());
          const std::string piece =
              random.percent(30) ? std::string(1, static_cast<char>(random.below(256)))
                                 : bytes.substr(random.below(bytes.size()), random.below(12U));
          bytes.replace(at, random.percent(60) ? piece.size() : random.below(20U), piece);
        }
        CAPTURE(bytes);
        REQUIRE_NOTHROW(fuzz::readers.at(name)(bytes));
      }
    }
  }
}
