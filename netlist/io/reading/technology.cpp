#include "netlist/io/reading/document.h"

#include <fmt/core.h>

#include <boost/algorithm/hex.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "netlist/io/formats/gds_cells.h"
#include "netlist/model/cells.h"
#include "netlist/model/technology_keys.h"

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

std::size_t read_choice(const JsonValue& value, const std::vector<std::string_view>& names) {
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == value.string()) return i;
    list.append(i == 0 ? "" : i + 1 == names.size() ? " or " : ", ").append(names[i]);
  }
  value.refuse(list);
}

PortPlace read_place(const JsonValue& value) {
  PortPlace place{value.key, std::nullopt, {}};
  if (value.type == JsonValue::Type::string) {
    place.side = static_cast<Side>(read_choice(value, {"left", "right", "top", "bottom"}));
    return place;
  }
  for (const JsonValue& centre : value.list()) {
    place.centres.push_back({centre.list(2)[0].whole(), centre.items[1].whole()});
  }
  return place;
}

LibraryCell read_cell(const JsonValue& value, Kind kind) {
  const auto pair = [](const JsonValue& list) {
    return std::array{list.list(2)[0].whole(), list.items[1].whole()};
  };
  LibraryCell cell{value.at("name").string(), pair(value.at("size"))};
  for (const std::string_view port : port_names(kind)) {
    cell.ports.push_back(pair(value.at("ports").at(port)));
  }
  if (kind == Kind::mixer) {
    cell.time_ms = value.at("time_ms").number();
    cell.resistance = value.at("resistance").whole();
  }
  if (const auto fault = fault_of(cell, kind)) throw ReadError(value.span.offset, fault->message);
  const JsonValue* drawing = value.find("drawing");
  if (drawing == nullptr) return cell;
  cell.gds = value.at("gds").string();
  try {
    cell.drawing = checked_drawing(boost::algorithm::unhex(drawing->string()), cell);
  } catch (const boost::algorithm::hex_decode_error&) {
    drawing->refuse("pairs of hexadecimal digits");
  } catch (const BadDrawing& bad) {
    throw ReadError(drawing->span.offset, fmt::format("this drawing is damaged: {}", bad.what()));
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
    technology.errors.*error->member = read_percentage(value);
  } else if (std::holds_alternative<Key::Places>(key.kind)) {
    for (const JsonValue& place : value.members()) {
      technology.port_places.push_back(read_place(place));
    }
  } else if (std::holds_alternative<Key::KeepOuts>(key.kind)) {
    for (const JsonValue& area : value.list()) {
      const std::vector<JsonValue>& sizes = area.list(4);
      technology.keep_outs.push_back(
          {sizes[0].whole(), sizes[1].whole(), sizes[2].whole(), sizes[3].whole()});
    }
  } else if (const auto* of = std::get_if<Key::CellOf>(&key.kind)) {
    technology.cells.at(static_cast<std::size_t>(of->kind)) = read_cell(value, of->kind);
  } else {
    const auto& choice = std::get<Key::Choice>(key.kind);
    choice.set(technology, read_choice(value, choice.names()));
  }
  if (const std::string range = key.unmet_range(technology); !range.empty()) value.refuse(range);
}

Length most_common(const std::map<Length, std::size_t>& counts) {
  std::pair<std::size_t, Length> best;
  for (const auto& [value, count] : counts) best = std::max(best, {count, value});
  return best.second;
}

class TechnologyReader {
 public:
  TechnologyReader(const JsonValue& root, Netlist& chip, Inspection& verdict)
      : root_(root), chip_(chip), verdict_(verdict) {}

  void run(const Technology& fallback) {
    if (has_technology(root_)) read_sections(root_.at("technology"));
    read_twins();
    measure_chip();
    assume_the_rest(without_defaults(fallback));
    read_period_factor();
    check_cell_timing();
    const JsonValue* earlier = has_technology(root_) ? root_.find("assumed") : nullptr;
    if (earlier != nullptr) {
      for (const JsonValue& path : earlier->list()) assumed_.push_back(path.string());
    }
    if (auto* placed = std::get_if<Placed>(&chip_.form)) placed->assumed = std::move(assumed_);
  }

 private:
  void read_sections(const JsonValue& sections) {
    for (const Key& key : technology_keys()) {
      const JsonValue* section = sections.find(key.section);
      const JsonValue* value = section == nullptr ? nullptr : section->find(key.name);
      const bool is_given = value != nullptr && value->type != JsonValue::Type::null;
      if (is_given) read_key(key, *value, technology_);
      // A whole technology that leaves a limit out has none.
      if (is_given || key.is_optional()) stated_.insert(&key);
    }
  }

