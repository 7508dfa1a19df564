// What the downstream tools need is pinned in tests/e2e/test_exports.py, which can parse the files.
#include "netlist/formats/formats.h"

#include <set>
#include <sstream>

#include "netlist/formats/text.h"
#include "netlist/report/report.h"
#include "netlist/retime.h"
#include "synth/flow/netlist_file.h"
#include "synth/flow.h"
#include "synth/text/words.h"
#include "tests/support/support.h"

using namespace netlist;
using namespace support;

namespace {

std::string written(void (*write)(const Netlist&, std::ostream&), const std::string& spec) {
  std::ostringstream text;
  write(design_chip(synth::parse_spec(spec), fast).chip.value_or(Netlist()), text);
  return text.str();
}

const std::string pool = "job: mix\ninputs: [0, 0, 1, 3]\n";

synth::Diagnostic refusal_of(const std::string& text) {
  try {
    synth::parse_netlist("chip", text);
    return {};
  } catch (const synth::BadInput& bad) {
    return bad.errors()[0];
  }
}

}  // namespace

TEST_CASE("identifiers never collide") {
  Identifiers names({"from"});
  std::set<std::string> made;
  for (const char* name : {"a b", "a_b", "A-B", "a_b_2", "from", "1st", "緩衝液", "水", ""}) {
    const std::string identifier = names.make(name);
    CHECK(identifier.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") ==
          std::string::npos);
    CHECK_FALSE(synth::is_digit(identifier.at(0)));
    CHECK(made.insert(identifier).second);
  }
  CHECK_FALSE(made.contains("from"));
}

TEST_CASE("a name never becomes a formula or markup") {
  const std::string spec =
      "job: dilute\ntargets: [{name: '=SUM(A1,\"<b>\")', concentration: 1/2}]\n";
  CHECK(has(written(write_csv, spec), R"x(,"'=SUM(A1,""<b>"")",)x"));
  CHECK_FALSE(has(written(write_html, spec), "<b>"));
  CHECK_FALSE(has(written(write_svg, spec), "<b>"));
}

TEST_CASE("a damaged netlist is refused at its place") {
  const std::string text = written(write_native, pool);
  CHECK(refusal_of(text).message == "");
  CHECK(refusal_of(synth::replaced(text, "\"version\": 1", "\"version\": 2")).line == 3);
  CHECK(has(refusal_of(synth::replaced(text, "\"mixer\"", "\"blender\"")).message, "kind"));
  CHECK(has(refusal_of(synth::replaced(text, "\"layer\": 0", "\"layer\": 0, \"layer\": 1")).message,
            "twice"));
  CHECK(has(
      refusal_of(synth::replaced(text, "\"concentration\": \"3\"", "\"concentration\": \"3/0\""))
          .message,
      "concentration"));
  for (std::size_t size = 0; size + 2 < text.size(); size += 97)
    CHECK(refusal_of(text.substr(0, size)).message != "");
  CHECK(refusal_of(std::string(100'000, '[')).message != "");
}

TEST_CASE("a netlist saved on Windows reads the same") {
  const synth::ReadNetlist read = synth::parse_netlist(
      "chip", "\xEF\xBB\xBF" + synth::replaced(written(write_native, pool), "\n", "\r\n"));
  CHECK(verify(read.file.chip).empty());
}

TEST_CASE("retime keeps the keys that it does not know") {
  std::string text =
      synth::replaced(written(write_native, pool),
                      "\"length\": ", "\"route\": [1.50, {\"via\": null}], \"length\": 1");
  synth::ReadNetlist read = synth::parse_netlist("chip", text);
  retime(read.file.chip);
  std::ostringstream again;
  write_retimed(text, read.file, again);
  CHECK(verify(synth::parse_netlist("chip", again.str()).file.chip).empty());
  CHECK(has(again.str(), "\"route\": [1.50, {\"via\": null}]"));
}
