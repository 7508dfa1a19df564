#include "netlist/boards/assay.h"
#include "netlist/figures/figures.h"
#include "netlist/schedule.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using chips::rules_of;
using mixgraph::Random;
using support::has;

namespace {

Board random_board(Random& random) {
  Board board{"", 9 + random.below(8), 7 + random.below(5), {}};
  const int right = board.columns - 1;
  const int bottom = board.rows - 1;
  board.reservoirs = {{0, random.below(2)},
                      {0, bottom - random.below(2)},
                      {right, 1},
                      {right - random.below(3), bottom}};
  board.reservoirs.resize(2 + random.below(3));
  for (int i = random.below(6); i > 0; --i) {
    board.broken.push_back({2 + random.below(right - 4), random.below(board.rows)});
  }
  board.mix_moves = random.below(20);
  board.reservoir_droplets = 1 + random.below(6);
  if (board.reservoirs.size() > 2 && random.percent(60)) board.collect = Collect::reservoir;
  return board;
}

Figures figures_on(const Netlist& chip, const Board& board, const BoardRun& run) {
  REQUIRE(rules_of(check_run(chip, board, run)) == "");
  return figures_of({chip, OnBoard{board, run}});
}

/// Whether each reservoir that a stop refills or empties would otherwise have run over before the
/// next stop.
bool serves_only_what_it_must(const Board& board, const BoardRun& run) {
  for (std::size_t r = 0; r < run.holds.size(); ++r) {
    int used = 0;
    int served = 0;
    for (const Frame& frame : run.frames) {
      used += std::ranges::count(run.holds[r] ? frame.dispense : frame.dispose, r);
      if (!frame.is_stop() && &frame != &run.frames.back()) continue;
      if (served > 0 && served + used <= board.reservoir_droplets) return false;
      served = 0;
      if (std::ranges::count(run.holds[r] ? frame.refill : frame.empty, r) > 0) {
        served = std::exchange(used, 0);
      }
    }
  }
  return true;
}

/// One droplet of 1/2 on a plain array, written out by hand. It mixes in four moves around a block.
struct ByHand {
  Netlist chip = chips::placed("job: dilute\ntargets: [1/2]\n");
  Board board{"", 5, 5, {{0, 0}, {0, 4}, {4, 0}}, {}, 4};
  BoardRun run{{0, 1, std::nullopt},
               {{0, {1, 1}}},
               {{{}, {0, 1}},
                {},
                {},
                {{{0, 0}, {0, 4}}},
                {{{0, 0}, {0, 4}}},
                {{{0, 0}, {0, 4}}},
                {{{0, 1}, {0, 3}}},
                {{{0, 2}}},
                {{{1, 2}}},
                {{{1, 1}}},
                {{{2, 1}}},
                {{{2, 2}}},
                {{{2, 1}, {2, 2}, {2, 3}}},
                {{{2, 1}, {2, 3}}},
                {{{1, 1}, {2, 3}}}}};
};

}  // namespace

