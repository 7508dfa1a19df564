// What must hold before any other code may look at a netlist.
#include <algorithm>
#include <array>
#include <set>

#include "netlist/checks/checks.h"
#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

/// Sums of this many micrometres over every channel still fit a word.
constexpr Length max_coordinate = 1'000'000'000'000;

/// Whether no length within these things is over that.
struct InRange {
  bool operator()(const auto&... things) const { return (holds(things) && ...); }

  static bool holds(Length length) { return -max_coordinate <= length && length <= max_coordinate; }
  static bool holds(Point point) { return InRange()(point.x, point.y); }
  static bool holds(const Segment& stub) { return InRange()(stub.start, stub.end); }
  static bool holds(const Box& box) { return InRange()(box.x, box.y, box.width, box.height); }
  static bool holds(const Piece& p) { return InRange()(p.layer, p.width, p.radius, p.points); }
  static bool holds(const MixerPaths& p) { return InRange()(p.inlets, p.body, p.outlets); }
  static bool holds(const auto& list) { return std::ranges::all_of(list, InRange()); }
};
constexpr InRange in_range;

template <class Item>
void check_unique(const std::vector<Item>& items, std::string Item::* name, std::string_view what,
                  Findings& findings) {
  // Sorting by hash allocates once, where a set would for each of millions of names.
  std::vector<std::pair<std::size_t, std::string_view>> names;
  names.reserve(items.size());
  for (const Item& item : items) {
    names.emplace_back(std::hash<std::string>()(item.*name), item.*name);
  }
  std::sort(names.begin(), names.end());
  std::set<std::string_view> repeated;
  for (std::size_t i = 1; i < names.size(); ++i) {
    if (names[i] == names[i - 1]) repeated.insert(names[i].second);
  }
  for (const auto twice : repeated) findings.fault("names", {twice}, "names two {}", what);
}

void check_fluids(const Wiring& chip, Findings& findings) {
  for (const Fluid& fluid : chip.fluids) {
    const auto fault = [&](std::string_view what) {
      findings.fault("form", {}, "fluid {} {}", fluid.name, what);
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

void check_parts(const Wiring& chip, Findings& findings) {
  const std::size_t values = chip.in_shares ? chip.fluids.size() : 1;
  for (const Target& target : chip.targets) {
    const auto fits = [&](const auto& list) { return list.empty() || list.size() == values; };
    findings.require(target.requested.size() == values && fits(target.low) && fits(target.units) &&
                         target.low.size() == target.high.size(),
                     "form", {}, "target {} does not have {} values", target.name, values);
  }
  for (const auto& [id, kind, label, holds] : chip.components) {
    findings.require(kind <= Kind::waste, "form", {id}, "is of no known kind");
    findings.require(kind != Kind::dispenser || label < chip.fluids.size(), "form", {id},
                     "dispenses an unknown fluid");
    findings.require(kind != Kind::reservoir || label < chip.targets.size(), "form", {id},
                     "collects an unknown target");
    findings.require(holds.size() == values, "form", {id}, "does not say what it holds");
  }
  const auto exists = [&](End end) {
    return end.component < chip.components.size() &&
           end.port < port_names(chip.components[end.component].kind).size();
  };
  for (const auto& [id, from, to, length] : chip.channels) {
    findings.require(exists(from) && exists(to), "form", {id}, "ends at no port");
    findings.require(in_range(length), "form", {id}, "has a length of over 10^12");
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
      findings.fault("ports", {channel.id, findings.place_of(*end)}, "{} {} of {}",
                     is_inlet ? "starts at inlet" : "ends at outlet",
                     port_names(part.kind)[end->port], part.id);
    }
  }
  for (std::uint32_t c = 0; c < uses.size(); ++c) {
    const auto names = port_names(chip.components[c].kind);
    for (std::uint32_t port = 0; port < names.size(); ++port) {
      if (uses[c][port] == 1) continue;
      findings.fault("ports", {chip.components[c].id, findings.place_of({c, port})},
                     "has {} channels on port {}, not one", uses[c][port], names[port]);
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
  for (const TechnologyKey& key : technology_keys()) {
    const std::string range = key.unmet_range(chip.technology());
    findings.require(range.empty(), "technology", {}, "the technology's {} must be {}", key.path(),
                     range);
  }
  const Length resistance = mixer_resistance(chip).value_or(1);
  findings.require(resistance >= 1 && in_range(resistance), "form", {},
                   "the mixers' resistance must be from 1 to 10^12");
  findings.require(chip.layout().cycles >= 1, "form", {}, "the chip runs for no cycle");
  findings.require(in_range(chip.layout().size), "form", {}, "the chip has a side of over 10^12");
  for (const Component& part : chip.components) {
    const auto& [box, ports, release] = chip.footprint(part);
    findings.require(in_range(box, ports) && (chip.is<Placed>() || in_range(chip.paths(part))),
                     "form", {part.id}, "has a length of over 10^12");
  }
  for (const Channel& channel : chip.channels) {
    const auto& [width, layer, stubs] = chip.track(channel);
    findings.require(in_range(width, stubs) && (chip.is<Placed>() || in_range(chip.route(channel))),
                     "form", {channel.id}, "has a length of over 10^12");
  }
}

void check_structure(const Wiring& chip, Findings& findings) {
  findings.require(!chip.components.empty(), "form", {}, "the chip has no components");
  check_fluids(chip, findings);
  check_parts(chip, findings);
  check_unique(chip.fluids, &Fluid::name, "fluids", findings);
  check_unique(chip.targets, &Target::name, "targets", findings);
  check_unique(chip.components, &Component::id, "components", findings);
  check_unique(chip.channels, &Channel::id, "channels", findings);
  if (findings.faults.empty()) check_ports(chip, findings);
  if (findings.faults.empty()) check_cycles(chip, findings);
}

}  // namespace

Faults structure_faults(const Wiring& chip) {
  Findings findings;
  check_structure(chip, findings);
  return std::move(findings.faults);
}

Faults structure_faults(const Netlist& chip) {
  Findings findings;
  if (!chip.is<OnBoard>()) {
    if (!is_whole(chip)) return {{"", "the layout does not have a place for each part", "form"}};
    findings.laid_out = &chip;
    check_layout(chip, findings);
  } else if (const auto fault = fault_of(chip.board())) {
    findings.fault("board", {}, "{}", fault->message);
  }
  check_structure(chip, findings);
  if (findings.faults.empty() && chip.is<Routed>()) check_continuity(chip, findings);
  return std::move(findings.faults);
}

}  // namespace netlist
