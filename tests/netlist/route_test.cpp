#include "netlist/route.h"

#include <atomic>

#include "mixgraph/core/random.h"
#include "netlist/layout/route/detailed/editor.h"
#include "netlist/layout/route/detailed/spread.h"
#include "netlist/layout/route/drawing/draw.h"
#include "netlist/layout/route/drawing/outline.h"
#include "netlist/layout/route/drawing/pumps.h"
#include "netlist/layout/route/global/crossings.h"
#include "netlist/layout/route/global/sketch.h"
#include "netlist/layout/route/global/subchips.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/place.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using mixgraph::Random;

namespace {

/// Each mixer takes two droplets that are left or new, so links are parallel, nested and crossed.
Netlist random_chip(Random& random, int mixers, int percent_new, const Technology& technology) {
  mixgraph::Problem problem = mixgraph::dilute_problem({mixgraph::fraction(1, 2)});
  mixgraph::MixingGraph graph;
  std::vector<mixgraph::NodeId> left;
  const auto take = [&] {
    if (left.empty() || random.percent(percent_new)) return graph.dispense(random.below(2U));
    std::swap(left[random.below(left.size())], left.back());
    const mixgraph::NodeId source = left.back();
    left.pop_back();
    return source;
  };
  for (int i = 0; i < mixers; ++i) {
    const mixgraph::NodeId first = take();
    left.insert(left.end(), 2, graph.mix(first, take()));
  }
  for (const mixgraph::NodeId source : left) graph.discard(source);
  for (int i = random.below(3); i >= 0; --i) graph.collect(graph.dispense(0), 0);
  return place(graph, problem, technology);
}

Technology random_technology(Random& random) {
  const auto between = [&](Length low, Length high) { return low + random.below(high - low + 1); };
  Technology t = synth::default_technology();
  const Length width = t.channel_width = between(40, 700);
  t.channel_depth = between(width / 4, 2 * width);
  t.channel_spacing = between(width / 4, 4 * width);
  t.bend_spacing = between(width / 4, 4 * width);
  t.bends = between(1, 6);
  t.port_radius = between(width, 900);
  t.port_pitch = between(1000, 4000);
  t.min_width = between(width / 3, width);
  t.ballast = between(1, 100 * width);
  t.via_radius = between(width / 2, 3 * width);
  t.via_length = between(1, 1000);
  t.margin = between(1, 3000);
  t.droplet_nl = mixgraph::fraction(between(1, 8) * width * width * t.channel_depth, 1'000'000);
  t.timing = {between(2, 20), between(0, 4 * width), 20};
  t.period_ms = 0;
  return with_defaults(t);
}

/// The rules of a routed chip that it breaks. A random graph does not meet its target.
std::string broken_rules(const Netlist& chip) {
  Faults faults = verify(chip);
  std::erase_if(faults, [](const Fault& fault) {
    return fault.rule == "tolerance" || fault.rule == "figure";
  });
  return faults.empty() ? "" : faults[0].rule + ": " + faults[0].id + " " + faults[0].message;
}

Netlist drawn(Netlist chip, const routing::Tiles& tiles, const routing::Layout& layout) {
  const routing::NetGraph graph = routing::net_graph_of(chip);
  const routing::Block bounds = tiles.bounds(graph, layout);
  chip.size =
      routing::least_outline(chip.technology, tiles.drawn_size(bounds.width(), bounds.height()));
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
    if (totals_of(chip).layer_one_channels > 0) return chip;
  }
}

}  // namespace

TEST_CASE("random graphs on random technologies are routed by every rule") {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Netlist placed = random_chip(random, round, 25, random_technology(random));
    const Netlist chip = route(placed, support::fast);
    CHECK(broken_rules(chip) == "");
    CHECK(totals_of(chip).vias <= 2 * totals_of(placed).layer_one_channels);
  }
}

