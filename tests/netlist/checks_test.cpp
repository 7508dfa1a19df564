// Provokes every rule. Each case breaks one thing, and names all the rules that must then object.
#include "mixgraph/core/planarity.h"
#include "netlist/model/graphs.h"
#include "netlist/physics/network.h"
#include "netlist/place.h"
#include "netlist/retime.h"
#include "netlist/verdict.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using namespace chips;

namespace {

/// Gives a channel another line, and the length that goes with it.
void reroute(Netlist& chip, const std::string& id, Length radius, std::vector<Point> points) {
  Path& route = route_of(chip, id);
  route = {{0, route[0].width, radius, std::move(points)}};
  channel(chip, id).length = std::llround(length_of(route, 0));
}

/// Those of the drawing alone. Nearly any change to it moves the flows too.
Faults drawing_faults(const Netlist& chip) {
  Faults faults = check(chip).faults;
  const std::set<std::string> others = {"balance", "ballast", "pressure", "arrival", "mixing"};
  std::erase_if(faults, [&](const Fault& fault) { return others.contains(fault.rule); });
  return faults;
}

/// c7 runs from (13307, 37400) down to y = 38900, and right to its well at x = 30464.
void detour(Netlist& chip, Length radius, std::vector<Point> points) {
  points.insert(points.begin(), {{13307, 37400}, {13307, 38900}});
  points.push_back({30464, 38900});
  reroute(chip, "c7", radius, std::move(points));
}

}  // namespace

TEST_CASE("each rule of a placed chip can be broken") {
  Netlist chip = placed("job: dilute\ntargets: [3/8, 1/4]\ntolerance: 1%\nideal: true\n");
  Channel& feed = *std::ranges::find_if(chip.channels, [&](const Channel& way) {
    return chip.components[way.to.component].id == "m1";
  });
  Track& track = chip.layout().tracks[chip.index_of(feed)];
  std::string rules;
  SUBCASE("as it is") {}
  SUBCASE("no technology") {
    chip.layout().technology = {};
    rules = "technology";
  }
  SUBCASE("an end that does not exist") {
    feed.to.component = 9999;
    rules = "form";
  }
  SUBCASE("an unknown fluid") {
    part(chip, "d1").label = 7;
    rules = "form";
  }
  SUBCASE("a length that would overflow") {
    feed.length = INT64_MAX;
    rules = "form";
  }
  SUBCASE("an id twice") {
    chip.channels[1].id = chip.channels[0].id;
    rules = "names";
  }
  SUBCASE("a lost channel") {
    chip.channels.pop_back();
    chip.layout().tracks.pop_back();
    rules = "ports";
  }
  SUBCASE("a part with no place") {
    chip.layout().footprints.pop_back();
    rules = "form";
  }
  SUBCASE("a mixer that feeds itself") {
    Channel& drain = *std::ranges::find_if(
        chip.channels, [&](const Channel& way) { return way.from.component == feed.to.component; });
    std::swap(feed.to, drain.to);
    rules = "cycle";
    CHECK(check(chip).faults.at(0).id == "m1");
  }
  SUBCASE("wrong contents") {
    part(chip, "m1").holds[0] += 1;
    rules = "contents";
    CHECK(check(chip).faults.size() == 1);
  }
  SUBCASE("a target out of its tolerance") {
    chip.targets[0].low = chip.targets[0].high = {1};
    rules = "tolerance";
  }
  SUBCASE("optimal without the bound") {
    chip.summary.status = mixgraph::Status::optimal;
    chip.summary.lower_bound = 1;
    rules = "figure";
  }
  SUBCASE("a box off the chip") {
    chip.layout().size.y = 1;
    rules = "outline";
  }
  SUBCASE("a box over its neighbours") {
    Box& box = footprint(chip, "d1").box;
    box = {0, box.y, chip.layout().size.x, box.height};
    rules = "overlap";
  }
  SUBCASE("a stub off its port") {
    track.stubs[0].start = {track.stubs[0].start.x,
                            (track.stubs[0].start.y + track.stubs[0].end.y) / 2};
    rules = "stub";
  }
  SUBCASE("a short channel") {
    --feed.length;
    rules = "length";
  }
  SUBCASE("a hairline channel") {
    track.width = 1;
    rules = "arrival width";
  }
  SUBCASE("layer 7") {
    track.layer = 7;
    rules = "layer";
  }
  SUBCASE("a second layer that the chip lacks") {
    track.layer = 1;
    chip.layout().technology.layers = 1;
    rules = "layer";
  }
  SUBCASE("too wide a chip") {
    chip.layout().technology.max_width = chip.layout().size.x - 1;
    rules = "size";
  }
  SUBCASE("a chip larger than its substrate") {
    chip.layout().technology.substrate = Substrate::slide;
    chip.layout().size = {30'000, 70'000};
    rules = "size";
  }
  SUBCASE("a part on a wafer's rim") {
    chip.layout().technology.substrate = Substrate::wafer_100;
    chip.layout().size = {100'000, 100'000};
    rules = "margin";
  }
  SUBCASE("80 m of channel on a slide") {
    chip.layout().technology.substrate = Substrate::double_slide;
    std::ranges::find_if(chip.channels, [&](const Channel& way) {
      return chip.components[way.to.component].kind == Kind::reservoir;
    })->length = 80'000'000;
    rules = "area balance";
  }
  SUBCASE("a late droplet") {
    footprint(chip, "d1").release_ms += 21;
    rules = "arrival";
  }
  SUBCASE("a start before the start") {
    for (Footprint& each : chip.layout().footprints) each.release_ms -= 1;
    rules = "release";
  }
  const Faults faults = check(chip).faults;
  CHECK(rules_of(faults) == rules);
  for (const Fault& fault : faults) {
    if (!fault.id.empty() && fault.rule != "form" && fault.rule != "names") CHECK(fault.place);
  }
}

