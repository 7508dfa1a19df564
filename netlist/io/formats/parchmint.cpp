// ParchMint 1.2, in the shape that 3DuF and pyparchmint open. docs/exports.md lists what they need.
#include <string>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/primitives.h"
#include "netlist/text/json.h"

namespace netlist {
namespace {

using Wrap = JsonWriter::Wrap;
using Lines = std::vector<std::vector<Point>>;

class Parchmint {
 public:
  Parchmint(const Netlist& chip, std::ostream& stream)
      : chip_(chip), ids_(chip, mint_words()), out_(stream) {}

  void write() {
    out_.begin_object(Wrap::lines).member("name", chip_.name).member("version", "1.2");
    const Point size = chip_.layout().size;
    out_.key("params").begin_object().member("width", size.x).member("length", size.y);
    out_.member("x-span", size.x).member("y-span", size.y).end();
    out_.key("layers").begin_list(Wrap::lines);
    write_group(0);
    if (chip_.layout().upper_tracks() > 0) write_group(1);
    out_.end().key("components").begin_list(Wrap::lines);
    for_each_primitive(chip_, ids_, [&](const Primitive& part) { write_component(part); });
    out_.end().key("connections").begin_list(Wrap::lines);
    for_each_connection(chip_, ids_, [&](const Connection& each) { write_connection(each); });
    out_.end().key("features").begin_list().end().key("valves").begin_list().end().end();
  }

 private:
  void write_way_points(const Lines& lines) {
    out_.key("wayPoints").begin_list();
    const Point* last = nullptr;
    for (const auto& line : lines) {
      for (const Point& point : line) {
        if (last == nullptr || *last != point) out_.value(point);
        last = &point;
      }
    }
    out_.end();
  }

  void write_section(Length width) {
    out_.member("channelWidth", width)
        .member("connectionSpacing", chip_.technology().channel_spacing);
    out_.member("height", chip_.technology().channel_depth);
  }

  void write_course(const Lines& lines) {
    out_.member("start", lines.front().front()).member("end", lines.back().back());
    write_way_points(lines);
    out_.key("segments").begin_list();
    for (const auto& line : lines) {
      for (std::size_t i = 1; i < line.size(); ++i) out_.tuple(line[i - 1], line[i]);
    }
    out_.end();
  }

  void write_parameters(const Primitive& part, Point position) {
    out_.member("position", position).member("rotation", part.rotation);
    out_.member("componentSpacing", chip_.technology().chip_spacing);
    out_.member("height", chip_.technology().channel_depth);
    for (const auto& [name, value] : part.parameters) out_.member(name, value);
  }

  /// Leaves the feature's parameters open.
  void begin_feature(const std::string& prefix, const std::string& id, std::string_view macro) {
    out_.begin_object().member("id", prefix + "_" + id).member("name", id).member("macro", macro);
    out_.member("type", "XY").member("referenceID", id).key("params").begin_object();
  }

  void write_features(const Primitive& part, const std::string& prefix) {
    for (std::size_t i = 0; i < part.traces.size(); ++i) {
      begin_feature(i == 0 ? prefix : prefix + "x" + std::to_string(i), part.id, "Connection");
      out_.member("position", part.origin);
      write_section(part.traces[i].width);
      write_course({part.traces[i].points});
      out_.end().end();
    }
    if (!part.traces.empty()) return;
    // 3DuF draws every node at 0, 0, and would move its marker by as much as the feature is off.
    begin_feature(prefix, part.id, part.macro);
    write_parameters(part, part.entity == "NODE" ? Point() : part.origin);
    out_.end().end();
  }

  /// Leaves the layer's features open.
  void begin_layer(const std::string& id, const std::string& type, const std::string& group) {
    out_.begin_object().member("id", id).member("name", type + "_" + group).member("type", type);
    out_.member("group", group).key("params").begin_object().end();
    out_.key("features").begin_list(Wrap::lines);
  }

  /// 3DuF draws a layer's features, not the components and connections that they refer to. It
  /// counts three layers to each sheet that it mills, so two empty ones follow each flow layer.
  void write_group(Length layer) {
    const std::string group = std::to_string(layer);
    begin_layer(group, "FLOW", group);
    for_each_primitive(chip_, ids_, [&](const Primitive& part) {
      if (layer == 0 || part.entity == "VIA") write_features(part, "f" + group);
    });
    for_each_connection(chip_, ids_, [&](const Connection& connection) {
      if (connection.layer != layer) return;
      begin_feature("f" + group, connection.id, "Connection");
      write_section(connection.width);
      write_course(connection.lines);
      out_.end().end();
    });
    out_.end().end();
    for (const std::string type : {"CONTROL", "INTEGRATION"}) {
      begin_layer(fmt::format("{}_{}", type, group), type, group);
      out_.end().end();
    }
  }

  void write_component(const Primitive& part) {
    out_.begin_object().member("id", part.id).member("name", part.id).member("entity", part.entity);
    out_.key("layers").begin_list().value("0");
    if (part.entity == "VIA") out_.value("1");
    out_.end().member("x-span", part.box.width).member("y-span", part.box.height);
    out_.key("params").begin_object();
    write_parameters(part, {part.box.x, part.box.y});
    for (const auto& [name, text] : part.notes) out_.member(name, text);
    if (!part.traces.empty()) {
      Lines lines;
      for (const Polyline& trace : part.traces) lines.push_back(trace.points);
      write_way_points(lines);
    }
    out_.end().key("ports").begin_list();
    for (std::size_t i = 0; i < part.ports.size(); ++i) {
      // As 3DuF measures it: from the draw origin, before the part is turned.
      Point at = {part.ports[i].x - part.origin.x, part.ports[i].y - part.origin.y};
      for (int turned = 0; turned < part.rotation; turned += 90) at = {at.y, -at.x};
      out_.begin_object().member("label", std::to_string(i + 1)).member("layer", "FLOW");
      out_.member("x", at.x).member("y", at.y).end();
    }
    out_.end().end();
  }

  static void write_terminal(const Terminal& terminal, JsonWriter& out) {
    out.begin_object().member("component", terminal.primitive);
    out.member("port", std::to_string(terminal.label)).end();
  }

  void write_connection(const Connection& connection) {
    out_.begin_object().member("id", connection.id).member("name", connection.id);
    out_.member("entity", "CHANNEL").member("layer", std::to_string(connection.layer));
    write_terminal(connection.source, out_.key("source"));
    write_terminal(connection.sink, out_.key("sinks").begin_list());
    out_.end().key("params").begin_object();
    write_section(connection.width);
    if (chip_.is<Placed>()) write_course(connection.lines);
    if (connection.length) out_.member("length", *connection.length);
    out_.end().key("paths").begin_list();
    if (chip_.is<Routed>()) {
      write_terminal(connection.source, out_.begin_object().key("source"));
      write_terminal(connection.sink, out_.key("sink"));
      write_way_points(connection.lines);
      out_.end();
    }
    out_.end().end();
  }

  const Netlist& chip_;
  PlainIds ids_;
  JsonWriter out_;
};

}  // namespace

void write_parchmint(const Netlist& chip, std::ostream& stream) { Parchmint(chip, stream).write(); }

}  // namespace netlist
