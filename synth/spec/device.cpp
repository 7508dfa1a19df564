// MicroDrop's SVG file of a board.
//
// The array is the largest full rectangle of electrodes of about one size. A reservoir is a group
// of other electrodes that adjoin each other, and that leaves the array at just one cell.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>
#include <pugixml.hpp>
#include <stdexcept>
#include <utility>

#include "netlist/model/graphs.h"
#include "synth/limits.h"
#include "synth/spec/context.h"

namespace synth {
namespace {

/// Any two corners of different electrodes may have to be compared.
constexpr std::size_t most_corners = 100'000;
/// Cells differ in area by their teeth, and by the gaps around them.
constexpr double most_area_ratio = 1.4;
// These are in sides of a cell.
/// From a cell's centre to its neighbour's: along their row or column, and off it.
constexpr double most_pitch = 1.35;
constexpr double most_stagger = 0.3;
/// From a cell's centre to a point that lies on the gate beside it.
constexpr double gate_reach = 0.8;
/// Between two electrodes of a reservoir.
constexpr double widest_gap = 0.15;

using Corner = std::array<double, 2>;

struct Outline {
  int channel = 0;
  std::vector<Corner> corners;
  double area = 0;
  Corner centre = {};

  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    for (std::size_t i = 0; i < corners.size(); ++i) {
      visit(corners[i], corners[(i + 1) % corners.size()]);
    }
  }
};

/// Takes the numbers at the start of `text`.
std::vector<double> take_numbers(std::string_view& text) {
  std::vector<double> numbers;
  while (true) {
    text.remove_prefix(leading(text, " \t\r\n,+"));
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || !std::isfinite(number)) return numbers;
    numbers.push_back(number);
    text.remove_prefix(end - text.data());
  }
}

/// A curve counts as the line between its ends.
std::vector<Corner> corners_of(pugi::xml_node path) {
  constexpr std::string_view commands = "mlhvtsqcaz";
  constexpr std::array<std::size_t, commands.size()> counts = {2, 2, 1, 1, 2, 4, 4, 6, 7, 0};
  std::vector<Corner> corners;
  Corner at = {};
  std::string_view text = path.attribute("d").value();
  for (take_numbers(text); !text.empty();) {
    const bool is_relative = text[0] >= 'a';
    const char command = is_relative ? text[0] : static_cast<char>(text[0] - 'A' + 'a');
    if (command == 'z' || commands.find(command) == std::string_view::npos) break;
    text.remove_prefix(1);
    const std::vector<double> numbers = take_numbers(text);
    const std::size_t count = counts[commands.find(command)];
    for (std::size_t end = count; end <= numbers.size(); end += count) {
      if (command != 'v') at[0] = (is_relative ? at[0] : 0) + numbers[end - (count == 1 ? 1 : 2)];
      if (command != 'h') at[1] = (is_relative ? at[1] : 0) + numbers[end - 1];
      corners.push_back(at);
    }
  }
  return corners;
}

/// As SVG's matrix. Its last step is applied first.
void transform(std::string_view steps, std::vector<Corner>& corners) {
  for (std::size_t open = 0; (open = steps.rfind('(')) != std::string_view::npos;) {
    std::string_view arguments = steps.substr(open + 1);
    std::vector<double> m = take_numbers(arguments);
    steps = steps.substr(0, steps.find_last_not_of(" (", open) + 1);
    if (steps.ends_with("translate") && !m.empty()) {
      m = {1, 0, 0, 1, m[0], m.size() > 1 ? m[1] : 0};
    } else if (steps.ends_with("scale") && !m.empty()) {
      m = {m[0], 0, 0, m.back(), 0, 0};
    } else if (steps.ends_with("rotate") && !m.empty()) {
      const double cos = std::cos(m[0] * std::numbers::pi / 180);
      const double sin = std::sin(m[0] * std::numbers::pi / 180);
      m.resize(3);
      m = {cos, sin, -sin, cos, m[1] - cos * m[1] + sin * m[2], m[2] - sin * m[1] - cos * m[2]};
    } else if (!steps.ends_with("matrix") || m.size() != 6) {
      throw std::runtime_error("has a 'transform' that is no translate, scale, rotate or matrix");
    }
    for (Corner& at : corners) {
      at = {m[0] * at[0] + m[2] * at[1] + m[4], m[1] * at[0] + m[3] * at[1] + m[5]};
    }
  }
}

