// A chip's totals: its channels, one cycle, and the whole run.
#pragma once

#include <cstddef>

#include "netlist/netlist.h"

namespace netlist {

struct Totals {
  Length channel_um = 0;
  std::size_t layer_one_channels = 0;
  std::size_t vias = 0;
  /// One cycle, from the start until its last droplet arrives. On a routed chip, at solved flows.
  Rational run_ms;
  /// All cycles. They overlap, each starting `period_ms` after the one before.
  Rational total_ms;
  /// What each dispenser's pump gives, droplets included.
  Rational pump_ul_per_min;
  /// The carrier that fills the chip once and keeps every pump running for `total_ms`.
  Rational carrier_ul;
};

/// The wiring must be sound, and routes must be whole.
Totals totals_of(const Netlist& chip);

/// Of a chip's run on its board, without its stops.
inline Rational run_ms(const Netlist& chip) {
  return chip.board->frame_ms * chip.run->frames.size();
}

}  // namespace netlist