TEST_CASE("both sketches are balanced without annealing") {
  Random random(2);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Netlist chip = random_chip(random, 2 * round, 20, random_technology(random));
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.technology);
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
  const routing::Tiles tiles = routing::tiles_for(chip.technology);
  routing::Layout layout = sketch(graph, tiles, downstream_forest(graph));
  for (int doubling = 0; doubling < 3; ++doubling) layout = spread(graph, tiles, layout);
  routing::LayoutEditor editor(graph, tiles, layout, tiles.bounds(graph, layout).grown(20), 1);
  editor.grid.frame = editor.grid.inside();
  editor.penalties = {1, 1};
  editor.rebalance();
  CHECK(broken_rules(drawn(chip, tiles, editor.layout(true))) == "");
}

TEST_CASE("a routed chip is smaller than the placed one, and the same on any number of threads") {
  const Netlist placed =
      chips::read(support::contents_of(SOURCE_DIR "/tests/data/chips/bca_standards.netlist.json"))
          .chip;
  const Netlist chip = route(placed, {mixgraph::Effort::fast, 1});
  CHECK(broken_rules(chip) == "");
  CHECK(totals_of(chip).vias == 0);
  const Length margins = 2 * chip.technology.margin;
  CHECK((chip.size.x - margins) * (chip.size.y - margins) < placed.size.x * placed.size.y);
  CHECK(chips::text_of(route(placed, {mixgraph::Effort::fast, 3})) == chips::text_of(chip));
}

TEST_CASE("parts that share no channel are laid side by side") {
  Random random(4);
  for (int round = 0; round < 4; ++round) {
    const Netlist chip = random_chip(random, 30, 70, random_technology(random));
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.technology);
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

TEST_CASE("a router that is stopped still gives a sound chip") {
  const std::atomic<bool> stop = true;
  CHECK(broken_rules(route(tangle(), {.stop = &stop})) == "");
}

TEST_CASE("a chip keeps to its substrate and its largest size") {
  Netlist chip = series();
  for (const Substrate substrate : {Substrate::slide, Substrate::wafer_100}) {
    chip.technology.substrate = substrate;
    const Netlist routed = route(chip, support::fast);
    CHECK(routed.size.x == substrate_area(chip.technology)->width);
    CHECK(broken_rules(routed) == "");
  }
  chip.technology.substrate = std::nullopt;
  chip.technology.max_width = 17'000;
  CHECK(route(chip, support::fast).size.x <= 17'000);
}

TEST_CASE("the size that a refusal names is accepted") {
  Netlist chip = series();
  chip.technology.max_width = chip.technology.max_height = 12'000;
  Point needs;
  try {
    route(chip, support::fast);
  } catch (const DoesNotFit& refusal) {
    needs = refusal.needs();
  }
  REQUIRE(needs.x > 12'000);
  chip.technology.max_width = needs.x;
  chip.technology.max_height = needs.y;
  CHECK(route(chip, support::fast).size == needs);
}

TEST_CASE("what cannot be routed is refused with the key to change") {
  Netlist chip = tangle();
  std::string key;
  SUBCASE("one layer") { std::tie(chip.technology.layers, key) = std::pair(1, "chip.layers"); }
  SUBCASE("no window") {
    std::tie(chip.technology.timing.window_ms, key) =
        std::pair(mixgraph::fraction(1, 2), "mixer.window_ms");
  }
  SUBCASE("endless mixing") {
    std::tie(chip.technology.timing.mixer_ms, key) = std::pair(900'000, "mixer.time_ms");
  }
  SUBCASE("endless ballast") {
    chip.technology.min_width = chip.technology.channel_width;
    std::tie(chip.technology.ballast, key) = std::pair(9'000'000, "channel.ballast");
  }
  SUBCASE("too many mixers") {
    Random random(3);
    chip = random_chip(random, most_routed_mixers + 1, 60, chip.technology);
  }
  CHECK(key_refused(chip) == key);
}
