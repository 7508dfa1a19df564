// What droplets leave on a board's cells, and what that does to the wells.
//
// A covered cell is left with the contents of its droplet. A droplet that comes onto it later swaps
// `carry_over` of a unit droplet with what is there. A reservoir that takes a droplet counts as a
// cell.
#include <algorithm>
#include <map>
#include <set>

#include "mixgraph/analysis.h"
#include "netlist/figures/figures.h"
#include "netlist/physics/flows.h"

namespace netlist {
namespace {

bool is_buffer_value(const Wiring& chip, std::size_t value) {
  return chip.in_shares && chip.fluids[value].is_buffer;
}

struct SoiledDroplet {
  std::vector<double> holds;
  /// The values that it should hold; and those of the trails that it, or a parent, has crossed.
  std::set<std::size_t> own;
  std::set<std::size_t> met;
};

/// A droplet that should hold `own`, with what its parents have picked up.
SoiledDroplet child_of(const std::vector<std::size_t>& parents,
                       const std::vector<SoiledDroplet>& droplets, const Mixture& own) {
  SoiledDroplet droplet;
  for (std::size_t v = 0; v < own.size(); ++v) {
    if (own[v] != 0) droplet.own.insert(v);
    double& value = droplet.holds.emplace_back(parents.empty() ? own[v].get_d() : 0);
    for (const std::size_t parent : parents) {
      value += droplets[parent].holds[v] / static_cast<double>(parents.size());
    }
  }
  for (const std::size_t parent : parents) droplet.met.merge(std::set(droplets[parent].met));
  return droplet;
}

/// For each droplet of the replay, as it ends.
std::vector<SoiledDroplet> follow_residue(const Board& board, const checks::Replay& replay,
                                          const std::vector<Mixture>& meant) {
  std::vector<SoiledDroplet> droplets(replay.parents.size());
  // A reservoir stands for a cell left of the array.
  std::map<Electrode, SoiledDroplet> residues;
  std::set<Electrode> covered;
  const double carry_over = board.carry_over.get_d();
  const auto wet = [&](Electrode place, SoiledDroplet& droplet, bool is_double) {
    if (const auto left = residues.find(place);
        left != residues.end() && !covered.contains(place)) {
      for (std::size_t v = 0; v < droplet.holds.size(); ++v) {
        droplet.holds[v] +=
            carry_over / (is_double ? 2 : 1) * (left->second.holds[v] - droplet.holds[v]);
      }
      if (carry_over > 0) droplet.met.insert(left->second.own.begin(), left->second.own.end());
    }
    residues[place] = droplet;
  };
  for (const checks::Snapshot& frame : replay.frames) {
    for (const auto& [r, id] : frame.taken) wet({-1, static_cast<int>(r)}, droplets[id], false);
    std::set<Electrode> now;
    for (const checks::BoardDroplet& droplet : frame.droplets) {
      if (droplets[droplet.id].holds.empty()) {
        droplets[droplet.id] =
            child_of(replay.parents[droplet.id], droplets, meant[droplet.source]);
      }
      std::vector<Electrode> cells = {droplet.cell};
      if (droplet.ends) cells.insert(cells.end(), droplet.ends->begin(), droplet.ends->end());
      for (const Electrode cell : cells) wet(cell, droplets[droplet.id], droplet.is_double);
      now.insert(cells.begin(), cells.end());
    }
    covered = std::move(now);
  }
  return droplets;
}

/// For each component that is a target's. Equal droplets go by their replicates.
std::vector<checks::Ending> endings_of(const Wiring& chip, const checks::Replay& replay,
                                       const std::vector<Mixture>& meant) {
  std::vector<checks::Ending> sorted = replay.endings;
  std::ranges::stable_sort(sorted, {}, [](const checks::Ending& ending) {
    return ending.pickup.value_or(Pickup()).replicate;
  });
  std::multimap<std::pair<std::uint32_t, Mixture>, checks::Ending> left;
  for (const checks::Ending& ending : sorted) {
    left.insert({{replay.graph.nodes[ending.node].label, meant[ending.node]}, ending});
  }
  std::vector<checks::Ending> endings(chip.components.size());
  for (const Component& part : chip.components) {
    if (part.kind != Kind::reservoir) continue;
    endings[chip.index_of(part)] =
        left.extract(left.lower_bound({part.label, part.holds})).mapped();
  }
  return endings;
}

/// Gives the well its shifts, and fails it if those alone take it out of a tolerance. Returns what
/// its droplets gain when they are pooled.
Mixture shift_well(const Wiring& chip, const std::vector<SoiledDroplet>& droplets, RunFigures& run,
                   WellFigures& well) {
  constexpr int places = 18;
  const Target& target = chip.targets[well.target];
  Mixture gain(target.requested.size());
  for (const std::uint32_t outlet : well.outlets) {
    const SoiledDroplet& droplet = droplets[run.endings[outlet].droplet];
    for (std::size_t v = 0; v < gain.size(); ++v) {
      const double meant = chip.components[outlet].holds[v].get_d();
      gain[v] += Rational(droplet.holds[v] - meant) / well.outlets.size();
      if (is_buffer_value(chip, v)) continue;
      if (meant != 0) run.shift = std::max(run.shift, std::abs(droplet.holds[v] / meant - 1));
      if (meant == 0 && droplet.met.contains(v)) well.foreign_fluid = v;
    }
  }
  for (Rational& value : gain) value = rounded(value.get_d(), places);
  for (Reading& reading : well.readings) {
    if (reading.is_buffer) continue;
    const Rational gained = with_dissolved(chip, gain, reading.index());
    reading.shift =
        reading.achieved == 0 ? 0 : Rational(gained * reading.whole / reading.achieved).get_d();
    const Rational value = reading.achieved / reading.whole + gained;
    if (reading.margin.holds && reading.achieved != 0 &&
        (value < with_dissolved(chip, target.low, reading.index()) ||
         value > with_dissolved(chip, target.high, reading.index()))) {
      reading.grade = Grade::fails;
    }
  }
  return gain;
}

}  // namespace

void add_run_figures(const Netlist& chip, Figures& figures) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  const std::vector<Mixture> meant = contents(replay.graph, pure_fluids(chip));
  RunFigures& run = figures.run.emplace(
      RunFigures{bench_of(chip.board(), chip.run(), replay), endings_of(chip, replay, meant)});
  const std::vector<SoiledDroplet> droplets = follow_residue(chip.board(), replay, meant);

