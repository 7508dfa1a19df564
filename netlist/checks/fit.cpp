// The limits that a technology sets on a chip's size and on its channels' widths and layers.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

constexpr double square_um_per_mm = 1e6;
/// Of a placed chip, with one wall for each channel.
constexpr double most_covered = 0.9;

double area_of(Length across, Length down) { return static_cast<double>(across) * down; }

/// However a channel is routed, it covers its length times its width and one wall.
double area_of(const Audit& audit, const Channel& channel) {
  return area_of(channel.length,
                 audit.chip.track(channel).width + audit.technology.channel_spacing);
}

void check_widths(Audit& audit) {
  const auto widest = static_cast<Length>(max_channel_width(audit.technology, 1));
  const Length narrowest = audit.technology.min_width;
  for (const Channel& channel : audit.chip.channels) {
    const Length width = audit.chip.track(channel).width;
    audit.require(narrowest <= width && width <= widest, "width", channel,
                  "is {} um wide, and the technology allows {} to {}", width, narrowest, widest);
  }
}

void check_side(Audit& audit, Length side, std::optional<Length> max, std::string_view word) {
  if (side <= max.value_or(side)) return;
  audit.fault("size", {}, "the chip is {} um {}, and the technology allows {}", side, word, *max);
}

/// A placed chip may also be smaller than its substrate, and is then taken to lie in the middle.
void check_substrate(Audit& audit, const SubstrateArea& area) {
  const Netlist& chip = audit.chip;
  const auto [shorter, longer] = std::minmax(audit.size.x, audit.size.y);
  const std::string_view name = name_of(*audit.technology.substrate);
  const bool is_whole = longer == area.width && shorter == area.height;
  const bool fits = area.is_round ? area.has_room_for(longer, shorter)
                                  : longer <= area.width && shorter <= area.height;
  audit.require(is_whole || (fits && chip.is<Placed>()), "size", {},
                "the chip is {} x {} um, and a {} is {} x {}{}", audit.size.x, audit.size.y, name,
                area.width, area.height, area.is_round ? ", and round" : "");
  if (!is_whole || !area.is_round || chip.is<Routed>()) return;
  const Length centre = area.width / 2;
  for (const Component& part : chip.components) {
    const Box& box = chip.footprint(part).box;
    const Length across = std::max(centre - box.x, box.x + box.width - centre);
    const Length down = std::max(centre - box.y, box.y + box.height - centre);
    if (area.has_room_for(2 * across, 2 * down)) continue;
    audit.fault("margin", part, "reaches the rim of the {}", name);
  }
}

/// A channel of layer 1 may use both layers.
void check_area(Audit& audit) {
  const Technology& technology = audit.technology;
  double allowed = HUGE_VAL;
  if (const auto& area = audit.substrate) {
    allowed = area_of(area->width, area->height) * (area->is_round ? std::numbers::pi / 4 : 1);
  }
  if (technology.max_width && technology.max_height) {
    allowed = std::min(allowed, area_of(*technology.max_width, *technology.max_height));
  }
  double flat = 0;
  double all = 0;
  for (const Channel& channel : audit.chip.channels) {
    all += area_of(audit, channel);
    if (audit.chip.track(channel).layer == 0) flat += area_of(audit, channel);
  }
  const double needed = std::max(flat, all / technology.layers);
  audit.require(needed <= allowed, "area", {},
                "the channels with their walls cover {:.0f} mm² of a layer, and the technology "
                "allows a chip of {:.0f} mm²",
                needed / square_um_per_mm, allowed / square_um_per_mm);
}

}  // namespace

double max_channel_width(const Technology& technology, int droplets) {
  const double footprint =
      droplets * technology.droplet_nl.get_d() * cubic_um_per_nl / technology.channel_depth;
  // The nudge keeps a whole root whole, as `get_d` rounds down.
  return std::max<double>(std::sqrt(footprint) + 1e-6, droplets * technology.channel_width);
}

void check_size(Audit& audit) {
  audit.resting_on({"channel.min_width"}, [&] { check_widths(audit); });
  audit.resting_on({"chip.max_width"},
                   [&] { check_side(audit, audit.size.x, audit.technology.max_width, "wide"); });
  audit.resting_on({"chip.max_height"},
                   [&] { check_side(audit, audit.size.y, audit.technology.max_height, "high"); });
  if (audit.substrate) {
    audit.resting_on({"chip.substrate"}, [&] { check_substrate(audit, *audit.substrate); });
  }
  if (audit.chip.is<Routed>()) return;
  audit.resting_on({"chip.substrate", "chip.max_width", "chip.max_height", "channel.spacing"},
                   [&] { check_area(audit); });
}

void check_layers(Audit& audit) {
  for (const Channel& channel : audit.chip.channels) {
    const Length layer = audit.chip.track(channel).layer;
    audit.require(layer == 0 || layer == 1, "layer", channel, "is on layer {}, not 0 or 1", layer);
  }
  audit.resting_on({"chip.layers"}, [&] {
    for (const Channel& channel : audit.chip.channels) {
      if (audit.chip.track(channel).layer != 1 || audit.technology.layers > 1) continue;
      audit.fault("layer", channel, "is on layer 1, and the chip has one layer");
    }
  });
}

/// Another tool may still move the parts of a placed chip, so these are notices.
void check_room(Audit& audit) {
  const Netlist& chip = audit.chip;
  if (!mixer_resistance(chip)) return;
  const Point size = audit.size;
  audit.as_notice("Some parts must move before the chip is made: ", [&] {
    for (const Component& part : chip.components) {
      const auto& [x, y, width, height] = chip.footprint(part).box;
      const Length rim = std::min({x, y, size.x - x - width, size.y - y - height});
      audit.require(rim >= audit.technology.margin, "margin", part, "lies in the chip's margin");
    }
    check_port_pitch(audit);
  });
  double covered = 0;
  for (const auto& part : chip.layout().footprints) {
    covered += area_of(part.box.width, part.box.height);
  }
  for (const Channel& channel : chip.channels) covered += area_of(audit, channel);
  const double share = covered / size.x / size.y;
  if (share <= most_covered || std::min(size.x, size.y) <= 0) return;
  audit.notices.push_back(fmt::format(
      "The parts and channels would cover {:.0f}% of the chip, so a router needs a larger one.",
      100 * share));
}

}  // namespace netlist
