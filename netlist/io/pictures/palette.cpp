// Colours droplets by what they hold.
#include "netlist/io/pictures/pictures.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "netlist/figures/phrases.h"

namespace netlist {
namespace {

constexpr std::array<Colour, 5> ramp = {
    {{255, 250, 205}, {170, 220, 170}, {70, 180, 195}, {40, 110, 175}, {25, 40, 115}}};
constexpr std::array<Colour, 10> hues = {{{0, 105, 190},
                                          {225, 90, 20},
                                          {0, 155, 110},
                                          {200, 70, 160},
                                          {235, 190, 20},
                                          {95, 190, 235},
                                          {125, 80, 40},
                                          {120, 70, 200},
                                          {140, 190, 60},
                                          {190, 30, 50}}};
constexpr Colour pale = {238, 240, 242};
constexpr long steps = 256;

/// 256 times the base-2 logarithm, linear between powers of two. Whole numbers keep the colours the
/// same on every machine.
long log_steps(const Rational& value) {
  long octave = static_cast<long>(mixgraph::bit_length(value.get_num())) -
                static_cast<long>(mixgraph::bit_length(value.get_den()));
  if (mixgraph::power(2, octave) > value) --octave;
  return octave * steps +
         mixgraph::round_down((value / mixgraph::power(2, octave) - 1) * steps).get_si();
}

Colour along_ramp(long at) {
  const auto stop = static_cast<std::size_t>(std::min(at / steps, 3L));
  const long part = at - static_cast<long>(stop) * steps;
  const auto blend = [&](int Colour::* channel) {
    return static_cast<int>(
        (ramp[stop].*channel * (steps - part) + ramp[stop + 1].*channel * part) / steps);
  };
  return {blend(&Colour::red), blend(&Colour::green), blend(&Colour::blue)};
}

/// For fluids past the chosen hues. Each is about a golden angle round the colour wheel from the
/// last, and they take turns at three depths.
Colour further_hue(std::size_t f) {
  constexpr int sector = 60;
  const int angle = static_cast<int>(f * 137 % 360);
  const int most = std::array{120, 235, 175}[f % 3];
  const int least = std::array{10, 140, 60}[f % 3];
  const auto channel = [&](int centre) {
    const int away = std::abs((angle - centre + 540) % 360 - 180);
    return most - (most - least) * std::clamp(away - sector, 0, sector) / sector;
  };
  return {channel(0), channel(120), channel(240)};
}

/// A fluid is pale where it only fills up the others.
Colour hue_of(const Netlist& chip, std::size_t f) {
  const bool fills = f + 1 == chip.fluids.size() && chip.fluids[0].concentration &&
                     chip.fluids[f].concentration.value_or(0) == 0 &&
                     std::ranges::none_of(chip.fluids, &Fluid::is_buffer);
  if (fills || chip.fluids[f].is_buffer) return pale;
  return f < hues.size() ? hues[f] : further_hue(f);
}

}  // namespace

std::string Colour::hex() const { return fmt::format("#{:02x}{:02x}{:02x}", red, green, blue); }

std::string_view Colour::ink() const {
  return 3 * red + 6 * green + blue > 1350 ? "black" : "white";
}

Palette::Palette(const Netlist& chip) : chip_(chip) {
  if (chip.in_shares) return;
  const auto [weakest, strongest] = std::ranges::minmax_element(
      chip.components, {}, [](const Component& part) -> const Rational& { return part.holds[0]; });
  low_ = weakest->holds[0];
  span_ = strongest->holds[0] - low_;
  Rational least = span_;
  for (const Component& part : chip.components) {
    if (part.kind == Kind::reservoir && part.holds[0] > low_) {
      least = std::min<Rational>(least, part.holds[0] - low_);
    }
  }
  if (least * 100 < span_) octaves_ = 1 + (log_steps(span_ / least) + steps - 1) / steps;
}

Colour Palette::of(const Mixture& holds) const {
  if (chip_.in_shares) {
    std::array<Rational, 3> sum;
    for (std::size_t f = 0; f < holds.size(); ++f) {
      if (holds[f] == 0) continue;
      const Colour hue = hue_of(chip_, f);
      sum = {sum[0] + holds[f] * hue.red, sum[1] + holds[f] * hue.green,
             sum[2] + holds[f] * hue.blue};
    }
    const auto channel = [&](std::size_t i) {
      return static_cast<int>(mixgraph::round_down(sum[i]).get_si());
    };
    return {channel(0), channel(1), channel(2)};
  }
  if (holds[0] == low_) return ramp[0];
  const Rational share = (holds[0] - low_) / span_;
  if (octaves_ == 0) return along_ramp(mixgraph::round_down(share * 4 * steps).get_si());
  return along_ramp(std::max(0L, 4 * steps + 4 * log_steps(share) / octaves_));
}

std::vector<std::pair<Colour, std::string>> Palette::legend() const {
  std::vector<std::pair<Colour, std::string>> entries;
  if (chip_.in_shares) {
    for (std::size_t f = 0; f < chip_.fluids.size(); ++f) {
      entries.emplace_back(hue_of(chip_, f), chip_.fluids[f].name);
    }
    return entries;
  }
  for (long stop = 0; stop <= (span_ == 0 ? 0 : 4); ++stop) {
    Rational share = mixgraph::fraction(stop, 4);
    if (octaves_ > 0 && stop > 0) share = mixgraph::power(2, -(4 - stop) * octaves_ / 4);
    const Mixture value = {low_ + span_ * share};
    entries.emplace_back(of(value), contents_text(chip_, value));
  }
  return entries;
}

}  // namespace netlist
