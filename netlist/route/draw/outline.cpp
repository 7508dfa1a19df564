#include "netlist/route/draw/draw.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/route.h"

namespace netlist::routing {

Point least_outline(const Technology& technology, Point drawn) {
  const auto [shorter, longer] = std::minmax(drawn.x, drawn.y);
  return {longer + 2 * technology.margin, shorter + 2 * technology.margin};
}

std::optional<Point> outline_for(const Technology& technology, Point drawn) {
  Point size = least_outline(technology, drawn);
  if (const auto substrate = substrate_area(technology)) {
    if (!substrate->has_room_for(drawn.x, drawn.y)) return std::nullopt;
    size = {substrate->width, substrate->height};
  }
  for (const Point turned : {size, Point{size.y, size.x}}) {
    if (turned.x <= technology.max_width.value_or(turned.x) &&
        turned.y <= technology.max_height.value_or(turned.y)) {
      return turned;
    }
  }
  return std::nullopt;
}

void refuse_size(const Technology& technology, Point drawn) {
  Point needs = least_outline(technology, drawn);
  if (technology.substrate) {
    throw DoesNotFit("chip.substrate",
                     fmt::format("the routed chip does not fit a {}: it needs {} x {} um; choose a "
                                 "larger 'substrate', or use smaller parts or a smaller job",
                                 name_of(*technology.substrate), needs.x, needs.y),
                     needs);
  }
  if (technology.max_width && *technology.max_width < technology.max_height.value_or(needs.x + 1)) {
    std::swap(needs.x, needs.y);
  }
  const bool too_wide = needs.x > technology.max_width.value_or(needs.x);
  const bool too_high = needs.y > technology.max_height.value_or(needs.y);
  const char* key = too_wide ? "max_width" : "max_height";
  throw DoesNotFit(
      fmt::format("chip.{}", key),
      fmt::format("the routed chip does not fit: it needs {} x {} um; raise '{}'{}, or "
                  "use smaller parts or a smaller job",
                  needs.x, needs.y, key, too_wide && too_high ? " and 'max_height'" : ""),
      needs);
}

}  // namespace netlist::routing
