// A technology, in a file of its own or in a spec.
#include <fmt/core.h>

#include <array>
#include <map>

#include "embedded/default_technology.h"
#include "embedded/printed_technology.h"
#include "embedded/su8_technology.h"
#include "netlist/io/formats/gds_cells.h"
#include "netlist/model/cells.h"
#include "netlist/model/technology_keys.h"
#include "netlist/physics/plausibility.h"
#include "synth/limits.h"
#include "synth/quantity/quantity.h"
#include "synth/spec/context.h"

namespace synth {
namespace {

using netlist::Length;
using netlist::Technology;
using Key = netlist::TechnologyKey;

constexpr Length max_part_um = 100'000;
/// 75 widths of the widest channel, with room to spare.
constexpr Length max_ballast_um = 100'000'000;
constexpr Length max_chip_um = 1'000'000'000'000;

constexpr auto presets = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"su8", embedded::su8_technology}, {"printed", embedded::printed_technology}});

Length read_length(const Node& node, std::string_view key, Length least, Length most) {
  const Rational read = read_measure(node, key, Dimension::length_um);
  if (read.get_den() != 1 || read < least || read > most) {
    node.refuse("'{}' must be a whole number of micrometres from {} to {}, not {}", key, least,
                most, quote(node.text));
  }
  return read.get_num().get_si();
}

/// A list of lists of `count` lengths each, such as `example`.
template <std::size_t count>
std::vector<std::array<Length, count>> read_tuples(const Node& node, std::string_view key,
                                                   std::string_view example) {
  const auto require = [&](const Node& at, bool holds) {
    if (!holds) at.refuse("'{}' takes a list such as {}", key, example);
  };
  require(node, node.is_list());
  std::vector<std::array<Length, count>> tuples;
  for (const Node* item : node.items) {
    require(*item, item->is_list() && item->items.size() == count);
    std::ranges::transform(item->items, tuples.emplace_back().begin(), [&](const Node* length) {
      return read_length(*length, key, 0, max_chip_um);
    });
  }
  return tuples;
}

std::vector<netlist::PortPlace> read_places(const Node& node) {
  if (!node.is_map()) {
    node.refuse("'places' takes a map such as {inlets: left, t1: [[24 mm, 45 mm]]}");
  }
  std::vector<netlist::PortPlace> places;
  for (const Entry& entry : named_entries(node, "'places'")) {
    auto& place = places.emplace_back(netlist::PortPlace{entry.key->text, std::nullopt, {}});
    if (entry.value->is_text()) {
      place.side = static_cast<netlist::Side>(
          choice(*entry.value, "side", {"left", "right", "top", "bottom"}));
      continue;
    }
    place.centres =
        read_tuples<2>(*entry.value, "places", "[[24 mm, 45 mm]], with x and y of each centre");
    if (place.centres.empty()) entry.key->refuse("give these ports a side, or a centre for each");
  }
  return places;
}

std::vector<netlist::KeepOut> read_keep_outs(const Node& node) {
  std::vector<netlist::KeepOut> areas;
  for (const auto& [x, y, width, height] : read_tuples<4>(
           node, "keep_out", "[[30 mm, 18 mm, 15 mm, 14 mm]], with x, y, width and height")) {
    if (width == 0 || height == 0) node.refuse("each keep-out needs a width and a height above 0");
    areas.push_back({x, y, width, height});
  }
  return areas;
}

/// A decimal that a JSON number can hold exactly. The key's name says in which unit.
Rational read_decimal(const Node& node, std::string_view key, bool may_be_zero) {
  constexpr long most = 1'000'000;
  const Dimension dimension = key == "volume_nl" || key == "dead_volume" ? Dimension::volume_nl
                              : key == "speed_um_per_ms" ? Dimension::speed_um_per_ms
                              : key == "viscosity_mpa_s" ? Dimension::viscosity_mpa_s
                                                         : Dimension::time_ms;
  Rational read = read_measure(node, key, dimension);
  // A dead volume is in microlitres, also if it is a bare number.
  if (key == "dead_volume" && node.text.find_first_of("lL") != std::string::npos) read /= 1000;
  if ((read == 0 && !may_be_zero) || read > most || Rational(read * most).get_den() != 1) {
    node.refuse("'{}' must be {} {}, with at most six decimal places", key,
                may_be_zero ? "from 0 to" : "above 0 and at most", most);
  }
  return read;
}

std::array<Length, 2> read_pair(const Node& node, std::string_view key, std::string_view example) {
  if (!node.is_list() || node.items.size() != 2) {
    node.refuse("'{}' takes two lengths, such as {}", key, example);
  }
  return {read_length(*node.items[0], key, 0, max_chip_um),
          read_length(*node.items[1], key, 0, max_chip_um)};
}

