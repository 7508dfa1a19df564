// One sheet of an .xlsx workbook. Formulas are not worked out: their saved results are read.
#include <zip.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "synth/limits.h"
#include "synth/tables/cells/stored.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using pugi::xml_node;

// The size of a sheet in Excel.
constexpr std::size_t max_rows = 1 << 20;
constexpr std::size_t max_columns = 1 << 14;
/// The largest table, of a million cells, takes about 40 MB as XML.
constexpr std::size_t max_unpacked_bytes = 64 << 20;
/// Each tag takes 64 bytes once it is parsed, and each attribute 40, so they have a limit too.
constexpr std::ptrdiff_t max_tags_and_attributes = 8'000'000;

/// Counted from 1.
struct Address {
  std::size_t row = 0;
  std::size_t column = 0;
  auto operator<=>(const Address&) const = default;
};

/// From text such as "B3".
Address address_of(std::string_view text) {
  Address address;
  for (const char c : text) {
    if (is_digit(c)) address.row = std::min(10 * address.row + (c & 15), max_rows + 1);
    if (is_letter(c)) address.column = std::min(26 * address.column + (c & 31), max_columns + 1);
  }
  return address;
}

std::string on_one_line(const std::string& text) {
  std::string plain = replaced(text, "\r\n", " ");
  std::ranges::replace_if(plain, [](unsigned char c) { return c < ' '; }, ' ');
  return std::string(trimmed(with_plain_spaces(decode(std::move(plain)).text)));
}

struct Tab {
  std::string name;
  std::string part;
  bool is_hidden = false;
};

class WorkbookReader {
 public:
  WorkbookReader(const std::string& bytes, Source& source)
      : source_(source), zip_(open(bytes), zip_discard) {}

  Sheet read(const Node* choice) {
    const std::string book_part = parts_of("")["officeDocument"];
    if (!book_part.ends_with(".xml")) refuse("it is not of the type .xlsx; save it as that");
    std::map<std::string, std::string> parts = parts_of(book_part);
    const pugi::xml_document book = load(book_part);
    const pugi::xml_document styles = load(parts["styles"]);
    stored_.emplace(book.document_element(), styles.document_element(),
                    load(parts["sharedStrings"], true).document_element(), diagnostics_);
    has_conditional_looks_ =
        !styles.select_node("*/dxfs/dxf[numFmt or font/strike[not(@val='0')]]").node().empty();
    std::vector<Tab> tabs;
    for (const xml_node tab : book.document_element().child("sheets").children("sheet")) {
      const std::string& part = parts[tab.select_node("@*[local-name()='id']").attribute().value()];
      const bool is_hidden = lower(tab.attribute("state").as_string("visible")) != "visible";
      const std::string name = on_one_line(unescaped(tab.attribute("name").value()));
      if (!part.empty()) tabs.push_back({name, part, is_hidden});
    }
    if (choice != nullptr) return read_tab(chosen(tabs, *choice));
    for (const Tab& tab : tabs) {
      Sheet sheet = tab.is_hidden ? Sheet() : read_tab(tab);
      if (sheet.rows.empty()) continue;
      if (tabs.size() == 1) return sheet;
      diagnostics_.notice("sheet",
                          "Of the workbook's {} sheets, {} was read; 'sheet' chooses another.",
                          tabs.size(), quote(tab.name));
      return sheet;
    }
    refuse("no sheet of it shows a cell; fill one, or name a hidden one with 'sheet'");
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw Refusal({&source_, 0}, "this workbook cannot be read: " + cause);
  }

  [[nodiscard]] zip_t* open(const std::string& bytes) const {
    if (!bytes.starts_with("PK")) {
      refuse("it is of the old type .xls, or has a password; save it as .xlsx with none");
    }
    zip_source_t* packed = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    zip_t* zip = packed != nullptr ? zip_open_from_source(packed, ZIP_RDONLY, nullptr) : nullptr;
    if (zip != nullptr) return zip;
    zip_source_free(packed);
    refuse("it is damaged or cut short; save it again");
  }

