#include "netlist/physics/network.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <stdexcept>

namespace netlist {
namespace {

/// The terms of the duct's series fall as n^-5, so the rest is under 10^-7 of the sum.
constexpr int last_series_term = 39;

/// Sums the resistance and volume of paths.
class DuctMeter {
 public:
  explicit DuctMeter(const Technology& technology)
      : technology_(with_defaults(technology)),
        speed_(technology_.timing.speed_um_per_ms.get_d()) {}

  /// Of one micrometre. A viscosity in mPa s times a flow in µm^3/ms gives pascals.
  double resistance(Length width) {
    const auto [entry, is_new] = resistances_.try_emplace(width);
    if (is_new) {
      const auto depth = static_cast<double>(technology_.channel_depth);
      const double pumped = speed_ * static_cast<double>(technology_.channel_width) * depth;
      entry->second = technology_.viscosity_mpa_s.get_d() * pumped *
                      resistance_per_um(static_cast<double>(width), depth);
    }
    return entry->second;
  }

  void add(const Path& path, const std::string& id, Duct& duct) {
    if (path.empty()) throw std::invalid_argument(id + " is not routed");
    for (std::size_t p = 0; p < path.size(); ++p) {
      add(path[p].width, length_of(path[p]), duct);
      if (p > 0 && path[p].layer != path[p - 1].layer) {
        add(technology_.channel_width, static_cast<double>(technology_.via_length), duct);
      }
    }
  }

 private:
  void add(Length width, double length, Duct& duct) {
    duct.resistance += length * resistance(width);
    duct.transit_ms += length * static_cast<double>(width) /
                       (static_cast<double>(technology_.channel_width) * speed_);
  }

  Technology technology_;
  double speed_;
  std::map<Length, double> resistances_;
};

const MixerPaths& paths_of(const Component& mixer) {
  if (!mixer.paths) throw std::invalid_argument(mixer.id + " is not routed");
  return *mixer.paths;
}

}  // namespace

double length_of(const Piece& piece) {
  double length = 0;
  double last_x = 0;
  double last_y = 0;
  for (std::size_t p = 1; p < piece.points.size(); ++p) {
    const auto x = static_cast<double>(piece.points[p].x - piece.points[p - 1].x);
    const auto y = static_cast<double>(piece.points[p].y - piece.points[p - 1].y);
    length += std::sqrt(x * x + y * y);
    if (p > 1) {  // an arc replaces the two tangents that meet at the corner
      const double turn = std::abs(std::atan2(last_x * y - last_y * x, last_x * x + last_y * y));
      length += static_cast<double>(piece.radius) * (turn - 2 * std::tan(turn / 2));
    }
    last_x = x;
    last_y = y;
  }
  return length;
}

double length_of(const Path& path, Length via_length) {
  double length = 0;
  for (std::size_t p = 0; p < path.size(); ++p) {
    length += length_of(path[p]);
    if (p > 0 && path[p].layer != path[p - 1].layer) length += static_cast<double>(via_length);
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

HydraulicNetwork network_of(const Netlist& chip) {
  DuctMeter meter(chip.technology);
  HydraulicNetwork network;
  network.plain_resistance = meter.resistance(chip.technology.channel_width);
  for (const Channel& channel : chip.channels) {
    Duct duct{outlet_node(channel.from.component), inlet_node(channel.to.component)};
    const Component& source = chip.components[channel.from.component];
    const Component& sink = chip.components[channel.to.component];
    if (source.kind == Kind::mixer) {
      meter.add(paths_of(source).outlets[channel.from.port - inlets(Kind::mixer)], source.id, duct);
    }
    meter.add(channel.route, channel.id, duct);
    if (sink.kind == Kind::mixer) meter.add(paths_of(sink).inlets[channel.to.port], sink.id, duct);
    network.ducts.push_back(duct);
  }
  network.body_of.resize(chip.components.size());
  network.pumped.resize(2 * chip.components.size());
  network.is_open.resize(2 * chip.components.size(), true);
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    network.is_open[outlet_node(c)] = outlets(part.kind) == 0;
    if (part.kind == Kind::dispenser) network.pumped[outlet_node(c)] = 1;
    if (part.kind != Kind::mixer) continue;
    network.is_open[inlet_node(c)] = false;
    network.body_of[c] = static_cast<std::uint32_t>(network.ducts.size());
    Duct body{inlet_node(c), outlet_node(c)};
    meter.add(paths_of(part).body, part.id, body);
    network.ducts.push_back(body);
  }
  return network;
}

}  // namespace netlist
