#include "netlist/physics/figures/margins.h"

#include "tests/netlist/chips.h"

using namespace netlist;
using support::has;

TEST_CASE("a chip says which targets can leave their tolerance") {
  const Netlist chip = chips::placed("{job: dilute, targets: [1/2, 1/8, 0], tolerance: 1%}");
  const Margins margins = margins_of(chip, Rational(1, 100));
  CHECK(margin_text(margins.targets[0]).verdict == "holds");
  CHECK(margin_text(margins.targets[1]).verdict == "can fail");
  CHECK(margin_text(margins.targets[1]).worst == "±1.26%");
  CHECK(margin_text(margins.targets[2]).verdict.empty());
  CHECK(margins.share_holding == margins.targets[1].share_holding);
  CHECK(has(splits_text(chip, margins), "up to 1%, t2 can leave its tolerance. With splits"));
  CHECK(has(splits_text(chip, margins_of(chip, Rational(1, 200))), "every target holds"));
  CHECK(splits_text(chip, margins_of(chip, 0)).empty());
}

TEST_CASE("a saved chip has the margins that it was designed to") {
  const Netlist chip = chips::placed(
      "{job: blend, buffer: w, targets: [{parts: {a: 1, b: 2, w: 7}}], tolerance: tightest, "
      "split_error: 2%, limits: {mixers: 8}}");
  const Netlist saved = chips::read(chips::text_of(chip)).chip;
  const Margin margin = margins_of(saved, saved.technology.split_error).targets[0];
  CHECK(saved.technology.split_error == Rational(1, 50));
  CHECK(margin.holds == true);
  CHECK(margin.worst_error * 101 >= *margin.tolerance * 100);
  CHECK(margin.tolerance < Rational(1, 10));
}

TEST_CASE("a spread is shown in the unit that was asked for") {
  const Netlist chip = chips::placed("{job: dilute, stock: 1 mM, targets: [0.25 mM]}");
  const Spread spread = margins_of(chip, Rational(1, 100)).spreads.at(0);
  const SpreadText text = spread_text(chip, spread, {"uM", 1000});
  CHECK(text.nominal + " " + text.unit == "250 uM");
  // 1000 * (0.99 / 2) / 1.99 and 1000 * (1.01 / 2) / 2.01, rounded outward.
  CHECK(text.low + " to " + text.high == "248.743 to 251.244");
}
