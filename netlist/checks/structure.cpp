// What must hold before any other code may look at a netlist.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "netlist/checks/checks.h"
#include "netlist/core/technology_keys.h"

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

bool in_range(const Component& part) {
  const auto all = [](const auto& items) {
    return std::ranges::all_of(items, [](const auto& item) { return in_range(item); });
  };
  return in_range({part.box.x, part.box.y, part.box.width, part.box.height}) && all(part.ports) &&
         (!part.paths ||
          (all(part.paths->inlets) && in_range(part.paths->body) && all(part.paths->outlets)));
}

bool in_range(const Channel& channel) {
  const auto& [a, b] = channel.stubs;
  return in_range({channel.width, channel.length}) && in_range(a.start) && in_range(a.end) &&
         in_range(b.start) && in_range(b.end) && in_range(channel.route);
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
    findings.verdict.faults.push_back(
        {std::string(twice), fmt::format("names two {}", what), "names"});
  }
}

std::size_t mixture_size(const Netlist& chip) { return chip.in_shares ? chip.fluids.size() : 1; }

void check_fluids(const Netlist& chip, Findings& findings) {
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

void check_targets(const Netlist& chip, Findings& findings) {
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

void check_parts(const Netlist& chip, Findings& findings) {
  const auto fault = [&](const std::string& id, std::string message) {
    findings.verdict.faults.push_back({id, std::move(message), "form"});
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
    if (!in_range(part)) fault(part.id, "has a length of over 10^12");
  }
  const auto exists = [&](End end) {
    return end.component < chip.components.size() &&
           end.port < port_names(chip.components[end.component].kind).size();
  };
  for (const Channel& channel : chip.channels) {
    if (!exists(channel.from) || !exists(channel.to)) fault(channel.id, "ends at no port");
    if (!in_range(channel)) fault(channel.id, "has a length of over 10^12");
  }
}

void check_ports(const Netlist& chip, Findings& findings) {
  std::vector<std::array<std::uint32_t, 4>> uses(chip.components.size());
  for (const Channel& channel : chip.channels) {
    for (const End* end : {&channel.from, &channel.to}) {
      const Component& part = chip.components[end->component];
      ++uses[end->component][end->port];
      const bool is_inlet = end->port < inlets(part.kind);
      if (is_inlet == (end == &channel.to)) continue;
      findings.fault("ports", channel.id, part.ports[end->port],
                     fmt::format("{} {} of {}", is_inlet ? "starts at inlet" : "ends at outlet",
                                 port_names(part.kind)[end->port], part.id));
    }
  }
  for (std::size_t c = 0; c < uses.size(); ++c) {
    const Component& part = chip.components[c];
    const auto names = port_names(part.kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      if (uses[c][port] == 1) continue;
      findings.fault(
          "ports", part.id, part.ports[port],
          fmt::format("has {} channels on port {}, not one", uses[c][port], names[port]));
    }
  }
}

/// Peels off the components whose sources are all gone, then walks upstream until it comes around.
void check_cycles(const Netlist& chip, Findings& findings) {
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

}  // namespace

void check_technology(const Technology& technology, Findings& findings) {
  const Technology whole = with_defaults(technology);
  for (const TechnologyKey& key : technology_keys()) {
    const std::string range = key.unmet_range(whole);
    if (range.empty()) continue;
    findings.fault("technology", fmt::format("the technology's {} must be {}", key.path(), range));
  }
}

void check_wiring(const Netlist& chip, Findings& findings) {
  const std::size_t before = findings.verdict.faults.size();
  const auto is_sound = [&] { return findings.verdict.faults.size() == before; };
  if (chip.components.empty()) findings.fault("form", "the chip has no components");
  if (chip.cycles < 1) findings.fault("form", "the chip runs for no cycle");
  if (!in_range(chip.size)) findings.fault("form", "the chip has a side of over 10^12");
  check_fluids(chip, findings);
  check_targets(chip, findings);
  check_parts(chip, findings);
  check_unique(chip.fluids, &Fluid::name, "fluids", findings);
  check_unique(chip.targets, &Target::name, "targets", findings);
  check_unique(chip.components, &Component::id, "components", findings);
  check_unique(chip.channels, &Channel::id, "channels", findings);
  if (is_sound()) check_ports(chip, findings);
  if (is_sound()) check_cycles(chip, findings);
}

}  // namespace netlist
