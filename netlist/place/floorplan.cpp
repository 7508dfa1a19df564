#include "netlist/place/placer.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <ranges>
#include <utility>

#include "netlist/model/cells.h"
#include "netlist/model/plane.h"
#include "netlist/place/lengths.h"

namespace netlist {
namespace {

/// The share of the room within the margin that parts and channels, each with one wall, may cover.
/// Our own router packs the best of its chips about so tightly.
constexpr double most_fill = 0.85;
/// Each step spreads the grid by this much more than the lengths so far ask, as they grow with it.
constexpr double overshoot = 1.01;
/// Up to this many blocks, the grids next to the squarest are tried too, and under a limit all.
constexpr std::uint32_t few_blocks = 300;
constexpr std::size_t near_grids = 3;
/// Each grid that is tried has this many times the rows of the last, or one more.
constexpr double grid_step = 1.12;
/// A chip that is twice as long as wide must be smaller than a square one by this share.
constexpr double price_of_length = 0.1;

constexpr Length unlimited = std::numeric_limits<Length>::max() / 4;

Point transposed(Point point) { return {point.y, point.x}; }
double elongation(double ratio) { return std::max(ratio, 1 / ratio); }

/// What a technology allows of a chip's size.
struct Room {
  /// The chip's size, if it must have just that.
  std::optional<Point> outline;
  /// The largest rectangle that parts and channels may take.
  Point inside = {unlimited, unlimited};
};

Room room_of(const Technology& technology) {
  const Point most = {technology.max_width.value_or(unlimited),
                      technology.max_height.value_or(unlimited)};
  const auto within = [](Point size, Length rim) { return size - Point{rim, rim} * 2; };
  const bool has_sides = !technology.port_places.empty();
  Room room{has_sides && exact_size(technology) ? std::optional(most) : std::nullopt,
            within(most, technology.margin)};
  const std::optional<SubstrateArea> substrate = substrate_area(technology);
  if (!substrate) return room;
  Point whole = {substrate->width, substrate->height};
  if (whole.x > most.x && !has_sides) whole = transposed(whole);
  room.outline = whole.x <= most.x && whole.y <= most.y ? std::optional(whole) : std::nullopt;
  Point free = within(whole, substrate->rim);
  if (substrate->is_round) {
    // A chip that is cut from a wafer lies within its rim, margin and all.
    free.x = free.y = static_cast<Length>(static_cast<double>(free.x) / std::numbers::sqrt2) -
                      (room.outline ? 0 : 2 * technology.margin);
  }
  room.inside = {std::min(room.inside.x, free.x), std::min(room.inside.y, free.y)};
  return room;
}

class Floorplanner {
 public:
  explicit Floorplanner(Netlist& chip)
      : chip_(chip),
        topology_(topology_of(chip)),
        layout_(chip.layout()),
        technology_(layout_.technology),
        blocks_(chip),
        link_(link_width(chip)) {
    layout_.footprints.resize(chip.components.size());
    layout_.tracks.resize(chip.channels.size());
  }

  void run() {
    const bool is_small = blocks_.count <= few_blocks;
    const Room room = room_of(technology_);
    std::vector<Slots> grids = grids_for(1, false);
    grids.resize(std::min(grids.size(), is_small ? near_grids : 1));
    std::vector<double> costs;
    for (Slots& slots : grids) {
      arrange(slots);
      spread(slots, {});
      const auto ratio = static_cast<double>(layout_.size.x) / static_cast<double>(layout_.size.y);
      costs.push_back(area_of(layout_.size) * (1 + price_of_length * (elongation(ratio) - 1)));
    }
    const Slots best = std::move(grids[std::ranges::min_element(costs) - costs.begin()]);
    const bool is_limited =
        technology_.max_width || technology_.max_height || technology_.substrate;
    const bool fits = is_limited && (spread(best, room) || find_fitting(room, is_small));
    if (!fits && (is_limited || grids.size() > 1)) spread(best, {});
    set_releases(chip_, topology_, ahead_);
  }

