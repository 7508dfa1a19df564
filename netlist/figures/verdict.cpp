// The one verdict, and the sentences behind it.
#include <fmt/core.h>

#include <algorithm>

#include "netlist/figures/figures.h"
#include "netlist/figures/phrases.h"
#include "netlist/physics/droplets.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/plausibility.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

/// A well and one of its readings.
struct Spot {
  const WellFigures* well = nullptr;
  const Reading* reading = nullptr;

  /// As "t1", or "the dmso in t1 (replicate 2)".
  [[nodiscard]] std::string name(const Wiring& chip) const {
    return (chip.in_shares ? "the " + reading->fluid + " in " : "") + name_of(chip, *well);
  }
};

/// The first reading of those for which `score` is greatest. A buffer's does not count.
template <class Score>
Spot worst_by(const Accuracy& accuracy, const Score& score) {
  Spot worst;
  for (const WellFigures& well : accuracy.wells) {
    for (const Reading& reading : well.readings) {
      if (worst.reading == nullptr ||
          (!reading.is_buffer &&
           (worst.reading->is_buffer || score(reading) > score(*worst.reading)))) {
        worst = {&well, &reading};
      }
    }
  }
  return worst;
}

Rational simulated_error(const Reading& reading) {
  return abs(reading.error(reading.simulated.value_or(reading.requested)));
}

/// It opens a sentence, in which a user's name keeps its letter case.
std::string leaves_tolerance(const Wiring& chip, const Spot& spot) {
  return fmt::format("{}{} leaves its tolerance of {}",
                     chip.in_shares ? "The " + spot.reading->fluid + " in " : "Well ",
                     name_of(chip, *spot.well), text_of(chip, *spot.reading).tolerance);
}

std::string milliseconds(double value) { return decimal_text(rounded(value, 6), 12); }

/// Empty unless droplets meet the wrong partner, or a well leaves its tolerance, by either law.
std::string failure_in_runs(const Netlist& chip, const Figures& figures) {
  const SimulatedRuns& runs = *figures.runs;
  if (runs.work()) return "";
  if (runs.own.mispairings + runs.by_ends.mispairings > 0) {
    return "Droplets meet the wrong partner in the simulated run";
  }
  if (runs.own.stranded + runs.by_ends.stranded > 0) {
    return "Droplets never reach an outlet in the simulated run";
  }
  const Spot spot = worst_by(figures, [](const Reading& reading) {
    return reading.margin.holds ? Rational(simulated_error(reading) - *reading.margin.tolerance)
                                : Rational(-1);
  });
  return fmt::format("{} in the simulated run, where it is {} off", leaves_tolerance(chip, spot),
                     error_text(simulated_error(*spot.reading).get_d()));
}

/// The grade and the headline, by the device's errors alone.
Verdict by_errors(const Netlist& chip, const Figures& figures) {
  if (!figures.share_holding) {
    const auto off = [](const Reading& reading) {
      return std::max(reading.margin.worst_error, simulated_error(reading));
    };
    const Spot spot = worst_by(figures, off);
    const bool is_known =
        std::ranges::any_of(chip.targets, [](const Target& target) { return !target.low.empty(); });
    return {Grade::unjudged,
            fmt::format(
                "{}, and {} can be {} off",
                is_known ? "No target has a tolerance above 0" : "The netlist states no tolerance",
                spot.name(chip), bound_text(off(*spot.reading))),
            ""};
  }
  const bool is_all = std::ranges::count(figures.wells, Grade::unjudged, &WellFigures::grade) == 0;
  const std::string all_hold =
      is_all ? "Every well holds its tolerance" : "Every well that has a tolerance holds it";
  if (std::ranges::all_of(figures.targets, [](const TargetFigures& target) {
        return target.margin.holds.value_or(true);
      })) {
    return {Grade::proved, all_hold + " at every choice of errors", ""};
  }
  if (mixgraph::is_likely(*figures.share_holding)) {
    const Spot spot = worst_by(figures, [](const Reading& reading) {
      return std::pair(reading.margin.holds == false, reading.margin.worst_error);
    });
    return {Grade::likely,
            fmt::format("{} on {} of sampled devices; at worst, {} is {} off", all_hold,
                        share_text(*figures.share_holding), spot.name(chip),
                        bound_text(spot.reading->margin.worst_error)),
            ""};
  }
  const auto missed = [](const Reading& reading) {
    return Rational(1 - reading.margin.share_holding.value_or(1));
  };
  const Spot spot = worst_by(figures, missed);
  const Rational missed_by_any = 1 - *figures.share_holding;
  return {Grade::fails,
          fmt::format("{} on {} of sampled devices{}", leaves_tolerance(chip, spot),
                      bound_text(missed(*spot.reading)),
                      missed_by_any == missed(*spot.reading)
                          ? ""
                          : ", and some well does on " + bound_text(missed_by_any)),
          ""};
}

