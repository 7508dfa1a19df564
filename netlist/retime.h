// Balances a chip, and makes its droplets meet, after a router has changed a chip.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

struct Lengthened {
  std::uint32_t channel = 0;
  Length added = 0;
  /// Its width before, which is mostly its width now.
  Length old_width = 0;
};

/// `what()` says why in a sentence.
class CannotRetime : public std::runtime_error {
 public:
  CannotRetime(const std::string& reason, Faults faults)
      : std::runtime_error(reason), faults_(std::move(faults)) {}

  /// Those that would remain.
  [[nodiscard]] const Faults& faults() const { return faults_; }

 private:
  Faults faults_;
};

/// On a placed chip, lengthens channels until it is balanced, and sets the release times. It
/// shortens none, and changes a width only where lengths cannot keep both time and pressure. It
/// returns the channels that changed, in order. On a routed chip the routes are the truth, so it
/// sets only release times and pressures. A chip that is balanced and in time is left as it is.
///
/// Throws `CannotRetime`, and leaves the chip as it was, if droplets cannot be made to meet so, or
/// a routed chip breaks another rule. The chip must pass `validate`.
std::vector<Lengthened> retime(Netlist& chip);

}  // namespace netlist
