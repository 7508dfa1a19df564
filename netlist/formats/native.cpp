// The netlist format, version 1, as docs/netlist.md describes it.
#include "netlist/figures.h"
#include "netlist/formats/formats.h"
#include "netlist/formats/text.h"

namespace netlist {
namespace {

using mixgraph::plain_text;

/// A fraction in a string, or in a blend an object of them.
std::string mixture_json(const Netlist& chip, const Mixture& mixture) {
  if (!chip.in_shares) return '"' + mixture[0].get_str() + '"';
  std::string members;
  for (std::size_t f = 0; f < mixture.size(); ++f) {
    if (mixture[f] == 0) continue;
    members += fmt::format(R"({}{}: "{}")", members.empty() ? "" : ", ",
                           json_string(chip.fluids[f].name), mixture[f].get_str());
  }
  return '{' + members + '}';
}

std::string targets_json(const Netlist& chip) {
  std::string list;
  const std::vector<Delivery> delivered = deliveries(chip);
  for (std::size_t t = 0; t < delivered.size(); ++t) {
    for (const Reading& reading : delivered[t].readings) {
      const std::string fluid =
          chip.in_shares ? R"("fluid": )" + json_string(reading.fluid) + ", " : "";
      list += fmt::format(
          R"({}{{"name": {}, "droplets": {}, {}"requested": "{}", "achieved": "{}", "unit": {}, "error": {}}})",
          list.empty() ? "" : ", ", json_string(chip.targets[t].name),
          delivered[t].reservoirs.size(), fluid, reading.requested.get_str(),
          reading.achieved.get_str(), json_string(reading.unit),
          mixgraph::decimal_text(reading.error()));
    }
  }
  return '[' + list + ']';
}

void write_fluids(const Netlist& chip, Text& out) {
  const std::vector<std::int64_t> droplets = dispensed(chip);
  Comma comma;
  out.write(R"(  "fluids": [)");
  for (std::size_t f = 0; f < chip.fluids.size(); ++f) {
    const Fluid& fluid = chip.fluids[f];
    out.print("{}\n    {{\"name\": {}", comma(), json_string(fluid.name));
    if (fluid.concentration) {
      out.print(R"(, "concentration": "{}")", fluid.concentration->get_str());
    }
    if (!fluid.unit.empty()) out.print(R"(, "unit": {})", json_string(fluid.unit));
    out.print(R"(, "load_ul": {}}})", plain_text(volume_ul(chip, droplets[f])));
  }
  out.write("\n  ],\n");
}

void write_component(const Netlist& chip, const Component& part, Text& out) {
  out.print(R"({{"id": {}, "kind": "{}")", json_string(part.id), name_of(part.kind));
  if (part.kind == Kind::dispenser) {
    out.print(R"(, "fluid": {}, "release_ms": {})", json_string(chip.fluids[part.label].name),
              plain_text(part.release_ms));
  } else if (part.kind != Kind::waste) {
    if (part.kind == Kind::reservoir) {
      out.print(R"(, "target": {})", json_string(chip.targets[part.label].name));
    }
    out.print(R"(, "{}": {})", chip.in_shares ? "shares" : "concentration",
              mixture_json(chip, part.holds));
  }
  const Box& box = part.box;
  out.print(R"(, "box": [{}, {}, {}, {}], "ports": {{)", box.x, box.y, box.width, box.height);
  const auto names = port_names(part.kind);
  for (std::size_t port = 0; port < names.size(); ++port) {
    out.print(R"({}"{}": [{}, {}])", port == 0 ? "" : ", ", names[port], part.ports[port].x,
              part.ports[port].y);
  }
  out.write("}}");
}

void write_channel(const Netlist& chip, const Channel& channel, Text& out) {
  const Component& from = chip.components[channel.from.component];
  const Component& to = chip.components[channel.to.component];
  out.print(
      R"({{"id": {}, "from": [{}, "{}"], "to": [{}, "{}"], "width": {}, "layer": {}, "length": {}, )",
      json_string(channel.id), json_string(from.id), port_names(from.kind)[channel.from.port],
      json_string(to.id), port_names(to.kind)[channel.to.port], channel.width, channel.layer,
      channel.length);
  const auto& [a, b] = channel.stubs;
  out.print(R"("stubs": [[[{}, {}], [{}, {}]], [[{}, {}], [{}, {}]]]}})", a.start.x, a.start.y,
            a.end.x, a.end.y, b.start.x, b.start.y, b.end.x, b.end.y);
}

}  // namespace

std::string summary_members(const Netlist& chip) {
  const Summary& summary = chip.summary;
  const mixgraph::Counts& counts = summary.counts;
  const Totals totals = totals_of(chip);
  std::vector<std::string> costs;
  costs.reserve(summary.minimize.size());
  for (const mixgraph::Cost cost : summary.minimize) costs.emplace_back(name_of(cost));
  std::string members = fmt::format(
      R"("status": "{}", "notices": {}, "remarks": {}, "algorithm": {}, "minimize": {}, )"
      R"("mixers": {}, "waste": {}, "reactant": {}, "depth": {}, "components": {}, )",
      name_of(summary.status), json_strings(summary.notices), json_strings(summary.remarks),
      json_string(summary.algorithm), json_strings(costs), counts.mixers, counts.waste,
      counts.reactant, counts.depth, counts.components);
  if (summary.reactant_cost) {
    members += fmt::format(R"("reactant_cost": {}, )", plain_text(*summary.reactant_cost));
  }
  return members +
         fmt::format(R"("lower_bound": {}, "chip_um": [{}, {}], "channel_um": {}, )"
                     R"("layer_1_channels": {}, "run_ms": {}, "cycles": {}, "targets": {})",
                     plain_text(summary.lower_bound), chip.size.x, chip.size.y, totals.channel_um,
                     totals.layer_one_channels, plain_text(totals.run_ms), chip.cycles,
                     targets_json(chip));
}

void write_native(const Netlist& chip, std::ostream& stream) {
  Text out(stream);
  const Technology& technology = chip.technology;
  out.write("{\n  \"format\": \"mixsynth-netlist\",\n  \"version\": 1,\n");
  out.print("  \"name\": {},\n  \"unit\": {},\n", json_string(chip.name), json_string(chip.unit));
  out.print("  \"summary\": {{{}}},\n", summary_members(chip));
  out.print(
      R"(  "chip": {{"size": [{}, {}], "channel_depth": {}, "droplet_nl": {}, "cycles": {}}},)"
      "\n",
      chip.size.x, chip.size.y, technology.channel_depth, plain_text(technology.droplet_nl),
      chip.cycles);
  out.print(R"(  "timing": {{"speed_um_per_ms": {}, "mixer_ms": {}, "window_ms": {}}},)"
            "\n",
            plain_text(technology.timing.speed_um_per_ms), plain_text(technology.timing.mixer_ms),
            plain_text(technology.timing.window_ms));
  write_fluids(chip, out);
  out.write(R"(  "components": [)");
  for (Comma comma; const Component& part : chip.components) {
    out.print("{}\n    ", comma());
    write_component(chip, part, out);
  }
  out.write("\n  ],\n  \"channels\": [");
  for (Comma comma; const Channel& channel : chip.channels) {
    out.print("{}\n    ", comma());
    write_channel(chip, channel, out);
  }
  out.write("\n  ]\n}\n");
}

}  // namespace netlist
