#include "netlist/checks/replay.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <stdexcept>
#include <utility>

namespace netlist::checks {
namespace {

using Cells = std::set<Electrode>;

constexpr std::array<std::uint8_t, 6> dispensing = {body, body | neck, neck | sides | gate,
                                                    gate, body | neck, body};
constexpr std::array<std::uint8_t, 3> disposing = {gate | body, sides | neck | body, body};
/// The step of a dispense in which its droplet stands on the array.
constexpr std::size_t arrival = 3;

struct BrokenRule : std::runtime_error {
  BrokenRule(std::string_view name, const std::string& message)
      : std::runtime_error(message), rule(name) {}
  std::string rule;
};

void require(bool holds, std::string_view rule, std::string_view message, Electrode cell = {}) {
  if (holds) return;
  const std::string place = fmt::format("[{}, {}]", cell.x, cell.y);
  throw BrokenRule(rule, fmt::format(fmt::runtime(message), place));
}

/// The cells that one droplet, or its parents, covered in the last frame, and those that it covers
/// now.
struct Step {
  Cells before;
  Cells now;
};

void check_spacing(const std::vector<Step>& steps) {
  std::multimap<Electrode, std::size_t> covered;
  for (std::size_t s = 0; s < steps.size(); ++s) {
    for (const Cells* cells : {&steps[s].before, &steps[s].now}) {
      for (const Electrode cell : *cells) covered.emplace(cell, s);
    }
  }
  for (std::size_t s = 0; s < steps.size(); ++s) {
    for (const Electrode cell : steps[s].now) {
      for (int x = cell.x - 1; x <= cell.x + 1; ++x) {
        const auto last = covered.upper_bound({x, cell.y + 1});
        require(std::all_of(covered.lower_bound({x, cell.y - 1}), last,
                            [&](const auto& near) { return near.second == s; }),
                "spacing", "the droplet at {} is too close to where another is, or just was", cell);
      }
    }
  }
}

class Player {
 public:
  Player(const Board& board, const BoardRun& run, Replay& result)
      : board_(board), run_(run), result_(result) {}

  void play(const Frame& frame) {
    on_ = {frame.on.begin(), frame.on.end()};
    for (const Electrode cell : on_) {
      require(cell.x >= 0 && cell.x < board_.columns && cell.y >= 0 && cell.y < board_.rows &&
                  !broken_.contains(cell),
              "electrode", "{} is on, but is broken or off the array", cell);
    }
    steps_.clear();
    last_ = std::exchange(droplets_, {});
    for (const std::size_t r : frame.dispense) start(r, true);
    for (const std::size_t r : frame.dispose) start(r, false);
    Snapshot& snapshot = result_.frames.emplace_back();
    for (std::size_t r = 0; r < operations_.size(); ++r) snapshot.pads.push_back(work(r));
    move_droplets();
    snapshot.is_at_rest = std::ranges::all_of(operations_, &Operation::empty);
    Cells unused = on_;
    for (const auto& [cell, droplet] : droplets_) {
      snapshot.droplets.push_back(droplet);
      unused.erase(cell);
      for (std::size_t end = 0; droplet.ends && end < 2; ++end) unused.erase((*droplet.ends)[end]);
      snapshot.is_at_rest = snapshot.is_at_rest && !droplet.ends;
    }
    for (const Electrode cell : unused) {
      require(false, "electrode", "{} is on without a droplet", cell);
    }
    check_spacing(steps_);
    if (frame.is_stop()) stop(frame);
  }

  void finish() {
    require(!result_.frames.empty() && result_.frames.back().is_at_rest, "end",
            "the run does not end at rest");
    for (const auto& [cell, droplet] : droplets_) {
      require(!droplet.is_double, "end", "the droplet at {} is never split", cell);
    }
    for (const ParkedTarget& target : run_.targets) {
      const auto parked = droplets_.extract(target.cell);
      require(!parked.empty(), "target", "a target has no droplet of its own at {}", target.cell);
      result_.endings.push_back({result_.graph.collect(parked.mapped().source, target.target),
                                 parked.mapped().id, target.cell});
    }
    for (const Ending& ending : result_.endings) {
      if (!ending.pickup) continue;
      const std::size_t r = ending.pickup->reservoir;
      require(taken_[r].empty() && !emptied_.contains(r), "reservoir",
              "the reservoir at {} takes both waste and targets", ending.cell);
    }
    for (const auto& [cell, droplet] : droplets_) result_.graph.discard(droplet.source);
  }

