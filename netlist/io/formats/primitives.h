// The chip in the parts that ParchMint and MINT know.
//
// Neither has a mixer with two inlets and two outlets, so each of ours is a NODE, a MIXER and a
// DROPLET SPLITTER. A flow's own cell is a BLACK BOX. A connection has one width and one layer, so
// a channel is several where it changes either, with a NODE or a VIA between.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/io/formats/plain_ids.h"
#include "netlist/netlist.h"

namespace netlist {

/// A channel of one width, in straight lines.
struct Polyline {
  Length width = 0;
  std::vector<Point> points;
};

struct Primitive {
  std::string id;
  std::string_view entity;
  /// 3DuF's name for the entity.
  std::string_view macro;
  /// The point that 3DuF draws from and turns about.
  Point origin = {};
  /// Degrees clockwise, in quarter turns.
  int rotation = 0;
  /// Its bounds on the chip, after turning.
  Box box = {};
  std::vector<std::pair<std::string_view, Length>> parameters;
  /// On the chip. Their labels count from 1.
  std::vector<Point> ports = {};
  /// The user's names: a port's "fluid" or "target", and an id that had to change as "netlist_id".
  std::vector<std::pair<std::string_view, std::string_view>> notes = {};
  /// The true shape of a routed mixer's part, which no macro draws.
  std::vector<Polyline> traces = {};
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
  Length width = 0;
  /// What is drawn of it, in the order of flow, from the source's port to the sink's: one line if
  /// it is whole, and two if a router has yet to join them.
  std::vector<std::vector<Point>> lines = {};
  /// From port to port. On a chip that is not routed, only what a router must finish has one.
  std::optional<Length> length = std::nullopt;
};

/// What MINT reserves. ParchMint avoids them too, so that both name each part alike.
std::vector<std::string_view> mint_words();

/// What a placed channel's connections have, from terminal to terminal, beyond its own length.
Length length_within_parts(const Netlist& chip, const Channel& channel);

/// Parts are made as they are visited, so that a large chip's are never all held.
void for_each_primitive(const Netlist& chip, const PlainIds& ids,
                        const std::function<void(const Primitive&)>& visit);
void for_each_connection(const Netlist& chip, const PlainIds& ids,
                         const std::function<void(const Connection&)>& visit);

}  // namespace netlist
