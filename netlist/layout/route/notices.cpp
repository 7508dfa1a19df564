#include "netlist/layout/route/notices.h"

#include <fmt/core.h>

#include <utility>

namespace netlist::routing {

void note(Netlist& chip, std::string sentence) {
  chip.summary.notices.push_back(sentence);
  chip.summary.routing_notices.push_back(std::move(sentence));
}

void note_narrow_outlets(Netlist& chip, std::string_view refusal) {
  note(chip, fmt::format("The chip has narrow outlets, which droplets unbalance, so heed the "
                         "simulated run. With timed outlets, {}.",
                         refusal));
}

void forget_routing(Summary& summary) {
  for (const std::string& notice : summary.routing_notices) std::erase(summary.notices, notice);
  summary.routing_notices.clear();
  summary.runs.reset();
}

}  // namespace netlist::routing
