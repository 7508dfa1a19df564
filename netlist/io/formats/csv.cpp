// A row for each well and fluid, for a spreadsheet.
#include "netlist/io/formats/formats.h"
#include "netlist/physics/flows.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {

/// A spreadsheet runs a cell that starts like a formula, so such a cell gets an apostrophe first.
/// Some also take the full-width signs.
std::string csv_cell(std::string_view name) {
  const std::string text = printable(name);
  std::string_view rest = text;
  char32_t first = ' ';
  while (!rest.empty() && (first == ' ' || first == U'\u00A0' || first == U'\uFEFF')) {
    first = take_character(rest);
  }
  const bool is_formula =
      std::u32string_view(U"=+-@＝＋－＠").find(first) != std::u32string_view::npos;
  std::string body = is_formula ? "'" : "";
  for (const char c : text) body.append(c == '"' ? 2 : 1, c);
  return body.find_first_of(",;\"") == std::string::npos ? body : '"' + body + '"';
}

void write_csv(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  using mixgraph::decimal_text;
  const bool on_board = chip.is<OnBoard>();
  Printer out(stream);
  out.write("\xEF\xBB\xBF");  // without the byte order mark, Excel does not read UTF-8
  out.print(
      "reservoir,target,{}requested,achieved,unit,error_percent,{},replicate,low,high,tolerance_"
      "percent,worst_error_percent,simulated,grade{}\r\n",
      chip.in_shares ? "fluid," : "", on_board ? "x,y" : "volume_ul",
      on_board ? ",residue_percent" : "");
  for (const WellFigures& well : figures.wells) {
    const std::string ids =
        csv_cell(joined(well.outlets, " ", [&](std::uint32_t c) { return chip.components[c].id; }));
    const auto along = [&](int Electrode::* axis) {
      return joined(well.outlets, " ", [&](std::uint32_t c) {
        return std::to_string(figures.run->endings[c].cell.*axis);
      });
    };
    const std::string place =
        on_board ? along(&Electrode::x) + "," + along(&Electrode::y)
                 : mixgraph::plain_text(figures.totals->port_ul * well.outlets.size());
    for (const Reading& reading : well.readings) {
      const Rational& scale = reading.asked.per_stock_unit;
      const auto bound = [&](const Rational& share, bool up) {
        return decimal_text(mixgraph::rounded_outward(share * reading.whole * scale, 6, up));
      };
      out.print("{},{},{}{},{},{},{},{},", ids, csv_cell(chip.targets[well.target].name),
                chip.in_shares ? csv_cell(reading.fluid) + "," : "",
                decimal_text(reading.requested * scale, 12),
                decimal_text(reading.achieved * scale, 12), csv_cell(reading.shown_unit()),
                decimal_text(reading.error() * 100), place);
      const Margin& margin = reading.margin;
      out.print("{},{},{},{},{},{},{}{}\r\n", well.replicate, bound(reading.range.low, false),
                bound(reading.range.high, true),
                margin.holds ? decimal_text(*margin.tolerance * 100) : "",
                decimal_text(margin.worst_error * 100),
                reading.simulated ? decimal_text(*reading.simulated * scale) : "",
                name_of(reading.grade),
                on_board ? "," + decimal_text(rounded(100 * reading.shift.value_or(0), 6)) : "");
    }
  }
}

}  // namespace netlist
