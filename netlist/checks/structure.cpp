// What must hold before any other code may look at a netlist.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "netlist/checks/checks.h"
#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

/// Sums of this many micrometres over every channel still fit a word.
constexpr Length max_coordinate = 1'000'000'000'000;

bool in_range(std::initializer_list<Length> lengths) {
  return std::ranges::all_of(
      lengths, [](Length length) { return -max_coordinate <= length && length <= max_coordinate; });
}

bool in_range(Point point) { return in_range({point.x, point.y}); }

bool in_range(const Path& path) {
  return std::ranges::all_of(path, [](const Piece& piece) {
    return in_range({piece.layer, piece.width, piece.radius}) &&
           std::ranges::all_of(piece.points, [](Point point) { return in_range(point); });
  });
}

bool in_range(const Footprint& footprint) {
  const auto& [x, y, width, height] = footprint.box;
  return in_range({x, y, width, height}) &&
         std::ranges::all_of(footprint.ports, [](Point port) { return in_range(port); });
}

bool in_range(const MixerPaths& paths) {
  return in_range(paths.inlets[0]) && in_range(paths.inlets[1]) && in_range(paths.body) &&
         in_range(paths.outlets[0]) && in_range(paths.outlets[1]);
}

bool in_range(const Track& track) {
  const auto& [a, b] = track.stubs;
  return in_range({track.width}) && in_range(a.start) && in_range(a.end) && in_range(b.start) &&
         in_range(b.end);
}

template <class Item>
void check_unique(const std::vector<Item>& items, std::string Item::* name, std::string_view what,
                  Findings& findings) {
  // Sorting by hash allocates once, where a set would for each of millions of names.
  std::vector<std::pair<std::size_t, const std::string*>> names;
  names.reserve(items.size());
  for (const Item& item : items) {
    names.emplace_back(std::hash<std::string>()(item.*name), &(item.*name));
  }
  std::ranges::sort(names, [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : *a.second < *b.second;
  });
  std::set<std::string_view> repeated;
  for (std::size_t i = 1; i < names.size(); ++i) {
    const bool is_same =
        names[i].first == names[i - 1].first && *names[i].second == *names[i - 1].second;
    if (is_same) repeated.insert(*names[i].second);
  }
  for (const std::string_view twice : repeated) {
    findings.fault("names", std::string(twice), std::nullopt, fmt::format("names two {}", what));
  }
}

std::size_t mixture_size(const Wiring& chip) { return chip.in_shares ? chip.fluids.size() : 1; }

void check_fluids(const Wiring& chip, Findings& findings) {
  for (const Fluid& fluid : chip.fluids) {
    const auto fault = [&](std::string_view what) {
      findings.fault("form", fmt::format("fluid {} {}", fluid.name, what));
    };
    if (!chip.in_shares && !fluid.concentration) fault("has no concentration");
    if (fluid.predilution < 1) fault("has a predilution under 1");
    if (fluid.cost.value_or(0) < 0) fault("has a cost under 0");
    if (fluid.solvent.empty()) continue;
    const auto solvent = std::ranges::find(chip.fluids, fluid.solvent, &Fluid::name);
    if (solvent == chip.fluids.end() || !solvent->solvent.empty()) {
      fault("has a solvent that is no fluid, or is dissolved itself");
    }
  }
}

void check_targets(const Wiring& chip, Findings& findings) {
  const std::size_t size = mixture_size(chip);
  for (const Target& target : chip.targets) {
    const auto fits = [&](const auto& values) { return values.empty() || values.size() == size; };
    if (target.requested.size() == size && fits(target.low) && fits(target.units) &&
        target.low.size() == target.high.size()) {
      continue;
    }
    findings.fault("form", fmt::format("target {} does not have {} values", target.name, size));
  }
}

void check_parts(const Wiring& chip, Findings& findings) {
  const auto fault = [&](const std::string& id, std::string message) {
    findings.fault("form", id, std::nullopt, std::move(message));
  };
  for (const Component& part : chip.components) {
    if (part.kind > Kind::waste) fault(part.id, "is of no known kind");
    if (part.kind == Kind::dispenser && part.label >= chip.fluids.size()) {
      fault(part.id, "dispenses an unknown fluid");
    }
    if (part.kind == Kind::reservoir && part.label >= chip.targets.size()) {
      fault(part.id, "collects an unknown target");
    }
    if (part.holds.size() != mixture_size(chip)) fault(part.id, "does not say what it holds");
  }
  const auto exists = [&](End end) {
    return end.component < chip.components.size() &&
           end.port < port_names(chip.components[end.component].kind).size();
  };
  for (const Channel& channel : chip.channels) {
    if (!exists(channel.from) || !exists(channel.to)) fault(channel.id, "ends at no port");
    if (!in_range({channel.length})) fault(channel.id, "has a length of over 10^12");
  }
}

