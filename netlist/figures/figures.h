// All that follows from a netlist, worked out once. The terminal, the JSON answer and every file
// only print it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/margins/range.h"
#include "netlist/checks/replay.h"
#include "netlist/model/topology.h"
#include "netlist/netlist.h"
#include "netlist/physics/fragility.h"
#include "netlist/simulate.h"
#include "netlist/verdict.h"

namespace netlist {

using mixgraph::Margin;

/// What a well holds of one fluid; in a dilution, its one concentration. A solvent counts as its
/// total, with what the stocks dissolved in it bring.
struct Reading {
  /// Empty unless it is a blend.
  std::string fluid;
  /// Concentrations in `unit`; or shares of the volume, for a fluid that has no concentration.
  Rational requested;
  Rational achieved;
  std::string unit;
  /// What people are shown values in, if that is not `unit`.
  AskedUnit asked;
  /// A blend's buffer only makes up the volume, and is held to no tolerance.
  bool is_buffer = false;
  /// Over all of the well's droplets, at the device's errors. Its culprits are components, and
  /// `whole` times one of its values is in `unit`.
  mixgraph::ValueRange range;
  Rational whole;
  Margin margin = {};
  /// What the well collects in the simulated run, by the law of drag that takes it further off.
  std::optional<Rational> simulated = std::nullopt;
  /// How far the residue on a board moves it, as a fraction of what is achieved.
  std::optional<double> shift = std::nullopt;
  Grade grade = Grade::unjudged;

  [[nodiscard]] const std::string& shown_unit() const {
    return asked.name.empty() ? unit : asked.name;
  }
  /// Which value of a mixture it is.
  [[nodiscard]] std::size_t index() const { return range.fluid; }
  /// How far `value` is from what was asked, as a fraction of that; zero if that is zero.
  [[nodiscard]] Rational error(const Rational& value) const {
    return requested == 0 ? Rational() : value / requested - 1;
  }
  [[nodiscard]] Rational error() const { return error(achieved); }
};

struct WellFigures : Well {
  /// Its droplets are pooled. In a blend there is one for each fluid that is asked for or present.
  std::vector<Reading> readings = {};
  /// A value that it should lack, but whose trail it crosses on a board.
  std::optional<std::size_t> foreign_fluid = std::nullopt;
  Grade grade = Grade::unjudged;
};

struct TargetFigures {
  /// Its wells stand together.
  std::size_t first_well = 0;
  std::size_t wells = 0;
  std::size_t droplets = 0;
  /// The reservoir whose droplet is furthest from what was asked.
  std::uint32_t furthest = 0;
  Margin margin = {};
  Grade grade = Grade::unjudged;
};

/// How the wells stand to their tolerances. Tolerances and worst errors are rounded up to six
/// digits, after they are judged.
struct Accuracy {
  mixgraph::DeviceErrors errors;
  std::vector<WellFigures> wells;
  std::vector<TargetFigures> targets;
  /// The number of devices whose errors were drawn at random, the share of them on which every
  /// tolerance holds, and the least tolerance that would hold on 99 of 100.
  std::size_t samples = 0;
  std::optional<Rational> share_holding;
  Rational likely_tolerance;

  /// Over all wells of a target, with what its furthest droplet holds as achieved.
  [[nodiscard]] std::vector<Reading> readings_of(const Wiring& chip, std::size_t target) const;
};

/// What a whole run dispenses of one fluid, in microlitres.
struct Load {
  std::vector<std::uint32_t> inlets;
  Rational load_ul;
  /// The part of that which ends in targets, rounded to nine places.
  Rational used_ul;
  /// With each inlet's dead volume, on a chip with channels.
  Rational prepare_ul;

