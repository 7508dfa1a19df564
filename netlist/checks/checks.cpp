#include "netlist/checks/checks.h"

#include <fmt/core.h>

#include <algorithm>

namespace netlist {

void Findings::fault(std::string_view rule, std::string message) {
  fault(rule, "", std::nullopt, std::move(message));
}

void Findings::fault(std::string_view rule, const Component& part, std::string message) {
  fault(rule, part.id, std::nullopt, std::move(message));
  if (chip_ != nullptr) found.faults.back().place = chip_->footprint(part).box.centre();
}

void Findings::fault(std::string_view rule, const std::string& id, End port, std::string message) {
  fault(rule, id, std::nullopt, std::move(message));
  if (chip_ == nullptr) return;
  found.faults.back().place = chip_->layout().footprints[port.component].ports[port.port];
}

void Findings::fault(std::string_view rule, const Channel& channel, std::string message) {
  fault(rule, channel.id, chip_->track(channel).stubs[0].start, std::move(message));
}

void Findings::fault(std::string_view rule, const std::string& id, std::optional<Point> place,
                     std::string message) {
  found.faults.push_back({id, std::move(message), std::string(rule), place});
}

void Findings::excuse(std::initializer_list<std::string_view> keys, std::size_t first) {
  const auto* const key = std::ranges::find_first_of(keys, assumed_);
  if (key == keys.end() || found.faults.size() == first) return;
  const Fault& fault = found.faults[first];
  notice(fmt::format("By {}, which the netlist did not state, {}{}{}.", *key, fault.id,
                     fault.id.empty() ? "" : " ", fault.message));
  found.faults.resize(first);
}

}  // namespace netlist
