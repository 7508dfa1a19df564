#include <functional>

#include "netlist/figures/figures.h"
#include "netlist/retime.h"
#include "netlist/text/json.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using namespace chips;
using support::has;

namespace {

const std::string dilution =
    "job: dilute\nstock: 2 mg/mL\ntargets: [1500 ug/mL, {concentration: 300 ug/mL, droplets: 2}, "
    "0]\ntolerance: 2%\nvolume: 25 uL\n";
const std::string blend =
    "job: blend\nstocks: [{name: 'a \"b\"', concentration: 10X, cost: 1.5}, {name: µ, "
    "concentration: 5 mM}]\nbuffer: water\nminimize: [reactant]\n"
    "targets: [{concentrations: {'a \"b\"': 1X, µ: 200 uM}, droplets: 2}]\ntolerance: 5%\n";

void check_same(const Netlist& a, const Netlist& b) {
  CHECK((a.technology() == b.technology()));
  CHECK((a.layout().footprints == b.layout().footprints));
  CHECK((a.layout().tracks == b.layout().tracks));
  REQUIRE(a.is<Routed>() == b.is<Routed>());
  if (a.is<Routed>()) {
    CHECK((a.routed().routes == b.routed().routes));
    CHECK((a.routed().paths == b.routed().paths));
    CHECK((a.routed().pressures_pa == b.routed().pressures_pa));
  }
  CHECK((a.fluids == b.fluids));
  CHECK((a.targets == b.targets));
  CHECK((a.components == b.components));
  CHECK((a.channels == b.channels));
  CHECK(std::ranges::equal(assumed_keys(a), assumed_keys(b)));
  CHECK(a.layout().cycles == b.layout().cycles);
  CHECK((a.summary.status == b.summary.status));
  CHECK(a.summary.counts.weighted_reactant == b.summary.counts.weighted_reactant);
  CHECK(text_of(a) == text_of(b));
}

std::string refusal_of(const std::string& text, std::size_t* offset = nullptr) {
  try {
    read(text);
    return "";
  } catch (const ReadError& error) {
    if (offset != nullptr) *offset = error.offset();
    return error.what();
  }
}

/// A netlist without the figures of its flows and droplets, which use the keys of others.
std::string without_runs(std::string text) {
  const std::size_t first = text.find("\"fragility\"");
  return text.erase(first, text.rfind("\"cycles\"", text.find("\"split_error\"")) - first);
}

/// `text` with `value` for the first number or string under `key` that follows `after`.
std::string with_value(std::string text, const std::string& key, const std::string& value,
                       const std::string& after = "") {
  const std::size_t found = text.find('"' + key + "\": ", text.find(after));
  REQUIRE_MESSAGE(found != std::string::npos, key);
  const std::size_t start = found + key.size() + 4;
  return text.replace(start, text.find_first_of(",}", start) - start, value);
}

std::string retimed(const std::string& text) {
  NetlistFile file = read(text);
  retime(file.chip);
  std::ostringstream again;
  write_retimed(text, file, again);
  return again.str();
}

}  // namespace

TEST_CASE("the JSON writer places commas and escapes") {
  CHECK(json_text([](JsonWriter& out) {
          out.begin_object(JsonWriter::Wrap::lines).member("a\"", "\t\x01µ\xFF");
          out.key("list").tuple(1, true, nullptr, Rational(1, 8), std::vector{2, 3});
          out.key("none").begin_list(JsonWriter::Wrap::lines).end().end();
        }) ==
        "{\n  \"a\\\"\": \"\\t\\u0001µ\uFFFD\",\n  \"list\": [1, true, null, 0.125, [2, 3]],\n"
        "  \"none\": []\n}\n");
  CHECK_THROWS_AS(json_text([](JsonWriter& out) { out.begin_object().value(1); }),
                  std::logic_error);
  CHECK_THROWS_AS(json_text([](JsonWriter& out) { out.begin_list().key("a"); }), std::logic_error);
}

TEST_CASE("a JSON value is taken apart at its own separators, and keeps its place") {
  const std::string text = R"( {"a,:\"]" : [ 1.50 , {"b":"}\\"}, [ ] ] ,"\u00b5":{ }} )";
  const JsonValue root(text);
  const std::vector<JsonValue>& items = root.at("a,:\"]").list(3);
  CHECK(items[0].json == "1.50");
  CHECK(items[0].offset == text.find("1.50"));
  CHECK(items[1].at("b").string() == "}\\");
  CHECK(items[2].list().empty());
  CHECK(root.at("µ").members().empty());
  CHECK_FALSE(root["none"]["deeper"]);
  CHECK_THROWS_AS(JsonValue(std::string(33, '[') + std::string(33, ']')), ReadError);
  CHECK_THROWS_AS(JsonValue(R"({"other": [{"a": 1, "\u0061": 2}]})"), ReadError);
}

