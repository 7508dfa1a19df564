#include "netlist/checks/checks.h"

#include <fmt/core.h>

#include <algorithm>

namespace netlist {

void Findings::fault(std::string_view rule, std::string message) {
  verdict.faults.push_back({"", std::move(message), std::string(rule)});
}

void Findings::fault(std::string_view rule, const Component& part, std::string message) {
  fault(rule, part.id, part.box.centre(), std::move(message));
}

void Findings::fault(std::string_view rule, const Channel& channel, std::string message) {
  fault(rule, channel.id, channel.stubs[0].start, std::move(message));
}

void Findings::fault(std::string_view rule, const std::string& id, Point place,
                     std::string message) {
  verdict.faults.push_back({id, std::move(message), std::string(rule), place});
}

void Findings::excuse(std::initializer_list<std::string_view> keys, std::size_t first) {
  const auto* const key = std::ranges::find_first_of(keys, assumed_);
  if (key == keys.end() || verdict.faults.size() == first) return;
  const Fault& fault = verdict.faults[first];
  notice(fmt::format("By {}, which the netlist did not state, {}{}{}.", *key, fault.id,
                     fault.id.empty() ? "" : " ", fault.message));
  verdict.faults.resize(first);
}

Faults structure_faults(const Netlist& chip) {
  Findings findings;
  check_technology(chip.technology, findings);
  if (const auto fault = chip.board ? fault_of(*chip.board) : std::nullopt) {
    findings.fault("board", fault->message);
  }
  if (chip.run && !chip.board) findings.fault("board", "the chip has a run, and no board");
  check_wiring(chip, findings);
  if (findings.is_clean() && is_routed(chip)) check_continuity(chip, findings);
  return std::move(findings.verdict.faults);
}

}  // namespace netlist
