// The nets as they lie on the board. Any stretch can be ripped up and laid anew, and all changes
// since the last `finish` can be undone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "netlist/route/trail.h"

namespace netlist::routing {

struct Wire {
  Pins pins = {};
  /// Without its meander, and with it. Each run of turns takes the place of one step of the spine.
  Trail spine;
  Trail trail;
  /// Of the spine.
  Tally tally;
  /// The drop that it must have. Zero if none is asked, or it is a link that sets the pressures.
  double wanted = 0;
  /// Micrometres that the trail is too short, or if negative too long.
  double lack = 0;
  /// Cells of meander that found no room, and steps that its parts lie outside the frame.
  double missing = 0;
  int outside = 0;
  double cost = 0;
};

/// Sites of a spine, from `first` to `last`.
struct Stretch {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A net that has been changed, or may be.
struct Change {
  std::uint32_t net = 0;
  Wire before;
  Stretch ripped;
  /// Where its port should go, if that is ripped up too.
  Cell wish;

  [[nodiscard]] bool is_ripped() const { return ripped.last > 0; }
};

class Wires {
 public:
  /// Lays the tracks, which must have no meanders, moved by `shift`.
  Wires(Board& board, const Network& network, const Tiles& tiles, const std::vector<Track>& tracks,
        Cell shift);

  /// A wire must be touched before it is changed.
  Wire& operator[](std::uint32_t net) { return wires_[net]; }
  const Wire& operator[](std::uint32_t net) const { return wires_[net]; }
  [[nodiscard]] Stretch whole(std::uint32_t net) const { return {0, wires_[net].spine.size() - 1}; }

  /// Calls `visit` with the tile of each port and via on a stretch.
  template <class Visit>
  void for_each_tile(std::uint32_t net, Stretch stretch, const Visit& visit) const {
    const Trail& spine = wires_[net].spine;
    const auto [role, mixers] = network_.nets[net];
    const auto port = [&](Site before, Site mouth) {
      visit(tiles_.port_block(board_.cell(before), board_.cell(mouth)));
    };
    if (mixers[0] == none && stretch.first == 0) port(spine[1], spine[0]);
    if (mixers[1] == none && stretch.last + 1 == spine.size()) port(spine.end()[-2], spine.back());
    for (std::size_t i = stretch.first; wires_[net].tally.vias > 0 && i <= stretch.last; ++i) {
      if (changes_layer(spine, i, board_)) visit(tiles_.via_block(board_.cell(spine[i])));
    }
  }

  /// True if a port in this tile would be far enough from all others.
  [[nodiscard]] bool may_punch(const Block& tile) const;

  Change& touch(std::uint32_t net);
  /// In the order of their first touch. They stay where they are while more are added.
  [[nodiscard]] std::span<const Change> changes() const {
    return std::span(changes_).first(touched_);
  }

  /// Takes away the run of turns that has `site`.
  void cut_meander(Site site);
  /// Takes away all turns.
  void strip(std::uint32_t net);
  /// Rips up a stretch and `margin` sites to each side, with all between it and an earlier one.
  void rip(std::uint32_t net, Stretch stretch, std::size_t margin);
  /// Frees a site of whatever net has it.
  void evict(Site site, std::size_t margin);
  /// Puts `sites` in the place of what was ripped up. False if they run into themselves.
  bool splice(const Change& change, const Trail& sites);

  /// Keeps or undoes all changes to the wires and the board.
  void finish(bool kept);

 private:
  bool lay(std::uint32_t net, Stretch stretch);
  void note_ports(std::uint32_t net);

  Board& board_;
  const Network& network_;
  const Tiles& tiles_;
  std::vector<Wire> wires_;
  /// For each net, the centres of its ports; far off where it has none.
  std::vector<std::array<Point, 2>> ports_;
  /// The first `touched_` are in use. The rest keep their memory.
  std::vector<Change> changes_;
  std::size_t touched_ = 0;
  /// For each net, its place in `changes_`, or `none`.
  std::vector<std::uint32_t> change_of_;
};

}  // namespace netlist::routing
