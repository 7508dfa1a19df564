#include "netlist/io/reading/sections.h"

#include <fmt/core.h>

#include <boost/algorithm/hex.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "netlist/io/formats/gds_cells.h"
#include "netlist/model/cells.h"
#include "netlist/model/technology_keys.h"
#include "netlist/text/printer.h"

namespace netlist {
namespace {

using Key = TechnologyKey;

/// A key of release 1.0, which every netlist still has beside its `technology`.
struct Twin {
  std::string_view section;
  std::string_view name;
  std::string_view path;
};

constexpr std::array twins = {
    Twin{"chip", "channel_depth", "channel.depth"},
    Twin{"chip", "droplet_nl", "droplet.volume_nl"},
    Twin{"timing", "speed_um_per_ms", "droplet.speed_um_per_ms"},
    Twin{"timing", "mixer_ms", "mixer.time_ms"},
    Twin{"timing", "window_ms", "mixer.window_ms"},
};

const Key& key_at(std::string_view path) {
  return *std::ranges::find(technology_keys(), path, &Key::path);
}

PortPlace read_place(const JsonValue& value) {
  if (value.type == JsonValue::Type::string) return {value.key, value.one_of(all_sides), {}};
  return {value.key, std::nullopt, value.each(&JsonValue::pair)};
}

KeepOut read_keep_out(const JsonValue& value) {
  const std::vector<JsonValue>& sizes = value.list(4);
  return {sizes[0].whole(), sizes[1].whole(), sizes[2].whole(), sizes[3].whole()};
}

LibraryCell read_cell(const JsonValue& value, Kind kind) {
  LibraryCell cell{value.at("name").string(), value.at("size").pair()};
  for (const std::string_view port : port_names(kind)) {
    cell.ports.push_back(value.at("ports").at(port).pair());
  }
  if (kind == Kind::mixer) {
    cell.time_ms = value.at("time_ms").number();
    cell.resistance = value.at("resistance").whole();
  }
  if (const auto fault = fault_of(cell, kind)) throw ReadError(value.offset, fault->message);
  const JsonValue& drawing = value["drawing"];
  if (!drawing) return cell;
  cell.gds = value.at("gds").string();
  try {
    cell.drawing = checked_drawing(boost::algorithm::unhex(drawing.string()), cell);
  } catch (const boost::algorithm::hex_decode_error&) {
    drawing.refuse("pairs of hexadecimal digits");
  } catch (const BadDrawing& bad) {
    throw ReadError(drawing.offset, fmt::format("this drawing is damaged: {}", bad.what()));
  }
  return cell;
}

void read_key(const Key& key, const JsonValue& value, Technology& technology) {
  if (const auto* whole = std::get_if<Key::Whole>(&key.kind)) {
    technology.*whole->member = value.whole();
  } else if (const auto* decimal = std::get_if<Key::Decimal>(&key.kind)) {
    decimal->member(technology) = value.number();
  } else if (const auto* size = std::get_if<Key::OptionalLength>(&key.kind)) {
    technology.*size->member = value.whole();
  } else if (const auto* error = std::get_if<Key::Percentage>(&key.kind)) {
    technology.errors.*error->member = value.percentage();
  } else if (std::holds_alternative<Key::Places>(key.kind)) {
    for (const JsonValue& place : value.members()) {
      technology.port_places.push_back(read_place(place));
    }
  } else if (std::holds_alternative<Key::KeepOuts>(key.kind)) {
    technology.keep_outs = value.each(read_keep_out);
  } else if (const auto* of = std::get_if<Key::CellOf>(&key.kind)) {
    technology.cells.at(static_cast<std::size_t>(of->kind)) = read_cell(value, of->kind);
  } else {
    const auto& choice = std::get<Key::Choice>(key.kind);
    choice.set(technology, value.index_among(choice.names()));
  }
  if (const std::string range = key.unmet_range(technology); !range.empty()) value.refuse(range);
}

Length most_common(const std::map<Length, std::size_t>& counts) {
  std::pair<std::size_t, Length> best;
  for (const auto& [value, count] : counts) best = std::max(best, {count, value});
  return best.second;
}

/// What a file states of its technology.
struct Stated {
  Technology technology;
  std::set<const Key*> keys;
};

Stated read_sections(const JsonValue& sections) {
  Stated stated;
  for (const Key& key : technology_keys()) {
    const JsonValue& value = sections[key.section][key.name];
    const bool is_given = value && !value.is_null();
    if (is_given) read_key(key, value, stated.technology);
    // A whole technology that leaves a limit out has none.
    if (is_given || key.is_optional()) stated.keys.insert(&key);
  }
  return stated;
}

void read_twins(const JsonValue& root, Stated& stated, Faults& faults) {
  for (const auto& [section, name, path] : twins) {
    const JsonValue& value = section == "timing" ? root[section].at(name) : root[section][name];
    if (!value) continue;
    const Key& key = key_at(path);
    Technology own = stated.technology;
    read_key(key, value, own);
    if (stated.keys.insert(&key).second) stated.technology = own;
    if (own == stated.technology) continue;
    faults.push_back({"",
                      fmt::format("{}.{} is {}, but the technology's {} is {}", section, name,
                                  key.text(own), path, key.text(stated.technology)),
                      "figure"});
  }
  const auto& cell = stated.technology.cell(Kind::mixer);
  const JsonValue& resistance = root["timing"]["mixer_resistance_um"];
  if (cell && (cell->time_ms != stated.technology.timing.mixer_ms ||
               (resistance && resistance.number() != cell->resistance))) {
    faults.push_back(
        {"", "timing does not have the time and resistance of the cell " + cell->name, "figure"});
  }
}

/// Channels state their width, and wells their size.
void measure_chip(const Netlist& chip, Stated& stated) {
  std::map<Length, std::size_t> widths;
  std::map<Length, std::size_t> radii;
  for (const Track& track : chip.layout().tracks) ++widths[track.width];
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer) ++radii[chip.footprint(part).box.width / 2];
  }
  Technology measured;
  measured.channel_width = most_common(widths);
  measured.port_radius = most_common(radii);
  for (const Key* key : {&key_at("channel.width"), &key_at("port.radius")}) {
    if (key->unmet_range(measured).empty() && stated.keys.insert(key).second) {
      key->copy(measured, stated.technology);
    }
  }
}

