// The simulated run, for droplets.js to play on the picture of the chip.
#include <algorithm>
#include <cmath>
#include <functional>
#include <ranges>
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/report/sections.h"
#include "netlist/model/shapes.h"
#include "netlist/physics/droplets.h"
#include "netlist/text/json.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// A droplet's passage through a duct takes about six bytes of the page.
constexpr std::int64_t most_passages = 30'000;
/// Ways are in steps of so many to a channel's width, and pooled values in such of what was asked.
constexpr double steps_per_width = 20;
constexpr double steps_per_asked = 10'000;

/// Each number less the one before, which in a steady run are short.
template <class Items, class ValueOf = std::identity>
std::string changes(const Items& items, std::int64_t usual_change, const ValueOf& value_of = {}) {
  std::int64_t last = -usual_change;
  return joined(items, " ", [&](const auto& item) {
    const std::int64_t whole = std::llround(value_of(item));
    return std::to_string(whole - std::exchange(last, whole) - usual_change);
  });
}

/// In a cell, droplets are shown going straight from between its inlets to between its outlets.
Path way_through(const Netlist& chip, const Component& mixer) {
  if (!is_cell(chip, mixer)) return chip.paths(mixer).body;
  const Footprint& cell = chip.footprint(mixer);
  const auto between = [&](std::size_t port) {
    return nearest_point((vec_of(cell.ports.at(port)) + vec_of(cell.ports.at(port + 1))) * 0.5);
  };
  return {{0, 2 * chip.technology().channel_width, 0, {between(0), between(2)}}};
}

void write_pieces(const Path& path, const Technology& technology, JsonWriter& out) {
  const double step_um = static_cast<double>(technology.channel_width) / steps_per_width;
  out.key("pieces").begin_list();
  for (const Piece& piece : path) {
    const std::vector<Station> stations = stations_of(piece, static_cast<double>(piece.width) / 4);
    out.tuple(piece.width,
              changes(stations, 0, [&](const Station& on) { return on.at.x / step_um; }),
              changes(stations, 0, [&](const Station& on) { return on.at.y / step_um; }));
  }
  out.end();
}

/// Of a blend, the fluid that ends furthest from what was asked.
void write_pool(const Page& page, const WellFigures& well,
                const std::vector<std::pair<double, Droplet>>& pools, std::int64_t period_ms,
                JsonWriter& out) {
  const auto share = [&](const Reading& reading, const Droplet& pool) {
    if (reading.requested == 0) return 1.0;
    return pool.holds[reading.index()] * Rational(reading.whole / reading.requested).get_d();
  };
  const Reading& telling =
      *std::ranges::max_element(well.readings, {}, [&](const Reading& reading) {
        return reading.is_buffer || pools.empty()
                   ? -1
                   : std::abs(share(reading, pools.back().second) - 1);
      });
  out.begin_object().member("name", name_of(page.chip, well));
  out.member("colour", page.palette.of(page.chip.components[well.outlets[0]].holds).hex());
  out.member("fluid", telling.fluid).member("unit", telling.shown_unit());
  out.key("asked").raw(mixgraph::decimal_text(telling.requested * telling.asked.per_stock_unit));
  out.member("times", changes(pools | std::views::keys, period_ms));
  const auto droplets = pools | std::views::values;
  out.member("percents",
             changes(droplets, 0, [](const Droplet& pool) { return 100 * pool.volume; }));
  const auto in_steps = [&](const Droplet& pool) { return steps_per_asked * share(telling, pool); };
  out.member("shares", changes(droplets, 0, in_steps)).end();
}

void write_trace(const Page& page, JsonWriter& out) {
  const Netlist& chip = page.chip;
  const HydraulicNetwork network = network_of(chip);
  const std::int64_t cycles = std::clamp<std::int64_t>(most_passages / std::ssize(network.ducts), 1,
                                                       *page.figures.runs->own.options.cycles);
  Trace trace;
  const Simulation run = run_droplets(chip, network, {.cycles = cycles}, &trace);
  const std::int64_t period_ms = std::llround(*run.options.period_ms);
  out.begin_object().member("cycles", cycles).member("allCycles", chip.layout().cycles);
  out.member("periodMs", period_ms).member("totalMs", std::llround(run.total_ms));
  out.member("width", chip.technology().channel_width);
  out.member("dropletUl", Rational(chip.technology().droplet_nl / 1000));
  const auto write_duct = [&](std::size_t duct, const Path& path, const Component& source) {
    out.begin_object().member("colour", page.palette.of(source.holds).hex());
    write_pieces(path, chip.technology(), out);
    out.member("entries", changes(trace.entries[duct], period_ms));
    out.member("exits", changes(trace.exits[duct], period_ms)).end();
  };
  out.key("ducts").begin_list();
  for (const Channel& channel : chip.channels) {
    write_duct(chip.index_of(channel), whole_path(chip, channel),
               chip.components[channel.from.component]);
  }
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    if (part.kind == Kind::mixer) write_duct(network.body_of[c], way_through(chip, part), part);
  }
  out.end().key("pools").begin_list();
  for (std::size_t w = 0; w < page.figures.wells.size(); ++w) {
    const WellFigures& well = page.figures.wells[w];
    if (!well.readings.empty()) write_pool(page, well, trace.pools[w], period_ms, out);
  }
  out.end().end();
}

}  // namespace

void Page::write_droplet_run() const {
  if (!chip.is<Routed>()) return;
  const std::string json = json_text([&](JsonWriter& trace) { write_trace(*this, trace); });
  out.print("<div class=\"pools\" data-run=\"{}\"></div>\n", xml_text(json));
}

}  // namespace netlist