/// All but its drawing. `path` is that of its key.
netlist::LibraryCell read_cell(const Node& node, netlist::Kind kind, const std::string& path,
                               KeyPlaces& places) {
  const bool is_mixer = kind == netlist::Kind::mixer;
  Words keys = {"name", "size", "ports", "gds"};
  if (is_mixer) keys.insert(keys.end(), {"time_ms", "resistance"});
  const Fields fields(node, fmt::format("a {}'s cell", netlist::name_of(kind)), keys);
  std::map<std::string, const Node*> nodes;
  const auto at = [&](const std::string& key, std::string_view example) -> const Node& {
    places.stated[path + "." + key] = diagnostic_at(fields.at(key, example).place);
    return *(nodes[key] = &fields.at(key, example));
  };
  netlist::LibraryCell cell{text_of(at("name", "merge_split"), "name")};
  cell.size = read_pair(at("size", "[5 mm, 3 mm]"), "size", "[5 mm, 3 mm]");
  const auto names = netlist::port_names(kind);
  const Fields ports(at("ports", fmt::format("{{{}: [0, 500]}}", names[0])),
                     fmt::format("a {}'s 'ports'", netlist::name_of(kind)),
                     {names.begin(), names.end()});
  for (const std::string_view name : names) {
    const Node* port = nodes[fmt::format("ports.{}", name)] = &ports.at(name, "[0, 500]");
    cell.ports.push_back(read_pair(*port, name, "[0, 500]"));
  }
  if (is_mixer) {
    cell.time_ms = read_decimal(at("time_ms", "1200"), "time_ms", false);
    cell.resistance = read_length(at("resistance", "14 mm"), "resistance", 1, max_ballast_um);
  }
  if (fields.find("gds") != nullptr) cell.gds = text_of(at("gds", "cells.gds"), "gds");
  if (const auto fault = fault_of(cell, kind)) nodes.at(fault->key)->refuse(fault->message);
  return cell;
}

/// Reads the GDSII file of each cell that the technology has just stated.
void read_drawings(Technology& technology, const KeyPlaces& places,
                   const std::filesystem::path& folder, std::vector<std::filesystem::path>& files) {
  for (const netlist::Kind kind : netlist::all_kinds) {
    auto& cell = technology.cells.at(static_cast<std::size_t>(kind));
    const std::string key = fmt::format("cells.{}.gds", netlist::name_of(kind));
    if (!cell || !places.states(key)) continue;
    const std::filesystem::path& path = files.emplace_back(folder / cell->gds);
    try {
      cell->drawing = drawing_in(read_regular_file(path, most_gds_bytes), *cell);
      std::string top;
      netlist::joined_drawings(technology, 1000, top);  // which refuses two of one name
    } catch (const netlist::BadDrawing& bad) {
      places.refuse(key, fmt::format("{} cannot be used: {}", quote(cell->gds), bad.what()));
    } catch (const std::runtime_error& error) {
      places.refuse(key, fmt::format("cannot read {}: {}; a path is relative to this file",
                                     quote(cell->gds), error.what()));
    }
  }
}

void read_key(const Key& key, const Node& node, Technology& technology, KeyPlaces& places) {
  const Length most = key.name == "ballast"          ? max_ballast_um
                      : key.name.starts_with("max_") ? max_chip_um
                                                     : max_part_um;
  if (const auto* whole = std::get_if<Key::Whole>(&key.kind)) {
    const bool is_count = key.name == "bends" || key.name == "layers";
    technology.*whole->member = is_count
                                    ? static_cast<Length>(read_whole(node, key.name, 1, whole->max))
                                    : read_length(node, key.name, whole->min, most);
  } else if (const auto* size = std::get_if<Key::OptionalLength>(&key.kind)) {
    technology.*size->member = read_length(node, key.name, 1, most);
  } else if (const auto* decimal = std::get_if<Key::Decimal>(&key.kind)) {
    decimal->member(technology) = read_decimal(node, key.name, decimal->may_be_zero);
  } else if (const auto* error = std::get_if<Key::Percentage>(&key.kind)) {
    technology.errors.*error->member =
        read_percentage(node, key.name == "split_error" ? "split error" : "dispense error");
  } else if (const auto* named = std::get_if<Key::Choice>(&key.kind)) {
    named->set(technology, choice(node, key.name, named->names()));
  } else if (const auto* of = std::get_if<Key::CellOf>(&key.kind)) {
    technology.cells.at(static_cast<std::size_t>(of->kind)) =
        read_cell(node, of->kind, key.path(), places);
  } else if (std::holds_alternative<Key::Places>(key.kind)) {
    technology.port_places = read_places(node);
  } else {
    technology.keep_outs = read_keep_outs(node);
  }
}

void read_section(const Node& node, std::string_view name, Technology& technology,
                  KeyPlaces& places) {
  Words names;
  for (const Key& key : netlist::technology_keys()) {
    if (key.section == name) names.push_back(key.name);
  }
  const Fields fields(node, fmt::format("'{}'", name), names);
  places.stated[std::string(name)] = diagnostic_at(node.place);
  for (const Key& key : netlist::technology_keys()) {
    if (key.section != name) continue;
    fields.read(key.name, [&](const Node& value) {
      places.stated[key.path()] = diagnostic_at(value.place);
      read_key(key, value, technology, places);
      if (key.name == "min_width" && technology.min_width > technology.channel_width) {
        value.refuse(
            "'min_width' is over the channel's 'width' of {} um; lower it, or widen the channel",
            technology.channel_width);
      }
    });
  }
}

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

