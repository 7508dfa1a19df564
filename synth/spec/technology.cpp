// A technology, in a file of its own or in a spec.
#include <fmt/core.h>

#include <array>

#include "embedded/default_technology.h"
#include "embedded/printed_technology.h"
#include "embedded/su8_technology.h"
#include "netlist/core/technology_keys.h"
#include "netlist/physics/plausibility.h"
#include "synth/limits.h"
#include "synth/quantity/measure.h"
#include "synth/spec/context.h"
#include "synth/yaml/parse.h"

namespace synth {
namespace {

using netlist::Length;
using netlist::Technology;

constexpr Length max_part_um = 100'000;
/// 75 widths of the widest channel, with room to spare.
constexpr Length max_ballast_um = 100'000'000;
constexpr Length max_chip_um = 1'000'000'000'000;

constexpr auto presets = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"su8", embedded::su8_technology}, {"printed", embedded::printed_technology}});

Length read_length(const Node& node, std::string_view key, Length least, Length most,
                   Diagnostics& diagnostics) {
  const Rational read = read_measure(node, key, Dimension::length_um, diagnostics);
  if (read.get_den() != 1 || read < least || read > most) {
    node.refuse(fmt::format("'{}' must be a whole number of micrometres from {} to {}, not {}", key,
                            least, most, quote(node.text)));
  }
  return read.get_num().get_si();
}

/// A list of lists of `count` lengths each, such as `example`.
template <std::size_t count>
std::vector<std::array<Length, count>> read_tuples(const Node& node, std::string_view key,
                                                   std::string_view example,
                                                   Diagnostics& diagnostics) {
  const auto require = [&](const Node& at, bool holds) {
    if (!holds) at.refuse(fmt::format("'{}' takes a list such as {}", key, example));
  };
  require(node, node.is_list());
  std::vector<std::array<Length, count>> tuples;
  for (const Node* item : node.items) {
    require(*item, item->is_list() && item->items.size() == count);
    std::ranges::transform(item->items, tuples.emplace_back().begin(), [&](const Node* length) {
      return read_length(*length, key, 0, max_chip_um, diagnostics);
    });
  }
  return tuples;
}

std::vector<netlist::PortPlace> read_places(const Node& node, Diagnostics& diagnostics) {
  if (!node.is_map()) {
    node.refuse("'places' takes a map such as {inlets: left, t1: [[24 mm, 45 mm]]}");
  }
  std::vector<netlist::PortPlace> places;
  for (const Entry& entry : named_entries(node, "'places'", diagnostics)) {
    netlist::PortPlace& place =
        places.emplace_back(netlist::PortPlace{name_in(*entry.key), std::nullopt, {}});
    if (entry.value->is_text()) {
      place.side = static_cast<netlist::Side>(
          choice(*entry.value, "side", {"left", "right", "top", "bottom"}));
      continue;
    }
    place.centres = read_tuples<2>(*entry.value, "places",
                                   "[[24 mm, 45 mm]], with x and y of each centre", diagnostics);
    if (place.centres.empty()) entry.key->refuse("give these ports a side, or a centre for each");
  }
  return places;
}

/// A section such as `channel`, which records where each of its keys stands.
class Section {
 public:
  Section(const Node& node, std::string_view name, const Words& keys, KeyPlaces& places,
          Diagnostics& diagnostics)
      : fields_(node, fmt::format("'{}'", name), keys, diagnostics), diagnostics_(diagnostics) {
    places.stated[std::string(name)] = diagnostic_at(node.place, "");
    for (const std::string_view key : keys) {
      if (const Node* value = fields_.find(key)) {
        places.stated[fmt::format("{}.{}", name, key)] = diagnostic_at(value->place, "");
      }
    }
  }

  [[nodiscard]] const Fields& fields() const { return fields_; }

  void count(std::string_view key, Length& value, std::size_t most) const {
    fields_.read(key, [&](const Node& node) {
      value = static_cast<Length>(read_whole(node, key, 1, most, diagnostics_));
    });
  }

  /// `Value` is a length, or an optional one.
  template <class Value>
  void length(std::string_view key, Value& value, Length least = 1,
              Length most = max_part_um) const {
    fields_.read(
        key, [&](const Node& node) { value = read_length(node, key, least, most, diagnostics_); });
  }

