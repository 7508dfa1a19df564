#include "netlist/model/technology_keys.h"

#include <fmt/core.h>

#include <boost/algorithm/hex.hpp>

#include <algorithm>
#include <array>
#include <ranges>

#include "netlist/model/cells.h"
#include "netlist/text/json.h"

namespace netlist {
namespace {

using Key = TechnologyKey;

// These keep every product of two sizes, and every sum of lengths, within a word.
constexpr Length max_feature = 100'000;
constexpr Length max_length = 1'000'000'000'000;
constexpr Length max_bends = 100;
constexpr long max_decimal = 1'000'000;
/// A default period is a droplet's volume over a pump's rate, so it can be far larger.
constexpr long max_period_ms = 1'000'000'000'000'000'000;

constexpr Key::Whole feature(Length Technology::* member) { return {member, 1, max_feature}; }
constexpr Key::Whole length(Length Technology::* member) { return {member, 1, max_length}; }

template <auto member>
Rational& own(Technology& technology) {
  return technology.*member;
}

template <auto member>
Rational& timed(Technology& technology) {
  return technology.timing.*member;
}

template <auto member, auto last>
constexpr Key::Choice choice() {
  using Enum = decltype(last);
  return {[] {
            std::vector<std::string_view> names;
            for (int i = 0; i <= static_cast<int>(last); ++i) {
              names.push_back(name_of(static_cast<Enum>(i)));
            }
            return names;
          },
          [](const Technology& technology) -> std::optional<std::size_t> {
            if (!(technology.*member)) return std::nullopt;
            return static_cast<std::size_t>(*(technology.*member));
          },
          [](Technology& technology, std::optional<std::size_t> number) {
            technology.*member = number ? std::optional(static_cast<Enum>(*number)) : std::nullopt;
          }};
}

std::string json_of(const std::vector<PortPlace>& places) {
  if (places.empty()) return "";
  return json_text([&](JsonWriter& out) {
    out.begin_object();
    for (const PortPlace& place : places) {
      place.side ? out.member(place.name, name_of(*place.side))
                 : out.member(place.name, place.centres);
    }
    out.end();
  });
}

std::string json_of(const std::vector<KeepOut>& areas) {
  if (areas.empty()) return "";
  return json_text([&](JsonWriter& out) {
    out.begin_list();
    for (const auto& [x, y, width, height] : areas) out.tuple(x, y, width, height);
    out.end();
  });
}

std::string json_of(const LibraryCell& cell, Kind kind) {
  return json_text([&](JsonWriter& out) {
    out.begin_object().member("name", cell.name).member("size", cell.size);
    out.key("ports").begin_object();
    for (std::size_t port = 0; port < cell.ports.size(); ++port) {
      out.member(port_names(kind)[port], cell.ports[port]);
    }
    out.end();
    if (kind == Kind::mixer) {
      out.member("time_ms", cell.time_ms).member("resistance", cell.resistance);
    }
    if (!cell.drawing.empty()) {
      out.member("gds", cell.gds).member("drawing", boost::algorithm::hex(cell.drawing));
    }
    out.end();
  });
}

}  // namespace

std::string percent_text(const Rational& fraction) {
  const Rational percent = fraction * 100;
  const bool is_decimal = Rational(percent * mixgraph::power(10, 30)).get_den() == 1;
  return (is_decimal ? mixgraph::plain_text(percent) : percent.get_str()) + "%";
}

std::span<const TechnologyKey> technology_keys() {
  using T = Technology;
  static constexpr std::array keys = {
      Key{"channel", "width", feature(&T::channel_width)},
      Key{"channel", "depth", feature(&T::channel_depth)},
      Key{"channel", "spacing", feature(&T::channel_spacing)},
      Key{"channel", "stub", feature(&T::stub)},
      Key{"channel", "min_width", feature(&T::min_width)},
      Key{"channel", "ballast", length(&T::ballast)},
      Key{"channel", "outlets", choice<&T::outlets, Outlets::narrow>()},
      Key{"port", "radius", feature(&T::port_radius)},
      Key{"port", "pitch", length(&T::port_pitch)},
      Key{"port", "dead_volume", Key::Decimal{own<&T::dead_volume_ul>, true}, true},
      Key{"port", "clearance", Key::OptionalLength{&T::port_clearance}},
      Key{"port", "grid", Key::OptionalLength{&T::port_grid}},
      Key{"port", "edge", Key::OptionalLength{&T::port_edge}},
      Key{"port", "places", Key::Places{}},
      Key{"via", "radius", feature(&T::via_radius)},
      Key{"via", "length", length(&T::via_length)},
      Key{"mixer", "bends", Key::Whole{&T::bends, 1, max_bends}},
      Key{"mixer", "bend_length", feature(&T::bend_length)},
      Key{"mixer", "bend_spacing", feature(&T::bend_spacing)},
      Key{"mixer", "time_ms", Key::Decimal{timed<&Timing::mixer_ms>, true}},
      Key{"mixer", "window_ms", Key::Decimal{timed<&Timing::window_ms>, true}},
      Key{"droplet", "volume_nl", Key::Decimal{own<&T::droplet_nl>, false}},
      Key{"droplet", "speed_um_per_ms", Key::Decimal{timed<&Timing::speed_um_per_ms>, false}},
      Key{"droplet", "split_error", Key::Percentage{&mixgraph::DeviceErrors::split}},
      Key{"droplet", "dispense_error", Key::Percentage{&mixgraph::DeviceErrors::dispense}, true},
      Key{"droplet", "period_ms", Key::Decimal{own<&T::period_ms>, false}},
      Key{"carrier", "viscosity_mpa_s", Key::Decimal{own<&T::viscosity_mpa_s>, false}},
      Key{"chip", "spacing", Key::Whole{&T::chip_spacing, 0, max_feature}},
      Key{"chip", "margin", length(&T::margin)},
      Key{"chip", "layers", Key::Whole{&T::layers, 1, 2}},
      Key{"chip", "max_width", Key::OptionalLength{&T::max_width}},
      Key{"chip", "max_height", Key::OptionalLength{&T::max_height}},
      Key{"chip", "substrate", choice<&T::substrate, all_substrates.back()>()},
      Key{"chip", "keep_out", Key::KeepOuts{}},
      Key{"cells", "mixer", Key::CellOf{Kind::mixer}},
      Key{"cells", "dispenser", Key::CellOf{Kind::dispenser}},
      Key{"cells", "reservoir", Key::CellOf{Kind::reservoir}},
      Key{"cells", "waste", Key::CellOf{Kind::waste}},
  };
  return keys;
}

std::string Key::path() const { return fmt::format("{}.{}", section, name); }

bool Key::is_optional() const {
  return !std::holds_alternative<Whole>(kind) && !std::holds_alternative<Decimal>(kind) &&
         !std::holds_alternative<Percentage>(kind);
}

bool Key::is_raw() const {
  return !std::holds_alternative<Percentage>(kind) && !std::holds_alternative<Choice>(kind);
}

std::string Key::text(Technology technology) const {
  if (const auto* whole = std::get_if<Whole>(&kind)) {
    return std::to_string(technology.*whole->member);
  }
  if (const auto* decimal = std::get_if<Decimal>(&kind)) {
    return mixgraph::plain_text(decimal->member(technology));
  }
  if (const auto* size = std::get_if<OptionalLength>(&kind)) {
    const std::optional<Length>& value = technology.*size->member;
    return value ? std::to_string(*value) : "";
  }
  if (const auto* error = std::get_if<Percentage>(&kind)) {
    return percent_text(technology.errors.*error->member);
  }
  if (std::holds_alternative<Places>(kind)) return json_of(technology.port_places);
  if (std::holds_alternative<KeepOuts>(kind)) return json_of(technology.keep_outs);
  if (const auto* of = std::get_if<CellOf>(&kind)) {
    const auto& cell = technology.cell(of->kind);
    return cell ? json_of(*cell, of->kind) : "";
  }
  const auto& named = std::get<Choice>(kind);
  const std::optional<std::size_t> number = named.get(technology);
  return std::string(number ? named.names().at(*number) : "");
}

std::string Key::unmet_range(Technology technology) const {
  const auto between = [](Length value, Length min, Length max) {
    return min <= value && value <= max ? "" : fmt::format("from {} to {}", min, max);
  };
  if (const auto* whole = std::get_if<Whole>(&kind)) {
    return between(technology.*whole->member, whole->min, whole->max);
  }
  if (const auto* decimal = std::get_if<Decimal>(&kind)) {
    const Rational& value = decimal->member(technology);
    const long max = &value == &technology.period_ms ? max_period_ms : max_decimal;
    const bool is_large_enough = value * max_decimal >= 1 || (decimal->may_be_zero && value >= 0);
    if (is_large_enough && value <= max) return "";
    return fmt::format("from {} to {}", decimal->may_be_zero ? "0" : "0.000001", max);
  }
  if (const auto* size = std::get_if<OptionalLength>(&kind)) {
    return between((technology.*size->member).value_or(1), 1, max_length);
  }
  if (const auto* error = std::get_if<Percentage>(&kind)) {
    const Rational& value = technology.errors.*error->member;
    return value >= 0 && value < 1 ? "" : "from 0% to under 100%";
  }
  const auto is_length = [](Length value) { return 0 <= value && value <= max_length; };
  if (std::holds_alternative<Places>(kind)) {
    const auto is_sound = [&](const PortPlace& place) {
      return place.side.has_value() == place.centres.empty() && place.side <= all_sides.back() &&
             std::ranges::all_of(place.centres | std::views::join, is_length);
    };
    return std::ranges::all_of(technology.port_places, is_sound)
               ? ""
               : "a side or some centres for each name";
  }
  if (std::holds_alternative<KeepOuts>(kind)) {
    const auto is_sound = [&](const KeepOut& area) {
      return std::ranges::all_of(std::array{area.x, area.y, area.width - 1, area.height - 1},
                                 is_length);
    };
    return std::ranges::all_of(technology.keep_outs, is_sound)
               ? ""
               : "rectangles that have an area, as [x, y, width, height]";
  }
  if (const auto* of = std::get_if<CellOf>(&kind)) {
    const auto& cell = technology.cell(of->kind);
    const auto fault = cell ? fault_of(*cell, of->kind) : std::nullopt;
    return fault ? "sound, but " + fault->message : "";
  }
  const auto& named = std::get<Choice>(kind);
  return named.get(technology) < named.names().size() ? "" : "one of its names";
}

void Key::copy(Technology from, Technology& to) const {
  if (const auto* whole = std::get_if<Whole>(&kind)) {
    to.*whole->member = from.*whole->member;
  } else if (const auto* decimal = std::get_if<Decimal>(&kind)) {
    decimal->member(to) = decimal->member(from);
  } else if (const auto* size = std::get_if<OptionalLength>(&kind)) {
    to.*size->member = from.*size->member;
  } else if (const auto* error = std::get_if<Percentage>(&kind)) {
    to.errors.*error->member = from.errors.*error->member;
  } else if (std::holds_alternative<Places>(kind)) {
    to.port_places = from.port_places;
  } else if (std::holds_alternative<KeepOuts>(kind)) {
    to.keep_outs = from.keep_outs;
  } else if (const auto* of = std::get_if<CellOf>(&kind)) {
    to.cells.at(static_cast<std::size_t>(of->kind)) = from.cell(of->kind);
  } else {
    std::get<Choice>(kind).set(to, std::get<Choice>(kind).get(from));
  }
}

}  // namespace netlist