 private:
  /// The pads of the frames that a reservoir's dispense or disposal has left.
  using Operation = std::span<const std::uint8_t>;

  std::size_t born_of(std::vector<std::size_t> parents) {
    result_.parents.push_back(std::move(parents));
    return result_.parents.size() - 1;
  }

  void start(std::size_t r, bool gives) {
    require(r < operations_.size(), "reservoir", "it names a reservoir that the board lacks");
    const Electrode cell = board_.reservoirs[r];
    require(operations_[r].empty(), "reservoir", "the reservoir at {} is still busy", cell);
    require(run_.holds[r].has_value() == gives, "reservoir",
            gives ? "the reservoir at {} holds no fluid to dispense"
                  : "the reservoir at {} holds a fluid, and cannot take waste",
            cell);
    require(++used_[r] <= board_.reservoir_droplets, "reservoir",
            gives ? "the reservoir at {} is overdrawn" : "the reservoir at {} is overfilled", cell);
    operations_[r] = gives ? Operation(dispensing) : Operation(disposing);
  }

  /// Returns its pads. While its gate is on, the cell before it counts as covered.
  std::uint8_t work(std::size_t r) {
    if (operations_[r].empty()) return body;
    const Electrode cell = board_.reservoirs[r];
    const std::uint8_t pads = operations_[r][0];
    const std::size_t age =
        (run_.holds[r] ? dispensing.size() : disposing.size()) - operations_[r].size();
    operations_[r] = operations_[r].subspan(1);
    if (!run_.holds[r]) {
      if (age < 2) steps_.push_back({{cell}, age == 0 ? Cells{cell} : Cells()});
      if (age > 0) return pads;
      const auto taken = last_.extract(cell);
      require(!taken.empty() && !taken.mapped().is_double, "reservoir",
              "the reservoir at {} has no unit droplet to take", cell);
      taken_[r].push_back({result_.graph.discard(taken.mapped().source), taken.mapped().id, cell});
      result_.frames.back().taken.emplace_back(r, taken.mapped().id);
      return pads;
    }
    if (age + 1 >= arrival) steps_.push_back({age >= arrival ? Cells{cell} : Cells(), {cell}});
    if (age < arrival) return pads;
    require(on_.contains(cell), "held", "the droplet being dispensed at {} is not held", cell);
    droplets_[cell] = age == arrival
                          ? BoardDroplet{cell, result_.graph.dispense(*run_.holds[r]), born_of({})}
                          : last_.extract(cell).mapped();
    return pads;
  }

  void move_droplets() {
    std::map<Electrode, std::vector<BoardDroplet>> arrivals;
    for (auto [cell, droplet] : last_) {
      const auto [x, y] = cell;
      Cells pull;
      for (const Electrode near : {cell, {x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}}) {
        if (on_.contains(near)) pull.insert(near);
      }
      require(!pull.empty(), "held", "the droplet at {} is not held", cell);
      if (droplet.ends) {
        require(std::ranges::equal(pull, *droplet.ends), "split",
                "the split at {} must keep both ends and drop the middle", cell);
        for (const Electrode end : pull) {
          droplets_[end] = {end, droplet.source, born_of({droplet.id})};
        }
        steps_.push_back({{cell, *pull.begin(), *pull.rbegin()}, pull});
      } else if (droplet.is_double && (pull == Cells{{x - 1, y}, cell, {x + 1, y}} ||
                                       pull == Cells{{x, y - 1}, cell, {x, y + 1}})) {
        require(droplet.moves >= board_.mix_moves, "mixing",
                "the droplet at {} is split after too few moves", cell);
        droplet.ends = {*pull.begin(), *pull.rbegin()};
        droplets_[cell] = droplet;
        steps_.push_back({{cell}, pull});
      } else {
        require(pull.size() == 1, "move",
                "the droplet at {} is pulled several ways, which is no move and no even split",
                cell);
        arrivals[*pull.begin()].push_back(droplet);
      }
    }
    for (const auto& [cell, comers] : arrivals) arrive(cell, comers);
  }

