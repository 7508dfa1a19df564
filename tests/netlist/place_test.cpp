#include "netlist/place.h"

#include <set>

#include "netlist/figures/figures.h"
#include "netlist/io/pictures/diagram.h"
#include "netlist/retime.h"
#include "netlist/verify.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace netlist;
using namespace support;

namespace {

Netlist chip_of(std::size_t droplets, const Technology& technology = synth::default_technology()) {
  mixgraph::Random random(droplets);
  const mixgraph::Problem problem = mixgraph::mix_problem(mixable_pool(random, droplets, 10));
  return place(synthesize(problem, fast, "safe-pairs").graph, problem, technology);
}

std::string first_fault(const Netlist& chip) {
  const Faults faults = check(chip).faults;
  return faults.empty() ? "" : faults[0].id + " " + faults[0].message;
}

Component& first_of(Netlist& chip, Kind kind) {
  return *std::ranges::find(chip.components, kind, &Component::kind);
}

}  // namespace

TEST_CASE("chips of every size pass every check") {
  for (const std::size_t droplets : {1U, 2U, 4U, 5U, 12U, 30U, 400U}) {
    CHECK(first_fault(chip_of(droplets)) == "");
  }
}

TEST_CASE("so do chips of any technology") {
  mixgraph::Random random(1);
  for (int round = 0; round < 40; ++round) {
    Technology technology = without_defaults(synth::default_technology());
    for (Length* length : {&technology.channel_width, &technology.channel_spacing, &technology.stub,
                           &technology.port_radius, &technology.bend_length,
                           &technology.bend_spacing, &technology.chip_spacing}) {
      *length = 1 + random.below(random.percent(20) ? 3 : 3000);
    }
    technology.bends = 1 + random.below(5);
    technology.timing = {mixgraph::fraction(1 + random.below(300), 10), random.below(2000), 11};
    CAPTURE(round);
    CHECK(first_fault(chip_of(5 + random.below(8U), with_defaults(technology))) == "");
  }
}

TEST_CASE("no channel on layer 1 could lie on layer 0") {
  Netlist chip = chip_of(30);
  REQUIRE(chip.layout().upper_tracks() > 0);
  for (Track& track : chip.layout().tracks) {
    if (track.layer == 0) continue;
    track.layer = 0;
    CHECK(check(chip).faults.at(0).rule == "crossing");
    track.layer = 1;
  }
}

TEST_CASE("channels stay short, and the chip is near square") {
  const Netlist chip = chip_of(200);
  CHECK(totals_of(chip).channel_um < 33'000'000);
  CHECK(std::max(chip.layout().size.x, chip.layout().size.y) <
        2 * std::min(chip.layout().size.x, chip.layout().size.y));
}

TEST_CASE("a chain of mixers is folded toward a square") {
  for (int bits = 12; bits <= 40; bits += 4) {
    const mixgraph::Problem problem =
        synth::parse_spec("job: dilute\ntargets: [2^-" + std::to_string(bits) + "]\n").problem;
    const Point size =
        place(synthesize(problem, fast).graph, problem, synth::default_technology()).layout().size;
    CAPTURE(bits);
    CHECK(2 * std::max(size.x, size.y) < 3 * std::min(size.x, size.y));
  }
}

TEST_CASE("in the diagram, no channel runs behind a box") {
  const Netlist chip = chip_of(12);
  const Diagram diagram = make_diagram(chip);
  std::set<Length> rows;
  for (const Point centre : diagram.centres) rows.insert(centre.y);
  std::size_t passes = 0;
  for (std::size_t i = 0; i < chip.channels.size(); ++i) {
    const Length top = diagram.centres[chip.channels[i].from.component].y;
    const Length bottom = diagram.centres[chip.channels[i].to.component].y;
    CHECK(std::ssize(diagram.passes[i]) == std::distance(rows.upper_bound(top), rows.find(bottom)));
    for (const Point pass : diagram.passes[i]) {
      ++passes;
      CHECK(std::ranges::none_of(diagram.centres, [&](Point centre) {
        return centre.y == pass.y && std::abs(centre.x - pass.x) <= Diagram::half_width;
      }));
    }
  }
  CHECK(passes > 0);
}

