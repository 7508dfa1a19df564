// The choices as a table, as a page that plots them, and as files.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "embedded/report_css.h"
#include "netlist/figures/phrases.h"
#include "netlist/io/report/sections.h"
#include "netlist/text/unicode.h"
#include "synth/flow/answers.h"
#include "synth/flow/files.h"
#include "synth/text/words.h"

namespace synth {
namespace {

constexpr std::string_view page_style = R"(
body { max-width: 1100px; }
.scroll { max-height: none; }
.cards td:first-child::before { content: "Choice "; display: inline; font-size: inherit; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 0 24px; }
.plots line { stroke: var(--rule); }
.plots text { font-size: 12px; fill: var(--soft); text-anchor: middle; dominant-baseline: central; }
.plots g { cursor: pointer; }
.plots circle { fill: #cfe0fb; stroke: #1a5fd0; stroke-width: 1.5px; }
.plots .prediluted circle { fill: #fff; stroke-dasharray: 3px; }
.plots .chosen circle { fill: #ffe2b3; stroke: var(--mark); stroke-width: 3px; }
.plots g text { fill: var(--ink); }
textarea { width: 100%; height: 15em; margin-top: 6px; font: 13px monospace; }
)";

constexpr std::string_view page_script = R"(
function choose(number) {
  for (const each of document.querySelectorAll("[data-parts]")) each.classList.toggle("chosen", each.dataset.parts === number);
  for (const each of document.querySelectorAll(".spec")) each.hidden = each.id !== `choice-${number}`;
}
for (const each of document.querySelectorAll("[data-parts]")) {
  each.tabIndex = 0;
  each.onclick = each.onfocus = () => choose(each.dataset.parts);
}
for (const each of document.querySelectorAll(".spec")) {
  each.querySelector("button").onclick = () => {
    each.querySelector("textarea").select();
    each.querySelector("output").value = document.execCommand("copy") ? "Copied." : "Press Ctrl-C.";
  };
}
const table = document.querySelector(".scroll");
table.classList.toggle("cards", table.scrollWidth > table.clientWidth);
choose("1");
)";

/// From 0 to a round number, in a few steps.
struct Axis {
  explicit Axis(double most) {
    constexpr int most_steps = 6;
    const double decade = std::pow(10, std::floor(std::log10(most > 0 ? most / most_steps : 1)));
    for (const int times : {10, 5, 2, 1}) {
      if (times * decade * most_steps >= most) step = times * decade;
    }
    steps = static_cast<int>(most / step) + 1;
  }
  [[nodiscard]] double along(double value) const { return value / (step * steps); }

  double step = 1;
  int steps = 1;
};

void plot(const std::vector<Choice>& choices, std::string_view title,
          double (*value_of)(const Choice&), netlist::Printer& out) {
  const auto size_of = [](const Choice& choice) {
    return static_cast<double>(choice.counts.components);
  };
  const Axis across(size_of(std::ranges::max(choices, {}, size_of)));
  const Axis up(value_of(std::ranges::max(choices, {}, value_of)));
  const auto x = [&](double value) { return 56 + 420 * across.along(value); };
  const auto y = [&](double value) { return 276 - 260 * up.along(value); };
  out.print(R"(<section><h2>{}</h2><svg viewBox="0 0 500 324">)", title);
  for (int i = 0; i <= across.steps; ++i) {
    out.print(
        R"(<line x1="{0:.1f}" x2="{0:.1f}" y1="16" y2="276"/><text x="{0:.1f}" y="294">{1:g}</text>)",
        x(i * across.step), i * across.step);
  }
  for (int i = 0; i <= up.steps; ++i) {
    out.print(
        R"(<line x1="56" x2="476" y1="{0:.1f}" y2="{0:.1f}"/><text x="28" y="{0:.1f}">{1:g}</text>)",
        y(i * up.step), i * up.step);
  }
  out.write("<text x=\"266\" y=\"314\">components</text>\n");
  for (int number = 0; const Choice& choice : choices) {
    out.print(
        "<g data-parts=\"{0}\" class=\"{1}\" transform=\"translate({2:.1f} {3:.1f})\">"
        "<circle r=\"9\"/><text>{0}</text></g>\n",
        ++number, choice.predilutions.empty() ? "" : "prediluted", x(size_of(choice)),
        y(value_of(choice)));
  }
  out.write("</svg></section>\n");
}

void write_page(const Choices& all, const Spec& spec, std::ostream& stream) {
  netlist::Printer out(stream);
  out.print(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}: choices</title>\n<style>\n{1}{2}</style></head><body>\n"
      "<h1>{0}: what more parts would buy</h1>\n<p>Lower is better on both axes. Select a point "
      "or a row to get its spec. A dashed point needs a stock to be diluted by hand, and is "
      "plotted at the stock that it takes undiluted.</p>\n",
      netlist::xml_text(spec.name), embedded::report_css, page_style);
  for (const std::string& notice : all.notices) {
    out.print("<p class=\"warning\">{}</p>\n", netlist::xml_text(notice));
  }
  out.write("<div class=\"plots\">\n");
  plot(
      all.choices, "Worst error, in percent",
      [](const Choice& of) { return 100 * of.worst_error.get_d(); }, out);
  plot(all.choices, "Stock, in µL", [](const Choice& of) { return of.undiluted_ul.get_d(); }, out);
  out.write("</div>\n");
  {
    const auto rows = choice_rows(all.choices);
    std::vector<netlist::Table::Column> columns;
    for (const std::string& heading : rows[0]) columns.push_back({heading});
    netlist::Table table("choices", "The choices", choices_note, std::move(columns), out);
    for (std::uint32_t r = 1; r < rows.size(); ++r) {
      table.add({r}, {rows[r].begin(), rows[r].end()});
    }
  }
  for (int number = 0; const Choice& choice : all.choices) {
    out.print(
        "<section class=\"spec\" id=\"choice-{0}\"><h2>The spec of choice {0}</h2>\n"
        "<p><button>Copy</button> Save it as a file, and <code>mixsynth synth</code> makes just "
        "this chip. <output></output></p>\n"
        "<textarea readonly aria-label=\"spec\">{1}</textarea></section>\n",
        ++number, replaced(replaced(choice.spec, "&", "&amp;"), "<", "&lt;"));
  }
  out.print("<script>{}</script></body></html>\n", page_script);
}

}  // namespace

std::vector<std::vector<std::string>> choice_rows(const std::vector<Choice>& choices) {
  const auto volume = [](const mixgraph::Rational& ul) {
    return mixgraph::decimal_text(ul, 4) + " µL";
  };
  std::vector<std::vector<std::string>> rows = {{"choice", "components", "depth", "frames",
                                                 "worst error", "holds on", "grade", "stock",
                                                 "first, by hand"}};
  for (const Choice& choice : choices) {
    rows.push_back({std::to_string(rows.size()), std::to_string(choice.counts.components),
                    std::to_string(choice.counts.depth), std::to_string(choice.frames.value_or(0)),
                    "±" + netlist::bound_text(choice.worst_error),
                    choice.share_holding ? netlist::share_text(*choice.share_holding) : "",
                    std::string(name_of(choice.grade)),
                    volume(choice.stock_ul) +
                        (choice.undiluted_ul == choice.stock_ul
                             ? ""
                             : fmt::format(" ({} undiluted)", volume(choice.undiluted_ul))),
                    netlist::some_of(choice.predilutions)});
  }
  for (std::vector<std::string>& row : rows) {
    if (choices.back().predilutions.empty()) row.pop_back();
    if (!choices[0].frames) row.erase(row.begin() + 3);
  }
  return rows;
}

Written write_choices(const Choices& choices, const Spec& spec, const Destination& destination) {
  const std::string stem = stem_of(spec.name);
  std::vector<Output> outputs;
  std::vector<std::filesystem::path> stale;
  for (const std::string& format : destination.formats) {
    if (format != "html" && format != "spec") {
      throw BadInput("", fmt::format("choices have no format '{}'; use html or spec", format));
    }
  }
  if (choices.choices.empty()) return {};
  if (std::ranges::count(destination.formats, "html") > 0) {
    outputs.push_back({path_in(destination.folder, stem + "-choices.html"),
                       [&](std::ostream& stream) { write_page(choices, spec, stream); }});
  }
  for (std::size_t c = 0; c < most_choices && std::ranges::count(destination.formats, "spec") > 0;
       ++c) {
    const auto path = path_in(destination.folder, fmt::format("{}-choice-{}.json", stem, c + 1));
    // The user may have edited an earlier one, so it is kept as a backup.
    if (c < choices.choices.size()) {
      outputs.push_back(
          {path, [&, c](std::ostream& stream) { stream << choices.choices[c].spec; }, true});
    } else if (std::error_code ignored; exists(path, ignored)) {
      stale.push_back(path);
    }
  }
  return deliver(outputs, stale, destination);
}

}  // namespace synth
