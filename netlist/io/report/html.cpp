// The report's building blocks.
#include <utility>

#include "netlist/figures/phrases.h"
#include "netlist/io/report/sections.h"
#include "netlist/physics/flows.h"

namespace netlist {

Html Html::trusted(std::string markup) {
  Html html;
  html.markup_ = std::move(markup);
  return html;
}

Html Html::styled(std::string_view style, const Html& content) {
  return trusted(fmt::format(R"(<span class="{}">{}</span>)", style, content.markup_));
}

Html Html::swatch(const Colour& colour) {
  return trusted(
      fmt::format(R"(<span class="swatch" style="background:{}"></span>)", colour.hex()));
}

Html figure(const std::string& text) {
  return text.empty() ? Html() : Html::styled("figure", text);
}

Html microlitres(const Rational& volume) { return figure(volume_text(volume, 4)); }

Html millibars(double pascals) {
  return figure(mixgraph::decimal_text(rounded(pascals / 100, 6), 4) + " mbar");
}

Table::Table(std::string_view id, const Html& title, const Html& note, std::vector<Column> columns,
             Printer& out)
    : columns_(std::move(columns)), out_(out) {
  // In a narrow window each row is a card, whose cells take their headings from these properties.
  std::string properties;
  std::string headings;
  for (int number = 0; const Column& column : columns_) {
    if (!column.is_shown) continue;
    properties += fmt::format("--h{}:'{}';", ++number, column.heading);
    headings += fmt::format(R"(<th scope="col">{}</th>)", column.heading);
  }
  out_.print(R"(<section id="{}"><h2>{}</h2><p class="note">{}</p>)", id, title.markup(),
             note.markup());
  out_.print("<div class=\"scroll\"><table style=\"{}\">\n<thead><tr>{}</tr></thead><tbody>\n",
             properties, headings);
}

Table::~Table() { out_.write("</tbody></table></div></section>\n"); }

void Table::add(const Parts& parts, const std::vector<Html>& cells) {
  const std::string list =
      joined(parts, " ", [](std::uint32_t part) { return std::to_string(part); });
  out_.write(parts.empty() ? "<tr>" : "<tr data-parts=\"" + list + "\">");
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].is_shown) out_.print("<td>{}</td>", i < cells.size() ? cells[i].markup() : "");
  }
  out_.write("</tr>\n");
}

}  // namespace netlist