TEST_CASE("verify names the part at fault") {
  Netlist chip = chip_of(6);
  Component& mixer = first_of(chip, Kind::mixer);
  std::string blamed = mixer.id;
  SUBCASE("contents") { mixer.holds[0] += 1; }
  SUBCASE("a box off the chip") { chip.layout().footprints[chip.index_of(mixer)].box.x = -5; }
  SUBCASE("a late droplet") {
    chip.layout().footprints[chip.index_of(first_of(chip, Kind::dispenser))].release_ms += 21;
    blamed = "m";
  }
  SUBCASE("a lost channel") {
    blamed = chip.components[chip.channels.back().from.component].id;
    chip.channels.pop_back();
    chip.layout().tracks.pop_back();
  }
  SUBCASE("a short channel") {
    blamed = chip.channels[0].id;
    chip.channels[0].length = 1;
  }
  SUBCASE("a stub off its port") {
    blamed = chip.channels[0].id;
    ++chip.layout().tracks[0].stubs[0].start.x;
  }
  CHECK(first_fault(chip).starts_with(blamed));
}

TEST_CASE("retime makes droplets meet again, and never shortens a channel") {
  mixgraph::Random random(2);
  for (const std::size_t droplets : {4U, 7U, 20U}) {
    Netlist chip = chip_of(droplets);
    for (Channel& channel : chip.channels) channel.length += random.below(9000);
    const Netlist routed = chip;
    REQUIRE_FALSE(first_fault(chip).empty());
    retime(chip);
    CHECK(first_fault(chip) == "");
    for (std::size_t c = 0; c < chip.channels.size(); ++c) {
      CHECK(chip.channels[c].length >= routed.channels[c].length);
    }
  }
}

TEST_CASE("on a tree, retime moves release times and adds no length") {
  const mixgraph::Problem problem = mixgraph::dilute_problem(values("37/64"));
  Netlist chip =
      place(synthesize(problem, fast, "min-mix").graph, problem, synth::default_technology());
  mixgraph::Random random(3);
  for (Channel& channel : chip.channels) channel.length += random.below(50'000);
  const Length before = totals_of(chip).channel_um;
  retime(chip);
  CHECK(first_fault(chip) == "");
  CHECK(totals_of(chip).channel_um == before);
}

TEST_CASE("a size that fits, fits either way round and within any larger one") {
  const mixgraph::Problem problem = mixgraph::dilute_problem(values("3/4 1/2 3/8 1/16 13/1024"));
  const mixgraph::MixingGraph graph = synthesize(problem, fast).graph;
  const auto size_within = [&](std::optional<Length> width, std::optional<Length> height) {
    Technology technology = synth::default_technology();
    technology.max_width = width;
    technology.max_height = height;
    const Netlist chip = place(graph, problem, technology);
    const bool fits = chip.layout().size.x <= width.value_or(chip.layout().size.x) &&
                      chip.layout().size.y <= height.value_or(chip.layout().size.y);
    CHECK(first_fault(chip).empty() == fits);
    return std::pair(chip.layout().size, fits);
  };
  std::size_t refused = 0;
  for (const auto [width, height] : {Point{25'000, 75'000}, Point{130'000, 14'000},
                                     Point{30'000, 30'000}, Point{9'000, 9'000}}) {
    CAPTURE(width);
    const auto [size, fits] = size_within(width, height);
    refused += fits ? 0 : 1;
    CHECK(size_within(height, width).second == fits);
    CHECK(size_within(size.x, size.y).second);
    CHECK(size_within(std::nullopt, size.y).second);
    CHECK(size_within(size.x + 7000, size.y + 3000).second);
  }
  CHECK(refused > 0);
  CHECK(refused < 4);
}

TEST_CASE("a placed chip takes the size of its substrate") {
  Technology technology = synth::default_technology();
  for (const Substrate substrate : all_substrates) {
    technology.substrate = substrate;
    const Netlist chip = chip_of(4, technology);
    CHECK(chip.layout().size ==
          Point{substrate_area(technology)->width, substrate_area(technology)->height});
    CHECK(first_fault(chip) == "");
  }
}

TEST_CASE("place refuses what it cannot work with") {
  const mixgraph::Problem problem = mixgraph::dilute_problem(values("1/4"));
  mixgraph::MixingGraph graph = synthesize(problem, fast).graph;
  Technology technology = synth::default_technology();
  SUBCASE("an empty technology") { technology = {}; }
  SUBCASE("the graph of a decision") { graph = decide(problem).graph; }
  SUBCASE("a droplet that nothing takes") { graph.dispense(0); }
  SUBCASE("a droplet that is taken twice") { graph.discard(0); }
  SUBCASE("an unknown target") { graph.collect(graph.dispense(0), 7); }
  CHECK_THROWS_AS(place(graph, problem, technology), std::invalid_argument);
}
