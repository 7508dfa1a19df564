// Simulated annealing with net weights from criticality, as in timing-driven placement. A link's
// weight is the number of dispensers whose longest way out passes it, since each of their droplets
// spends that much longer in some channel.
#include "netlist/place/placer.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ranges>

#include "mixgraph/core/random.h"
#include "netlist/model/plane.h"
#include "netlist/model/widths.h"

namespace netlist {
namespace {

/// Twice as many moves make a chip about 1% smaller. All moves together take a fifth of a second.
constexpr std::int64_t moves_per_block = 1500;
constexpr std::int64_t most_moves = 1'500'000;
/// Weights are worked out anew, and the temperature falls, at each stage.
constexpr int stages = 40;
constexpr double cooling = 0.88;
/// In slots of a link of the mean weight.
constexpr double first_temperature = 1.2;
constexpr Length furthest_move = 6;
/// A channel with slack costs nothing, but a short one is easier to route.
constexpr double weight_of_slack = 0.2;
constexpr int percent_flips = 20;

class SlotAnnealer {
 public:
  SlotAnnealer(const Netlist& chip, const Topology& topology, const Blocks& blocks, Point pitch,
               Slots& slots)
      : chip_(chip),
        topology_(topology),
        blocks_(blocks),
        pitch_(vec_of(pitch)),
        slots_(slots),
        block_at_(static_cast<std::size_t>(slots.grid.x * slots.grid.y), Blocks::none) {
    slots.of_block.resize(blocks.count);
    slots.flips.assign(blocks.count, 0);
    fill({0, 0, slots.grid.x, slots.grid.y}, 0, blocks.count);
    const LibraryCell& mixer = blocks.shapes.at(static_cast<std::size_t>(Kind::mixer));
    for (std::size_t port = 0; port < mixer.ports.size(); ++port) {
      const auto [x, y] = mixer.ports[port];
      Vec& face = faces_.at(port / 2);
      face = face + vec_of({2 * x - mixer.size[0], 2 * y - mixer.size[1]}) * 0.25;
    }
  }

  void run() {
    const std::int64_t moves = std::min(most_moves, moves_per_block * blocks_.count) / stages;
    if (moves * 4 < blocks_.count || blocks_.count == 0) return;
    weights_.assign(chip_.channels.size(), 1);
    channels_of_.resize(blocks_.count);
    for (std::uint32_t c = 0; c < chip_.channels.size(); ++c) {
      for (const End end : {chip_.channels[c].from, chip_.channels[c].to}) {
        const std::uint32_t block = blocks_.block_of[end.component];
        if (block != Blocks::none) channels_of_[block].push_back(c);
      }
    }
    // With fewer moves it starts cooler, as it could not find the order again.
    double heat = first_temperature * static_cast<double>(moves * stages) /
                  static_cast<double>(moves_per_block * blocks_.count);
    for (int stage = 0; stage < stages; ++stage, heat *= cooling) {
      const double temperature = heat * reweigh() * (pitch_.x + pitch_.y) / 2;
      const Length range = std::min({furthest_move, 2 + static_cast<Length>(heat * furthest_move),
                                     std::max(slots_.grid.x, slots_.grid.y)});
      for (std::int64_t move = 0; move < moves; ++move) try_move(range, temperature);
    }
  }

 private:
  /// Halves the area and the blocks alike, so that their order keeps them near on every scale.
  void fill(Box area, std::uint32_t first, std::uint32_t last) {
    if (first == last) return;
    if (area.width * area.height == 1) return put(first, {area.x, area.y});
    const bool is_wide =
        area.height == 1 || (area.width > 1 && area.width * pitch_.x > area.height * pitch_.y);
    Box head = area;
    (is_wide ? head.width : head.height) /= 2;
    const Box tail = is_wide
                         ? Box{area.x + head.width, area.y, area.width - head.width, area.height}
                         : Box{area.x, area.y + head.height, area.width, area.height - head.height};
    const auto middle = static_cast<std::uint32_t>(
        first + (last - first) * head.width * head.height / (area.width * area.height));
    fill(head, first, middle);
    fill(tail, middle, last);
  }

  std::uint32_t& block_at(Point slot) { return block_at_[slot.y * slots_.grid.x + slot.x]; }

  void put(std::uint32_t block, Point slot) {
    block_at(slot) = block;
    if (block != Blocks::none) slots_.of_block[block] = slot;
  }

  [[nodiscard]] bool is_mixer(End end) const {
    return chip_.components[end.component].kind == Kind::mixer;
  }

