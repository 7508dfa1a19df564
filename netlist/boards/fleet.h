// The unit droplets of a run that is being planned: how each is dispensed, waits, gives way and
// leaves.
#pragma once

#include <optional>
#include <vector>

#include "netlist/boards/assay.h"
#include "netlist/boards/reservoirs.h"
#include "netlist/boards/trails.h"
#include "netlist/boards/wavefront.h"

namespace netlist::boards {

/// The choices that one attempt at a run leaves to chance. The search varies them.
struct Strategy {
  Holds holds;
  /// For each reservoir, whether it takes targets.
  std::vector<bool> collects = {};
  /// True finishes one branch of the graph before the next, so that few droplets are alive at once.
  /// False takes the mixes with most still to come after them first, which is faster.
  bool saves_room = false;
  /// Frames by which a mix may merge before the one that was planned last.
  int lead = 0;
  /// Frames of priority that a mix loses for each frame that it must wait for its droplets, and the
  /// most that chance adds.
  double patience = 0;
  double disorder = 0;
  /// That a droplet is dispensed as early as it can be, which keeps its reservoir free later.
  int early_percent = 0;
  /// In moves: what a parked droplet would go to be one cell nearer to the edge, and to stand on
  /// even rows and columns, where most fit.
  double edge_pull = 0;
  double lattice_pull = 0;
  /// The most that one cell may shift a target, as a share of what is tolerable in all.
  double shift_share = 0;
  /// In carry-overs, what it costs to leave a cell dirtier; and in moves, what a carry-over costs.
  double soiling = 0;
  double toll_pull = 0;
  /// The most cells that a droplet keeps away from a reservoir whose later droplets it would harm.
  int berth = 0;
  /// Waste stays on the board while there is room, so that its trail is in nobody's way.
  bool keeps_waste = false;
  /// Blanks are fetched before the first mix.
  bool blanks_first = false;
  /// A target waits on the board until those that its residue would shift have been collected.
  bool weak_first = false;
  /// For each mix, of the choices in planning it.
  std::vector<std::uint64_t> seeds;
};

/// How much residue a way may meet or leave. A step that finds no way is tried with less care.
enum class Care : std::uint8_t { strict, lenient, foreign_only, none };

/// Droplets go by their index in the assay. The first visit of an idle one is fixed.
class Fleet {
 public:
  Fleet(const Assay& assay, const Strategy& strategy);

  /// Nothing for one that is not on the board, or has been sent to a merge or to waste.
  [[nodiscard]] const std::optional<Way>& idle(std::size_t droplet) const { return idle_[droplet]; }
  /// Whether it is a target that has yet to go into a reservoir.
  [[nodiscard]] bool is_uncollected(std::size_t droplet) const {
    return assay_.droplets[droplet].target && (idle_[droplet] || !has_passed_gate_[droplet]);
  }
  /// The cells of the reservoirs that hold a fluid, or that take waste.
  [[nodiscard]] const std::vector<Electrode>& mouths(std::optional<std::uint32_t> fluid) const {
    return mouths_[fluid.value_or(assay_.draws.size())];
  }
  /// In moves, how much a droplet that stays on this cell is in the way of the reservoirs.
  [[nodiscard]] double obstruction(Electrode cell) const {
    return obstruction_[cell.y * assay_.board.columns + cell.x];
  }

  /// Takes an idle droplet's way out of the traffic, and returns where it started.
  Visit lift(std::size_t droplet);
  /// The cells that a liquid must keep off, with the present `care`: trails, and the surroundings
  /// of reservoirs whose later droplets it would harm. One that `is_leaving` may come to its
  /// reservoir.
  [[nodiscard]] Timeline shunned(std::size_t liquid, int first_frame,
                                 bool is_leaving = false) const;
  /// Of a liquid from a frame on. Its ways start on `starts`; with none, they are yet to be spread.
  [[nodiscard]] Tolls tolls(std::size_t liquid, int first_frame,
                            std::span<const Electrode> starts) const;
  /// Of a droplet that is dispensed in `first_frame` or later.
  [[nodiscard]] Wavefront dispensed(std::uint32_t fluid, int first_frame, Passage passage) const;
  /// Fixes a way that a wavefront gave, with its dispense.
  void send(std::size_t droplet, const Way& way);

  /// Finds a way to wait for each of these, whose first visits are fixed, and for each idle droplet
  /// that what was fixed since `mark` runs into. False if one has none.
  bool settle(std::vector<std::pair<std::size_t, Visit>> droplets, Traffic::Mark mark,
              mixgraph::Random& random);
  /// Sends an idle droplet into the reservoir at one of `exits`. Returns the frames that the run
  /// then has at least, or nothing if that would be over `most_frames`.
  std::optional<int> dispose(std::size_t droplet, std::span<const Electrode> exits, int most_frames,
                             mixgraph::Random& random);
  /// The same for dispensing a droplet that no mix takes, which then is idle.
  std::optional<int> fetch(std::size_t droplet, int first_frame, int most_frames,
                           mixgraph::Random& random);

  struct Mark {
    Traffic::Mark traffic;
    std::size_t changes = 0;
    std::size_t trails = 0;
    std::vector<bool> has_passed_gate;
    Reservoirs reservoirs;
  };
  [[nodiscard]] Mark mark() const {
    return {traffic.mark(), changes_.size(), trails.mark(), has_passed_gate_, reservoirs};
  }
  void undo(const Mark& mark);

  Traffic traffic;
  Trails trails;
  Reservoirs reservoirs;
  Care care = Care::none;

 private:
  void set_idle(std::size_t droplet, std::optional<Way> way);
  [[nodiscard]] std::size_t reservoir_at(Electrode mouth) const;
  void fix(std::size_t droplet, const Way& way);
  void add_sources(std::uint32_t fluid, Passage passage, int frame, CellSet& cells) const;
  bool park(std::size_t droplet, Visit start, mixgraph::Random& random);

  const Assay& assay_;
  const Strategy& strategy_;
  std::vector<std::vector<Electrode>> mouths_;
  /// For each cell: its obstruction, and what it costs to park there for good.
  std::vector<double> obstruction_;
  std::vector<double> parking_;
  std::vector<std::optional<Way>> idle_;
  /// Each change of `idle_`, with what it was before.
  std::vector<std::pair<std::size_t, std::optional<Way>>> changes_;
  /// Whether each has been dispensed or disposed of.
  std::vector<bool> has_passed_gate_;
};

}  // namespace netlist::boards
