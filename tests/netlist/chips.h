// Chips for the tests of the netlist's reader and checks.
#pragma once

#include <algorithm>
#include <set>
#include <sstream>
#include <string>

#include "netlist/io/formats/formats.h"
#include "netlist/io/reading/reader.h"
#include "netlist/place.h"
#include "synth/flow.h"
#include "tests/support/support.h"

namespace chips {

inline std::string saved_text(const std::string& name) {
  return support::contents_of(SOURCE_DIR "/tests/data/netlists/" + name + ".netlist.json");
}

inline netlist::NetlistFile read(const std::string& text) {
  return netlist::read_netlist(text, synth::default_technology());
}

/// Three mixers, routed on two layers with room to spare.
inline netlist::Netlist routed() { return read(saved_text("tiny-routed")).chip; }

inline netlist::Netlist placed(const std::string& spec) {
  return design_chip(synth::parse_spec(spec), support::fast).chip.value();
}

/// Each mixer takes two droplets that are left or new, so links are parallel, nested and crossed.
inline netlist::Netlist random_chip(mixgraph::Random& random, int mixers, int percent_new,
                                    const netlist::Technology& technology) {
  mixgraph::Problem problem = support::dilute_problem({mixgraph::fraction(1, 2)});
  mixgraph::MixingGraph graph;
  std::vector<mixgraph::NodeId> left;
  const auto take = [&] {
    if (left.empty() || random.percent(percent_new)) return graph.dispense(random.below(2U));
    std::swap(left[random.below(left.size())], left.back());
    const mixgraph::NodeId source = left.back();
    left.pop_back();
    return source;
  };
  for (int i = 0; i < mixers; ++i) {
    const mixgraph::NodeId first = take();
    left.insert(left.end(), 2, graph.mix(first, take()));
  }
  for (const mixgraph::NodeId source : left) graph.discard(source);
  for (int i = random.below(3); i >= 0; --i) graph.collect(graph.dispense(0), 0);
  return place(graph, problem, technology);
}

inline std::string text_of(const netlist::Netlist& chip) {
  std::ostringstream text;
  write_native(chip, figures_of(chip), text);
  return text.str();
}

/// `text` with its first `old` replaced.
inline std::string edited(std::string text, const std::string& old, const std::string& with) {
  const std::size_t at = text.find(old);
  REQUIRE_MESSAGE(at != std::string::npos, old);
  return text.replace(at, old.size(), with);
}

inline netlist::Component& part(netlist::Netlist& chip, const std::string& id) {
  return *std::ranges::find(chip.components, id, &netlist::Component::id);
}

inline netlist::Channel& channel(netlist::Netlist& chip, const std::string& id) {
  return *std::ranges::find(chip.channels, id, &netlist::Channel::id);
}

inline netlist::Footprint& footprint(netlist::Netlist& chip, const std::string& id) {
  return chip.layout().footprints[chip.index_of(part(chip, id))];
}

inline netlist::MixerPaths& paths_of(netlist::Netlist& chip, const std::string& id) {
  return chip.routed().paths[chip.index_of(part(chip, id))];
}

inline netlist::Path& route_of(netlist::Netlist& chip, const std::string& id) {
  return chip.routed().routes[chip.index_of(channel(chip, id))];
}

/// The rules that are broken, in alphabetical order with spaces between.
inline std::string rules_of(const netlist::Faults& faults) {
  std::set<std::string> rules;
  for (const netlist::Fault& fault : faults) rules.insert(fault.rule);
  std::string text;
  for (const std::string& rule : rules) text += (text.empty() ? "" : " ") + rule;
  return text;
}

}  // namespace chips
