// The frame in which a chip is laid out, and the refusals when it does not fit.
#include "netlist/route/router.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "netlist/model/topology.h"
#include "netlist/route.h"
#include "netlist/route/least_area.h"
#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// Micrometres. A punch that is aimed by eye misses by up to about half of this.
constexpr Length punch_clearance = 1000;
/// A substrate has room to spare if it is so many times the chip's estimated area.
constexpr double room_to_spare = 2.5;
/// A refusal that has no layout to go by names a size of so many times that area.
constexpr double ample_room = 2.5;
/// A floorplan that has just failed is too small, so each side of that size is this much longer.
constexpr double floorplan_growth = 1.5;

bool keeps_limits(const Technology& technology, Point size) {
  return size.x <= technology.max_width.value_or(size.x) &&
         size.y <= technology.max_height.value_or(size.y);
}

/// With the margin around a drawing of this size, and the longer side first.
Point least_outline(const Technology& technology, Point drawn) {
  const auto [shorter, longer] = std::minmax(drawn.x, drawn.y);
  return {longer + 2 * technology.margin, shorter + 2 * technology.margin};
}

/// The substrate's size, or else the least; turned if only that keeps `max_width` and `max_height`.
/// Nothing if the drawing does not fit either way round.
std::optional<Point> outline_for(const Technology& technology, Point drawn) {
  Point size = least_outline(technology, drawn);
  if (const auto substrate = substrate_area(technology)) {
    if (!substrate->has_room_for(drawn.x, drawn.y)) return std::nullopt;
    size = {substrate->width, substrate->height};
  }
  if (!keeps_limits(technology, size)) std::swap(size.x, size.y);
  return keeps_limits(technology, size) ? std::optional(size) : std::nullopt;
}

Point drawn_size(const Job& job, const Layout& layout) {
  return job.tiles.drawn_size(layout.bounds.width(), layout.bounds.height());
}

bool draw_if_it_fits(Netlist& chip, const Job& job, const std::optional<Layout>& layout) {
  if (!layout) return false;
  const std::optional<Point> outline = outline_for(job.technology, drawn_size(job, *layout));
  if (outline) draw(chip, *outline, job, *layout);
  return outline.has_value();
}

[[noreturn]] void give_up(const Job& job, const mixgraph::Control& control) {
  if (control.stopped()) throw RoutingStopped();
  throw Unroutable("", fmt::format("no layout was found for the chip's {} mixers; split the job "
                                   "among several chips, or use --minimize area",
                                   job.graph.mixers()));
}

[[noreturn]] void refuse_size(const Technology& technology, Point drawn) {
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

/// Names a size with room enough, since no layout is at hand.
[[noreturn]] void refuse_room(const Job& job, const std::string& cause) {
  const Technology& technology = job.technology;
  const Block frame = frame_of(ample_room * estimated_cells(job.graph, job.tiles), {});
  Point needs = Floor(technology, job.tiles, GridCell{frame.width(), frame.height()}).frame.size;
  if (const auto exact = exact_size(technology); exact && needs_floor(technology)) {
    // Places and keep-outs stay where they are.
    const Point grown = nearest_point(vec_of({(*exact)[0], (*exact)[1]}) * floorplan_growth);
    needs = {std::max(needs.x, grown.x), std::max(needs.y, grown.y)};
  }
  const char* key = technology.substrate   ? "substrate"
                    : technology.max_width ? "max_width"
                                           : "max_height";
  throw DoesNotFit(fmt::format("chip.{}", key),
                   fmt::format("{}; give it about {} x {} um as 'max_width' and 'max_height'{}, "
                               "or use smaller parts or a smaller job",
                               cause, needs.x, needs.y,
                               technology.substrate ? " in place of the 'substrate'" : ""),
                   needs);
}

void require_least_area(const Netlist& chip, const Job& job) {
  const auto size = exact_size(job.technology);
  if (!size) return;
  const auto [width, height] = *size;
  // The outermost ports keep their pitch on one side only.
  const Length beyond = std::max<Length>(0, job.technology.port_pitch - 2 * job.technology.margin);
  const double least = least_area_of(chip, job.tiles);
  if (least <= area_of({width + beyond, height + beyond}) / 1e6) return;
  refuse_room(
      job,
      fmt::format("the routed chip does not fit: its parts and channels alone need about {:.0f} "
                  "mm2, and it has {:.0f}",
                  least, area_of({width, height}) / 1e6));
}

void draw_to_floorplan(Netlist& chip, Job job, const mixgraph::Control& control) {
  const Technology& technology = job.technology;
  if (technology.substrate || !technology.port_places.empty() || !technology.keep_outs.empty()) {
    const auto [width, height] = exact_size(technology).value();
    job.floor.emplace(technology, job.tiles, Point{width, height});
    job.rules = port_rules(chip, job.graph, job.tiles, *job.floor);
  } else if (technology.max_width || technology.max_height) {
    job.fits = [&](int across, int down) {
      return keeps_limits(technology,
                          Floor(technology, job.tiles, GridCell{across, down}).frame.size);
    };
  }
  if (const std::optional<Layout> layout = best_layout(job, control)) {
    return draw(chip, layout->frame.value().size, job, *layout);
  }
  if (control.stopped() || (!job.floor && !job.fits)) give_up(job, control);
  const bool may_need_vias = technology.layers == 1 && !job.rules.empty();
  refuse_room(job, fmt::format("no layout was found that keeps the floorplan; ease the floorplan{}",
                               may_need_vias ? ", allow 2 'layers'" : ""));
}

/// On a substrate with room to spare, a small chip's channels keep further from the holes.
bool draw_spread_out(Netlist& chip, const Job& job, const mixgraph::Control& control) {
  Technology roomy = job.technology;
  const std::optional<SubstrateArea> substrate = substrate_area(roomy);
  if (!substrate || roomy.port_clearance || roomy.channel_spacing >= punch_clearance ||
      job.graph.mixers() > most_coarse_mixers || control.stopped()) {
    return false;
  }
  roomy.port_clearance = punch_clearance;
  const Tiles tiles = tiles_for(roomy);
  const Job spread = {job.graph, tiles, roomy, job.crossing};
  return room_to_spare * estimated_cells(job.graph, tiles) * area_of({tiles.pitch, tiles.pitch}) <=
             area_of({substrate->width, substrate->height}) &&
         draw_if_it_fits(chip, spread, best_layout(spread, control));
}

}  // namespace

void draw_best(Netlist& chip, Job job, const mixgraph::Control& control) {
  require_least_area(chip, job);
  if (needs_floor(job.technology)) return draw_to_floorplan(chip, job, control);
  if (draw_spread_out(chip, job, control)) return;
  // A refusal names the size of a layout that knows no limit, so that it is found again.
  const std::optional<Layout> unlimited = best_layout(job, control);
  if (!unlimited) give_up(job, control);
  if (draw_if_it_fits(chip, job, unlimited)) return;
  job.fits = [&](int across, int down) {
    return outline_for(job.technology, job.tiles.drawn_size(across, down)).has_value();
  };
  if (draw_if_it_fits(chip, job, best_layout(job, control))) return;
  if (control.stopped()) give_up(job, control);
  refuse_size(job.technology, drawn_size(job, *unlimited));
}

double least_area_of(const Netlist& chip, const Tiles& tiles) {
  return LeastArea(chip.technology(), tiles).square_mm(graph_of(chip, topology_of(chip)));
}

}  // namespace netlist::routing
