#include "synth/audit.h"

#include <fmt/core.h>

#include <unordered_map>

#include "mixgraph/checker.h"
#include "netlist/wiring.h"
#include "synth/limits.h"
#include "synth/text/diagnostics.h"

namespace synth {
namespace {

using mixgraph::decimal_text;
using netlist::Kind;
using Index = std::unordered_map<std::string_view, std::uint32_t>;

template <class Named>
Index by_name(const std::vector<Named>& all) {
  Index index;
  for (std::uint32_t i = 0; i < all.size(); ++i) index.emplace(all[i].name, i);
  return index;
}

std::string strength(const std::optional<mixgraph::Rational>& concentration,
                     const std::string& unit) {
  return concentration ? mixgraph::short_text(*concentration) + (unit.empty() ? "" : " " + unit)
                       : "no concentration";
}

void compare_fluids(const netlist::Netlist& chip, const Spec& spec, const Index& fluids,
                    netlist::Faults& faults) {
  for (const netlist::Fluid& fluid : chip.fluids) {
    const auto found = fluids.find(fluid.name);
    if (found == fluids.end() || (chip.in_shares && !fluid.concentration)) continue;
    const netlist::Fluid asked =
        chip.in_shares ? spec.blended[found->second]
                       : netlist::Fluid{"", spec.problem.fluids[found->second].value[0], spec.unit};
    const std::string& unit = chip.in_shares ? fluid.unit : chip.unit;
    if (fluid.concentration == asked.concentration && unit == asked.unit) continue;
    faults.push_back({"", fmt::format("fluid {} has {} here, and {} in the spec", fluid.name,
                                      strength(fluid.concentration, unit),
                                      strength(asked.concentration, asked.unit))});
  }
}

}  // namespace

ReadNetlist parse_netlist(std::string name, std::string bytes) {
  ReadNetlist read{{std::move(name), decode(std::move(bytes)).text}, {}};
  try {
    read.file = netlist::read_netlist(read.source.text, default_technology());
  } catch (const netlist::ReadError& error) {
    throw BadInput({diagnostic_at({&read.source, error.offset()}, error.what())});
  }
  return read;
}

ReadNetlist read_netlist(const std::filesystem::path& path) {
  return parse_netlist(path == "-" ? "<stdin>" : path.string(),
                       read_input(path, most_netlist_bytes));
}

netlist::Faults check_against(const netlist::Netlist& chip, const Spec& spec) {
  const mixgraph::Problem& problem = spec.problem;
  if (chip.in_shares != problem.in_shares) {
    return {{"", chip.in_shares ? "it is a blend, and the spec is not"
                                : "the spec is a blend, and it is not"}};
  }
  const Index fluids = by_name(problem.fluids);
  const Index targets = by_name(problem.targets);
  netlist::Faults faults;
  compare_fluids(chip, spec, fluids, faults);
  const netlist::Wiring wiring = wiring_of(chip);
  mixgraph::MixingGraph graph = graph_of(chip, wiring);
  for (std::size_t n = 0; n < graph.nodes.size(); ++n) {
    mixgraph::Node& node = graph.nodes[n];
    const bool dispenses = node.kind == Kind::dispenser;
    if (!dispenses && node.kind != Kind::reservoir) continue;
    const std::string& name =
        dispenses ? chip.fluids[node.label].name : chip.targets[node.label].name;
    const Index& known = dispenses ? fluids : targets;
    if (const auto found = known.find(name); found != known.end()) {
      node.label = found->second;
    } else {
      faults.push_back({chip.components[wiring.order[n]].id,
                        fmt::format("{} {}, which the spec does not have",
                                    dispenses ? "dispenses" : "collects", name)});
    }
  }
  if (!faults.empty()) return faults;
  for (mixgraph::Fault& fault : check_graph(graph, problem)) {
    faults.push_back({fault.node ? chip.components[wiring.order[*fault.node]].id : "",
                      std::move(fault.message)});
  }
  if (chip.size.x > spec.technology.max_width.value_or(chip.size.x) ||
      chip.size.y > spec.technology.max_height.value_or(chip.size.y)) {
    faults.push_back(
        {"", fmt::format("the chip is {} x {} um, which is larger than the technology allows",
                         chip.size.x, chip.size.y)});
  }
  return faults;
}

netlist::Faults check_spreads(const netlist::Netlist& chip,
                              const std::vector<netlist::Spread>& spreads, const Spec& spec) {
  const Index fluids = by_name(spec.problem.fluids);
  const Index targets = by_name(spec.problem.targets);
  netlist::Faults faults;
  for (const netlist::Spread& spread : spreads) {
    const mixgraph::Target& target =
        spec.problem.targets[targets.at(chip.targets[spread.target].name)];
    const std::size_t value = chip.in_shares ? fluids.at(chip.fluids[spread.fluid].name) : 0;
    if (target.low[value] <= spread.range.low && spread.range.high <= target.high[value]) continue;
    faults.push_back(
        {chip.components[spread.reservoir].id,
         fmt::format(
             "with uneven splits, {}{} may be from {} to {}, and its tolerance is from {} to {}",
             target.name, chip.in_shares ? "'s share of " + chip.fluids[spread.fluid].name : "",
             decimal_text(spread.range.low), decimal_text(spread.range.high),
             decimal_text(target.low[value]), decimal_text(target.high[value]))});
  }
  return faults;
}

}  // namespace synth
