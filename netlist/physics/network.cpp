#include "netlist/physics/network.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "netlist/model/plane.h"

namespace netlist {
namespace {

/// The terms of the duct's series fall as n^-5, so the rest is under 10^-7 of the sum.
constexpr int last_series_term = 39;

/// Sums the resistance and volume of paths.
class DuctMeter {
 public:
  explicit DuctMeter(const Technology& technology)
      : technology_(technology), speed_(technology_.timing.speed_um_per_ms.get_d()) {}

  /// Of one micrometre. A viscosity in mPa s times a flow in µm^3/ms gives pascals.
  double resistance(Length width) {
    const auto [entry, is_new] = resistances_.try_emplace(width);
    if (is_new) {
      const double depth = technology_.channel_depth;
      const double pumped = speed_ * technology_.channel_width * depth;
      entry->second =
          technology_.viscosity_mpa_s.get_d() * pumped * resistance_per_um(width, depth);
    }
    return entry->second;
  }

  void add(const Path& path, Duct& duct) {
    for (std::size_t p = 0; p < path.size(); ++p) {
      if (p > 0 && path[p].layer != path[p - 1].layer) {
        add(technology_.channel_width, technology_.via_length, duct);
      }
      add(path[p].width, length_of(path[p]), duct);
    }
  }

  /// A body that takes a mixer's time and resists as `as_plain` does, at two pumps' flow. For the
  /// speed of its droplets it is taken to be two channels wide.
  [[nodiscard]] Stretch mixer(std::optional<Length> as_plain) {
    const double time_ms = std::max(technology_.timing.mixer_ms.get_d(), 1 / speed_);
    const double plain_um = as_plain ? *as_plain : time_ms * speed_;
    return {2 * technology_.channel_width, plain_um * resistance(technology_.channel_width) / 2,
            2 * time_ms};
  }

  void add(Length width, double length, Duct& duct) {
    const double lost = length * resistance(width);
    const double transit_ms = length * width / (technology_.channel_width * speed_);
    if (duct.stretches.empty() || duct.stretches.back().width != width) {
      duct.stretches.push_back({width});
    }
    duct.stretches.back().resistance += lost;
    duct.stretches.back().transit_ms += transit_ms;
    duct.resistance += lost;
    duct.transit_ms += transit_ms;
  }

 private:
  const Technology& technology_;
  double speed_;
  std::map<Length, double> resistances_;
};

}  // namespace

double length_of(const Piece& piece) {
  double length = 0;
  Vec last;
  for (std::size_t p = 1; p < piece.points.size(); ++p) {
    const Vec way = vec_of(piece.points[p]) - vec_of(piece.points[p - 1]);
    length += way.length();
    if (p > 1) {  // an arc replaces the two tangents that meet at the corner
      const double turn = std::abs(std::atan2(cross(last, way), dot(last, way)));
      length += piece.radius * (turn - 2 * std::tan(turn / 2));
    }
    last = way;
  }
  return length;
}

double length_of(const Path& path, Length via_length) {
  double length = 0;
  for (std::size_t p = 0; p < path.size(); ++p) {
    length += length_of(path[p]);
    if (p > 0 && path[p].layer != path[p - 1].layer) length += via_length;
  }
  return length;
}

// The exact solution of Poiseuille flow in a rectangle, as a Fourier series.
double resistance_per_um(double width, double depth) {
  using std::numbers::pi;
  const auto [short_side, long_side] = std::minmax(width, depth);
  const double aspect = long_side / short_side;
  double side_walls = 0;
  for (int n = 1; n <= last_series_term; n += 2) {
    side_walls += 192 * std::tanh(n * pi * aspect / 2) / (std::pow(n * pi, 5) * aspect);
  }
  return 12 / (long_side * std::pow(short_side, 3) * (1 - side_walls));
}

// Twelve uniform numbers have a variance of 1, and need no library function.
double scatter_factor(double deviation, mixgraph::Random& random) {
  double sum = 0;
  for (int i = 0; i < 12; ++i) sum += random.unit();
  return 1 + (sum - 6) * deviation;
}

bool has_network(const Netlist& chip) {
  return chip.is<Routed>() || std::ranges::all_of(chip.channels, [&](const Channel& channel) {
           return channel.length > 0 && chip.track(channel).width > 0;
         });
}

HydraulicNetwork network_of(const Netlist& chip) {
  const Technology& technology = chip.technology();
  DuctMeter meter(technology);
  HydraulicNetwork network;
  network.plain_resistance = meter.resistance(technology.channel_width);
  network.droplet_um = technology.droplet_nl.get_d() * cubic_um_per_nl /
                       (technology.channel_width * technology.channel_depth);
  network.droplet_ms = network.droplet_um / technology.timing.speed_um_per_ms.get_d();
  std::vector<std::uint32_t> first_node;
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    const Kind kind = chip.components[c].kind;
    first_node.push_back(static_cast<std::uint32_t>(network.nodes.size()));
    if (kind == Kind::mixer) {
      network.nodes.insert(network.nodes.end(), {{Node::Role::joint, c}, {Node::Role::fork, c}});
    } else {
      network.nodes.push_back({kind == Kind::dispenser ? Node::Role::pump : Node::Role::drain, c});
    }
    network.last_node.push_back(static_cast<std::uint32_t>(network.nodes.size() - 1));
  }
  for (const Channel& channel : chip.channels) {
    Duct& duct = network.ducts.emplace_back(
        Duct{network.last_node[channel.from.component], first_node[channel.to.component]});
    const Component& source = chip.components[channel.from.component];
    const Component& sink = chip.components[channel.to.component];
    if (chip.is<Placed>()) {
      meter.add(chip.track(channel).width, channel.length, duct);
      continue;
    }
    if (source.kind == Kind::mixer) {
      meter.add(chip.paths(source).outlets[channel.from.port - 2], duct);
    }
    meter.add(chip.route(channel), duct);
    if (sink.kind == Kind::mixer) meter.add(chip.paths(sink).inlets[channel.to.port], duct);
  }
  network.body_of.resize(chip.components.size());
  const Stretch pathless = meter.mixer(mixer_resistance(chip));
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    if (part.kind != Kind::mixer) continue;
    network.body_of[c] = static_cast<std::uint32_t>(network.ducts.size());
    Duct& body = network.ducts.emplace_back(Duct{first_node[c], network.last_node[c]});
    if (chip.is<Routed>() && !technology.cell(Kind::mixer)) {
      meter.add(chip.paths(part).body, body);
    } else {
      body = {body.from, body.to, pathless.resistance, pathless.transit_ms, {pathless}};
    }
  }
  return network;
}

}  // namespace netlist
