#include "netlist/route.h"

#include <atomic>
#include <map>

#include "mixgraph/core/random.h"
#include "netlist/figures/figures.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/network.h"
#include "netlist/place.h"
#include "netlist/route/draw/draw.h"
#include "netlist/route/finish/compact.h"
#include "netlist/route/finish/editor.h"
#include "netlist/route/routers.h"
#include "netlist/route/start/forest.h"
#include "netlist/route/start/sketch.h"
#include "netlist/route/start/subchips.h"
#include "netlist/simulate.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using chips::random_chip;
using mixgraph::Random;

namespace {

/// From channels of 25 um to ports at a pitch of 9 mm.
Technology random_technology(Random& random) {
  const auto between = [&](Length low, Length high) { return low + random.below(high - low + 1); };
  const auto one_of = [&](std::vector<Length> values) {
    return values[random.below(values.size())];
  };
  Technology t = without_defaults(synth::default_technology());
  const Length width = t.channel_width = one_of({25, 40, 50, 75, 100, 150, 200, 300, 500, 700});
  t.channel_depth = between(width / 4, 2 * width);
  t.channel_spacing = one_of({width / 2, width, between(width / 4, 4 * width), 600});
  t.bend_spacing = one_of({600, between(width / 4, 4 * width)});
  t.bends = between(1, 6);
  t.port_radius = one_of({250, 375, 500, 750, 1500});
  t.port_pitch = one_of({1000, 3000, 4500, 9000});
  t.min_width = between(width / 3, width);
  t.ballast = between(1, 100 * width);
  t.via_radius = between(width / 2, 3 * width);
  t.via_length = between(1, 1000);
  t.margin = one_of({1, between(1, 3000)});
  t.droplet_nl = mixgraph::fraction(between(1, 8) * width * width * t.channel_depth, 1'000'000);
  t.timing = {between(2, 20), one_of({0, 100, 300, 1500}), 20};
  return with_defaults(t);
}

/// A channel states the width of most of its length.
void check_drawn_true(const Netlist& chip) {
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    std::map<Length, double> lengths;
    for (const Piece& piece : chip.routed().routes[c]) lengths[piece.width] += length_of(piece);
    CHECK(lengths[chip.layout().tracks[c].width] + 1 >=
          std::ranges::max(lengths | std::views::values));
  }
}

/// Each reservoir gets its exact value, with droplets in the chip.
void check_works(Netlist chip) {
  chip.targets.clear();
  for (Component& part : chip.components) {
    if (part.kind != Kind::waste && part.kind != Kind::reservoir) continue;
    part.kind = Kind::reservoir;
    part.label = chip.targets.size();
    chip.targets.push_back({part.id, part.holds});
  }
  const Simulation run = simulate(chip, {.cycles = 12});
  CHECK(run.mispairings + run.stranded == 0);
  CHECK(run.worst_error() < 0.005);
}

/// The rules of a routed chip that it breaks. A random graph does not meet its target.
std::string broken_rules(const Netlist& chip) {
  Faults faults = check(chip).faults;
  std::erase_if(faults, [](const Fault& fault) {
    return fault.rule == "tolerance" || fault.rule == "figure";
  });
  return faults.empty() ? "" : faults[0].rule + ": " + faults[0].id + " " + faults[0].message;
}

Netlist drawn(Netlist chip, const routing::Tiles& tiles, const routing::Layout& layout) {
  chip.form = Routed{{chip.layout().technology}};
  const routing::NetGraph graph = routing::net_graph_of(chip);
  const routing::Block bounds = tiles.bounds(graph, layout);
  chip.layout().size = routing::least_outline(chip.layout().technology,
                                              tiles.drawn_size(bounds.width(), bounds.height()));
  draw(graph, tiles, layout, chip);
  set_pumps(graph, tiles, layout, chip);
  return chip;
}

std::string key_refused(const Netlist& chip) {
  try {
    route(chip, support::fast);
  } catch (const Unroutable& refusal) {
    return refusal.key();
  }
  return "nothing";
}

Netlist series() { return chips::placed("job: dilute\ntargets: [1/2, 3/8, 5/16, 0]\n"); }

/// A small chip that must cross.
Netlist tangle() {
  Random random(5);
  while (true) {
    Netlist chip = random_chip(random, 12, 10, synth::default_technology());
    if (chip.layout().upper_tracks() > 0) return chip;
  }
}

}  // namespace

