// mixsynth's own files: the netlist of docs/netlist.md, and the frames file of docs/boards.md.
#include <ostream>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/summary.h"
#include "netlist/model/technology_keys.h"
#include "netlist/text/json.h"

namespace netlist {
namespace {

constexpr JsonWriter::Wrap a_line_each = JsonWriter::Wrap::lines;

/// The keys that other tools added to an object. One that is now `ours` is lost.
void write_added(const Wiring& chip, std::string_view path, std::string_view item, JsonWriter& out,
                 std::string_view ours = "") {
  const auto added = chip.added_keys.find(added_keys_path(path, item));
  if (added == chip.added_keys.end()) return;
  for (const auto& [key, value] : added->second) {
    if (ours.empty() || key != ours) out.key(key).raw(value);
  }
}

/// The members that a netlist and a frames file both have of a board.
void write_board(const Board& board, JsonWriter& out) {
  out.member("preset", board.preset.empty() ? std::nullopt : std::optional(board.preset));
  out.key("size").tuple(board.columns, board.rows);
  out.member("reservoirs", board.reservoirs).member("broken", board.broken);
  out.member("mix_moves", board.mix_moves).member("frame_ms", board.frame_ms);
  out.member("reservoir_droplets", board.reservoir_droplets);
  out.member("carry_over", percent_text(board.carry_over));
  out.member("droplet_ul", board.droplet_ul).member("reservoir_ul", board.reservoir_ul);
  out.member("collect", board.collect == Collect::array ? "array" : "reservoir");
}

void write_whole_board(const Board& board, JsonWriter& out) {
  write_board(board, out.key("board").begin_object());
  out.member("split_error", percent_text(board.errors.split));
  out.member("dispense_error", percent_text(board.errors.dispense));
  if (!board.device.empty()) out.member("device", board.device);
  if (!board.cell_channels.empty()) {
    out.member("cell_channels", board.cell_channels);
    out.member("reservoir_channels", board.reservoir_channels);
  }
  out.end();
}

void write_process(const Netlist& chip, JsonWriter& out) {
  const Technology& technology = chip.technology();
  out.key("chip").begin_object().member("size", chip.layout().size);
  out.member("channel_depth", technology.channel_depth).member("droplet_nl", technology.droplet_nl);
  out.member("cycles", chip.layout().cycles).member("period_factor", technology.period_factor);
  write_added(chip, "chip", "", out);
  out.end().key("timing").begin_object();
  out.member("speed_um_per_ms", technology.timing.speed_um_per_ms);
  out.member("mixer_ms", technology.timing.mixer_ms);
  if (const auto resistance = mixer_resistance(chip)) out.member("mixer_resistance_um", resistance);
  out.member("window_ms", technology.timing.window_ms);
  write_added(chip, "timing", "", out);
  write_technology(chip, out.end().key("technology"));
  if (!assumed_keys(chip).empty()) out.member("assumed", assumed_keys(chip));
}

void write_fluid(const Netlist& chip, const Fluid& fluid, const Load& load, JsonWriter& out) {
  out.member("name", fluid.name);
  if (fluid.concentration) out.member("concentration", fluid.concentration->get_str());
  if (!fluid.unit.empty()) out.member("unit", fluid.unit);
  if (fluid.predilution != 1) out.member("predilution", fluid.predilution);
  if (!fluid.solvent.empty()) out.member("solvent", fluid.solvent);
  if (fluid.is_buffer) out.member("buffer", true);
  if (fluid.cost) out.member("cost", fluid.cost->get_str());
  if (!chip.is<OnBoard>()) out.member("load_ul", load.load_ul).member("used_ul", load.used_ul);
  write_added(chip, "fluids", fluid.name, out);
}

/// A fraction in a string, or in a blend an object of them.
JsonWriter& write_mixture(const Wiring& chip, const Mixture& mixture, JsonWriter& out) {
  if (!chip.in_shares) return out.value(mixture[0].get_str());
  out.begin_object();
  for (std::size_t f = 0; f < mixture.size(); ++f) {
    if (mixture[f] != 0) out.member(chip.fluids[f].name, mixture[f].get_str());
  }
  return out.end();
}

void write_target(const Wiring& chip, const Target& target, JsonWriter& out) {
  write_mixture(chip, target.requested, out.member("name", target.name).key("requested"));
  if (!target.low.empty()) {
    write_mixture(chip, target.low, out.key("low"));
    write_mixture(chip, target.high, out.key("high"));
  }
  if (target.replicates > 1) out.member("replicates", target.replicates);
  if (target.must_be_exact) out.member("exact", true);
  if (!target.units.empty()) {
    out.key("units").begin_object();
    for (std::size_t f = 0; f < target.units.size(); ++f) {
      const auto& [name, scale] = target.units[f];
      if (!name.empty()) out.key(chip.fluids[f].name).tuple(name, scale.get_str());
    }
    out.end();
  }
  write_added(chip, "targets", target.name, out);
}

void write_path(std::string_view key, const Path& path, JsonWriter& out) {
  out.objects(key, path, [&](const Piece& piece) {
    out.member("layer", piece.layer).member("width", piece.width);
    out.member("radius", piece.radius).member("points", piece.points);
  });
}

void write_footprint(const Netlist& chip, const Component& part, JsonWriter& out) {
  const auto& [box, ports, release_ms] = chip.footprint(part);
  if (part.kind == Kind::dispenser) {
    out.member("release_ms", release_ms);
    if (chip.is<Routed>()) {
      out.member("pressure_pa", chip.routed().pressures_pa[chip.index_of(part)]);
    }
  }
  const auto& cell = chip.technology().cell(part.kind);
  if (cell) out.member("cell", cell->name);
  out.key("box").tuple(box.x, box.y, box.width, box.height).key("ports").begin_object();
  for (std::size_t port = 0; const std::string_view name : port_names(part.kind)) {
    out.member(name, ports[port++]);
  }
  out.end();
  if (part.kind != Kind::mixer || cell || !chip.is<Routed>()) return;
  const auto& [inlets, body, outlets] = chip.paths(part);
  out.key("paths").begin_object();
  write_path("in1", inlets[0], out);
  write_path("in2", inlets[1], out);
  write_path("body", body, out);
  write_path("out1", outlets[0], out);
  write_path("out2", outlets[1], out);
  out.end();
}

void write_component(const Netlist& chip, const Component& part, JsonWriter& out) {
  out.member("id", part.id).member("kind", name_of(part.kind));
  if (part.kind == Kind::dispenser) out.member("fluid", chip.fluids[part.label].name);
  if (part.kind == Kind::reservoir) out.member("target", chip.targets[part.label].name);
  if (part.kind == Kind::mixer || part.kind == Kind::reservoir) {
    write_mixture(chip, part.holds, out.key(chip.in_shares ? "shares" : "concentration"));
  }
  if (!chip.is<OnBoard>()) write_footprint(chip, part, out);
  const bool has_cell = !chip.is<OnBoard>() && chip.technology().cell(part.kind);
  write_added(chip, "components", part.id, out, has_cell ? "cell" : "");
}

void write_channel(const Netlist& chip, const Channel& channel, JsonWriter& out) {
  out.member("id", channel.id);
  for (const auto& [key, end] : {std::pair("from", channel.from), std::pair("to", channel.to)}) {
    const Component& part = chip.components[end.component];
    out.key(key).tuple(part.id, port_names(part.kind)[end.port]);
  }
  if (!chip.is<OnBoard>()) {
    const Track& track = chip.track(channel);
    out.member("width", track.width).member("layer", track.layer);
    out.member("length", channel.length).member("stubs", track.stubs);
  }
  if (chip.is<Routed>()) write_path("route", chip.route(channel), out);
  write_added(chip, "channels", channel.id, out, chip.is<Routed>() ? "route" : "");
}

void write_frame(const Wiring& chip, const Frame& frame, JsonWriter& out) {
  out.member("on", frame.on);
  if (!frame.dispense.empty()) out.member("dispense", frame.dispense);
  if (!frame.dispose.empty()) out.member("dispose", frame.dispose);
  if (!frame.refill.empty()) out.member("refill", frame.refill);
  if (!frame.empty.empty()) out.member("empty", frame.empty);
  if (frame.collect.empty()) return;
  out.objects("collect", frame.collect, [&](const Pickup& pickup) {
    const Target& target = chip.targets[pickup.target];
    out.member("reservoir", pickup.reservoir).member("name", target.name);
    if (target.replicates > 1) out.member("replicate", pickup.replicate);
  });
}

}  // namespace

std::string added_keys_path(std::string_view path, std::string_view item) {
  return std::string(path).append(item.empty() ? "" : "/").append(item);
}

void write_technology(const Netlist& chip, JsonWriter& out) {
  std::string_view section = technology_keys()[0].section;
  out.begin_object(a_line_each).key(section).begin_object();
  for (const TechnologyKey& key : technology_keys()) {
    const std::string text = key.text(chip.technology());
    if (text.empty()) continue;
    if (key.section != section) {
      write_added(chip, "technology", std::exchange(section, key.section), out);
      out.end().key(section).begin_object();
    }
    out.key(key.name).raw(key.is_raw() ? text : json_string(text));
  }
  write_added(chip, "technology", section, out);
  write_added(chip, "technology", "", out.end());
  out.end();
}

void write_native(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  JsonWriter out(stream);
  out.begin_object(a_line_each).member("format", "mixsynth-netlist").member("version", 1);
  if (!chip.generator.empty()) out.member("generator", chip.generator);
  out.member("name", chip.name).member("unit", chip.unit);
  write_summary(chip, figures, out.key("summary").begin_object());
  write_added(chip, "summary", "", out);
  out.end();
  chip.is<OnBoard>() ? write_whole_board(chip.board(), out) : write_process(chip, out);
  const auto section = [&](std::string_view key, const auto& items, const auto& write) {
    out.objects(key, items, [&](const auto& item) { write(chip, item, out); }, a_line_each);
  };
  auto load = figures.loads.begin();
  out.objects(
      "fluids", chip.fluids, [&](const Fluid& fluid) { write_fluid(chip, fluid, *load++, out); },
      a_line_each);
  section("targets", chip.targets, write_target);
  section("components", chip.components, write_component);
  section("channels", chip.channels, write_channel);
  write_added(chip, "", "", out);
  out.end();
}

void write_frames(const Netlist& chip, std::ostream& stream) {
  JsonWriter out(stream);
  out.begin_object(a_line_each).member("format", "mixsynth-frames").member("version", 1);
  write_board(chip.board(), out.member("name", chip.name).key("board").begin_object());
  write_loading(chip, "holds", "targets", out.end());
  const auto write = [&](const Frame& frame) { write_frame(chip, frame, out); };
  out.objects("frames", chip.run().frames, write, a_line_each).end();
}

}  // namespace netlist
