// ParchMint 1.2, in the shape that 3DuF and pyparchmint open. docs/exports.md lists what they need.
#include <algorithm>

#include "netlist/formats/formats.h"
#include "netlist/formats/primitives.h"
#include "netlist/formats/text.h"

namespace netlist {
namespace {

std::string point_json(Point point) { return fmt::format("[{}, {}]", point.x, point.y); }

std::string parameters(const Technology& technology, const Primitive& part, Point position) {
  std::string text = fmt::format(
      R"({{"position": {}, "rotation": {}, "componentSpacing": {}, "height": {})",
      point_json(position), part.rotation, technology.chip_spacing, technology.channel_depth);
  for (const auto& [name, value] : part.parameters) {
    text += fmt::format(R"(, "{}": {})", name, value);
  }
  return text;
}

std::string parameters(const Technology& technology, const Connection& connection) {
  std::vector<std::string> points;
  std::vector<std::string> segments;
  for (const auto& [start, end] : connection.segments) {
    segments.push_back(fmt::format("[{}, {}]", point_json(start), point_json(end)));
    for (const Point point : {start, end}) {
      if (points.empty() || points.back() != point_json(point)) points.push_back(point_json(point));
    }
  }
  return fmt::format(R"({{"channelWidth": {}, "connectionSpacing": {}, "height": {}, "start": {}, )"
                     R"("end": {}, "wayPoints": [{}], "segments": [{}])",
                     technology.channel_width, technology.channel_spacing, technology.channel_depth,
                     points.front(), points.back(), fmt::join(points, ", "),
                     fmt::join(segments, ", "));
}

/// 3DuF draws a layer's features, not the components and connections that they refer to.
void write_layer(const Netlist& chip, Length layer, Text& out) {
  out.print(R"({{"id": "{0}", "name": "FLOW_{0}", "type": "FLOW", "group": "{0}", "params": {{}}, )"
            R"("features": [)",
            layer);
  Comma comma;
  const auto feature = [&](const std::string& id, std::string_view macro,
                           const std::string& params) {
    out.print(
        "{0}\n    "
        R"({{"id": "f{1}_{2}", "name": "{2}", "macro": "{3}", "type": "XY", )"
        R"("referenceID": "{2}", "params": {4}}}}})",
        comma(), layer, id, macro, params);
  };
  for_each_primitive(chip, [&](const Primitive& part) {
    if (layer == 1 && part.entity != "VIA") return;
    feature(part.id, part.macro, parameters(chip.technology, part, part.origin));
  });
  for_each_connection(chip, [&](const Connection& connection) {
    if (connection.layer != layer) return;
    feature(connection.id, "Connection", parameters(chip.technology, connection));
  });
  out.write("\n  ]}");
}

void write_component(const Netlist& chip, const Primitive& part, Text& out) {
  const Box& box = part.box;
  out.print(R"({{"id": "{0}", "name": "{0}", "entity": "{1}", "layers": [{2}], "x-span": {3}, )"
            R"("y-span": {4}, "params": {5})",
            part.id, part.entity, part.entity == "VIA" ? R"("0", "1")" : R"("0")", box.width,
            box.height, parameters(chip.technology, part, {box.x, box.y}));
  if (!part.note.first.empty()) {
    out.print(R"(, "{}": {})", part.note.first, json_string(part.note.second));
  }
  out.write(R"(}, "ports": [)");
  for (std::size_t i = 0; i < part.ports.size(); ++i) {
    out.print(R"({}{{"label": "{}", "layer": "FLOW", "x": {}, "y": {}}})", i == 0 ? "" : ", ",
              i + 1, part.ports[i].x - box.x, part.ports[i].y - box.y);
  }
  out.write("]}");
}

void write_connection(const Netlist& chip, const Connection& connection, Text& out) {
  out.print(R"({{"id": "{0}", "name": "{0}", "entity": "CHANNEL", "layer": "{1}", )"
            R"("source": {{"component": "{2}", "port": "{3}"}}, )"
            R"("sinks": [{{"component": "{4}", "port": "{5}"}}], "params": {6})",
            connection.id, connection.layer, connection.source.primitive, connection.source.label,
            connection.sink.primitive, connection.sink.label,
            parameters(chip.technology, connection));
  if (connection.length) out.print(R"(, "length": {})", *connection.length);
  out.write(R"(}, "paths": []})");
}

}  // namespace

void write_parchmint(const Netlist& chip, std::ostream& stream) {
  Text out(stream);
  out.print("{{\n  \"name\": {},\n  \"version\": \"1.2\",\n", json_string(chip.name));
  out.print(R"(  "params": {{"width": {0}, "length": {1}, "x-span": {0}, "y-span": {1}}},)",
            chip.size.x, chip.size.y);
  out.write("\n  \"layers\": [");
  write_layer(chip, 0, out);
  if (std::ranges::any_of(chip.channels,
                          [](const Channel& channel) { return channel.layer == 1; })) {
    out.write(", ");
    write_layer(chip, 1, out);
  }
  out.write("],\n  \"components\": [");
  for_each_primitive(chip, [&, comma = Comma()](const Primitive& part) mutable {
    out.print("{}\n    ", comma());
    write_component(chip, part, out);
  });
  out.write("\n  ],\n  \"connections\": [");
  for_each_connection(chip, [&, comma = Comma()](const Connection& connection) mutable {
    out.print("{}\n    ", comma());
    write_connection(chip, connection, out);
  });
  out.write("\n  ],\n  \"features\": [],\n  \"valves\": []\n}\n");
}

}  // namespace netlist
