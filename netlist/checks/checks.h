// The checks behind netlist/verify.h. They share no logic with the placer or the router.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// Collects what the checks find.
class Findings {
 public:
  /// For a wiring, whose faults have no place.
  Findings() = default;
  /// `chip` has a footprint and a track for each part. `assumed` are the keys of its technology
  /// that it was not made by.
  explicit Findings(const Netlist& chip, std::span<const std::string> assumed = {})
      : chip_(chip.is<OnBoard>() ? nullptr : &chip), assumed_(assumed) {}

  void fault(std::string_view rule, std::string message);
  void fault(std::string_view rule, const Component& part, std::string message);
  void fault(std::string_view rule, const std::string& id, End port, std::string message);
  void fault(std::string_view rule, const Channel& channel, std::string message);
  void fault(std::string_view rule, const std::string& id, std::optional<Point> place,
             std::string message);
  void notice(std::string sentence) { found.notices.push_back(std::move(sentence)); }

  /// Runs `check`, which rests on these keys. If one was only assumed, its faults become a notice.
  template <class Check>
  void resting_on(std::initializer_list<std::string_view> keys, const Check& check) {
    const std::size_t before = found.faults.size();
    check();
    excuse(keys, before);
  }

  [[nodiscard]] bool is_clean() const { return found.faults.empty(); }

  Inspection found;

 private:
  void excuse(std::initializer_list<std::string_view> keys, std::size_t first);

  const Netlist* chip_ = nullptr;
  std::span<const std::string> assumed_;
};

/// A well-formed chip with channels, with what every check of one needs.
struct Subject {
  const Netlist& chip;
  const Topology& topology;
  const Technology& technology;
};

/// What `validate` refuses. The netlist may be broken in any way.
Faults structure_faults(const Netlist& chip);

/// The widest that a channel may be: a wider one would not be filled by its `droplets`.
double max_channel_width(const Technology& technology, int droplets);

// Of any wiring. The first must pass before any other check runs.
void check_structure(const Wiring& chip, Findings& findings);
void check_contents(const Wiring& chip, const Topology& topology, Findings& findings);

// Of any chip with channels.
void check_size(const Subject& subject, Findings& findings);
void check_layers(const Subject& subject, Findings& findings);
void check_cells(const Subject& subject, Findings& findings);
void check_floorplan(const Subject& subject, Findings& findings);
void check_releases(const Subject& subject, Findings& findings);

// Of a placed chip.
void check_placement(const Subject& subject, Findings& findings);
void check_crossings(const Subject& subject, Findings& findings);
void check_planned_balance(const Subject& subject, Findings& findings);
void check_room(const Subject& subject, Findings& findings);
void check_planned_arrivals(const Subject& subject, Findings& findings);

/// Each port's pitch to the others, up to a limit on the faults.
void check_port_pitch(const Subject& subject, Findings& findings);

// Of a routed chip. The first is part of its structure.
void check_continuity(const Netlist& chip, Findings& findings);
void check_routes(const Subject& subject, Findings& findings);
void check_clearances(const Subject& subject, Findings& findings);
void check_flows(const Subject& subject, Findings& findings);

}  // namespace netlist
