// The report: one page that needs no network.
#include "netlist/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "embedded/report_css.h"
#include "embedded/report_js.h"
#include "netlist/figures.h"
#include "netlist/pictures/captions.h"
#include "netlist/pictures/palette.h"
#include "netlist/pictures/pictures.h"
#include "netlist/spread.h"
#include "netlist/text/xml.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

std::string swatch(const Colour& colour) {
  return fmt::format(R"(<span class="swatch" style="background:{}"></span>)", colour.hex());
}

void start_table(std::string_view heading, const std::vector<std::string_view>& columns,
                 Printer& out) {
  out.print("<section><h2>{}</h2><div class=\"scroll\"><table>\n<tr><th>{}</tr>\n", heading,
            fmt::join(columns, "<th>"));
}

void end_table(Printer& out) { out.write("</table></div></section>\n"); }

void write_counts(const Netlist& chip, Printer& out) {
  out.print("<h1>{}</h1>\n<p>{}.</p>\n<dl>", xml_text(chip.name), proof_text(chip.summary));
  for (const auto& [name, value] : headline_figures(chip)) {
    out.print("<div><dt>{}</dt><dd>{}</dd></div>", name, value);
  }
  out.write("</dl>\n<ul class=\"hint\">");
  for (const auto* list : {&chip.summary.notices, &chip.summary.remarks}) {
    for (const std::string& sentence : *list) out.print("<li>{}", xml_text(sentence));
  }
  out.write("</ul>\n");
}

void write_targets(const Netlist& chip, const Palette& palette, Printer& out) {
  std::vector<std::string_view> columns = {"Target",    "Droplets", "Collects",
                                           "Requested", "Achieved", "Error"};
  if (chip.in_shares) columns.insert(columns.begin() + 3, "Fluid");
  start_table(R"(Asked and made <span class="hint">Select a row to see what feeds it.</span>)",
              columns, out);
  for (const Delivery& delivery : deliveries(chip)) {
    std::vector<std::ptrdiff_t> parts;
    parts.reserve(delivery.reservoirs.size());
    for (const Component* reservoir : delivery.reservoirs) {
      parts.push_back(reservoir - chip.components.data());
    }
    const Component& first = *delivery.reservoirs.front();
    for (const Reading& reading : delivery.readings) {
      out.print(R"(<tr data-parts="{}">)", fmt::join(parts, " "));
      if (&reading == delivery.readings.data()) {
        out.print("<td>{}{}<td>{}<td>{} µL", swatch(palette.of(first.holds)),
                  xml_text(title_of(chip, first)), parts.size(),
                  decimal_text(volume_ul(chip, std::ssize(parts))));
      } else {
        out.write("<td><td><td>");
      }
      if (chip.in_shares) out.print("<td>{}", xml_text(reading.fluid));
      out.print("<td>{}<td>{}<td>{}</tr>\n", xml_text(reading.text(reading.requested)),
                xml_text(reading.text(reading.achieved)), xml_text(reading.error_text()));
    }
  }
  end_table(out);
}

void write_spreads(const Netlist& chip, Printer& out) {
  const Rational& error = chip.technology.split_error;
  if (error == 0) return;
  std::vector<std::string_view> columns = {"Target", "Stays within", "At worst", "In samples",
                                           "Mixers that matter most"};
  if (chip.in_shares) columns.insert(columns.begin() + 1, "Fluid");
  start_table(fmt::format("If each split is off by up to {}%", decimal_text(error * 100)), columns,
              out);
  for (const Spread& spread : spreads(chip, error)) {
    const SpreadText text = spread_text(chip, spread);
    out.print(R"(<tr data-parts="{}"><td>{})", spread.reservoir,
              xml_text(chip.targets[spread.target].name));
    if (chip.in_shares) out.print("<td>{}", xml_text(text.fluid));
    out.print("<td>{} to {} {}<td>{}<td>{} to {}<td>{}</tr>\n", text.low, text.high,
              xml_text(text.unit), text.worst, text.sampled_low, text.sampled_high,
              xml_text(fmt::format("{}", fmt::join(text.culprits, ", "))));
  }
  end_table(out);
}

void write_loading(const Netlist& chip, const Palette& palette, Printer& out) {
  const auto strength = [&](const Fluid& fluid) {
    const std::string& unit = chip.in_shares ? fluid.unit : chip.unit;
    return fluid.concentration ? xml_text(decimal_text(*fluid.concentration) + " " + unit) : "";
  };
  out.write("<div class=\"pair\">\n");
  start_table("Fluids to prepare", {"Fluid", "Concentration", "Dispensers", "In all"}, out);
  const std::vector<std::int64_t> droplets = dispensed(chip);
  for (std::size_t f = 0; f < droplets.size(); ++f) {
    out.print("<tr><td>{}<td>{}<td>{}<td>{} µL</tr>\n", xml_text(chip.fluids[f].name),
              strength(chip.fluids[f]), droplets[f], decimal_text(volume_ul(chip, droplets[f])));
  }
  end_table(out);
  start_table("Dispensers, in order of release", {"Dispenser", "Fluid", "Load", "Releases at"},
              out);
  std::vector<const Component*> dispensers;
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) dispensers.push_back(&part);
  }
  std::ranges::stable_sort(dispensers, {}, &Component::release_ms);
  for (const Component* part : dispensers) {
    out.print("<tr data-parts=\"{}\"><td>{}<td>{}{}<td>{} µL<td>{} ms</tr>\n",
              part - chip.components.data(), xml_text(part->id), swatch(palette.of(part->holds)),
              xml_text(title_of(chip, *part)), decimal_text(volume_ul(chip, 1)),
              mixgraph::plain_text(part->release_ms));
  }
  end_table(out);
  out.write("</div>\n");
}

void write_figure(std::string_view heading, void (*draw)(const Netlist&, Printer&),
                  const Netlist& chip, Printer& out) {
  out.print(
      "<section><h2>{} <span class=\"hint\">Drag to pan; Ctrl and the wheel "
      "zoom.</span></h2><figure>\n",
      heading);
  draw(chip, out);
  out.write(R"(<nav><button title="Zoom in">+</button><button title="Zoom out">−</button>)"
            "<button>Fit</button></nav></figure></section>\n");
}

}  // namespace

void write_html(const Netlist& chip, std::ostream& stream) {
  const Palette palette(chip);
  Printer out(stream);
  out.print(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{}</title>\n<style>\n{}</style></head><body>\n",
      xml_text(chip.name), embedded::report_css);
  write_counts(chip, out);
  write_targets(chip, palette, out);
  out.write("<div class=\"pair\">\n");
  write_figure("Mixing graph", draw_graph, chip, out);
  write_figure(
      "Chip", [](const Netlist& c, Printer& o) { draw_chip(c, Key::beside, o); }, chip, out);
  out.write("</div>\n");
  write_loading(chip, palette, out);
  write_spreads(chip, out);
  out.print("<script>\n{}</script></body></html>\n", embedded::report_js);
}

}  // namespace netlist
