// From a balanced layout on the grid to the netlist's micrometres.
#include "netlist/route/router.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <stdexcept>
#include <utility>
#include <vector>

#include "netlist/model/cells.h"
#include "netlist/model/topology.h"
#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// `length` from `from` toward `to`.
Point toward(Point from, Point to, Length length) {
  return nearest_point(vec_of(from) +
                       (vec_of(to) - vec_of(from)).unit() * static_cast<double>(length));
}

/// The router's own measure of a piece, in which each corner saves what its arc does.
double length_of(const Piece& piece) {
  double length = 0;
  Vec last;
  for (std::size_t i = 1; i < piece.points.size(); ++i) {
    const Vec way = vec_of(piece.points[i]) - vec_of(piece.points[i - 1]);
    length += way.length() - (i > 1 ? corner_saving(piece.radius, last, way) : 0);
    last = way;
  }
  return length;
}

Point heading_of(Point from, Point to) { return {sign(to.x - from.x), sign(to.y - from.y)}; }

Box box_between(Point a, Point b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x), std::abs(a.y - b.y)};
}

void reverse(Path& path) {
  std::ranges::reverse(path);
  for (Piece& piece : path) std::ranges::reverse(piece.points);
}

/// Gives the start of a path another width.
void trim_start(Path& path, const Trimmer& trimmer) {
  if (trimmer.length == 0) return;
  std::vector<Point>& points = path[0].points;
  const Point start = std::exchange(points[0], toward(points[0], points[1], trimmer.length));
  const Piece piece = {path[0].layer, trimmer.width, (trimmer.width + 1) / 2, {start, points[0]}};
  path.insert(path.begin(), piece);
}

/// The first corner of the deepest half turn that is one cell wide and at least two deep.
std::size_t deepest_turn(const std::vector<GridCell>& corners, int via_reach) {
  const auto step = [&](std::size_t i) {
    return GridCell{corners[i + 1].x - corners[i].x, corners[i + 1].y - corners[i].y};
  };
  const auto free_length = [&](std::size_t i, std::size_t beyond) {
    const bool ends_in_via = beyond < corners.size() && corners[beyond].layer != corners[i].layer;
    return std::abs(step(i).x + step(i).y) - (ends_in_via ? via_reach : 0);
  };
  std::size_t found = 0;
  for (int deepest = 1, steps = 0, i = 1; i + 2 < std::ssize(corners); ++i) {
    steps += distance(corners[i - 1], corners[i]);
    const GridCell in = step(i - 1);
    const GridCell out = step(i + 1);
    const int depth = std::min({free_length(i - 1, i - 2), free_length(i + 1, i + 3), steps});
    if (std::abs(step(i).x + step(i).y) != 1 || in.x * out.x + in.y * out.y >= 0) continue;
    if (depth <= deepest) continue;
    deepest = depth;
    found = i;
  }
  if (found == 0) throw std::logic_error("a meander has no turn to draw back");
  return found;
}

class ChipDrawer {
 public:
  ChipDrawer(const Job& job, const Layout& layout, Netlist& chip)
      : graph_(job.graph), tiles_(job.tiles), layout_(layout), chip_(chip), routed_(chip.routed()) {
    routed_.footprints.resize(chip.components.size());
    routed_.paths.resize(chip.components.size());
    routed_.pressures_pa.resize(chip.components.size());
    routed_.tracks.resize(chip.channels.size());
    routed_.routes.resize(chip.channels.size());
    if (const auto& frame = layout.frame) {
      middle_ = frame->size / 2 - frame->origin;
    } else {
      const int lean = sign(layout.bounds.width() - layout.bounds.height());
      middle_ = tiles_.centre(layout.bounds);
      whole_.quarter_turns = lean * sign(routed_.size.x - routed_.size.y) < 0 ? 1 : 0;
    }
  }