TEST_CASE("a crossing on layer 0 is found") {
  mixgraph::Random random(30);
  const mixgraph::Problem problem = mixgraph::mix_problem(support::mixable_pool(random, 30, 10));
  Netlist chip = place(synthesize(problem, support::fast, "safe-pairs").graph, problem,
                       synth::default_technology());
  REQUIRE(chip.layout().upper_tracks() > 0);
  for (Track& way : chip.layout().tracks) way.layer = 0;
  CHECK(rules_of(check(chip).faults) == "crossing");
}

TEST_CASE("the checker's planarity test agrees with Boost's") {
  mixgraph::Random random(1);
  std::array<int, 2> seen = {};
  for (int round = 0; round < 3000; ++round) {
    const std::uint32_t mixers = 3 + random.below(round % 10 == 0 ? 60U : 9U);
    std::vector<std::uint32_t> inlets;
    for (std::uint32_t m = 0; m < mixers; ++m) {
      inlets.insert(inlets.end(), {m, m});
    }
    random.shuffle(inlets);
    std::vector<Link> links;
    for (std::uint32_t outlet = 0; outlet < inlets.size(); ++outlet) {
      if (random.percent(mixers > 12 ? 35 : 8) || outlet / 2 == inlets[outlet]) continue;
      links.push_back({outlet / 2, inlets[outlet]});
    }
    random.shuffle(links);
    mixgraph::PlanarityTest test;
    test.start(mixers);
    for (const auto [from, to] : links) test.link(from, to);
    const bool is_flat = is_planar(mixers, links);
    ++seen[is_flat ? 1 : 0];
    REQUIRE(test.is_planar() == is_flat);
  }
  CHECK(std::min(seen[0], seen[1]) > 500);
}

TEST_CASE("each rule of a route can be broken") {
  Netlist chip = routed();
  MixerPaths& paths = paths_of(chip, "m2");
  Channel& outlet = channel(chip, "c7");
  Path& route = route_of(chip, "c7");
  std::string rules;
  SUBCASE("as it is") {}
  SUBCASE("a route that stops short") {
    route[0].points.pop_back();
    rules = "route";
  }
  SUBCASE("a channel with no route") {
    route.clear();
    rules = "route";
  }
  SUBCASE("a mixer with no paths") {
    paths = {};
    rules = "route";
  }
  SUBCASE("a point twice") {
    route[0].points.push_back(route[0].points.back());
    rules = "route";
  }
  SUBCASE("bends with no room") {
    route[0].radius = 1600;
    rules = "bend";
  }
  SUBCASE("a bend tighter than the channel") {
    detour(chip, 90, {});
    rules = "bend";
  }
  SUBCASE("a corner between pieces") {
    route = {{0, 200, 100, {{13307, 37400}, {13307, 38900}}},
             {0, 200, 100, {{13307, 38900}, {30464, 38900}}}};
    outlet.length = 18657;
    rules = "kink";
  }
  SUBCASE("a false length") {
    outlet.length += 3;
    rules = "length";
  }
  SUBCASE("too narrow a piece") {
    route[0].width = 199;
    rules = "width";
  }
  SUBCASE("too wide a piece") {
    route[0].width = 633;
    rules = "width";
  }
  SUBCASE("too few bends") {
    chip.layout().technology.bends = 5;
    rules = "mixer";
  }
  SUBCASE("a path out of its box") {
    footprint(chip, "m2").box.width = 3000;
    rules = "mixer";
  }
  SUBCASE("a lopsided fork") {
    paths.outlets[0][0].width = 390;
    rules = "fork";
  }
  SUBCASE("a port off its rim") {
    footprint(chip, "r1").box.x += 10;
    rules = "well";
  }
  SUBCASE("a channel through its well") {
    detour(chip, 100, {{20000, 38900}, {20000, 42000}, {31164, 42000}, {31164, 38900}});
    rules = "well";
  }
  CHECK(rules_of(check_wiring(chip)) == "");
  if (rules == "route" || route[0].radius == 1600) {
    CHECK(rules_of(check(chip).faults) == rules);
    CHECK_THROWS_AS(validate(chip), std::invalid_argument);
  } else {
    CHECK(rules_of(drawing_faults(chip)) == rules);
  }
}