void check_ports(const Wiring& chip, Findings& findings) {
  std::vector<std::array<std::uint32_t, 4>> uses(chip.components.size());
  for (const Channel& channel : chip.channels) {
    for (const End* end : {&channel.from, &channel.to}) {
      const Component& part = chip.components[end->component];
      ++uses[end->component][end->port];
      const bool is_inlet = end->port < inlets(part.kind);
      if (is_inlet == (end == &channel.to)) continue;
      findings.fault("ports", channel.id, *end,
                     fmt::format("{} {} of {}", is_inlet ? "starts at inlet" : "ends at outlet",
                                 port_names(part.kind)[end->port], part.id));
    }
  }
  for (std::uint32_t c = 0; c < uses.size(); ++c) {
    const Component& part = chip.components[c];
    const auto names = port_names(part.kind);
    for (std::uint32_t port = 0; port < names.size(); ++port) {
      if (uses[c][port] == 1) continue;
      findings.fault(
          "ports", part.id, End{c, port},
          fmt::format("has {} channels on port {}, not one", uses[c][port], names[port]));
    }
  }
}

/// Peels off the components whose sources are all gone, then walks upstream until it comes around.
void check_cycles(const Wiring& chip, Findings& findings) {
  const std::size_t count = chip.components.size();
  std::vector<std::array<std::uint32_t, 2>> takers(count);
  std::vector<std::uint8_t> waiting(count);
  for (const auto& channel : chip.channels) {
    const std::size_t outlet =
        channel.from.port - inlets(chip.components[channel.from.component].kind);
    takers[channel.from.component][outlet] = channel.to.component;
    ++waiting[channel.to.component];
  }
  std::vector<std::uint32_t> gone;
  for (std::uint32_t c = 0; c < count; ++c) {
    if (waiting[c] == 0) gone.push_back(c);
  }
  for (std::size_t i = 0; i < gone.size(); ++i) {
    const std::uint32_t c = gone[i];
    for (const std::uint32_t taker : std::span(takers[c]).first(outlets(chip.components[c].kind))) {
      if (--waiting[taker] == 0) gone.push_back(taker);
    }
  }
  if (gone.size() == count) return;
  std::vector<std::uint32_t> source(count);
  std::uint32_t at = 0;
  for (const Channel& channel : chip.channels) {
    if (waiting[channel.from.component] > 0) {
      at = source[channel.to.component] = channel.from.component;
    }
  }
  for (std::size_t step = 0; step < count; ++step) at = source[at];
  findings.fault("cycle", chip.components[at], "lies on a cycle of channels");
}

/// It has a place for each part, so that faults can have theirs.
bool is_whole(const Netlist& chip) {
  const std::size_t parts = chip.components.size();
  const std::size_t channels = chip.channels.size();
  const auto* routed = std::get_if<Routed>(&chip.form);
  return chip.layout().footprints.size() == parts && chip.layout().tracks.size() == channels &&
         (routed == nullptr ||
          (routed->paths.size() == parts && routed->pressures_pa.size() == parts &&
           routed->routes.size() == channels));
}

void check_layout(const Netlist& chip, Findings& findings) {
  const Layout& layout = chip.layout();
  for (const TechnologyKey& key : technology_keys()) {
    const std::string range = key.unmet_range(layout.technology);
    if (range.empty()) continue;
    findings.fault("technology", fmt::format("the technology's {} must be {}", key.path(), range));
  }
  if (const Length resistance = mixer_resistance(chip).value_or(1);
      resistance < 1 || !in_range({resistance})) {
    findings.fault("form", "the mixers' resistance must be from 1 to 10^12");
  }
  if (layout.cycles < 1) findings.fault("form", "the chip runs for no cycle");
  if (!in_range(layout.size)) findings.fault("form", "the chip has a side of over 10^12");
  const auto require = [&](bool holds, const std::string& id) {
    if (!holds) findings.fault("form", id, std::nullopt, "has a length of over 10^12");
  };
  for (const Component& part : chip.components) {
    require(in_range(chip.footprint(part)) && (chip.is<Placed>() || in_range(chip.paths(part))),
            part.id);
  }
  for (const Channel& channel : chip.channels) {
    require(in_range(chip.track(channel)) && (chip.is<Placed>() || in_range(chip.route(channel))),
            channel.id);
  }
}

}  // namespace

void check_structure(const Wiring& chip, Findings& findings) {
  if (chip.components.empty()) findings.fault("form", "the chip has no components");
  check_fluids(chip, findings);
  check_targets(chip, findings);
  check_parts(chip, findings);
  check_unique(chip.fluids, &Fluid::name, "fluids", findings);
  check_unique(chip.targets, &Target::name, "targets", findings);
  check_unique(chip.components, &Component::id, "components", findings);
  check_unique(chip.channels, &Channel::id, "channels", findings);
  if (findings.is_clean()) check_ports(chip, findings);
  if (findings.is_clean()) check_cycles(chip, findings);
}

Faults structure_faults(const Netlist& chip) {
  if (!chip.is<OnBoard>() && !is_whole(chip)) {
    return {{"", "the layout does not have a place for each part", "form"}};
  }
  Findings findings(chip);
  if (!chip.is<OnBoard>()) {
    check_layout(chip, findings);
  } else if (const auto fault = fault_of(chip.board())) {
    findings.fault("board", fault->message);
  }
  check_structure(chip, findings);
  if (findings.is_clean() && chip.is<Routed>()) check_continuity(chip, findings);
  return std::move(findings.found.faults);
}

}  // namespace netlist