  void run() {
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      tiles_.cell ? draw_cell(mixer, *tiles_.cell) : draw_mixer(mixer);
    }
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) draw_channel(net);
  }

 private:
  /// A point near a cell of the layout, on the chip.
  [[nodiscard]] Point at(GridCell cell, Point offset = {}) const {
    return whole_.turn(Point{cell.x, cell.y} * tiles_.pitch + offset - middle_) + routed_.size / 2;
  }

  [[nodiscard]] Point in_tile(std::uint32_t mixer, Point point) const {
    return at(layout_.poses[mixer].origin, layout_.poses[mixer].turn(point));
  }

  void draw_cell(std::uint32_t mixer, const CellTile& cell) {
    Footprint& part = routed_.footprints[graph_.components[mixer]];
    const auto& [x, y, width, height] = cell.box;
    part.box = box_between(in_tile(mixer, {x, y}), in_tile(mixer, {x + width, y + height}));
    for (const CellTile::Lead& lead : cell.leads) {
      part.ports.at(lead.port) = in_tile(mixer, lead.points.back());
    }
  }

  /// Draws a route that ends in a cell's junction on to its port, and takes `surplus` off it.
  void draw_lead(Path& path, std::uint32_t mixer, int pin, Length width, double surplus) {
    const CellTile& cell = tiles_.cell.value();
    CellTile::Lead lead = cell.leads.at(pin);
    std::vector<Point>& points = path.back().points;
    if (lead.slide != 0) {
      const Point at_pin = at(layout_.poses[mixer].at(tiles_.pin(pin)));
      points.pop_back();
      // A route that turned at the pin now runs straight on, and any other now turns there.
      const bool turned = points.back() == at_pin;
      turned ? points.pop_back() : points.push_back(at_pin);
      const Length out = std::llround((turned ? 0 : tiles_.bend_saving()) - surplus / 2);
      for (const std::size_t tip : {2, 3}) lead.points[tip].x += lead.slide * out;
    }
    points.push_back(in_tile(mixer, lead.points[0]));
    Path rest = {{0, width, cell.radius, {}}};
    for (const Point point : lead.points | std::views::reverse) {
      rest[0].points.push_back(in_tile(mixer, point));
    }
    if (pin >= 2) trim_start(rest, tiles_.body.trimmer);
    reverse(rest);
    path.insert(path.end(), rest.begin(), rest.end());
  }

  /// The end of a net whose lead takes up its surplus, if it has one that slides.
  [[nodiscard]] std::optional<std::size_t> sliding_end(std::uint32_t net) const {
    for (const std::size_t end : {0U, 1U}) {
      if (tiles_.cell && graph_.nets[net].mixers[end] != none &&
          tiles_.cell->leads.at(layout_.routes[net].pins[end]).slide != 0) {
        return end;
      }
    }
    return std::nullopt;
  }

  void draw_mixer(std::uint32_t mixer) {
    const Body& body = tiles_.body;
    const Length pitch = tiles_.pitch;
    const auto local = [&](Length x, Length y) { return in_tile(mixer, {x, y}); };
    const Length across = (body.columns - 1) * pitch - 2 * body.inset;
    const Length top = ((body.rows - 1) * pitch - body.run_length) / 2;
    const auto run_x = [&](int run) { return body.inset + across * run / (body.runs - 1); };
    Piece serpentine = {0, tiles_.widths.body, body.radius, {local(run_x(0), -pitch)}};
    for (int run = 1; run < body.runs; ++run) {
      const Length y = top + (run % 2 == 1 ? body.run_length : 0);
      serpentine.points.insert(serpentine.points.end(),
                               {local(run_x(run - 1), y), local(run_x(run), y)});
    }
    serpentine.points.push_back(local(run_x(body.runs - 1), body.rows * pitch));

    Footprint& part = routed_.footprints[graph_.components[mixer]];
    MixerPaths& paths = routed_.paths[graph_.components[mixer]];
    for (const NetEnd end : graph_.ends[mixer]) {
      const int pin = layout_.routes[end.net].pins[end.end];
      const GridCell junction = tiles_.junction(pin);
      const Point port = local((junction.x + tiles_.pin(pin).x) * pitch / 2, junction.y * pitch);
      const bool fed = graph_.nets[end.net].role == Role::feed;
      const Length width = fed ? tiles_.widths.feed : tiles_.widths.link;
      part.ports[pin] = port;
      if (pin < 2) paths.inlets[pin] = {{0, width, tiles_.radius, {port, serpentine.points[0]}}};
      if (pin >= 2) {
        paths.outlets[pin - 2] = {{0, width, tiles_.radius, {serpentine.points.back(), port}}};
      }
    }
    paths.body = {serpentine};
    // Two pieces join in a disc, which must not reach past the joint.
    const Length half = (tiles_.widths.body + 1) / 2;
    const Length lead = body.trimmer.length > 0 && body.trimmer.length < half ? half : 0;
    trim_start(paths.body, {body.trimmer.width, lead + body.trimmer.length});
    trim_start(paths.body, {tiles_.widths.body, lead});

    const Length arm = (tiles_.widths.link + 1) / 2;
    const Point a = local(-pitch / 2, -pitch - arm);
    const Point b = local(body.columns * pitch - pitch / 2, body.rows * pitch + arm);
    part.box = box_between(a, b);
  }

  [[nodiscard]] Length rim_of(std::uint32_t component) const {
    return chip_.components[component].kind == Kind::dispenser ? tiles_.inlet_rim
                                                               : tiles_.outlet_rim;
  }

  /// Places the well or cell whose channel ends at `rim`, on its way to `centre`.
  void draw_port(std::uint32_t component, Point rim, Point centre) {
    Footprint& part = routed_.footprints[component];
    if (const auto& cell = routed_.technology.cell(chip_.components[component].kind)) {
      for (const Orientation orientation : all_orientations) {
        const Footprint laid = instance_of(*cell, orientation);
        if (outward(laid.box, laid.ports[0]) != heading_of(centre, rim)) continue;
        part = instance_of(*cell, orientation, rim - laid.ports[0]);
        return;
      }
    }
    const Length radius = routed_.technology.port_radius;
    if (radius != rim_of(component)) centre = toward(rim, centre, radius);
    part.box = {centre.x - radius, centre.y - radius, 2 * radius, 2 * radius};
    part.ports[0] = rim;
  }

  /// The corners of a net's centre line from port to port, the way that its route runs.
  std::vector<Point> centre_line(std::uint32_t net, const std::array<End*, 2>& ends) {
    const Route& route = layout_.routes[net];
    std::vector<Point> points;
    points.reserve(route.corners.size());
    for (const GridCell corner : route.corners) points.push_back(at(corner));
    if (route.surplus > negligible_um && !sliding_end(net)) {
      const std::size_t tip = deepest_turn(route.corners, tiles_.via_reach);
      const Length back = std::llround(route.surplus / 2);
      points[tip] = toward(points[tip], points[tip - 1], back);
      points[tip + 1] = toward(points[tip + 1], points[tip + 2], back);
    }
    const std::array before = {points[1], points.end()[-2]};
    for (const std::size_t end : {0U, 1U}) {
      Point& point = end == 0 ? points.front() : points.back();
      const bool is_port = graph_.nets[net].mixers[end] == none;
      ends[end]->port = is_port ? 0 : route.pins[end];
      if (!is_port && tiles_.cell) {
        ends[end]->port = tiles_.cell->leads.at(route.pins[end]).port;
      } else if (!is_port) {
        point = routed_.footprints[ends[end]->component].ports[route.pins[end]];
      } else if (!route.ports[end]) {
        const Point centre =
            toward(point, before[end], -(tiles_.port_length - 1) * tiles_.pitch / 2);
        point = centre - heading_of(before[end], point) * rim_of(ends[end]->component);
        draw_port(ends[end]->component, point, centre);
      }
    }
    return points;
  }

  /// Draws a route on from its last cell to a port that is off the grid.
  void draw_tail(Path& path, std::uint32_t component, Point port) {
    std::vector<Point>& points = path.back().points;
    const Point heading = heading_of(points.end()[-2], points.back());
    const std::vector<Point> corners =
        tiles_.tail_corners(heading, points.back(), at({}, port), rim_of(component));
    draw_port(component, corners.back(), at({}, port));
    if (heading_of(points.back(), corners[0]) == heading) points.pop_back();
    points.insert(points.end(), corners.begin(), corners.end());
  }

  /// Cuts a centre line into pieces at its vias.
  [[nodiscard]] Path pieces_of(const std::vector<Point>& points,
                               const std::vector<GridCell>& corners, Length width,
                               const Trimmer& trimmer) const {
    Path route;
    for (std::size_t first = 0, last = 0; first < points.size(); first = ++last) {
      while (last + 1 < points.size() && corners[last + 1].layer == corners[first].layer) ++last;
      Path part = {{corners[first].layer,
                    width,
                    tiles_.radius,
                    {points.begin() + first, points.begin() + last + 1}}};
      if (first > 0) trim_start(part, trimmer);
      reverse(part);
      if (last + 1 < points.size()) trim_start(part, trimmer);
      reverse(part);
      route.insert(route.end(), part.begin(), part.end());
    }
    return route;
  }

  void draw_channel(std::uint32_t net) {
    Channel& channel = chip_.channels[net];
    const Role role = graph_.nets[net].role;
    const Widths& widths = tiles_.widths;
    const std::vector<GridCell>& corners = layout_.routes[net].corners;
    const bool keeps_time = graph_.nets[net].has_set_length();
    Path& route = routed_.routes[net];
    std::array ends = {&channel.from, &channel.to};
    if (role == Role::feed) std::swap(ends[0], ends[1]);
    const Length width = keeps_time ? widths.link : widths.feed;
    route = pieces_of(centre_line(net, ends), corners, width,
                      keeps_time ? tiles_.via_trimmer : Trimmer());
    for (const std::size_t end : {0, 1}) {
      reverse(route);
      if (const auto& port = layout_.routes[net].ports[end]) {
        draw_tail(route, ends[end]->component, *port);
      } else if (const std::uint32_t mixer = graph_.nets[net].mixers[end];
                 tiles_.cell && mixer != none) {
        draw_lead(route, mixer, layout_.routes[net].pins[end], width,
                  sliding_end(net) == end ? layout_.routes[net].surplus : 0);
      }
    }
    if (role == Role::feed) reverse(route);

    const Technology& technology = routed_.technology;
    const int vias = layout_.routes[net].vias;
    double length = static_cast<double>(vias * technology.via_length);
    std::map<Length, double> length_at;
    for (const Piece& piece : route) {
      length += length_of(piece);
      length_at[piece.width] += length_of(piece);
    }
    channel.length = std::llround(length);
    Track& track = routed_.tracks[net];
    track.layer = vias > 0 ? 1 : 0;
    track.width = std::ranges::max_element(length_at, {}, [](const auto& each) {
                    return each.second;
                  })->first;
    const auto stub = [&](Point port, Point next) {
      return Segment{port,
                     toward(port, next,
                            std::min(technology.stub,
                                     static_cast<Length>((vec_of(next) - vec_of(port)).length())))};
    };
    const std::vector<Point>& first = route.front().points;
    const std::vector<Point>& last = route.back().points;
    track.stubs = {stub(first[0], first[1]), stub(last.back(), last.end()[-2])};
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  const Layout& layout_;
  Wiring& chip_;
  Routed& routed_;
  /// The point of the layout that goes to the middle of the chip, and how it is turned about that.
  Point middle_;
  Pose whole_;
};