  // A well holds with its shift if it holds, without, a tolerance that is shifted the other way.
  Wiring shifted = chip;
  for (WellFigures& well : figures.wells) {
    const Mixture gain = shift_well(chip, droplets, run, well);
    const Target& own = chip.targets[well.target];
    Target& target = shifted.targets[well.target];
    for (std::size_t v = 0; v < own.low.size(); ++v) {
      const Rational low = own.low[v] - gain[v];
      const Rational high = own.high[v] - gain[v];
      if (low >= own.requested[v] || high <= own.requested[v]) continue;
      target.low[v] = well.replicate == 1 ? low : std::max(low, target.low[v]);
      target.high[v] = well.replicate == 1 ? high : std::min(high, target.high[v]);
    }
  }
  const Accuracy with_residue = figures.share_holding && run.shift > 0
                                    ? accuracy_of(shifted, figures.errors)
                                    : static_cast<const Accuracy&>(figures);
  run.share_holding = with_residue.share_holding;
  for (std::size_t w = 0; w < figures.wells.size(); ++w) {
    WellFigures& well = figures.wells[w];
    for (std::size_t r = 0; r < well.readings.size(); ++r) {
      Grade& grade = well.readings[r].grade;
      if (grade != Grade::unjudged) {
        grade = std::max(grade, with_residue.wells[w].readings[r].grade);
      }
      if (well.foreign_fluid && !well.readings[r].is_buffer) grade = Grade::fails;
      well.grade = std::max(well.grade, well.foreign_fluid ? Grade::fails : grade);
    }
    figures.targets[well.target].grade = std::max(figures.targets[well.target].grade, well.grade);
  }
}

}  // namespace netlist