TEST_CASE("a netlist reads back into the chip that was written") {
  Netlist unusual = placed(blend);
  unusual.layout().technology.substrate = Substrate::wafer_150;
  unusual.layout().technology.max_height = 1'000'000;
  unusual.layout().technology.errors.split = mixgraph::fraction(1, 300);
  unusual.fluids[0].predilution = 20;
  unusual.fluids[0].solvent = unusual.fluids[1].name;
  unusual.targets[0].units = {{}, {"nM", 1'000'000}, {}};
  for (const Netlist& chip : {placed(dilution), placed("job: mix\ninputs: [0, 0, 1/3, 1]\n"),
                              placed(blend), unusual, routed()}) {
    const std::string text = text_of(chip);
    const NetlistFile file = read(text);
    CHECK(rules_of(file.stated.faults) == "");
    CHECK(file.stated.notices.empty());
    check_same(chip, file.chip);
  }
}

TEST_CASE("netlists of release 1.2 are valid, and gain the errors that they lack") {
  for (const char* name : {"1.2-board", "1.2-narrow", "1.2-solvent"}) {
    CAPTURE(name);
    const NetlistFile file = read(saved_text(name));
    CHECK(rules_of(check(file).faults) == "");
    CHECK(check(file).notices.size() == (file.chip.is<Placed>() ? 1 : 0));
    CHECK(rules_of(check(read(text_of(file.chip))).faults) == "");
  }
  CHECK((errors_of(read(saved_text("1.2-narrow")).chip) ==
         mixgraph::DeviceErrors{{1, 100}, {1, 100}}));
  const std::string board = saved_text("1.2-board");
  CHECK((read(board).chip.board().errors == mixgraph::DeviceErrors{{3, 50}, {1, 20}}));
  const NetlistFile as_chip = read_netlist(board, synth::default_technology(), true);
  CHECK(as_chip.chip.is<Placed>());
  CHECK(rules_of(check(as_chip).faults) == "");
  CHECK(rules_of(check(read(edited(board, "\"holds\": true", "\"holds\": false"))).faults) ==
        "figure");
}

TEST_CASE("a netlist of release 1.0 keeps what it states") {
  const NetlistFile file = read(saved_text("old-blend"));
  const Technology& technology = file.chip.layout().technology;
  CHECK(technology.channel_width == 100);
  CHECK(technology.channel_depth == 80);
  CHECK(technology.port_radius == 400);
  CHECK(technology.droplet_nl == Rational(5, 2));
  CHECK(technology.timing.mixer_ms == 300);
  CHECK(technology.min_width == 50);
  CHECK(technology.channel_spacing == synth::default_technology().channel_spacing);
  REQUIRE(file.stated.notices.size() == 1);
  CHECK(has(file.stated.notices[0], "channel.spacing 600"));
  CHECK_FALSE(has(file.stated.notices[0], "channel.width"));
  CHECK((file.chip.targets[0].requested == support::values("1/5 1/4 11/20")));
  CHECK(file.chip.targets[0].low.empty());
  CHECK(read(saved_text("old-dilution")).chip.layout().cycles == 250);
}

TEST_CASE("no assumed key makes a netlist of release 1.0 invalid, even once it is saved again") {
  Technology cramped = synth::default_technology();
  cramped.channel_spacing = 50'000;
  cramped.min_width = 390;
  cramped.max_width = cramped.max_height = 1000;
  cramped.substrate = Substrate::wafer_100;
  cramped.layers = 1;
  for (const char* name : {"old-blend", "old-dilution", "old-pool"}) {
    CAPTURE(name);
    CHECK(rules_of(check(read(saved_text(name))).faults) == "");
    const NetlistFile file = read_netlist(saved_text(name), cramped);
    const Inspection verdict = check(file);
    CHECK(rules_of(verdict.faults) == "");
    CHECK(verdict.notices.size() > 1);
    const NetlistFile again = read(text_of(file.chip));
    CHECK(rules_of(check(again).faults) == "");
    check_same(file.chip, again.chip);
    CHECK(has(rules_of(check_fit(file.chip, cramped)), "area size"));
  }
}

