#include "netlist/technology.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "netlist/model/cells.h"
#include "netlist/model/technology_keys.h"

namespace netlist {
namespace {

/// In channel widths. One droplet resists as about 7.5 widths of channel do, a tenth of this.
constexpr Length default_ballast_widths = 75;
constexpr Length default_port_pitch = 3000;
constexpr Length default_margin = 2000;
/// Of a thin silicone oil (5 cSt), and near that of the fluorinated FC-40. A light mineral oil has
/// about six times as much, and needs as many times the pressure.
constexpr long default_viscosity_mpa_s = 5;
/// Between the fronts of two cycles' droplets in a plain channel.
constexpr long default_period_droplet_lengths = 4;
/// Resist beads at a wafer's edge, and tweezers hold it there.
constexpr Length wafer_rim = 5000;
/// How far a droplet may travel while it waits for one mix. Channels are about that long.
constexpr long max_mixing_um = 10'000'000;

struct SubstrateRow {
  std::string_view name;
  SubstrateArea area;
};

const SubstrateRow& row_of(Substrate substrate) {
  static constexpr std::array<SubstrateRow, all_substrates.size()> rows = {{
      {"slide", {75'000, 25'000, false, 0}},
      {"double-slide", {75'000, 50'000, false, 0}},
      {"plate", {127'760, 85'480, false, 0}},
      {"wafer-100", {100'000, 100'000, true, wafer_rim}},
      {"wafer-150", {150'000, 150'000, true, wafer_rim}},
  }};
  return rows.at(static_cast<std::size_t>(substrate));
}

template <class Value, class Default>
void fill(Value& value, const Default& fallback) {
  if (value == 0) value = fallback;
}

}  // namespace

Technology with_defaults(Technology technology) {
  Technology& t = technology;
  fill(t.min_width, (t.channel_width + 1) / 2);
  fill(t.ballast, default_ballast_widths * t.channel_width);
  fill(t.port_pitch, default_port_pitch);
  fill(t.via_radius, t.channel_width);
  fill(t.via_length, t.channel_depth);
  fill(t.viscosity_mpa_s, default_viscosity_mpa_s);
  fill(t.margin, default_margin);
  fill(t.layers, 2);
  if (const auto& mixer = t.cell(Kind::mixer)) t.timing.mixer_ms = mixer->time_ms;
  const Rational pumped = t.timing.speed_um_per_ms * t.channel_width * t.channel_depth;
  if (pumped > 0) {
    const Rational droplet_ms = t.droplet_nl * cubic_um_per_nl / pumped;
    if (t.period_ms == 0) t.period_factor = 1;
    fill(t.period_ms, mixgraph::round_up(default_period_droplet_lengths * droplet_ms));
  }
  return technology;
}

Technology without_defaults(const Technology& technology) {
  Technology bare = technology;
  if (bare.period_factor) bare.period_ms = 0;
  bare.period_factor.reset();
  const Technology whole = with_defaults(bare);
  for (const TechnologyKey& key : technology_keys()) {
    Technology without = bare;
    key.copy(Technology(), without);
    if (with_defaults(without) == whole) bare = without;
  }
  return bare;
}

void validate(const Technology& technology) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw std::invalid_argument("the technology's " + message);
  };
  for (const TechnologyKey& key : technology_keys()) {
    const std::string range = key.unmet_range(technology);
    require(range.empty(), fmt::format("{} must be {}", key.path(), range));
  }
  require(exact_size(technology) || has_only_sides(technology) ||
              (technology.port_places.empty() && technology.keep_outs.empty()),
          "port.places and chip.keep_out need a chip.substrate, or both chip.max_width and "
          "chip.max_height");
  require(technology.min_width <= technology.channel_width,
          "channel.min_width must be at most its channel.width");
  require(can_meet_window(technology.timing),
          "mixer.window_ms is too short for channels of whole micrometres at its speed");
  require(technology.timing.mixer_ms * technology.timing.speed_um_per_ms <= max_mixing_um,
          "mixer.time_ms lets a droplet travel over 10 m while it waits for one mix");
  if (const auto fault = misfit_of_cells(technology)) {
    require(false, fmt::format("{} is unfit: {}", fault->key, fault->message));
  }
}

bool can_meet_window(const Timing& timing) {
  if (timing.speed_um_per_ms <= 0) return false;
  const Rational micrometre_ms = 1 / timing.speed_um_per_ms;
  const auto is_whole = [](const Rational& value) { return value.get_den() == 1; };
  return timing.window_ms >= micrometre_ms + Rational(1, release_steps_per_ms) ||
         (is_whole(timing.mixer_ms / micrometre_ms) &&
          is_whole(micrometre_ms * release_steps_per_ms));
}

std::string_view name_of(Substrate substrate) { return row_of(substrate).name; }

std::string_view name_of(Outlets outlets) { return outlets == Outlets::timed ? "timed" : "narrow"; }

std::string_view name_of(Side side) {
  constexpr std::array<std::string_view, all_sides.size()> names = {"left", "right", "top",
                                                                    "bottom"};
  return names.at(static_cast<std::size_t>(side));
}

bool has_floorplan(const Technology& technology) {
  return technology.port_clearance || technology.port_grid || technology.port_edge ||
         !technology.port_places.empty() || !technology.keep_outs.empty();
}

bool has_only_sides(const Technology& technology) {
  return technology.has_cells() && !technology.port_clearance && !technology.port_grid &&
         !technology.port_edge && technology.keep_outs.empty() &&
         std::ranges::all_of(technology.port_places,
                             [](const PortPlace& place) { return place.side.has_value(); });
}

std::optional<std::array<Length, 2>> exact_size(const Technology& technology) {
  if (const auto area = substrate_area(technology)) return std::array{area->width, area->height};
  if (!technology.max_width || !technology.max_height) return std::nullopt;
  return std::array{*technology.max_width, *technology.max_height};
}

bool SubstrateArea::has_room_for(Length across, Length down) const {
  const auto [shorter, longer] = std::minmax(across, down);
  const Length span = width - 2 * rim;
  if (longer > span || shorter > height - 2 * rim) return false;
  return !is_round || shorter * shorter + longer * longer <= span * span;
}

std::optional<SubstrateArea> substrate_area(const Technology& technology) {
  if (!technology.substrate) return std::nullopt;
  SubstrateArea area = row_of(*technology.substrate).area;
  area.rim = std::max(area.rim, technology.margin);
  return area;
}

}  // namespace netlist
