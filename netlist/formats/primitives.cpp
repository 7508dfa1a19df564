#include "netlist/formats/primitives.h"

#include <algorithm>
#include <cstdlib>

#include "netlist/layout/dimensions.h"

namespace netlist {
namespace {

/// The points inside a mixer's box.
class Inside {
 public:
  Inside(const Component& mixer, const Technology& technology)
      : mixer_(mixer),
        size_(technology),
        direction_(mixer.ports[2].y > mixer.ports[0].y ? 1 : -1) {}

  [[nodiscard]] bool turned() const { return direction_ < 0; }
  [[nodiscard]] Point join() const { return along(size_.inset); }
  [[nodiscard]] Point serpentine_in() const { return along(size_.pitch); }
  [[nodiscard]] Point serpentine_out() const {
    return along(size_.pitch + size_.serpentine_height);
  }
  [[nodiscard]] Point splitter_in() const { return along(size_.mixer_height - size_.pitch); }
  [[nodiscard]] Point splitter_end() const { return along(size_.mixer_height); }

  /// Where the channel of a port turns onto the joining bar, or leaves the splitter's arm.
  [[nodiscard]] Point corner(std::size_t port) const {
    const Point edge = mixer_.ports[port];
    return {edge.x, edge.y + direction_ * (port < 2 ? size_.inset : -size_.inset)};
  }

 private:
  [[nodiscard]] Point along(Length way) const {
    return {mixer_.box.centre().x, mixer_.ports[0].y + direction_ * way};
  }

  const Component& mixer_;
  Dimensions size_;
  Length direction_;
};

/// The box around the line from `a` to `b`, which is upright.
Box box_along(Point a, Point b, Length width) {
  return {a.x - width / 2, std::min(a.y, b.y), width, std::abs(a.y - b.y)};
}

std::string port_id(const Component& part) { return "port_" + part.id; }
std::string via_id(const Channel& channel, std::size_t side) {
  return channel.id + (side == 0 ? "_down" : "_up");
}

void visit_mixer(const Component& part, const Technology& t,
                 const std::function<void(const Primitive&)>& visit) {
  const Dimensions size(t);
  const Inside inside(part, t);
  const Point join = inside.join();
  visit({part.id + "_join", "NODE", "Node", join, 0, {join.x, join.y, 0, 0}, {}, {join}});

  // The serpentine is the same when turned, so a turned mixer enters it by its second port.
  const Box bends =
      box_along(inside.serpentine_in(), inside.serpentine_out(), size.serpentine_width);
  visit({part.id + "_mix",
         "MIXER",
         "BetterMixer",
         {bends.x, bends.y},
         0,
         bends,
         {{"channelWidth", t.channel_width},
          {"bendSpacing", t.bend_spacing},
          {"bendLength", t.bend_length},
          {"numberOfBends", t.bends}},
         {{join.x, bends.y}, {join.x, bends.y + bends.height}}});

  const Length arm = size.port_offset - size.inset;
  visit({part.id + "_split",
         "DROPLET SPLITTER",
         "Splitter",
         inside.splitter_in(),
         inside.turned() ? 270 : 90,
         box_along(inside.splitter_in(), inside.splitter_end(), 2 * size.port_offset),
         {{"inletWidth", t.channel_width},
          {"inletLength", size.pitch},
          {"outletWidth1", t.channel_width},
          {"outletLength1", arm},
          {"outletWidth2", t.channel_width},
          {"outletLength2", arm}},
         {inside.splitter_in(), inside.corner(3), inside.corner(2)}});
}

/// The primitive at one end of a channel, and the way from its port to the free end of the stub.
std::pair<Terminal, std::vector<Segment>> way_out(const Netlist& chip, End end,
                                                  const Segment& stub) {
  const Component& part = chip.components[end.component];
  if (part.kind != Kind::mixer) return {{port_id(part), 1}, {{part.box.centre(), stub.end}}};
  const Inside inside(part, chip.technology);
  const Point corner = inside.corner(end.port);
  if (end.port < 2) return {{part.id + "_join", 1}, {{inside.join(), corner}, {corner, stub.end}}};
  return {{part.id + "_split", end.port == 3 ? 2 : 3}, {{corner, stub.end}}};
}

}  // namespace

void for_each_primitive(const Netlist& chip, const std::function<void(const Primitive&)>& visit) {
  const Technology& t = chip.technology;
  for (const Component& part : chip.components) {
    if (part.kind == Kind::mixer) {
      visit_mixer(part, t, visit);
      continue;
    }
    const Point centre = part.box.centre();
    Primitive port{
        port_id(part), "PORT", "Port", centre, 0, part.box, {{"portRadius", t.port_radius}},
        {centre}};
    if (part.kind == Kind::dispenser) port.note = {"fluid", chip.fluids[part.label].name};
    if (part.kind == Kind::reservoir) port.note = {"target", chip.targets[part.label].name};
    visit(port);
  }
  const Length radius = std::max<Length>(1, std::min(t.channel_width, t.stub) * 3 / 4);
  for (const Channel& channel : chip.channels) {
    for (std::size_t side = 0; channel.layer == 1 && side < 2; ++side) {
      const Point at = channel.stubs[side].end;
      const Box box = {at.x - radius, at.y - radius, 2 * radius, 2 * radius};
      visit({via_id(channel, side), "VIA", "Via", at, 0, box, {{"radius", radius}}, {at}});
    }
  }
}

void for_each_connection(const Netlist& chip, const std::function<void(const Connection&)>& visit) {
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer) continue;
    const Inside inside(part, chip.technology);
    const int entry = inside.turned() ? 2 : 1;
    const std::string bends = part.id + "_mix";
    const std::array<Terminal, 4> ends = {
        {{part.id + "_join", 1}, {bends, entry}, {bends, 3 - entry}, {part.id + "_split", 1}}};
    visit({part.id + "_joined", ends[0], ends[1], 0, {{inside.join(), inside.serpentine_in()}}});
    visit({part.id + "_mixed",
           ends[2],
           ends[3],
           0,
           {{inside.serpentine_out(), inside.splitter_in()}}});
  }
  for (const Channel& channel : chip.channels) {
    auto [source, first] = way_out(chip, channel.from, channel.stubs[0]);
    auto [sink, last] = way_out(chip, channel.to, channel.stubs[1]);
    std::ranges::reverse(last);
    for (Segment& segment : last) std::swap(segment.start, segment.end);
    if (channel.layer == 0) {
      first.insert(first.end(), last.begin(), last.end());
      visit({channel.id, source, sink, 0, first, channel.length});
      continue;
    }
    const Terminal down{via_id(channel, 0), 1};
    const Terminal up{via_id(channel, 1), 1};
    const Point a = channel.stubs[0].end;
    const Point b = channel.stubs[1].end;
    visit({channel.id + "_from", source, down, 0, first});
    visit({channel.id, down, up, 1, {{a, a}, {b, b}}, channel.length - 2 * chip.technology.stub});
    visit({channel.id + "_to", up, sink, 0, last});
  }
}

}  // namespace netlist
