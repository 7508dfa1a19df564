#include "synth/tables/cells/workbook.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <ranges>

#include "synth/limits.h"
#include "synth/tables/cells/archive.h"
#include "synth/tables/cells/number_format.h"
#include "synth/tables/cells/rich_text.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using pugi::xml_node;

// The size of a sheet in Excel.
constexpr std::size_t max_rows = 1 << 20;
constexpr std::size_t max_columns = 1 << 14;
/// Excel's limit on a format's code is 255 characters.
constexpr std::size_t max_format_bytes = 1020;

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

bool is_true(std::string_view flag) { return flag == "1" || flag == "true"; }

/// Counted from 1.
struct Address {
  std::size_t row = 0;
  std::size_t column = 0;
  auto operator<=>(const Address&) const = default;
};

/// From text such as "B3".
Address address_of(std::string_view text) {
  Address address;
  for (; !text.empty() && is_letter(text[0]) && address.column <= max_columns;
       text.remove_prefix(1)) {
    address.column = 26 * address.column + static_cast<std::size_t>(text[0] & 31);
  }
  address.row = number_in<std::size_t>(text).value_or(0);
  return address;
}

void require_on_sheet(Address address) {
  if (address.row > 0 && address.row <= max_rows && address.column > 0 &&
      address.column <= max_columns) {
    return;
  }
  throw DamagedWorkbook("it has a cell outside its sheet; save it again");
}

std::string on_one_line(const std::string& text) {
  std::string plain = replaced(text, "\r\n", " ");
  std::ranges::replace_if(plain, [](unsigned char c) { return c < ' '; }, ' ');
  return std::string(trimmed(with_plain_spaces(decode(std::move(plain)).text)));
}

struct Style {
  const NumberFormat* format = nullptr;
  Font font = {};
};

struct Relation {
  std::string type;
  std::string part;
};

struct Tab {
  std::string name;
  std::string part;
  bool is_hidden = false;
};

class WorkbookReader {
 public:
  WorkbookReader(const std::string& bytes, Source& source, Diagnostics& diagnostics)
      : archive_(bytes), source_(source), diagnostics_(diagnostics) {
    const std::string book = part_of_type(relations_of(""), "/officeDocument");
    if (!book.ends_with(".xml")) {
      throw DamagedWorkbook("it is not of the type .xlsx; save it as that, or as CSV");
    }
    const std::map<std::string, Relation> relations = relations_of(book);
    const pugi::xml_document document = archive_.load(book);
    const xml_node root = child(document, "workbook");
    awaits_calculation_ = is_true(attribute(child(root, "calcPr"), "fullCalcOnLoad"));
    for (const xml_node tab : children(child(root, "sheets"), "sheet")) {
      const auto relation = relations.find(std::string(attribute(tab, "id")));
      if (relation == relations.end() || !relation->second.type.ends_with("/worksheet")) continue;
      const std::string_view state = attribute(tab, "state");
      tabs_.push_back({on_one_line(unescaped(attribute(tab, "name"))), relation->second.part,
                       !state.empty() && state != "visible"});
    }
    read_strings(part_of_type(relations, "/sharedStrings"));
    read_formats(part_of_type(relations, "/styles"));
  }

  Sheet read(const Node* choice) {
    if (choice != nullptr) return read_tab(chosen(*choice));
    for (const Tab& tab : tabs_) {
      if (tab.is_hidden) continue;
      Sheet sheet = read_tab(tab);
      if (sheet.rows.empty()) continue;
      if (tabs_.size() > 1) {
        diagnostics_.notice(
            "sheet",
            fmt::format("Of the workbook's {} sheets, {} was read; 'sheet' chooses another.",
                        tabs_.size(), quote(tab.name)));
      }
      return sheet;
    }
    throw DamagedWorkbook(
        "no sheet of it shows a cell; fill one, or name a hidden one with 'sheet'");
  }

