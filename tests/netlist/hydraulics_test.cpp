#include <numbers>

#include "netlist/figures/figures.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/fragility.h"
#include "netlist/physics/releases.h"
#include "netlist/retime.h"
#include "tests/netlist/chips.h"

using namespace netlist;
using namespace chips;
using doctest::Approx;

TEST_CASE("a duct resists as the textbook cases do") {
  CHECK(resistance_per_um(1, 1) == Approx(28.454).epsilon(1e-4));
  CHECK(resistance_per_um(1e4, 1) * 1e4 == Approx(12).epsilon(1e-3));  // between two plates
  CHECK(resistance_per_um(200, 250) == resistance_per_um(250, 200));
  CHECK(length_of(Piece{0, 10, 100, {{0, 0}, {100, 0}, {100, 100}}}) ==
        Approx(50 * std::numbers::pi));
}

TEST_CASE("the solver divides a flow between two ways as Ohm's law does") {
  using Role = Node::Role;
  const HydraulicNetwork network{{{Role::pump}, {Role::fork}, {Role::drain}, {Role::drain}},
                                 {{0, 1, 2}, {1, 2, 3}, {1, 3, 6}}};
  const Flows solver(network);
  CHECK(solver.pressure(0) == Approx(4));
  CHECK(solver.flow(1) == Approx(2.0 / 3));
}

TEST_CASE("factors that are updated many times solve as new ones do") {
  HydraulicNetwork network = network_of(routed());
  Flows updated(network);
  mixgraph::Random random(1);
  for (int change = 1; change <= 5000; ++change) {
    const std::size_t duct = random.below(network.ducts.size());
    updated.set_resistance(duct, network.ducts[duct].resistance = 1 + 500 * random.unit());
    if (change % 500 != 0) continue;
    const Flows fresh(network);
    updated.solve();
    for (std::size_t d = 0; d < network.ducts.size(); ++d) {
      CHECK(updated.flow(d) == Approx(fresh.flow(d)).epsilon(1e-9));
    }
  }
}

TEST_CASE("the pumps get the pressures and releases that another solver gave them") {
  const Netlist given = routed();
  Netlist chip = given;
  for (Footprint& each : chip.layout().footprints) each.release_ms = 0;
  CHECK(set_pumps(chip) < 1);
  CHECK(solve_flows(chip).imbalance(chip) < 1e-4);
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    CHECK((chip.routed().pressures_pa[c] == given.routed().pressures_pa[c]));
    CHECK(abs(chip.layout().footprints[c].release_ms - given.layout().footprints[c].release_ms) <
          1);
  }
}

TEST_CASE("retime keeps a routed chip's routes, or says why it cannot") {
  Netlist chip = routed();
  footprint(chip, "d3").release_ms += 500;
  SUBCASE("releases are enough") {
    CHECK(retime(chip).empty());
    CHECK(rules_of(check(chip).faults) == "");
    CHECK((chip.channels == routed().channels));
    return;
  }
  SUBCASE("a length that is not the route's") { channel(chip, "c4").length += 5000; }
  SUBCASE("a window that these routes cannot meet") {
    chip.layout().technology.timing.window_ms = 0;
  }
  const Netlist before = chip;
  CHECK_THROWS_AS(retime(chip), CannotRetime);
  CHECK((chip.components == before.components));
}

TEST_CASE("retime lists the channels that it lengthened") {
  Netlist chip = placed("job: mix\ninputs: [1/16, 3/16, 7/32, 11/32, 7/16]\n");
  mixgraph::Random random(1);
  for (Channel& way : chip.channels) way.length += random.below(50'000);
  Netlist expected = chip;
  const std::vector<Lengthened> lengthened = retime(chip);
  CHECK_FALSE(lengthened.empty());
  for (const Lengthened& one : lengthened) expected.channels[one.channel].length += one.added;
  CHECK((chip.channels == expected.channels));
  CHECK(retime(chip).empty());
}

TEST_CASE("one droplet's shift is what solving the chip with it gives") {
  Netlist chip = routed();
  const Topology topology = topology_of(chip);
  const HydraulicNetwork network = network_of(chip);
  const auto splits = [&](const HydraulicNetwork& drawn) {
    const Flows solver(drawn);
    std::vector<double> all(chip.components.size());
    for (std::size_t c = 0; c < all.size(); ++c) {
      if (chip.components[c].kind != Kind::mixer) continue;
      const double first = solver.flow(topology.channel_at[c][2]);
      const double second = solver.flow(topology.channel_at[c][3]);
      all[c] = (first - second) / (first + second);
    }
    return all;
  };
  std::pair<double, std::size_t> worst;
  for (std::size_t way = 0; way < chip.channels.size(); ++way) {
    HydraulicNetwork blocked = network;
    blocked.ducts[way].resistance += 3000 * network.plain_resistance;
    for (std::size_t c = 0; c < chip.components.size(); ++c) {
      worst = std::max(worst, {std::abs(splits(blocked)[c] - splits(network)[c]), c});
    }
  }
  const auto [now, doubled] = fragility_of(chip);
  CHECK(now.droplet_split.value == Approx(worst.first));
  CHECK(now.droplet_split.components.at(0) == worst.second);
  // The two ways out of the last fork have 30 mm of ballast each.
  CHECK(now.droplet_last_split.value == Approx(3.0 / 63).epsilon(0.003));
  CHECK(doubled.droplet_last_split.value == Approx(3.0 / 123).epsilon(0.003));
  CHECK(doubled.pressure_pa - now.pressure_pa ==
        Approx(30'000 * network.plain_resistance).epsilon(1e-3));
  // A last fork's split has a deviation of 1% / sqrt(2), and half of the samples are within 0.67 of
  // it.
  CHECK(now.scatter_split.value > 0.004);
  CHECK(now.scatter_split.value < 0.012);
  CHECK(now.scatter_arrival_ms.value > 1);
  CHECK((chip.components[now.scatter_target.components.at(0)].kind == Kind::reservoir));
}

TEST_CASE("cycles overlap, and the pumps run throughout") {
  Netlist chip = routed();
  const Totals one = totals_of(chip);
  CHECK(one.total_ms == one.run_ms);
  CHECK(one.pump_ul_per_min == 60);
  CHECK(one.vias == 6);
  chip.layout().cycles = 251;
  const Totals many = totals_of(chip);
  CHECK(many.total_ms == one.run_ms + 250 * 400);
  // In each period, each of three pumps gives 0.4 uL, of which 0.1 is the droplet.
  CHECK(many.carrier_ul - one.carrier_ul == 225);
}

TEST_CASE("what ends in targets is what the targets hold") {
  const Netlist chip = placed("job: dilute\ntargets: [3/8, 1/16]\nvolume: 8 uL\n");
  const std::vector<Load> loads = figures_of(chip).loads;
  CHECK(loads.at(0).used_ul == Rational(7, 2));
  CHECK(loads.at(1).used_ul == Rational(25, 2));
}

TEST_CASE("a substrate has room inside its rim") {
  Technology technology = synth::default_technology();
  CHECK_FALSE(substrate_area(technology));
  technology.substrate = Substrate::slide;
  CHECK(substrate_area(technology)->has_room_for(21'000, 71'000));
  CHECK_FALSE(substrate_area(technology)->has_room_for(21'001, 71'000));
  technology.substrate = Substrate::wafer_100;
  CHECK(substrate_area(technology)->has_room_for(54'000, 72'000));
  CHECK_FALSE(substrate_area(technology)->has_room_for(54'001, 72'000));
}
