// What the downstream tools need is pinned in tests/e2e/test_exports.py, which can parse the files.
#include "netlist/io/writers.h"

#include <set>
#include <sstream>

#include "netlist/io/formats/plain_ids.h"
#include "netlist/io/formats/primitives.h"
#include "netlist/io/report/sections.h"
#include "netlist/place.h"
#include "netlist/text/unicode.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace netlist;
using namespace support;

namespace {

Netlist placed(const std::string& pool) {
  const mixgraph::Problem problem = mixgraph::mix_problem(values(pool));
  return place(mixgraph::synthesize(problem, fast).graph, problem, synth::default_technology());
}

std::string written(const Writer& writer, const Netlist& chip, const WriteOptions& options = {}) {
  std::ostringstream text;
  const Figures figures = figures_of(chip);
  for (const ChipFile& file : writer.files(chip, figures, options)) file(text);
  return text.str();
}

const Writer& writer_of(std::string_view ending) {
  return *std::ranges::find(writers(), ending, &Writer::ending);
}

}  // namespace

TEST_CASE("identifiers never collide") {
  Identifiers names({"from"});
  std::set<std::string> made;
  for (const char* name : {"a b", "a_b", "A-B", "a_b_2", "from", "1st", "緩衝液", "水", ""}) {
    const std::string identifier = names.make(name);
    CHECK(identifier.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") ==
          std::string::npos);
    CHECK(identifier.find_first_of("0123456789") != 0);
    CHECK(made.insert(identifier).second);
  }
  CHECK_FALSE(made.contains("from"));
}

TEST_CASE("any bytes become text that XML allows") {
  CHECK(xml_text("a<\xEF\xBF\xBE\xEF\xBF\xBF\x01µ") == "a&#60;\uFFFD\uFFFD µ");
  // An overlong slash, a surrogate, a character past the last, and one that is cut short.
  for (const char* bytes : {"\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    std::string replaced;
    for (const char* byte = bytes; *byte != 0; ++byte) replaced += "\uFFFD";
    CHECK(printable(bytes) == replaced);
  }
  CHECK(ascii_string("\"µ\n\U0001F9EA") == R"("\"\u00b5\u000a\ud83e\uddea")");
}

TEST_CASE("long names are cut between characters") {
  CHECK(shortened("µµµµ", 4) == "µµµµ");
  CHECK(shortened("µµµµµ", 4) == "µµµ…");
  CHECK(abridged("µ-sample of plate 12", 8) == "µ-s…e 12");
}

TEST_CASE("no name or id becomes a formula, markup or a line of its own") {
  Netlist chip = placed("0 0 1 3");
  const std::string attack = "=1+\"<b>\xEF\xBF\xBE\nline";
  chip.name = chip.unit = chip.summary.algorithm = attack;
  chip.summary.notices = {attack};
  for (Fluid& fluid : chip.fluids) fluid.name.insert(0, attack);
  for (Target& target : chip.targets) target.name.insert(0, attack);
  for (Component& part : chip.components) part.id.insert(0, attack);
  for (Channel& channel : chip.channels) channel.id.insert(0, attack);
  for (const Writer& writer : writers()) {
    if (writer.needs > Needs::layout) continue;
    CAPTURE(writer.ending);
    const std::string text = written(writer, chip);
    CHECK_FALSE(has(text, "\nline"));
    CHECK_FALSE(has(text, "+\"<"));
    if (!writer.ending.ends_with(".json")) CHECK_FALSE(has(text, "\xEF\xBF\xBE"));
    if (writer.format == "svg" || writer.format == "html") CHECK_FALSE(has(text, "<b>"));
  }
  const std::string csv = written(writer_of(".csv"), chip);
  CHECK(has(csv, "\r\n\"'=1+\"\"<b>\uFFFD liner1 "));
  CHECK(has(csv, "liner4\",\"'=1+"));
}

TEST_CASE("no two parts get one name, whatever the ids") {
  Netlist chip = placed("0 0 1 3 6 8");
  const std::vector<std::string> ids = {"a",    "A",    "a_join", "a_mix", "port_a", "port",
                                        "join", "from", "a b",    "a_b",   "",       "a_down"};
  mixgraph::Random random(4);
  for (int round = 0; round < 50; ++round) {
    for (Component& part : chip.components) part.id = ids[random.below(ids.size())];
    for (Channel& channel : chip.channels) {
      channel.id = ids[random.below(ids.size())];
      chip.layout().tracks[chip.index_of(channel)].layer = random.below(2);
    }
    const PlainIds plain(chip, mint_words());
    std::multiset<std::string> names = {"from"};
    for_each_primitive(chip, plain, [&](const Primitive& part) { names.insert(part.id); });
    for_each_connection(chip, plain, [&](const Connection& each) { names.insert(each.id); });
    CHECK(std::set(names.begin(), names.end()).size() == names.size());
  }
  chip.components[0].id = "IN_1";
  chip.components[1].id = "in_1";
  CHECK(PlainIds(chip).components[1] == "in_1");
}

TEST_CASE("a writer refuses what it cannot do") {
  const Netlist chip = placed("0 1");
  CHECK(written(writer_of(".gds"), chip).empty());
  CHECK_THROWS_AS(written(writer_of(".svg"), chip, {mixgraph::fraction(1, 2)}),
                  std::invalid_argument);
}

TEST_CASE("times are said in the units that people use") {
  CHECK(duration_text(36'240) == "36.2 s");
  CHECK(duration_text(59'800) == "1 min");
  CHECK(duration_text(135'600) == "2 min 16 s");
  CHECK(duration_text(7'190'000) == "2 h");
}
