// The limits that a technology sets on a chip's size and on its channels' widths.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

constexpr double square_um_per_mm = 1e6;

void check_widths(const Subject& subject, Findings& findings) {
  const auto widest = static_cast<Length>(max_channel_width(subject.technology, 1));
  const Length narrowest = subject.technology.min_width;
  for (const Channel& channel : subject.chip.channels) {
    const Length width = subject.chip.track(channel).width;
    if (narrowest <= width && width <= widest) continue;
    findings.fault(
        "width", channel,
        fmt::format("is {} um wide, and the technology allows {} to {}", width, narrowest, widest));
  }
}

void check_side(Length side, std::optional<Length> max, std::string_view word, Findings& findings) {
  if (side <= max.value_or(side)) return;
  findings.fault(
      "size", fmt::format("the chip is {} um {}, and the technology allows {}", side, word, *max));
}

/// A placed chip may also be smaller than its substrate, and is then taken to lie in the middle.
void check_substrate(const Subject& subject, const SubstrateArea& area, Findings& findings) {
  const Netlist& chip = subject.chip;
  const auto [shorter, longer] = std::minmax(chip.layout().size.x, chip.layout().size.y);
  const std::string_view name = name_of(*subject.technology.substrate);
  const bool is_whole = longer == area.width && shorter == area.height;
  const bool fits = area.is_round ? area.has_room_for(longer, shorter)
                                  : longer <= area.width && shorter <= area.height;
  if (!is_whole && (chip.is<Routed>() || !fits)) {
    findings.fault("size", fmt::format("the chip is {} x {} um, and a {} is {} x {}{}",
                                       chip.layout().size.x, chip.layout().size.y, name, area.width,
                                       area.height, area.is_round ? ", and round" : ""));
  }
  if (!is_whole || !area.is_round || chip.is<Routed>()) return;
  const Length centre = area.width / 2;
  for (const Component& part : chip.components) {
    const Box& box = chip.footprint(part).box;
    const Length across = std::max(centre - box.x, box.x + box.width - centre);
    const Length down = std::max(centre - box.y, box.y + box.height - centre);
    if (area.has_room_for(2 * across, 2 * down)) continue;
    findings.fault("margin", part, fmt::format("reaches the rim of the {}", name));
  }
}

std::optional<double> allowed_area(const Technology& technology) {
  std::optional<double> allowed;
  if (technology.max_width && technology.max_height) {
    allowed =
        static_cast<double>(*technology.max_width) * static_cast<double>(*technology.max_height);
  }
  if (const std::optional<SubstrateArea> area = substrate_area(technology)) {
    const double own = static_cast<double>(area->width * area->height) *
                       (area->is_round ? std::numbers::pi / 4 : 1);
    allowed = std::min(allowed.value_or(own), own);
  }
  return allowed;
}

/// However a channel is routed, it covers its length times its width and one wall. One of layer 1
/// may use both layers.
void check_area(const Subject& subject, Findings& findings) {
  const std::optional<double> allowed = allowed_area(subject.technology);
  if (!allowed) return;
  double flat = 0;
  double all = 0;
  for (const Channel& channel : subject.chip.channels) {
    const double area =
        static_cast<double>(channel.length) *
        static_cast<double>(subject.chip.track(channel).width + subject.technology.channel_spacing);
    all += area;
    flat += subject.chip.track(channel).layer == 0 ? area : 0;
  }
  const double needed = std::max(flat, all / static_cast<double>(subject.technology.layers));
  if (needed <= *allowed) return;
  findings.fault("area", fmt::format("the channels with their walls cover {:.0f} mm² of a layer, "
                                     "and the technology allows a chip of {:.0f} mm²",
                                     needed / square_um_per_mm, *allowed / square_um_per_mm));
}

}  // namespace

double max_channel_width(const Technology& technology, int droplets) {
  const double footprint = droplets * technology.droplet_nl.get_d() * cubic_um_per_nl /
                           static_cast<double>(technology.channel_depth);
  // The nudge keeps a whole root whole, as `get_d` rounds down.
  return std::max(std::sqrt(footprint) + 1e-6,
                  static_cast<double>(droplets * technology.channel_width));
}

void check_size(const Subject& subject, Findings& findings) {
  const Technology& technology = subject.technology;
  const Point size = subject.chip.layout().size;
  findings.resting_on({"channel.min_width"}, [&] { check_widths(subject, findings); });
  findings.resting_on({"chip.max_width"},
                      [&] { check_side(size.x, technology.max_width, "wide", findings); });
  findings.resting_on({"chip.max_height"},
                      [&] { check_side(size.y, technology.max_height, "high", findings); });
  if (const std::optional<SubstrateArea> area = substrate_area(technology)) {
    findings.resting_on({"chip.substrate"}, [&] { check_substrate(subject, *area, findings); });
  }
  if (subject.chip.is<Routed>()) return;
  findings.resting_on({"chip.substrate", "chip.max_width", "chip.max_height", "channel.spacing"},
                      [&] { check_area(subject, findings); });
}

}  // namespace netlist