  /// A decimal that a JSON number can hold exactly.
  void decimal(std::string_view key, Dimension dimension, Rational& value,
               bool may_be_zero = false) const {
    fields_.read(key, [&](const Node& node) {
      const Rational read = read_measure(node, key, dimension, diagnostics_);
      if ((read == 0 && !may_be_zero) || read > 1'000'000 ||
          Rational(read * 1'000'000).get_den() != 1) {
        node.refuse(fmt::format("'{}' must be {} 1000000, with at most six decimal places", key,
                                may_be_zero ? "from 0 to" : "above 0 and at most"));
      }
      value = read;
    });
  }

 private:
  Fields fields_;
  Diagnostics& diagnostics_;
};

void read_channel(const Section& channel, Technology& technology, Diagnostics& /*diagnostics*/) {
  channel.length("width", technology.channel_width);
  channel.length("depth", technology.channel_depth);
  channel.length("spacing", technology.channel_spacing);
  channel.length("stub", technology.stub);
  channel.length("min_width", technology.min_width);
  channel.length("ballast", technology.ballast, 1, max_ballast_um);
  channel.fields().read("outlets", [&](const Node& value) {
    technology.outlets =
        static_cast<netlist::Outlets>(choice(value, "outlets", {"timed", "narrow"}));
  });
  const Node* narrowest = channel.fields().find("min_width");
  if (narrowest != nullptr && technology.min_width > technology.channel_width) {
    narrowest->refuse(fmt::format(
        "'min_width' is over the channel's 'width' of {} um; lower it, or widen the channel",
        technology.channel_width));
  }
}

void read_port(const Section& port, Technology& technology, Diagnostics& diagnostics) {
  port.length("radius", technology.port_radius);
  port.length("pitch", technology.port_pitch);
  port.length("clearance", technology.port_clearance);
  port.length("grid", technology.port_grid);
  port.length("edge", technology.port_edge);
  port.fields().read("places", [&](const Node& value) {
    technology.port_places = read_places(value, diagnostics);
  });
}

void read_via(const Section& via, Technology& technology, Diagnostics& /*diagnostics*/) {
  via.length("radius", technology.via_radius);
  via.length("length", technology.via_length);
}

void read_mixer(const Section& mixer, Technology& technology, Diagnostics& /*diagnostics*/) {
  mixer.count("bends", technology.bends, 100);
  mixer.length("bend_length", technology.bend_length);
  mixer.length("bend_spacing", technology.bend_spacing);
  mixer.decimal("time_ms", Dimension::time_ms, technology.timing.mixer_ms, true);
  mixer.decimal("window_ms", Dimension::time_ms, technology.timing.window_ms, true);
}

void read_carrier(const Section& carrier, Technology& technology, Diagnostics& /*diagnostics*/) {
  carrier.decimal("viscosity_mpa_s", Dimension::viscosity_mpa_s, technology.viscosity_mpa_s);
}

void read_droplet(const Section& droplet, Technology& technology, Diagnostics& diagnostics) {
  droplet.decimal("volume_nl", Dimension::volume_nl, technology.droplet_nl);
  droplet.decimal("speed_um_per_ms", Dimension::speed_um_per_ms, technology.timing.speed_um_per_ms);
  droplet.decimal("period_ms", Dimension::time_ms, technology.period_ms);
  droplet.fields().read("split_error", [&](const Node& value) {
    technology.split_error = read_percentage(value, "split error", diagnostics);
  });
}

void read_chip(const Section& chip, Technology& technology, Diagnostics& diagnostics) {
  chip.length("spacing", technology.chip_spacing, 0);
  chip.length("max_width", technology.max_width, 1, max_chip_um);
  chip.length("max_height", technology.max_height, 1, max_chip_um);
  chip.length("margin", technology.margin);
  chip.count("layers", technology.layers, 2);
  chip.fields().read("keep_out", [&](const Node& value) {
    technology.keep_outs.clear();
    for (const auto& [x, y, width, height] : read_tuples<4>(
             value, "keep_out", "[[30 mm, 18 mm, 15 mm, 14 mm]], with x, y, width and height",
             diagnostics)) {
      if (width == 0 || height == 0) {
        value.refuse("each keep-out needs a width and a height above 0");
      }
      technology.keep_outs.push_back({x, y, width, height});
    }
  });
  chip.fields().read("substrate", [&](const Node& value) {
    // In the order of `netlist::Substrate`.
    const Words names = {"slide", "double-slide", "plate", "wafer-100", "wafer-150"};
    technology.substrate = static_cast<netlist::Substrate>(choice(value, "substrate", names));
  });
}

struct SectionReader {
  std::string_view name;
  /// Between spaces.
  std::string_view keys;
  void (*read)(const Section&, Technology&, Diagnostics&);
};

