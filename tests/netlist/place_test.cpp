#include "netlist/place.h"

#include <cmath>
#include <map>
#include <set>

#include "netlist/figures/figures.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/model/shapes.h"
#include "netlist/physics/flows.h"
#include "netlist/retime.h"
#include "netlist/route.h"
#include "netlist/route/least_area.h"
#include "netlist/verify.h"
#include "synth/spec.h"
#include "tests/netlist/chips.h"
#include "tests/support/support.h"

using namespace netlist;
using namespace support;

namespace {

Netlist chip_of(std::size_t droplets, const Technology& technology = synth::default_technology()) {
  mixgraph::Random random(droplets);
  const mixgraph::Problem problem = mixgraph::mix_problem(mixable_pool(random, droplets, 10));
  return place(synthesize(problem, fast, "safe-pairs").graph, problem, technology);
}

/// Or else a notice, such as that the chip has too little room.
std::string first_fault(const Netlist& chip) {
  const auto [faults, notices] = check(chip);
  return !faults.empty()   ? faults[0].id + " " + faults[0].message
         : notices.empty() ? ""
                           : notices[0];
}

Technology with_cells(Technology technology, Length resistance, const Rational& time_ms) {
  technology.cells[static_cast<std::size_t>(Kind::mixer)] = LibraryCell{
      "mix", {5000, 3000}, {{0, 500}, {0, 2500}, {5000, 700}, {5000, 2300}}, time_ms, resistance};
  technology.cells[static_cast<std::size_t>(Kind::dispenser)] =
      LibraryCell{"tee", {3500, 3000}, {{3500, 2000}}};
  return with_defaults(technology);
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

TEST_CASE("a chip is near square, and within three times its least area") {
  for (const char* preset :
       {"", "technology: {preset: su8}\n", "technology: {preset: printed}\n"}) {
    for (const char* job : {"job: dilute\ntargets: [0]\n", "job: dilute\ntargets: [1/2]\n",
                            "job: dilute\ntargets: [2^-30]\n",
                            "job: dilute\ntargets: [3/4, 1/2, 3/8, 1/16, 13/1024]\n",
                            "job: mix\ninputs: [0, 3, 8, 21, 40, 57, 63, 64]\n"}) {
      const synth::Spec spec = synth::parse_spec(std::string(job) + preset);
      const mixgraph::MixingGraph graph = synthesize(spec.problem, fast).graph;
      const Point size = place(graph, spec.problem, spec.technology).layout().size;
      CAPTURE(std::string(job) + preset);
      CHECK(std::max(size.x, size.y) < 2 * std::min(size.x, size.y));
      CHECK(1e-6 * size.x * size.y < 3 * routing::LeastArea(spec.technology).square_mm(graph));
    }
  }
}

TEST_CASE("by Kirchhoff's laws, every channel of a placed chip carries one pump's flow") {
  const Technology plain = synth::default_technology();
  const Technology fine =
      synth::parse_spec("{job: dilute, targets: [1/2], technology: {preset: su8}}").technology;
  for (const Technology& technology :
       {plain, fine, with_cells(plain, 24'000, 1200), with_cells(plain, 9000, 2000),
        with_cells(fine, 4100, 300), with_cells(fine, 2000, 330)}) {
    for (const std::size_t droplets : {5U, 14U}) {
      const Netlist chip = chip_of(droplets, technology);
      CAPTURE(mixer_resistance(chip).value());
      CHECK(first_fault(chip) == "");
      CHECK(solve_flows(chip).imbalance(chip) < max_imbalance);
    }
  }
}

TEST_CASE(
    "our own mixer, as it is drawn, has the time and the resistance that the netlist states") {
  for (const char* preset :
       {"{}", "{preset: su8}", "{preset: printed}", "{mixer: {time_ms: 9000}}"}) {
    const Technology technology =
        synth::parse_spec(std::string("job: dilute\ntargets: [1/2]\ntechnology: ") + preset)
            .technology;
    Netlist chip = chip_of(4, technology);
    const MixerPaths paths = paths_of(chip, first_of(chip, Kind::mixer));
    const auto plain = static_cast<double>(technology.channel_width);
    const auto depth = static_cast<double>(technology.channel_depth);
    double time_um = 0;
    double drop_um = 0;
    for (const auto& [piece, pumps] :
         {std::pair(paths.inlets[0][0], 1), std::pair(paths.body[0], 2),
          std::pair(paths.outlets[1][0], 1)}) {
      const auto width = static_cast<double>(piece.width);
      time_um += length_of(piece) * width / plain / pumps;
      drop_um += length_of(piece) * pumps * resistance_per_um(width, depth) /
                 resistance_per_um(plain, depth);
    }
    CAPTURE(std::string(preset));
    CHECK(time_um ==
          doctest::Approx(
              Rational(technology.timing.mixer_ms * technology.timing.speed_um_per_ms).get_d())
              .epsilon(0.005));
    CHECK(drop_um ==
          doctest::Approx(static_cast<double>(mixer_resistance(chip).value())).epsilon(0.01));
  }
}

TEST_CASE("cells are placed and routed with their ports on any edges") {
  using Ports = std::vector<std::array<Length, 2>>;
  mixgraph::Random random(5);
  for (const Ports& ports : {Ports{{0, 500}, {0, 2500}, {5000, 700}, {5000, 2300}},
                             Ports{{400, 0}, {1700, 0}, {3000, 0}, {4500, 0}},
                             Ports{{600, 0}, {600, 3000}, {4000, 3000}, {5000, 900}},
                             Ports{{0, 400}, {5000, 400}, {0, 2600}, {5000, 2600}}}) {
    Technology technology =
        with_cells(synth::default_technology(), 8000 + random.below(20'000), 1500);
    technology.cells[static_cast<std::size_t>(Kind::mixer)].value().ports = ports;
    technology.cells[static_cast<std::size_t>(Kind::waste)] =
        LibraryCell{"drain", {900, 2400}, {{300, 0}}};
    const Netlist placed = chips::random_chip(random, 5, 40, technology);
    CAPTURE(ports[1][0]);
    CHECK(chips::rules_of(check(placed).faults) == "");
    Netlist routed = route(placed, fast);
    CHECK(first_fault(routed) == "");
    std::swap(
        routed.layout().footprints[routed.index_of(first_of(routed, Kind::mixer))].box.width,
        routed.layout().footprints[routed.index_of(first_of(routed, Kind::mixer))].box.height);
    CHECK(check(routed).faults.at(0).rule == "cell");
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

TEST_CASE("retime balances a chip again, and never shortens a channel") {
  mixgraph::Random random(2);
  for (const std::size_t droplets : {4U, 7U, 20U}) {
    Netlist chip = chip_of(droplets);
    for (Channel& channel : chip.channels) channel.length += random.below(9000);
    for (Track& track : chip.layout().tracks) track.width += droplets == 7 ? random.below(60) : 0;
    const Netlist routed = chip;
    REQUIRE_FALSE(first_fault(chip).empty());
    retime(chip);
    CHECK(check(chip).faults.empty());
    CHECK(solve_flows(chip).imbalance(chip) < max_imbalance);
    for (std::size_t c = 0; c < chip.channels.size(); ++c) {
      CHECK(chip.channels[c].length >= routed.channels[c].length);
    }
  }
}

TEST_CASE("verify says by how much each channel is too short, and retime adds just that") {
  Netlist chip = chip_of(9);
  for (Channel& channel : chip.channels) channel.length = shortest_length(chip.track(channel));
  std::map<std::string, Length> lacks;
  for (const Fault& fault : check(chip).faults) {
    if (fault.message.find("too short") != std::string::npos) {
      lacks[fault.id] = std::stol(fault.message.substr(3));
    }
  }
  const std::vector<Lengthened> changes = retime(chip);
  CHECK(lacks.size() > chip.channels.size() / 4);
  for (const Lengthened& change : changes) {
    const auto lack = lacks.extract(chip.channels[change.channel].id);
    CHECK((lack ? lack.mapped() == change.added : change.added < 2000));
  }
  CHECK(lacks.empty());
}

TEST_CASE("a size that fits, fits either way round and within any larger one") {
  const mixgraph::Problem problem = support::dilute_problem(values("3/4 1/2 3/8 1/16 13/1024"));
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
  for (const auto [width, height] : {Point{35'000, 95'000}, Point{190'000, 18'000},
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
    const Netlist chip = chip_of(2, technology);
    CHECK(chip.layout().size ==
          Point{substrate_area(technology)->width, substrate_area(technology)->height});
    CHECK(first_fault(chip) == "");
  }
}

TEST_CASE("place refuses what it cannot work with") {
  const mixgraph::Problem problem = support::dilute_problem(values("1/4"));
  mixgraph::MixingGraph graph = synthesize(problem, fast).graph;
  Technology technology = synth::default_technology();
  SUBCASE("an empty technology") { technology = {}; }
  SUBCASE("the graph of a decision") { graph = decide(problem).graph; }
  SUBCASE("a droplet that nothing takes") { graph.dispense(0); }
  SUBCASE("a droplet that is taken twice") { graph.discard(0); }
  SUBCASE("an unknown target") { graph.collect(graph.dispense(0), 7); }
  CHECK_THROWS_AS(place(graph, problem, technology), std::invalid_argument);
}
