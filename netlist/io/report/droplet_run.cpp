// The simulated run, for droplets.js to play on the picture of the chip.
#include <algorithm>
#include <cmath>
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

/// As a string of each number less the one before, which in a steady run are short.
void write_changes(const std::vector<double>& values, JsonWriter& out,
                   std::int64_t usual_change = 0) {
  std::string text;
  std::int64_t last = -usual_change;
  for (const double value : values) {
    const std::int64_t whole = std::llround(value);
    text += (text.empty() ? "" : " ") +
            std::to_string(whole - std::exchange(last, whole) - usual_change);
  }
  out.value(text);
}

class RunWriter {
 public:
  RunWriter(const Page& page, JsonWriter& out)
      : chip_(page.chip),
        figures_(page.figures),
        palette_(page.palette),
        out_(out),
        network_(network_of(chip_)),
        step_um_(static_cast<double>(chip_.technology().channel_width) / steps_per_width) {}

  void run() {
    const std::int64_t cycles = std::clamp<std::int64_t>(most_passages / std::ssize(network_.ducts),
                                                         1, *figures_.runs->own.options.cycles);
    const Simulation run = run_droplets(chip_, network_, {.cycles = cycles}, &trace_);
    period_ms_ = std::llround(*run.options.period_ms);
    out_.begin_object()
        .member("cycles", cycles)
        .member("allCycles", chip_.layout().cycles)
        .member("periodMs", period_ms_);
    out_.member("totalMs", std::llround(run.total_ms))
        .member("width", chip_.technology().channel_width);
    out_.member("dropletUl", Rational(chip_.technology().droplet_nl / 1000))
        .key("ducts")
        .begin_list();
    for (std::size_t c = 0; c < chip_.channels.size(); ++c) {
      const Channel& channel = chip_.channels[c];
      write_duct(c, whole_path(chip_, channel), chip_.components[channel.from.component]);
    }
    for (std::size_t c = 0; c < chip_.components.size(); ++c) {
      const Component& part = chip_.components[c];
      if (part.kind == Kind::mixer) write_duct(network_.body_of[c], way_through(part), part);
    }
    out_.end().key("pools").begin_list();
    for (std::size_t w = 0; w < figures_.wells.size(); ++w) write_pool(w);
    out_.end().end();
  }

 private:
  /// In a cell, droplets are shown going straight from between its inlets to between its outlets.
  [[nodiscard]] Path way_through(const Component& mixer) const {
    if (!is_cell(chip_, mixer)) return chip_.paths(mixer).body;
    const Footprint& cell = chip_.footprint(mixer);
    const auto between = [&](std::size_t port) {
      return nearest_point((vec_of(cell.ports.at(port)) + vec_of(cell.ports.at(port + 1))) * 0.5);
    };
    return {{0, 2 * chip_.technology().channel_width, 0, {between(0), between(2)}}};
  }

  void write_duct(std::size_t duct, const Path& path, const Component& source) {
    out_.begin_object()
        .member("colour", palette_.of(source.holds).hex())
        .key("pieces")
        .begin_list();
    for (const Piece& piece : path) {
      std::vector<double> xs;
      std::vector<double> ys;
      for (const Station& station : stations_of(piece, static_cast<double>(piece.width) / 4)) {
        xs.push_back(station.at.x / step_um_);
        ys.push_back(station.at.y / step_um_);
      }
      out_.begin_list().value(piece.width);
      write_changes(xs, out_);
      write_changes(ys, out_);
      out_.end();
    }
    write_changes(trace_.entries[duct], out_.end().key("entries"), period_ms_);
    write_changes(trace_.exits[duct], out_.key("exits"), period_ms_);
    out_.end();
  }

  /// Of a blend, the fluid that ends furthest from what was asked.
  void write_pool(std::size_t w) {
    const WellFigures& well = figures_.wells[w];
    const auto& pools = trace_.pools[w];
    const auto share = [&](const Reading& reading, const Droplet& pool) {
      return reading.requested == 0 ? 1
                                    : pool.holds[reading.index()] *
                                          Rational(reading.whole / reading.requested).get_d();
    };
    const auto telling = std::ranges::max_element(well.readings, {}, [&](const Reading& reading) {
      return reading.is_buffer || pools.empty() ? -1
                                                : std::abs(share(reading, pools.back().second) - 1);
    });
    if (telling == well.readings.end()) return;
    const bool has_own_unit = !telling->asked.name.empty();
    out_.begin_object()
        .member("name", name_of(chip_, well))
        .member("colour", palette_.of(chip_.components[well.outlets[0]].holds).hex());
    out_.member("fluid", telling->fluid)
        .member("unit", has_own_unit ? telling->asked.name : telling->unit);
    out_.member("asked", JsonNumber{mixgraph::decimal_text(telling->requested *
                                                           telling->asked.per_stock_unit)});
    std::vector<double> times;
    std::vector<double> volumes;
    std::vector<double> shares;
    for (const auto& [ms, pool] : pools) {
      times.push_back(ms);
      volumes.push_back(100 * pool.volume);
      shares.push_back(steps_per_asked * share(*telling, pool));
    }
    write_changes(times, out_.key("times"), period_ms_);
    write_changes(volumes, out_.key("percents"));
    write_changes(shares, out_.key("shares"));
    out_.end();
  }

  const Netlist& chip_;
  const Figures& figures_;
  const Palette& palette_;
  JsonWriter& out_;
  HydraulicNetwork network_;
  double step_um_;
  std::int64_t period_ms_ = 0;
  Trace trace_;
};

}  // namespace

void write_droplet_run(const Page& page) {
  if (!page.chip.is<Routed>()) return;
  const std::string json = json_text([&](JsonWriter& writer) { RunWriter(page, writer).run(); });
  page.out.print("<div class=\"pools\" data-run=\"{}\"></div>\n", xml_text(json));
}

}  // namespace netlist