std::string exact_droplets_text(const Accuracy& accuracy) {
  const Reading& furthest = *worst_by(accuracy, [](const Reading& reading) {
                               return Rational(abs(reading.error()));
                             }).reading;
  if (furthest.error() == 0) return "With exact droplets, every well is just what was asked.";
  return fmt::format("With exact droplets, the furthest well is {}% from what was asked.",
                     decimal_text(abs(furthest.error()) * 100, 2));
}

/// As ", and t1 and t2 leave their tolerance".
std::string failing_clause(const Wiring& chip, const Simulation& run) {
  std::vector<std::string> failing;
  for (std::size_t w = 0; const Well& well : wells_of(chip)) {
    if (run.wells[w++].holds == false) failing.push_back(name_of(chip, well));
  }
  if (failing.empty()) return "";
  return fmt::format(", and {} {} tolerance", some_of(failing),
                     failing.size() == 1 ? "leaves its" : "leave their");
}

std::string astray_text(const Simulation& run) {
  std::string text;
  if (run.mispairings > 0) {
    text += fmt::format(" Two droplets from the same side merge {}.",
                        run.mispairings == 1 ? "once" : fmt::format("{} times", run.mispairings));
  }
  if (run.stranded > 0) {
    text += fmt::format(" {} {} an outlet.", run.stranded,
                        run.stranded == 1 ? "droplet never reaches" : "droplets never reach");
  }
  return text;
}

std::string runs_text(const Netlist& chip, const SimulatedRuns& runs) {
  std::string text =
      fmt::format(" {} If only a droplet's two ends resist, the furthest is {} off{}.{}",
                  run_text(chip, runs.own), error_text(runs.by_ends.worst_error()),
                  failing_clause(chip, runs.by_ends), astray_text(runs.by_ends));
  if (*runs.own.options.cycles < chip.layout().cycles) {
    text += fmt::format(
        " Those runs were cut to a budget of work; 'mixsynth simulate' runs all {} cycles.",
        chip.layout().cycles);
  }
  if (const std::int64_t factor = chip.technology().period_factor.value_or(1); factor > 1) {
    text += fmt::format(
        " The period is {} times the default, since droplets shift the splits less when they are "
        "further apart.",
        factor);
  }
  return text;
}

/// Lowers the grade of the errors alone to that with residue. Returns true if a well gets a fluid
/// that it should lack, which no tolerance mends.
bool heed_residue(const Netlist& chip, const Figures& figures, Verdict& verdict) {
  const RunFigures& run = *figures.run;
  if (chip.board().carry_over == 0) {
    verdict.detail += " Residue is left out, since 'carry_over' is 0.";
    return false;
  }
  verdict.detail +=
      fmt::format(" If {} of a droplet stays on each cell, that residue shifts a well by up to {}.",
                  percent(chip.board().carry_over), error_text(run.shift));
  for (const WellFigures& well : figures.wells) {
    if (!well.foreign_fluid) continue;
    verdict.grade = Grade::fails;
    verdict.headline =
        fmt::format("Well {} crosses a trail of {}, which it should lack", name_of(chip, well),
                    chip.in_shares ? chip.fluids[*well.foreign_fluid].name : "the solute");
    verdict.advice.emplace_back(
        "Make the wells that lack a fluid in a run of their own, or use a board with more room or "
        "more reservoirs.");
    return true;
  }
  const Spot spot = worst_by(figures, [](const Reading& reading) {
    return std::pair(reading.grade, std::abs(reading.shift.value_or(0)));
  });
  const Grade grade =
      mixgraph::is_likely(run.share_holding.value_or(1)) ? spot.reading->grade : Grade::fails;
  if (grade <= verdict.grade) return false;
  verdict.grade = grade;
  verdict.headline =
      grade == Grade::fails
          ? fmt::format("{} once residue has shifted it by {}", leaves_tolerance(chip, spot),
                        error_text(spot.reading->shift.value_or(0), true))
          : fmt::format(
                "With residue, every tolerance holds on {} of sampled devices; at worst, {} "
                "is {} off without it",
                share_text(*run.share_holding), spot.name(chip),
                bound_text(spot.reading->margin.worst_error));
  return false;
}

