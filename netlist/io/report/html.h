// The report's building blocks.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/io/pictures/palette.h"
#include "netlist/netlist.h"
#include "netlist/text/printer.h"

namespace netlist {

/// Markup that is safe to write. Text can only become it by being escaped.
class Html {
 public:
  Html() = default;
  Html(std::string_view text);
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}

  /// `content` in a <span> of the class `style`.
  static Html styled(std::string_view style, const Html& content);
  static Html swatch(const Colour& colour);

  Html operator+(const Html& more) const;
  [[nodiscard]] const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

using Parts = std::vector<std::uint32_t>;

Parts parts_of_kind(const Netlist& chip, Kind kind);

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

}  // namespace netlist
