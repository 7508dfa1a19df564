#include "netlist/io/formats/primitives.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "netlist/model/shapes.h"

namespace netlist {
namespace {

using Line = std::vector<Point>;

/// These files are for editing and milling, so their chords may be coarser than a mask's.
constexpr double coarser_chords = 4;

/// What a component or a channel becomes.
struct Exported {
  std::vector<Primitive> primitives;
  std::vector<Connection> connections;
};

Length length_of(const Line& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    length += (vec_of(line[i]) - vec_of(line[i - 1])).length();
  }
  return static_cast<Length>(std::ceil(length));
}

/// Adds a point, in place of the last if the line only runs straight on.
void extend(Line& line, Point next) {
  if (!line.empty() && line.back() == next) return;
  if (line.size() > 1) {
    const Vec before = vec_of(line.back()) - vec_of(line.end()[-2]);
    const Vec after = vec_of(next) - vec_of(line.back());
    if (cross(before, after) == 0 && dot(before, after) > 0) line.pop_back();
  }
  line.push_back(next);
}

Box box_of(const Rect& rect) {
  const Point low = nearest_point(rect.low);
  const Point size = nearest_point(rect.size());
  return {low.x, low.y, size.x, size.y};
}

/// The box of a channel from `a` to `b`, which runs along an axis.
Box box_along(Point a, Point b, Length width) {
  const Vec side = (a.x == b.x ? Vec{0.5, 0} : Vec{0, 0.5}) * static_cast<double>(width);
  return box_of(
      Rect{vec_of(a) - side, vec_of(a) - side}.with(vec_of(b) + side).with(vec_of(a) + side));
}

Primitive node(std::string id, Point at) {
  return {std::move(id), "NODE", "Node", at, 0, {at.x, at.y, 0, 0}, {}, {at}};
}

Primitive via(std::string id, Point at, Length radius) {
  const Box box = {at.x - radius, at.y - radius, 2 * radius, 2 * radius};
  return {std::move(id), "VIA", "Via", at, 0, box, {{"radius", radius}}, {at}};
}

Primitive port(const Netlist& chip, const Component& part, const std::string& id) {
  const Point centre = chip.footprint(part).box.centre();
  const Disc well = well_of(chip.footprint(part));
  const Box box = box_of(Rect{well.centre, well.centre}.grown(well.radius));
  return {"port_" + id, "PORT", "Port", centre, 0, box, {{"portRadius", box.width / 2}}, {centre}};
}

Primitive serpentine(const std::string& id, Length width, Length spacing, Length length,
                     Length bends) {
  return {.id = id + "_mix",
          .entity = "MIXER",
          .macro = "BetterMixer",
          .parameters = {{"channelWidth", width},
                         {"bendSpacing", spacing},
                         {"bendLength", length},
                         {"numberOfBends", bends}}};
}

Primitive splitter(const std::string& id, Length inlet_width, Length inlet_length, Length arm_width,
                   Length arm_length) {
  return {.id = id + "_split",
          .entity = "DROPLET SPLITTER",
          .macro = "Splitter",
          .parameters = {{"inletWidth", inlet_width},
                         {"inletLength", inlet_length},
                         {"outletWidth1", arm_width},
                         {"outletLength1", arm_length},
                         {"outletWidth2", arm_width},
                         {"outletLength2", arm_length}}};
}

/// The splitter's port 2 is to the left of the flow, and 3 to its right.
int splitter_label(const PlacedMixer& mixer, std::size_t outlet) {
  const Vec arm = vec_of(mixer.tips.at(outlet)) - vec_of(mixer.fork);
  return cross(vec_of(mixer.heading), arm) < 0 ? 2 : 3;
}

/// 3DuF draws a black box about its centre.
Primitive black_box(const Netlist& chip, const Component& part, const std::string& id) {
  const Footprint& cell = chip.footprint(part);
  const auto ports = std::span(cell.ports).first(port_names(part.kind).size());
  return {id,
          "BLACK BOX",
          "BlackBox",
          cell.box.centre(),
          0,
          cell.box,
          {{"width", cell.box.width}, {"length", cell.box.height}},
          {ports.begin(), ports.end()},
          {{"cell", chip.technology().cell(part.kind)->name}}};
}

Exported placed_mixer(const PlacedMixer& mixer, const std::string& id) {
  const Length width = mixer.width;
  const Point heading = mixer.heading;

  // The serpentine is the same from both ends, so a flow up or to the left enters by port 2.
  Primitive bends = serpentine(id, width, mixer.bend_spacing, mixer.bend_length, mixer.bends);
  bends.box = box_along(mixer.serpentine_in, mixer.serpentine_out, mixer.bend_length + 2 * width);
  bends.rotation = heading.x == 0 ? 0 : 270;
  bends.origin = {bends.box.x, bends.box.y + (heading.x == 0 ? 0 : bends.box.height)};
  bends.ports = {mixer.serpentine_in, mixer.serpentine_out};
  const int entry = heading.x + heading.y > 0 ? 1 : 2;
  if (entry == 2) std::ranges::reverse(bends.ports);

  const Length inset = (width + 1) / 2;
  const Point end = {mixer.fork.x + heading.x * inset, mixer.fork.y + heading.y * inset};
  Primitive tee =
      splitter(id, width, distance(mixer.splitter_in, end), mixer.arm_width, mixer.reach - inset);
  tee.box = box_along(mixer.splitter_in, end, 2 * mixer.reach);
  tee.rotation = static_cast<int>(heading.x == 0 ? 180 - 90 * heading.y : 90 - 90 * heading.x);
  tee.origin = mixer.splitter_in;
  tee.ports = {mixer.splitter_in, mixer.tips[0], mixer.tips[1]};
  if (splitter_label(mixer, 0) == 3) std::swap(tee.ports[1], tee.ports[2]);

  const Primitive join = node(id + "_join", mixer.joint);
  const Line joined = {mixer.joint, mixer.serpentine_in};
  const Line mixed = {mixer.serpentine_out, mixer.splitter_in};
  return {{join, bends, tee},
          {{id + "_joined", {join.id}, {bends.id, entry}, 0, width, {joined}},
           {id + "_mixed", {bends.id, 3 - entry}, {tee.id}, 0, width, {mixed}}}};
}

/// The stretches of `path` that have one width and layer, each with its layer.
std::vector<std::pair<Length, Polyline>> traces_of(const Path& path, const Technology& technology) {
  std::vector<std::pair<Length, Polyline>> traces;
  for (const Piece& piece : path) {
    if (traces.empty() || traces.back().first != piece.layer ||
        traces.back().second.width != piece.width) {
      traces.emplace_back(piece.layer, Polyline{piece.width, {}});
    }
    for (const Station& station :
         stations_of(piece, coarser_chords * chord_tolerance(technology))) {
      extend(traces.back().second.points, nearest_point(station.at));
    }
  }
  return traces;
}

/// Moves the first point of a line a short way along it, and returns the stretch that it lost.
template <class Iterator>
Line shorten(const Iterator& first, Length width) {
  const Point from = first[0];
  const Vec way = vec_of(first[1]) - vec_of(from);
  const double share = std::min(1.0 / 3, static_cast<double>(width) / 2 / way.length());
  first[0] = nearest_point(vec_of(from) + way * share);
  return {from, first[0]};
}

/// Gives a part its own shape in place of its macro's.
void set_traces(Primitive& part, std::vector<Polyline> traces) {
  Rect bounds = {vec_of(traces[0].points[0]), vec_of(traces[0].points[0])};
  for (const Polyline& trace : traces) {
    for (const Point point : trace.points) {
      const Rect cap =
          Rect{vec_of(point), vec_of(point)}.grown(static_cast<double>(trace.width) / 2);
      bounds = bounds.with(cap.low).with(cap.high);
    }
  }
  part.box = box_of(bounds);
  part.origin = {part.box.x, part.box.y};
  part.ports = {traces.front().points.front(), traces.back().points.back()};
  part.traces = std::move(traces);
}

/// The MIXER is nearly all of the body, and the splitter its last half width. The MIXER's
/// parameters are those of a plain serpentine of about the same length.
Exported routed_mixer(const MixerPaths& paths, const std::string& id,
                      const Technology& technology) {
  std::vector<Polyline> body;
  Length length = 0;
  for (auto& [layer, trace] : traces_of(paths.body, technology)) {
    length += length_of(trace.points);
    body.push_back(std::move(trace));
  }
  const Length width = body.front().width;
  const Length last_width = body.back().width;
  const Line joined = shorten(body.front().points.begin(), width);
  const Line split = shorten(body.back().points.rbegin(), last_width);
  Line mixed = shorten(body.back().points.rbegin(), last_width);
  std::ranges::reverse(mixed);

  const Length swing = length / (2 * technology.bends) - technology.bend_spacing - 2 * width;
  Primitive bends =
      serpentine(id, width, technology.bend_spacing, std::max(width, swing), technology.bends);
  set_traces(bends, std::move(body));
  Primitive tee = splitter(id, last_width, length_of(split), paths.outlets[0][0].width, 0);
  set_traces(tee, {{last_width, {split[1], split[0]}}});
  tee.ports.push_back(split[0]);

  const Primitive join = node(id + "_join", joined[0]);
  return {{join, bends, tee},
          {{id + "_joined", {join.id}, {bends.id}, 0, width, {joined}, length_of(joined)},
           {id + "_mixed", {bends.id, 2}, {tee.id}, 0, last_width, {mixed}, length_of(mixed)}}};
}

Exported parts_of(const Netlist& chip, const Component& part, const std::string& id) {
  Exported parts;
  if (is_cell(chip, part)) {
    parts.primitives = {black_box(chip, part, id)};
  } else if (part.kind != Kind::mixer) {
    parts.primitives = {port(chip, part, id)};
  } else {
    parts = chip.is<Routed>() ? routed_mixer(chip.paths(part), id, chip.technology())
                              : placed_mixer({chip, part}, id);
  }
  auto& notes = parts.primitives[0].notes;
  if (part.kind == Kind::dispenser) notes.emplace_back("fluid", chip.fluids[part.label].name);
  if (part.kind == Kind::reservoir) notes.emplace_back("target", chip.targets[part.label].name);
  if (id != part.id) notes.emplace_back("netlist_id", part.id);
  return parts;
}

Terminal terminal_at(const Netlist& chip, const PlainIds& ids, End end) {
  const Component& part = chip.components[end.component];
  const std::string& id = ids.components[end.component];
  if (is_cell(chip, part)) return {id, static_cast<int>(end.port) + 1};
  if (part.kind != Kind::mixer) return {"port_" + id};
  if (end.port < 2) return {id + "_join"};
  return {id + "_split", chip.is<Routed>() ? static_cast<int>(end.port)
                                           : splitter_label({chip, part}, end.port - 2)};
}

/// From the terminal at one end of a channel that is not routed, to the free end of its stub.
Line way_out(const Netlist& chip, End end, const Segment& stub) {
  const Component& part = chip.components[end.component];
  if (is_cell(chip, part)) return {stub.start, stub.end};
  Line points = {chip.footprint(part).box.centre(), stub.start};
  if (part.kind == Kind::mixer) {
    points = PlacedMixer(chip, part).arms.at(end.port);
    if (end.port < 2) {
      std::ranges::reverse(points);
    } else {
      points.erase(points.begin());  // the splitter reaches from the fork to its tip
    }
  }
  points.push_back(stub.end);
  Line line;
  for (const Point point : points) extend(line, point);
  return line;
}

Exported placed_channel(const Netlist& chip, const Channel& channel, const Connection& whole) {
  const Track& track = chip.track(channel);
  const auto& [from, to] = track.stubs;
  const Line first = way_out(chip, channel.from, from);
  Line last = way_out(chip, channel.to, to);
  std::ranges::reverse(last);
  const Length between =
      channel.length - distance(from.start, from.end) - distance(to.start, to.end);
  const auto& [id, source, sink] = std::tie(whole.id, whole.source, whole.sink);
  const Length width = track.width;
  if (track.layer == 0) {
    const Length length = length_of(first) + between + length_of(last);
    return {{}, {{id, source, sink, 0, width, {first, last}, length}}};
  }
  const Length radius =
      std::max<Length>(1, std::min(width, distance(from.start, from.end)) * 3 / 4);
  const Primitive down = via(id + "_down", from.end, radius);
  const Primitive up = via(id + "_up", to.end, radius);
  return {{down, up},
          {{id + "_from", source, {down.id}, 0, width, {first}},
           {id, {down.id}, {up.id}, 1, width, {{from.end, from.end}, {to.end, to.end}}, between},
           {id + "_to", {up.id}, sink, 0, width, {last}}}};
}

Exported routed_channel(const Netlist& chip, const Channel& channel, const Connection& whole) {
  const auto traces = traces_of(whole_path(chip, channel), chip.technology());
  Exported parts;
  Terminal source = whole.source;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const auto& [layer, trace] = traces[i];
    Terminal sink = whole.sink;
    if (i + 1 < traces.size()) {
      const Length next = traces[i + 1].first;
      const std::string_view suffix = next == layer ? "_step" : next > layer ? "_down" : "_up";
      sink = {whole.id + std::string(suffix) + std::to_string(i + 1)};
      parts.primitives.push_back(
          next == layer ? node(sink.primitive, trace.points.back())
                        : via(sink.primitive, trace.points.back(), chip.technology().via_radius));
    }
    parts.connections.push_back({i == 0 ? whole.id : whole.id + "_on" + std::to_string(i),
                                 source,
                                 sink,
                                 layer,
                                 trace.width,
                                 {trace.points},
                                 length_of(trace.points)});
    source = sink;
  }
  return parts;
}