Outline outline_of(pugi::xml_node path, int channel) {
  Outline outline{channel, corners_of(path)};
  for (std::size_t depth = 0; !path.empty() && depth < most_nesting;
       path = path.parent(), ++depth) {
    transform(path.attribute("transform").value(), outline.corners);
  }
  outline.for_each_edge([&](Corner a, Corner b) {
    const double cross = a[0] * b[1] - b[0] * a[1];
    outline.area += cross / 2;
    for (const int axis : {0, 1}) outline.centre[axis] += (a[axis] + b[axis]) * cross / 6;
  });
  for (double& value : outline.centre) value /= outline.area;
  outline.area = std::abs(outline.area);
  return outline;
}

bool covers(const Outline& outline, Corner point) {
  bool is_inside = false;
  outline.for_each_edge([&](Corner a, Corner b) {
    is_inside ^= (a[1] > point[1]) != (b[1] > point[1]) &&
                 point[0] < a[0] + (b[0] - a[0]) * (point[1] - a[1]) / (b[1] - a[1]);
  });
  return is_inside;
}

bool has_corner_near(const Outline& one, const Outline& other, double gap) {
  return std::ranges::any_of(one.corners, [&](Corner point) {
    bool is_near = false;
    other.for_each_edge([&](Corner a, Corner b) {
      const Corner edge = {b[0] - a[0], b[1] - a[1]};
      const Corner to = {point[0] - a[0], point[1] - a[1]};
      const double along = std::clamp(
          (to[0] * edge[0] + to[1] * edge[1]) / (edge[0] * edge[0] + edge[1] * edge[1]), 0.0, 1.0);
      const Corner off = {to[0] - along * edge[0], to[1] - along * edge[1]};
      is_near = is_near || off[0] * off[0] + off[1] * off[1] < gap * gap;
    });
    return is_near;
  });
}

/// Indices of outlines, row by row.
using CellRows = std::vector<std::vector<std::size_t>>;

CellRows largest_array(const std::vector<Outline>& outlines, double side) {
  std::vector<std::size_t> cells;
  for (std::size_t e = 0; e < outlines.size(); ++e) {
    const double ratio = outlines[e].area / (side * side);
    if (std::max(ratio, 1 / ratio) < most_area_ratio) cells.push_back(e);
  }
  // To the right, and down.
  std::array<std::map<std::size_t, std::size_t>, 2> next;
  for (const std::size_t a : cells) {
    for (const std::size_t b : cells) {
      for (const int axis : {0, 1}) {
        const double along = (outlines[b].centre[axis] - outlines[a].centre[axis]) / side;
        const double off = (outlines[b].centre[1 - axis] - outlines[a].centre[1 - axis]) / side;
        if (along > 1 / most_pitch && along < most_pitch && std::abs(off) < most_stagger) {
          next[axis][a] = b;
        }
      }
    }
  }
  const auto line_from = [&](std::size_t cell, int axis) {
    std::vector<std::size_t> line = {cell};
    while (next[axis].contains(line.back())) line.push_back(next[axis][line.back()]);
    return line;
  };
  std::map<std::size_t, std::size_t> widths;
  for (const std::size_t cell : cells) widths[cell] = line_from(cell, 0).size();
  std::vector<std::size_t> best_column;
  std::size_t best_width = 0;
  for (const std::size_t corner : cells) {
    const std::vector<std::size_t> column = line_from(corner, 1);
    for (std::size_t rows = 2, width = widths[corner]; rows <= column.size(); ++rows) {
      width = std::min(width, widths[column[rows - 1]]);
      if (width < 2 || width * rows <= best_width * best_column.size()) continue;
      best_column.assign(column.begin(), column.begin() + rows);
      best_width = width;
    }
  }
  CellRows rows;
  for (const std::size_t first : best_column) {
    rows.emplace_back(line_from(first, 0)).resize(best_width);
  }
  return rows;
}