KeyPlaces read_stated(const Node& root, Technology& technology);

/// One of the files that are built in, over the keys of `technology`.
KeyPlaces read_built_in(std::string_view name, std::string_view text, Technology& technology) {
  Documents documents;
  return read_stated(parse_yaml(std::string(name), std::string(text), documents), technology);
}

/// A preset is a whole process, so only what limits the chip is kept of `technology`.
void apply_preset(const Node& node, Technology& technology, KeyPlaces& places) {
  Words names;
  for (const auto& preset : presets) names.push_back(preset.first);
  const auto& [name, text] = presets[choice(node, "preset", names)];
  Technology base = without_defaults(default_technology());
  base.dead_volume_ul = technology.dead_volume_ul;
  base.layers = technology.layers;
  for (const netlist::TechnologyKey& key : netlist::technology_keys()) {
    if (key.is_optional()) key.copy(technology, base);
  }
  const KeyPlaces own = read_built_in(name, text, base);
  technology = base;
  for (const auto& [key, place] : own.stated) {
    places.stated.try_emplace(key, diagnostic_at(node.place));
  }
}

/// Leaves the keys that have defaults as they are, unless it states them.
KeyPlaces read_stated(const Node& root, Technology& technology) {
  if (root.type == Node::Type::empty) {
    root.refuse("this technology file is empty; start it with 'version: 1'");
  }
  require_version(root);
  Words sections;
  for (const Key& key : netlist::technology_keys()) {
    if (sections.empty() || sections.back() != key.section) sections.push_back(key.section);
  }
  Words names = {"version", "preset"};
  names.insert(names.end(), sections.begin(), sections.end());
  const Fields file(root, "a technology", names);
  file.read("version", [](const Node& node) { text_of(node, "version"); });
  KeyPlaces places{{{"", diagnostic_at(root.place)}}};
  file.read("preset", [&](const Node& node) { apply_preset(node, technology, places); });
  for (const std::string_view section : sections) {
    file.read(section, [&](const Node& node) { read_section(node, section, technology, places); });
  }
  if (const auto& mixer = technology.cell(netlist::Kind::mixer)) {
    technology.timing.mixer_ms = mixer->time_ms;
  }
  if (!exact_size(technology) && !has_only_sides(technology) &&
      !root.place.diagnostics().has_errors() &&
      !(technology.port_places.empty() && technology.keep_outs.empty())) {
    const Node* section = file.find(technology.port_places.empty() ? "chip" : "port");
    (section != nullptr ? *section : root)
        .refuse(
            "'places' and 'keep_out' need a chip of a known size; add a 'substrate' under 'chip', "
            "or both 'max_width' and 'max_height'");
  }
  const Node* blamed = file.find("mixer") != nullptr ? file.find("mixer") : file.find("droplet");
  if (blamed == nullptr) blamed = file.find("cells");
  if (blamed != nullptr) require_workable_timing(technology.timing, *blamed);
  return places;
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

void KeyPlaces::refuse(std::string_view key, std::string message) const {
  throw BadInput({error_at(key, std::move(message))});
}

Rational read_dead_volume(const Node& node) { return read_decimal(node, "dead_volume", true); }

KeyPlaces read_technology(const Node& root, Technology& technology,
                          const std::filesystem::path& folder,
                          std::vector<std::filesystem::path>& files) {
  Technology bare = without_defaults(technology);
  KeyPlaces places = read_stated(root, bare);
  technology = with_defaults(std::move(bare));
  if (!root.place.diagnostics().has_errors()) {
    if (const auto fault = misfit_of_cells(technology)) places.refuse(fault->key, fault->message);
    read_drawings(technology, places, folder, files);
  }
  if (technology.outlets == netlist::Outlets::narrow && places.states("channel.outlets")) {
    technology.outlets = netlist::Outlets::timed;
    root.place.notice("outlets",
                      "Droplets unbalance narrow outlets, so a routed chip gets timed ones, which "
                      "take more room.");
  }
  for (const std::string& doubt : doubts_about(technology)) {
    root.place.diagnostics().notice(doubt, doubt);
  }
  return places;
}

Technology default_technology() {
  Technology technology;
  read_built_in("default.yaml", embedded::default_technology, technology);
  return with_defaults(std::move(technology));
}

TechnologyFile read_technology(const std::filesystem::path& path, const Technology& base) {
  Documents documents;
  TechnologyFile file{base, {}, {}};
  const Node& root = parse_yaml(input_name(path), read_input(path, most_spec_bytes), documents);
  attempt([&] {
    std::vector<std::filesystem::path> drawings;
    file.places = read_technology(root, file.technology, path.parent_path(), drawings);
  });
  documents.diagnostics.stop_on_errors();
  file.notices = documents.diagnostics.notices();
  return file;
}

}  // namespace synth