 private:
  /// By their ids. "" stands for the whole archive.
  std::map<std::string, Relation> relations_of(const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    const std::string list = (folder / "_rels" / part.filename()).string() + ".rels";
    std::map<std::string, Relation> relations;
    if (!archive_.has(list)) return relations;
    const pugi::xml_document document = archive_.load(list);
    for (const xml_node one : children(child(document, "Relationships"), "Relationship")) {
      relations[std::string(attribute(one, "Id"))] = {
          std::string(attribute(one, "Type")),
          (folder / attribute(one, "Target")).lexically_normal().relative_path().string()};
    }
    return relations;
  }

  static std::string part_of_type(const std::map<std::string, Relation>& relations,
                                  std::string_view type) {
    for (const auto& [id, relation] : relations) {
      if (relation.type.ends_with(type)) return relation.part;
    }
    return "";
  }

  void read_strings(const std::string& part) {
    if (!archive_.has(part)) return;
    const pugi::xml_document document = archive_.load(part);
    for (const xml_node string : children(child(document, "sst"), "si")) {
      strings_.push_back(runs_in(string));
    }
  }

  void read_formats(const std::string& part) {
    if (part.empty()) return;
    const pugi::xml_document document = archive_.load(part);
    const xml_node root = child(document, "styleSheet");
    const auto id_of = [](xml_node node) {
      return number_in<std::size_t>(attribute(node, "numFmtId")).value_or(0);
    };
    for (const xml_node format : children(child(root, "numFmts"), "numFmt")) {
      const std::string code = unescaped(attribute(format, "formatCode"));
      formats_.insert_or_assign(id_of(format), code.size() <= max_format_bytes
                                                   ? NumberFormat(code)
                                                   : NumberFormat(SIZE_MAX));
    }
    std::vector<Font> fonts;
    for (const xml_node font : children(child(root, "fonts"), "font")) {
      fonts.push_back(font_of(font));
    }
    for (const xml_node style : children(child(root, "cellXfs"), "xf")) {
      const std::size_t font = number_in<std::size_t>(attribute(style, "fontId")).value_or(0);
      styles_.push_back({&formats_.try_emplace(id_of(style), id_of(style)).first->second,
                         font < fonts.size() ? fonts[font] : Font()});
    }
    has_conditional_looks_ =
        std::ranges::any_of(children(child(root, "dxfs"), "dxf"), [](xml_node look) {
          return !child(look, "numFmt").empty() || font_of(child(look, "font")).is_struck;
        });
  }

  [[nodiscard]] const Tab& chosen(const Node& choice) const {
    const std::string& name = text_of(choice, "sheet");
    Words names;
    for (const Tab& tab : tabs_) {
      if (lower(composed(tab.name)) == lower(composed(name))) return tab;
      names.push_back(tab.name);
    }
    const std::size_t number = number_in<std::size_t>(name).value_or(0);
    if (number >= 1 && number <= tabs_.size()) return tabs_[number - 1];
    choice.refuse(
        fmt::format("the workbook has no sheet {}; {}", quote(name), suggestion(name, names)));
  }

  /// `runs` with what the format shows around them.
  Cell formatted(std::vector<Run> runs, const FormatSection& format, Font font) {
    runs.insert(runs.begin(), {format.before});
    runs.push_back({format.after});
    for (const Run& run : runs) {
      if (!run.font.value_or(font).is_struck || run.text.empty()) continue;
      diagnostics_.notice("struck",
                          fmt::format("The struck text {} was left out.", quote(run.text)));
      text_bytes_ += run.text.size();
    }
    text_bytes_ += runs.size();
    Cell cell = shown(runs, font);
    if (format.is_obscure) cell.fault = obscure_fault;
    return cell;
  }

  Cell number_cell(double value, const Style& style) {
    const FormatSection format = style.format->for_number(value);
    if (format.is_date && !style.font.is_struck) return {"(date)", {}, date_fault};
    Cell cell = formatted({{format.digits_of(value), Font{.is_struck = style.font.is_struck}}},
                          format, style.font);
    cell.is_stored_number = true;
    return cell;
  }