/// `others` are the electrodes that are not of the array.
void find_reservoirs(const std::vector<Outline>& outlines, const CellRows& rows,
                     const std::vector<Outline>& others, double side, netlist::Board& board) {
  std::vector<netlist::Link> links;
  for (std::uint32_t a = 0; a < others.size(); ++a) {
    for (std::uint32_t b = 0; b < others.size(); ++b) {
      if (a != b && has_corner_near(others[a], others[b], widest_gap * side)) {
        links.push_back({a, b});
      }
    }
  }
  const std::vector<std::uint32_t> groups = netlist::connected_parts(others.size(), links);
  std::map<std::size_t, std::vector<netlist::Electrode>> mouths;
  for (int x = 0; x < board.columns; ++x) {
    for (int y = 0; y < board.rows; ++y) {
      const Corner centre = outlines[rows[y][x]].centre;
      for (const auto [dx, dy] : {netlist::Electrode{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
        const Corner beside = {centre[0] + dx * gate_reach * side,
                               centre[1] + dy * gate_reach * side};
        const auto gate =
            std::ranges::find_if(others, [&](const Outline& e) { return covers(e, beside); });
        if (gate != others.end()) mouths[groups[gate - others.begin()]].push_back({x, y});
      }
    }
  }
  std::map<netlist::Electrode, std::vector<int>> chains;
  for (const auto& [group, cells] : mouths) {
    const Corner from = outlines[rows[cells[0].y][cells[0].x]].centre;
    std::multimap<double, int> chain;
    for (std::size_t e = 0; e < others.size(); ++e) {
      if (groups[e] != group) continue;
      chain.emplace(std::hypot(others[e].centre[0] - from[0], others[e].centre[1] - from[1]),
                    others[e].channel);
    }
    if (cells.size() > 1 || chain.size() < 2 || chains.contains(cells[0])) continue;
    for (const auto& [distance, channel] : chain) chains[cells[0]].push_back(channel);
  }
  for (const auto& [cell, chain] : chains) {
    board.reservoirs.push_back(cell);
    board.reservoir_channels.push_back(chain);
  }
}

void find_board(std::vector<Outline> outlines, netlist::Board& board) {
  std::erase_if(outlines, [](const Outline& e) { return !std::isnormal(e.area); });
  std::ranges::stable_sort(outlines, {}, &Outline::area);
  const double side = outlines.empty() ? 0 : std::sqrt(outlines[outlines.size() / 2].area);
  const CellRows rows = largest_array(outlines, side);
  if (rows.empty()) {
    throw std::runtime_error(
        "has no array: no electrodes of about one size adjoin in a full rectangle of at least two "
        "by two");
  }
  board.columns = static_cast<int>(rows[0].size());
  board.rows = static_cast<int>(rows.size());
  std::vector<Outline> others = outlines;
  for (const std::vector<std::size_t>& row : rows) {
    for (const std::size_t cell : row) {
      const int channel = board.cell_channels.emplace_back(outlines[cell].channel);
      if (std::erase_if(others, [&](const Outline& e) { return e.channel == channel; }) == 1) {
        continue;
      }
      throw std::runtime_error(
          fmt::format("has a cell that cannot be switched alone, since its channel {} is another "
                      "electrode's too",
                      channel));
    }
  }
  find_reservoirs(outlines, rows, others, side, board);
  if (board.reservoirs.empty()) {
    throw std::runtime_error(fmt::format(
        "has no reservoir: no chain of other electrodes leaves a cell of its array of {} by {}",
        board.columns, board.rows));
  }
}

/// Without any prefix of a namespace.
std::string_view unprefixed(std::string_view name) { return name.substr(name.find(':') + 1); }

bool is_device_layer(pugi::xml_node node) {
  return unprefixed(node.name()) == "g" &&
         std::any_of(node.attributes_begin(), node.attributes_end(), [](pugi::xml_attribute each) {
           return unprefixed(each.name()) == "label" && std::string_view(each.value()) == "Device";
         });
}

}  // namespace

void read_device(const std::string& svg, netlist::Board& board) {
  if (std::cmp_greater(std::ranges::count(svg, '<') + std::ranges::count(svg, '='), most_values)) {
    throw std::runtime_error(
        fmt::format("has over the limit of {} tags and attributes", most_values));
  }
  pugi::xml_document document;
  if (const auto parsed = document.load_buffer(svg.data(), svg.size()); !parsed) {
    throw std::runtime_error(
        fmt::format("is not an SVG file: {}, at byte {}", parsed.description(), parsed.offset));
  }
  std::vector<Outline> outlines;
  std::size_t corners = 0;
  // The walks keep no stack, however deep the groups are nested.
  const pugi::xml_node layer = document.find_node(is_device_layer);
  (layer.empty() ? document.root() : layer).find_node([&](pugi::xml_node path) {
    const std::string_view number = path.attribute("data-channels").value();
    if (unprefixed(path.name()) != "path" || number.empty()) return false;
    const std::string id = path.attribute("id").value();
    int channel = 0;
    const auto [end, error] =
        std::from_chars(number.data(), number.data() + number.size(), channel);
    if (error != std::errc() || end != number.data() + number.size() || channel < 0 || id.empty() ||
        !board.device.emplace(id, channel).second) {
      throw std::runtime_error(fmt::format(
          "has a path at byte {} that needs an id of its own, and one whole number as its "
          "'data-channels'",
          path.offset_debug()));
    }
    if (board.preset.empty()) {
      corners += outlines.emplace_back(outline_of(path, channel)).corners.size();
    }
    if (corners <= most_corners) return false;
    throw std::runtime_error(fmt::format("has over the limit of {} corners", most_corners));
  });
  if (board.device.empty()) {
    throw std::runtime_error("is no MicroDrop device, since none of its paths has 'data-channels'");
  }
  if (board.preset.empty()) find_board(std::move(outlines), board);
}

}  // namespace synth
