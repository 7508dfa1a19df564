// The chip in the parts that ParchMint and MINT know. Neither has a mixer with two inlets and two
// outlets, so each of ours is a NODE, a MIXER and a DROPLET SPLITTER inside its box. A channel on
// layer 1 is three connections, with a VIA at the end of each stub.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

struct Primitive {
  std::string id;
  std::string_view entity;
  /// 3DuF's name for the entity.
  std::string_view macro;
  /// The point that 3DuF draws from and turns about.
  Point origin;
  /// Degrees clockwise.
  int rotation = 0;
  /// Its bounds on the chip, after turning.
  Box box;
  std::vector<std::pair<std::string_view, Length>> parameters;
  /// On the chip. Their labels count from 1.
  std::vector<Point> ports;
  /// For a dispenser or reservoir, the kind of name and the user's name.
  std::pair<std::string_view, std::string_view> note = {};
};

struct Terminal {
  std::string primitive;
  int label = 1;
};

struct Connection {
  std::string id;
  Terminal source;
  Terminal sink;
  Length layer = 0;
  /// What is drawn of it, in the order of flow, from the source's port to the sink's.
  std::vector<Segment> segments;
  /// The planned length, on the one connection of each channel that a router must finish.
  std::optional<Length> length = std::nullopt;
};

void for_each_primitive(const Netlist& chip, const std::function<void(const Primitive&)>& visit);
void for_each_connection(const Netlist& chip, const std::function<void(const Connection&)>& visit);

}  // namespace netlist
