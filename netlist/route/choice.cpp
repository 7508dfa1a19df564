#include "netlist/route/choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "netlist/model/topology.h"
#include "netlist/route.h"
#include "netlist/route/draw/draw.h"
#include "netlist/route/least_area.h"
#include "netlist/route/model/balance.h"
#include "netlist/route/plan.h"

namespace netlist::routing {
namespace {

/// Past so many mixers, meanders and not ports decide the area, so a fine grid pays.
constexpr std::size_t most_coarse_mixers = 64;
/// Micrometres. A punch that is aimed by eye misses by up to about half of this.
constexpr Length punch_clearance = 1000;
/// A substrate has room to spare if it is so many times the chip's estimated area.
constexpr double room_to_spare = 2.5;
/// A refusal that has no layout to go by names a size of so many times that area.
constexpr double ample_room = 2.5;

double area_of(Point size) { return static_cast<double>(size.x) * static_cast<double>(size.y); }

class Chooser {
 public:
  Chooser(const Netlist& chip, const NetGraph& graph, const std::vector<bool>& crossing,
          const mixgraph::Control& control)
      : chip_(chip),
        technology_(chip.technology()),
        graph_(graph),
        crossing_(crossing),
        control_(control),
        tiles_(tiles_for(technology_, grain())) {
    if (technology_.port_grid) tiles_ = with_loose_ports(tiles_);
  }

  [[nodiscard]] Routing choose() const {
    require_least_area();
    if (needs_floor(technology_)) return to_floorplan();
    if (std::optional<Routing> routing = spread_out()) return *std::move(routing);
    // A refusal names the size of a layout that knows no limit, so that it is found again.
    std::optional<Layout> layout = best_layout({graph_, tiles_, technology_}, crossing_, control_);
    if (!layout) give_up();
    if (std::optional<Routing> routing = outlined(tiles_, *layout)) return *std::move(routing);
    const auto fits = [&](int across, int down) {
      return outline_for(technology_, tiles_.drawn_size(across, down)).has_value();
    };
    const auto fitting =
        best_layout({graph_, tiles_, technology_, {}, {}, fits}, crossing_, control_);
    if (!fitting && control_.stopped()) give_up();
    if (!fitting) refuse_size(technology_, drawn_size(tiles_, *layout));
    return outlined(tiles_, *fitting).value();
  }

 private:
  [[nodiscard]] Grain grain() const {
    return graph_.mixers() > most_coarse_mixers ? Grain::fine : Grain::coarse;
  }

  [[nodiscard]] Point drawn_size(const Tiles& tiles, const Layout& layout) const {
    const Block bounds = tiles.bounds(graph_, layout);
    return tiles.drawn_size(bounds.width(), bounds.height());
  }

  /// With the size that the technology asks for. Nothing if it does not fit.
  [[nodiscard]] std::optional<Routing> outlined(const Tiles& tiles, const Layout& layout) const {
    const std::optional<Point> outline = outline_for(technology_, drawn_size(tiles, layout));
    return outline ? std::optional(Routing{tiles, layout, *outline}) : std::nullopt;
  }

  [[noreturn]] void give_up() const {
    if (control_.stopped()) throw RoutingStopped();
    throw Unroutable("", fmt::format("no layout was found for the chip's {} mixers; split the job "
                                     "among several chips, or use --minimize area",
                                     graph_.mixers()));
  }

  /// Names a size with room enough, since no layout is at hand.
  [[noreturn]] void refuse_room(const std::string& cause) const {
    const Block frame = frame_of(ample_room * estimated_cells(graph_, tiles_), {});
    Point needs = Floor(technology_, tiles_, GridCell{frame.width(), frame.height()}).frame.size;
    if (const auto exact = exact_size(technology_); exact && needs_floor(technology_)) {
      // Places and keep-outs stay where they are, and what has just failed is too small.
      needs = {std::max(needs.x, (*exact)[0] * 3 / 2), std::max(needs.y, (*exact)[1] * 3 / 2)};
    }
    const char* key = technology_.substrate   ? "substrate"
                      : technology_.max_width ? "max_width"
                                              : "max_height";
    throw DoesNotFit(fmt::format("chip.{}", key),
                     fmt::format("{}; give it about {} x {} um as 'max_width' and 'max_height'{}, "
                                 "or use smaller parts or a smaller job",
                                 cause, needs.x, needs.y,
                                 technology_.substrate ? " in place of the 'substrate'" : ""),
                     needs);
  }

