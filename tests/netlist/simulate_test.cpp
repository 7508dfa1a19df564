#include "netlist/simulate.h"

#include "netlist/physics/flows.h"
#include "netlist/physics/plausibility.h"
#include "netlist/route.h"
#include "netlist/verdict.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using doctest::Approx;
using support::has;

namespace {

Netlist released(const std::string& name) {
  return chips::read(chips::saved_text("1.1-" + name)).chip;
}

Netlist designed(const std::string& spec) {
  return design_chip(synth::parse_spec(spec), support::fast, synth::DesignOptions{.route = true})
      .chip.value();
}

const std::string twofold =
    "job: dilute\ntargets: [1/2, 1/4, 1/8, 1/16, 1/32, 1/64]\ntolerance: 6%\nvolume: 5 uL\n";

}  // namespace

TEST_CASE("chips of release 1.1 are valid, and run as a dense solver in Python has them") {
  CHECK(check(released("twofold")).faults.empty());
  const Simulation by_volume = simulate(released("twofold"), {.cycles = 30});
  CHECK(by_volume.targets[5].error == Approx(0.3131542903));
  CHECK(by_volume.targets[5].worst_droplet == Approx(4.8137425046));
  CHECK(by_volume.targets[0].volume_ul == Approx(2.7050118814));
  CHECK(by_volume.worst_split == Approx(0.5631404577));
  CHECK(by_volume.longest_wait_ms == Approx(1749.9004752));
  CHECK(by_volume.mispairings == 16);
  CHECK(by_volume.pressure_pa == Approx(3424.5358969));
  CHECK(by_volume.total_ms == Approx(26707.714093));
  const Simulation by_ends = simulate(released("pcr"), {30, 900, 2, DragLaw::ends});
  CHECK(by_ends.targets[0].error == Approx(-0.2265218383));
  CHECK(by_ends.mispairings == 12);
  CHECK(by_ends.pressure_pa == Approx(3633.9440139));
}

TEST_CASE("droplets with no drag give what the exact replay does") {
  const Netlist chip = released("twofold");
  const Simulation run = simulate(chip, {.cycles = 20, .drag = 0});
  CHECK(run.worst_error() < 1e-3);
  CHECK(run.mispairings + run.stranded == 0);
  CHECK(run.pressure_pa == Approx(solve_flows(chip).highest_pressure()));
  for (const Collected& target : run.targets) CHECK(target.volume_ul == Approx(2).epsilon(1e-3));
}

TEST_CASE("timed outlets cancel a drag of any size, and the full chip needs more pressure") {
  const Netlist chip = designed(twofold);
  const double empty = solve_flows(chip).highest_pressure();
  for (const double drag : {1.0, 3.0, 6.0}) {
    const Simulation run = simulate(chip, {.cycles = 80, .drag = drag});
    CHECK(run.worst_error() < 0.005);
    CHECK(run.mispairings == 0);
    // At the default period, droplets are a quarter of all that flows.
    const double share = 0.25 / static_cast<double>(chip.technology().period_factor.value());
    CHECK(run.pressure_pa / empty == Approx(1 + drag * share).epsilon(0.03));
  }
  CHECK(simulate(chip, {.scatter = 0.03}).worst_error() > 0.005);
}

TEST_CASE("a chip fails by the device's errors, by its simulated run or by its technology") {
  CHECK((verdict_on(designed(twofold)).holds() == true));
  CHECK((verdict_on(chips::placed(twofold)).holds() == true));

  Netlist narrow = released("twofold");
  narrow.layout().technology.errors = {};
  CHECK((verdict_on(narrow).grade == Grade::fails));
  CHECK(has(verdict_on(narrow).headline, "in the simulated run"));
  CHECK(has(verdict_on(narrow).advice.at(0), "'mixsynth route'"));

  const Verdict uneven =
      verdict_on(designed(twofold + "ideal: true\ntechnology: {droplet: {split_error: 19%}}"));
  CHECK((uneven.grade == Grade::fails));
  CHECK(has(uneven.headline, "Well t6 leaves its tolerance of ±6% on"));

  CHECK(has(verdict_on(designed(twofold + "technology: {mixer: {time_ms: 1}}")).headline,
            "not plausible"));
}