TEST_CASE("random graphs on random technologies are routed by every rule") {
  Random random(1);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const Netlist placed =
        random_chip(random, round < 12 ? round : 1 + round % 3, 25, random_technology(random));
    const Netlist chip = route(placed, support::fast);
    CHECK(broken_rules(chip) == "");
    CHECK(totals_of(chip).vias <= 2 * placed.layout().upper_tracks());
    check_drawn_true(chip);
    check_works(chip);
  }
}

TEST_CASE("both sketches are balanced without annealing") {
  Random random(2);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Netlist chip = random_chip(random, 2 * round, 20, random_technology(random));
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.layout().technology);
    const std::vector<bool> crossing = crossing_links(graph, std::vector<bool>(graph.nets.size()));
    const Netlist planar =
        drawn(chip, tiles, balanced_sketch(graph, tiles, planar_forest(graph, crossing, round)));
    CHECK(broken_rules(planar) == "");
    CHECK(std::cmp_less_equal(totals_of(planar).vias, 2 * std::ranges::count(crossing, true)));
    CHECK(broken_rules(
              drawn(chip, tiles, balanced_sketch(graph, tiles, downstream_forest(graph)))) == "");
  }
}

TEST_CASE("a layout that is spread often enough has room for its meanders") {
  const Netlist chip = tangle();
  const routing::NetGraph graph = routing::net_graph_of(chip);
  const routing::Tiles tiles = routing::tiles_for(chip.layout().technology);
  routing::Layout layout = sketch(graph, tiles, downstream_forest(graph));
  for (int doubling = 0; doubling < 3; ++doubling) layout = spread(graph, tiles, layout);
  routing::LayoutEditor editor(graph, tiles, layout, tiles.bounds(graph, layout).grown(20), 1);
  editor.grid.frame = editor.grid.inside();
  editor.penalties = {1, 1};
  editor.rebalance();
  CHECK(broken_rules(drawn(chip, tiles, editor.layout(true))) == "");
}

TEST_CASE("a packed layout can be spread, however its mixers face each other") {
  Random random(8);
  for (int round = 0; round < 6; ++round) {
    const Netlist chip = random_chip(random, 10, 30, synth::default_technology());
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.technology());
    const std::vector<bool> crossing = crossing_links(graph, std::vector<bool>(graph.nets.size()));
    const routing::Layout roomy =
        spread(graph, tiles, smallest_layout(graph, tiles, crossing, support::fast));
    CHECK_NOTHROW(
        routing::LayoutEditor(graph, tiles, roomy, tiles.bounds(graph, roomy).grown(20), 1));
  }
}

TEST_CASE("a routed chip is the same on any number of threads") {
  const Netlist placed =
      chips::read(support::contents_of(SOURCE_DIR "/tests/data/chips/bca_standards.netlist.json"))
          .chip;
  const Netlist chip = route(placed, {mixgraph::Effort::fast, 1});
  CHECK(broken_rules(chip) == "");
  CHECK(totals_of(chip).vias == 0);
  CHECK(chip.layout().size.x * chip.layout().size.y < 2'900'000'000);
  CHECK(chips::text_of(route(placed, {mixgraph::Effort::fast, 3})) == chips::text_of(chip));
}

TEST_CASE("parts that share no channel are laid side by side") {
  Random random(4);
  for (int round = 0; round < 4; ++round) {
    const Netlist chip = random_chip(random, 30, 70, random_technology(random));
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.layout().technology);
    const std::vector<routing::Subchip> parts = subchips_of(graph, 20);
    REQUIRE(parts.size() > 2);
    std::vector<routing::Layout> layouts;
    layouts.reserve(parts.size());
    for (const routing::Subchip& part : parts) {
      layouts.push_back(balanced_sketch(part.graph, tiles, downstream_forest(part.graph)));
    }
    CHECK(broken_rules(drawn(chip, tiles, side_by_side(graph, tiles, parts, layouts))) == "");
  }
}

