#include "synth/spec.h"
#include "netlist/text/unicode.h"

#include "synth/text/words.h"
#include "tests/support/support.h"

using namespace support;
using synth::parse_spec;
using synth::replaced;

namespace {

const std::string clean = "job: dilute\nstock: 2 mg/mL\ntargets:\n  - 500 µg/mL\n  - 1.5 mg/mL\n";

std::vector<Rational> targets_of(const std::string& spec,
                                 const std::filesystem::path& path = "job.yaml") {
  std::vector<Rational> ideals;
  for (const mixgraph::Target& target : parse_spec(spec, path).problem.targets) {
    ideals.insert(ideals.end(), target.droplets, target.ideal[0]);
  }
  return ideals;
}

std::string utf16(const std::string& text, bool big_endian) {
  std::string wide;
  for (const char c : replaced(text, "µ", "\xB5")) {
    wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  }
  return wide;
}

/// "line:column: message" of the one error.
std::string error_of(const std::string& spec, const std::filesystem::path& path = "job.yaml") {
  const std::vector<synth::Diagnostic> errors = errors_of(spec, path);
  if (errors.size() != 1) return std::to_string(errors.size()) + " errors";
  return std::to_string(errors[0].line) + ":" + std::to_string(errors[0].column) + ": " +
         errors[0].message;
}

std::string times(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace

TEST_CASE("a spec reads the same however it was saved") {
  const std::vector<std::string> saved = {
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + utf16(clean, false),
      "\xFE\xFF" + utf16(clean, true),
      utf16(clean, false),
      utf16(clean, true),
      replaced(replaced(clean, "µ", "\xB5"), "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      clean + "\x1A",
      replaced(clean, "\n", " \t\n\t\n"),
      "%YAML 1.2\n---\n" + clean + "...\n",
      "---\n" + clean + "---\n",
      "```yaml\n" + clean + "```\n",
      replaced(replaced(clean, "job: dilute", "Job: DILUTE"), "targets", "Targets"),
      "  " + replaced(clean, "\n", "\n  "),
      replaced(clean, " ", "\u00A0"),
      replaced(clean, "2 mg/mL", "“2 mg/mL”  # it’s BSA"),
      replaced(clean, "- ", "– "),
      replaced(clean, ": ", ":\t"),
      "job: dilute\nstock: 2 mg/mL\ntargets:\n  - &a {concentration: 500 ug/mL, droplets: 1}\n  - "
      "{<<: *a, Concentration: 1.5 mg/mL}\n",
      "{\"job\":\"dilute\",\n\t\"name\": \"\\ud83e\\uddea\", \"stock\": \"2 mg\\/mL\", "
      "\"targets\": [\"500 \\u00b5g/mL\", \"1.5 mg/mL\"]}"};
  for (const std::string& spec : saved) {
    CAPTURE(spec);
    CHECK(targets_of(spec) == values("1/2 3/2"));
  }
}

TEST_CASE("text is measured as a terminal shows it") {
  CHECK(netlist::width_of("5 µM") == 4);
  CHECK(netlist::width_of("e\u0301") == 1);
  CHECK(netlist::width_of("試料") == 4);
}

TEST_CASE("an error has its place, its cause and its remedy") {
  CHECK(error_of(clean + "tolerence: 1%\n") ==
        "6:1: a dilute job has no key 'tolerence'; did you mean 'tolerance'?");
  CHECK(error_of("job: dilute\ntargets: [{name: µµ, concentration: x}]\n").starts_with("2:37: "));
  CHECK(error_of("job: dilute\ntargets: [{concentration: 0,5}]\n")
            .starts_with("2:27: within brackets a comma"));
  CHECK(error_of("job: dilute\nname: 'a\ntargets: [1/2]\nbuffer: 'b\n")
            .starts_with("2:7: this quote is not closed"));
  CHECK(error_of(clean + "Stock: 1 mg/mL\n").starts_with("6:1: 'stock' is given twice"));
  CHECK(error_of(clean + "name:\n").starts_with("6:1: 'name' is empty"));
  CHECK(error_of(clean + "name: ../up\n").starts_with("6:7: "));
  CHECK(error_of(clean + "buffer: 150 mN\n").starts_with("6:9: "));
  CHECK(error_of("version: 2\nfuture: 1\n").starts_with("1:10: this file is of version '2'"));
  CHECK(errors_of(clean + "volume: 5\n")[0].excerpt == "volume: 5\n        ^");
}

TEST_CASE("one run reports every error") {
  std::vector<std::size_t> lines;
  for (const synth::Diagnostic& error :
       errors_of("job: dilute\nstock: 1 mM\ntargets:\n  - 5 mg/mL\n  - {concentration: 1 uM, "
                 "droplets: 0}\n  - -1\nlimits: {dept: 3}\nminimize: cost\n")) {
    lines.push_back(error.line);
  }
  CHECK(lines == std::vector<std::size_t>{4, 5, 6, 7, 8});
}

TEST_CASE("input past a limit is refused") {
  std::string aliases = "a: &a0 [1, 1]\n";
  for (int i = 0; i < 10; ++i) {
    aliases +=
        "b: &a" + std::to_string(i + 1) + " [" + times("*a" + std::to_string(i) + ", ", 10) + "]\n";
  }
  const std::string mix = "job: mix\ninputs: ";
  for (const std::string& spec :
       {aliases, mix + times("[", 40) + times("]", 40), mix + "\n" + times("- ", 40) + "1",
        mix + "[0, " + times("7", 1002) + "]", mix + "[0, 1e-1002]", mix + "[0, 9^9999]",
        mix + "[0, {concentration: 1, droplets: 100000}]",
        mix + "[{series: {from: 1, factor: 3, count: 99999}}]"}) {
    CHECK(has(error_of(spec), "limit of"));
  }
  CHECK(has(error_of(mix + "&a [*a]"), "inside"));
  CHECK(has(error_of("{job: mix},"), "outside"));
  CHECK(has(error_of(std::string("job\1")), "not text"));
  CHECK(errors_of(mix + "[0, " + times("7", 1000) + "]").empty());
}

TEST_CASE("series") {
  const auto series = [](const std::string& keys) {
    return targets_of("job: dilute\nstock: 100\ntargets: [{series: {" + keys + "}}]\n");
  };
  CHECK(series("from: 8, factor: 1.5, count: 3") == values("8 16/3 32/9"));
  for (const std::string factor : {"4-fold", "4 Fold", "1:4", "1 in 4"}) {
    CHECK(series("from: 8, factor: " + factor + ", count: 3") == values("8 2 1/2"));
  }
  CHECK(series("from: 0, to: 1, count: 4") == values("0 1/3 2/3 1"));
  CHECK(series("from: 27, to: 1, count: 4, spacing: log") == values("27 9 3 1"));
  CHECK(series("from: 10, factor: half-log, count: 3") == values("10 316227766017/100000000000 1"));
  CHECK(series("from: 1, to: 4, count: 5, spacing: log") ==
        values("1 141421356237/100000000000 2 282842712475/100000000000 4"));
}

TEST_CASE("tolerances") {
  const synth::Spec spec = parse_spec(
      "job: dilute\nstock: 1 mM\ntargets: [0.5 mM, 0.1 mM, {concentration: 0.5 mM, tolerance: "
      "{absolute: 5 uM}}, {concentration: 0, tolerance: 5 uM}]\n");
  const std::vector<mixgraph::Target>& targets = spec.problem.targets;
  CHECK(targets[0].is_exact());
  CHECK(targets[1].high[0] == Rational(101, 1000));
  CHECK(targets[2].low[0] == Rational(99, 200));
  CHECK(targets[3].is_exact());
  REQUIRE(spec.notices.size() == 1);
  CHECK(has(spec.notices[0], "t2"));
}

TEST_CASE("a blend's grid, costs and volume") {
  const synth::Spec spec = parse_spec(
      "job: blend\nstocks: [{name: a, concentration: 8 mM, cost: 1.5}, {name: b, concentration: "
      "4X}]\nvolume: 1.05 uL\n"
      "targets: [{name: grid, droplets: 2, concentrations: {a: {series: {from: 2 mM, factor: 2, "
      "count: 2}}, b: {series: {from: 0, to: 1X, count: 2}}}}]\n");
  REQUIRE(spec.problem.targets.size() == 4);
  CHECK(spec.problem.targets[3].name == "grid_4");
  CHECK(spec.problem.targets[3].ideal == values("1/8 1/4 5/8"));
  CHECK(spec.problem.fluids[0].weight == 3);
  CHECK(spec.problem.fluids[2].weight == 0);
  CHECK(spec.cycles == 6);
}

TEST_CASE("a technology file overrides what it names, and has its own errors") {
  const Scratch scratch;
  scratch.write("t.yaml", "Version: 1\r\nChannel: {Width: 50}\r\n");
  const synth::Spec spec = parse_spec(clean + "technology: t.yaml\n", scratch.path / "job.yaml");
  CHECK(spec.technology.channel_width == 50);
  CHECK(spec.technology.stub == synth::default_technology().stub);
  scratch.write("t.yaml", "version: 1\nmixer: {bends: 0}\n");
  CHECK(errors_of(clean + "technology: t.yaml\n", scratch.path / "job.yaml").at(0).file ==
        scratch.path / "t.yaml");
}

TEST_CASE("a table reads the same however it was saved") {
  const Scratch scratch;
  for (const std::string& table : std::vector<std::string>{
           "name,concentration,unit\nlow,500,ug/mL\nhigh,1.5,mg/mL\n",
           "Name;Concentration (\xB5g/mL)\r\nlow;500,0\r\nhigh;1500\r\n;\r\n",
           "\xEF\xBB\xBFStandards, plate 2,\n,,\nName,Concentration,Droplets\n\"low, "
           "\"\"fresh\"\"\",0.5 mg/mL,1\n\nhigh,1.5 mg/mL,\n",
           "\xFF\xFE" +
               utf16("name\tconcentration\r\nlow\t500 µg/mL\r\nhigh\t1.5 mg/mL\r\n", false),
           "sep=;\nConc. [mg/mL];Well\n0,5;A1\n1,500;A2\n", "concentration in mg/mL\n0,5\n1,5\n",
           "Concentration（mg/mL）\n0.5\n1.5\n", "```csv\nName;Conc (mg/mL)\na;0,5\nb;1,5\n```\n",
           ",Name,Concentration (ug/mL)\n,low,500\n,high,\"1,500\"\n"}) {
    CAPTURE(table);
    scratch.write("plate.csv", table);
    CHECK(targets_of("job: dilute\nstock: 2 mg/mL\ntargets: {file: plate.csv}\n",
                     scratch.path / "job.yaml") == values("1/2 3/2"));
  }
}

TEST_CASE("a table that could be misread is refused at its cell") {
  const Scratch scratch;
  const auto refusal = [&](const std::string& table) {
    scratch.write("plate.csv", table);
    return error_of("job: dilute\nunit: uM\nstock: 2 mM\ntargets: {file: plate.csv}\n",
                    scratch.path / "job.yaml");
  };
  CHECK(refusal("name,concentration\na,0,5\n").starts_with("2:5: this row has more cells"));
  CHECK(
      refusal("name;concentration\na;0,5\nb;1.500\n").starts_with("3:3: '1.500' has two readings"));
  CHECK(refusal("name,concentraton\na,5\n").starts_with("1:6: no column is headed"));
  CHECK(refusal("name,concentration,unit\na,5 mM,uM\n").starts_with("2:3: "));
  CHECK(refusal("name,concentration\n\"a,5\nb,6\n").starts_with("2:1: the quotes"));
  CHECK(refusal("name,concentration\na,5\nb,6\nTotal:,11\n")
            .starts_with("4:1: the row 'Total:' seems"));
  CHECK(refusal("1,2\n3,4\n").starts_with("1:1: this table has no header"));
}

TEST_CASE("a blend's table has a column for each stock, and a pool's has its inputs") {
  const Scratch scratch;
  const std::filesystem::path path = scratch.path / "job.yaml";
  scratch.write("plate.csv", "Name;A (uM);b\nx;2000;\ny;1000;0,5X\n");
  CHECK(parse_spec("job: blend\nstocks: [{name: a, concentration: 8 mM}, {name: b, concentration: "
                   "4X}]\ntargets: {file: plate.csv}\n",
                   path)
            .problem.targets[1]
            .ideal == values("1/8 1/8 3/4"));
  scratch.write("plate.csv", "name,oil,water\nx,1,3\n");
  CHECK(parse_spec("job: blend\ntargets: {file: plate.csv}\n", path).problem.targets[0].ideal ==
        values("1/4 3/4"));
  scratch.write("plate.csv", "concentration (nM),droplets\n4,3\n8,1\n");
  CHECK(targets_of("job: mix\ninputs: {file: plate.csv}\n", path) == values("5*4"));
}

TEST_CASE("a technology in place has units, and errors can point at its keys") {
  const synth::Spec spec =
      parse_spec(clean +
                 "technology:\n  channel: {width: 0.2 mm, ballast: 2 cm}\n  carrier: "
                 "{viscosity_mpa_s: 20 cP}\n"
                 "  droplet: {volume_nl: 0.02 µL, period_ms: 1.5 s, speed_um_per_ms: 5 mm/s}\n  "
                 "chip: {layers: 1, substrate: Double slide}\n");
  const netlist::Technology technology = with_defaults(spec.technology);
  CHECK(technology.channel_width == 200);
  CHECK(technology.min_width == 100);
  CHECK(technology.ballast == 20'000);
  CHECK(technology.viscosity_mpa_s == 20);
  CHECK(technology.droplet_nl == 20);
  CHECK(technology.period_ms == 1500);
  CHECK(technology.timing.speed_um_per_ms == 5);
  CHECK(technology.substrate == netlist::Substrate::double_slide);
  CHECK(spec.problem.limits.planar);
  const auto place = [&](std::string_view key) {
    const synth::Diagnostic error = spec.technology_places.error_at(key, "");
    return std::to_string(error.line) + ":" + std::to_string(error.column);
  };
  CHECK(place("channel.ballast") == "7:37");
  CHECK(place("channel.min_width") == "7:12");
  CHECK(place("via.radius") == "7:3");
}

TEST_CASE("a technology file is read alone") {
  const Scratch scratch;
  scratch.write("t.yaml", "via: {radius: 0.3 mm}\n");
  const synth::TechnologyFile file = synth::read_technology(scratch.path / "t.yaml");
  CHECK(file.technology.via_radius == 300);
  CHECK(file.technology.stub == synth::default_technology().stub);
  CHECK(file.places.states("via.radius"));
  CHECK(!file.places.states("via.length"));
}

TEST_CASE("a spec has the device's errors, or those that it states, unless it is ideal") {
  const std::string job = "job: dilute\ntargets: [0.3]\ntolerance: 9%\n";
  const auto errors = [](int split, int dispense) {
    return mixgraph::DeviceErrors{mixgraph::fraction(split, 100),
                                  mixgraph::fraction(dispense, 100)};
  };
  CHECK(parse_spec(job).problem.device == errors(1, 1));
  CHECK(parse_spec(job).problem.demanded() == errors(0, 0));
  CHECK(parse_spec(job + "board: opendrop\n").problem.device == errors(5, 5));
  CHECK(parse_spec(job + "dispense_error: 2%\n").problem.device == errors(1, 2));
  CHECK(parse_spec(job + "dispense_error: 2%\n").problem.demanded() == errors(0, 2));
  CHECK_FALSE(parse_spec(job + "ideal: true\n").problem.device.has_value());
  CHECK_FALSE(parse_spec(job, "-", {.split_error = {}, .ideal = true}).problem.device.has_value());
  for (const char* bad : {"dispense_error: 100%", "dispense_error: -1%", "ideal: maybe"}) {
    CHECK_THROWS_AS(parse_spec(job + bad), synth::BadInput);
  }
}

TEST_CASE("a caller's split error means what the key does, and overrides it") {
  const Rational error(1, 50);
  for (const synth::Spec& spec :
       {parse_spec(clean + "split_error: 2%\n"),
        parse_spec(clean + "split_error: 5%\n", "-", {error}), parse_spec(clean, "-", {error})}) {
    CHECK(spec.problem.split_error == error);
    CHECK(spec.technology.errors.split == error);
    CHECK(spec.problem.targets[0].high[0] == Rational(101, 200));
    CHECK(spec.notices.size() == 1);
  }
}

TEST_CASE("a blend keeps the unit in which each target was asked") {
  const synth::Spec spec = parse_spec(
      "job: blend\nstocks: [{name: a, concentration: 8 mM}]\ntargets: [{concentrations: {a: [5 nM, "
      "1 mM]}}]\n");
  CHECK(spec.asked_units.at(0).at(0) == netlist::AskedUnit{"nM", 1'000'000});
  CHECK(spec.asked_units.at(1).empty());
}
