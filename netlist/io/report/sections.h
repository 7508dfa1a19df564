// The report: one page that needs no network. Each function writes its section, or nothing if the
// chip has none.
#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/netlist.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"

namespace netlist {

void write_html(const Netlist& chip, const Figures& figures, std::ostream& stream);

/// Markup that is safe to write. Text can only become it by being escaped.
class Html {
 public:
  Html() = default;
  Html(std::string_view text) : markup_(xml_text(text)) {}
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}

  /// `content` in a <span> of the class `style`.
  static Html styled(std::string_view style, const Html& content);
  static Html swatch(const Colour& colour);

  Html operator+(const Html& more) const { return trusted(markup_ + more.markup_); }
  [[nodiscard]] const std::string& markup() const { return markup_; }

 private:
  static Html trusted(std::string markup);

  std::string markup_;
};

using Parts = std::vector<std::uint32_t>;

/// A number, with its unit.
Html figure(const std::string& text);
Html microlitres(const Rational& volume);
Html millibars(double pascals);

/// Writes a titled table, a row at a time.
class Table {
 public:
  struct Column {
    /// Plain words, with no quotation mark.
    std::string_view heading;
    bool is_shown = true;
  };

  /// `id` is the section's anchor, and `note` says how to read it.
  Table(std::string_view id, const Html& title, const Html& note, std::vector<Column> columns,
        Printer& out);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table();

  /// Takes a cell for each column, shown or not; the last may be left out. Selecting the row
  /// selects `parts`.
  void add(const Parts& parts, const std::vector<Html>& cells);

 private:
  std::vector<Column> columns_;
  Printer& out_;
};

/// As "36.2 s", "2 min 16 s" or "1 h 5 min".
std::string duration_text(const Rational& milliseconds);

struct Page {
  const Netlist& chip;
  const Figures& figures;
  Palette palette;
  Printer& out;

  /// What the page opens with: the verdict, whether the chip fits, and how long it runs.
  void write_answers() const;

  // To work from at the bench.
  void write_collecting() const;
  void write_fluids() const;
  void write_inlets() const;
  void write_ports() const;

  // The same on a board. The player has the board's picture.
  void write_board_player() const;
  void write_reservoirs() const;
  void write_checklist() const;
  void write_shares_used() const;

  /// To see that the spec meant what its author did.
  void write_readings() const;

  // To judge how far the chip may stray. The first has what droplets.js plays on the picture.
  void write_droplet_run() const;
  void write_simulated_run() const;
  void write_spreads() const;
  void write_fragility() const;
};

}  // namespace netlist