TEST_CASE("a routed chip takes the shortest period that holds by both laws, unless one is stated") {
  const std::string job =
      "job: dilute\ntargets: [1/4, 1/16, 1/64]\ntolerance: 0.5%\nvolume: 3 uL\nsplit_error: "
      "0\ndispense_error: 0\n";
  const Netlist chip = designed(job);
  const double period = chip.layout().technology.period_ms.get_d();
  REQUIRE(period > 400);
  for (const DragLaw law : {DragLaw::volume, DragLaw::ends}) {
    CHECK(simulate(chip, {.law = law}).works());
  }
  CHECK(!simulate(chip, {.period_ms = period / 2, .law = DragLaw::ends}).works());
  CHECK((verdict_on(chip).grade == Grade::proved));
  CHECK(route(chips::read(chips::text_of(chip)).chip, support::fast).technology().period_factor ==
        chip.layout().technology.period_factor);

  const Netlist stated = designed(job + "technology: {droplet: {period_ms: 400}}");
  CHECK(route(chips::read(chips::text_of(stated)).chip, support::fast).technology().period_ms ==
        400);
  const Verdict verdict = verdict_on(stated);
  CHECK((verdict.grade == Grade::fails));
  CHECK(has(verdict.advice.at(0),
            "period_ms: " + mixgraph::plain_text(chip.layout().technology.period_ms) + "}"));
}

TEST_CASE("replicates are never pooled with each other") {
  // Two wells that are as far off in opposite ways.
  Netlist chip = designed("job: dilute\ntargets: [7/16, 9/16]\nvolume: 1 uL\n");
  chip.targets = {{"half", {Rational(1, 2)}, {Rational(19, 40)}, {Rational(21, 40)}}};
  for (Component& part : chip.components) {
    part.label = part.kind == Kind::reservoir ? 0 : part.label;
  }
  CHECK((simulate(chip).holds == true));
  chip.targets[0].replicates = 2;
  const Simulation run = simulate(chip);
  CHECK((run.holds == false));
  CHECK(run.wells.at(0).error == Approx(-run.wells.at(1).error).epsilon(0.05));
  CHECK(std::abs(run.targets.at(0).error) == Approx(0.125).epsilon(0.05));
}

TEST_CASE("a simulation refuses what it cannot run") {
  Netlist placed = chips::placed(twofold);
  CHECK(simulate(placed).works());
  placed.channels[0].length = 0;
  CHECK_THROWS_AS(simulate(placed), std::invalid_argument);
  for (const SimulateOptions& options :
       {SimulateOptions{.cycles = 0}, SimulateOptions{.period_ms = 0}, SimulateOptions{.drag = -1},
        SimulateOptions{.scatter = 0.5}}) {
    CHECK_THROWS_AS(simulate(chips::routed(), options), std::invalid_argument);
  }
}

TEST_CASE("a doubt about a technology goes once its advice is taken") {
  const auto doubts = [](const std::string& keys) {
    std::string all;
    for (const std::string& doubt :
         doubts_about(synth::parse_spec("job: mix\ninputs: [1]\ntechnology: " + keys).technology)) {
      all += doubt;
    }
    return all;
  };
  CHECK(has(doubts("{channel: {width: 100}}"), "'preset: su8'"));
  CHECK(has(doubts("{channel: {width: 100}}"), "a 'depth' of 100"));
  CHECK(has(doubts("{channel: {width: 100}}"), "a 'volume_nl' of 2 "));
  CHECK(has(doubts("{channel: {width: 30}}"), "a 'depth' of 30 would suit it.A droplet"));
  CHECK(has(doubts("{channel: {width: 30}}"), "a 'volume_nl' of 0.054 "));
  CHECK(doubts("{channel: {width: 30, depth: 30}, droplet: {volume_nl: 0.054}}") == "");
  CHECK(doubts("{channel: {width: 100, depth: 100}, droplet: {volume_nl: 2}}") == "");
  CHECK(has(doubts("{mixer: {time_ms: 1}}"), "a 'time_ms' of 1200"));
  CHECK(doubts("{mixer: {time_ms: 1200}}") == "");
  CHECK(has(doubts("{droplet: {period_ms: 90}}"), "a 'period_ms' of 400"));
  CHECK(doubts("{preset: su8}") + doubts("{preset: printed}") == "");
}
