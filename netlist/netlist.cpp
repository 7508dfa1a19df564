#include "netlist/netlist.h"
#include "embedded/version.h"

#include <algorithm>
#include <cstdlib>

namespace netlist {

std::string_view version() { return mixsynth_version; }

std::string own_generator() { return "mixsynth " + std::string(version()); }

std::span<const std::string_view> port_names(Kind kind) {
  static constexpr std::array<std::string_view, 4> mixer = {"in1", "in2", "out1", "out2"};
  static constexpr std::array<std::string_view, 1> dispenser = {"out"};
  static constexpr std::array<std::string_view, 1> sink = {"in"};
  if (kind == Kind::mixer) return mixer;
  return kind == Kind::dispenser ? dispenser : sink;
}

std::string_view name_of(Kind kind) {
  constexpr std::array<std::string_view, 4> names = {"dispenser", "mixer", "reservoir", "waste"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(mixgraph::Status status) {
  constexpr std::array<std::string_view, 5> names = {"optimal", "feasible", "impossible",
                                                     "undecided", "invalid"};
  return names.at(static_cast<std::size_t>(status));
}

std::size_t Layout::upper_tracks() const { return std::ranges::count(tracks, 1, &Track::layer); }

Layout& Netlist::layout() {
  if (auto* placed = std::get_if<Placed>(&form)) return *placed;
  return routed();
}

const Layout& Netlist::layout() const {
  if (const auto* placed = std::get_if<Placed>(&form)) return *placed;
  return routed();
}

mixgraph::DeviceErrors errors_of(const Netlist& chip) {
  return chip.is<OnBoard>() ? chip.board().errors : chip.technology().errors;
}

std::optional<Length> mixer_resistance(const Netlist& chip) {
  if (const auto& cell = chip.technology().cell(Kind::mixer)) return cell->resistance;
  return chip.is<Placed>() ? std::get<Placed>(chip.form).mixer_resistance : std::nullopt;
}

std::span<const std::string> assumed_keys(const Netlist& chip) {
  const auto* placed = std::get_if<Placed>(&chip.form);
  return placed != nullptr ? placed->assumed : std::span<const std::string>();
}

Length distance(Point a, Point b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

Length shortest_length(const Track& track) {
  const auto& [from, to] = track.stubs;
  return distance(from.start, from.end) + distance(from.end, to.end) + distance(to.end, to.start);
}

}  // namespace netlist