constexpr auto sections = std::to_array<SectionReader>(
    {{"channel", "width depth spacing stub min_width ballast outlets", read_channel},
     {"port", "radius pitch clearance grid edge places", read_port},
     {"via", "radius length", read_via},
     {"mixer", "bends bend_length bend_spacing time_ms window_ms", read_mixer},
     {"carrier", "viscosity_mpa_s", read_carrier},
     {"droplet", "volume_nl speed_um_per_ms split_error period_ms", read_droplet},
     {"chip", "spacing max_width max_height margin layers substrate keep_out", read_chip}});

void require_workable_timing(const netlist::Timing& timing, const Node& blamed) {
  if (!netlist::can_meet_window(timing)) {
    blamed.refuse(
        "at this speed, channels of whole micrometres cannot bring two droplets within "
        "'window_ms'; widen the window");
  }
  if (timing.mixer_ms * timing.speed_um_per_ms > 10'000'000) {
    blamed.refuse(
        "a droplet would travel over 10 m while it waits for one mix; lower 'time_ms' or "
        "'speed_um_per_ms'");
  }
}

TechnologyFile parse_technology(std::string name, std::string bytes, const Technology& base) {
  Documents documents;
  TechnologyFile file{base, {}, {}};
  const Node& root = parse_yaml(std::move(name), std::move(bytes), documents);
  documents.diagnostics.attempt(
      [&] { file.places = read_technology(root, file.technology, documents.diagnostics); });
  documents.diagnostics.stop_on_errors();
  file.notices = documents.diagnostics.notices();
  return file;
}

/// A preset is a whole process, so only what limits the chip is kept of `technology`.
void apply_preset(const Node& node, Technology& technology, KeyPlaces& places) {
  Words names;
  for (const auto& preset : presets) names.push_back(preset.first);
  const auto& [name, text] = presets[choice(node, "preset", names)];
  Technology base = default_technology();
  base.layers = technology.layers;
  for (const netlist::TechnologyKey& key : netlist::technology_keys()) {
    if (key.is_optional()) key.copy(technology, base);
  }
  const TechnologyFile file = parse_technology(std::string(name), std::string(text), base);
  technology = file.technology;
  for (const auto& [key, place] : file.places.stated) {
    places.stated.try_emplace(key, diagnostic_at(node.place, ""));
  }
}

}  // namespace

Diagnostic KeyPlaces::error_at(std::string_view key, std::string message) const {
  Diagnostic error;
  for (const std::string_view name : {key.substr(0, 0), key.substr(0, key.find('.')), key}) {
    if (const auto found = stated.find(name); found != stated.end()) error = found->second;
  }
  error.message = std::move(message);
  return error;
}

KeyPlaces read_technology(const Node& root, Technology& technology, Diagnostics& diagnostics) {
  if (root.type == Node::Type::empty) {
    root.refuse("this technology file is empty; start it with 'version: 1'");
  }
  require_version(root, diagnostics);
  Words names = {"version", "preset"};
  for (const SectionReader& section : sections) names.push_back(section.name);
  const Fields file(root, "a technology", names, diagnostics);
  file.read("version", [](const Node& node) { text_of(node, "version"); });
  KeyPlaces places{{{"", diagnostic_at(root.place, "")}}};
  file.read("preset", [&](const Node& node) { apply_preset(node, technology, places); });
  for (const SectionReader& section : sections) {
    file.read(section.name, [&](const Node& node) {
      section.read(Section(node, section.name, split(section.keys, ' '), places, diagnostics),
                   technology, diagnostics);
    });
  }
  for (const std::string& doubt : doubts_about(technology)) diagnostics.notice(doubt, doubt);
  if (!exact_size(technology) && !diagnostics.has_errors() &&
      !(technology.port_places.empty() && technology.keep_outs.empty())) {
    const Node* section = file.find(technology.port_places.empty() ? "chip" : "port");
    (section != nullptr ? *section : root)
        .refuse(
            "'places' and 'keep_out' need a chip of a known size; add a 'substrate' under 'chip', "
            "or both 'max_width' and 'max_height'");
  }
  const Node* blamed = file.find("mixer") != nullptr ? file.find("mixer") : file.find("droplet");
  if (blamed != nullptr) require_workable_timing(technology.timing, *blamed);
  return places;
}

Technology default_technology() {
  return parse_technology("default.yaml", std::string(embedded::default_technology), {}).technology;
}

TechnologyFile read_technology(const std::filesystem::path& path, const Technology& base) {
  return parse_technology(path == "-" ? "<stdin>" : path.string(),
                          read_input(path, most_spec_bytes), base);
}

}  // namespace synth