  /// Spacing leaves two droplets only one way to a common cell: from opposite sides.
  void arrive(Electrode cell, const std::vector<BoardDroplet>& comers) {
    BoardDroplet droplet = comers[0];
    if (comers.size() > 1) {
      require(std::ranges::none_of(comers, &BoardDroplet::is_double), "merge",
              "a double droplet merges at {}", cell);
      droplet = {cell, result_.graph.mix(comers[0].source, comers[1].source),
                 born_of({comers[0].id, comers[1].id}), true};
    } else if (droplet.cell != cell) {
      droplet.moves += droplet.came_from == cell ? 0 : 1;
      droplet.came_from = std::exchange(droplet.cell, cell);
    }
    droplets_[cell] = droplet;
    steps_.push_back({{comers.front().cell, comers.back().cell}, {cell}});
  }

  void stop(const Frame& frame) {
    require(result_.frames.back().is_at_rest, "stop", "it is a stop, but the board is not at rest");
    for (const Pickup& pickup : frame.collect) {
      const std::size_t r = pickup.reservoir;
      require(r < taken_.size() && !taken_[r].empty(), "stop",
              "its stop collects from a reservoir that has taken nothing");
      for (Ending& ending : std::exchange(taken_[r], {})) {
        result_.graph.nodes[ending.node].kind = mixgraph::Kind::reservoir;
        result_.graph.nodes[ending.node].label = pickup.target;
        ending.pickup = pickup;
        result_.endings.push_back(ending);
      }
      used_[r] = 0;
    }
    emptied_.insert(frame.empty.begin(), frame.empty.end());
    bool is_needed = !frame.collect.empty();
    for (const bool gives : {true, false}) {
      for (const std::size_t r : gives ? frame.refill : frame.empty) {
        require(r < used_.size() && run_.holds[r].has_value() == gives, "stop",
                "its stop names the wrong reservoir");
        is_needed = std::exchange(used_[r], 0) == board_.reservoir_droplets || is_needed;
      }
    }
    require(is_needed, "stop", "it is a stop before any reservoir needs one");
  }

  const Board& board_;
  const BoardRun& run_;
  Replay& result_;
  Cells broken_{board_.broken.begin(), board_.broken.end()};
  std::vector<Operation> operations_{board_.reservoirs.size()};
  std::vector<int> used_ = std::vector<int>(board_.reservoirs.size());
  /// For each reservoir, what it has taken and was not collected; and those that were emptied.
  std::vector<std::vector<Ending>> taken_{board_.reservoirs.size()};
  std::set<std::size_t> emptied_;
  std::map<Electrode, BoardDroplet> droplets_;
  // Of this frame: what is on, the droplets of the last that have yet to move, and those that have.
  Cells on_;
  std::map<Electrode, BoardDroplet> last_;
  std::vector<Step> steps_;
};

}  // namespace

Replay replay(const Board& board, const BoardRun& run) {
  Replay result;
  std::string id;
  try {
    require(run.holds.size() == board.reservoirs.size(), "reservoir",
            "'holds' needs one entry for each reservoir");
    Player player(board, run, result);
    for (std::size_t f = 0; f < run.frames.size(); ++f) {
      id = fmt::format("frame {}", f + 1);
      player.play(run.frames[f]);
    }
    id.clear();
    player.finish();
  } catch (const BrokenRule& broken) {
    result.fault = Fault{id, broken.what(), broken.rule};
  }
  return result;
}

}  // namespace netlist::checks