  Cell text_cell(const std::vector<Run>& runs, const Style& style) {
    const bool is_empty =
        std::ranges::all_of(runs, [](const Run& run) { return run.text.empty(); });
    return formatted(runs, is_empty ? FormatSection() : style.format->for_text(), style.font);
  }

  Cell cell_of(xml_node node) {
    const std::string_view type = attribute(node, "t");
    const std::string_view value = child(node, "v").child_value();
    const xml_node formula = child(node, "f");
    const std::size_t index = number_in<std::size_t>(attribute(node, "s")).value_or(0);
    const Style style = index < styles_.size() ? styles_[index] : Style{&general_};
    // Libraries that write formulas save no result or a zero, and ask for a calculation on opening.
    const bool has_result = !value.empty() || !child(node, "is").empty() ||
                            (type == "str" && !child(node, "v").empty() && !awaits_calculation_);
    if (!formula.empty() && (!has_result || (value == "0" && awaits_calculation_))) {
      return {std::string("=") + formula.child_value(),
              {},
              "this formula has no saved result; open the workbook, recalculate it (Ctrl+Alt+F9 in "
              "Excel, Ctrl+Shift+F9 in LibreOffice), and save it"};
    }
    if (type == "inlineStr") return text_cell(runs_in(child(node, "is")), style);
    if (value.empty()) return {};
    if (type == "str") return text_cell({{unescaped(value)}}, style);
    if (type == "b") return {is_true(value) ? "TRUE" : "FALSE", {}};
    if (type == "d") return {std::string(value), {}, date_fault};
    if (type == "e") return {std::string(value), {}, "this cell holds an error; mend its formula"};
    if (type == "s") {
      const std::size_t string = number_in<std::size_t>(value).value_or(strings_.size());
      if (string < strings_.size()) return text_cell(strings_[string], style);
    } else if (const auto number = number_in<double>(trimmed(value));
               number && std::isfinite(*number)) {
      Cell cell = number_cell(*number, style);
      cell.is_computed_zero = *number == 0 && !formula.empty();
      return cell;
    }
    return {std::string(value), {}, "this cell is damaged; type it again"};
  }

  void put(Address address, Cell cell) {
    require_on_sheet(address);
    // One shared string may fill every cell.
    text_bytes_ += cell.text.size();
    if (text_bytes_ > most_spec_bytes) {
      throw DamagedWorkbook(
          fmt::format("its text is over the limit of {} MB", most_spec_bytes >> 20));
    }
    cell.text = on_one_line(cell.text);
    if (!cell.text.empty()) cells_.insert_or_assign(address, std::move(cell));
    require_table_size(0, cells_.size(), {&source_, 0}, diagnostics_);
  }

  void read_cells(xml_node data) {
    Address address;
    for (const xml_node row : children(data, "row")) {
      address = {number_in<std::size_t>(attribute(row, "r")).value_or(address.row + 1), 0};
      const std::size_t before = cells_.size();
      for (const xml_node cell : children(row, "c")) {
        const std::string_view stated = attribute(cell, "r");
        address = stated.empty() ? Address{address.row, address.column + 1} : address_of(stated);
        put(address, cell_of(cell));
      }
      if (is_true(attribute(row, "hidden")) && cells_.size() > before) {
        diagnostics_.notice(
            "hidden", fmt::format("Row {} of the sheet is hidden, and was read like the others.",
                                  address.row));
      }
    }
  }