TEST_CASE("an annealer that meets no balanced state spreads its layout and tries again") {
  const Netlist chip = series();
  const routing::NetGraph graph = routing::net_graph_of(chip);
  const routing::Tiles tiles = routing::tiles_for(chip.layout().technology);
  routing::Layout first = sketch(graph, tiles, downstream_forest(graph));
  for (int doubling = 0; doubling < 2; ++doubling) first = spread(graph, tiles, first);
  // With this little work, the first annealer ends before it grows any meander.
  const std::optional<routing::Layout> layout = compact(graph, tiles, first, {.work = 1}, {});
  REQUIRE(layout.has_value());
  CHECK(broken_rules(drawn(chip, tiles, *layout)) == "");
}

TEST_CASE("a chip too tangled to anneal has a sound first drawing") {
  Random random(6);
  Netlist chip = random_chip(random, 130, 15, synth::default_technology());

  const routing::NetGraph graph = routing::net_graph_of(chip);
  const routing::Tiles tiles = routing::tiles_for(chip.layout().technology);
  const std::vector<bool> crossing =
      routing::crossing_links(graph, std::vector<bool>(graph.nets.size(), false));
  const routing::Layout first = smallest_layout(graph, tiles, crossing, support::fast);
  const Netlist sketched = drawn(chip, tiles, first);
  CHECK(solve_flows(sketched).imbalance(sketched) < max_imbalance);
}

TEST_CASE("a router that is stopped gives a sound chip, and says so until it is routed again") {
  const std::atomic<bool> stop = true;
  const Netlist hurried = route(series(), {.stop = &stop});
  CHECK(broken_rules(route(tangle(), {.stop = &stop})) == "");
  CHECK(support::has(hurried.summary.notices.back(), "ended early"));
  CHECK(route(chips::read(chips::text_of(hurried)).chip, support::fast).summary.notices ==
        series().summary.notices);
}

TEST_CASE("a saved chip with narrow outlets is routed with timed ones, and then holds") {
  const Netlist narrow = chips::read(chips::saved_text("1.1-twofold")).chip;
  CHECK(!simulate(narrow, {.cycles = 30}).works());
  const Netlist chip = route(narrow, support::fast);
  CHECK((chip.layout().technology.outlets == Outlets::timed));
  check_works(chip);
}

TEST_CASE("a chip keeps to its substrate and its largest size") {
  Netlist chip = series();
  for (const Substrate substrate : {Substrate::slide, Substrate::wafer_100}) {
    chip.layout().technology.substrate = substrate;
    const Netlist routed = route(chip, support::fast);
    CHECK(routed.layout().size.x == substrate_area(chip.layout().technology)->width);
    CHECK(broken_rules(routed) == "");
  }
  chip.layout().technology.substrate = std::nullopt;
  chip.layout().technology.max_width = 17'000;
  CHECK(route(chip, support::fast).layout().size.x <= 17'000);
}

TEST_CASE("the size that a refusal names is accepted") {
  Netlist chip = series();
  chip.layout().technology.max_width = chip.layout().technology.max_height = 12'000;
  Point needs;
  try {
    route(chip, support::fast);
  } catch (const DoesNotFit& refusal) {
    needs = refusal.needs();
  }
  REQUIRE(needs.x > 12'000);
  chip.layout().technology.max_width = needs.x;
  chip.layout().technology.max_height = needs.y;
  CHECK(route(chip, support::fast).layout().size == needs);
}

TEST_CASE("what cannot be routed is refused with the key to change") {
  Netlist chip = tangle();
  std::string key;
  SUBCASE("one layer") {
    std::tie(chip.layout().technology.layers, key) = std::pair(1, "chip.layers");
  }
  SUBCASE("no window") {
    std::tie(chip.layout().technology.timing.window_ms, key) =
        std::pair(mixgraph::fraction(1, 2), "mixer.window_ms");
  }
  SUBCASE("endless mixing") {
    std::tie(chip.layout().technology.timing.mixer_ms, key) = std::pair(900'000, "mixer.time_ms");
  }
  SUBCASE("endless ballast") {
    chip.layout().technology.min_width = chip.layout().technology.channel_width;
    std::tie(chip.layout().technology.ballast, key) = std::pair(9'000'000, "channel.ballast");
  }
  SUBCASE("too many mixers") {
    Random random(3);
    chip = random_chip(random, most_routed_mixers + 1, 60, chip.layout().technology);
  }
  CHECK(key_refused(chip) == key);
}
