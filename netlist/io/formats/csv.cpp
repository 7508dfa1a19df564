// What each reservoir holds, for a spreadsheet.
#include "netlist/core/text/printer.h"
#include "netlist/core/text/unicode.h"
#include "netlist/io/boards/instructions.h"
#include "netlist/io/formats/formats.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/physics/figures/loading.h"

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

void write_csv(const Netlist& chip, std::ostream& stream) {
  using mixgraph::decimal_text;
  Printer out(stream);
  out.write("\xEF\xBB\xBF");  // without the byte order mark, Excel does not read UTF-8
  out.print("reservoir,target,{}requested,achieved,unit,error_percent,{}\r\n",
            chip.in_shares ? "fluid," : "", chip.run ? "x,y" : "volume_ul");
  const std::vector<Electrode> cells = chip.run ? parked_cells(chip) : std::vector<Electrode>();
  const std::string volume = mixgraph::plain_text(volume_ul(chip, 1));
  for (const Delivery& delivery : deliveries(chip)) {
    for (const Component* reservoir : delivery.reservoirs) {
      const std::size_t c = reservoir - chip.components.data();
      const std::string last = chip.run ? fmt::format("{},{}", cells[c].x, cells[c].y) : volume;
      for (const Reading& reading : readings(chip, *reservoir)) {
        out.print("{},{},{}{},{},{},{},{}\r\n", csv_cell(reservoir->id),
                  csv_cell(chip.targets[reservoir->label].name),
                  chip.in_shares ? csv_cell(reading.fluid) + "," : "",
                  decimal_text(reading.requested, 12), decimal_text(reading.achieved, 12),
                  csv_cell(reading.unit), decimal_text(reading.error() * 100), last);
      }
    }
  }
}

}  // namespace netlist