TEST_CASE("every figure in a file is worked out again") {
  const std::string text = without_runs(text_of(placed(dilution)));
  REQUIRE(rules_of(check(read(text)).faults) == "");
  const std::vector<std::array<const char*, 3>> lies = {
      {"cycles", "1", ""},
      {"cycles", "1", "\"chip\""},
      {"droplet_nl", "1", ""},
      {"channel_depth", "1", ""},
      {"window_ms", "99", ""},
      {"load_ul", "0.001", ""},
      {"used_ul", "0.001", ""},
      {"achieved", "\"1\"", ""},
      {"requested", "\"1\"", ""},
      {"error", "0.5", ""},
      {"droplets", "9", ""},
      {"unit", "\"M\"", "\"achieved\""},
      {"mixers", "99", ""},
      {"waste", "99", ""},
      {"depth", "99", ""},
      {"components", "99", ""},
      {"reactant", "1", ""},
      {"lower_bound", "9999", ""},
      {"tolerance", "0.5", ""},
      {"worst_error", "0.5", ""},
      {"holds", "null", ""},
      {"split_error", "0.0001", ""},
      {"name", "\"t9\"", "\"targets\""},
  };
  for (const auto& lie : lies) {
    const std::string key = lie[0];
    CAPTURE(key);
    CHECK(rules_of(check(read(with_value(text, key, lie[1], lie[2]))).faults) == "figure");
  }
}

TEST_CASE("totals that a router left stale get a notice, and retime brings them up to date") {
  const std::string text = text_of(placed(dilution));
  for (const char* key : {"channel_um", "run_ms", "layer_1_channels", "total_ms", "carrier_ul"}) {
    const std::string stale = with_value(text, key, "77");
    const Inspection verdict = check(read(stale));
    CHECK(verdict.faults.empty());
    REQUIRE(verdict.notices.size() == 1);
    CHECK(has(verdict.notices[0], key));
    CHECK(retimed(stale) == text);
  }
}

TEST_CASE("a simulated figure with an absurd exponent is only stale") {
  const NetlistFile file = read(with_value(text_of(routed()), "worst_split", "1e-2000"));
  Inspection found;
  note_stale_runs(file, figures_of(file.chip), found);
  REQUIRE(found.notices.size() == 1);
  CHECK(has(found.notices[0], "simulation is stale"));
}

TEST_CASE("a damaged netlist is refused at its place") {
  const std::string text = without_runs(text_of(placed("job: mix\ninputs: [0, 0, 1, 3]\n")));
  CHECK(refusal_of(text) == "");
  const std::vector<std::array<const char*, 3>> damages = {
      {"version", "2", "newer"},
      {"kind", "\"blender\"", "kind"},
      {"concentration", "\"3/0\"", "3/8"},
      {"status", "\"best\"", "optimal"},
      {"width", "0", "from 1"},
      {"layers", "3", "from 1 to 2"},
      {"cycles", "0", "at least 1"},
      {"layer", "0.5", "whole"},
  };
  for (const auto& [key, value, word] : damages) {
    const std::string damaged = with_value(text, key, value);
    std::size_t offset = 0;
    CHECK(has(refusal_of(damaged, &offset), word));
    CHECK(damaged.substr(offset).starts_with(value));
  }
  CHECK(has(refusal_of(edited(text, "\"layer\": 0", "\"layer\": 0, \"layer\": 1")), "twice"));
  for (std::size_t size = 0; size + 2 < text.size(); size += 97) {
    CHECK(refusal_of(text.substr(0, size)) != "");
  }
  CHECK(refusal_of(std::string(100'000, '[')) != "");
  CHECK(rules_of(check(read(edited(text, "[\"m1\"", "[\"m9\""))).faults) == "names");
  CHECK(rules_of(check(read(with_value(text, "fluid", "\"gin\""))).faults) == "names");
}

TEST_CASE("keys may stand in any order, and lines may end as on Windows") {
  const std::string text = saved_text("old-pool");
  const std::size_t channels = text.find("\"channels\"");
  const std::string turned = "{\r\n" + text.substr(channels, text.rfind('}') - channels) + ",\r\n" +
                             text.substr(1, text.rfind(',', channels) - 1) + "}";
  check_same(read(text).chip, read("\xEF\xBB\xBF" + turned).chip);
}

TEST_CASE("a router written for release 1.0 may use any key for itself, and retime keeps it") {
  for (const std::string& text : {saved_text("old-dilution"), text_of(placed(dilution))}) {
    const std::string own = "\"route\": [1.50, {\"via\": null}], ";
    const std::string changed =
        edited(text, "\"layer\": 0, \"length\": ", own + "\"layer\": 0, \"length\": 1");
    CHECK(rules_of(check(read(changed)).faults) == "arrival");
    const std::string mended = retimed(changed);
    CHECK(rules_of(check(read(mended)).faults) == "");
    CHECK(has(mended, own));
  }
}

TEST_CASE("retime rewrites the releases and pressures of a routed file") {
  const std::string text = text_of(routed());
  const std::string late =
      with_value(with_value(text, "release_ms", "500"), "pressure_pa", "7", "release_ms");
  CHECK(rules_of(check(read(late)).faults) == "arrival pressure");
  const NetlistFile mended = read(retimed(late));
  CHECK(rules_of(check(mended).faults) == "");
  CHECK(mended.stated.notices.empty());
  CHECK((mended.chip.channels == routed().channels));
}