  [[nodiscard]] Vec place_of(End end) const {
    const std::uint32_t block = blocks_.block_of[end.component];
    const Vec slot = vec_of(slots_.of_block[block]);
    const Vec face = is_mixer(end) ? faces_[end.port / 2] : Vec();
    const std::uint8_t flips = slots_.flips[block];
    return {slot.x * pitch_.x + ((flips & 1) != 0 ? -face.x : face.x),
            slot.y * pitch_.y + ((flips & 2) != 0 ? -face.y : face.y)};
  }

  [[nodiscard]] double span_of(std::uint32_t c) const {
    End near = chip_.channels[c].from;
    End far = chip_.channels[c].to;
    if (blocks_.side_of[near.component]) std::swap(near, far);
    if (blocks_.side_of[near.component]) return 0;
    const Vec at = place_of(near);
    if (const auto side = blocks_.side_of[far.component]) {
      const std::array to_sides = {at.x + pitch_.x, slots_.grid.x * pitch_.x - at.x,
                                   at.y + pitch_.y, slots_.grid.y * pitch_.y - at.y};
      return to_sides.at(static_cast<std::size_t>(*side) ^ (slots_.is_transposed ? 2 : 0));
    }
    const Vec way = place_of(far) - at;
    return std::abs(way.x) + std::abs(way.y);
  }

  /// Returns the mean weight.
  double reweigh() {
    const auto ballast = static_cast<double>(chip_.technology().ballast);
    const double mixing = mixing_um(chip_.technology());
    std::vector<double> ahead(chip_.components.size());
    const auto way = [&](std::uint32_t c) {
      return std::max(ballast, span_of(c) + ahead[chip_.channels[c].to.component]);
    };
    for (const std::uint32_t mixer : topology_.mixers | std::views::reverse) {
      const auto& at = topology_.channel_at[mixer];
      ahead[mixer] = mixing + std::max(way(at[2]), way(at[3]));
    }
    std::vector<double> droplets(chip_.channels.size(), 1);
    double total = 0;
    for (const std::uint32_t mixer : topology_.mixers) {
      const auto& at = topology_.channel_at[mixer];
      // A way that is shorter by a slot or less may soon be the longer, so it takes a share.
      const double lead = way(at[2]) - way(at[3]);
      const double share = (1 + lead / (std::abs(lead) + (pitch_.x + pitch_.y) / 4)) / 2;
      for (const std::uint32_t c : {at[2], at[3]}) {
        droplets[c] = (droplets[at[0]] + droplets[at[1]]) * (c == at[2] ? share : 1 - share);
        weights_[c] = (weights_[c] + weight_of_slack + (way(c) > ballast ? droplets[c] : 0)) / 2;
        total += weights_[c];
      }
    }
    return std::max(1.0, total / static_cast<double>(2 * topology_.mixers.size() + 1));
  }

  [[nodiscard]] double cost_of(std::uint32_t block) const {
    double cost = 0;
    if (block == Blocks::none) return cost;
    for (const std::uint32_t c : channels_of_[block]) cost += weights_[c] * span_of(c);
    return cost;
  }

  void try_move(Length range, double temperature) {
    const std::uint32_t block = random_.below(blocks_.count);
    const Point from = slots_.of_block[block];
    const auto near = [&](Length at, Length slots) {
      const Length low = std::max<Length>(0, at - range);
      return low + random_.below(std::min(slots, at + range + 1) - low);
    };
    const Point to = random_.percent(percent_flips)
                         ? from
                         : Point{near(from.x, slots_.grid.x), near(from.y, slots_.grid.y)};
    const std::uint32_t other = to == from ? Blocks::none : block_at(to);
    const double before = cost_of(block) + cost_of(other);
    const std::uint8_t flips = slots_.flips[block];
    if (to == from || random_.percent(50)) slots_.flips[block] = random_.below<std::uint8_t>(4);
    put(other, from);
    put(block, to);
    if (cost_of(block) + cost_of(other) - before <= temperature * random_.exponential()) return;
    put(other, to);
    put(block, from);
    slots_.flips[block] = flips;
  }

  const Netlist& chip_;
  const Topology& topology_;
  const Blocks& blocks_;
  Vec pitch_;
  Slots& slots_;
  std::vector<std::uint32_t> block_at_;
  /// From a mixer's centre to the middle of its inlets, and of its outlets.
  std::array<Vec, 2> faces_;
  std::vector<std::vector<std::uint32_t>> channels_of_;
  std::vector<double> weights_;
  mixgraph::Random random_{1};
};

}  // namespace

void assign_slots(const Netlist& chip, const Topology& topology, const Blocks& blocks, Point pitch,
                  Slots& slots) {
  SlotAnnealer(chip, topology, blocks, pitch, slots).run();
}

}  // namespace netlist