  [[nodiscard]] Rational share_used() const { return load_ul == 0 ? load_ul : used_ul / load_ul; }
};

struct Totals {
  Length channel_um = 0;
  std::size_t vias = 0;
  /// One cycle, from the start until its last droplet arrives. On a routed chip, at solved flows.
  Rational run_ms;
  /// All cycles. They overlap, each starting `period_ms` after the one before.
  Rational total_ms;
  /// What each dispenser's pump gives, droplets included.
  Rational pump_ul_per_min;
  /// The carrier that fills the chip once and keeps every pump running for `total_ms`.
  Rational carrier_ul;
  /// What each outlet collects, and each inlet gives.
  Rational port_ul;
};

/// Of a chip with no droplet in it.
struct Balance {
  /// The most by which a channel's flow differs from a pump's, as a fraction.
  double imbalance = 0;
  Fragility fragility;
};

/// A file of OpenDrop's controller repeats its last frame so many more times, in which the user
/// must halt it.
inline constexpr std::size_t pause_frames = 10;

struct ReservoirUse {
  /// That it gives or takes in all.
  int droplets = 0;
  bool takes_targets = false;
  /// Of one that holds a fluid: what to pipette into it at first, and at all stops together.
  std::optional<Rational> load_ul;
  Rational refills_ul;
};

/// A refill if the reservoir holds a fluid. Otherwise it is emptied, into a well if it has one.
struct Chore {
  std::size_t reservoir = 0;
  Rational volume_ul;
  std::optional<Pickup> pickup = std::nullopt;
};

/// A stop, the end of one of the controller's files, or the end of the run.
struct Halt {
  /// The frames of the run that are done.
  std::size_t after = 0;
  /// The same frame's number in the controller's file, if there are such files.
  std::size_t file_frame = 0;
  std::vector<Chore> chores = {};
};

/// What the user of a board does: what goes into each reservoir, and where the run halts.
struct Bench {
  std::vector<ReservoirUse> reservoirs;
  std::vector<Halt> halts;
  /// Whether OpenDrop's controller can play the run. It then has a file for each halt.
  bool has_files = false;
};

/// Of a run on a board.
struct RunFigures : Bench {
  /// For each component that is a target's.
  std::vector<checks::Ending> endings;
  /// The most that residue shifts any fluid but the buffer in any droplet of a target.
  double shift = 0;
  /// With the shifts added.
  std::optional<Rational> share_holding = std::nullopt;
};

struct Figures : Accuracy {
  Verdict verdict;
  std::vector<Load> loads;
  /// The sum of those that are not of a buffer.
  Rational stock_ul;
  // Of a chip with channels.
  std::optional<Totals> totals;
  // Of one that `is_simulated`.
  std::optional<Balance> balance;
  std::optional<SimulatedRuns> runs;
  // Of one on a board, once it has its run.
  std::optional<RunFigures> run;
};

/// Here and below, the chip must pass `validate`.
Figures figures_of(const Netlist& chip);

// The steps of that, for a caller that needs only some.

Accuracy accuracy_of(const Wiring& chip, const mixgraph::DeviceErrors& errors);
/// Gives each reading its simulated value, and fails the wells that leave their tolerance so.
void heed_runs(const SimulatedRuns& runs, Accuracy& accuracy);
/// Each dispenser gives `port_ul`.
void add_loads(const Wiring& chip, const Rational& port_ul, const Rational& dead_ul,
               Figures& figures);
/// The loads, the totals and the balance.
void add_layout_figures(const Netlist& chip, Figures& figures);
/// The same for a run that has passed its checks. It lowers the grades that residue spoils.
void add_run_figures(const Netlist& chip, Figures& figures);
/// The run has passed its replay.
Bench bench_of(const Board& board, const BoardRun& run, const checks::Replay& replay);
Totals totals_of(const Netlist& chip);
Verdict verdict_on(const Netlist& chip, const Figures& figures);

/// A notice, if different targets get the same liquid or some come out in reverse order, although
/// each is within its tolerance.
std::optional<std::string> lookalike_notice(const Wiring& chip);

}  // namespace netlist