TEST_CASE("each rule of a run can be broken") {
  ByHand given;
  auto& [chip, board, run] = given;
  std::string rule;
  SUBCASE("as it is") {}
  SUBCASE("a broken cell") {
    board.broken = {{1, 2}};
    rule = "electrode";
  }
  SUBCASE("a stray electrode") {
    run.frames[8].on.push_back({4, 4});
    rule = "electrode";
  }
  SUBCASE("a droplet that is dropped") {
    run.frames[9].on.clear();
    rule = "held";
  }
  SUBCASE("too few moves") {
    board.mix_moves = 5;
    rule = "mixing";
  }
  SUBCASE("a move back does not count") {
    run.frames.insert(run.frames.begin() + 10, {{{{1, 2}}}, {{{1, 1}}}});
    board.mix_moves = 5;
    rule = "mixing";
  }
  SUBCASE("a lopsided split") {
    run.frames[13].on = {{2, 1}, {2, 2}};
    rule = "split";
  }
  SUBCASE("two pulls") {
    run.frames[9].on.push_back({2, 2});
    rule = "move";
  }
  SUBCASE("too near where another just was") {
    run.frames.push_back({{{1, 2}, {3, 3}}});
    run.targets[0].cell = {1, 2};
    rule = "spacing";
  }
  SUBCASE("a busy reservoir") {
    run.frames[5].dispense = {0};
    rule = "reservoir";
  }
  SUBCASE("nothing to dispose of") {
    run.frames[8].dispose = {2};
    rule = "reservoir";
  }
  SUBCASE("an overdrawn reservoir") {
    board.reservoir_droplets = 1;
    run.frames[12].dispense = {1};
    rule = "reservoir";
  }
  SUBCASE("a needless stop") {
    run.frames[8].refill = {0};
    rule = "stop";
  }
  SUBCASE("a stop in mid split") {
    board.reservoir_droplets = 1;
    run.frames[12].refill = {0};
    rule = "stop";
  }
  SUBCASE("a stop that is due") {
    board.reservoir_droplets = 1;
    run.frames[8].refill = {0};
  }
  SUBCASE("nothing to collect") {
    run.frames[8].collect = {{2, 0}};
    rule = "stop";
  }
  SUBCASE("an end in mid mix") {
    run.frames.resize(11);
    rule = "end";
  }
  SUBCASE("a target that is not there") {
    run.targets[0].cell = {2, 1};
    rule = "target";
  }
  SUBCASE("another fluid") {
    run.holds[1] = 0;
    rule = "graph";
  }
  SUBCASE("both halves as targets") {
    run.targets.push_back({0, {2, 3}});
    rule = "graph";
  }
  CHECK(rules_of(check_run(chip, board, run)) == rule);
}

TEST_CASE("a run of a graph that is wired otherwise is refused, though its droplets are the same") {
  const auto wired = [](const std::string& mixers) {
    return chips::placed(
        "job: dilute\ntargets: [1/4, 3/4]\ngraph: {targets: {t1: [c], t2: [d]}, mixers: {a: "
        "[stock, buffer], b: [stock, buffer], c: [a, buffer], " +
        mixers + "}}");
  };
  const Netlist one = wired("e: [a, b], d: [e, stock]");
  const Netlist other = wired("e: [b, b], d: [e, stock]");
  const BoardRun run = run_on_board(one, opendrop_board());
  CHECK(check_run(one, opendrop_board(), run).empty());
  CHECK(rules_of(check_run(other, opendrop_board(), run)) == "graph");
}

TEST_CASE("random graphs run on random boards with broken cells") {
  Random random(1);
  std::size_t stops = 0;
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Board board = random_board(random);
    const Netlist chip = chips::random_chip(random, round % 7, 30, synth::default_technology());
    const BoardRun run = run_on_board(chip, board);
    CHECK(rules_of(check_run(chip, board, run)) == "");
    CHECK(std::cmp_less_equal(run.lower_bound, run.frames.size()));
    CHECK(serves_only_what_it_must(board, run));
    CHECK(run.targets.empty() == (board.collect == Collect::reservoir));
    stops += run.stops();
  }
  CHECK(stops > 0);
}

TEST_CASE("a chain loses no frame, on any number of threads") {
  const Netlist chip = chips::placed("job: dilute\ntargets: [57/256]\n");
  const BoardRun run = run_on_board(chip, opendrop_board(), {.threads = 1});
  // Six frames to dispense and two to meet; then a merge, 48 moves and a split for each of 8
  // mixers.
  CHECK(run.frames.size() == 6 + 2 + 8 * 51);
  CHECK(run.lower_bound == 416);
  CHECK((run_on_board(chip, opendrop_board(), {.threads = 2}) == run));
}

TEST_CASE("waste leaves a board that has no room to park it") {
  const Netlist chip = design_chip(synth::parse_spec("job: dilute\ntargets: [341/1024]\n"),
                                   support::fast, {"min-mix"})
                           .chip.value();
  const Board board{"", 6, 5, {{0, 0}, {0, 4}, {5, 0}}};
  REQUIRE(chip.summary.counts.waste > boards::most_parked(board));
  const BoardRun run = run_on_board(chip, board);
  CHECK(check_run(chip, board, run).empty());
  CHECK(std::ranges::any_of(run.frames, [](const Frame& frame) { return !frame.dispose.empty(); }));
}

