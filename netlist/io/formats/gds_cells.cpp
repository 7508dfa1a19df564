#include "netlist/io/formats/gds_cells.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

constexpr double nm_per_um = 1000;
/// A netlist holds it, as text of twice the size.
constexpr std::size_t most_drawing_bytes = 8 << 20;
constexpr int deepest_reference = 100;
/// What a rotation's rounding may add.
constexpr double size_allowance_um = 0.01;

std::string cell_text(std::string_view name) { return "'" + printable(shortened(name, 60)) + "'"; }

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> cause, Args&&... args) {
  throw BadDrawing(fmt::format(cause, std::forward<Args>(args)...));
}

struct ReadRecord {
  Record type;
  std::string_view data;
  std::size_t offset;

  [[nodiscard]] std::uint64_t bits(std::size_t at, std::size_t bytes) const {
    if (at + bytes > data.size()) reject("the record at byte {} is too short", offset);
    std::uint64_t value = 0;
    for (const char byte : data.substr(at, bytes)) {
      value = value << 8 | static_cast<unsigned char>(byte);
    }
    return value;
  }
  [[nodiscard]] double whole(std::size_t index = 0) const {
    return static_cast<std::int32_t>(bits(4 * index, 4));
  }
  /// A sign, a power of 16 plus 64, and 56 bits of fraction.
  [[nodiscard]] double real(std::size_t index = 0) const {
    const auto head = static_cast<int>(bits(8 * index, 1));
    const double size =
        std::ldexp(static_cast<double>(bits(8 * index + 1, 7)), 4 * (head % 128 - 64) - 56);
    return head < 128 ? size : -size;
  }
  [[nodiscard]] std::string_view text() const { return data.substr(0, data.find('\0')); }
};

/// Up to the end of the library, after which a tape's padding may follow.
std::vector<ReadRecord> records_of(std::string_view bytes) {
  std::vector<ReadRecord> records;
  for (std::size_t at = 0; at < bytes.size();) {
    const ReadRecord head{Record::header, bytes.substr(at), at};
    const std::size_t size = head.data.size() < 4 ? 4 : head.bits(0, 2);
    if (size < 4) reject("there is no record at byte {}", at);
    if (size > head.data.size()) reject("it is cut short, within the record at byte {}", at);
    records.push_back({static_cast<Record>(head.bits(2, 2)), bytes.substr(at + 4, size - 4), at});
    if (records.back().type == Record::end_library) break;
    at += size;
  }
  return records;
}

using Structures = std::map<std::string_view, std::span<const ReadRecord>>;

Structures structures_of(std::span<const ReadRecord> records) {
  Structures structures;
  for (std::size_t first = 0; first < records.size(); ++first) {
    if (records[first].type != Record::begin_cell) continue;
    std::size_t last = first + 1;
    while (last < records.size() && records[last].type != Record::end_cell) ++last;
    if (last == records.size() || records[first + 1].type != Record::cell_name) {
      reject("the cell at byte {} has no name or no end", records[first].offset);
    }
    const std::string_view name = records[first + 1].text();
    if (!structures.emplace(name, records.subspan(first, last + 1 - first)).second) {
      reject("it has two cells named {}", cell_text(name));
    }
    first = last;
  }
  return structures;
}

std::string rescaled(std::span<const ReadRecord> records, double factor) {
  std::string bytes;
  for (const ReadRecord& record : records) {
    std::string data(record.type == Record::begin_cell ? fixed_dates() : record.data);
    const bool has_lengths = record.type == Record::points || record.type == Record::width ||
                             record.type == Record::begin_extension ||
                             record.type == Record::end_extension;
    for (std::size_t i = 0; has_lengths && i < data.size() / 4; ++i) {
      const double scaled = std::round(record.whole(i) * factor);
      if (std::abs(scaled) > INT32_MAX) {
        reject("the record at byte {} reaches over 2 m", record.offset);
      }
      data.replace(4 * i, 4, big_endian(static_cast<std::uint64_t>(std::llround(scaled)), 4));
    }
    bytes += record_of(record.type, std::move(data));
  }
  return bytes;
}

/// The points of a shape that lie furthest in each of some directions. Those along the axes give
/// its bounds, and the others give them nearly once it is turned by any angle.
struct Extremes {
  static constexpr std::size_t directions = 32;
  std::vector<Vec> points;

