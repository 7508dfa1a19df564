#include "synth/spec/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "synth/limits.h"
#include "synth/quantity/numeral.h"
#include "synth/spec/header.h"
#include "synth/text/words.h"

namespace synth {
namespace {

using Role = Column::Role;
using Type = Node::Type;

bool starts_as_number(std::string_view text) {
  return !text.empty() && (is_digit(text[0]) || text[0] == '.');
}

/// True for "1,5" and "2.5e-3", and false for "1.5 mM" and "1:10".
bool lacks_unit(const std::string& text) {
  const std::string plain = plain_spelling(text);
  return plain.find_first_not_of("0123456789.,' /eE+-x*^") == std::string::npos &&
         is_digit(plain.back());
}

/// True if the first `mark` of the number that starts `text` cannot stand between thousands.
bool marks_decimals(std::string_view text, char mark) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789.,"));
  const std::size_t at = number.rfind(mark);
  if (at == std::string_view::npos || number.find(mark) != at || number.find_last_of(".,") != at) {
    return false;
  }
  return number.size() - at != 4 || at > 3 || at == 0 || number[0] == '0';
}

/// A spreadsheet often ends with a row that sums up the others.
void refuse_totals(const Row& last) {
  const Words labels = {"total", "totals", "grand total", "sum", "mean", "average"};
  for (const Cell& cell : last) {
    if (std::ranges::count(labels, lower(replaced(cell.text, ":", ""))) == 0) continue;
    throw Refusal(
        cell.place,
        fmt::format("the row {} seems to sum up the others; remove it, or give it another name",
                    quote(cell.text)));
  }
}

class TableReader {
 public:
  TableReader(const Source& source, const BlendColumns* blend, Documents& documents)
      : blend_(blend),
        documents_(documents),
        diagnostics_(documents.diagnostics),
        header_(find_header(source, blend)) {
    RowReader reader(source, header_.separator);
    for (std::size_t i = 0; i <= header_.rows_above; ++i) reader.next();
    std::size_t cells = 0;
    for (Row row = reader.next(); !row.empty(); row = reader.next()) {
      cells += row.size();
      if (rows_.size() == most_droplets || cells + documents.nodes.size() > most_values) {
        diagnostics_.fatal(row[0].place,
                           fmt::format("this table passes the limit of {} rows, or of {} values",
                                       most_droplets, most_values));
      }
      rows_.push_back(std::move(row));
    }
  }

  std::vector<const Node*> run() {
    const Place start = header_.columns[0].heading.place;
    if (rows_.empty()) {
      throw Refusal(start, "this table has no rows under its header; add one for each item");
    }
    bool sound = true;
    for (std::size_t c = 0; c < header_.columns.size(); ++c) {
      sound &= diagnostics_.attempt([&] { settle_column(c); });
    }
    if (!sound) throw Refusal::already_reported();
    settle_mark();
    std::vector<const Node*> items;
    for (const Row& row : rows_) diagnostics_.attempt([&] { items.push_back(&item_of(row)); });
    if (rows_.size() > 1) diagnostics_.attempt([&] { refuse_totals(rows_.back()); });
    return items;
  }

 private:
  void settle_column(std::size_t c) {
    Column& column = header_.columns[c];
    const auto filled = [&](const Row& row) { return c < row.size() && !row[c].text.empty(); };
    const bool numeric = std::ranges::any_of(
        rows_, [&](const Row& row) { return filled(row) && starts_as_number(row[c].text); });
    const auto refuse = [&](const std::string& message) {
      throw Refusal(column.heading.place, message);
    };
    in_parts_ |= blend_ != nullptr && (blend_->in_parts || lower(column.unit) == "parts");
    if (column.role == Role::unknown && numeric && !column.name.empty() && in_parts_) {
      column.role = Role::fluid;
    }
    if (column.role != Role::unknown) {
      const auto same = [&](const Column& other) {
        return other.role == column.role && other.name == column.name;
      };
      if (std::ranges::any_of(std::span(header_.columns).first(c), same)) {
        refuse(fmt::format("two columns are {}; keep one", quote(column.name)));
      }
      keys_.push_back(&documents_.add(Type::text, column.heading.place, column.name));
      return;
    }
    keys_.push_back(nullptr);
    if (std::ranges::none_of(rows_, filled)) return;
    Words known = {"name", "droplets", "unit", "tolerance", "volume"};
    if (blend_ == nullptr) known.emplace_back("concentration");
    if (blend_ != nullptr) known.insert(known.end(), blend_->fluids.begin(), blend_->fluids.end());
    const bool is_slip = column.name.size() > 4 && nearest(column.name, known);
    if (is_slip || (numeric && blend_ != nullptr)) {
      refuse(fmt::format("there is no column {}; {}", quote(column.name),
                         suggestion(column.name, known)));
    }
    diagnostics_.notice(
        "column",
        column.name.empty()
            ? fmt::format("Column {} of the table has no heading, and was left out.", c + 1)
            : fmt::format("The table's column {} was left out.", quote(column.heading.text)));
  }