  void read_twins() {
    for (const Twin& twin : twins) {
      const JsonValue& section = root_.at(twin.section);
      const JsonValue* value =
          twin.section == "timing" ? &section.at(twin.name) : section.find(twin.name);
      if (value == nullptr) continue;
      const Key& key = key_at(twin.path);
      Technology own = technology_;
      read_key(key, *value, own);
      if (stated_.insert(&key).second) technology_ = own;
      if (own == technology_) continue;
      verdict_.faults.push_back(
          {"",
           fmt::format("{}.{} is {}, but the technology's {} is {}", twin.section, twin.name,
                       key.text(own), twin.path, key.text(technology_)),
           "figure"});
    }
  }

  void check_cell_timing() {
    const auto& cell = technology_.cell(Kind::mixer);
    const JsonValue* resistance = root_.at("timing").find("mixer_resistance_um");
    if (!cell || (cell->time_ms == technology_.timing.mixer_ms &&
                  (resistance == nullptr || resistance->number() == cell->resistance))) {
      return;
    }
    verdict_.faults.push_back(
        {"", "timing does not have the time and resistance of the cell " + cell->name, "figure"});
  }

  /// Channels state their width, and wells their size.
  void measure_chip() {
    std::map<Length, std::size_t> widths;
    std::map<Length, std::size_t> radii;
    for (const Track& track : chip_.layout().tracks) ++widths[track.width];
    for (const Component& part : chip_.components) {
      if (part.kind != Kind::mixer) ++radii[chip_.footprint(part).box.width / 2];
    }
    Technology measured;
    measured.channel_width = most_common(widths);
    measured.port_radius = most_common(radii);
    for (const Key* key : {&key_at("channel.width"), &key_at("port.radius")}) {
      if (key->unmet_range(measured).empty() && stated_.insert(key).second) {
        key->copy(measured, technology_);
      }
    }
  }

  /// A key that the fallback only derives, as `min_width` from `width`, is derived again from what
  /// the file states.
  void assume_the_rest(const Technology& fallback) {
    std::vector<const Key*> missing;
    for (const Key& key : technology_keys()) {
      // Parts that were placed as ours are no cells.
      if (stated_.contains(&key) || key.section == "cells") continue;
      if (!key.is_newer) missing.push_back(&key);
      key.copy(fallback, technology_);
    }
    if (!stated_.contains(&key_at("channel.min_width")) &&
        technology_.min_width > technology_.channel_width) {
      technology_.min_width = 0;
    }
    chip_.layout().technology = with_defaults(technology_);
    std::string list;
    for (const Key* key : missing) {
      const std::string value = key->text(chip_.technology());
      if (value.empty()) continue;
      assumed_.push_back(key->path());
      list += fmt::format("{}{} {}", list.empty() ? "" : ", ", key->path(), value);
    }
    if (list.empty()) return;
    verdict_.notices.push_back(fmt::format(
        "The netlist does not state its whole technology, so it is taken to have {}.", list));
  }

  /// The period is the router's to choose, unless the spec stated it or someone has changed it.
  void read_period_factor() {
    const JsonValue* stated = root_.at("chip").find("period_factor");
    if (stated != nullptr && stated->type != JsonValue::Type::number) return;
    const std::int64_t factor = stated != nullptr ? stated->whole() : 1;
    Technology& own = chip_.layout().technology;
    Technology open = own;
    open.period_ms = 0;
    if (own.period_ms == factor * with_defaults(open).period_ms) own.period_factor = factor;
  }

  const JsonValue& root_;
  Netlist& chip_;
  Inspection& verdict_;
  Technology technology_;
  std::set<const Key*> stated_;
  std::vector<std::string> assumed_;
};

}  // namespace

Rational read_percentage(const JsonValue& value) {
  if (value.type == JsonValue::Type::number) return value.number();
  std::string_view text = value.string();
  const bool has_sign = text.ends_with('%');
  const std::optional<Rational> percent =
      read_exact(text.substr(0, text.find_last_not_of("% ") + 1));
  if (!has_sign || !percent) value.refuse(R"(a percentage, such as "1%")");
  return *percent / 100;
}

bool has_technology(const JsonValue& root) {
  const JsonValue* technology = root.find("technology");
  return technology != nullptr && technology->type == JsonValue::Type::object &&
         std::ranges::any_of(technology_keys(), [&](const Key& key) {
           return technology->find(key.section) != nullptr;
         });
}

void read_board_errors(const JsonValue& root, Board& board) {
  Technology read;
  read.errors = board.errors;
  const JsonValue* droplet = has_technology(root) ? root.at("technology").find("droplet") : nullptr;
  for (const JsonValue* section : {droplet, &root.at("board")}) {
    for (const Key* key : {&key_at("droplet.split_error"), &key_at("droplet.dispense_error")}) {
      if (const JsonValue* value = section != nullptr ? section->find(key->name) : nullptr) {
        read_key(*key, *value, read);
      }
    }
  }
  board.errors = read.errors;
}

void read_technology(const JsonValue& root, const Technology& fallback, Netlist& chip,
                     Inspection& verdict) {
  TechnologyReader(root, chip, verdict).run(fallback);
}

}  // namespace netlist
