// The checks behind netlist/verify.h. They share no logic with the placer or the router.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "netlist/core/wiring.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// Collects what the checks find.
class Findings {
 public:
  /// `assumed` are the keys of the technology that the chip was not made by.
  explicit Findings(std::span<const std::string> assumed = {}) : assumed_(assumed) {}

  void fault(std::string_view rule, std::string message);
  void fault(std::string_view rule, const Component& part, std::string message);
  void fault(std::string_view rule, const Channel& channel, std::string message);
  void fault(std::string_view rule, const std::string& id, Point place, std::string message);
  void notice(std::string sentence) { verdict.notices.push_back(std::move(sentence)); }

  /// Runs `check`, which rests on these keys. If one was only assumed, its faults become a notice.
  template <class Check>
  void resting_on(std::initializer_list<std::string_view> keys, const Check& check) {
    const std::size_t before = verdict.faults.size();
    check();
    excuse(keys, before);
  }

  [[nodiscard]] bool is_clean() const { return verdict.faults.empty(); }

  Verdict verdict;

 private:
  void excuse(std::initializer_list<std::string_view> keys, std::size_t first);

  std::span<const std::string> assumed_;
};

/// A well-formed chip, with what every check of one needs.
struct Subject {
  explicit Subject(const Netlist& netlist)
      : chip(netlist), wiring(wiring_of(netlist)), technology(with_defaults(netlist.technology)) {}

  const Netlist& chip;
  Wiring wiring;
  Technology technology;
};

/// What `validate` refuses. The netlist may be broken in any way.
Faults structure_faults(const Netlist& chip);

/// The widest that a channel may be: a wider one would not be filled by its `droplets`.
double max_channel_width(const Technology& technology, int droplets);

// These three are the structure, and each needs those before it to pass.
void check_technology(const Technology& technology, Findings& findings);
void check_wiring(const Netlist& chip, Findings& findings);
void check_continuity(const Netlist& chip, Findings& findings);

// Of any chip.
void check_contents(const Subject& subject, Findings& findings);
void check_counts(const Subject& subject, Findings& findings);
void check_fit(const Subject& subject, Findings& findings);
void check_layers(const Subject& subject, Findings& findings);
void check_releases(const Subject& subject, Findings& findings);

// Of a placed chip.
void check_placement(const Subject& subject, Findings& findings);
void check_planned_arrivals(const Subject& subject, Findings& findings);

// Of a routed chip.
void check_routes(const Subject& subject, Findings& findings);
void check_clearances(const Subject& subject, Findings& findings);
void check_floorplan(const Subject& subject, Findings& findings);
void check_flows(const Subject& subject, Findings& findings);

}  // namespace netlist
