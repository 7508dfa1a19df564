#include "synth/spec/costs.h"

#include <algorithm>

#include "netlist/netlist.h"
#include "synth/yaml/fields.h"

namespace synth {

std::vector<mixgraph::Cost> read_costs(const Node& node) {
  Words names;
  for (const mixgraph::Cost cost : netlist::all_costs) names.push_back(netlist::name_of(cost));
  std::vector<mixgraph::Cost> costs;
  for (const Node* item : node.is_list() ? node.items : std::vector{&node}) {
    for (const std::string_view name : split(text_of(*item, "cost"), ',')) {
      const Node word{
          Node::Type::text, DecimalMark::unknown, item->place, std::string(name), {}, {}};
      const mixgraph::Cost cost = netlist::all_costs[choice(word, "cost", names)];
      if (std::ranges::count(costs, cost) > 0) {
        item->refuse(quote(name) + " is to be minimized twice; keep one");
      }
      if (cost == mixgraph::Cost::area && !costs.empty()) {
        item->refuse("'area' cannot break ties; put it first, or leave it out");
      }
      costs.push_back(cost);
    }
  }
  if (costs.empty()) node.refuse("'minimize' is empty; list some of " + either(names));
  return costs;
}

void set_costs(Spec& spec, std::vector<mixgraph::Cost> costs) {
  spec.minimizes_load = !costs.empty() && costs[0] == mixgraph::Cost::load;
  // Behind another cost it cannot choose the droplets of a cycle, and is then just the reactant.
  if (!spec.minimizes_load && std::ranges::count(costs, mixgraph::Cost::reactant) == 0) {
    std::ranges::replace(costs, mixgraph::Cost::load, mixgraph::Cost::reactant);
  }
  std::erase(costs, mixgraph::Cost::load);
  spec.minimizes_area = std::erase(costs, mixgraph::Cost::area) > 0;
  spec.problem.minimize = costs.empty() ? mixgraph::Problem().minimize : std::move(costs);
}

}  // namespace synth