 private:
  /// From the grid whose width for its height is nearest to `ratio`, to the furthest. They are the
  /// same for any limit, so a chip that fits one size fits every larger one.
  [[nodiscard]] std::vector<Slots> grids_for(double ratio, bool may_transpose) const {
    const Length count = std::max<Length>(1, blocks_.count);
    std::vector<Slots> grids;
    for (Length rows = 1; rows <= count;
         rows = std::max(rows + 1, static_cast<Length>(static_cast<double>(rows) * grid_step))) {
      const Length columns = (count + rows - 1) / rows;
      const Point grid = {columns, (count + columns - 1) / columns};
      if (!grids.empty() && grids.back().grid == grid) continue;
      grids.push_back({grid});
      if (may_transpose) grids.push_back({grid, true});
    }
    std::ranges::stable_sort(grids, {}, [&](const Slots& slots) {
      const double own = static_cast<double>(slots.grid.x * blocks_.slot.x) /
                         static_cast<double>(slots.grid.y * blocks_.slot.y);
      return elongation((slots.is_transposed ? 1 / own : own) / ratio);
    });
    return grids;
  }

  bool find_fitting(const Room& room, bool is_small) {
    if (std::min(room.inside.x, room.inside.y) <= 0) return false;
    // A side with no limit is taken to be as long as the chip then needs.
    const double area = area_of(layout_.size);
    const auto side = [&](Length own, Length other) {
      return own < unlimited / 2 ? static_cast<double>(own) : area / static_cast<double>(other);
    };
    std::size_t tried = 0;
    for (Slots& slots :
         grids_for(side(room.inside.x, room.inside.y) / side(room.inside.y, room.inside.x), true)) {
      const Point least = inside_at(slots, 1);
      if (least.x > room.inside.x || least.y > room.inside.y) continue;
      if (!is_small && ++tried > near_grids) break;
      arrange(slots);
      if (spread(slots, room)) return true;
    }
    return false;
  }

  /// From the margin to the centres of the wells at a side, which may move to the nearest track.
  [[nodiscard]] Length strip_depth() const {
    return blocks_.reach + (blocks_.well + blocks_.tracks.pitch) / 2 + 1;
  }

  /// Of the strips that hold the wells at each side.
  [[nodiscard]] Length strip(Side side) const {
    return blocks_.wells_at_side.at(static_cast<std::size_t>(side)) > 0
               ? strip_depth() + blocks_.tracks.pitch + blocks_.side_seat
               : 0;
  }

  /// The rectangle within the margin, when the slots are so many times their least.
  [[nodiscard]] Point inside_at(const Slots& slots, double scale) const {
    const auto span = [&](Length count, Length slot, Length spare) {
      return static_cast<Length>(scale * static_cast<double>(count * slot)) - spare;
    };
    Point core = {span(slots.grid.x, blocks_.slot.x, blocks_.spare.x),
                  span(slots.grid.y, blocks_.slot.y, blocks_.spare.y)};
    if (slots.is_transposed) core = transposed(core);
    const auto& [left, right, top, bottom] = blocks_.wells_at_side;
    const auto along = [&](Length wells) {
      return static_cast<Length>(
          scale * static_cast<double>(wells * blocks_.side_seat + blocks_.tracks.pitch));
    };
    return {
        std::max(core.x, along(std::max(top, bottom))) + strip(Side::left) + strip(Side::right),
        std::max(core.y, along(std::max(left, right))) + strip(Side::top) + strip(Side::bottom)};
  }

  /// Anneals for slots as far apart as they must be if no channel is longer than ballast asks.
  void arrange(Slots& slots) const {
    const auto outlets = std::ranges::count_if(chip_.channels, [&](const Channel& channel) {
      return is_mixer(channel.from) && !is_mixer(channel.to);
    });
    const double covered = static_cast<double>(outlets) * static_cast<double>(technology_.ballast) *
                           static_cast<double>(link_ + technology_.channel_spacing);
    const double scale = std::sqrt(1 + covered / area_of(slots.grid) / area_of(blocks_.slot));
    assign_slots(chip_, topology_, blocks_,
                 {static_cast<Length>(scale * static_cast<double>(blocks_.slot.x)),
                  static_cast<Length>(scale * static_cast<double>(blocks_.slot.y))},
                 slots);
  }

  /// Lengths grow with the grid's pitch, and room with its square, so with no limit this ends in a
  /// chip that has room. False if the limit is reached first.
  bool spread(const Slots& slots, const Room& room) {
    for (double scale = 1;;) {
      const Point wanted = inside_at(slots, scale);
      const Point inside = {std::min(wanted.x, room.inside.x), std::min(wanted.y, room.inside.y)};
      if (scale == 1 && inside != wanted) return false;
      lay_out(slots, inside, room);
      const double fill = covered() / area_of(inside);
      if (fill <= most_fill) return true;
      if (inside == room.inside || std::max(inside.x, inside.y) > longest_side) return false;
      scale *= overshoot * std::sqrt(fill / most_fill);
    }
  }

