#include "netlist/place/placer.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "netlist/model/cells.h"
#include "netlist/model/shapes.h"
#include "netlist/route/model/nets.h"

namespace netlist {
namespace {

/// Mixers that share a slot stand nearer to the chip's edge, so with fewer of them it would grow.
constexpr int fewest_sharing_mixers = 4;

void measure(const Netlist& chip, Blocks& blocks) {
  const Technology& technology = chip.technology();
  const auto mixers = std::ranges::count(chip.components, Kind::mixer, &Component::kind);
  Tracks& tracks = blocks.tracks;
  blocks.reach = std::max(technology.stub, (tracks.widest + 1) / 2);
  // Our own wells face each other if there is no mixer, so no stub points outward.
  if (mixers == 0 && !technology.has_cells() && 2 * technology.port_radius > tracks.widest) {
    blocks.reach = 0;
    tracks.pitch = 1;
  }
  const Length rim = std::max(tracks.access, (technology.chip_spacing + 1) / 2);
  const Length apart = tracks.round_up(technology.port_pitch);
  Point seat = blocks.slot = {apart, apart};
  Point mixer;
  Point well;
  Length mixer_room = 1;
  std::array<Length, 2> reach = {};
  for (const Kind kind : all_kinds) {
    const LibraryCell& shape = blocks.shapes.at(static_cast<std::size_t>(kind)) =
        shape_of(technology, kind);
    if (std::ranges::count(chip.components, kind, &Component::kind) == 0) continue;
    // Neighbours share the track between them, but no track that a port is reached by. A mixer's
    // centre may be half a track nearer to a well than their rooms say.
    const auto room = [&](std::size_t axis) {
      const Length side = shape.size.at(axis);
      const bool has_port = std::ranges::any_of(
          shape.ports, [&](const auto& port) { return port.at(axis) % side == 0; });
      reach.at(axis) = std::max(reach.at(axis), has_port ? blocks.reach : (tracks.widest + 1) / 2);
      const Length own_tracks = !has_port ? 0 : kind == Kind::mixer ? 2 : 1;
      return 2 * tracks.round_up((side + 1) / 2 + rim) + own_tracks * tracks.pitch;
    };
    const auto grow = [](Point& size, Length x, Length y) {
      size = {std::max(size.x, x), std::max(size.y, y)};
    };
    grow(blocks.slot, room(0), room(1));
    grow(kind == Kind::mixer ? mixer : well, shape.size[0], shape.size[1]);
    if (kind != Kind::mixer) grow(seat, room(0), room(1));
    if (kind == Kind::mixer) mixer_room = room(0);
  }
  blocks.well = std::max(well.x, well.y);
  blocks.side_seat = std::max(apart, 2 * tracks.round_up((blocks.well + 1) / 2 + rim));
  if (mixers >= fewest_sharing_mixers) blocks.mixer_seats.x = blocks.slot.x / mixer_room;
  blocks.seats = {blocks.slot.x / seat.x, blocks.slot.y / seat.y};
  // Centres move to the nearest track, and are rounded on the way.
  const auto taken = [&](std::size_t axis) {
    return 2 * std::min(blocks.reach, reach.at(axis)) + tracks.pitch + 4;
  };
  blocks.spare = {
      std::min(blocks.slot.x / blocks.mixer_seats.x - mixer.x,
               blocks.slot.x / blocks.seats.x - well.x) -
          taken(0),
      std::min(blocks.slot.y - mixer.y, blocks.slot.y / blocks.seats.y - well.y) - taken(1)};
}

}  // namespace

Blocks::Blocks(const Netlist& chip)
    : block_of(chip.components.size(), none),
      seat_of(chip.components.size()),
      side_of(chip.components.size()),
      tracks(chip.technology()) {
  measure(chip, *this);
  // Each well stands beside the part at the other end of its channel.
  std::vector<std::uint32_t> order(chip.components.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::uint32_t> anchor = order;
  const auto is_mixer = [&](std::uint32_t c) { return chip.components[c].kind == Kind::mixer; };
  for (const Channel& channel : chip.channels) {
    const std::uint32_t from = channel.from.component;
    const std::uint32_t to = channel.to.component;
    if (!is_mixer(to)) anchor[to] = from;
    if (!is_mixer(from) && is_mixer(to)) anchor[from] = to;
  }
  const std::vector<std::uint32_t> parts = connected_parts(chip);
  std::ranges::sort(order, {}, [&](std::uint32_t c) { return std::tuple(parts[c], anchor[c], c); });
  // For wells and for mixers: the block that is being filled, and its seats that are taken.
  std::array<std::pair<std::uint32_t, Length>, 2> filling = {{{none, 0}, {none, 0}}};
  for (const std::uint32_t c : order) {
    const PortPlace* place = is_mixer(c) ? nullptr : routing::place_for(chip, chip.components[c]);
    if (place != nullptr) side_of[c] = place->side;
    if (const auto side = side_of[c]) {
      ++wells_at_side.at(static_cast<std::size_t>(*side));
      continue;
    }
    auto& [block, taken] = filling.at(is_mixer(c) ? 1 : 0);
    if (taken == 0) block = count++;
    block_of[c] = block;
    seat_of[c] = static_cast<std::uint32_t>(taken);
    taken = (taken + 1) % (is_mixer(c) ? mixer_seats.x : seats.x * seats.y);
  }
}

}  // namespace netlist
