// The netlist format, version 1, as docs/netlist.md describes it.

#include <ostream>

#include "netlist/io/formats/formats.h"
#include "netlist/io/formats/frames.h"
#include "netlist/io/formats/summary.h"
#include "netlist/model/technology_keys.h"
#include "netlist/text/json.h"

namespace netlist {
namespace {

/// Closes an object, after the keys that other tools added to it. One that is now `ours` is lost.
void end_object(const Wiring& chip, std::string_view path, std::string_view item, JsonWriter& out,
                std::string_view ours = "") {
  const auto added = chip.added_keys.find(added_keys_path(path, item));
  if (added != chip.added_keys.end()) {
    for (const auto& [key, value] : added->second) {
      if (ours.empty() || key != ours) out.key(key).raw(value);
    }
  }
  out.end();
}

class NativeWriter {
 public:
  NativeWriter(const Netlist& chip, const Figures& figures, std::ostream& stream)
      : chip_(chip), figures_(figures), out_(stream) {}

  void run() {
    out_.begin_object(JsonWriter::Wrap::lines)
        .member("format", "mixsynth-netlist")
        .member("version", 1);
    if (!chip_.generator.empty()) out_.member("generator", chip_.generator);
    out_.member("name", chip_.name).member("unit", chip_.unit);
    write_summary(chip_, figures_, out_.key("summary").begin_object());
    end("summary");
    if (chip_.is<OnBoard>()) {
      write(chip_.board());
    } else {
      write_chip_and_timing();
      write_technology(chip_, out_.key("technology"));
      if (!assumed_keys(chip_).empty()) out_.member("assumed", assumed_keys(chip_));
    }
    write_fluids();
    out_.key("targets").begin_list(JsonWriter::Wrap::lines);
    for (const Target& target : chip_.targets) write(target);
    out_.end().key("components").begin_list(JsonWriter::Wrap::lines);
    for (const Component& part : chip_.components) write(part);
    out_.end().key("channels").begin_list(JsonWriter::Wrap::lines);
    for (const Channel& channel : chip_.channels) write(channel);
    out_.end();
    end("");
  }

 private:
  void end(std::string_view path, std::string_view item = "") {
    end_object(chip_, path, item, out_);
  }

  void write_chip_and_timing() {
    const Technology& technology = chip_.technology();
    out_.key("chip").begin_object().key("size").tuple(chip_.layout().size.x, chip_.layout().size.y);
    out_.member("channel_depth", technology.channel_depth);
    out_.member("droplet_nl", technology.droplet_nl).member("cycles", chip_.layout().cycles);
    out_.member("period_factor", technology.period_factor);
    end("chip");
    out_.key("timing").begin_object().member("speed_um_per_ms", technology.timing.speed_um_per_ms);
    out_.member("mixer_ms", technology.timing.mixer_ms);
    if (const auto resistance = mixer_resistance(chip_)) {
      out_.member("mixer_resistance_um", resistance);
    }
    out_.member("window_ms", technology.timing.window_ms);
    end("timing");
  }

  void write(const Board& board) {
    write_board(board, out_.key("board").begin_object());
    out_.member("split_error", percent_text(board.errors.split))
        .member("dispense_error", percent_text(board.errors.dispense));
    if (!board.device.empty()) {
      out_.key("device").begin_object();
      for (const auto& [id, channel] : board.device) out_.member(id, channel);
      out_.end();
    }
    if (!board.cell_channels.empty()) {
      out_.member("cell_channels", board.cell_channels);
      out_.member("reservoir_channels", board.reservoir_channels);
    }
    out_.end();
  }

  void write_fluids() {
    out_.key("fluids").begin_list(JsonWriter::Wrap::lines);
    for (std::size_t f = 0; f < chip_.fluids.size(); ++f) {
      const Fluid& fluid = chip_.fluids[f];
      out_.begin_object().member("name", fluid.name);
      if (fluid.concentration) out_.member("concentration", fluid.concentration->get_str());
      if (!fluid.unit.empty()) out_.member("unit", fluid.unit);
      if (fluid.predilution != 1) out_.member("predilution", fluid.predilution);
      if (!fluid.solvent.empty()) out_.member("solvent", fluid.solvent);
      if (fluid.is_buffer) out_.member("buffer", true);
      if (fluid.cost) out_.member("cost", fluid.cost->get_str());
      // The size of a board's droplets is not known.
      if (!chip_.is<OnBoard>()) {
        out_.member("load_ul", figures_.loads[f].load_ul)
            .member("used_ul", figures_.loads[f].used_ul);
      }
      end("fluids", fluid.name);
    }
    out_.end();
  }

  /// A fraction in a string, or in a blend an object of them.
  void write(std::string_view key, const Mixture& mixture) {
    if (!chip_.in_shares) {
      out_.member(key, mixture[0].get_str());
      return;
    }
    out_.key(key).begin_object();
    for (std::size_t f = 0; f < mixture.size(); ++f) {
      if (mixture[f] != 0) out_.member(chip_.fluids[f].name, mixture[f].get_str());
    }
    out_.end();
  }