  /// Goes by the numbers that can be read only one way, and failing those by the separator.
  void settle_mark() {
    bool points = false;
    bool commas = false;
    for (const Row& row : rows_) {
      for (std::size_t c = 0; c < std::min(row.size(), keys_.size()); ++c) {
        if (keys_[c] == nullptr || keys_[c]->text == "name") continue;
        points |= marks_decimals(row[c].text, '.');
        commas |= marks_decimals(row[c].text, ',');
      }
    }
    if (!points && !commas && keys_.size() > 1) {
      points = header_.separator == ',';
      commas = header_.separator == ';';
    }
    if (points != commas) mark_ = points ? DecimalMark::point : DecimalMark::comma;
  }

  const Node& value_of(const Cell& cell, const std::string& unit) {
    const bool takes_unit = !unit.empty() && lower(unit) != "parts" && lacks_unit(cell.text);
    Node& node =
        documents_.add(Type::text, cell.place, takes_unit ? cell.text + " " + unit : cell.text);
    node.mark = mark_;
    return node;
  }

  [[nodiscard]] std::string unit_in(const Row& row) const {
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (header_.columns[c].role == Role::key && header_.columns[c].name == "unit") {
        return row[c].text;
      }
    }
    return "";
  }

  const Node& item_of(const Row& row) {
    const auto broken = std::ranges::find_if(row, &Cell::broken);
    if (broken != row.end()) {
      throw Refusal(broken->place,
                    "the quotes of this cell do not pair up; close them, and double any within it");
    }
    if (row.size() > keys_.size()) {
      throw Refusal(row[keys_.size()].place,
                    "this row has more cells than the header; put a value with a comma in quotes, "
                    "or give the column a heading");
    }
    Node& item = documents_.add(Type::map, row[0].place);
    Node* fluids = nullptr;
    const std::string row_unit = unit_in(row);
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Column& column = header_.columns[c];
      const Cell& cell = row[c];
      if (keys_[c] == nullptr || cell.text.empty() ||
          (column.role == Role::key && column.name == "unit")) {
        continue;
      }
      const bool is_amount = column.role == Role::fluid || column.name == "concentration";
      const bool by_row = is_amount && !row_unit.empty();
      if (by_row && !lacks_unit(cell.text) && !cell.text.ends_with(row_unit)) {
        throw Refusal(cell.place,
                      fmt::format("{} does not go with its row's unit, {}; give the unit once",
                                  quote(cell.text), quote(row_unit)));
      }
      const bool has_unit = is_amount || column.name == "volume" || column.name == "tolerance";
      const Node& value =
          value_of(cell, by_row ? row_unit : std::string(has_unit ? column.unit : ""));
      if (column.role == Role::fluid && fluids == nullptr) {
        fluids = &documents_.add(Type::map, cell.place);
        item.entries.push_back(
            {&documents_.add(Type::text, cell.place, in_parts_ ? "parts" : "concentrations"),
             fluids});
      }
      (column.role == Role::fluid ? *fluids : item).entries.push_back({keys_[c], &value});
    }
    return item;
  }

  const BlendColumns* blend_;
  Documents& documents_;
  Diagnostics& diagnostics_;
  Header header_;
  std::vector<Row> rows_;
  /// For each column, its key; null if it is left out.
  std::vector<const Node*> keys_;
  bool in_parts_ = false;
  DecimalMark mark_ = DecimalMark::unknown;
};

}  // namespace

std::vector<const Node*> read_table(std::string name, std::string bytes, const BlendColumns* blend,
                                    Documents& documents) {
  const Source& source = documents.sources.emplace_back(
      text_source(std::move(name), std::move(bytes), documents.diagnostics));
  return TableReader(source, blend, documents).run();
}

}  // namespace synth
