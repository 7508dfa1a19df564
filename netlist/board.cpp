#include "netlist/board.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace netlist {
namespace {

/// A reservoir's pads take about so many electrodes of the edge.
constexpr int reservoir_width = 3;
constexpr long longest_frame_ms = 1'000'000;

std::string text_of(Electrode cell) { return fmt::format("[{}, {}]", cell.x, cell.y); }

/// Whether the board has one for each cell, and a gate and a body for each reservoir.
bool has_all_channels(const Board& board) {
  return std::ssize(board.cell_channels) == std::int64_t{board.columns} * board.rows &&
         board.reservoir_channels.size() == board.reservoirs.size() &&
         std::ranges::all_of(board.reservoir_channels,
                             [](const std::vector<int>& chain) { return chain.size() > 1; });
}

std::optional<BoardFault> fault_of_cells(const Board& board) {
  for (const auto& [key, cells] :
       {std::pair("reservoirs", &board.reservoirs), std::pair("broken", &board.broken)}) {
    for (const Electrode cell : *cells) {
      if (cell.x >= 0 && cell.x < board.columns && cell.y >= 0 && cell.y < board.rows) continue;
      return BoardFault{
          key, fmt::format("{} is off the array, whose cells run from [0, 0] to {}", text_of(cell),
                           text_of({board.columns - 1, board.rows - 1}))};
    }
  }
  for (std::size_t r = 0; r < board.reservoirs.size(); ++r) {
    const Electrode cell = board.reservoirs[r];
    if (cell.x > 0 && cell.x < board.columns - 1 && cell.y > 0 && cell.y < board.rows - 1) {
      return BoardFault{"reservoirs", fmt::format("the reservoir at {} is not at the array's edge",
                                                  text_of(cell))};
    }
    for (std::size_t earlier = 0; earlier < r; ++earlier) {
      const Electrode other = board.reservoirs[earlier];
      if (std::max(std::abs(cell.x - other.x), std::abs(cell.y - other.y)) >= reservoir_width) {
        continue;
      }
      return BoardFault{
          "reservoirs",
          fmt::format(
              "the reservoirs at {} and {} overlap; two must differ by {} or more in x or in y",
              text_of(other), text_of(cell), reservoir_width)};
    }
  }
  return std::nullopt;
}

}  // namespace

Board opendrop_board() { return {"opendrop", 14, 8, {{0, 1}, {0, 6}, {13, 1}, {13, 6}}}; }

std::optional<int> controller_rate(const Board& board) {
  constexpr int step = 5;
  constexpr int fastest = 600;
  constexpr int us_per_minute = 60'000'000;
  for (int rate = step; rate <= fastest; rate += step) {
    if (abs(board.frame_ms * 1000 - mixgraph::fraction(us_per_minute, rate)) < 1) return rate;
  }
  return std::nullopt;
}

std::optional<BoardFault> fault_of(const Board& board) {
  const Board opendrop = opendrop_board();
  if (!board.preset.empty() && board.preset != opendrop.preset) {
    return BoardFault{"preset", "the only preset is opendrop"};
  }
  if (!board.preset.empty() && (board.columns != opendrop.columns || board.rows != opendrop.rows ||
                                board.reservoirs != opendrop.reservoirs)) {
    return BoardFault{"preset",
                      "a preset has its own 'size' and 'reservoirs'; give either it or those"};
  }
  if (std::min(board.columns, board.rows) < 1 ||
      std::max(board.columns, board.rows) > longest_board_side) {
    return BoardFault{"size", fmt::format("an array has from 1 to {} electrodes across and down",
                                          longest_board_side)};
  }
  if (board.reservoirs.empty()) return BoardFault{"reservoirs", "a board needs a reservoir"};
  if (board.mix_moves < 0 || board.mix_moves > most_mix_moves) {
    return BoardFault{"mix_moves", fmt::format("a mix takes from 0 to {} moves", most_mix_moves)};
  }
  if (board.frame_ms <= 0 || board.frame_ms > longest_frame_ms) {
    return BoardFault{"frame_ms",
                      fmt::format("a frame lasts over 0 and at most {} ms", longest_frame_ms)};
  }
  if (board.reservoir_droplets < 1 || board.reservoir_droplets > most_reservoir_droplets) {
    return BoardFault{"reservoir_droplets", fmt::format("a reservoir holds from 1 to {} droplets",
                                                        most_reservoir_droplets)};
  }
  for (const auto& [key, error] : {std::pair("split_error", board.errors.split),
                                   std::pair("dispense_error", board.errors.dispense)}) {
    if (error < 0 || error >= 1) return BoardFault{key, "an error is from 0% to under 100%"};
  }
  if (board.carry_over < 0 || board.carry_over >= 1) {
    return BoardFault{"carry_over", "the carry-over is from 0% to under 100%"};
  }
  if (board.droplet_ul <= 0) return BoardFault{"droplet_ul", "a droplet has a volume above 0"};
  if (board.reservoir_ul < board.reservoir_droplets * board.droplet_ul) {
    return BoardFault{
        "reservoir_ul",
        fmt::format("a reservoir of {} µL cannot hold {} times a droplet of {} µL",
                    mixgraph::decimal_text(board.reservoir_ul), board.reservoir_droplets,
                    mixgraph::decimal_text(board.droplet_ul))};
  }
  if (!board.device.empty() && board.preset.empty() && !has_all_channels(board)) {
    return BoardFault{"device", "the 'device' lacks the channels of some cells or reservoirs"};
  }
  return fault_of_cells(board);
}

std::size_t BoardRun::stops() const { return std::ranges::count_if(frames, &Frame::is_stop); }

}  // namespace netlist