  void add(Vec point) {
    static const auto ways = [] {
      std::array<Vec, directions> all;
      for (std::size_t i = 0; i < directions; ++i) {
        all.at(i) = Vec{1, 0}.turned(2 * std::numbers::pi * static_cast<double>(i) / directions);
      }
      return all;
    }();
    points.resize(directions, point);
    for (std::size_t i = 0; i < directions; ++i) {
      if (dot(point - points[i], ways.at(i)) > 0) points[i] = point;
    }
  }
};

/// A polygon, a path or a reference.
struct Element {
  Record kind = Record::end_element;
  std::map<Record, const ReadRecord*> records = {};

  [[nodiscard]] double number(Record type, double otherwise) const {
    const auto found = records.find(type);
    if (found == records.end()) return otherwise;
    const int form = static_cast<int>(type) % 256;
    return form == 5   ? found->second->real()
           : form == 3 ? found->second->whole()
                       : static_cast<double>(found->second->bits(0, 2));
  }
  [[nodiscard]] const ReadRecord& at(Record type) const {
    if (const auto found = records.find(type); found != records.end()) return *found->second;
    reject("the element at byte {} is not whole", records.at(kind)->offset);
  }
  [[nodiscard]] Vec point(std::size_t index) const {
    return {at(Record::points).whole(2 * index), at(Record::points).whole(2 * index + 1)};
  }
  [[nodiscard]] std::size_t count() const { return at(Record::points).data.size() / 8; }
};

void add_path(const Element& path, Extremes& extremes) {
  const double half = std::abs(path.number(Record::width, 0)) / 2;
  const double type = path.number(Record::path_type, 0);
  const auto extension = [&](Record own) {
    return type == 4 ? path.number(own, 0) : type > 0 ? half : 0;
  };
  for (std::size_t i = 1; i < path.count(); ++i) {
    const Vec way = path.point(i) - path.point(i - 1);
    if (way.length() == 0) continue;
    const Vec start =
        path.point(i - 1) - way.unit() * (i == 1 ? extension(Record::begin_extension) : 0);
    const Vec end =
        path.point(i) + way.unit() * (i + 1 == path.count() ? extension(Record::end_extension) : 0);
    for (const double side : {-half, half}) {
      extremes.add(start + way.unit().normal() * side);
      extremes.add(end + way.unit().normal() * side);
    }
  }
}

/// Measures a structure, and those that it refers to.
class CellMeter {
 public:
  explicit CellMeter(const Structures& structures) : structures_(structures) {}

  /// Those that were measured, each after all that it refers to.
  std::vector<std::string_view> used;

  const Extremes& measure(std::string_view name, int depth = 0) {
    if (const auto known = measured_.find(name); known != measured_.end()) return known->second;
    const auto found = structures_.find(name);
    if (found == structures_.end()) {
      reject("it has no cell named {}{}", cell_text(name),
             depth > 0 ? ", to which another refers" : others());
    }
    if (depth > deepest_reference) reject("{} refers to itself", cell_text(name));
    Extremes extremes;
    Element element;
    for (const ReadRecord& record : found->second.subspan(2)) {
      if (element.records.empty()) element.kind = record.type;
      element.records[record.type] = &record;
      if (record.type == Record::end_element) add(std::exchange(element, {}), depth, extremes);
    }
    used.push_back(name);
    return measured_[name] = std::move(extremes);
  }

 private:
  [[nodiscard]] std::string others() const {
    constexpr std::size_t most_named = 5;
    std::string list;
    for (std::size_t count = 0; const auto& [name, records] : structures_) {
      if (++count > most_named) return list + " and more";
      list += (list.empty() ? ", only " : ", ") + cell_text(name);
    }
    return list;
  }

