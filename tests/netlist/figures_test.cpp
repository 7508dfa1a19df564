#include "netlist/figures/figures.h"

#include "netlist/figures/phrases.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using support::has;

TEST_CASE("each grade is given where it is due") {
  const auto verdict = [](const std::string& keys) {
    return verdict_on(chips::placed("{job: dilute, ideal: true, " + keys + "}"));
  };
  // Dispenses alone take a half to 1.01 / 2, and no split moves it.
  CHECK((verdict("targets: [1/2], tolerance: 1%").grade == Grade::proved));
  const Verdict likely = verdict("targets: [1/2], tolerance: 0.97%");
  CHECK((likely.grade == Grade::likely));
  CHECK(has(likely.headline, "at worst, t1 is 1% off"));

  // The two errors' difference is triangular, so a quarter of devices are over half of it off.
  const Verdict fails = verdict("targets: [1/2], tolerance: 0.5%");
  CHECK((fails.holds() == false));
  CHECK(has(fails.headline, "Well t1 leaves its tolerance of ±0.5% on 2"));
  CHECK(
      (verdict("targets: [1/2], tolerance: " + percent(fails.holding_tolerance.value())).holds() ==
       true));

  const Verdict unjudged = verdict("targets: [1/2], tolerance: 0");
  CHECK(!unjudged.holds());
  CHECK(has(unjudged.headline, "t1 can be 1% off"));
}

TEST_CASE("a chip says which wells can leave their tolerance") {
  const Netlist chip =
      chips::placed("{job: dilute, ideal: true, targets: [1/2, 1/8, 0], tolerance: 1%}");
  const Accuracy accuracy = accuracy_of(chip, {Rational(1, 100), 0});
  CHECK((accuracy.wells[0].grade == Grade::proved));
  CHECK((accuracy.wells[1].grade == Grade::fails));
  CHECK((accuracy.wells[2].grade == Grade::proved));
  CHECK(text_of(chip, accuracy.wells[1].readings.at(0)).worst == "±1.26%");
  CHECK(accuracy.share_holding == accuracy.targets[1].margin.share_holding);
  CHECK((accuracy_of(chip, {Rational(1, 200), 0}).wells[1].grade == Grade::proved));
}

TEST_CASE("a saved chip has the margins that it was designed to") {
  const Netlist chip = chips::placed(
      "{job: blend, buffer: w, targets: [{parts: {a: 1, b: 2, w: 7}}], tolerance: tightest, "
      "split_error: 2%, dispense_error: 0, limits: {mixers: 8}}");
  const Netlist saved = chips::read(chips::text_of(chip)).chip;
  const Margin margin = figures_of(saved).targets[0].margin;
  CHECK((errors_of(saved) == mixgraph::DeviceErrors{Rational(1, 50), 0}));
  CHECK(margin.holds == true);
  CHECK(margin.worst_error * 101 >= *margin.tolerance * 100);
  CHECK(margin.tolerance < Rational(1, 10));
}

TEST_CASE("a value is shown in the unit that was asked for, also once the chip is saved") {
  const Netlist chip =
      chips::read(chips::text_of(chips::placed("{job: dilute, stock: 1 mM, targets: [250 uM]}")))
          .chip;
  const ReadingText text =
      text_of(chip, accuracy_of(chip, {Rational(1, 100), 0}).wells.at(0).readings.at(0));
  CHECK(text.achieved == "250 µM");
  CHECK(text.tolerance == "none");
  // 1000 * (0.99 / 2) / 1.99 and 1000 * (1.01 / 2) / 2.01, rounded outward.
  CHECK(text.range == "248.7 to 251.3 µM");
}

TEST_CASE("each replicate is a well, and a solvent's range holds its total") {
  const Netlist chip =
      design_chip(synth::read_spec(SOURCE_DIR "/configs/constant-solvent.yaml"), support::fast)
          .chip.value();
  const Figures figures = figures_of(chip);
  CHECK(figures.wells.size() == 2 * chip.targets.size());
  std::size_t solvents = 0;
  for (const WellFigures& well : figures.wells) {
    for (const Reading& reading : well.readings) {
      CHECK(reading.range.low * reading.whole <= reading.achieved);
      CHECK(reading.achieved <= reading.range.high * reading.whole);
      if (reading.fluid != "dmso") continue;
      CHECK(reading.requested == Rational(1, 2));
      ++solvents;
    }
  }
  CHECK(solvents == figures.wells.size());
}

TEST_CASE("a netlist on a board has the board's errors, and no chip") {
  const std::string job = "job: dilute\ntargets: [1/4]\ntolerance: 20%\n";
  const Netlist run = chips::placed(job + "board: {preset: opendrop, dispense_error: 13%}\n");
  CHECK((errors_of(run) == mixgraph::DeviceErrors{Rational(1, 20), Rational(13, 100)}));
  const std::string text = chips::text_of(run);
  for (const char* key :
       {"\"chip\":", "\"technology\":", "\"box\":", "\"stubs\":", "\"length\":"}) {
    CHECK(!has(text, key));
  }
  const NetlistFile saved = chips::read(text);
  CHECK(check(saved).faults.empty());
  CHECK(saved.chip.board() == run.board());

  CHECK(has(synth::parse_spec(job + "split_error: 1%\nboard: opendrop\n").notices.at(0),
            "the board's own 5%"));
  CHECK(synth::parse_spec(job + "split_error: 7%\nboard: opendrop\n").notices.empty());
}
