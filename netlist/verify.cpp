#include "netlist/verify.h"

#include <stdexcept>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

void require_none(const Faults& faults) {
  if (!faults.empty()) throw std::invalid_argument(clause_of(faults[0]));
}

}  // namespace

Inspection check(const Netlist& chip) {
  if (Faults faults = structure_faults(chip); !faults.empty()) return {std::move(faults), {}};
  if (chip.is<OnBoard>()) return {check_wiring(chip), {}};
  Audit audit{{{}, &chip}, chip, chip.technology(), assumed_keys(chip)};
  check_contents(chip, audit.topology, audit);
  const auto run = [&](auto... checks) { (checks(audit), ...); };
  if (chip.is<Placed>()) {
    run(check_cells, check_placement, check_size, check_layers, check_crossings, check_floorplan,
        check_releases, check_planned_balance, check_planned_arrivals, check_room);
  } else {
    run(check_cells, check_routes, check_clearances, check_floorplan, check_size, check_layers,
        check_releases, check_flows);
  }
  return {std::move(audit.faults), std::move(audit.notices)};
}

Faults check_wiring(const Wiring& wiring) {
  Findings findings{{structure_faults(wiring), {}}};
  if (findings.faults.empty()) check_contents(wiring, topology_of(wiring), findings);
  return std::move(findings.faults);
}

void validate(const Wiring& wiring) { require_none(structure_faults(wiring)); }

void validate(const Netlist& chip) { require_none(structure_faults(chip)); }

Faults check_fit(const Netlist& chip, const Technology& technology) {
  validate(chip);
  validate(technology);
  Audit audit{{{}, &chip}, chip, technology};
  check_size(audit);
  return std::move(audit.faults);
}

}  // namespace netlist