/// A key that the fallback only derives, as `min_width` from `width`, is derived again from what
/// the file states. Returns the paths of those that had to be assumed.
std::vector<std::string> assume_the_rest(const Technology& fallback, Stated& stated) {
  auto& [technology, keys] = stated;
  std::vector<std::string> paths;
  for (const Key& key : technology_keys()) {
    // Parts that were placed as ours are no cells.
    if (keys.contains(&key) || key.section == "cells") continue;
    key.copy(fallback, technology);
    if (!key.is_newer && !key.text(technology).empty()) paths.push_back(key.path());
  }
  if (!keys.contains(&key_at("channel.min_width")) &&
      technology.min_width > technology.channel_width) {
    technology.min_width = 0;
  }
  technology = with_defaults(technology);
  return paths;
}

/// The period is the router's to choose, unless the spec stated it or someone has changed it.
void read_period_factor(const JsonValue& value, Technology& technology) {
  if (value && value.type != JsonValue::Type::number) return;
  const std::int64_t factor = value ? value.whole() : 1;
  Technology open = technology;
  open.period_ms = 0;
  if (technology.period_ms == factor * with_defaults(open).period_ms) {
    technology.period_factor = factor;
  }
}

}  // namespace

bool has_technology(const JsonValue& root) {
  return std::ranges::any_of(technology_keys(),
                             [&](const Key& key) { return root["technology"].has(key.section); });
}

void read_board_errors(const JsonValue& root, Board& board) {
  Technology read;
  read.errors = board.errors;
  for (const Key* key : {&key_at("droplet.split_error"), &key_at("droplet.dispense_error")}) {
    const auto take = [&](const JsonValue& section) {
      if (section[key->name]) read_key(*key, section[key->name], read);
    };
    if (has_technology(root)) take(root["technology"]["droplet"]);
    take(root["board"]);
  }
  board.errors = read.errors;
}

void read_technology(const JsonValue& root, const Technology& fallback, Netlist& chip,
                     Inspection& verdict) {
  Stated stated = has_technology(root) ? read_sections(root["technology"]) : Stated();
  read_twins(root, stated, verdict.faults);
  measure_chip(chip, stated);
  std::vector<std::string> assumed = assume_the_rest(without_defaults(fallback), stated);
  read_period_factor(root["chip"]["period_factor"], stated.technology);
  chip.layout().technology = stated.technology;
  if (!assumed.empty()) {
    const auto with_value = [&](const std::string& path) {
      return path + " " + key_at(path).text(stated.technology);
    };
    verdict.notices.push_back(
        fmt::format("The netlist does not state its whole technology, so it is taken to have {}.",
                    joined(assumed, ", ", with_value)));
  }
  if (has_technology(root)) {
    for (const JsonValue& path : root["assumed"].list()) assumed.push_back(path.string());
  }
  if (auto* placed = std::get_if<Placed>(&chip.form)) placed->assumed = std::move(assumed);
}

}  // namespace netlist