  /// A merged cell holds for each of its rows, and a merged number for each of its columns too.
  void fill_merged(xml_node list) {
    const std::size_t last_row = cells_.empty() ? 0 : cells_.rbegin()->first.row;
    for (const xml_node merged : children(list, "mergeCell")) {
      const Words corners = split(attribute(merged, "ref"), ':');
      const Address first = address_of(corners.front());
      const auto found = cells_.find(first);
      if (found == cells_.end()) continue;
      const Cell cell = found->second;
      Address last = address_of(corners.back());
      if (!is_numeric(cell)) last.column = first.column;
      for (std::size_t row = first.row;
           row <= std::min(last.row, last_row) && first.column <= last.column; ++row) {
        for (std::size_t column = first.column; column <= last.column; ++column) {
          put({row, column}, cell);
        }
      }
    }
  }

  void notice_hidden_columns(xml_node list) {
    const std::vector<xml_node> spans = children(list, "col");
    std::size_t widest = 0;
    for (const Address& address : std::views::keys(cells_)) {
      widest = std::max(widest, address.column);
    }
    if (std::ranges::any_of(spans, [&](xml_node span) {
          return is_true(attribute(span, "hidden")) &&
                 number_in<std::size_t>(attribute(span, "min")) <= widest;
        })) {
      diagnostics_.notice("hidden",
                          "The sheet has hidden columns, which were read like the others.");
    }
  }

  Sheet read_tab(const Tab& tab) {
    const pugi::xml_document document = archive_.load(tab.part);
    const xml_node root = child(document, "worksheet");
    read_cells(child(root, "sheetData"));
    fill_merged(child(root, "mergeCells"));
    notice_hidden_columns(child(root, "cols"));
    if (has_conditional_looks_ && !child(root, "conditionalFormatting").empty()) {
      diagnostics_.notice("conditional",
                          "The sheet has conditional formats that may strike cells or change their "
                          "units. They were not applied.");
    }
    Sheet sheet{{}, {{{tab.name, {&source_, 0}}}}};
    std::string& text = source_.text;
    Address last{1, 1};
    std::size_t cells = 0;
    for (auto& [address, cell] : std::exchange(cells_, {})) {
      if (sheet.rows.empty() || address.row > last.row) {
        text.append(address.row - last.row, '\n');
        sheet.rows.emplace_back();
      }
      Row& row = sheet.rows.back();
      cells += address.column - row.size();
      require_table_size(sheet.rows.size(), cells, {&source_, text.size()}, diagnostics_);
      while (row.size() < address.column) {
        if (!row.empty()) text += '\t';
        row.push_back({"", {&source_, text.size()}});
      }
      cell.place = row.back().place;
      text += cell.text;
      row.back() = std::move(cell);
      last = address;
    }
    if (!sheet.rows.empty()) source_.sheet = tab.name;
    return sheet;
  }

  static constexpr std::string_view date_fault =
      "the spreadsheet holds a date or a time here, as it does when 1/4 or 1:10 is typed; format "
      "the cell as text, and type it again";

  static constexpr std::string_view obscure_fault =
      "this cell's format shows another value than it holds; give it a plain format";

  Archive archive_;
  Source& source_;
  Diagnostics& diagnostics_;
  std::vector<Tab> tabs_;
  std::vector<std::vector<Run>> strings_;
  /// By their ids.
  std::map<std::size_t, NumberFormat> formats_;
  const NumberFormat general_{"General"};
  std::vector<Style> styles_;
  bool has_conditional_looks_ = false;
  bool awaits_calculation_ = false;
  /// Of the sheet that is being read.
  std::map<Address, Cell> cells_;
  std::size_t text_bytes_ = 0;
};

}  // namespace

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

Sheet read_workbook(std::string name, const std::string& bytes, const Node* choice,
                    Documents& documents) {
  Source& source = documents.sources.emplace_back(Source{std::move(name), ""});
  try {
    if (!bytes.starts_with("PK")) {
      throw DamagedWorkbook(
          "it is of the old type .xls, or has a password; save it as .xlsx with none, or as CSV");
    }
    return WorkbookReader(bytes, source, documents.diagnostics).read(choice);
  } catch (const DamagedWorkbook& damage) {
    throw Refusal({&source, 0}, std::string("this workbook cannot be read: ") + damage.what());
  }
}

}  // namespace synth
