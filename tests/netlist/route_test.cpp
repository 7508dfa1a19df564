#include "netlist/route.h"

#include <atomic>
#include <map>

#include "mixgraph/core/random.h"
#include "netlist/figures/figures.h"
#include "netlist/physics/network.h"
#include "netlist/place.h"
#include "netlist/route/start/start.h"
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

/// Pairs of lines that cross, among the bodies and the nets that are not lifted, by trying all.
int crossings_in(const routing::NetGraph& graph, const routing::Drawing& drawing) {
  std::vector<std::pair<Vec, Vec>> lines;
  for (std::size_t joint = 0; joint < drawing.junctions.size(); joint += 2) {
    lines.emplace_back(drawing.junctions[joint], drawing.junctions[joint + 1]);
  }
  for (std::size_t index = 0; index < graph.nets.size(); ++index) {
    const routing::Net& net = graph.nets[index];
    std::vector<Vec> points = drawing.points[index];
    if (net.mixers[0] != routing::none) {
      points.insert(points.begin(), drawing.junctions[junction_of(net, 0)]);
    }
    if (net.mixers[1] != routing::none) points.push_back(drawing.junctions[junction_of(net, 1)]);
    for (std::size_t i = 1; i < points.size() && !drawing.lifted[index]; ++i) {
      lines.emplace_back(points[i - 1], points[i]);
    }
  }
  const auto parts = [](const auto& line, const auto& other) {
    const Vec way = line.second - line.first;
    return cross(way, other.first - line.first) * cross(way, other.second - line.first) < -1e-12;
  };
  int crossings = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      crossings += parts(lines[i], lines[j]) && parts(lines[j], lines[i]) ? 1 : 0;
    }
  }
  return crossings;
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

TEST_CASE("no lines cross in either drawing, nor once it is relaxed") {
  Random random(2);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Netlist chip = random_chip(random, 3 * round, 25, random_technology(random));
    const routing::NetGraph graph = routing::net_graph_of(chip);
    const routing::Tiles tiles = routing::tiles_for(chip.technology());
    const std::vector<bool> crossing = crossing_links(graph, std::vector<bool>(graph.nets.size()));
    const routing::Job job = {graph, tiles, chip.technology(), crossing};
    routing::Drawing drawing =
        round % 3 == 2 ? scattered_drawing(job, round) : planar_drawing(job, round);
    CHECK(crossings_in(graph, drawing) == 0);
    drawing = relax(job, drawing, {.room = 1.2, .rounds = 100}, {});
    CHECK(crossings_in(graph, drawing) == 0);
    // The count does see crossings.
    drawing.lifted.assign(graph.nets.size(), false);
    if (std::ranges::count(crossing, true) > 0) CHECK(crossings_in(graph, drawing) > 0);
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

TEST_CASE("a tangled graph gets vias near what its crossings need") {
  Random random(6);
  Netlist placed;
  std::int64_t crossings = 0;
  while (crossings < 8) {
    placed = random_chip(random, 45, 15, synth::default_technology());
    const routing::NetGraph graph = routing::net_graph_of(placed);
    crossings =
        std::ranges::count(crossing_links(graph, std::vector<bool>(graph.nets.size())), true);
  }
  const Netlist chip = route(placed, support::fast);
  CHECK(broken_rules(chip) == "");
  CHECK(totals_of(chip).vias <= 4 * crossings);
}

TEST_CASE("a planar graph keeps a floorplan on one layer, on any technology") {
  Random random(9);
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    Netlist chip = random_chip(random, 1 + round % 4, 60, random_technology(random));
    REQUIRE(chip.layout().upper_tracks() == 0);
    Technology& technology = chip.layout().technology;
    technology.port_grid = 500 * (1 + round);
    technology.port_edge = 3000;
    if (round % 2 == 1) {
      technology.max_width = technology.max_height = 150'000;
      technology.keep_outs = {{60'000, 70'000, 20'000, 10'000}};
    }
    const Netlist routed = route(chip, support::fast);
    CHECK(broken_rules(routed) == "");
    CHECK(totals_of(routed).vias == 0);
  }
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
  Length side = 0;
  SUBCASE("under its least area") { side = 12'000; }
  SUBCASE("over it") { side = 25'000; }
  SUBCASE("with a floorplan") {
    side = 25'000;
    chip.layout().technology.keep_outs = {{0, 0, 5000, 5000}};
  }
  chip.layout().technology.max_width = chip.layout().technology.max_height = side;
  Point needs;
  try {
    route(chip, support::fast);
  } catch (const DoesNotFit& refusal) {
    needs = refusal.needs();
  }
  REQUIRE(needs.x > side);
  chip.layout().technology.max_width = needs.x;
  chip.layout().technology.max_height = needs.y;
  CHECK(broken_rules(route(chip, support::fast)) == "");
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
