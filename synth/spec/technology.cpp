// The technology file.
#include <fmt/core.h>

#include <array>

#include "netlist/timing.h"
#include "synth/spec/context.h"

namespace synth {
namespace {

using netlist::Length;

class Section {
 public:
  Section(const Node& node, std::string_view name, const Words& keys, Diagnostics& diagnostics)
      : fields_(node, fmt::format("'{}'", name), keys, diagnostics), diagnostics_(diagnostics) {}

  [[nodiscard]] const Fields& fields() const { return fields_; }

  void whole(std::string_view key, Length& value, std::size_t least = 1,
             std::size_t most = 100'000) const {
    fields_.read(key, [&](const Node& node) {
      value = static_cast<Length>(read_whole(node, key, least, most, diagnostics_));
    });
  }

  /// A decimal that a JSON number can hold exactly.
  void decimal(std::string_view key, Rational& value, bool may_be_zero) const {
    fields_.read(key, [&](const Node& node) {
      const Rational read = read_number(node, key, diagnostics_);
      if ((read == 0 && !may_be_zero) || read > 1'000'000 ||
          Rational(read * 1'000'000).get_den() != 1) {
        node.refuse(fmt::format("'{}' must be {} 1000000, with at most six decimal places", key,
                                may_be_zero ? "from 0 to" : "above 0 and at most"));
      }
      value = read;
    });
  }

  void largest(std::string_view key, std::optional<Length>& value, Diagnostic& place) const {
    fields_.read(key, [&](const Node& node) {
      value = static_cast<Length>(read_whole(node, key, 1, 1'000'000'000'000, diagnostics_));
      place = diagnostic_at(node.place, "");
    });
  }

 private:
  Fields fields_;
  Diagnostics& diagnostics_;
};

}  // namespace

void read_technology(const Node& root, Spec& spec, Diagnostics& diagnostics) {
  if (root.type == Node::Type::empty) {
    root.refuse("this technology file is empty; start it with 'version: 1'");
  }
  require_version(root, diagnostics);
  netlist::Technology& technology = spec.technology;
  netlist::Timing& timing = technology.timing;
  const Fields file(root, "a technology file",
                    {"version", "channel", "port", "mixer", "droplet", "chip"}, diagnostics);
  file.read("version", [](const Node& node) { text_of(node, "version"); });
  file.read("channel", [&](const Node& node) {
    const Section channel(node, "channel", {"width", "depth", "spacing", "stub"}, diagnostics);
    channel.whole("width", technology.channel_width);
    channel.whole("depth", technology.channel_depth);
    channel.whole("spacing", technology.channel_spacing);
    channel.whole("stub", technology.stub);
  });
  file.read("port", [&](const Node& node) {
    Section(node, "port", {"radius"}, diagnostics).whole("radius", technology.port_radius);
  });
  file.read("mixer", [&](const Node& node) {
    const Section mixer(node, "mixer",
                        {"bends", "bend_length", "bend_spacing", "time_ms", "window_ms"},
                        diagnostics);
    mixer.whole("bends", technology.bends, 1, 100);
    mixer.whole("bend_length", technology.bend_length);
    mixer.whole("bend_spacing", technology.bend_spacing);
    mixer.decimal("time_ms", timing.mixer_ms, true);
    mixer.decimal("window_ms", timing.window_ms, true);
  });
  file.read("droplet", [&](const Node& node) {
    const Section droplet(node, "droplet", {"volume_nl", "speed_um_per_ms", "split_error"},
                          diagnostics);
    droplet.decimal("volume_nl", technology.droplet_nl, false);
    droplet.decimal("speed_um_per_ms", timing.speed_um_per_ms, false);
    droplet.fields().read("split_error", [&](const Node& value) {
      technology.split_error = read_percentage(value, "split error", diagnostics);
    });
  });
  file.read("chip", [&](const Node& node) {
    const Section chip(node, "chip", {"spacing", "max_width", "max_height"}, diagnostics);
    chip.whole("spacing", technology.chip_spacing, 0);
    chip.largest("max_width", technology.max_width, spec.width_place);
    chip.largest("max_height", technology.max_height, spec.height_place);
  });
  const Node* blamed = file.find("mixer") != nullptr ? file.find("mixer") : file.find("droplet");
  if (blamed == nullptr) return;
  if (!netlist::can_meet_window(timing)) {
    blamed->refuse(
        "at this speed, channels of whole micrometres cannot bring two droplets within "
        "'window_ms'; widen the window");
  }
  if (timing.mixer_ms * timing.speed_um_per_ms > 10'000'000) {
    blamed->refuse(
        "a droplet would travel over 10 m while it waits for one mix; lower 'time_ms' or "
        "'speed_um_per_ms'");
  }
}

}  // namespace synth