void for_each_part(const Netlist& chip, const PlainIds& ids,
                   const std::function<void(const Exported&)>& visit) {
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    visit(parts_of(chip, chip.components[c], ids.components[c]));
  }
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    const Channel& channel = chip.channels[c];
    const Connection whole{ids.channels[c], terminal_at(chip, ids, channel.from),
                           terminal_at(chip, ids, channel.to)};
    visit(chip.is<Placed>() ? placed_channel(chip, channel, whole)
                            : routed_channel(chip, channel, whole));
  }
}

}  // namespace

std::vector<std::string_view> mint_words() {
  return {"from", "to", "on", "of", "w", "width", "length", "spacing", "rotation", "direction"};
}

void for_each_primitive(const Netlist& chip, const PlainIds& ids,
                        const std::function<void(const Primitive&)>& visit) {
  for_each_part(chip, ids,
                [&](const Exported& parts) { std::ranges::for_each(parts.primitives, visit); });
}

Length length_within_parts(const Netlist& chip, const Channel& channel) {
  const auto within = [&](End end, const Segment& stub) {
    return length_of(way_out(chip, end, stub)) - distance(stub.start, stub.end);
  };
  const auto& [from, to] = chip.track(channel).stubs;
  return within(channel.from, from) + within(channel.to, to);
}

void for_each_connection(const Netlist& chip, const PlainIds& ids,
                         const std::function<void(const Connection&)>& visit) {
  for_each_part(chip, ids,
                [&](const Exported& parts) { std::ranges::for_each(parts.connections, visit); });
}

}  // namespace netlist