  void require_least_area() const {
    const auto size = exact_size(technology_);
    if (!size) return;
    const double has = area_of({(*size)[0], (*size)[1]}) / 1e6;
    // The outermost ports keep their pitch on one side only.
    const Length beyond = std::max<Length>(0, technology_.port_pitch - 2 * technology_.margin);
    const double least = least_area_of(chip_);
    if (least <= area_of({(*size)[0] + beyond, (*size)[1] + beyond}) / 1e6) return;
    refuse_room(
        fmt::format("the routed chip does not fit: its parts and channels alone need about {:.0f} "
                    "mm2, and it has {:.0f}",
                    least, has));
  }

  [[nodiscard]] Routing to_floorplan() const {
    Job job = {graph_, tiles_, technology_};
    const auto size = exact_size(technology_);
    if (technology_.substrate || !technology_.port_places.empty() ||
        !technology_.keep_outs.empty()) {
      job.floor.emplace(technology_, tiles_, Point{size.value()[0], size.value()[1]});
      job.rules = port_rules(chip_, graph_, tiles_, *job.floor);
    } else if (technology_.max_width || technology_.max_height) {
      job.fits = [&](int across, int down) {
        const Point needs = Floor(technology_, tiles_, GridCell{across, down}).frame.size;
        return needs.x <= technology_.max_width.value_or(needs.x) &&
               needs.y <= technology_.max_height.value_or(needs.y);
      };
    }
    if (const std::optional<Layout> layout = best_layout(job, crossing_, control_)) {
      return {tiles_, *layout, layout->frame.value().size};
    }
    if (control_.stopped() || (!job.floor && !job.fits)) give_up();
    const bool may_need_vias = technology_.layers == 1 && !job.rules.empty();
    refuse_room(fmt::format("no layout was found that keeps the floorplan; ease the floorplan{}",
                            may_need_vias ? ", allow 2 'layers'" : ""));
  }

  /// On a substrate with room to spare, a small chip's channels keep further from the holes.
  [[nodiscard]] std::optional<Routing> spread_out() const {
    const std::optional<SubstrateArea> substrate = substrate_area(technology_);
    if (!substrate || technology_.port_clearance ||
        technology_.channel_spacing >= punch_clearance || grain() == Grain::fine ||
        control_.stopped()) {
      return std::nullopt;
    }
    Technology roomy = technology_;
    roomy.port_clearance = punch_clearance;
    const Tiles tiles = tiles_for(roomy);
    if (room_to_spare * estimated_cells(graph_, tiles) * area_of({tiles.pitch, tiles.pitch}) >
        area_of({substrate->width, substrate->height})) {
      return std::nullopt;
    }
    const std::optional<Layout> layout = best_layout({graph_, tiles, roomy}, crossing_, control_);
    return layout ? outlined(tiles, *layout) : std::nullopt;
  }

  const Netlist& chip_;
  const Technology& technology_;
  const NetGraph& graph_;
  const std::vector<bool>& crossing_;
  const mixgraph::Control& control_;
  Tiles tiles_;
};

}  // namespace

Routing best_routing(const Netlist& chip, const NetGraph& graph, const std::vector<bool>& crossing,
                     const mixgraph::Control& control) {
  return Chooser(chip, graph, crossing, control).choose();
}

double least_area_of(const Netlist& chip) {
  return LeastArea(chip.technology()).square_mm(graph_of(chip, topology_of(chip)));
}

}  // namespace netlist::routing
