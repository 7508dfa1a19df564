#include "netlist/verify.h"

#include <stdexcept>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

void require_none(const Faults& faults) {
  if (faults.empty()) return;
  const Fault& fault = faults[0];
  throw std::invalid_argument((fault.id.empty() ? "" : fault.id + " ") + fault.message);
}

}  // namespace

Inspection check(const Netlist& chip) {
  if (Faults faults = structure_faults(chip); !faults.empty()) return {std::move(faults), {}};
  const Topology topology = topology_of(chip);
  Findings findings(chip, assumed_keys(chip));
  check_contents(chip, topology, findings);
  if (chip.is<OnBoard>()) return std::move(findings.found);

  const Subject subject{chip, topology, chip.technology()};
  const auto run = [&](auto... checks) { (checks(subject, findings), ...); };
  if (chip.is<Placed>()) {
    run(check_cells, check_placement, check_size, check_layers, check_crossings, check_floorplan,
        check_releases, check_planned_balance, check_planned_arrivals, check_room);
  } else {
    run(check_cells, check_routes, check_clearances, check_floorplan, check_size, check_layers,
        check_releases, check_flows);
  }
  return std::move(findings.found);
}

Faults check_wiring(const Wiring& wiring) {
  Findings findings;
  check_structure(wiring, findings);
  if (findings.is_clean()) check_contents(wiring, topology_of(wiring), findings);
  return std::move(findings.found.faults);
}

void validate(const Wiring& wiring) {
  Findings findings;
  check_structure(wiring, findings);
  require_none(findings.found.faults);
}

void validate(const Netlist& chip) { require_none(structure_faults(chip)); }

Faults check_fit(const Netlist& chip, const Technology& technology) {
  validate(chip);
  validate(technology);
  Findings findings(chip);
  check_size({chip, topology_of(chip), technology}, findings);
  return std::move(findings.found.faults);
}

}  // namespace netlist