  void write(const Target& target) {
    out_.begin_object().member("name", target.name);
    write("requested", target.requested);
    if (!target.low.empty()) {
      write("low", target.low);
      write("high", target.high);
    }
    if (target.replicates > 1) out_.member("replicates", target.replicates);
    if (target.must_be_exact) out_.member("exact", true);
    if (!target.units.empty()) {
      out_.key("units").begin_object();
      for (std::size_t f = 0; f < target.units.size(); ++f) {
        const auto& [name, scale] = target.units[f];
        if (!name.empty()) out_.key(chip_.fluids[f].name).tuple(name, scale.get_str());
      }
      out_.end();
    }
    end("targets", target.name);
  }

  void write(std::string_view key, const Path& path) {
    out_.key(key).begin_list();
    for (const Piece& piece : path) {
      out_.begin_object().member("layer", piece.layer).member("width", piece.width);
      out_.member("radius", piece.radius).key("points").begin_list();
      for (const auto [x, y] : piece.points) out_.tuple(x, y);
      out_.end().end();
    }
    out_.end();
  }

  void write(const Component& part) {
    out_.begin_object().member("id", part.id).member("kind", name_of(part.kind));
    if (part.kind == Kind::dispenser) {
      out_.member("fluid", chip_.fluids[part.label].name);
    } else if (part.kind != Kind::waste) {
      if (part.kind == Kind::reservoir) out_.member("target", chip_.targets[part.label].name);
      write(chip_.in_shares ? "shares" : "concentration", part.holds);
    }
    if (!chip_.is<OnBoard>()) write_footprint(part);
    const bool has_cell = !chip_.is<OnBoard>() && chip_.technology().cell(part.kind);
    end_object(chip_, "components", part.id, out_, has_cell ? "cell" : "");
  }

  void write_footprint(const Component& part) {
    const auto& [box, ports, release_ms] = chip_.footprint(part);
    if (part.kind == Kind::dispenser) {
      out_.member("release_ms", release_ms);
      if (chip_.is<Routed>()) {
        out_.member("pressure_pa", chip_.routed().pressures_pa[chip_.index_of(part)]);
      }
    }
    const auto& cell = chip_.technology().cell(part.kind);
    if (cell) out_.member("cell", cell->name);
    out_.key("box").tuple(box.x, box.y, box.width, box.height);
    out_.key("ports").begin_object();
    const auto names = port_names(part.kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      out_.key(names[port]).tuple(ports[port].x, ports[port].y);
    }
    out_.end();
    if (part.kind != Kind::mixer || cell || !chip_.is<Routed>()) return;
    const auto& [inlets, body, outlets] = chip_.paths(part);
    out_.key("paths").begin_object();
    write("in1", inlets[0]);
    write("in2", inlets[1]);
    write("body", body);
    write("out1", outlets[0]);
    write("out2", outlets[1]);
    out_.end();
  }

  void write(std::string_view key, End end) {
    const Component& part = chip_.components[end.component];
    out_.key(key).tuple(part.id, port_names(part.kind)[end.port]);
  }

  void write(const Channel& channel) {
    out_.begin_object().member("id", channel.id);
    write("from", channel.from);
    write("to", channel.to);
    if (!chip_.is<OnBoard>()) write_track(channel);
    end_object(chip_, "channels", channel.id, out_, chip_.is<Routed>() ? "route" : "");
  }

  void write_track(const Channel& channel) {
    const Track& track = chip_.track(channel);
    out_.member("width", track.width).member("layer", track.layer);
    out_.member("length", channel.length).key("stubs").begin_list();
    for (const auto& [start, end] : track.stubs) {
      out_.begin_list().tuple(start.x, start.y).tuple(end.x, end.y).end();
    }
    out_.end();
    if (chip_.is<Routed>()) write("route", chip_.route(channel));
  }

  const Netlist& chip_;
  const Figures& figures_;
  JsonWriter out_;
};

}  // namespace

std::string added_keys_path(std::string_view path, std::string_view item) {
  return std::string(path).append(item.empty() ? "" : "/").append(item);
}

void write_technology(const Netlist& chip, JsonWriter& out) {
  std::string_view section;
  out.begin_object(JsonWriter::Wrap::lines);
  for (const TechnologyKey& key : technology_keys()) {
    const std::string text = key.text(chip.technology());
    if (text.empty()) continue;
    if (key.section != section) {
      if (!section.empty()) end_object(chip, "technology", section, out);
      section = key.section;
      out.key(section).begin_object();
    }
    out.key(key.name).raw(key.is_raw() ? text : json_string(text));
  }
  end_object(chip, "technology", section, out);
  end_object(chip, "technology", "", out);
}

void write_native(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  NativeWriter(chip, figures, stream).run();
}

}  // namespace netlist