/// With a tenth to spare, since other samples give another figure.
Rational own_tolerance(const Figures& figures) {
  const Spot spot = worst_by(figures, [](const Reading& reading) {
    return reading.margin.holds ? simulated_error(reading) : Rational();
  });
  const Rational shift = figures.run ? rounded(figures.run->shift, 9) : 0;
  return mixgraph::rounded_outward(
      std::max<Rational>(figures.likely_tolerance + shift, simulated_error(*spot.reading)) * 11 /
          10,
      2, true);
}

void advise(const Netlist& chip, const Figures& figures, Verdict& verdict) {
  const auto say = [&](std::string sentence) { verdict.advice.push_back(std::move(sentence)); };
  if (const auto& runs = figures.runs; runs && !runs->work()) {
    if (chip.is<Routed>() && chip.technology().outlets != Outlets::timed) {
      say("This chip has narrow outlets, which droplets unbalance; 'mixsynth route' gives it timed "
          "ones.");
    } else if (runs->holding_period_ms) {
      say(
          fmt::format("With 'droplet: {{period_ms: {}}}' in the technology, every well holds in "
                      "the simulated run, by both laws of drag.",
                      milliseconds(*runs->holding_period_ms)));
    } else {
      say(fmt::format("No period up to {} ms makes the simulated run hold by both laws of drag.",
                      milliseconds(runs->longest_period_tried_ms)));
    }
    if (runs->own.is_astray() || runs->by_ends.is_astray()) return;
  }
  const Remedies& tried = chip.summary.remedies;
  if (tried.predilution) {
    say("With 'predilute: true' for the stocks, which you then dilute by hand first, the spec "
        "holds.");
  }
  verdict.holding_tolerance = tried.tolerance ? *tried.tolerance : own_tolerance(figures);
  const std::string tolerance = percent(*verdict.holding_tolerance);
  say(tried.tolerance
          ? fmt::format("With 'tolerance: {}', and none narrower on any target, the spec holds.",
                        tolerance)
          : fmt::format("This very {} holds a tolerance of {}.", figures.run ? "run" : "chip",
                        tolerance));
}

}  // namespace

Verdict verdict_on(const Netlist& chip, const Figures& figures) {
  Verdict verdict = by_errors(chip, figures);
  verdict.detail = exact_droplets_text(figures) + " " + errors_sentences(chip, figures);
  if (chip.is<Placed>() && !figures.runs) {
    verdict.detail += mixer_resistance(chip)
                          ? " The chip is too large to simulate before it is written. 'mixsynth "
                            "simulate' does so."
                          : " No droplets have been simulated, since the chip is not balanced.";
  }
  if (figures.runs) {
    verdict.detail += runs_text(chip, *figures.runs);
    if (std::string failure = failure_in_runs(chip, figures);
        !failure.empty() && verdict.grade != Grade::fails) {
      verdict.grade = Grade::fails;
      verdict.headline = std::move(failure);
    } else if (verdict.holds() == true) {
      const bool is_cut = *figures.runs->own.options.cycles < chip.layout().cycles;
      verdict.headline.insert(std::min(verdict.headline.find(';'), verdict.headline.size()),
                              is_cut ? ", and in a shortened simulation" : ", and in simulation");
    }
  }
  if (figures.run && heed_residue(chip, figures, verdict)) return verdict;
  if (!chip.is<OnBoard>()) verdict.advice = doubts_about(chip.technology());
  if (!verdict.advice.empty()) {
    verdict.grade = Grade::fails;
    verdict.headline = "The technology is not plausible, so these figures cannot be trusted";
  } else if (verdict.grade == Grade::fails) {
    advise(chip, figures, verdict);
  }
  return verdict;
}