  void add(const Element& element, int depth, Extremes& extremes) {
    if (element.kind == Record::boundary || element.kind == Record::box) {
      for (std::size_t i = 0; i < element.count(); ++i) extremes.add(element.point(i));
    }
    if (element.kind == Record::path) add_path(element, extremes);
    if (element.kind != Record::reference && element.kind != Record::array) return;
    // An array's further points lie one step beyond its last column, and its last row.
    std::array<Vec, 2> spans;
    for (std::size_t i = 0; element.kind == Record::array && i < 2; ++i) {
      const auto count = static_cast<double>(element.at(Record::columns_and_rows).bits(2 * i, 2));
      spans.at(i) = (element.point(i + 1) - element.point(0)) * (1 - 1 / std::max(1.0, count));
    }
    const double flip = element.number(Record::transform, 0) >= mirrored_flag ? -1 : 1;
    const double angle = element.number(Record::angle, 0) * std::numbers::pi / 180;
    for (const Vec point : measure(element.at(Record::referred_name).text(), depth + 1).points) {
      const Vec laid = element.point(0) + Vec{point.x, flip * point.y}.turned(angle) *
                                              element.number(Record::magnification, 1);
      for (const Vec step : {Vec(), spans[0], spans[1], spans[0] + spans[1]}) {
        extremes.add(laid + step);
      }
    }
  }

  const Structures& structures_;
  std::map<std::string_view, Extremes> measured_;
};

std::string drawing_of(std::span<const ReadRecord> records, double um_per_step,
                       const LibraryCell& cell) {
  const Structures structures = structures_of(records);
  CellMeter meter(structures);
  const std::vector<Vec>& points = meter.measure(cell.name).points;
  if (points.empty()) reject("{} is empty", cell_text(cell.name));
  Rect bounds = {points[0] * um_per_step, points[0] * um_per_step};
  for (const Vec point : points) bounds = bounds.with(point * um_per_step);
  const Vec beyond = bounds.high - vec_of({cell.size[0], cell.size[1]});
  if (!(std::max({-bounds.low.x, -bounds.low.y, beyond.x, beyond.y}) <= size_allowance_um)) {
    reject(
        "{} exceeds its size: it spans from {:.9g}, {:.9g} to {:.9g}, {:.9g} um, and "
        "must lie from 0, 0 to {}, {}",
        cell_text(cell.name), bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y,
        cell.size[0], cell.size[1]);
  }
  std::string drawing;
  for (const std::string_view name : meter.used) {
    drawing += rescaled(structures.at(name), um_per_step * nm_per_um);
  }
  if (drawing.size() > most_drawing_bytes) {
    reject("{} takes over the limit of {} MB", cell_text(cell.name), most_drawing_bytes >> 20);
  }
  return drawing;
}

}  // namespace

std::string big_endian(std::uint64_t value, int bytes) {
  std::string data;
  while (bytes-- > 0) data += static_cast<char>(value >> (8 * bytes) & 0xFF);
  return data;
}

std::string record_of(Record type, std::string data) {
  if (data.size() % 2 == 1) data += '\0';
  return big_endian(data.size() + 4, 2) + big_endian(static_cast<std::uint16_t>(type), 2) + data;
}

std::string fixed_dates() {
  std::string date;
  for (const std::uint64_t field : {2000, 1, 1, 0, 0, 0}) date += big_endian(field, 2);
  return date + date;
}

std::string drawing_in(std::string_view file, const LibraryCell& cell) {
  if (!file.starts_with(record_of(Record::header, "..").substr(0, 4))) reject("it is not GDSII");
  const std::vector<ReadRecord> records = records_of(file);
  if (records.back().type != Record::end_library) reject("it is cut short at byte {}", file.size());
  const auto units = std::ranges::find(records, Record::units, &ReadRecord::type);
  if (units == records.end() || units->real(1) <= 0) reject("it states no units");
  return drawing_of(records, units->real(1) * 1e6, cell);
}

std::string checked_drawing(std::string_view drawing, const LibraryCell& cell) {
  return drawing_of(records_of(drawing), 1 / nm_per_um, cell);
}

std::string joined_drawings(const Technology& technology, double steps_per_um, std::string& top) {
  std::map<std::string, std::string> named;
  std::string joined;
  for (const auto& cell : technology.cells) {
    if (!cell) continue;
    const std::vector<ReadRecord> records = records_of(cell->drawing);
    for (const auto& [name, structure] : structures_of(records)) {
      const std::string bytes = rescaled(structure, steps_per_um / nm_per_um);
      const auto [entry, is_new] = named.emplace(name, bytes);
      if (is_new) joined += bytes;
      if (entry->second == bytes) continue;
      reject("another cell's file has a different {}; rename one", cell_text(name));
    }
  }
  while (named.contains(top)) top += '_';
  return joined;
}

}  // namespace netlist