  [[nodiscard]] double covered() const {
    double area = 0;
    for (const Footprint& part : layout_.footprints) {
      area += area_of({part.box.width, part.box.height});
    }
    for (const Channel& channel : chip_.channels) {
      area += area_of({channel.length, chip_.track(channel).width + technology_.channel_spacing});
    }
    return area;
  }

  void lay_out(const Slots& slots, Point inside, const Room& room) {
    layout_.size = room.outline.value_or(inside + Point{2, 2} * technology_.margin);
    const auto centred = [&](Point size) {
      return Box{(layout_.size.x - size.x) / 2, (layout_.size.y - size.y) / 2, size.x, size.y};
    };
    place_blocks(slots, without_strips(centred(inside)));
    const Box rim = centred(room.outline ? room.inside : inside);
    for (const Side side : all_sides) place_strip(side, rim);
    untwist();
    for (Channel& channel : chip_.channels) {
      if (!is_mixer(channel.from)) face(channel.from.component, place_of(channel.to), slots);
      if (!is_mixer(channel.to)) face(channel.to.component, place_of(channel.from), slots);
      Track& track = layout_.tracks[chip_.index_of(channel)];
      track = {is_mixer(channel.from) ? link_ : technology_.channel_width,
               0,
               {stub_at(channel.from), stub_at(channel.to)}};
      channel.length = shortest_length(track);
    }
    ahead_ = balance_lengths(chip_, topology_);
  }

  [[nodiscard]] Box without_strips(Box box) const {
    return {box.x + strip(Side::left), box.y + strip(Side::top),
            box.width - strip(Side::left) - strip(Side::right),
            box.height - strip(Side::top) - strip(Side::bottom)};
  }

  [[nodiscard]] bool is_mixer(End end) const {
    return chip_.components[end.component].kind == Kind::mixer;
  }

  /// A mixer's port, or a well's centre.
  [[nodiscard]] Point place_of(End end) const {
    const Footprint& part = layout_.footprints[end.component];
    return is_mixer(end) ? part.ports[end.port] : part.box.centre();
  }

  [[nodiscard]] const End& other_end(std::uint32_t component, std::uint32_t port) const {
    const Channel& channel = chip_.channels[topology_.channel_at[component][port]];
    return channel.from.component == component ? channel.to : channel.from;
  }

  [[nodiscard]] Segment stub_at(End end) const {
    const Footprint& part = layout_.footprints[end.component];
    const Point port = part.ports[end.port];
    return {port, port + outward(part.box, port) * technology_.stub};
  }

  [[nodiscard]] Footprint laid(std::uint32_t component, Orientation orientation,
                               Point centre) const {
    const auto& shape =
        blocks_.shapes.at(static_cast<std::size_t>(chip_.components[component].kind));
    const int across = orientation.quarter_turns % 2;
    const Point size = {shape.size.at(across), shape.size.at(1 - across)};
    return instance_of(shape, orientation, centre - size / 2);
  }

  [[nodiscard]] Point on_tracks(Point at) const {
    return {blocks_.tracks.nearest(at.x),
            layout_.size.y - blocks_.tracks.nearest(layout_.size.y - at.y)};
  }

  void place_blocks(const Slots& slots, Box core) {
    // By the flips across and down; and then with x and y exchanged.
    static constexpr std::array<Orientation, 8> flipped = {{{0, false},
                                                            {2, true},
                                                            {0, true},
                                                            {2, false},
                                                            {3, true},
                                                            {1, false},
                                                            {3, false},
                                                            {1, true}}};
    const Point size =
        slots.is_transposed ? Point{core.height, core.width} : Point{core.width, core.height};
    const auto along = [](Length span, Length spare, Length count, Length slot, Length seats,
                          Length seat) {
      const double share =
          (static_cast<double>(slot * seats + seat) + 0.5) / static_cast<double>(count * seats);
      return std::llround(share * static_cast<double>(span + spare)) - spare / 2;
    };
    for (std::uint32_t c = 0; c < chip_.components.size(); ++c) {
      const std::uint32_t block = blocks_.block_of[c];
      if (block == Blocks::none) continue;
      const Point slot = slots.of_block[block];
      const Point seats = is_mixer({c}) ? blocks_.mixer_seats : blocks_.seats;
      const Length seat = blocks_.seat_of[c];
      Point at = {along(size.x, blocks_.spare.x, slots.grid.x, slot.x, seats.x, seat % seats.x),
                  along(size.y, blocks_.spare.y, slots.grid.y, slot.y, seats.y, seat / seats.x)};
      if (slots.is_transposed) at = transposed(at);
      layout_.footprints[c] =
          laid(c, flipped.at(slots.flips[block] + (slots.is_transposed ? 4 : 0)),
               on_tracks({core.x + at.x, core.y + at.y}));
    }
  }