  /// All parts share one limit on their unpacked size, whatever they claim it is.
  pugi::xml_document load(const std::string& part, bool may_lack = false) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
    if (!file && (may_lack || part.empty())) return {};
    std::string text;
    std::array<char, 1 << 16> chunk;
    zip_int64_t got = 0;
    while (file && unpacked_ + text.size() <= max_unpacked_bytes &&
           (got = zip_fread(file.get(), chunk.data(), chunk.size())) > 0) {
      text.append(chunk.data(), static_cast<std::size_t>(got));
    }
    unpacked_ += text.size();
    if (unpacked_ > max_unpacked_bytes ||
        std::ranges::count(text, '<') + std::ranges::count(text, '=') > max_tags_and_attributes) {
      refuse(fmt::format("unpacked, it is over the limit of {} MB; copy the table to a new one",
                         max_unpacked_bytes >> 20));
    }
    constexpr unsigned options = pugi::parse_default | pugi::parse_ws_pcdata_single;
    pugi::xml_document document;
    if (got < 0 || !document.load_buffer(text.data(), text.size(), options)) {
      refuse("a part of it is missing or damaged; save it again");
    }
    // Programs differ in the prefixes that they give to names, so these are taken off.
    document.find_node([](xml_node node) {
      const std::string name = node.name();
      if (name.find(':') != std::string::npos) node.set_name(&name[name.find(':') + 1]);
      return false;
    });
    return document;
  }

  /// What `part`, or the archive for "", refers to: its sheets by their ids, and others by type.
  std::map<std::string, std::string> parts_of(const std::filesystem::path& part) {
    const std::filesystem::path folder = part.parent_path();
    const auto list = load((folder / "_rels" / part.filename()).string() + ".rels", true);
    std::map<std::string, std::string> parts;
    for (const xml_node one : list.document_element()) {
      const std::string type(split(one.attribute("Type").value(), '/').back());
      parts[type == "worksheet" ? one.attribute("Id").value() : type] =
          (folder / one.attribute("Target").value()).lexically_normal().relative_path().string();
    }
    return parts;
  }

  static const Tab& chosen(const std::vector<Tab>& tabs, const Node& choice) {
    const std::string& name = text_of(choice, "sheet");
    Words names;
    for (const Tab& tab : tabs) {
      if (lower(composed(tab.name)) == lower(composed(name))) return tab;
      names.push_back(tab.name);
    }
    const std::size_t number = address_of(name).row;
    if (number - 1 < tabs.size() && std::to_string(number) == name) return tabs[number - 1];
    choice.refuse("the workbook has no sheet " + quote(name) + "; " + suggestion(name, names));
  }

  void put(Address at, Cell cell) {
    if (at.row == 0 || at.row > max_rows || at.column == 0 || at.column > max_columns) {
      refuse("it has a cell outside its sheet; save it again");
    }
    if (stored_->bytes > most_spec_bytes) {
      refuse(fmt::format("its text is over the limit of {} MB", most_spec_bytes >> 20));
    }
    cell.text = on_one_line(cell.text);
    if (cell.is_filled()) cells_.insert_or_assign(cells_.end(), at, std::move(cell));
    require_table_size(0, cells_.size(), {&source_, 0});
  }

  void read_cells(xml_node root) {
    Address at;
    std::size_t widest = 0;
    for (const xml_node row : root.child("sheetData").children("row")) {
      at = {row.attribute("r").as_ullong(at.row + 1), 0};
      const std::size_t before = cells_.size();
      for (const xml_node cell : row.children("c")) {
        const std::string_view stated = cell.attribute("r").value();
        at = stated.empty() ? Address{at.row, at.column + 1} : address_of(stated);
        put(at, stored_->shown(cell));
        if (cells_.contains(at)) widest = std::max(widest, at.column);
      }
      if (!row.attribute("hidden").as_bool() || cells_.size() == before) continue;
      diagnostics_.notice("hidden", "Row {} is hidden, and was read too.", at.row);
    }
    for (const xml_node span : root.child("cols")) {
      if (!span.attribute("hidden").as_bool() || span.attribute("min").as_uint() > widest) continue;
      diagnostics_.notice("hidden", "The sheet has hidden columns, which were read too.");
    }
  }

  /// A merged cell holds for each of its rows, and a merged number for each of its columns too.
  void fill_merged(xml_node root) {
    const std::size_t last_row = cells_.empty() ? 0 : cells_.rbegin()->first.row;
    for (const xml_node merged : root.child("mergeCells")) {
      const Words corners = split(merged.attribute("ref").value(), ':');
      const Address first = address_of(corners.front());
      const Address last = address_of(corners.back());
      if (!cells_.contains(first)) continue;
      const Cell cell = cells_[first];
      const std::size_t end = cell.is_numeric() ? last.column : first.column;
      for (std::size_t column = first.column; column <= end && first.row <= last.row; ++column) {
        for (std::size_t row = first.row; row <= std::min(last.row, last_row); ++row) {
          stored_->bytes += cell.text.size();
          put({row, column}, cell);
        }
      }
    }
  }

  Sheet read_tab(const Tab& tab) {
    const pugi::xml_document document = load(tab.part);
    const xml_node root = document.child("worksheet");
    read_cells(root);
    fill_merged(root);
    if (has_conditional_looks_ && !root.child("conditionalFormatting").empty()) {
      diagnostics_.notice("conditional",
                          "The sheet has conditional formats that may strike cells or change their "
                          "units. They were not applied.");
    }
    Sheet sheet{{}, {{{tab.name, {&source_, 0}}}}};
    std::string& text = source_.text;
    std::size_t cells = 0;
    for (std::size_t line = 1; auto& [at, cell] : std::exchange(cells_, {})) {
      if (sheet.rows.empty() || at.row > line) sheet.rows.emplace_back();
      text.append(at.row - std::exchange(line, at.row), '\n');
      Row& row = sheet.rows.back();
      cells += at.column - row.size();
      require_table_size(sheet.rows.size(), cells, {&source_, text.size()});
      while (row.size() < at.column) {
        if (!row.empty()) text += '\t';
        row.push_back({"", {&source_, text.size()}});
      }
      cell.place = row.back().place;
      text += cell.text;
      row.back() = std::move(cell);
    }
    if (!sheet.rows.empty()) source_.sheet = tab.name;
    return sheet;
  }

  Source& source_;
  Diagnostics& diagnostics_ = *source_.diagnostics;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
  std::size_t unpacked_ = 0;
  std::optional<StoredCells> stored_;
  bool has_conditional_looks_ = false;
  /// Of the sheet that is being read.
  std::map<Address, Cell> cells_;
};

}  // namespace

Sheet read_workbook(std::string name, const std::string& bytes, const Node* choice,
                    Documents& documents) {
  Source& source =
      documents.sources.emplace_back(Source{std::move(name), "", &documents.diagnostics});
  return WorkbookReader(bytes, source).read(choice);
}

}  // namespace synth
