// The checks behind netlist/verify.h. They share no logic with the placer or the router.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// What is at fault, and where. The whole netlist has no id.
struct Culprit {
  std::string_view id = {};
  std::optional<Point> place = std::nullopt;
};

inline std::string clause_of(const Fault& fault) {
  return (fault.id.empty() ? "" : fault.id + " ") + fault.message;
}

/// Collects what the checks find.
struct Findings : Inspection {
  /// Notes a fault of a culprit, a component or a channel.
  template <class Who = Culprit, class... Args>
  void fault(std::string_view rule, const Who& who, fmt::format_string<const Args&...> message,
             const Args&... args) {
    const auto [id, place] = culprit_of(who);
    faults.push_back({std::string(id), fmt::format(message, args...), std::string(rule), place});
  }

  /// The same unless the rule `holds`, which it returns.
  template <class Who = Culprit, class... Args>
  bool require(bool holds, std::string_view rule, const Who& who,
               fmt::format_string<const Args&...> message, const Args&... args) {
    if (!holds) fault(rule, who, message, args...);
    return holds;
  }

  static Culprit culprit_of(Culprit culprit) { return culprit; }
  [[nodiscard]] Culprit culprit_of(const Component& part) const {
    return laid_out ? Culprit{part.id, laid_out->footprint(part).box.centre()} : Culprit{part.id};
  }
  [[nodiscard]] Culprit culprit_of(const Channel& channel) const {
    return {channel.id, laid_out->track(channel).stubs[0].start};
  }
  [[nodiscard]] std::optional<Point> place_of(End end) const {
    if (!laid_out) return std::nullopt;
    return laid_out->layout().footprints[end.component].ports[end.port];
  }

  /// The chip, if it has a footprint and a track for each part. Otherwise faults have no place.
  const Netlist* laid_out = nullptr;
};

/// The findings on a well-formed chip with channels, with what every check of one needs.
struct Audit : Findings {
  const Netlist& chip;
  const Technology& technology;
  /// The keys of the technology that the chip was not made by.
  std::span<const std::string> assumed = {};
  Topology topology = topology_of(chip);
  Point size = chip.layout().size;
  std::optional<SubstrateArea> substrate = substrate_area(technology);

  [[nodiscard]] bool is_round() const { return substrate && substrate->is_round; }

  /// Runs `check`. In place of its faults comes one notice, in which the first follows `lead`.
  void as_notice(std::string_view lead, const auto& check) {
    const std::size_t first = faults.size();
    check();
    if (faults.size() == first) return;
    notices.push_back(fmt::format("{}{}.", lead, clause_of(faults[first])));
    faults.resize(first);
  }

  /// Runs `check`, which rests on these keys. If one was only assumed, its faults become a notice.
  void resting_on(std::initializer_list<std::string_view> keys, const auto& check) {
    const auto* const key = std::ranges::find_first_of(keys, assumed);
    if (key == keys.end()) return check();
    as_notice(fmt::format("By {}, which the netlist did not state, ", *key), check);
  }
};

/// The widest that a channel may be: a wider one would not be filled by its `droplets`.
double max_channel_width(const Technology& technology, int droplets);

// What must hold before any other check runs. The netlist may be broken in any way.
Faults structure_faults(const Wiring& chip);
Faults structure_faults(const Netlist& chip);
void check_continuity(const Netlist& chip, Findings& findings);

void check_contents(const Wiring& chip, const Topology& topology, Findings& findings);

// Of any chip with channels.
void check_size(Audit& audit);
void check_layers(Audit& audit);
void check_cells(Audit& audit);
void check_floorplan(Audit& audit);
void check_port_pitch(Audit& audit);
void check_releases(Audit& audit);

// Of a placed chip.
void check_placement(Audit& audit);
void check_crossings(Audit& audit);
void check_planned_balance(Audit& audit);
void check_planned_arrivals(Audit& audit);
void check_room(Audit& audit);

// Of a routed chip.
void check_routes(Audit& audit);
void check_clearances(Audit& audit);
void check_flows(Audit& audit);

}  // namespace netlist
