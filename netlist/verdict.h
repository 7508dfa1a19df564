// Whether a chip holds its tolerances on the device. docs/verdict.md says what that rests on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// From the best to the worst.
enum class Grade : std::uint8_t {
  unjudged,  ///< There is no tolerance to hold.
  proved,    ///< It holds at every choice of the device's errors.
  likely,    ///< It holds on 99 of 100 sampled devices.
  fails,     ///< Neither; or it fails in a simulated run.
};

std::string_view name_of(Grade grade);

struct Verdict {
  Grade grade = Grade::unjudged;
  /// One sentence without its full stop, and then those behind it.
  std::string headline;
  std::string detail;
  /// For a chip that fails: sentences on what to change, and a tolerance that holds, as a fraction.
  std::vector<std::string> advice = {};
  std::optional<Rational> holding_tolerance = std::nullopt;

  [[nodiscard]] std::optional<bool> holds() const {
    return grade == Grade::unjudged ? std::nullopt : std::optional(grade != Grade::fails);
  }
};

/// It takes a few seconds for a large routed chip. Throws `std::invalid_argument` unless the chip
/// is well formed.
Verdict verdict_on(const Netlist& chip);

}  // namespace netlist