std::string_view name_of(Grade grade) {
  constexpr std::array<std::string_view, 4> names = {"unjudged", "proved", "likely", "fails"};
  return names.at(static_cast<std::size_t>(grade));
}

Figures figures_of(const Netlist& chip) {
  Figures figures;
  static_cast<Accuracy&>(figures) = accuracy_of(chip, errors_of(chip));
  const auto* on_board = std::get_if<OnBoard>(&chip.form);
  if (on_board == nullptr) add_layout_figures(chip, figures);
  if (on_board != nullptr) add_loads(chip, on_board->board.droplet_ul, 0, figures);
  if (on_board != nullptr && on_board->run) add_run_figures(chip, figures);
  if (is_simulated(chip)) heed_runs(figures.runs.emplace(runs_within_budget(chip)), figures);
  figures.verdict = verdict_on(chip, figures);
  return figures;
}

Verdict verdict_on(const Netlist& chip) {
  validate(chip);
  return figures_of(chip).verdict;
}

std::string errors_sentences(const Wiring& chip, const Accuracy& accuracy) {
  // Those that have a tolerance come first.
  const Spot spot = worst_by(accuracy, [](const Reading& reading) {
    return std::pair(reading.margin.holds.has_value(), reading.margin.worst_error);
  });
  std::string text = fmt::format("If {}, {} can be {} off", errors_text(accuracy.errors),
                                 spot.name(chip), bound_text(spot.reading->margin.worst_error));
  std::vector<std::string> unjudged;
  Rational worst_unjudged;
  for (std::size_t t = 0; accuracy.share_holding && t < accuracy.targets.size(); ++t) {
    if (accuracy.targets[t].grade != Grade::unjudged) continue;
    unjudged.push_back(chip.targets[t].name);
    worst_unjudged = std::max(worst_unjudged, accuracy.targets[t].margin.worst_error);
  }
  if (!unjudged.empty()) {
    text += fmt::format("; {}, with no tolerance above 0, can be {} off", some_of(unjudged),
                        bound_text(worst_unjudged));
  }
  text += '.';
  if (std::ranges::any_of(accuracy.targets, [](const TargetFigures& target) {
        return target.margin.holds == false;
      })) {
    text += fmt::format(" With such errors drawn at random, {} of {} devices hold.",
                        share_text(*accuracy.share_holding), accuracy.samples);
  }
  if (std::ranges::any_of(accuracy.targets,
                          [](const TargetFigures& target) { return target.margin.loose; })) {
    text += " The graph is too large for a tight range, so the true worst may be less.";
  }
  return text;
}

std::string run_text(const Wiring& chip, const Simulation& run) {
  const std::int64_t cycles = *run.options.cycles;
  return fmt::format(
      "In a simulated run of {} {} at a period of {} ms, the furthest well is {} off{}.{}", cycles,
      cycles == 1 ? "cycle" : "cycles", milliseconds(*run.options.period_ms),
      error_text(run.worst_error()), failing_clause(chip, run), astray_text(run));
}

std::string scatter_text(const SimulatedRuns& runs) {
  if (runs.scattered.empty()) {
    return "The chip is too large to try scattered resistances before it is written. 'mixsynth "
           "simulate --scatter 1%' does so.";
  }
  const Simulation& typical = runs.scattered[runs.scattered.size() / 2];
  return fmt::format(
      "If each channel's resistance is off by about {}%, the furthest well is typically {} "
      "off{}{}.",
      scatter_percent, error_text(typical.worst_error()),
      typical.options.cycles == runs.own.options.cycles
          ? ""
          : fmt::format(" over {} cycles", *typical.options.cycles),
      typical.holds
          ? fmt::format(", and {} of {} such chips hold",
                        std::ranges::count(runs.scattered, std::optional(true), &Simulation::holds),
                        runs.scattered.size())
          : "");
}

}  // namespace netlist
