#include "netlist/route/routers.h"

#include <algorithm>

#include "netlist/route.h"
#include "netlist/route/draw/draw.h"
#include "netlist/route/model/balance.h"
#include "netlist/route/start/subchips.h"

namespace netlist::routing {
namespace {

/// Connected mixers. Past this the annealer is slower than the framed router, and its chips larger.
constexpr std::size_t most_annealed_mixers = 64;
/// An annealed chip that is looser than this is routed in a frame too, unless it has so few mixers
/// that margins and ports make it so.
constexpr double too_loose = 2.2;
constexpr std::size_t fewest_framed_mixers = 16;
/// Vias are punched by hand, so a framed chip wins only with this share of the area or less.
constexpr double worth_vias = 0.75;

/// Micrometres. A punch that is aimed by eye misses by up to about half of this.
constexpr Length punch_clearance = 1000;
/// A substrate has room to spare if it is so many times the chip's least area.
constexpr double room_to_spare = 2.5;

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
        tiles_(tiles_for(technology_)),
        is_large_(std::ranges::any_of(subchips_of(graph, 1), [](const Subchip& part) {
          return part.graph.mixers() > most_annealed_mixers;
        })) {}

  [[nodiscard]] Routing choose() const {
    Technology unpunched = technology_;
    unpunched.port_clearance.reset();
    if (has_floorplan(unpunched)) return to_floorplan();
    if (is_large_ && technology_.layers > 1) {
      if (std::optional<Routing> routing = framed_to_fit()) return *std::move(routing);
    }
    if (std::optional<Routing> routing = spread_out()) return *std::move(routing);
    return annealed_to_fit();
  }

 private:
  [[nodiscard]] std::optional<Routing> framed(bool is_limited) const {
    const Tiles tiles = is_large_ ? tiles_for(technology_, Grain::fine) : tiles_;
    std::optional<Layout> layout = framed_layout(chip_, graph_, tiles, is_limited, control_);
    if (!layout) return std::nullopt;
    const Point size = layout->frame->size;
    return Routing{tiles, *std::move(layout), size};
  }

  [[nodiscard]] Routing to_floorplan() const {
    if (std::optional<Routing> routing = framed(true)) return *std::move(routing);
    const auto exact = exact_size(technology_);
    throw DoesNotFit(technology_.substrate ? "chip.substrate" : "chip.layers",
                     "no layout was found that keeps the floorplan; give the chip more room, ease "
                     "the floorplan, allow 2 'layers', or use --effort max or --minimize area",
                     exact ? Point{(*exact)[0], (*exact)[1]} : Point());
  }

  [[nodiscard]] Point drawn_size(const Routing& routing) const {
    if (routing.layout.frame) {
      return {routing.size.x - 2 * technology_.margin, routing.size.y - 2 * technology_.margin};
    }
    const Block bounds = routing.tiles.bounds(graph_, routing.layout);
    return routing.tiles.drawn_size(bounds.width(), bounds.height());
  }

  /// Gives it the size that the technology asks for. False if it does not fit.
  bool set_outline(Routing& routing) const {
    const std::optional<Point> outline = outline_for(technology_, drawn_size(routing));
    if (!outline) return false;
    if (std::optional<Layout::Frame>& frame = routing.layout.frame) {
      if (!technology_.substrate && outline->x == frame->size.y && outline->y == frame->size.x) {
        return frame->size.x <= technology_.max_width.value_or(frame->size.x) &&
               frame->size.y <= technology_.max_height.value_or(frame->size.y);
      }
      frame->origin.x += (outline->x - frame->size.x) / 2;
      frame->origin.y += (outline->y - frame->size.y) / 2;
      frame->size = *outline;
    }
    routing.size = *outline;
    return true;
  }

  /// A refusal names the size of a layout that knows no limit, so that it is found again.
  [[nodiscard]] std::optional<Routing> framed_to_fit() const {
    std::optional<Routing> routing = framed(false);
    if (!routing || set_outline(*routing)) return routing;
    std::optional<Routing> fitting = framed(true);
    if (!fitting) refuse_size(technology_, drawn_size(*routing));
    return fitting;
  }

  /// On a substrate with room to spare, channels keep further from the holes.
  [[nodiscard]] std::optional<Routing> spread_out() const {
    const std::optional<SubstrateArea> substrate = substrate_area(technology_);
    if (!substrate || technology_.port_clearance ||
        technology_.channel_spacing >= punch_clearance) {
      return std::nullopt;
    }
    Technology roomy = technology_;
    roomy.port_clearance = punch_clearance;
    const Tiles tiles = tiles_for(roomy);
    if (room_to_spare * estimated_cells(graph_, tiles) * area_of({tiles.pitch, tiles.pitch}) >
        area_of({substrate->width, substrate->height})) {
      return std::nullopt;
    }
    Routing routing = {tiles, smallest_layout(graph_, tiles, crossing_, control_), {}};
    return set_outline(routing) ? std::optional(std::move(routing)) : std::nullopt;
  }

  [[nodiscard]] Routing annealed_to_fit() const {
    Routing routing = {tiles_, smallest_layout(graph_, tiles_, crossing_, control_), {}};
    if (!is_large_ && technology_.layers > 1 && graph_.mixers() >= fewest_framed_mixers &&
        !control_.stopped() && looseness_of(routing, graph_) > too_loose) {
      std::optional<Routing> other = framed(false);
      if (other && area_of(drawn_size(*other)) <= worth_vias * area_of(drawn_size(routing))) {
        routing = *std::move(other);
      }
    }
    if (set_outline(routing)) return routing;
    const auto fit = [&](int across, int down) {
      return outline_for(technology_, tiles_.drawn_size(across, down)).has_value();
    };
    std::optional<Layout> fitting = fitting_layout(graph_, tiles_, crossing_, fit, control_);
    if (!fitting) refuse_size(technology_, drawn_size(routing));
    routing = {tiles_, *std::move(fitting), {}};
    set_outline(routing);
    return routing;
  }

  const Netlist& chip_;
  const Technology& technology_;
  const NetGraph& graph_;
  const std::vector<bool>& crossing_;
  const mixgraph::Control& control_;
  Tiles tiles_;
  bool is_large_;
};

}  // namespace

Routing best_routing(const Netlist& chip, const NetGraph& graph, const std::vector<bool>& crossing,
                     const mixgraph::Control& control) {
  return Chooser(chip, graph, crossing, control).choose();
}

double looseness_of(const Routing& routing, const NetGraph& graph) {
  const auto& [tiles, layout, size] = routing;
  const double cells = layout.frame ? area_of(size) / area_of({tiles.pitch, tiles.pitch})
                                    : static_cast<double>(tiles.bounds(graph, layout).area());
  return cells / estimated_cells(graph, tiles);
}

}  // namespace netlist::routing
