#include "netlist/verify.h"

#include <array>
#include <stdexcept>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

enum class Topic : std::uint8_t { contents, geometry, fit, layers, timing };
enum class Stage : std::uint8_t { any, placed, routed };

struct Check {
  Topic topic;
  Stage stage;
  void (*run)(const Subject&, Findings&);
};

/// The one list that serves every command, once the chip is known to be well formed.
constexpr std::array all_checks = {
    Check{Topic::contents, Stage::any, check_contents},
    Check{Topic::contents, Stage::any, check_counts},
    Check{Topic::geometry, Stage::placed, check_placement},
    Check{Topic::geometry, Stage::routed, check_routes},
    Check{Topic::geometry, Stage::routed, check_clearances},
    Check{Topic::geometry, Stage::routed, check_floorplan},
    Check{Topic::fit, Stage::any, check_fit},
    Check{Topic::layers, Stage::any, check_layers},
    Check{Topic::timing, Stage::any, check_releases},
    Check{Topic::timing, Stage::placed, check_planned_arrivals},
    Check{Topic::timing, Stage::routed, check_flows},
};

Verdict run_checks(const Netlist& chip, std::optional<Topic> topic) {
  const Subject subject(chip);
  const Stage stage = is_routed(chip) ? Stage::routed : Stage::placed;
  Findings findings = stage == Stage::routed ? Findings() : Findings(chip.assumed);
  for (const Check& check : all_checks) {
    const bool applies = check.stage == Stage::any || check.stage == stage;
    if (applies && topic.value_or(check.topic) == check.topic) check.run(subject, findings);
  }
  return std::move(findings.verdict);
}

Faults faults_of(const Netlist& chip, Topic topic) {
  validate(chip);
  return run_checks(chip, topic).faults;
}

void require_none(const Faults& faults) {
  if (faults.empty()) return;
  const Fault& fault = faults[0];
  throw std::invalid_argument((fault.id.empty() ? "" : fault.id + " ") + fault.message);
}

}  // namespace

Verdict check(const Netlist& chip) {
  Faults faults = structure_faults(chip);
  return faults.empty() ? run_checks(chip, std::nullopt) : Verdict{std::move(faults), {}};
}

Faults verify(const Netlist& chip) { return check(chip).faults; }

void validate(const Netlist& chip) { require_none(structure_faults(chip)); }

Faults check_wiring(const Netlist& chip) {
  Findings findings;
  check_wiring(chip, findings);
  return std::move(findings.verdict.faults);
}

Faults check_contents(const Netlist& chip) { return faults_of(chip, Topic::contents); }
Faults check_geometry(const Netlist& chip) { return faults_of(chip, Topic::geometry); }
Faults check_layers(const Netlist& chip) { return faults_of(chip, Topic::layers); }
Faults check_timing(const Netlist& chip) { return faults_of(chip, Topic::timing); }

Faults check_fit(const Netlist& chip, const Technology& technology) {
  validate(chip);
  validate(technology);
  Subject subject(chip);
  subject.technology = with_defaults(technology);
  Findings findings;
  check_fit(subject, findings);
  return std::move(findings.verdict.faults);
}

}  // namespace netlist