TEST_CASE("a refusal gives its cause, and claims no proof that it lacks") {
  const auto refusal = [](const std::string& targets, const Board& board) -> std::string {
    try {
      run_on_board(chips::placed("job: dilute\ntargets: " + targets), board);
    } catch (const DoesNotFitBoard& error) {
      return error.what();
    }
    return "";
  };
  CHECK(has(refusal("[1/2]", {"", 8, 8, {{0, 0}, {0, 4}}, {{0, 4}}}), "too few reservoirs"));
  CHECK(has(refusal("[{concentration: 1/2, droplets: 29}]", opendrop_board()), "at most 28"));
  CHECK(
      has(refusal("[1/2]", {"", 5, 2, {{0, 0}, {4, 0}}, {{2, 0}, {2, 1}}}), "cut the board apart"));
  CHECK(has(refusal("[1/2]", {"", 9, 1, {{0, 0}, {8, 0}}}), "no loop"));
  CHECK(has(refusal("[{concentration: 1/2, droplets: 6}]", {"", 5, 3, {{0, 0}, {4, 0}}}),
            "no proof"));
  CHECK_THROWS_AS(refusal("[1/2]", {"", 8, 8, {{3, 3}}}), std::invalid_argument);
}

TEST_CASE("residue is followed from the electrodes, and counts in the verdict") {
  ByHand given;
  given.chip = chips::placed("job: dilute\ntargets: [1/2]\ntolerance: 2%\nideal: true\n");
  auto& [chip, board, run] = given;
  board.errors = {};
  board.carry_over = mixgraph::fraction(1, 10);
  // The target's last move is onto its parent's trail, which holds just what it does.
  CHECK(figures_on(chip, board, run).run->shift == 0);
  CHECK(figures_on(chip, board, run).verdict.grade == Grade::proved);
  // One move on is the stock's trail: a tenth of 1/2 is swapped for a tenth of 1.
  run.frames.push_back({{{0, 1}, {2, 3}}});
  run.targets[0].cell = {0, 1};
  const Figures figures = figures_on(chip, board, run);
  CHECK(figures.run->shift == doctest::Approx(0.1));
  CHECK(*figures.wells[0].readings[0].shift == doctest::Approx(0.1));
  CHECK(figures.verdict.grade == Grade::fails);
  CHECK(has(figures.verdict.headline, "residue"));
}

TEST_CASE("a tenfold series and its blank are kept clean, which they are not by chance") {
  const Netlist chip = chips::placed(
      "job: dilute\ntargets: [1/10, 1/100, 1/1000, 1/10000, 0]\ntolerance: 5%\nideal: true\n");
  Board heedless = opendrop_board();
  heedless.carry_over = 0;
  const BoardRun plain = run_on_board(chip, heedless);
  const BoardRun clean = run_on_board(chip, opendrop_board());
  CHECK(figures_on(chip, opendrop_board(), plain).run->shift > 0.01);
  const Figures figures = figures_on(chip, opendrop_board(), clean);
  CHECK(figures.run->shift <= 0.005);
  CHECK(std::ranges::none_of(figures.wells,
                             [](const auto& well) { return well.foreign_fluid.has_value(); }));
  CHECK(clean.frames.size() * 100 <= plain.frames.size() * 115);
}

TEST_CASE("wells that must share a reservoir with what they lack fail") {
  const Netlist chip = chips::placed(
      "job: blend\nbuffer: w\ntargets: [{parts: {a: 1, w: 1}}, {parts: {b: 1, w: 1}}]\n");
  Board board = opendrop_board();
  CHECK(figures_on(chip, board, run_on_board(chip, board)).verdict.grade != Grade::fails);
  board.collect = Collect::reservoir;
  CHECK(has(figures_on(chip, board, run_on_board(chip, board)).verdict.headline, "should lack"));
}