/// Times and pressures are written in thousandths.
Rational rounded(double value) { return mixgraph::fraction(std::lround(value * 1000), 1000); }

/// From a dispenser's port to its mixer's joint, or to the other port.
double length_of(const Channel& channel, const Netlist& chip) {
  const Component& sink = chip.components[channel.to.component];
  if (sink.kind != Kind::mixer || chip.technology().cell(Kind::mixer)) {
    return static_cast<double>(channel.length);
  }
  const std::vector<Point>& arm = chip.paths(sink).inlets[channel.to.port][0].points;
  return static_cast<double>(channel.length + distance(arm[0], arm[1]));
}

/// Since a delay equals its drop, a droplet reaches each mixer the earlier the higher that mixer's
/// pressure is.
void time_pumps(const NetGraph& graph, const Widths& widths, const Layout& layout, Netlist& chip) {
  const std::vector<std::uint32_t> parts = connected_parts(chip);
  // How long before a droplet would reach pressure zero: for each pump, and the most in each part.
  std::vector<double> leads(chip.components.size());
  std::vector<double> longest(chip.components.size());
  for (std::size_t net = 0; net < graph.nets.size(); ++net) {
    const auto [role, mixers] = graph.nets[net];
    if (graph.nets[net].has_set_length()) continue;
    const std::uint32_t pump = chip.channels[net].from.component;
    const double length = length_of(chip.channels[net], chip);
    const double joint = role == Role::feed ? layout.pressures[mixers[0]] : 0;
    chip.routed().pressures_pa[pump] =
        rounded((joint + length * widths.drop(widths.feed)) * widths.pascals());
    leads[pump] =
        joint * widths.milliseconds() + length / chip.technology().timing.speed_um_per_ms.get_d();
    longest[parts[pump]] = std::max(longest[parts[pump]], leads[pump]);
  }
  for (std::uint32_t pump = 0; pump < chip.components.size(); ++pump) {
    if (chip.components[pump].kind != Kind::dispenser) continue;
    chip.layout().footprints[pump].release_ms = rounded(longest[parts[pump]] - leads[pump]);
  }
}

}  // namespace

void draw(Netlist& chip, Point size, const Job& job, const Layout& layout) {
  chip.layout().size = size;
  ChipDrawer(job, layout, chip).run();
  time_pumps(job.graph, job.tiles.widths, layout, chip);
}

}  // namespace netlist::routing
