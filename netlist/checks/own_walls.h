// The walls that a duct must keep to itself: between its turns, and around its vias and wells.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "netlist/checks/strokes.h"

namespace netlist::checks {

/// A pitch is a width and a wall. Two places of one stretch that lie two pitches apart along it
/// must be a pitch apart. Returns where the strips `a` and, later on the duct, `b` are not.
std::optional<Vec> crowded_turn(const Drawing& drawing, const Stroke& a, const Stroke& b);

/// A quick test of two strokes of one duct and layer, with `a` the earlier. If no two pass it,
/// `thin_wall` finds nothing.
bool may_pinch(const Drawing& drawing, const Stroke& a, const Stroke& b);

/// Fills every gap narrower than `wall` among those of `strokes` that are on `layer`, as a process
/// that cannot make such a wall would. That may only round inner corners. Returns a place where it
/// closes a loop, joins two stretches or fills a longer sliver.
std::optional<Vec> thin_wall(std::span<const Stroke> strokes, std::uint8_t layer, double wall);

}  // namespace netlist::checks