TEST_CASE("walls are held to their thickness, and to no more") {
  Netlist chip = routed();
  const auto hairpin = [&](Length pitch, Length depth) {
    detour(chip, 100,
           {{20000, 38900},
            {20000, 38900 + depth},
            {20000 + pitch, 38900 + depth},
            {20000 + pitch, 38900}});
  };
  const auto below_c6 = [&](Length y) {  // which runs along y = 18400, and is 400 wide
    detour(chip, 500, {{18000, 38900}, {18000, y}, {22000, y}, {22000, 38900}});
  };
  std::string rules;
  SUBCASE("a hairpin with a whole wall") { hairpin(800, 5000); }
  SUBCASE("a hairpin with less") {
    hairpin(790, 5000);
    rules = "wall";
  }
  SUBCASE("a notch too short for the rule on turns") {
    hairpin(600, 650);
    rules = "wall";
  }
  SUBCASE("a channel with a whole wall to another") { below_c6(19300); }
  SUBCASE("a channel with less") {
    below_c6(19290);
    rules = "wall";
    const Faults faults = drawing_faults(chip);
    REQUIRE(faults.size() == 1);
    CHECK(faults[0].message == "leaves a wall of only 590 um to c7 on layer 0");
    CHECK(faults[0].place->y == 18895);
  }
  SUBCASE("a crossing") {
    below_c6(15000);
    rules = "wall";
  }
  SUBCASE("a channel that passes its own well") {
    detour(chip, 400,
           {{20000, 38900},
            {20000, 42000},
            {31500, 42000},
            {31500, 40100},
            {29000, 40100},
            {29000, 38900}});
    rules = "wall";
  }
  SUBCASE("a via too near a channel") {
    chip.layout().technology.via_radius = 800;
    rules = "wall";
  }
  SUBCASE("outlets that part too slowly") {
    MixerPaths& paths = paths_of(chip, "m2");
    paths.body[0].points.back() = {11807, 35400};
    for (const std::size_t side : {0U, 1U}) {
      const Length way = side == 0 ? -1 : 1;
      paths.outlets[side] = {{0,
                              400,
                              200,
                              {{11807, 35400},
                               {11807 + 450 * way, 36800},
                               {11807 + 1500 * way, 36800},
                               {11807 + 1500 * way, 37400}}}};
    }
    rules = "junction wall";
  }
  SUBCASE("a well in the margin") {
    chip.layout().technology.margin = 2110;
    rules = "margin";
  }
  SUBCASE("ports too near for the punch") {
    chip.layout().technology.port_pitch = 3002;
    rules = "pitch";
  }
  SUBCASE("a wafer's rim") {
    chip.layout().technology.substrate = Substrate::wafer_100;
    chip.layout().size = {100'000, 100'000};
    rules = "margin";
  }
  CHECK(rules_of(drawing_faults(chip)) == rules);
}

TEST_CASE("a stub that strays from its route is no fault") {
  Netlist chip = routed();
  CHECK(check(chip).notices.empty());
  chip.layout().tracks[chip.index_of(channel(chip, "c7"))].stubs[1].end.y += 300;
  const Inspection verdict = check(chip);
  CHECK(verdict.faults.empty());
  CHECK(support::has(verdict.notices.at(0), "c7"));
}

TEST_CASE("each rule of the flows can be broken") {
  Netlist chip = routed();
  std::string rules;
  SUBCASE("a pinched channel") {
    route_of(chip, "c4")[1].width = 380;
    rules = "balance";
  }
  SUBCASE("too little ballast") {
    chip.layout().technology.ballast = 40'000;
    rules = "ballast";
  }
  SUBCASE("too short a mix") {
    chip.layout().technology.timing.mixer_ms = 2000;
    rules = "mixing";
  }
  SUBCASE("a thicker oil") {
    chip.layout().technology.viscosity_mpa_s = 6;
    rules = "pressure";
  }
  SUBCASE("a late droplet") {
    footprint(chip, "d3").release_ms += 30;
    rules = "arrival";
  }
  SUBCASE("a chip that is not its substrate's size") {
    chip.layout().technology.substrate = Substrate::plate;
    rules = "size";
  }
  CHECK(rules_of(check(chip).faults) == rules);
}

TEST_CASE("installed calls refuse what is not well formed") {
  CHECK_THROWS_AS(validate(Technology()), std::invalid_argument);
  CHECK_NOTHROW(validate(synth::default_technology()));
  Technology technology = synth::default_technology();
  technology.min_width = technology.channel_width + 1;
  CHECK_THROWS_AS(validate(technology), std::invalid_argument);
  Netlist empty;
  CHECK(rules_of(check(empty).faults) == "form technology");
  CHECK_THROWS_AS(verdict_on(empty), std::invalid_argument);
  CHECK_THROWS_AS(retime(empty), std::invalid_argument);
}