  /// Each well as near as it can be to the part that it serves, in their order along the side.
  void place_strip(Side side, Box rim) {
    if (strip(side) == 0) return;
    const bool is_upright = side == Side::left || side == Side::right;
    const Length seat = blocks_.side_seat;
    const Box between = without_strips(rim);
    const Length first = (is_upright ? between.y : between.x) + (seat + blocks_.tracks.pitch) / 2;
    std::vector<std::pair<Length, std::uint32_t>> wells;
    for (std::uint32_t c = 0; c < chip_.components.size(); ++c) {
      if (blocks_.side_of[c] != side) continue;
      const End served = other_end(c, 0);
      const Point aim = blocks_.side_of[served.component] ? Point() : place_of(served);
      wells.emplace_back(is_upright ? aim.y : aim.x, c);
    }
    std::ranges::sort(wells);
    for (Length free = first; auto& [at, well] : wells) {
      free = (at = std::max(at, free)) + seat;
    }
    const Length depth = strip_depth();
    const std::array across = {rim.x + depth, rim.x + rim.width - depth, rim.y + depth,
                               rim.y + rim.height - depth};
    Length free =
        first + (is_upright ? between.height : between.width) - seat - blocks_.tracks.pitch;
    for (auto& [at, well] : wells | std::views::reverse) {
      free = (at = std::min(at, free)) - seat;
      const Point centre = {across.at(static_cast<std::size_t>(side)), at};
      layout_.footprints[well] =
          laid(well, {}, on_tracks(is_upright ? centre : transposed(centre)));
    }
  }

  void swap_ports(std::uint32_t mixer, std::uint32_t first) {
    auto& at = topology_.channel_at[mixer];
    std::swap(at[first], at[first + 1]);
    for (const std::uint32_t port : {first, first + 1}) {
      (first == 0 ? chip_.channels[at[port]].to : chip_.channels[at[port]].from).port = port;
    }
  }

  /// Swaps the channels on each mixer's inlets, and outlets, where that makes them shorter. It
  /// starts from the channels' own order, so that no plan depends on those that were tried before.
  void untwist() {
    for (const bool restarts : {true, false}) {
      for (const std::uint32_t mixer : topology_.mixers) {
        const auto& at = topology_.channel_at[mixer];
        const auto way = [&](std::uint32_t port, std::uint32_t of) {
          return distance(place_of({mixer, port}), place_of(other_end(mixer, of)));
        };
        for (const auto& [a, b] : {std::pair(0U, 1U), std::pair(2U, 3U)}) {
          if (restarts ? at[a] > at[b] : way(a, b) + way(b, a) < way(a, a) + way(b, b)) {
            swap_ports(mixer, a);
          }
        }
      }
    }
  }

  /// Turns a well so that its port is nearest to `aim`, of the ways that its seat allows.
  void face(std::uint32_t well, Point aim, const Slots& slots) {
    const Point centre = layout_.footprints[well].box.centre();
    const std::optional<Side> side = blocks_.side_of[well];
    static constexpr std::array<Point, 4> inward = {{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
    const auto way = [&](Orientation orientation) {
      const Footprint part = laid(well, orientation, centre);
      const bool is_turned = (orientation.quarter_turns % 2 == 1) != slots.is_transposed;
      const bool is_barred =
          side ? outward(part.box, part.ports[0]) != inward.at(static_cast<std::size_t>(*side))
               : is_turned && blocks_.reach > 0;
      return std::pair(is_barred, (vec_of(part.ports[0]) - vec_of(aim)).length());
    };
    layout_.footprints[well] = laid(well, std::ranges::min(all_orientations, {}, way), centre);
  }

  /// No netlist may be larger.
  static constexpr Length longest_side = 1'000'000'000'000;

  Netlist& chip_;
  Topology topology_;
  Layout& layout_;
  const Technology& technology_;
  Blocks blocks_;
  Length link_;
  std::vector<double> ahead_;
};

}  // namespace

void plan_floor(Netlist& chip) { Floorplanner(chip).run(); }

}  // namespace netlist
